//! Levels as plain data: those that the player has left, and all of them in a save.

use super::records::{CreatureRecord, ItemRecord};
use crate::{
    content::SlotId,
    model::{
        Cell, Creatures, GameState, Inside, Items, Level, Lookup, Serial, StoredLayer, Substances, is_default,
        substances, vacate,
    },
    rules::{
        equipment::{fill_slot, slot_of},
        inventory::{Piles, discard, place_unmerged},
        spawning::remove_creature,
        weather::{Surges, surges},
    },
};
use bevy::ecs::prelude::{Entity, Resource, World};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, sync::Arc};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredItem {
    pub serial: Serial,
    pub item: ItemRecord,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub slot: Option<SlotId>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub contents: Vec<StoredItem>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredCreature {
    pub serial: Serial,
    pub cell: Cell,
    pub creature: CreatureRecord,
    pub pack: Vec<StoredItem>,
}

/// A level with all that is on it, but for the player.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredLevel {
    pub level: Level,
    pub creatures: Vec<StoredCreature>,
    pub floor: Vec<(Cell, StoredItem)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub substances: Vec<StoredLayer>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub surges: Surges,
    #[serde(default, skip_serializing_if = "Fallen::is_empty")]
    pub fallen: Fallen,
}

/// What has gone down a level's chasms. It is found on the level below, when the player next comes there.
#[derive(Resource, Clone, Debug, Default, Serialize, Deserialize)]
pub struct Fallen {
    pub creatures: Vec<StoredCreature>,
    pub items: Vec<StoredItem>,
}

impl Fallen {
    fn is_empty(&self) -> bool {
        self.creatures.is_empty() && self.items.is_empty()
    }

    pub fn each_item(&mut self, visit: &mut impl FnMut(&mut StoredItem)) {
        for item in self.creatures.iter_mut().flat_map(|creature| &mut creature.pack).chain(&mut self.items) {
            item.each(visit);
        }
    }
}

/// By depth. Shared with snapshots, so that taking one costs no more late in a run than early.
#[derive(Resource, Default)]
pub struct OtherLevels(pub BTreeMap<i32, Arc<StoredLevel>>);

impl StoredItem {
    pub fn of(world: &World, item: Entity) -> StoredItem {
        StoredItem {
            serial: world.serial(item),
            item: ItemRecord::of(world, item),
            slot: slot_of(world, item).cloned(),
            contents: world.contents(item).iter().map(|&inner| StoredItem::of(world, inner)).collect(),
        }
    }

    pub fn restore(self, world: &mut World, holder: Option<Entity>) -> Entity {
        let item = self.item.spawn(world, self.serial);
        if let Some(holder) = holder {
            world.entity_mut(item).insert(Inside(holder));
            if let Some(slot) = self.slot.filter(|_| !world.is_item(holder)) {
                fill_slot(world, holder, item, slot);
            }
        }
        for inner in self.contents {
            inner.restore(world, Some(item));
        }
        item
    }

    /// Calls `visit` with this item and all inside it.
    pub fn each(&mut self, visit: &mut impl FnMut(&mut StoredItem)) {
        visit(self);
        for inner in &mut self.contents {
            inner.each(visit);
        }
    }
}

impl StoredCreature {
    pub fn of(world: &World, creature: Entity) -> StoredCreature {
        StoredCreature {
            serial: world.serial(creature),
            cell: world.cell(creature),
            creature: CreatureRecord::of(world, creature),
            pack: world.contents(creature).iter().map(|&item| StoredItem::of(world, item)).collect(),
        }
    }

    pub fn restore(self, world: &mut World) {
        let creature = self.creature.spawn(world, self.cell, self.serial);
        for item in self.pack {
            item.restore(world, Some(creature));
        }
    }
}

impl StoredLevel {
    pub fn of(world: &World) -> StoredLevel {
        let piles: BTreeMap<_, _> = world.shared::<Piles>().iter().collect();
        let floor = piles
            .into_iter()
            .flat_map(|(cell, pile)| pile.iter().map(move |&item| (cell, StoredItem::of(world, item))));
        StoredLevel {
            level: world.level().clone(),
            creatures: world.creatures().iter().skip(1).map(|&creature| StoredCreature::of(world, creature)).collect(),
            floor: floor.collect(),
            substances: substances(world).stored(),
            surges: surges(world).clone(),
            fallen: world.shared::<Fallen>().clone(),
        }
    }

    /// Into a world that holds the player and nothing else.
    pub fn restore(mut self, world: &mut World) {
        self.level.bind(world.catalog());
        world.insert_resource(Substances::restored(self.substances, &self.level, world.catalog()));
        world.insert_resource(self.level);
        world.insert_resource(self.surges);
        world.insert_resource(self.fallen);
        for creature in self.creatures {
            creature.restore(world);
        }
        for (cell, stored) in self.floor {
            let item = stored.restore(world, None);
            place_unmerged(world, item, cell);
        }
    }

    pub fn each_item(&mut self, visit: &mut impl FnMut(&mut StoredItem)) {
        self.fallen.each_item(visit);
        let carried = self.creatures.iter_mut().flat_map(|creature| &mut creature.pack);
        for item in carried.chain(self.floor.iter_mut().map(|(_, item)| item)) {
            item.each(visit);
        }
    }
}

/// Removes everything but the player and their pack, and takes the player off the map.
pub fn clear_level(world: &mut World) {
    for creature in world.creatures().iter().skip(1).rev().copied().collect::<Vec<_>>() {
        remove_creature(world, creature);
    }
    let lying: Vec<Entity> = world.shared::<Piles>().iter().flat_map(|(_, pile)| pile).copied().collect();
    for item in lying {
        discard(world, item);
    }
    world.insert_resource(Substances::default());
    world.insert_resource(Surges::default());
    world.insert_resource(Fallen::default());
    vacate(world, world.player());
}
