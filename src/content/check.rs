//! Checks that need more than one value: names that must exist, and features that must agree.

use super::{
    catalog::Catalog,
    inheritance::TagGraph,
    merge::{EntryGroup, Place, Report},
    parse::ParsedFile,
    problem::{Problem, did_you_mean},
    schema::{
        Attribute, Condition, Counter, CounterEntry, CounterId, Feature, FeatureEntry, Field, Ingredient, ItemDef,
        ItemEntry, Kind, Label, Layer, Missing, Naming, OnOff, Variable, VaultDef, Wear,
    },
    sections::{AnySection, Sections},
    source::Tier,
};
use std::collections::BTreeSet;

const MAX_VAULT_SIDE: usize = 40;
const INNATE_FEATURES: [&str; 3] = ["Ability", "Resist", "Trigger"];

/// Everything that an id can name.
pub(super) struct Names<'a> {
    catalog: &'a Catalog,
    creature_tags: BTreeSet<&'a str>,
    terrain_tags: BTreeSet<&'a str>,
    substance_tags: BTreeSet<&'a str>,
    counters: BTreeSet<&'a str>,
    creature_counters: BTreeSet<&'a str>,
    /// Ids in text that could not be read. Calling them unknown would only repeat that fault.
    unread: BTreeSet<&'a str>,
}

impl<'a> Names<'a> {
    pub fn new(catalog: &'a Catalog, files: &[&'a ParsedFile]) -> Self {
        let skipped = files.iter().flat_map(|file| file.skipped.iter().map(|gap| &file.text[gap.clone()]));
        let id = |counter: &'a Counter| counter.id.as_str();
        let of_powers = catalog.powers.iter().flat_map(|def| &def.counters);
        let of_creatures = catalog.creatures.iter().flat_map(|def| &def.counters).chain(of_powers);
        let of_items = catalog.items.iter().chain(catalog.tags.iter()).flat_map(|def| &def.counters);
        let of_affixes = catalog.affixes.iter().flat_map(|def| &def.counters);
        Names {
            catalog,
            counters: of_items.chain(of_affixes).chain(of_creatures.clone()).map(id).collect(),
            creature_counters: of_creatures.map(id).collect(),
            creature_tags: catalog.creatures.iter().flat_map(|def| &def.tags).map(Label::as_str).collect(),
            terrain_tags: catalog.terrain.iter().flat_map(|def| &def.tags).map(Label::as_str).collect(),
            substance_tags: catalog.substances.iter().flat_map(|def| &def.tags).map(Label::as_str).collect(),
            unread: skipped.filter(|text| text.contains("id:")).flat_map(|text| text.split(['"', '“', '”'])).collect(),
        }
    }

    fn knows(&self, kind: Kind, name: &str) -> bool {
        let Catalog { items, tags, creatures, terrain, art, .. } = self.catalog;
        match kind {
            Kind::Item => items.contains(name),
            Kind::Tag => tags.contains(name),
            Kind::ItemOrTag => items.contains(name) || tags.contains(name),
            Kind::Affix => self.catalog.affixes.contains(name),
            Kind::Counter => name == CounterId::AMOUNT || self.counters.contains(name),
            Kind::CreatureCounter => self.creature_counters.contains(name),
            Kind::Slot => self.catalog.slots.contains(name),
            Kind::Pool => self.catalog.pools.contains(name),
            Kind::Creature => creatures.contains(name),
            Kind::CreatureOrTag => creatures.contains(name) || self.creature_tags.contains(name),
            Kind::Status => self.catalog.statuses.contains(name),
            Kind::Terrain => terrain.contains(name),
            Kind::TerrainOrTag => terrain.contains(name) || self.terrain_tags.contains(name),
            Kind::Substance => self.catalog.substances.contains(name),
            Kind::Matter => {
                self.knows(Kind::TerrainOrTag, name)
                    || self.knows(Kind::Substance, name)
                    || self.substance_tags.contains(name)
            }
            Kind::Surge => self.catalog.surges.contains(name),
            Kind::Path => self.catalog.paths.contains(name),
            Kind::Power => self.catalog.powers.contains(name),
            Kind::Calling => self.catalog.callings.contains(name),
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
            Kind::Affix => self.catalog.affixes.ids().collect(),
            Kind::Counter => self.counters.iter().copied().chain(Variable::names().map(|name| name as &str)).collect(),
            Kind::CreatureCounter => {
                self.creature_counters.iter().copied().chain(Attribute::names().map(|name| name as &str)).collect()
            }
            Kind::Slot => self.catalog.slots.ids().collect(),
            Kind::Pool => self.catalog.pools.ids().collect(),
            Kind::Creature => creatures.ids().collect(),
            Kind::CreatureOrTag => creatures.ids().chain(self.creature_tags.iter().copied()).collect(),
            Kind::Status => self.catalog.statuses.ids().collect(),
            Kind::Terrain => terrain.ids().collect(),
            Kind::TerrainOrTag => terrain.ids().chain(self.terrain_tags.iter().copied()).collect(),
            Kind::Substance => self.catalog.substances.ids().collect(),
            Kind::Matter => {
                let substances = self.catalog.substances.ids().chain(self.substance_tags.iter().copied());
                self.all(Kind::TerrainOrTag).into_iter().chain(substances).collect()
            }
            Kind::Surge => self.catalog.surges.ids().collect(),
            Kind::Path => self.catalog.paths.ids().collect(),
            Kind::Power => self.catalog.powers.ids().collect(),
            Kind::Calling => self.catalog.callings.ids().collect(),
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
            Kind::Affix => self.catalog.affixes.successor(name),
            Kind::Counter | Kind::CreatureCounter => None,
            Kind::Slot => self.catalog.slots.successor(name),
            Kind::Pool => self.catalog.pools.successor(name),
            Kind::Creature | Kind::CreatureOrTag => creatures.successor(name),
            Kind::Status => self.catalog.statuses.successor(name),
            Kind::Terrain | Kind::TerrainOrTag => terrain.successor(name),
            Kind::Substance => self.catalog.substances.successor(name),
            Kind::Matter => terrain.successor(name).or(self.catalog.substances.successor(name)),
            Kind::Surge => self.catalog.surges.successor(name),
            Kind::Path => self.catalog.paths.successor(name),
            Kind::Power => self.catalog.powers.successor(name),
            Kind::Calling => self.catalog.callings.successor(name),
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
                    None if kind == Kind::Counter && Attribute::names().any(|known| known == name) => {
                        format!("; did you mean `holder.{name}`?")
                    }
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
    inherited: &[&EntryGroup<ItemEntry>],
    graph: &TagGraph,
    missing: &[Missing],
    report: &mut Report,
) {
    let tags = || inherited.iter().copied();
    // What an item lacks may be in the part of a tag that could not be read, or in a tag that is misspelt.
    let lacks_a_tag = || {
        group
            .entries()
            .flat_map(|(_, entry)| entry.tags.iter().flatten())
            .any(|tag| graph.tags.get(tag.as_str()).is_none())
    };
    let lacks_base = || def.base.as_ref().is_some_and(|base| tags().all(|layer| layer.id != base.as_str()));
    let is_intact = || !group.is_damaged() && !tags().any(EntryGroup::is_damaged) && !lacks_a_tag() && !lacks_base();
    if !missing.is_empty() && is_intact() {
        group.report_missing(missing, report);
    }
    // The base game's tags gain features between releases, which a mod's `without` cannot have foreseen.
    let is_own_doing = |feature: &Feature| {
        let entries = || tags().chain([group]).flat_map(EntryGroup::entries);
        let mut modded = entries().filter(|(place, _)| place.file.source.key.tier != Tier::BASE).peekable();
        let gives = |entry: &ItemEntry| entry.features.iter().flatten().any(|own| own.key() == feature.key());
        let drops_nothing = || entries().all(|(_, entry)| entry.without.is_none());
        modded.peek().is_none()
            || modded.any(|(_, entry)| gives(entry))
            || (feature.key().1.is_none() && drops_nothing())
    };
    let asks = |wanted: &Condition| {
        let mentions_it = |feature: &Feature| feature.when().iter().any(|when| when.mentions(&|c| c == wanted));
        def.features.iter().any(|feature| mentions_it(feature) && is_own_doing(feature))
    };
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
        check_features(place, group.id, entry.features.as_deref(), report);
        check_counters(place, entry.counters.as_deref(), report);
        let depths = entry.spawn.iter().flatten().map(|spawn| spawn.depth.map(|depth| depth.0));
        if let Some((index, Some(depth))) = first_repeat(depths) {
            report.element(place, "spawn", index, format!("`spawn` has depth {depth} twice"));
        }
    }
}

fn check_features(place: Place, id: &str, features: Option<&[FeatureEntry]>, report: &mut Report) {
    if let Some((index, (kind, _))) = first_repeat(features.unwrap_or_default().iter().map(FeatureEntry::key)) {
        let cause = format!("`{id}` has `{kind}` twice; give one an `id` of its own to keep both");
        report.element(place, "features", index, cause);
    }
    for (index, feature) in features.unwrap_or_default().iter().enumerate() {
        // What has been used of these is kept, and would lose its meaning if the whole changed from turn to turn.
        let (field, store): (_, &dyn Field<Value = i32>) = match feature {
            FeatureEntry::Light { duration: Some(duration), .. } => ("duration", duration),
            FeatureEntry::Consume { charges: Some(charges), .. } => ("charges", charges),
            FeatureEntry::Container { capacity: Some(capacity), .. } => ("capacity", capacity),
            _ => continue,
        };
        store.variables(&mut |name| {
            if *name != Variable::Level {
                report.element(place, "features", index, format!("`{field}` can read `level`, and not `{name}`"));
            }
        });
    }
}

/// For a status or a creature, which is not carried, worn or used.
fn check_innate_features(place: Place, id: &str, features: Option<&[FeatureEntry]>, report: &mut Report) {
    check_features_among(place, id, features, |kind| INNATE_FEATURES.contains(&kind), report);
}

fn check_features_among(
    place: Place,
    id: &str,
    features: Option<&[FeatureEntry]>,
    is_allowed: impl Fn(&str) -> bool,
    report: &mut Report,
) {
    check_features(place, id, features, report);
    for (index, (kind, _)) in features.unwrap_or_default().iter().map(FeatureEntry::key).enumerate() {
        if !is_allowed(kind) {
            let besides = if is_allowed("Shutter") { "`Shutter`, `stats` and `states`" } else { "`stats` and `light`" };
            let cause = format!(
                "`{id}` cannot have `{kind}`: `{}` take only `Ability`, `Resist` and `Trigger`, besides {besides}",
                place.section
            );
            report.element(place, "features", index, cause);
        }
    }
}

fn check_counters(place: Place, counters: Option<&[CounterEntry]>, report: &mut Report) {
    let counters = counters.unwrap_or_default();
    if let Some((index, Some(id))) = first_repeat(counters.iter().map(|counter| counter.id.as_ref())) {
        report.element(place, "counters", index, format!("the counter `{id}` is given twice"));
    }
    for (index, counter) in counters.iter().enumerate() {
        let mut refuse = |cause: String| report.element(place, "counters", index, cause);
        let id = counter.id.as_ref().map_or("", Label::as_str);
        if Variable::names().any(|name| name == id) {
            refuse(format!("a counter cannot be called `{id}`, which has a meaning in formulas"));
        }
        counter.variables(&mut |variable| {
            if *variable != Variable::Level {
                refuse(format!("a counter's `start` and `max` can read `level`, and not `{variable}`"));
            }
        });
        if let Some((start, max)) = counter.start.as_ref().zip(counter.max.as_ref())
            && [0, 99].into_iter().all(|level| start.evaluate(&|_| level) > max.evaluate(&|_| level))
        {
            refuse(format!("the counter `{id}` starts above its `max`"));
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
        for (place, _) in group.entries().filter(|(_, entry)| entry.base.is_some()) {
            report.field(place, "base", "`base` is for items; a tag starts from others through `tags`".into());
        }
    }
    for group in &sections.affixes.list {
        for (place, entry) in group.entries() {
            check_features(place, group.id, entry.features.as_deref(), report);
            check_counters(place, entry.counters.as_deref(), report);
        }
    }
    for group in &sections.creatures.list {
        for (place, entry) in group.entries() {
            check_innate_features(place, group.id, entry.features.as_deref(), report);
            check_counters(place, entry.counters.as_deref(), report);
        }
    }
    for group in &sections.powers.list {
        for (place, entry) in group.entries() {
            // On a power, a `Shutter` is for every light that its bearer has lit.
            let is_allowed = |kind: &str| kind == "Shutter" || INNATE_FEATURES.contains(&kind);
            check_features_among(place, group.id, entry.features.as_deref(), is_allowed, report);
            check_counters(place, entry.counters.as_deref(), report);
        }
    }
    for group in &sections.statuses.list {
        for (place, entry) in group.entries() {
            check_innate_features(place, group.id, entry.features.as_deref(), report);
        }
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
        let is_known =
            |glyph: char| VaultDef::PLAIN_GLYPHS.contains(glyph) || def.legend.iter().any(|entry| entry.glyph == glyph);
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
