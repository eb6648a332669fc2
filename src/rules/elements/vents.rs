//! Terrain that has effects by itself.

use crate::model::{GameState, QueuedEffects, enqueue, terrain_noun};
use bevy::ecs::prelude::World;

pub(super) fn vent(world: &mut World) {
    let level = world.level();
    let turn = world.run().turn;
    // Each keeps its own time, so that they do not all breathe together.
    let due = level.venting.iter().filter(|&&cell| (turn + 7 * cell.x + 3 * cell.y) % level.terrain(cell).every == 0);
    let due: Vec<QueuedEffects> = due
        .map(|&cell| QueuedEffects::at(cell, &level.terrain(cell).vents, terrain_noun(level.terrain(cell))))
        .collect();
    for queued in due {
        enqueue(world, QueuedEffects { quiet: true, ..queued.of_ground() });
    }
}
