//! Recognises common mistakes in RON, so that the message is about the mistake and not where the parser gave up.

use super::outline::{Node, Token, tokens};
use std::ops::Range;

const CURLY_QUOTES: [char; 7] = ['“', '”', '„', '‘', '’', '«', '»'];
const WIDE_PUNCTUATION: [(&str, char); 7] =
    [("，", ','), ("、", ','), ("：", ':'), ("（", '('), ("）", ')'), ("【", '['), ("】", ']')];
const COLOUR_FIELDS: [&str; 2] = ["color", "edge"];

pub struct Hint {
    pub caret: Range<usize>,
    pub cause: String,
}

/// The hint that explains a fault at `offset`, if one does.
pub fn find(text: &str, offset: usize, outline: Option<&Node>) -> Option<Hint> {
    curly_quote(text, offset)
        .or_else(|| wide_punctuation(text, offset))
        .or_else(|| open_quote(text, offset))
        .or_else(|| colour(text, offset, outline?))
        .or_else(|| decimal_comma(text, offset, outline))
        .or_else(|| other_language(text, offset))
}

/// What a keyboard set to Chinese or Japanese types for a comma, a colon or a bracket.
fn wide_punctuation(text: &str, offset: usize) -> Option<Hint> {
    let (_, range) = tokens(text).find(|(_, range)| range.end > offset)?;
    let wide = &text[range.clone()];
    let (_, plain) = WIDE_PUNCTUATION.iter().find(|(mark, _)| *mark == wide)?;
    Some(Hint { caret: range, cause: format!("{wide} is a full-width mark; RON needs the plain one, {plain}") })
}

/// Habits from TOML, YAML and Python.
fn other_language(text: &str, offset: usize) -> Option<Hint> {
    let near: Vec<_> = tokens(text).take_while(|(_, range)| range.start <= offset).collect();
    // The parser may have read one token before it stopped, taking `#` for an attribute or a word for a struct's name.
    near.iter().rev().take(2).find_map(|(token, range)| {
        let written = &text[range.clone()];
        let is_where_it_stopped = range.contains(&offset);
        let is_first_word =
            || tokens(text).find(|(token, _)| *token != Token::Comment) == Some((Token::Word, range.clone()));
        let cause = match written {
            "#" => "a comment begins with //, not with #".into(),
            "=" if is_where_it_stopped => "a field is written `name: value`, with a colon".into(),
            "True" | "TRUE" | "False" | "FALSE" if is_where_it_stopped => {
                format!("write `{}`, in small letters", written.to_lowercase())
            }
            _ if *token == Token::Word && text[range.end..].starts_with(':') && is_first_word() => {
                format!("the whole file stands in round brackets, like `({written}: […])`")
            }
            _ => return None,
        };
        Some(Hint { caret: range.clone(), cause })
    })
}

/// A curly quote where the parser stopped, or one that failed to close the string which ran up to there.
fn curly_quote(text: &str, offset: usize) -> Option<Hint> {
    let hint = |(at, quote): (usize, char)| {
        let straight = if matches!(quote, '‘' | '’') { '\'' } else { '"' };
        Hint { caret: at..at, cause: format!("{quote} is a curly quote; RON needs the straight one, {straight}") }
    };
    let mut last_text: Option<Range<usize>> = None;
    for (token, range) in tokens(text) {
        let first = text[range.clone()].chars().next()?;
        if range.contains(&offset) && CURLY_QUOTES.contains(&first) {
            return Some(hint((range.start, first)));
        }
        if range.start > offset || (range.start == offset && token != Token::Text) {
            break;
        }
        last_text = (token == Token::Text).then_some(range);
    }
    let range = last_text?;
    let closes_a_value =
        |&(at, c): &(usize, char)| matches!(c, '”' | '“') && text[at + c.len_utf8()..].starts_with([',', ')', ']']);
    text[range.clone()].char_indices().map(|(at, c)| (range.start + at, c)).find(closes_a_value).map(hint)
}

/// A string that is never closed takes the next one's opening quote for its end, and so runs straight into a word.
fn open_quote(text: &str, offset: usize) -> Option<Hint> {
    let is_open = |range: &Range<usize>| match text[range.end..].chars().next() {
        Some(next) => !next.is_whitespace() && !",)]}:/".contains(next),
        None => true,
    };
    let before = tokens(text).take_while(|(_, range)| range.start <= offset);
    let strings = before.filter(|(token, range)| *token == Token::Text && text[range.clone()].starts_with('"'));
    let range = strings.map(|(_, range)| range).find(is_open)?;
    let cause = if range.end == text.len() || text[range.clone()].contains('\n') {
        "this quote is never closed; end the text with another \""
    } else {
        "this text runs into what follows; close its quote, or write \\\" for a quote inside it"
    };
    Some(Hint { caret: range.start..range.start + 1, cause: cause.into() })
}

fn colour(text: &str, offset: usize, root: &Node) -> Option<Hint> {
    let is_colour = |node: &&Node| node.name(text).is_some_and(|name| COLOUR_FIELDS.contains(&name));
    let field = root.path_to(offset).find(is_colour).filter(|field| offset >= field.value.start)?;
    let written = &text[field.value.clone()];
    let is_whole_number = |part: &Node| text[part.value.clone()].parse::<i64>().is_ok();
    let parts = &field.children;
    // With three whole numbers in round brackets, the fault is another one.
    if written.starts_with('(') && parts.len() == 3 && parts.iter().all(is_whole_number) {
        return None;
    }
    let hex = written.trim_matches('"').trim_start_matches('#').trim_start_matches("0x");
    let example = match (u32::from_str_radix(hex, 16).map(u32::to_be_bytes), parts.get(..3)) {
        (Ok([_, red, green, blue]), _) if hex.len() == 6 => format!("this one is ({red}, {green}, {blue})"),
        (_, Some(three)) if three.iter().all(is_whole_number) => {
            let numbers: Vec<&str> = three.iter().map(|part| &text[part.value.clone()]).collect();
            format!("write ({})", numbers.join(", "))
        }
        _ => "orange is (255, 170, 0)".into(),
    };
    let cause = format!("a colour is written (red, green, blue), each from 0 to 255; {example}");
    Some(Hint { caret: field.value.clone(), cause })
}

fn decimal_comma(text: &str, offset: usize, outline: Option<&Node>) -> Option<Hint> {
    // In `(0,0,999)` the commas are meant.
    let is_row_of_values = |node: &Node| {
        text[node.value.clone()].starts_with(['(', '['])
            && node.children.iter().all(|part| part.name.is_none() && part.children.is_empty())
    };
    if outline.is_some_and(|root| root.path_to(offset).any(is_row_of_values)) {
        return None;
    }
    let near: Vec<_> = tokens(text).take_while(|(_, range)| range.start <= offset + 1).collect();
    near.windows(3).rev().take(2).find_map(|three| match three {
        [(Token::Number, whole), (Token::Comma, comma), (Token::Number, part)]
            if whole.end == comma.start && comma.end == part.start && (comma.start..=part.end).contains(&offset) =>
        {
            let meant = format!("{}.{}", &text[whole.clone()], &text[part.clone()]);
            Some(Hint {
                caret: whole.start..part.end,
                cause: format!("a decimal is written with a point, like {meant}"),
            })
        }
        _ => None,
    })
}
