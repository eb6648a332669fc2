//! Keeps a way to the goal, whatever has become of the goal or of the rules since the levels were made.

use crate::{
    content::{ItemId, Stairs},
    model::{Creatures, GameState, Items, Lookup, goal, last_depth, make_item, reachable},
    rules::{
        inventory::put_on_floor,
        storage::{OtherLevels, StoredItem},
        terrain::change_terrain,
    },
};
use bevy::ecs::prelude::World;

fn holds(stored: &StoredItem, id: &ItemId) -> bool {
    stored.item.id == *id || stored.contents.iter().any(|inner| holds(inner, id))
}

fn exists(world: &World, id: &ItemId) -> bool {
    let mut elsewhere = world.shared::<OtherLevels>().0.values().flat_map(|stored| {
        let carried = stored.creatures.iter().flat_map(|creature| &creature.pack);
        carried.chain(stored.floor.iter().map(|(_, item)| item))
    });
    world.every_item().into_iter().any(|item| world.item(item).id == *id) || elsewhere.any(|stored| holds(stored, id))
}

/// With the goal nowhere, the last level gets it again, and a level above that gets stairs if it has none.
pub fn keep_goal_attainable(world: &mut World) {
    let run = world.run();
    let level = world.level();
    let is_last = level.depth >= last_depth(world);
    if run.arena
        || run.is_over()
        || level.depth == 0
        || level.whole_vault.is_some()
        || (!is_last && level.stairs(Stairs::Down).is_some())
    {
        return;
    }
    let Some(goal) = goal(world).filter(|goal| !exists(world, goal)).cloned() else { return };
    let plain = reachable(level, world.cell(world.player())).filter(|&cell| level.is_plain(cell));
    let Some(far_end) = plain.last() else { return };
    if is_last {
        let item = make_item(world, goal, 1);
        put_on_floor(world, item, far_end);
    } else {
        change_terrain(world, far_end, &world.catalog().rules.stairs_down.clone());
    }
}
