//! Gathers the entries that share an id, and merges them: patches over earlier mods, items over their tags.

use super::{
    outline::Node,
    parse::ParsedFile,
    problem::Problem,
    schema::{Document, Entry, FeatureEntry, ItemEntry, Label, Missing, TagId, Text},
    source::Tier,
    table::Table,
};
use bevy::platform::{collections::HashMap, hash::FixedHasher};
use std::{hash::BuildHasher, ops::Range, sync::Arc};

const MAX_TAG_DEPTH: usize = 64;
const MAX_FEATURES: usize = 256;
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
            let span = place.spans_of(literal).into_iter().next().unwrap_or_else(|| place.span("id"));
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

    pub fn get(&self, id: &str) -> Option<&EntryGroup<'a, E>> {
        self.index.get(id).map(|&position| &self.list[position])
    }

    /// For every section but items and tags, where a patch simply replaces fields.
    pub fn to_table(&self, report: &mut Report) -> Table<E::Value> {
        let mut table = Table::default();
        for group in &self.list {
            let mut merged = E::default();
            for (_, entry) in group.entries() {
                merged.merge(entry);
            }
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

type ItemGroup<'a> = EntryGroup<'a, ItemEntry>;

impl<'a> ItemGroup<'a> {
    /// A patch adds to the tags; it does not replace them.
    fn tag_ids(&self) -> impl Iterator<Item = &'a TagId> + '_ {
        self.entries().flat_map(|(_, entry)| entry.tags.iter().flatten())
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Visit {
    #[default]
    Unseen,
    Open,
    Done {
        height: usize,
        fingerprint: u64,
    },
}

/// The tags, checked for loops and depth.
pub(super) struct TagGraph<'a> {
    pub tags: EntryGroups<'a, ItemEntry>,
    visits: Vec<Visit>,
    /// The walk in which each tag was last taken, which saves clearing a set for every item.
    taken: Vec<u32>,
    walks: u32,
}

impl<'a> TagGraph<'a> {
    pub fn new(tags: EntryGroups<'a, ItemEntry>, report: &mut Report) -> Self {
        let count = tags.list.len();
        let mut graph = TagGraph { tags, visits: vec![Visit::Unseen; count], taken: vec![0; count], walks: 0 };
        let mut too_deep = None;
        for tag in 0..count {
            graph.visit(tag, &mut Vec::new(), &mut too_deep, report);
        }
        if let Some(tag) = too_deep {
            let group = &graph.tags.list[tag];
            let cause = format!("tags are nested too deeply at `{}`; the limit is {MAX_TAG_DEPTH}", group.id);
            report.field(group.last_place(), "tags", cause);
        }
        graph
    }

    fn parents(&self, group: &ItemGroup) -> Vec<usize> {
        group.tag_ids().filter_map(|id| self.tags.index.get(id.as_str()).copied()).collect()
    }

    fn visit(&mut self, tag: usize, path: &mut Vec<usize>, too_deep: &mut Option<usize>, report: &mut Report) {
        match self.visits[tag] {
            Visit::Done { .. } => return,
            Visit::Open => {
                let from = path.iter().position(|&step| step == tag).unwrap_or(0);
                let names: Vec<_> = path[from..].iter().chain([&tag]).map(|&step| self.tags.list[step].id).collect();
                let place = self.tags.list[path[path.len() - 1]].place_of("tags");
                return report.value(place, &format!("\"{}\"", names[0]), format!("tag cycle: {}", names.join(" -> ")));
            }
            Visit::Unseen if path.len() > MAX_TAG_DEPTH => {
                too_deep.get_or_insert(tag);
                return;
            }
            Visit::Unseen => {}
        }
        self.visits[tag] = Visit::Open;
        path.push(tag);
        let mut height = 1;
        for parent in self.parents(&self.tags.list[tag]) {
            self.visit(parent, path, too_deep, report);
            if let Visit::Done { height: below, .. } = self.visits[parent] {
                height = height.max(below + 1);
            }
        }
        path.pop();
        if height > MAX_TAG_DEPTH {
            too_deep.get_or_insert(tag);
        }
        self.visits[tag] = Visit::Done { height, fingerprint: self.fingerprint(&self.tags.list[tag]) };
    }

    /// Equal fingerprints mean the same entries, from the same versions of the same files.
    pub fn fingerprint(&self, group: &ItemGroup) -> u64 {
        let own = group
            .entries()
            .fold(0, |fingerprint, (place, _)| FixedHasher.hash_one((fingerprint, place.file.version, place.index)));
        group.tag_ids().fold(own, |fingerprint, id| {
            match self.tags.index.get(id.as_str()).map(|&tag| self.visits[tag]) {
                Some(Visit::Done { fingerprint: inherited, .. }) => FixedHasher.hash_one((fingerprint, inherited)),
                _ => fingerprint,
            }
        })
    }

    /// The positions of all of an item's tags: in the order listed, each after its own tags, each once.
    pub fn walk(&mut self, direct: &[usize]) -> Vec<usize> {
        self.walks += 1;
        let mut order = Vec::new();
        for &tag in direct {
            self.take(tag, 0, &mut order);
        }
        order
    }

    pub fn walk_from(&mut self, group: &ItemGroup) -> Vec<usize> {
        self.walk(&self.parents(group))
    }

    fn take(&mut self, tag: usize, depth: usize, order: &mut Vec<usize>) {
        if self.taken[tag] != self.walks && depth <= MAX_TAG_DEPTH {
            self.taken[tag] = self.walks;
            for parent in self.parents(&self.tags.list[tag]) {
                self.take(parent, depth + 1, order);
            }
            order.push(tag);
        }
    }

    /// Merges `own` over the tags of `walk`. Without `own`, the last tag of the walk stands as the item.
    pub fn merge(&self, walk: &[usize], own: Option<&ItemGroup>, report: &mut Report) -> ItemEntry {
        let mut merged = ItemEntry::default();
        let mut features: Vec<FeatureEntry> = Vec::new();
        let groups = walk.iter().map(|&tag| &self.tags.list[tag]).chain(own);
        let last = walk.len() - usize::from(own.is_none());
        for (position, group) in groups.enumerate() {
            let is_folder = group.entries().filter_map(|(_, entry)| entry.inventory).next_back() == Some(true);
            for (place, entry) in group.entries() {
                merged.merge(entry);
                // A folder's name labels the folder, not the things in it.
                if entry.name.is_some() && (position == last || !is_folder) {
                    merged.name.clone_from(&entry.name);
                }
                if position == last {
                    merged.inventory = Some(is_folder);
                    merged.was.get_or_insert_default().extend(entry.was.iter().flatten().cloned());
                }
                for dropped in entry.without.iter().flatten() {
                    features.retain(|feature| !feature.answers_to(dropped));
                }
                for feature in entry.features.iter().flatten() {
                    if let Some(earlier) = features.iter_mut().find(|earlier| earlier.key() == feature.key()) {
                        earlier.merge(feature);
                    } else if features.len() < MAX_FEATURES {
                        features.push(feature.clone());
                    } else {
                        report.field(place, "features", format!("an item can have at most {MAX_FEATURES} features"));
                        break;
                    }
                }
            }
        }
        merged.features = Some(features);
        merged.tags = Some(walk.iter().map(|&tag| self.tags.list[tag].id.into()).collect());
        if merged.name.is_none() {
            merged.name = merged.id().map(|id| Text(id.replace('_', " ").into()));
        }
        merged
    }
}

impl FeatureEntry {
    /// Whether `without` drops it by this name, which is its kind or its id.
    pub(super) fn answers_to(&self, name: &Label) -> bool {
        let (kind, id) = self.key();
        kind == name.as_str() || id == Some(name)
    }
}
