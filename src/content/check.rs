//! Checks that need more than one value: names that must exist, and features that must agree.

use super::{
    catalog::Catalog,
    merge::{EntryGroup, Report, TagGraph},
    parse::ParsedFile,
    problem::{Problem, did_you_mean},
    schema::{
        Condition, Feature, FeatureEntry, Ingredient, ItemDef, ItemEntry, Kind, Label, Layer, Missing, Naming, OnOff,
        Wear,
    },
    sections::{AnySection, Sections},
};
use std::collections::BTreeSet;

const MAX_VAULT_SIDE: usize = 40;

/// Everything that an id can name.
pub(super) struct Names<'a> {
    catalog: &'a Catalog,
    creature_tags: BTreeSet<&'a str>,
    terrain_tags: BTreeSet<&'a str>,
    /// Ids in text that could not be read. Calling them unknown would only repeat that fault.
    unread: BTreeSet<&'a str>,
}

impl<'a> Names<'a> {
    pub fn new(catalog: &'a Catalog, files: &[&'a ParsedFile]) -> Self {
        let skipped = files.iter().flat_map(|file| file.skipped.iter().map(|gap| &file.text[gap.clone()]));
        Names {
            catalog,
            creature_tags: catalog.creatures.iter().flat_map(|def| &def.tags).map(Label::as_str).collect(),
            terrain_tags: catalog.terrain.iter().flat_map(|def| &def.tags).map(Label::as_str).collect(),
            unread: skipped.filter(|text| text.contains("id:")).flat_map(|text| text.split(['"', '“', '”'])).collect(),
        }
    }

    fn knows(&self, kind: Kind, name: &str) -> bool {
        let Catalog { items, tags, creatures, terrain, art, .. } = self.catalog;
        match kind {
            Kind::Item => items.contains(name),
            Kind::Tag => tags.contains(name),
            Kind::ItemOrTag => items.contains(name) || tags.contains(name),
            Kind::Slot => self.catalog.slots.contains(name),
            Kind::Pool => self.catalog.pools.contains(name),
            Kind::Creature => creatures.contains(name),
            Kind::CreatureOrTag => creatures.contains(name) || self.creature_tags.contains(name),
            Kind::Status => self.catalog.statuses.contains(name),
            Kind::Terrain => terrain.contains(name),
            Kind::TerrainOrTag => terrain.contains(name) || self.terrain_tags.contains(name),
            Kind::Vault => self.catalog.vaults.contains(name),
            Kind::Weather => self.catalog.weather.contains(name),
            Kind::Sprite => art.sprites.contains(name),
            Kind::Template => art.templates.contains(name),
            Kind::Part => art.parts.contains(name),
        }
    }

    fn all(&self, kind: Kind) -> Vec<&'a str> {
        let Catalog { items, tags, creatures, terrain, art, .. } = self.catalog;
        match kind {
            Kind::Item => items.ids().collect(),
            Kind::Tag => tags.ids().collect(),
            Kind::ItemOrTag => items.ids().chain(tags.ids()).collect(),
            Kind::Slot => self.catalog.slots.ids().collect(),
            Kind::Pool => self.catalog.pools.ids().collect(),
            Kind::Creature => creatures.ids().collect(),
            Kind::CreatureOrTag => creatures.ids().chain(self.creature_tags.iter().copied()).collect(),
            Kind::Status => self.catalog.statuses.ids().collect(),
            Kind::Terrain => terrain.ids().collect(),
            Kind::TerrainOrTag => terrain.ids().chain(self.terrain_tags.iter().copied()).collect(),
            Kind::Vault => self.catalog.vaults.ids().collect(),
            Kind::Weather => self.catalog.weather.ids().collect(),
            Kind::Sprite => art.sprites.ids().collect(),
            Kind::Template => art.templates.ids().collect(),
            Kind::Part => art.parts.ids().collect(),
        }
    }

    fn successor(&self, kind: Kind, name: &str) -> Option<&'a str> {
        let Catalog { items, tags, creatures, terrain, art, .. } = self.catalog;
        match kind {
            Kind::Item => items.successor(name),
            Kind::Tag => tags.successor(name),
            Kind::ItemOrTag => items.successor(name).or(tags.successor(name)),
            Kind::Slot => self.catalog.slots.successor(name),
            Kind::Pool => self.catalog.pools.successor(name),
            Kind::Creature | Kind::CreatureOrTag => creatures.successor(name),
            Kind::Status => self.catalog.statuses.successor(name),
            Kind::Terrain | Kind::TerrainOrTag => terrain.successor(name),
            Kind::Vault => self.catalog.vaults.successor(name),
            Kind::Weather => self.catalog.weather.successor(name),
            Kind::Sprite => art.sprites.successor(name),
            Kind::Template => art.templates.successor(name),
            Kind::Part => art.parts.successor(name),
        }
    }

    pub fn check(&self, section: &dyn AnySection, report: &mut Report) {
        /// Finding the nearest name reads every name, so it is done only for the first problems.
        const MAX_HINTS: usize = 100;
        section.references(&mut |place, kind, name| {
            if !self.knows(kind, name) && !self.unread.contains(name) && !report.is_full() {
                let hint = match self.successor(kind, name) {
                    Some(successor) => format!("; it has been renamed `{successor}`"),
                    None if report.0.len() < MAX_HINTS => did_you_mean(name, self.all(kind)),
                    None => String::new(),
                };
                report.value(place, &format!("\"{name}\""), format!("unknown {} `{name}`{hint}", kind.label()));
            }
        });
    }
}

/// Checks one item once it is merged.
pub(super) fn item(
    def: &ItemDef,
    group: &EntryGroup<ItemEntry>,
    walk: &[usize],
    graph: &TagGraph,
    missing: &[Missing],
    report: &mut Report,
) {
    let tags = || walk.iter().map(|&tag| &graph.tags.list[tag]);
    // What an item lacks may be in the part of a tag that could not be read, or in a tag that is misspelt.
    let lacks_a_tag = || {
        group
            .entries()
            .flat_map(|(_, entry)| entry.tags.iter().flatten())
            .any(|tag| graph.tags.get(tag.as_str()).is_none())
    };
    let is_intact = || !group.is_damaged() && !tags().any(EntryGroup::is_damaged) && !lacks_a_tag();
    if !missing.is_empty() && is_intact() {
        group.report_missing(missing, report);
    }
    let asks =
        |wanted: &Condition| def.features.iter().flat_map(Feature::when).any(|when| when.mentions(&|c| c == wanted));
    for (condition, word, needs, present) in
        [(Condition::Worn, "Worn", "Wear", def.has::<Wear>()), (Condition::On, "On", "OnOff", def.has::<OnOff>())]
    {
        if !present && asks(&condition) && is_intact() {
            report.value(
                group.last_place(),
                word,
                format!("`{}` has the condition `{word}` but no `{needs}` feature", group.id),
            );
        }
    }
    if def.all::<Ingredient>().any(|recipe| recipe.makes.is_none() && recipe.effects.is_empty()) && is_intact() {
        group.report_missing(&[Missing { owner: "Ingredient", field: "makes" }], report);
    }
    if def.inventory {
        report.field(group.place_of("inventory"), "inventory", "`inventory` is for tags, not items".into());
    }
    if def.name.trim().is_empty() {
        report.field(group.place_of("name"), "name", format!("the name of `{}` is empty", group.id));
    }
    check_without(group, tags(), report);
    check_repeats(group, report);
}

/// What is said twice in one entry, where the second would silently undo the first.
fn check_repeats(group: &EntryGroup<ItemEntry>, report: &mut Report) {
    for (place, entry) in group.entries().filter(|(place, _)| !place.is_damaged()) {
        let features = entry.features.as_deref().unwrap_or_default();
        if let Some((index, (kind, _))) = first_repeat(features.iter().map(FeatureEntry::key)) {
            let cause = format!("`{}` has `{kind}` twice; give one an `id` of its own to keep both", group.id);
            report.element(place, "features", index, cause);
        }
        let depths = entry.spawn.iter().flatten().map(|spawn| spawn.depth.map(|depth| depth.0));
        if let Some((index, Some(depth))) = first_repeat(depths) {
            report.element(place, "spawn", index, format!("`spawn` has depth {depth} twice"));
        }
    }
}

fn first_repeat<T: Ord + Copy>(values: impl Iterator<Item = T>) -> Option<(usize, T)> {
    let mut met = BTreeSet::new();
    values.enumerate().find(|&(_, value)| !met.insert(value))
}

fn check_without<'a>(
    group: &'a EntryGroup<'a, ItemEntry>,
    tags: impl Iterator<Item = &'a EntryGroup<'a, ItemEntry>>,
    report: &mut Report,
) {
    let unknown = |name: &&Label| !FeatureEntry::KINDS.contains(&name.as_str());
    let named = || {
        group
            .entries()
            .flat_map(|(place, entry)| entry.without.iter().flatten().filter(unknown).map(move |name| (place, name)))
    };
    if named().next().is_none() {
        return;
    }
    let features =
        tags.chain([group]).flat_map(EntryGroup::entries).flat_map(|(_, entry)| entry.features.iter().flatten());
    let ids: BTreeSet<&str> = features.filter_map(|feature| feature.key().1).map(Label::as_str).collect();
    for (place, name) in named().filter(|(_, name)| !ids.contains(name.as_str())).take(100) {
        let hint = did_you_mean(name.as_str(), FeatureEntry::KINDS.iter().copied().chain(ids.iter().copied()));
        report.value(place, &format!("\"{name}\""), format!("`without` names no feature kind or id `{name}`{hint}"));
    }
}

/// Checks between sections.
pub(super) fn across_sections(
    catalog: &Catalog,
    sections: &Sections,
    graph: &TagGraph,
    files: &[&ParsedFile],
    report: &mut Report,
) {
    for group in &graph.tags.list {
        let own = catalog.tags.get(group.id).map_or(&[][..], |def| &def.tags);
        check_without(group, own.iter().filter_map(|tag| graph.tags.get(tag.as_str())), report);
        check_repeats(group, report);
    }
    for (def, group) in catalog.items.iter().zip(&sections.items.list) {
        if let Some(Naming::Like(other)) = def.naming()
            && catalog.item(other).naming().is_some()
        {
            let cause = format!("`{}` cannot be `Like` `{other}`, which is itself in disguise", def.id);
            report.field(group.place_of("magic"), "magic", cause);
        }
    }
    for (def, group) in catalog.art.emotions.iter().zip(&sections.emotions.list) {
        let asked = [
            (Layer::Eyes, "eyes", &def.eyes),
            (Layer::Pupils, "pupils", &def.pupils),
            (Layer::Brows, "brows", &def.brows),
            (Layer::Mouth, "mouth", &def.mouth),
        ];
        for (layer, field, pose) in asked {
            let parts = catalog.art.parts.iter().filter(|part| part.layer == layer);
            let known = parts.flat_map(|part| &part.poses).map(|pose| pose.id.as_str());
            if let Some(pose) = pose.as_ref().filter(|pose| !known.clone().any(|id| id == pose.as_str()))
                && files.iter().all(|file| file.problems.is_empty())
            {
                report.field(
                    group.place_of(field),
                    field,
                    format!("unknown pose `{pose}`{}", did_you_mean(pose.as_str(), known)),
                );
            }
        }
    }
    for (def, group) in catalog.pools.iter().zip(&sections.pools.list) {
        for (field, letters) in [("consonants", &def.consonants), ("vowels", &def.vowels)] {
            if letters.is_empty() {
                report.field(group.place_of(field), field, format!("a pool needs at least one letter in `{field}`"));
            }
        }
    }
    for (def, group) in catalog.vaults.iter().zip(&sections.vaults.list) {
        if def.rows.len() > MAX_VAULT_SIDE || def.rows.iter().any(|row| row.chars().count() > MAX_VAULT_SIDE) {
            report.field(group.place_of("rows"), "rows", format!("a vault is at most {MAX_VAULT_SIDE} cells each way"));
        }
        let is_known = |glyph: char| "#.+ ".contains(glyph) || def.legend.iter().any(|entry| entry.glyph == glyph);
        for row in &def.rows {
            if let Some(glyph) = row.chars().find(|&glyph| !is_known(glyph)).filter(|_| !group.is_damaged()) {
                report.value(
                    group.place_of("rows"),
                    &format!("{row:?}"),
                    format!("the glyph {glyph:?} is not in the vault's `legend`"),
                );
            }
        }
    }
    for (def, group) in catalog.regions.iter().zip(&sections.regions.list) {
        if catalog.terrain(&def.floor).solid {
            report.field(
                group.place_of("floor"),
                "floor",
                format!("`{}` is solid, so it cannot be a floor", def.floor),
            );
        }
    }
    if files.iter().all(|file| file.problems.is_empty()) {
        let essentials = [
            (sections.rules.get("game").is_some(), "a `rules` entry with the id \"game\""),
            (catalog.region(0).is_some(), "a region at depth 0"),
            (catalog.weather.iter().len() > 0, "a `weather` entry"),
            (catalog.sky.iter().len() > 0, "a `sky` entry"),
        ];
        for (_, what) in essentials.into_iter().filter(|(present, _)| !present) {
            report.0.push(Problem::in_file("assets", format!("the content needs {what}")));
        }
    }
}
