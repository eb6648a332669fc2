//! Reads one file with `ron`. After a fault it blanks the faulty field and reads again, so one pass finds them all.

use super::{
    Document, Problem, SourceFile, decode, did_you_mean,
    outline::{Node, Token, tokens, unclosed_comment},
};
use ron::{Error, Options, error::SpannedError, extensions::Extensions};
use std::{
    ops::Range,
    sync::{
        OnceLock,
        atomic::{AtomicU64, Ordering},
    },
};

/// In `ron`'s own count, which is two or three for each bracket.
const RECURSION_LIMIT: usize = 128;
const MAX_FAULTS: usize = 200;
/// Bounds the text that is read again for one file, so that a huge broken one is refused quickly.
const REREAD_BUDGET: usize = 64 << 20;
const CURLY_QUOTES: [char; 7] = ['“', '”', '„', '‘', '’', '«', '»'];

pub fn read_document(text: &str) -> Result<Document, SpannedError> {
    Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME)
        .with_recursion_limit(RECURSION_LIMIT)
        .from_str(text)
}

pub(super) struct ParsedFile {
    pub source: SourceFile,
    /// Differs for every version of every file, so that what was built from it can be reused.
    pub stamp: u64,
    pub text: String,
    pub checksum: u32,
    pub document: Document,
    pub problems: Vec<Problem>,
    /// The parts of `text` that `document` lacks because they were faulty.
    pub skipped: Vec<Range<usize>>,
    outline: OnceLock<Option<Node>>,
}

impl ParsedFile {
    pub fn new(source: SourceFile) -> ParsedFile {
        static STAMPS: AtomicU64 = AtomicU64::new(1);
        let (text, problems) = match source.contents() {
            _ if source.key.is_picture() => (String::new(), Vec::new()),
            Ok(bytes) => (decode(bytes), Vec::new()),
            Err(problem) => (String::new(), vec![problem]),
        };
        let mut file = ParsedFile {
            source,
            stamp: STAMPS.fetch_add(1, Ordering::Relaxed),
            checksum: crc32fast::hash(text.as_bytes()),
            text,
            document: Document::default(),
            problems,
            skipped: Vec::new(),
            outline: OnceLock::new(),
        };
        if let Some(start) = unclosed_comment(&file.text) {
            file.problems.push(file.problem(start..start + 2, "this comment is never closed with `*/`"));
            file.skipped.push(0..file.text.len());
        } else if tokens(&file.text).any(|(token, _)| token != Token::Comment) {
            match read_document(&file.text) {
                Ok(document) => file.document = document,
                Err(error) => file.recover(error),
            }
        }
        file
    }

    /// The places of what `document` holds.
    pub fn outline(&self) -> Option<&Node> {
        self.outline.get_or_init(|| Node::of(&self.text)).as_ref()
    }

    pub fn problem(&self, span: Range<usize>, cause: impl Into<String>) -> Problem {
        Problem::at(&self.source.name, &self.text, span, cause)
    }

    fn recover(&mut self, mut error: SpannedError) {
        let mut text = self.text.clone();
        for _ in 0..MAX_FAULTS.min(REREAD_BUDGET / text.len()) {
            let outline = Node::of(&text);
            let fault = Fault::locate(&text, &error, outline.as_ref());
            let follows_from_blanking = fault.is_absence
                && fault.blank.as_ref().is_some_and(|node| self.skipped.iter().any(|gap| node.contains(&gap.start)));
            if !follows_from_blanking {
                self.problems.push(self.problem(fault.caret, fault.cause));
            }
            let Some(blank) = fault.blank else {
                self.skipped.push(0..text.len());
                return;
            };
            // Byte for byte, so that offsets into the blanked text hold for the real one.
            let spaces: String =
                text[blank.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
            text.replace_range(blank.clone(), &spaces);
            self.skipped.push(blank);
            match read_document(&text) {
                Ok(document) => {
                    self.document = document;
                    self.outline = Node::of(&text).into();
                    return;
                }
                Err(next) => error = next,
            }
        }
        self.problems.push(Problem::in_file(&self.source.name, "there are more faults in this file than are listed"));
        self.skipped.push(0..text.len());
    }
}

struct Fault {
    caret: Range<usize>,
    cause: String,
    /// What to blank so that reading can go on.
    blank: Option<Range<usize>>,
    /// Something is lacking, which an earlier blanking may explain.
    is_absence: bool,
}

impl Fault {
    fn locate(text: &str, error: &SpannedError, outline: Option<&Node>) -> Fault {
        let line_start: usize =
            text.split_inclusive('\n').take(error.span.end.line.saturating_sub(1)).map(str::len).sum();
        let column: usize =
            text[line_start..].chars().take(error.span.end.col.saturating_sub(1)).map(char::len_utf8).sum();
        let cursor = line_start + column;
        // These are raised after the value has been read; the rest, before the token that is wrong.
        let behind_cursor = matches!(
            error.code,
            Error::Message(_)
                | Error::NoSuchEnumVariant { .. }
                | Error::NoSuchStructField { .. }
                | Error::DuplicateStructField { .. }
                | Error::MissingStructField { .. }
                | Error::InvalidValueForType { .. }
                | Error::ExpectedDifferentLength { .. }
                | Error::ExpectedDifferentStructName { .. }
                | Error::IntegerOutOfBounds
        );
        let offset = if behind_cursor { text[..cursor].trim_end().len().saturating_sub(1) } else { cursor };
        let is_absence = matches!(error.code, Error::MissingStructField { .. } | Error::ExpectedDifferentLength { .. })
            || (!behind_cursor && text[cursor..].starts_with(')'));
        let node = outline.map(|root| root.innermost(if is_absence { cursor } else { offset }));
        let is_root = node.zip(outline).is_none_or(|(node, root)| std::ptr::eq(node, root));
        let caret = match (&error.code, node) {
            (
                Error::NoSuchStructField { .. } | Error::DuplicateStructField { .. },
                Some(Node { name: Some(name), .. }),
            ) => name.clone(),
            (Error::NoSuchEnumVariant { found, .. }, Some(node)) => node.value.start..node.value.start + found.len(),
            (_, Some(node)) if behind_cursor && !is_root => node.value.clone(),
            _ => offset..offset,
        };
        let blank =
            node.filter(|_| !is_root && error.code != Error::ExceededRecursionLimit).map(|node| node.start()..node.end);
        match curly_quote_near(text, offset) {
            Some((at, quote)) => {
                let straight = if matches!(quote, '‘' | '’') { '\'' } else { '"' };
                let cause = format!("{quote} is a curly quote; RON needs the straight one, {straight}");
                Fault { caret: at..at, cause, blank, is_absence: false }
            }
            None => Fault { caret, cause: explain(&error.code, &text[cursor..], outline.is_none()), blank, is_absence },
        }
    }
}

/// A curly quote where the parser stopped, or one that failed to close the string which ran up to there.
fn curly_quote_near(text: &str, offset: usize) -> Option<(usize, char)> {
    let mut last_text: Option<Range<usize>> = None;
    for (token, range) in tokens(text) {
        let first = text[range.clone()].chars().next()?;
        if range.contains(&offset) && CURLY_QUOTES.contains(&first) {
            return Some((range.start, first));
        }
        if range.start > offset || (range.start == offset && token != Token::Text) {
            break;
        }
        last_text = (token == Token::Text).then_some(range);
    }
    let range = last_text?;
    let closes_a_value =
        |&(at, c): &(usize, char)| matches!(c, '”' | '“') && text[at + c.len_utf8()..].starts_with([',', ')', ']']);
    text[range.clone()].char_indices().map(|(at, c)| (range.start + at, c)).find(closes_a_value)
}

fn explain(error: &Error, rest: &str, unpaired: bool) -> String {
    let unknown = |what: &str, found: &str, expected: &[&str]| {
        let found: String = found.chars().take(100).collect();
        match did_you_mean(&found, expected.iter().copied()) {
            hint if hint.is_empty() => format!("unknown {what} `{found}`; expected one of: {}", expected.join(", ")),
            hint => format!("unknown {what} `{found}`{hint}"),
        }
    };
    let next = rest.chars().next().unwrap_or(' ');
    match error {
        _ if next.is_whitespace() && !next.is_ascii() => {
            format!("{next:?} looks like a space but is not; type a plain one")
        }
        Error::NoSuchStructField { expected, found, .. } => unknown("field", found, expected),
        Error::NoSuchEnumVariant { expected, found, outer } => {
            let what = outer.as_deref().unwrap_or("name").trim_end_matches("Entry").to_lowercase();
            unknown(&what, found, expected)
        }
        Error::MissingStructField { field, .. } => format!("the field `{field}` is missing"),
        Error::DuplicateStructField { field, .. } => format!("the field `{field}` is given twice"),
        Error::ExceededRecursionLimit => "this is nested too deeply; keep to 35 brackets or fewer".into(),
        Error::InvalidIntegerDigit { .. } | Error::ExpectedInteger => "expected a whole number".into(),
        Error::IntegerOutOfBounds => "this number is out of range".into(),
        Error::ExpectedComma if rest.starts_with('.') => "expected a whole number".into(),
        Error::ExpectedFloat => "expected a number".into(),
        Error::ExpectedChar => "expected one character in single quotes, like '!'".into(),
        Error::SuggestRawIdentifier(_) => "expected a name; a decimal is written with a point, like 1.5".into(),
        Error::ExpectedIdentifier if next == '"' && !unpaired => {
            "expected a name without quotes, such as a field's".into()
        }
        Error::ExpectedStructLike if rest.starts_with("\"#") => {
            "a colour is written (red, green, blue), each from 0 to 255".into()
        }
        Error::ExpectedStructLike | Error::ExpectedNamedStructLike(_) if matches!(next, ',' | ']') => {
            "expected an opening `(`; a feature with no fields is written like `OnOff()`".into()
        }
        Error::ExpectedString => "expected text in double quotes".into(),
        Error::ExpectedNamedStructLike(_) | Error::ExpectedStructLike | Error::ExpectedDifferentStructName { .. } => {
            "expected an opening `(`".into()
        }
        other if unpaired => format!("{}; a bracket or a quote in this file has no partner", lower_first(other)),
        other => lower_first(other),
    }
}

fn lower_first(error: &Error) -> String {
    let text: String = error.to_string().chars().take(300).collect();
    text.strip_prefix("Expected").map_or(text.clone(), |rest| format!("expected{rest}"))
}
