//! Checks that every id names something, and says what may have been meant.

use super::{
    catalog::Catalog,
    merge::Report,
    parse::ParsedFile,
    problem::did_you_mean,
    schema::{Attribute, Counter, CounterId, Kind, Label, Variable},
    sections::AnySection,
};
use std::collections::BTreeSet;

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
            Kind::Region => self.catalog.regions.contains(name),
            Kind::Villager => self.catalog.villagers.contains(name),
            Kind::Challenge => self.catalog.challenges.contains(name),
            Kind::Emotion => art.emotions.contains(name),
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
            Kind::Region => self.catalog.regions.ids().collect(),
            Kind::Villager => self.catalog.villagers.ids().collect(),
            Kind::Challenge => self.catalog.challenges.ids().collect(),
            Kind::Emotion => art.emotions.ids().collect(),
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
            Kind::Region => self.catalog.regions.successor(name),
            Kind::Villager => self.catalog.villagers.successor(name),
            Kind::Challenge => self.catalog.challenges.successor(name),
            Kind::Emotion => art.emotions.successor(name),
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

impl Catalog {
    /// All that an id of this kind can name.
    pub fn ids(&self, kind: Kind) -> Vec<&str> {
        let names = Names::new(self, &[]);
        let mut ids = names.all(kind);
        ids.retain(|id| names.knows(kind, id));
        ids
    }
}
