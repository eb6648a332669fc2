//! The words of one line, read in turn, each with its place.

use super::{Fault, commands::Command};
use crate::{
    content::{Kind, Table, did_you_mean},
    seen::Cell,
};
use std::ops::{Range, RangeInclusive};

pub struct Words<'a> {
    line: &'a str,
    /// The last word read.
    span: Range<usize>,
    /// Something that was read as it must have been meant, and is worth a warning.
    pub warning: Option<Fault>,
    /// What each word that was read as a name had to be.
    pub expected: Vec<(Range<usize>, Expected)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expected {
    Command,
    Id(Kind),
    OneOf(Vec<&'static str>),
}

/// The largest amount that a command takes.
pub const MILLION: i32 = 1_000_000;
const QUOTES: [char; 9] = ['"', '\'', '“', '”', '„', '‘', '’', '«', '»'];

impl<'a> Words<'a> {
    pub fn new(line: &'a str) -> Words<'a> {
        Words { line, span: 0..0, warning: None, expected: Vec::new() }
    }

    /// The line up to where it has been read.
    pub fn so_far(&self) -> &'a str {
        self.line[..self.span.end].trim()
    }

    fn upcoming(&self) -> Option<Range<usize>> {
        let start = self.line.len() - self.line[self.span.end..].trim_start().len();
        let length =
            self.line[start..].find(|c: char| c.is_whitespace() || c == '#').unwrap_or(self.line.len() - start);
        (length > 0).then_some(start..start + length)
    }

    pub fn peek(&self) -> Option<&'a str> {
        self.upcoming().map(|span| &self.line[span])
    }

    pub fn next(&mut self) -> Option<&'a str> {
        self.span = self.upcoming()?;
        Some(&self.line[self.span.clone()])
    }

    /// Takes the next word only if it is this one.
    pub fn accept(&mut self, word: &str) -> bool {
        self.peek() == Some(word) && self.next().is_some()
    }

    /// A fault in the last word read.
    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        (self.span.clone(), cause.into())
    }

    /// A fault in all that has been read.
    pub fn fault_of_line(&self, cause: impl Into<String>) -> Fault {
        (self.span.end - self.so_far().len()..self.span.end, cause.into())
    }

    /// Notes what the last word read had to be.
    pub fn note(&mut self, expected: Expected) {
        self.expected.push((self.span.clone(), expected));
    }

    /// `None` at the end of the line.
    pub fn command(&mut self) -> Result<Option<Command>, Fault> {
        let Some(word) = self.next() else { return Ok(None) };
        self.note(Expected::Command);
        Command::parse(word).map(Some).map_err(|cause| self.fault(cause))
    }

    fn lacks(&self, what: &str) -> Fault {
        (self.span.end..self.span.end, format!("expected {what}"))
    }

    pub fn word(&mut self, what: &str) -> Result<&'a str, Fault> {
        self.next().ok_or_else(|| self.lacks(what))
    }

    pub fn end(&mut self) -> Result<(), Fault> {
        self.next().map_or(Ok(()), |extra| {
            Err(self.fault(format!("unexpected `{extra}`: the command is complete without it")))
        })
    }

    /// The rest of the line up to any comment, and whether it was in quotes. A `#` that starts it, as in a colour, or
    /// that is inside quotes, is not a comment.
    pub fn text(&mut self, what: &str) -> Result<(String, bool), Fault> {
        self.text_up_to(what, |rest| {
            let is_colour =
                rest.strip_prefix('#').is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_hexdigit()));
            let skip = usize::from(is_colour);
            rest[skip..].find('#').map(|at| at + skip)
        })
    }

    /// The same for the name of a file or a thing, where a `#` within a word is part of it.
    pub fn name(&mut self, what: &str) -> Result<String, Fault> {
        let begins_comment = |rest: &str, at: usize| {
            let is_gap = |c: Option<char>| c.is_none_or(char::is_whitespace);
            is_gap(rest[..at].chars().next_back()) || is_gap(rest[at + 1..].chars().next())
        };
        let comment = |rest: &str| rest.match_indices('#').map(|(at, _)| at).find(|&at| begins_comment(rest, at));
        Ok(self.text_up_to(what, comment)?.0)
    }

    fn text_up_to(&mut self, what: &str, comment: impl Fn(&str) -> Option<usize>) -> Result<(String, bool), Fault> {
        let rest = self.line[self.span.end..].trim_start();
        let start = self.line.len() - rest.len();
        let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
        if let Some(Ok(text)) = strings.next() {
            self.span = start..start + strings.byte_offset();
            return Ok((text, true));
        }
        let bare = rest[..comment(rest).unwrap_or(rest.len())].trim_end();
        if bare.is_empty() {
            return Err(self.lacks(what));
        }
        self.span = start..start + bare.len();
        // A path with backslashes is not a JSON string, but its quotes still mean the same.
        if let Some(inner) = bare.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')) {
            return Ok((inner.into(), true));
        }
        // Left in, such quotes would make every `lacks` pass.
        let (inner, cause) = match bare.strip_prefix(QUOTES).map(|inner| inner.strip_suffix(QUOTES).ok_or(inner)) {
            Some(Ok(inner)) => (inner, "these are read as quotes; a script's own are the straight double ones, \""),
            Some(Err(inner)) if bare.starts_with('"') => (inner, "this quote is never closed"),
            _ => return Ok((bare.into(), false)),
        };
        self.warning = Some(self.fault(cause));
        Ok((inner.into(), true))
    }

    pub fn number(&mut self, what: &str, range: RangeInclusive<i32>) -> Result<i32, Fault> {
        let word = self.word(what)?;
        let cause =
            || format!("expected {what}: a whole number from {} to {}, not `{word}`", range.start(), range.end());
        word.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| self.fault(cause()))
    }

    pub fn number_or(&mut self, default: i32, what: &str, range: RangeInclusive<i32>) -> Result<i32, Fault> {
        if self.peek().is_some() { self.number(what, range) } else { Ok(default) }
    }

    pub fn cell(&mut self) -> Result<Cell, Fault> {
        Ok(Cell::new(self.number("X", -9999..=9999)?, self.number("Y", -9999..=9999)?))
    }

    pub fn one_of<T: Copy>(&mut self, what: &str, options: &[(&'static str, T)]) -> Result<T, Fault> {
        let names = || options.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
        let word = self.next().ok_or_else(|| self.lacks(&format!("{what}: {}", names())))?;
        let found = options.iter().find(|(name, _)| *name == word).map(|&(_, value)| value);
        if found.is_none() {
            self.note(Expected::OneOf(options.iter().map(|(name, _)| *name).collect()));
        }
        found.ok_or_else(|| self.fault(format!("unknown {what} `{word}`; expected one of: {}", names())))
    }

    pub fn id<Id: From<&'a str>, T>(&mut self, kind: Kind, table: &Table<T>) -> Result<Id, Fault> {
        let what = kind.label();
        let word = self.word(&format!("the id of the {what}"))?;
        self.note(Expected::Id(kind));
        if table.contains(word) {
            Ok(word.into())
        } else {
            Err(self.fault(format!("unknown {what} `{word}`{}", did_you_mean(word, table.ids()))))
        }
    }
}
