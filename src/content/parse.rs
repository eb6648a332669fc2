//! Reads one file with `ron`. After a fault it blanks the faulty field and reads again, so one pass finds them all.

use super::{
    archive,
    decode::decode_file,
    exported::is_untouched_export,
    font::read_face,
    normalize::{blank, strip_struct_names},
    outline::{Node, Token, tokens, unclosed_comment},
    problem::{Problem, did_you_mean},
    schema::{Document, FormulaError},
    source::{ReadError, SourceFile, Tier},
    syntax_hints::{self, Hint},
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

pub fn read_document(text: &str) -> Result<Document, SpannedError> {
    Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME)
        .with_recursion_limit(RECURSION_LIMIT)
        .from_str(text)
}

pub(super) struct ParsedFile {
    pub source: SourceFile,
    /// Differs for every version of every file, so that what was built from it can be reused.
    pub version: u64,
    pub text: String,
    pub checksum: u32,
    pub document: Document,
    pub problems: Vec<Problem>,
    /// That it was passed over, or that its encoding was guessed.
    pub warning: Option<Problem>,
    /// What a zip holds.
    pub members: Vec<ParsedFile>,
    /// The parts of `text` that `document` lacks because they were faulty.
    pub skipped: Vec<Range<usize>>,
    outline: OnceLock<Option<Node>>,
    newlines: OnceLock<Vec<usize>>,
}

impl ParsedFile {
    pub fn new(source: SourceFile) -> ParsedFile {
        static NEXT_VERSION: AtomicU64 = AtomicU64::new(1);
        let mut file = ParsedFile {
            source,
            version: NEXT_VERSION.fetch_add(1, Ordering::Relaxed),
            checksum: 0,
            text: String::new(),
            document: Document::default(),
            problems: Vec::new(),
            warning: None,
            members: Vec::new(),
            skipped: Vec::new(),
            outline: OnceLock::new(),
            newlines: OnceLock::new(),
        };
        let source = &file.source;
        let warning = |cause: String| Some(Problem::in_file(&source.name, cause).into_warning());
        let not_loaded = |cause: String| warning(format!("`{}` is not loaded: {cause}", source.key.path));
        match source.contents() {
            Err(ReadError::Skipped(cause)) => file.warning = warning(cause),
            _ if source.key.is_picture() => {}
            Err(ReadError::Failed(cause)) if source.key.is_zip() || source.key.is_font() => {
                file.warning = not_loaded(cause)
            }
            Ok(bytes) if source.key.is_font() => {
                if read_face(bytes, 0).is_none() {
                    file.warning = not_loaded("it is not a TrueType or OpenType font with outlines".into());
                }
            }
            Err(ReadError::Failed(cause)) => file.problems.push(Problem::in_file(&source.name, cause)),
            Ok(bytes) if source.key.is_zip() => match archive::unpack(source, bytes) {
                Ok(members) => file.members = members.into_iter().map(ParsedFile::new).collect(),
                Err(cause) => file.warning = not_loaded(cause),
            },
            Ok(bytes) => {
                (file.text, file.warning) = decode_file(&source.name, bytes);
                file.checksum = crc32fast::hash(file.text.as_bytes());
                if source.key.tier == Tier::BASE || !is_untouched_export(file.checksum) {
                    file.parse();
                }
            }
        }
        file
    }

    fn parse(&mut self) {
        if let Some(start) = unclosed_comment(&self.text) {
            self.problems.push(self.problem(start..start + 2, "this comment is never closed with `*/`"));
            self.skipped.push(0..self.text.len());
        } else if tokens(&self.text).any(|(token, _)| token != Token::Comment) {
            match read_document(&self.text) {
                Ok(document) => self.document = document,
                Err(_) => self.read_again(),
            }
        }
    }

    /// Few files name their structs, so that is looked into only once plain reading has failed.
    fn read_again(&mut self) {
        let text = strip_struct_names(&self.text);
        match read_document(&text) {
            Ok(document) => self.document = document,
            Err(error) => self.recover(text, error),
        }
    }

    /// The places of what `document` holds.
    pub fn outline(&self) -> Option<&Node> {
        self.outline.get_or_init(|| Node::of(&self.text)).as_ref()
    }

    /// Counting from 1.
    pub fn line_of(&self, offset: usize) -> usize {
        let newlines = self.newlines.get_or_init(|| self.text.match_indices('\n').map(|(at, _)| at).collect());
        newlines.partition_point(|&newline| newline < offset) + 1
    }

    pub fn problem(&self, span: Range<usize>, cause: impl Into<String>) -> Problem {
        Problem::at(&self.source.name, &self.text, span, cause)
    }

    fn recover(&mut self, mut text: String, mut error: SpannedError) {
        for _ in 0..MAX_FAULTS.min(REREAD_BUDGET / text.len()) {
            let outline = Node::of(&text);
            let fault = Fault::locate(&text, &error, outline.as_ref());
            let follows_from_blanking = fault.is_absence
                && fault.blank.as_ref().is_some_and(|node| self.skipped.iter().any(|gap| node.contains(&gap.start)));
            if !follows_from_blanking {
                self.problems.push(self.problem(fault.caret, fault.cause));
            }
            let Some(faulty) = fault.blank else {
                self.skipped.push(0..text.len());
                return;
            };
            blank(&mut text, faulty.clone());
            self.skipped.push(faulty);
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
        let place = if is_absence { cursor } else { offset };
        let node = outline.and_then(|root| root.path_to(place).last());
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
        if let Error::Message(message) = &error.code
            && let Some(FormulaError { character, cause }) = FormulaError::from_message(message)
        {
            let caret = character_in(text, caret, character);
            return Fault { caret, cause: format!("bad formula: {cause}"), blank, is_absence };
        }
        match syntax_hints::find(text, place, outline) {
            Some(Hint { caret, cause }) => {
                // A colour goes whole, or each of its numbers would be reported in turn.
                let whole = outline.and_then(|root| root.path_to(place).find(|node| node.value == caret));
                Fault { blank: whole.map(|node| node.start()..node.end).or(blank), caret, cause, is_absence }
            }
            None => Fault { caret, cause: explain(&error.code, &text[cursor..], outline.is_none()), blank, is_absence },
        }
    }
}

/// The place of one character of the string at `literal`. An escape would shift it, and then it is the whole string.
fn character_in(text: &str, literal: Range<usize>, character: usize) -> Range<usize> {
    let written = &text[literal.clone()];
    let inside = written.char_indices().skip_while(|&(_, c)| c != '"').nth(character + 1);
    inside.filter(|_| !written.contains('\\')).map_or(literal.clone(), |(at, _)| literal.start + at..literal.start + at)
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
        Error::ExpectedDifferentLength { expected, found } => too_few_values(expected, *found),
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
        Error::ExpectedStructLike | Error::ExpectedNamedStructLike(_) if next == '{' => {
            "RON has round brackets where JSON has curly ones, and no quotes round a field's name".into()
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

/// `expected` is in serde's words: "tuple variant Effect::If with 3 elements", or "a tuple of size 2".
fn too_few_values(expected: &str, found: usize) -> String {
    let words = || expected.split(' ');
    let name = words().find_map(|word| word.split_once("::")).map_or("this".into(), |(_, name)| format!("`{name}`"));
    match words().find_map(|word| word.parse::<usize>().ok()) {
        Some(count) => format!("{name} takes {count} values in its brackets, and has {found}"),
        None => format!("expected {expected}, and found {found}"),
    }
}

fn lower_first(error: &Error) -> String {
    let text: String = error.to_string().chars().take(300).collect();
    text.strip_prefix("Expected").map_or(text.clone(), |rest| format!("expected{rest}"))
}
