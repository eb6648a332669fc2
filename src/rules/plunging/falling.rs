//! The way to the level below, and the landing there.

use crate::{
    model::{AiState, Arrival, Cell, Creatures, GameState, Items, LevelChange, Lookup, Rng, is_needed, mainland},
    rules::{
        inventory::{discard, place_unmerged, put_on_floor},
        spawning::remove_creature,
        storage::{Fallen, OtherLevels, StoredCreature, StoredItem, StoredLevel},
    },
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

pub(super) fn send_down(world: &mut World, creature: Entity) {
    if world.is_player(creature) {
        let depth = world.level().depth + 1;
        world.shared_mut::<LevelChange>().0 = Some((depth, Arrival::Fallen));
        return;
    }
    for item in world.contents(creature).to_vec() {
        if is_needed(world, item) {
            put_on_floor(world, item, world.cell(creature));
        }
    }
    let stored = StoredCreature::of(world, creature);
    world.shared_mut::<Fallen>().creatures.push(stored);
    remove_creature(world, creature);
}

pub(super) fn drop_down(world: &mut World, item: Entity) {
    let stored = StoredItem::of(world, item);
    world.shared_mut::<Fallen>().items.push(stored);
    discard(world, item);
}

/// Some free and harmless cell from which the stairs can be walked to.
pub fn landing_place(world: &World, lot: u64) -> Option<Cell> {
    let level = world.level();
    let mainland = mainland(level);
    let places: Vec<Cell> =
        level.cells().filter(|&cell| mainland[cell] && level.is_plain(cell) && world.is_free(cell)).collect();
    Rng::new(world.run().seed, "landing", lot).pick(&places).copied()
}

/// Puts on the level in play all that has fallen from the one above. A creature for which there is no room waits.
pub fn land_fallen(world: &mut World) {
    let above = world.level().depth - 1;
    let take = |stored: &mut Arc<StoredLevel>| std::mem::take(&mut Arc::make_mut(stored).fallen);
    let Some(Fallen { creatures, items }) = world.shared_mut::<OtherLevels>().0.get_mut(&above).map(take) else {
        return;
    };
    let mut waiting = Vec::new();
    for mut stored in creatures {
        let Some(cell) = landing_place(world, stored.serial.0.into()) else {
            waiting.push(stored);
            continue;
        };
        stored.creature.mind = AiState { post: cell, still: stored.creature.mind.still, ..AiState::default() };
        StoredCreature { cell, ..stored }.restore(world);
    }
    for stored in items {
        let cell = landing_place(world, stored.serial.0.into()).unwrap_or(world.level().start);
        let item = stored.restore(world, None);
        place_unmerged(world, item, cell);
    }
    if let Some(stored) = world.shared_mut::<OtherLevels>().0.get_mut(&above).filter(|_| !waiting.is_empty()) {
        Arc::make_mut(stored).fallen.creatures = waiting;
    }
}
