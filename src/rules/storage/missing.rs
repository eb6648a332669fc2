//! What a run was played with that the content now lacks. All of it waits, unchanged, for its mod to return.

use super::{
    levels::{Fallen, OtherLevels, StoredItem},
    records::CreatureRecord,
    renames::follow_renames,
};
use crate::{
    content::{Catalog, Kind, ModName, listed},
    model::{Creatures, GameState, Items, Level, Lookup, Quality, Quest, StoredLayer, chronicle, substances},
    rules::{training::adopt_plain_calling, weather::Surges},
};
use bevy::ecs::prelude::World;
use std::{collections::BTreeSet, fmt, sync::Arc};

const MAX_NAMED: usize = 8;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MissingContent {
    pub mods: Vec<ModName>,
    /// Items and affixes are only counted, since naming one could tell what an unknown item is.
    pub items: usize,
    pub others: BTreeSet<(Kind, String)>,
}

impl MissingContent {
    pub fn of(world: &World) -> MissingContent {
        let catalog = world.catalog();
        let mut search = Search { catalog, found: BTreeSet::new() };
        search.level(world.level());
        for id in &world.run().challenges {
            search.note(Kind::Challenge, id.as_str(), catalog.challenges.contains(id.as_str()));
        }
        for id in chronicle(world).rescued() {
            search.note(Kind::Villager, id.as_str(), catalog.villagers.contains(id.as_str()));
        }
        for &creature in world.creatures() {
            search.creature(&CreatureRecord::of(world, creature));
        }
        for item in world.every_item() {
            search.note(Kind::Item, world.item(item).id.as_str(), !world.item(item).is_missing());
            search.affixes(world.item(item).quality());
        }
        for layer in substances(world).stored() {
            search.substance(&layer);
        }
        search.surges(world.shared());
        search.fallen(world.shared());
        for stored in world.shared::<OtherLevels>().0.values() {
            search.level(&stored.level);
            search.surges(&stored.surges);
            search.fallen(&stored.fallen);
            for layer in &stored.substances {
                search.substance(layer);
            }
            for other in &stored.creatures {
                search.creature(&other.creature);
            }
            let carried = stored.creatures.iter().flat_map(|other| &other.pack);
            for item in carried.chain(stored.floor.iter().map(|(_, item)| item)) {
                search.item(item);
            }
        }
        let (items, others): (BTreeSet<_>, _) =
            search.found.into_iter().partition(|(kind, _)| matches!(kind, Kind::Item | Kind::Affix));
        MissingContent {
            mods: world.run().mods.difference(&catalog.mods).cloned().collect(),
            items: items.len(),
            others,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.mods.is_empty() && !self.lacks_definitions()
    }

    fn lacks_definitions(&self) -> bool {
        self.items > 0 || !self.others.is_empty()
    }
}

impl fmt::Display for MissingContent {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mods = self.mods.iter().map(|name| format!("the mod “{name}”"));
        let others = self.others.iter().take(MAX_NAMED).map(|(kind, id)| format!("the {} “{id}”", kind.label()));
        let mut parts: Vec<String> = mods.chain(others).collect();
        match self.items {
            0 => {}
            1 => parts.push("1 kind of item".into()),
            many => parts.push(format!("{many} kinds of item")),
        }
        if self.others.len() > MAX_NAMED {
            parts.push(format!("{} more", self.others.len() - MAX_NAMED));
        }
        write!(f, "This run was played with content that is missing now: {}.", listed(&parts))
    }
}

struct Search<'a> {
    catalog: &'a Catalog,
    found: BTreeSet<(Kind, String)>,
}

impl Search<'_> {
    fn note(&mut self, kind: Kind, id: &str, is_defined: bool) {
        if !is_defined && !id.is_empty() {
            self.found.insert((kind, id.into()));
        }
    }

    fn level(&mut self, level: &Level) {
        for id in level.missing_terrain(self.catalog) {
            self.note(Kind::Terrain, id.as_str(), false);
        }
    }

    fn creature(&mut self, creature: &CreatureRecord) {
        self.note(Kind::Creature, creature.id.as_str(), self.catalog.creatures.contains(creature.id.as_str()));
        if let Some(calling) = &creature.training.calling {
            self.note(Kind::Calling, calling.as_str(), self.catalog.callings.contains(calling.as_str()));
        }
        for power in &creature.training.learnt {
            self.note(Kind::Power, power.as_str(), self.catalog.powers.contains(power.as_str()));
        }
        for (status, _) in &creature.statuses {
            self.note(Kind::Status, status.as_str(), self.catalog.statuses.contains(status.as_str()));
        }
    }

    fn substance(&mut self, StoredLayer { id, .. }: &StoredLayer) {
        let all = &self.catalog.substances;
        self.note(Kind::Substance, id.as_str(), all.contains(id.as_str()) || all.successor(id.as_str()).is_some());
    }

    fn surges(&mut self, surges: &Surges) {
        let all = &self.catalog.surges;
        for id in surges.cycles().iter().map(|cycle| cycle.id.as_str()) {
            self.note(Kind::Surge, id, all.contains(id) || all.successor(id).is_some());
        }
    }

    fn fallen(&mut self, fallen: &Fallen) {
        for other in &fallen.creatures {
            self.creature(&other.creature);
        }
        for item in fallen.creatures.iter().flat_map(|other| &other.pack).chain(&fallen.items) {
            self.item(item);
        }
    }

    fn affixes(&mut self, quality: &Quality) {
        for affix in &quality.affixes {
            self.note(Kind::Affix, affix.as_str(), self.catalog.affixes.contains(affix.as_str()));
        }
    }

    fn item(&mut self, stored: &StoredItem) {
        self.affixes(&stored.item.quality);
        self.note(Kind::Item, stored.item.id.as_str(), self.catalog.items.contains(stored.item.id.as_str()));
        for inner in &stored.contents {
            self.item(inner);
        }
    }
}

/// Fits what a run remembers of its content to a catalog that is new to it, and returns what that lacks.
pub fn meet_content(world: &mut World) -> MissingContent {
    follow_renames(world);
    adopt_plain_calling(world);
    let catalog = world.catalog().clone();
    for stored in world.shared_mut::<OtherLevels>().0.values_mut() {
        Arc::make_mut(stored).level.note_shapes(&catalog);
    }
    let missing = MissingContent::of(world);
    let offered = Quest::of(&catalog.rules);
    let mut run = world.run_mut();
    if missing.mods.is_empty() || run.quest.is_none() {
        run.quest = Some(offered.clone());
    }
    // A mod that has left nothing behind is mentioned once, and then forgotten.
    if !missing.lacks_definitions() && run.quest == Some(offered) {
        run.mods.clear();
    }
    run.mods.extend(catalog.mods.iter().cloned());
    missing
}
