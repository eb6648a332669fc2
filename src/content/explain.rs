//! An item as resolved, with the tag, file and line that each value came from.

use super::{
    library::Library,
    merge::{EntryGroups, Place, Report, TagGraph},
    outline::Node,
    schema::{ItemEntry, Label},
    source::FileKey,
};
use serde::Serialize;
use serde_json::Value;
use std::{fmt, ops::Range};

#[derive(Debug, Serialize)]
pub struct Explanation {
    pub id: String,
    pub tags: Vec<String>,
    pub fields: Vec<Origin>,
    pub features: Vec<FeatureOrigin>,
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
    pub file: String,
    pub line: usize,
}

impl Library {
    /// Explains an item or, if there is none with this id, a tag.
    pub fn explain(&self, id: &str) -> Option<Explanation> {
        let files = self.parsed();
        let report = &mut Report::default();
        let items = EntryGroups::gather(&files, "items", |document| &document.items, report);
        let mut graph = TagGraph::new(EntryGroups::gather(&files, "tags", |document| &document.tags, report), report);
        let tags = EntryGroups::gather(&files, "tags", |document| &document.tags, report);
        let own = items.get(id).or(tags.get(id))?;
        let inherited: Vec<_> = graph.walk_from(own).into_iter().map(|tag| &tags.list[tag]).collect();
        let mut explanation = Explanation {
            id: id.into(),
            tags: inherited.iter().map(|tag| tag.id.into()).collect(),
            fields: Vec::new(),
            features: Vec::new(),
            entries: own
                .entries()
                .filter_map(|(place, _)| Some((place.file.source.key.clone(), place.node()?.value.clone())))
                .collect(),
        };
        for (group, tag) in inherited.iter().map(|&group| (group, Some(group.id))).chain([(own, None)]) {
            let is_folder = group.entries().any(|(_, entry)| entry.inventory == Some(true));
            for (place, entry) in group.entries() {
                let passes_on = |field: &str| match field {
                    "id" | "tags" | "features" | "without" => false,
                    "was" | "inventory" => tag.is_none(),
                    "name" => tag.is_none() || !is_folder,
                    _ => true,
                };
                note(&mut explanation.fields, place, place.node(), &to_json(entry), tag, passes_on);
                explanation.add_features(place, entry, tag);
            }
        }
        Some(explanation)
    }
}

/// By way of text, so that an `f32` reads 0.3 and not 0.30000001192092896.
fn to_json(value: &impl Serialize) -> Value {
    serde_json::to_string(value).and_then(|text| serde_json::from_str(&text)).unwrap_or_default()
}

impl Explanation {
    fn add_features(&mut self, place: Place, entry: &ItemEntry, tag: Option<&str>) {
        for dropped in entry.without.iter().flatten() {
            self.features.retain(|feature| feature.kind != dropped.as_str() && feature.id.as_ref() != Some(dropped));
        }
        let nodes = place.field("features").map_or(&[][..], |list| list.elements(&place.file.text));
        for (feature, node) in entry.features.iter().flatten().zip(nodes) {
            let (kind, id) = feature.key();
            let position =
                self.features.iter().position(|known| known.kind == kind && known.id.as_ref() == id).unwrap_or_else(
                    || {
                        self.features.push(FeatureOrigin { kind, id: id.cloned(), fields: Vec::new() });
                        self.features.len() - 1
                    },
                );
            note(&mut self.features[position].fields, place, Some(node), &to_json(feature)[kind], tag, |field| {
                field != "id"
            });
        }
    }
}

/// Records the fields of `node`, each replacing an earlier one of its name.
fn note(
    origins: &mut Vec<Origin>,
    place: Place,
    node: Option<&Node>,
    values: &Value,
    tag: Option<&str>,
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
            tag: tag.map(Into::into),
            file: place.file.source.name.clone(),
            line: place.file.problem(child.value.clone(), "").line,
        };
        match origins.iter_mut().find(|known| known.field == field) {
            Some(known) => *known = origin,
            None => origins.push(origin),
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let giver = self.tag.as_ref().map_or("itself".into(), |tag| format!("tag {tag}"));
        write!(f, "{:<44}  // {giver}, {}:{}", format!("{}: {}", self.field, self.text), self.file, self.line)
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}\n  tags: {}", self.id, self.tags.join(", "))?;
        for origin in &self.fields {
            writeln!(f, "  {origin}")?;
        }
        for feature in &self.features {
            writeln!(f, "  {}{}", feature.kind, feature.id.as_ref().map_or(String::new(), |id| format!(" \"{id}\"")))?;
            for origin in &feature.fields {
                writeln!(f, "    {origin}")?;
            }
        }
        Ok(())
    }
}
