//! Gathers the entries that share an id, and merges patches over earlier mods.

use super::{
    outline::{Node, Token, tokens},
    parse::ParsedFile,
    problem::Problem,
    schema::{Document, Entry, Label, Missing},
    source::Tier,
    table::Table,
};
use bevy::platform::collections::HashMap;
use std::{ops::Range, sync::Arc};

const MAX_PROBLEMS: usize = 1000;

/// Where an entry stands.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub file: &'a ParsedFile,
    pub section: &'static str,
    pub index: usize,
}

impl<'a> Place<'a> {
    pub fn node(&self) -> Option<&'a Node> {
        let text = &self.file.text;
        self.file.outline()?.field(text, self.section)?.elements(text).get(self.index)
    }

    pub fn field(&self, name: &str) -> Option<&'a Node> {
        self.node()?.field(&self.file.text, name)
    }

    /// The value of a field, or failing that the entry's id.
    pub fn span(&self, field: &str) -> Range<usize> {
        self.field(field).or(self.field("id")).or(self.node()).map_or(0..0, |node| node.value.clone())
    }

    /// Where `literal` is a value of a field other than those that only name or describe the entry.
    pub fn spans_of(&self, literal: &str) -> Vec<Range<usize>> {
        let mut found = Vec::new();
        if let Some(node) = self.node() {
            node.find_all(&self.file.text, literal, &mut found);
        }
        let own = ["id", "name", "plural", "description", "verb"].map(|field| self.field(field));
        found.retain(|span| own.iter().flatten().all(|node| node.value != *span));
        found
    }

    /// Where `word` stands whole within a longer string, as a name in a formula does. Prose is passed over.
    fn span_of_word(&self, word: &str) -> Option<Range<usize>> {
        let entry = self.node()?.value.clone();
        let text = &self.file.text[entry.clone()];
        let is_part_of_name = |c: char| c.is_alphanumeric() || c == '_';
        let is_prose = |start: usize| {
            let before = text[..start].trim_end().trim_end_matches([':', '(']);
            ["name", "plural", "description", "verb", "Message"].iter().any(|field| before.ends_with(field))
        };
        tokens(text).filter(|(token, span)| *token == Token::Text && !is_prose(span.start)).find_map(|(_, span)| {
            let found = text[span.clone()].match_indices(word).map(|(at, _)| span.start + at);
            let mut whole = found.filter(|&at| {
                !text[..at].ends_with(is_part_of_name) && !text[at + word.len()..].starts_with(is_part_of_name)
            });
            whole.next().map(|at| entry.start + at..entry.start + at + word.len())
        })
    }

    /// Whether part of the entry was too faulty to read, so that what it lacks is no news.
    pub fn is_damaged(&self) -> bool {
        let holds = |gap: &Range<usize>| self.node().is_none_or(|node| node.value.contains(&gap.start));
        self.file.skipped.iter().any(holds)
    }
}

#[derive(Default)]
pub(super) struct Report(pub Vec<Problem>);

impl Report {
    pub fn is_full(&self) -> bool {
        self.0.len() >= MAX_PROBLEMS
    }

    pub fn field(&mut self, place: Place, field: &str, cause: String) {
        if !self.is_full() {
            self.0.push(place.file.problem(place.span(field), cause));
        }
    }

    /// Points at one element of a list.
    pub fn element(&mut self, place: Place, field: &str, index: usize, cause: String) {
        let element = place.field(field).and_then(|list| list.elements(&place.file.text).get(index));
        if !self.is_full() {
            self.0.push(place.file.problem(element.map_or(place.span(field), |node| node.value.clone()), cause));
        }
    }

    /// Points at `literal` within the entry.
    pub fn value(&mut self, place: Place, literal: &str, cause: String) {
        if !self.is_full() {
            let whole = place.spans_of(literal).into_iter().next();
            let span =
                whole.or_else(|| place.span_of_word(literal.trim_matches('"'))).unwrap_or_else(|| place.span("id"));
            self.0.push(place.file.problem(span, cause));
        }
    }
}

/// The entries with one id, in load order.
pub(super) struct EntryGroup<'a, E> {
    pub id: &'a str,
    first: (Place<'a>, &'a E),
    patches: Vec<(Place<'a>, &'a E)>,
}

impl<'a, E> EntryGroup<'a, E> {
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (Place<'a>, &'a E)> + '_ {
        std::iter::once(self.first).chain(self.patches.iter().copied())
    }

    pub fn last_place(&self) -> Place<'a> {
        self.patches.last().unwrap_or(&self.first).0
    }

    /// The last entry that gives `field`.
    pub fn place_of(&self, field: &str) -> Place<'a> {
        self.entries().map(|(place, _)| place).rfind(|place| place.field(field).is_some()).unwrap_or(self.last_place())
    }

    /// The former ids of all its entries, each with the entry that gives it.
    pub fn former_ids(&self) -> impl Iterator<Item = (Place<'a>, &'a Label)> + '_
    where
        E: Entry,
    {
        self.entries().flat_map(|(place, entry)| entry.was().iter().map(move |former| (place, former)))
    }

    pub fn is_damaged(&self) -> bool {
        self.entries().any(|(place, _)| place.is_damaged())
    }

    pub fn report_missing(&self, missing: &[Missing], report: &mut Report) {
        for Missing { owner, field } in missing {
            if !report.is_full() && !self.is_damaged() {
                let cause = format!("the {owner} of `{}` needs the field `{field}`", self.id);
                let place = self.last_place();
                let features = place.field("features").map_or(&[][..], |list| list.elements(&place.file.text));
                let feature = features.iter().find(|node| place.file.text[node.value.clone()].starts_with(owner));
                report.0.push(place.file.problem(feature.map_or(place.span("id"), |node| node.value.clone()), cause));
            }
        }
    }
}

/// One section of all files.
pub(super) struct EntryGroups<'a, E> {
    pub list: Vec<EntryGroup<'a, E>>,
    index: HashMap<&'a str, usize>,
}

impl<'a, E: Entry> EntryGroups<'a, E> {
    pub fn gather(
        files: &[&'a ParsedFile],
        section: &'static str,
        pick: fn(&Document) -> &[E],
        report: &mut Report,
    ) -> Self {
        let total = files.iter().map(|file| pick(&file.document).len()).sum();
        let mut groups = EntryGroups { list: Vec::with_capacity(total), index: HashMap::with_capacity(total) };
        for &file in files {
            for (index, entry) in pick(&file.document).iter().enumerate() {
                groups.add(Place { file, section, index }, entry, report);
            }
        }
        groups
    }

    fn add(&mut self, place: Place<'a>, entry: &'a E, report: &mut Report) {
        let Some(id) = entry.id() else {
            if !report.is_full() && !place.is_damaged() {
                report.field(place, "id", format!("this entry of `{}` needs an `id`", place.section));
            }
            return;
        };
        let position = *self.index.entry(id).or_insert(self.list.len());
        let Some(group) = self.list.get_mut(position) else {
            return self.list.push(EntryGroup { id, first: (place, entry), patches: Vec::new() });
        };
        let earlier = group.last_place();
        let own = &place.file.source.key;
        let (original, base) = group.first;
        let original = &original.file.source.key;
        if earlier.file.source.key.tier != own.tier {
            // What `export` wrote and nobody changed must not undo the mods before it.
            let is_exported = original.tier == Tier::BASE && own.path.ends_with(&original.path) && entry == base;
            group.patches.insert(if is_exported { 0 } else { group.patches.len() }, (place, entry));
        } else if !report.is_full() {
            let first = earlier.file.problem(earlier.span("id"), "");
            report.field(
                place,
                "id",
                format!("duplicate id `{id}`: this mod already has it at {}:{}", first.file, first.line),
            );
        }
    }

    pub fn position(&self, id: &str) -> Option<usize> {
        self.index.get(id).copied()
    }

    pub fn get(&self, id: &str) -> Option<&EntryGroup<'a, E>> {
        self.index.get(id).map(|&position| &self.list[position])
    }

    /// For every section but items and tags, where a patch simply replaces fields.
    pub fn to_table(&self, report: &mut Report) -> Table<E::Value> {
        self.to_table_with(|_| {}, report)
    }

    /// `finish` is given each entry once it is merged.
    pub fn to_table_with(&self, finish: fn(&mut E), report: &mut Report) -> Table<E::Value> {
        let mut table = Table::default();
        for group in &self.list {
            let mut merged = E::default();
            for (_, entry) in group.entries() {
                merged.merge(entry);
            }
            finish(&mut merged);
            let mut missing = Vec::new();
            table.push(group.id, Arc::new(merged.value(&mut missing)));
            group.report_missing(&missing, report);
        }
        self.note_former_ids(&mut table, report);
        table
    }

    /// `table` has a row for each group, in the same order.
    pub fn note_former_ids<T>(&self, table: &mut Table<T>, report: &mut Report) {
        for (position, group) in self.list.iter().enumerate() {
            for (place, former) in group.former_ids() {
                if let Some(other) = table.note_former_id(former, position).filter(|&other| other != position) {
                    report.field(place, "was", format!("`{}` also says that it was `{former}`", self.list[other].id));
                }
            }
        }
    }
}
