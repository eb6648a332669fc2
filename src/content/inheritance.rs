//! What an item inherits, from its tags and from its `base`, and in what order.

use super::{
    merge::{EntryGroup, EntryGroups, Report},
    schema::{Entry, FeatureEntry, ItemEntry, ItemId, Label, TagId, Text},
};
use bevy::platform::hash::FixedHasher;
use std::hash::BuildHasher;

const MAX_TAG_DEPTH: usize = 64;
const MAX_BASES: usize = 64;
const MAX_FEATURES: usize = 256;

type ItemGroup<'a> = EntryGroup<'a, ItemEntry>;

impl<'a> ItemGroup<'a> {
    /// A patch adds to the tags; it does not replace them.
    fn tag_ids(&self) -> impl Iterator<Item = &'a TagId> + '_ {
        self.entries().flat_map(|(_, entry)| entry.tags.iter().flatten())
    }

    fn base(&self) -> Option<&'a ItemId> {
        self.entries().filter_map(|(_, entry)| entry.base.as_ref()).next_back()
    }
}

/// A tag or an item, by its position in its section.
#[derive(Clone, Copy)]
pub(super) enum Layer {
    Tag(usize),
    Item(usize),
}

/// The positions of an item's farthest base, of each that starts from it, and last of the item.
pub(super) fn lineage(items: &EntryGroups<ItemEntry>, item: usize, report: &mut Report) -> Vec<usize> {
    let mut chain = vec![item];
    let group = &items.list[item];
    while let Some(base) = items.list[chain[chain.len() - 1]].base().and_then(|id| items.position(id.as_str())) {
        let is_loop = chain.contains(&base);
        if !is_loop && chain.len() <= MAX_BASES {
            chain.push(base);
            continue;
        }
        // One that only leads into a loop is not at fault.
        if base == item {
            let names: Vec<_> = chain.iter().chain([&base]).map(|&step| items.list[step].id).collect();
            report.field(group.place_of("base"), "base", format!("`base` goes in a loop: {}", names.join(" -> ")));
        } else if !is_loop {
            let cause = format!("`base` is nested too deeply at `{}`; the limit is {MAX_BASES}", group.id);
            report.field(group.place_of("base"), "base", cause);
        }
        break;
    }
    chain.reverse();
    chain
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
        group.tag_ids().filter_map(|id| self.tags.position(id.as_str())).collect()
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
        group.tag_ids().fold(own, |fingerprint, id| match self.tags.position(id.as_str()).map(|tag| self.visits[tag]) {
            Some(Visit::Done { fingerprint: inherited, .. }) => FixedHasher.hash_one((fingerprint, inherited)),
            _ => fingerprint,
        })
    }

    /// A tag's own tags, in the order listed, each after its own and each once; and then the tag.
    pub fn layers_of_tag(&mut self, tag: usize) -> Vec<Layer> {
        self.walks += 1;
        let mut order = Vec::new();
        self.take(tag, 0, &mut order);
        order
    }

    /// `lineage` is from [`lineage`]. Each item of it comes after those of its tags that have not yet been met.
    pub fn layers_of_item(&mut self, items: &EntryGroups<ItemEntry>, lineage: &[usize]) -> Vec<Layer> {
        self.walks += 1;
        let mut order = Vec::new();
        for &item in lineage {
            for tag in self.parents(&items.list[item]) {
                self.take(tag, 0, &mut order);
            }
            order.push(Layer::Item(item));
        }
        order
    }

    pub fn group<'s>(&'s self, items: &'s EntryGroups<'a, ItemEntry>, layer: Layer) -> &'s ItemGroup<'a> {
        match layer {
            Layer::Tag(tag) => &self.tags.list[tag],
            Layer::Item(item) => &items.list[item],
        }
    }

    fn take(&mut self, tag: usize, depth: usize, order: &mut Vec<Layer>) {
        if self.taken[tag] != self.walks && depth <= MAX_TAG_DEPTH {
            self.taken[tag] = self.walks;
            for parent in self.parents(&self.tags.list[tag]) {
                self.take(parent, depth + 1, order);
            }
            order.push(Layer::Tag(tag));
        }
    }

    /// The last layer stands as the item.
    pub fn merge(&self, items: &EntryGroups<'a, ItemEntry>, layers: &[Layer], report: &mut Report) -> ItemEntry {
        let mut merged = ItemEntry::default();
        let mut features: Vec<FeatureEntry> = Vec::new();
        let last = layers.len() - 1;
        for (position, &layer) in layers.iter().enumerate() {
            let group = self.group(items, layer);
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
            if position < last && matches!(layer, Layer::Item(_)) {
                merged = ItemEntry { name: None, plural: None, spawn: None, ..merged };
            }
        }
        merged.features = Some(features);
        let tags = layers.iter().filter(|layer| matches!(layer, Layer::Tag(_)));
        merged.tags = Some(tags.map(|&tag| self.group(items, tag).id.into()).collect());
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
