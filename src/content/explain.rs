//! An item as resolved, with the tag, file and line that each value came from.

use super::{
    inheritance::{Layer, TagGraph, lineage},
    library::Library,
    merge::{EntryGroup, EntryGroups, Place, Report},
    outline::Node,
    schema::{CounterEntry, FeatureEntry, Label},
    source::FileKey,
};
use serde::Serialize;
use serde_json::Value;
use std::{fmt, ops::Range};

#[derive(Debug, Default, Serialize)]
pub struct Explanation {
    pub id: String,
    pub tags: Vec<String>,
    pub fields: Vec<Origin>,
    pub features: Vec<FeatureOrigin>,
    pub counters: Vec<FeatureOrigin>,
    /// The entries with this id, in load order.
    #[serde(skip)]
    pub entries: Vec<(FileKey, Range<usize>)>,
}

#[derive(Debug, Serialize)]
pub struct FeatureOrigin {
    pub kind: &'static str,
    pub id: Option<Label>,
    pub fields: Vec<Origin>,
}

#[derive(Debug, Serialize)]
pub struct Origin {
    pub field: String,
    pub value: Value,
    /// The value as the file has it.
    pub text: String,
    /// The tag that gave it, or `None` for the item itself.
    pub tag: Option<String>,
    /// The item that gave it, if that is its `base`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub base: Option<String>,
    pub file: String,
    pub line: usize,
}

impl Library {
    /// Explains an item or, if there is none with this id, a tag or an affix.
    pub fn explain(&self, id: &str) -> Option<Explanation> {
        let files = self.parsed();
        let report = &mut Report::default();
        let items = EntryGroups::gather(&files, "items", |document| &document.items, report);
        let mut graph = TagGraph::new(EntryGroups::gather(&files, "tags", |document| &document.tags, report), report);
        let layers = match (items.position(id), graph.tags.position(id)) {
            (Some(item), _) => graph.layers_of_item(&items, &lineage(&items, item, report)),
            (None, Some(tag)) => graph.layers_of_tag(tag),
            (None, None) => return self.explain_affix(id),
        };
        let (&last, inherited) = layers.split_last()?;
        let own = graph.group(&items, last);
        let tags = inherited.iter().filter(|layer| matches!(layer, Layer::Tag(_)));
        let mut explanation = Explanation {
            id: id.into(),
            tags: tags.map(|&tag| graph.group(&items, tag).id.into()).collect(),
            fields: Vec::new(),
            features: Vec::new(),
            counters: Vec::new(),
            entries: spans(own),
        };
        for (position, &layer) in layers.iter().enumerate() {
            let group = graph.group(&items, layer);
            let giver = match layer {
                _ if position == inherited.len() => Giver::Itself,
                Layer::Tag(_) => Giver::Tag(group.id),
                Layer::Item(_) => Giver::Base(group.id),
            };
            let is_folder = group.entries().any(|(_, entry)| entry.inventory == Some(true));
            for (place, entry) in group.entries() {
                let passes_on = |field: &str| match field {
                    "id" | "tags" | "features" | "without" | "counters" => false,
                    "was" | "inventory" | "base" => giver == Giver::Itself,
                    "name" => giver == Giver::Itself || !is_folder,
                    _ => true,
                };
                note(&mut explanation.fields, place, place.node(), &to_json(entry), giver, passes_on);
                for dropped in entry.without.iter().flatten() {
                    explanation.drop_features(dropped);
                }
                explanation.add_features(place, entry.features.as_deref(), giver);
                explanation.add_counters(place, entry.counters.as_deref(), giver);
            }
            if let Giver::Base(_) = giver {
                explanation.fields.retain(|origin| !["name", "plural", "spawn"].contains(&origin.field.as_str()));
            }
        }
        Some(explanation)
    }

    pub fn explain_affix(&self, id: &str) -> Option<Explanation> {
        let files = self.parsed();
        let affixes = EntryGroups::gather(&files, "affixes", |document| &document.affixes, &mut Report::default());
        let group = affixes.get(id)?;
        let mut explanation = Explanation { id: id.into(), entries: spans(group), ..Explanation::default() };
        for (place, entry) in group.entries() {
            let is_plain = |field: &str| !["id", "features", "counters"].contains(&field);
            note(&mut explanation.fields, place, place.node(), &to_json(entry), Giver::Itself, is_plain);
            explanation.add_features(place, entry.features.as_deref(), Giver::Itself);
            explanation.add_counters(place, entry.counters.as_deref(), Giver::Itself);
        }
        Some(explanation)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Giver<'a> {
    Itself,
    Tag(&'a str),
    Base(&'a str),
}

fn spans<E>(group: &EntryGroup<E>) -> Vec<(FileKey, Range<usize>)> {
    group
        .entries()
        .filter_map(|(place, _)| Some((place.file.source.key.clone(), place.node()?.value.clone())))
        .collect()
}

/// By way of text, so that an `f32` reads 0.3 and not 0.30000001192092896.
fn to_json(value: &impl Serialize) -> Value {
    serde_json::to_string(value).and_then(|text| serde_json::from_str(&text)).unwrap_or_default()
}

impl Explanation {
    fn drop_features(&mut self, dropped: &Label) {
        self.features.retain(|feature| feature.kind != dropped.as_str() && feature.id.as_ref() != Some(dropped));
    }

    fn add_features(&mut self, place: Place, features: Option<&[FeatureEntry]>, giver: Giver) {
        for (feature, node) in features.unwrap_or_default().iter().zip(elements(place, "features")) {
            let (kind, id) = feature.key();
            let fields = fields_of(&mut self.features, kind, id);
            note(fields, place, Some(node), &to_json(feature)[kind], giver, |field| field != "id");
        }
    }

    fn add_counters(&mut self, place: Place, counters: Option<&[CounterEntry]>, giver: Giver) {
        for (counter, node) in counters.unwrap_or_default().iter().zip(elements(place, "counters")) {
            let fields = fields_of(&mut self.counters, "counter", counter.id.as_ref());
            note(fields, place, Some(node), &to_json(counter), giver, |field| field != "id");
        }
    }
}

fn elements<'a>(place: Place<'a>, field: &str) -> &'a [Node] {
    place.field(field).map_or(&[], |list| list.elements(&place.file.text))
}

/// Of the one with this kind and id, which is added if it is new.
fn fields_of<'a>(known: &'a mut Vec<FeatureOrigin>, kind: &'static str, id: Option<&Label>) -> &'a mut Vec<Origin> {
    let position = known.iter().position(|known| known.kind == kind && known.id.as_ref() == id).unwrap_or_else(|| {
        known.push(FeatureOrigin { kind, id: id.cloned(), fields: Vec::new() });
        known.len() - 1
    });
    &mut known[position].fields
}

/// Records the fields of `node`, each replacing an earlier one of its name.
fn note(
    origins: &mut Vec<Origin>,
    place: Place,
    node: Option<&Node>,
    values: &Value,
    giver: Giver,
    wanted: impl Fn(&str) -> bool,
) {
    let text = &place.file.text;
    for child in node.into_iter().flat_map(|node| node.elements(text)) {
        let Some(field) =
            child.name.clone().map(|name| &text[name]).filter(|field| wanted(field) && !values[field].is_null())
        else {
            continue;
        };
        let origin = Origin {
            field: field.into(),
            value: values[field].clone(),
            text: text[child.value.clone()].lines().map(str::trim).collect::<Vec<_>>().join(" "),
            tag: if let Giver::Tag(tag) = giver { Some(tag.into()) } else { None },
            base: if let Giver::Base(item) = giver { Some(item.into()) } else { None },
            file: place.file.source.name.clone(),
            line: place.file.problem(child.value.clone(), "").line,
        };
        match origins.iter_mut().find(|known| known.field == field) {
            Some(known) => *known = origin,
            None => origins.push(origin),
        }
    }
}

impl Origin {
    pub fn giver(&self) -> String {
        match (&self.tag, &self.base) {
            (Some(tag), _) => format!("tag {tag}"),
            (None, Some(base)) => format!("base {base}"),
            (None, None) => "itself".into(),
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let giver = self.giver();
        write!(f, "{:<44}  // {giver}, {}:{}", format!("{}: {}", self.field, self.text), self.file, self.line)
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}\n  tags: {}", self.id, self.tags.join(", "))?;
        for origin in &self.fields {
            writeln!(f, "  {origin}")?;
        }
        for feature in self.counters.iter().chain(&self.features) {
            writeln!(f, "  {}{}", feature.kind, feature.id.as_ref().map_or(String::new(), |id| format!(" \"{id}\"")))?;
            for origin in &feature.fields {
                writeln!(f, "    {origin}")?;
            }
        }
        Ok(())
    }
}
