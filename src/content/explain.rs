//! An item as resolved, with the tag, file and line that each value came from.

use super::{
    inheritance::{Layer, TagGraph, lineage},
    library::Library,
    merge::{EntryGroups, Place, Report},
    outline::Node,
    schema::{CounterEntry, FeatureEntry, Label, Section},
    source::{SourceFile, Tier},
};
use serde::Serialize;
use serde_json::Value;
use std::{collections::HashSet, fmt, ops::Range};

#[derive(Debug, Default, Serialize)]
pub struct Explanation {
    pub id: String,
    pub tags: Vec<String>,
    pub fields: Vec<Origin>,
    pub features: Vec<FeatureOrigin>,
    pub counters: Vec<FeatureOrigin>,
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
        [Section::Items, Section::Tags, Section::Affixes].into_iter().find_map(|section| self.explain_in(section, id))
    }

    pub fn explain_in(&self, section: Section, id: &str) -> Option<Explanation> {
        match section {
            Section::Items | Section::Tags => self.explain_item(section, id),
            Section::Affixes => self.explain_affix(id),
            _ => self.explain_as_written(section, id),
        }
    }

    fn places(&self, section: Section, id: &str) -> Vec<Place<'_>> {
        let files = self.parsed().into_iter();
        let places = files.filter_map(|file| {
            let index = file.document.ids(section).position(|own| own == Some(id))?;
            Some(Place { file, section: section.name(), index })
        });
        places.collect()
    }

    /// The entries with an id, in load order: each one's file, the file's text, and its place there.
    pub fn entries(&self, section: Section, id: &str) -> Vec<(&SourceFile, &str, Range<usize>)> {
        let places = self.places(section, id).into_iter();
        places.filter_map(|it| Some((&it.file.source, it.file.text.as_str(), it.node()?.value.clone()))).collect()
    }

    /// Each once, with whether the base game has it.
    pub fn ids(&self, section: Section) -> Vec<(&str, bool)> {
        let mut met = HashSet::new();
        let mut ids = Vec::new();
        for file in self.parsed() {
            let new = file.document.ids(section).flatten().filter(|id| met.insert(*id));
            ids.extend(new.map(|id| (id, file.source.key.tier == Tier::BASE)));
        }
        ids
    }

    /// For a section with no inheritance. Each entry's part of a list that merges is shown on its own.
    fn explain_as_written(&self, section: Section, id: &str) -> Option<Explanation> {
        let mut fields: Vec<Origin> = Vec::new();
        let places = self.places(section, id);
        for &place in &places {
            for child in place.node().into_iter().flat_map(|node| node.elements(&place.file.text)) {
                let Some(field) = child.name(&place.file.text).filter(|&field| field != "id") else { continue };
                fields.retain(|it| it.field != field || ["features", "counters", "legend", "was"].contains(&field));
                fields.push(Origin::of(place, child, Value::Null, Giver::Itself));
            }
        }
        (!places.is_empty()).then(|| Explanation { id: id.into(), fields, ..Explanation::default() })
    }

    fn explain_item(&self, section: Section, id: &str) -> Option<Explanation> {
        let files = self.parsed();
        let report = &mut Report::default();
        let items = EntryGroups::gather(&files, "items", |document| &document.items, report);
        let mut graph = TagGraph::new(EntryGroups::gather(&files, "tags", |document| &document.tags, report), report);
        let layers = match section {
            Section::Items => graph.layers_of_item(&items, &lineage(&items, items.position(id)?, report)),
            _ => graph.layers_of_tag(graph.tags.position(id)?),
        };
        let (_, inherited) = layers.split_last()?;
        let tags = inherited.iter().filter(|layer| matches!(layer, Layer::Tag(_)));
        let mut explanation = Explanation {
            id: id.into(),
            tags: tags.map(|&tag| graph.group(&items, tag).id.into()).collect(),
            fields: Vec::new(),
            features: Vec::new(),
            counters: Vec::new(),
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

    fn explain_affix(&self, id: &str) -> Option<Explanation> {
        let files = self.parsed();
        let affixes = EntryGroups::gather(&files, "affixes", |document| &document.affixes, &mut Report::default());
        let group = affixes.get(id)?;
        let mut explanation = Explanation { id: id.into(), ..Explanation::default() };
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
        let origin = Origin::of(place, child, values[field].clone(), giver);
        match origins.iter_mut().find(|known| known.field == field) {
            Some(known) => *known = origin,
            None => origins.push(origin),
        }
    }
}

impl Origin {
    fn of(place: Place, field: &Node, value: Value, giver: Giver) -> Origin {
        let text = &place.file.text;
        Origin {
            field: field.name(text).unwrap_or_default().into(),
            value,
            text: text[field.value.clone()].lines().map(str::trim).collect::<Vec<_>>().join(" "),
            tag: if let Giver::Tag(tag) = giver { Some(tag.into()) } else { None },
            base: if let Giver::Base(item) = giver { Some(item.into()) } else { None },
            file: place.file.source.name.clone(),
            line: place.file.line_of(field.value.start),
        }
    }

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
