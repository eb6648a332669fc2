//! Makes what it can of any text. Where brackets or quotes do not pair up, it goes by lines and their indents.

use crate::content::outline::{Node, Token, tokens};
use std::ops::Range;

const MAX_DEPTH: usize = 100;
/// The file's own bracket and a section's hold all that follows, however it is indented.
const DEPTH_OF_ENTRIES: usize = 2;

#[derive(Clone)]
struct Piece {
    token: Token,
    span: Range<usize>,
    /// Of its line.
    indent: usize,
    begins_line: bool,
}

struct Reader<'a> {
    text: &'a str,
    pieces: Vec<Piece>,
    next: usize,
    /// For each open bracket, its partner and the indent of its line.
    open: Vec<(u8, usize)>,
}

/// The outermost value, which is empty if there is none.
pub fn read_tolerantly(text: &str) -> Node {
    let plain = |(token, span)| Piece { token, span, indent: 0, begins_line: false };
    let mut pieces: Vec<Piece> = tokens(text).filter(|(token, _)| *token != Token::Comment).map(plain).collect();
    if !pairs_up(text, &pieces) {
        pieces = pieces_by_line(text);
    }
    let (nodes, _) = Reader { text, pieces, next: 0, open: Vec::new() }.list();
    let outermost = nodes.iter().position(|node| text[node.value.clone()].contains('(')).unwrap_or(0);
    nodes.into_iter().nth(outermost).unwrap_or_default()
}

pub(super) fn partner(bracket: u8) -> u8 {
    if bracket == b'(' { b')' } else { bracket + 2 }
}

fn pairs_up(text: &str, pieces: &[Piece]) -> bool {
    let mut open = Vec::new();
    for piece in pieces {
        let first = text.as_bytes()[piece.span.start];
        match piece.token {
            Token::Open => open.push(partner(first)),
            Token::Close if open.pop() != Some(first) => return false,
            _ => {}
        }
    }
    open.is_empty()
}

/// With each string cut off at the end of its line.
fn pieces_by_line(text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut comment_end = 0;
    let mut line_start = 0;
    for line in text.split_inclusive('\n') {
        let end = line_start + line.trim_end().len();
        let indent = line.len() - line.trim_start().len();
        let mut at = comment_end.max(line_start);
        while let Some((token, span)) = text.get(at..end).and_then(|rest| tokens(rest).next()) {
            let span = at + span.start..at + span.end;
            at = span.end;
            if text[span.clone()].starts_with("/*") {
                comment_end = span.start + tokens(&text[span.start..]).next().map_or(0, |(_, whole)| whole.end);
                at = comment_end;
            } else if token != Token::Comment {
                pieces.push(Piece { token, begins_line: span.start == line_start + indent, span, indent });
            }
        }
        line_start += line.len();
    }
    pieces
}

impl Reader<'_> {
    /// The nodes up to the end of the innermost bracket, and where that is.
    fn list(&mut self) -> (Vec<Node>, usize) {
        let mut nodes = Vec::new();
        let mut unfinished: Option<Node> = None;
        let end = loop {
            let Some(piece) = self.pieces.get(self.next).cloned() else { break self.text.len() };
            if self.lies_outside(&piece) {
                break piece.span.start;
            }
            self.next += 1;
            match piece.token {
                Token::Close if self.open.last().is_some_and(|open| open.0 == self.first_byte(&piece)) => {
                    break piece.span.end;
                }
                Token::Close | Token::Colon => {}
                Token::Comma => nodes.extend(unfinished.take().map(|node| Node { end: piece.span.end, ..node })),
                Token::Word if let Some(colon) = self.take_colon() => {
                    let named = Node { name: Some(piece.span), value: colon..colon, end: colon, children: Vec::new() };
                    nodes.extend(unfinished.replace(named));
                }
                _ => {
                    nodes.extend(unfinished.take_if(|node| !self.continues(node, &piece)));
                    self.add_to(unfinished.get_or_insert_default(), &piece);
                }
            }
        };
        nodes.extend(unfinished);
        (nodes, end)
    }

    fn first_byte(&self, piece: &Piece) -> u8 {
        self.text.as_bytes()[piece.span.start]
    }

    fn lies_outside(&self, piece: &Piece) -> bool {
        let Some(&(partner, indent)) = self.open.last() else { return false };
        let goes_by_indent = piece.begins_line && self.open.len() > DEPTH_OF_ENTRIES;
        match (piece.token, self.first_byte(piece)) {
            (Token::Close, _) if goes_by_indent && piece.indent < indent => true,
            // One bracket too many after an entry must not end the file.
            (Token::Close, _) if self.open.len() <= DEPTH_OF_ENTRIES && !piece.begins_line => false,
            (Token::Close, own) => own != partner && self.open.iter().any(|open| open.0 == own),
            _ => goes_by_indent && piece.indent <= indent,
        }
    }

    fn take_colon(&mut self) -> Option<usize> {
        let end = self.pieces.get(self.next).filter(|piece| piece.token == Token::Colon)?.span.end;
        self.next += 1;
        Some(end)
    }

    /// If it does not, a comma is missing.
    fn continues(&self, node: &Node, piece: &Piece) -> bool {
        let so_far = &self.text[node.value.clone()];
        let is_word = || so_far.ends_with(char::is_alphanumeric) && so_far.starts_with(char::is_alphabetic);
        so_far.is_empty()
            || (self.first_byte(piece) == b'(' && !piece.begins_line && is_word())
            || (node.value.end == piece.span.start && piece.token == Token::Number)
    }

    fn add_to(&mut self, node: &mut Node, piece: &Piece) {
        if node.value.is_empty() {
            node.value.start = piece.span.start;
        }
        node.value.end = piece.span.end;
        if piece.token == Token::Open && self.open.len() < MAX_DEPTH {
            self.open.push((partner(self.first_byte(piece)), piece.indent));
            (node.children, node.value.end) = self.list();
            self.open.pop();
        }
        node.end = node.value.end;
    }
}
