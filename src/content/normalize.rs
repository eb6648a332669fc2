//! Takes out of RON text what is valid but tells the game nothing: the names of structs, and `Some(…)`.
//!
//! `ron` would hold a struct's name against the Rust type's, which a modder cannot know.

use super::outline::{Node, Token, tokens};
use std::ops::Range;

/// In these fields a name before a bracket is a choice, such as a feature or an effect.
const FIELDS_OF_CHOICES: [&str; 11] =
    ["features", "when", "effects", "on", "naming", "behaviours", "on_hit", "on_death", "each_turn", "on_end", "shape"];

/// Byte for byte, so that offsets into the blanked text hold for the real one.
pub fn blank(text: &mut String, span: Range<usize>) {
    let spaces: String = text[span.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
    text.replace_range(span, &spaces);
}

pub fn strip_struct_names(text: &str) -> String {
    let mut spans = Vec::new();
    if let Some(root) = Node::of(text) {
        find_names(text, &root, false, &mut spans);
        let absent = root.children.iter().filter(|section| &text[section.value.clone()] == "None");
        spans.extend(absent.map(|section| section.start()..section.end));
        // With this extension on, `ron` would miss the names that are taken out.
        let extension = "explicit_struct_names";
        if let Some(at) = text[..root.start()].find(extension) {
            let mut stripped = text.to_owned();
            stripped.replace_range(at..at + extension.len(), &format!("{:1$}", "implicit_some", extension.len()));
            return blanked(stripped, spans);
        }
    }
    blanked(text.to_owned(), spans)
}

fn blanked(mut text: String, spans: Vec<Range<usize>>) -> String {
    for span in spans {
        blank(&mut text, span);
    }
    text
}

fn find_names(text: &str, node: &Node, among_choices: bool, spans: &mut Vec<Range<usize>>) {
    let among_choices = node.name(text).map_or(among_choices, |name| FIELDS_OF_CHOICES.contains(&name));
    let Range { start, end } = node.value;
    let mut first = tokens(&text[start..end]).filter(|(token, _)| *token != Token::Comment);
    if let (Some((Token::Word, word)), Some((Token::Open, bracket))) = (first.next(), first.next())
        && text[start + bracket.start..].starts_with('(')
    {
        let is_some = &text[start + word.start..start + word.end] == "Some";
        match &node.children[..] {
            [inner] if is_some && inner.name.is_none() => {
                spans.extend([start..inner.value.start, inner.value.end..end]);
            }
            _ if !among_choices && !is_some => spans.push(start..start + word.end),
            _ => {}
        }
    }
    for child in &node.children {
        find_names(text, child, among_choices, spans);
    }
}
