//! Whether something would keep the player from finishing the run.

use crate::{
    content::TerrainDef,
    model::{Cell, Creatures, GameState, Items, Level, is_needed, reachable, reachable_by},
    rules::inventory::pile_at,
};
use bevy::{
    ecs::prelude::{Entity, World},
    platform::collections::HashSet,
};

/// Whether the player may have to get to a cell to finish the run.
fn is_destination(world: &World, cell: Cell) -> bool {
    let level = world.level();
    let carried =
        world.occupant(cell).filter(|&other| !world.is_player(other)).map_or(&[][..], |other| world.contents(other));
    level.terrain(cell).stairs.is_some()
        || cell.neighbours().any(|near| level.is(near, |terrain| terrain.beacon))
        || pile_at(world, cell).iter().chain(carried).any(|&item| is_needed(world, item))
}

/// Whether the open cells round this one would still be joined, without going further than they are.
fn is_bypassed(level: &Level, cell: Cell) -> bool {
    let mut open = cell.neighbours().filter(|&near| level.is(near, TerrainDef::is_passable));
    let count = open.clone().count();
    open.next().is_none_or(|first| reachable_by(level, first, |near| near.steps_to(cell) == 1).count() == count)
}

/// Whether walling up a cell would keep the player from somewhere that they may have to go.
pub fn would_cut_off(world: &World, cell: Cell) -> bool {
    let level = world.level();
    let player = world.cell(world.player());
    if is_destination(world, cell) {
        return true;
    }
    if is_bypassed(level, cell) {
        return false;
    }
    let kept: HashSet<Cell> = reachable_by(level, player, |other| other != cell).collect();
    let beside_kept = cell.square(1).any(|near| kept.contains(&near));
    // From the cell itself the player could step off on either side, so neither may matter.
    let is_lost = |other: Cell| player == cell || !kept.contains(&other);
    beside_kept && reachable(level, cell).any(|other| is_lost(other) && is_destination(world, other))
}

/// Whether a villager stands on something, or where the player has no other way to what lies beyond.
pub fn is_in_the_way(world: &World, villager: Entity) -> bool {
    let level = world.level();
    let cell = world.cell(villager);
    if !pile_at(world, cell).is_empty() || level.terrain(cell).stairs.is_some() {
        return true;
    }
    let has_villager = |other: Cell| world.occupant(other).is_some_and(|occupant| world.is_villager(occupant));
    let reached: HashSet<Cell> =
        reachable_by(level, world.cell(world.player()), |other| !has_villager(other)).collect();
    let can_be_met = |other: Cell| other.square(1).any(|near| reached.contains(&near));
    cell.neighbours().any(|near| match level.contains(near).then(|| level.terrain(near)) {
        Some(terrain) if terrain.beacon || has_villager(near) => !can_be_met(near),
        Some(terrain) => terrain.is_passable() && !reached.contains(&near),
        None => false,
    })
}
