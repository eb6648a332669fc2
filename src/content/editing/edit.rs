//! Changes to RON text that leave its comments and its layout as they are.

use super::typed::Typed;
use crate::content::schema::{FeatureEntry, Rgb, Schema};
use std::ops::Range;

const LINE_LENGTH: usize = 90;
/// An entry that is edited on its own has lost the indent of its first line.
const FIRST_LINE_INDENT: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub span: Range<usize>,
    pub text: String,
}

impl Edit {
    pub fn apply(&self, text: &mut String) {
        text.replace_range(self.span.clone(), &self.text);
    }
}

/// As a RON string. Rust's own quoting would spell out accents and marks.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

impl Rgb {
    pub fn written(self) -> String {
        format!("({}, {}, {})", self.0[0], self.0[1], self.0[2])
    }
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |newline| newline + 1)
}

fn column(text: &str, offset: usize) -> usize {
    let start = line_start(text, offset);
    text[start..offset].chars().count() + if start == 0 { FIRST_LINE_INDENT } else { 0 }
}

fn begins_line(text: &str, offset: usize) -> bool {
    text[line_start(text, offset)..offset].trim().is_empty()
}

impl Typed<'_> {
    pub fn replaced(&self, value: impl Into<String>) -> Edit {
        Edit { span: self.span(), text: value.into() }
    }

    /// Sets a field, which is added if it is not there.
    pub fn with_field(&self, name: &str, value: &str) -> Option<Edit> {
        self.field(name).map(|field| field.replaced(value)).or_else(|| self.with(&format!("{name}: {value}")))
    }

    /// Adds to the list in a field, which is added if it is not there.
    pub fn with_in_list(&self, name: &str, element: &str) -> Option<Edit> {
        self.field(name).and_then(|list| list.with(element)).or_else(|| self.with_field(name, &format!("[{element}]")))
    }

    /// Adds an element or a field after the last. `None` if it has no brackets.
    pub fn with(&self, element: &str) -> Option<Edit> {
        let text = self.text;
        let inside = self.inside()?;
        let Some((first, last)) = self.node.children.first().zip(self.node.children.last()) else {
            return Some(Edit { span: inside.start..inside.start, text: element.into() });
        };
        let after = text[last.end..inside.end.max(last.end)].split('\n').next().unwrap_or_default();
        let comment = if after.contains("//") { after } else { "" };
        let takes_a_line = !comment.is_empty()
            || begins_line(text, last.start())
            || text[last.value.clone()].contains('\n')
            || column(text, last.end) + element.len() > LINE_LENGTH
            || matches!(self.schema, Schema::List(element) if element().is::<FeatureEntry>());
        let gap = if takes_a_line { format!("\n{}", " ".repeat(column(text, first.start()))) } else { " ".into() };
        let (before, behind) = if last.end > last.value.end { ("", ",") } else { (",", "") };
        Some(Edit {
            span: last.end..last.end + comment.len(),
            text: format!("{before}{comment}{gap}{element}{behind}"),
        })
    }

    /// Takes it out of what holds it, with its line if nothing else is there.
    pub fn removed(&self) -> Edit {
        let text = self.text;
        let mut start = self.whole.start();
        let rest = text[self.whole.end..].trim_start_matches([' ', '\t']);
        let mut end = text.len() - rest.len();
        let before = text[..start].trim_end();
        let follows_comment = before[line_start(before, before.len())..].contains("//");
        if begins_line(text, start) && rest.starts_with('\n') {
            start = line_start(text, start);
            end += 1;
        } else if rest.starts_with([')', ']']) && !follows_comment {
            start = before.strip_suffix(',').unwrap_or(before).len();
        } else if rest.starts_with('\n') {
            start = before.len();
        }
        Edit { span: start..end, text: String::new() }
    }
}
