//! What can be walked to. The rules that keep a run winnable all ask here.

use super::{Cell, Creatures, Items, Level, State, is_goal};
use crate::content::TerrainDef;
use bevy::{
    ecs::prelude::{Entity, World},
    platform::collections::HashSet,
};
use pathfinding::prelude::bfs_reach;

/// Every cell that can be walked to from `origin`, nearest first.
pub fn reachable(level: &Level, origin: Cell) -> impl Iterator<Item = Cell> + '_ {
    reachable_by(level, origin, |_| true)
}

/// The same, through only the cells that `allows` accepts.
pub fn reachable_by<'a>(
    level: &'a Level,
    origin: Cell,
    allows: impl Fn(Cell) -> bool + Copy + 'a,
) -> impl Iterator<Item = Cell> + 'a {
    let passable = move |cell: &Cell| level.is(*cell, TerrainDef::is_passable) && allows(*cell);
    bfs_reach(origin, move |&cell| cell.neighbours().filter(passable))
}

/// Whether someone taken from `from` to `to` could walk back, or else to some stairs.
pub fn has_way_back(level: &Level, from: Cell, to: Cell) -> bool {
    reachable(level, to).any(|cell| cell == from || level.terrain(cell).stairs.is_some())
}

/// The goal, a key, or whatever holds one.
pub fn is_needed(world: &World, item: Entity) -> bool {
    let is_key = || world.catalog().is_key(world.def(item));
    is_goal(world, item) || is_key() || world.contents(item).iter().any(|&inner| is_needed(world, inner))
}

/// Whether the player may have to get to a cell to finish the run.
fn is_destination(world: &World, cell: Cell) -> bool {
    let level = world.level();
    let carried =
        world.occupant(cell).filter(|&other| !world.is_player(other)).map_or(&[][..], |other| world.contents(other));
    level.terrain(cell).stairs.is_some()
        || cell.neighbours().any(|near| level.is(near, |terrain| terrain.beacon))
        || world.pile(cell).iter().chain(carried).any(|&item| is_needed(world, item))
}

/// Whether the open cells round this one would still be joined, without going further than they are.
fn is_bypassed(level: &Level, cell: Cell) -> bool {
    let mut open = cell.neighbours().filter(|&near| level.is(near, TerrainDef::is_passable));
    let count = open.clone().count();
    open.next().is_none_or(|first| reachable_by(level, first, |near| near.steps_to(cell) == 1).count() == count)
}

/// Whether walling up a cell would keep the player from somewhere that they may have to go.
pub fn would_cut_off(world: &World, cell: Cell) -> bool {
    let (level, player) = (world.level(), world.cell(world.player()));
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
    let (level, cell) = (world.level(), world.cell(villager));
    if !world.pile(cell).is_empty() || level.terrain(cell).stairs.is_some() {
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
