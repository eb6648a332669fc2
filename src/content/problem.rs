//! A fault in a file, with its place and cause.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use serde::Serialize;
use std::{fmt, ops::Range};

/// Longer lines are not quoted.
const MAX_EXCERPT: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The content is not played.
    Error,
    /// It is played, but is unlikely to be what was meant.
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Problem {
    pub severity: Severity,
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub cause: String,
    /// The bytes of the file's text that are at fault.
    #[serde(skip)]
    span: (u32, u32),
    /// The line, and the bytes of it to underline.
    #[serde(skip)]
    excerpt: Option<(String, usize, usize)>,
}

impl Problem {
    /// A problem with the bytes `span` of `text`.
    pub fn at(file: &str, text: &str, span: Range<usize>, cause: impl Into<String>) -> Problem {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |newline| start + newline);
        let end = text.ceil_char_boundary(span.end.max(start + 1).min(line_end));
        Problem {
            severity: Severity::Error,
            file: file.into(),
            line: text[..start].bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: text[line_start..start].chars().count() + 1,
            cause: cause.into(),
            span: (start as u32, end as u32),
            excerpt: (line_end - line_start <= MAX_EXCERPT)
                .then(|| (text[line_start..line_end].into(), start - line_start, end - line_start)),
        }
    }

    /// A problem with a file as a whole.
    pub fn in_file(file: &str, cause: impl Into<String>) -> Problem {
        Problem { excerpt: None, ..Problem::at(file, "", 0..0, cause) }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn span(&self) -> Range<usize> {
        self.span.0 as usize..self.span.1 as usize
    }

    /// The name that is wrong and the one that was likely meant, if the cause offers one.
    pub fn suggestion(&self) -> Option<(&str, &str)> {
        let offers = ["; did you mean `", "; did you mean to patch `", "; it has been renamed `"];
        let (fault, meant) = offers.iter().find_map(|offer| self.cause.rsplit_once(offer))?;
        let mut names = fault.split('`').skip(1).step_by(2).filter(|name| !["without", "min", "max"].contains(name));
        Some((names.next()?, meant.split('`').next()?))
    }

    pub fn into_warning(self) -> Problem {
        self.with_severity(Severity::Warning)
    }

    pub fn with_severity(self, severity: Severity) -> Problem {
        Problem { severity, ..self }
    }

    /// The place and the cause, on one line.
    pub fn title(&self) -> String {
        format!("{}:{}:{}: {}", self.file, self.line, self.column, self.cause)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let title = self.title();
        let (level, word) = match self.severity {
            Severity::Error => (Level::ERROR, "error"),
            Severity::Warning => (Level::WARNING, "warning"),
        };
        let Some((line, start, end)) = &self.excerpt else {
            return write!(f, "{word}: {}", title.chars().map(made_visible).collect::<String>());
        };
        let snippet =
            Snippet::source(line).line_start(self.line).annotation(AnnotationKind::Primary.span(*start..*end));
        f.write_str(&Renderer::plain().render(&[level.primary_title(title).element(snippet)]))
    }
}

/// As the renderer of excerpts does it. A name in someone's zip could otherwise give orders to the terminal.
fn made_visible(character: char) -> char {
    match character {
        '\n' | '\t' => character,
        '\0'..' ' => char::from_u32(u32::from('␀') + u32::from(character)).unwrap_or('?'),
        '\x7f' => '␡',
        _ => character,
    }
}

/// `; did you mean "x"?` for the nearest of `known`, or nothing if none is near.
pub fn did_you_mean<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let wrong: String = wrong.chars().take(100).collect::<String>().to_lowercase();
    let mut nearest = None;
    for name in known {
        let likeness = strsim::normalized_damerau_levenshtein(&wrong, &name.to_lowercase());
        if likeness >= 0.4 && nearest.is_none_or(|(best, _)| likeness > best) {
            nearest = Some((likeness, name));
        }
    }
    nearest.map_or_else(String::new, |(_, name)| format!("; did you mean `{name}`?"))
}
