//! Where things stand in RON text. `ron` gives values but no positions, so errors, `show` and the workshop
//! find their places here. It is built only when one of them asks.

use std::ops::Range;

const MAX_DEPTH: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Comment,
    Text,
    Number,
    Word,
    Open,
    Close,
    Comma,
    Colon,
    Other,
}

/// The tokens of any text, valid or not, without the white space between them.
pub fn tokens(text: &str) -> impl Iterator<Item = (Token, Range<usize>)> + '_ {
    let mut at = 0;
    std::iter::from_fn(move || {
        at = text.len() - text[at..].trim_start().len();
        let rest = &text[at..];
        let first = rest.chars().next()?;
        let run = |more: fn(char) -> bool| {
            rest[first.len_utf8()..].find(|c| !more(c)).map_or(rest.len(), |n| n + first.len_utf8())
        };
        let (token, length) = match first {
            '/' if rest.starts_with("//") => (Token::Comment, run(|c| c != '\n')),
            '/' if rest.starts_with("/*") => (Token::Comment, block_comment_length(rest).unwrap_or(rest.len())),
            '#' if rest.starts_with("#!") => (Token::Comment, rest.find(']').map_or(rest.len(), |n| n + 1)),
            '"' | '\'' => (Token::Text, quoted_length(rest, first)),
            'r' if rest[1..].trim_start_matches('#').starts_with('"') => (Token::Text, raw_length(rest)),
            '(' | '[' | '{' => (Token::Open, 1),
            ')' | ']' | '}' => (Token::Close, 1),
            ',' => (Token::Comma, 1),
            ':' => (Token::Colon, 1),
            '0'..='9' | '-' => (Token::Number, run(|c| c.is_alphanumeric() || c == '.')),
            c if c.is_alphabetic() || c == '_' => (Token::Word, run(|c| c.is_alphanumeric() || c == '_')),
            other => (Token::Other, other.len_utf8()),
        };
        at += length;
        Some((token, at - length..at))
    })
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if c == quote {
            return at + 1;
        }
    }
    text.len()
}

fn raw_length(text: &str) -> usize {
    let hashes = text[1..].bytes().take_while(|&byte| byte == b'#').count();
    let closing = format!("\"{}", "#".repeat(hashes));
    text[hashes + 2..].find(&closing).map_or(text.len(), |at| hashes + 2 + at + closing.len())
}

/// Where a block comment begins that runs off the end of the text.
pub fn unclosed_comment(text: &str) -> Option<usize> {
    let (_, last) = text.contains("/*").then(|| tokens(text).last())??;
    (text[last.clone()].starts_with("/*") && block_comment_length(&text[last.clone()]).is_none()).then_some(last.start)
}

fn block_comment_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        match pair {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    None
}

/// A field, or an element of a list or tuple.
#[derive(Clone, Debug, Default)]
pub struct Node {
    pub name: Option<Range<usize>>,
    pub value: Range<usize>,
    /// Where it ends, its comma included.
    pub end: usize,
    pub children: Vec<Node>,
}

impl Node {
    /// The outermost value of `text`, or `None` if its brackets do not pair up.
    pub fn of(text: &str) -> Option<Node> {
        let mut tokens = tokens(text).filter(|(token, _)| *token != Token::Comment);
        let (nodes, closed_at) = read_list(text, &mut tokens, 0)?;
        nodes.into_iter().next().filter(|_| closed_at.is_none())
    }

    pub fn start(&self) -> usize {
        self.name.as_ref().unwrap_or(&self.value).start
    }

    pub fn name<'a>(&self, text: &'a str) -> Option<&'a str> {
        self.name.clone().map(|range| &text[range])
    }

    pub fn field(&self, text: &str, name: &str) -> Option<&Node> {
        self.elements(text).iter().find(|child| child.name(text) == Some(name))
    }

    /// The value itself, or what an explicit `Some(…)` holds.
    pub fn unwrapped(&self, text: &str) -> &Node {
        match self.children.as_slice() {
            [inner] if inner.name.is_none() && text[self.value.clone()].starts_with("Some") => inner,
            _ => self,
        }
    }

    /// The elements of a list, or the fields of a struct.
    pub fn elements(&self, text: &str) -> &[Node] {
        &self.unwrapped(text).children
    }

    /// This node and each one within it that holds `offset`, outermost first.
    pub fn path_to(&self, offset: usize) -> impl Iterator<Item = &Node> {
        std::iter::successors(Some(self), move |node| {
            node.children.iter().find(|child| (child.start()..child.end).contains(&offset))
        })
    }

    /// Every value that is written exactly as `literal`, in order.
    pub fn find_all(&self, text: &str, literal: &str, found: &mut Vec<Range<usize>>) {
        if &text[self.value.clone()] == literal {
            found.push(self.value.clone());
        }
        for child in &self.children {
            child.find_all(text, literal, found);
        }
    }
}

/// Reads nodes up to a closing bracket, whose end it also returns, or to the end of the text.
fn read_list(
    text: &str,
    tokens: &mut impl Iterator<Item = (Token, Range<usize>)>,
    depth: usize,
) -> Option<(Vec<Node>, Option<usize>)> {
    let mut nodes = Vec::new();
    let mut open: Option<Node> = None;
    while let Some((token, range)) = tokens.next() {
        match token {
            Token::Close => {
                nodes.extend(open);
                return Some((nodes, Some(range.end)));
            }
            Token::Comma => {
                let node = open.take().unwrap_or(Node { value: range.clone(), ..Node::default() });
                nodes.push(Node { end: range.end, ..node });
            }
            _ => {
                let node = open.get_or_insert_with(Node::default);
                if token == Token::Colon && node.name.is_none() && !node.value.is_empty() {
                    node.name = Some(std::mem::replace(&mut node.value, range.end..range.end));
                    node.end = range.end;
                    continue;
                }
                if node.value.is_empty() {
                    node.value.start = range.start;
                }
                node.value.end = range.end;
                if token == Token::Open {
                    let (children, closed_at) = (depth < MAX_DEPTH).then(|| read_list(text, tokens, depth + 1))??;
                    node.children.extend(children);
                    let pair = |end: &usize| [text.as_bytes()[range.start], text.as_bytes()[end - 1]];
                    node.value.end = closed_at.filter(|end| matches!(&pair(end), b"()" | b"[]" | b"{}"))?;
                }
                node.end = node.value.end;
            }
        }
    }
    nodes.extend(open);
    Some((nodes, None))
}
