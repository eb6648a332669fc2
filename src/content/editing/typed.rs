//! A place in RON text, with what the schema says may stand there.

use super::tolerant::partner;
use crate::content::{
    outline::Node,
    schema::{Brackets, Kind, Member, PRICE, Rgb, Schema, Variant},
};
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Typed<'a> {
    pub text: &'a str,
    /// With its name and its comma.
    pub whole: &'a Node,
    /// The same, or what its `Some(…)` holds.
    pub node: &'a Node,
    pub schema: Schema,
    pub member: Option<&'static Member>,
}

impl<'a> Typed<'a> {
    pub fn new(text: &'a str, whole: &'a Node, schema: Schema) -> Typed<'a> {
        let node = whole.unwrapped(text);
        let schema = match (schema, text[node.value.clone()].bytes().next()) {
            (Schema::Prices, Some(b'[')) => Schema::List(|| Schema::Prices),
            (Schema::Prices, Some(b'(')) => PRICE,
            (Schema::Prices, Some(b'"')) => Schema::Id(Kind::Counter),
            (other, _) => other,
        };
        Typed { text, whole, node, schema, member: None }
    }

    pub fn span(&self) -> Range<usize> {
        self.node.value.clone()
    }

    pub fn written(&self) -> &'a str {
        &self.text[self.span()]
    }

    /// The name before its brackets, or the whole of a bare name.
    pub fn word(&self) -> &'a str {
        let written = self.written();
        &written[..written.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(written.len())]
    }

    pub fn variant(&self) -> Option<&'static Variant> {
        let Schema::Choice(_, variants) = self.schema else { return None };
        let word = self.word();
        variants.iter().find(|variant| variant.name == word)
    }

    /// What its brackets may hold, and how.
    pub fn members(&self) -> (Brackets, &'static [Member]) {
        match (self.schema, self.variant()) {
            (Schema::Record(_, members), _) => (Brackets::Named, members),
            (Schema::Tuple(members), _) => (Brackets::Positional, members),
            (_, Some(variant)) => (variant.brackets, variant.members),
            _ => (Brackets::None, &[]),
        }
    }

    /// What is to stand at a position in a list or a tuple.
    pub fn schema_at(&self, index: usize) -> Schema {
        match (self.schema, self.members()) {
            (Schema::List(element), _) => element(),
            (_, (Brackets::Positional, members)) => members.get(index).map_or(Schema::Unknown, |it| (it.schema)()),
            _ => Schema::Unknown,
        }
    }

    pub fn children(self) -> impl DoubleEndedIterator<Item = Typed<'a>> + ExactSizeIterator {
        let members = self.members();
        (0..self.node.children.len()).map(move |index| self.child(index, members))
    }

    fn child(&self, index: usize, (brackets, members): (Brackets, &'static [Member])) -> Typed<'a> {
        let child = &self.node.children[index];
        let member = match brackets {
            Brackets::Named => child.name(self.text).and_then(|name| members.iter().find(|member| member.name == name)),
            _ => members.get(index),
        };
        let schema = member.map_or_else(|| self.schema_at(index), |member| (member.schema)());
        Typed { member, ..Typed::new(self.text, child, schema) }
    }

    pub fn name(&self) -> Option<&'a str> {
        self.whole.name(self.text)
    }

    pub fn field(self, name: &str) -> Option<Typed<'a>> {
        let index = self.node.children.iter().position(|child| child.name(self.text) == Some(name))?;
        Some(self.child(index, self.members()))
    }

    /// Calls `see` with itself and all that it holds, each after the line of those that hold it.
    pub fn walk(self, holders: &mut Vec<Typed<'a>>, see: &mut dyn FnMut(&[Typed<'a>], Typed<'a>)) {
        see(holders, self);
        if !self.node.children.is_empty() {
            holders.push(self);
            for child in self.children() {
                child.walk(holders, see);
            }
            holders.pop();
        }
    }

    /// The last child that begins at or before `offset`, and its position.
    pub fn child_before(self, offset: usize) -> Option<(usize, Typed<'a>)> {
        let index = self.node.children.partition_point(|child| child.start() <= offset).checked_sub(1)?;
        Some((index, self.child(index, self.members())))
    }

    /// Itself and each one within it that touches `offset`, outermost first.
    pub fn path_to(self, offset: usize) -> Vec<Typed<'a>> {
        let inner = |outer: &Typed<'a>| {
            outer.child_before(offset).map(|(_, child)| child).filter(|child| offset <= child.whole.value.end)
        };
        std::iter::successors(Some(self), inner).collect()
    }

    /// What lies between its brackets, or after the first if that is never closed.
    pub fn inside(&self) -> Option<Range<usize>> {
        let Range { start, end } = self.span();
        let rest = self.written()[self.word().len()..].trim_start();
        let bracket = rest.bytes().next().filter(|first| b"([".contains(first))?;
        let is_closed = rest.len() > 1 && self.text.as_bytes()[end - 1] == partner(bracket);
        Some((end - rest.len() + 1).max(start)..end - usize::from(is_closed))
    }

    /// What lies between its quotes, or after the first if that is never closed.
    pub fn in_quotes(&self) -> Option<Range<usize>> {
        let rest = self.written().strip_prefix('"')?;
        let start = self.span().start + 1;
        Some(start..start + rest.strip_suffix('"').unwrap_or(rest).len())
    }

    pub fn string(&self) -> Option<String> {
        ron::from_str(self.written()).ok()
    }

    pub fn color(&self) -> Option<Rgb> {
        let channel = |index: usize| self.text[self.node.children[index].value.clone()].parse().ok();
        (matches!(self.schema, Schema::Color) && self.node.children.len() == 3).then_some(())?;
        Some(Rgb([channel(0)?, channel(1)?, channel(2)?]))
    }
}
