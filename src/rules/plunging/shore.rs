//! Where something that has plunged comes out again. It is always somewhere that the stairs can be walked to from.

use crate::{
    content::Plunge,
    model::{Cell, Creatures, GameState, mainland},
};
use bevy::ecs::prelude::World;
use pathfinding::prelude::bfs_reach;

/// How far a current carries.
const SWEEP: i32 = 5;

pub(super) fn for_creature(world: &World, from: Cell) -> Option<Cell> {
    find(world, from, |cell| world.occupant(cell).is_none())
}

pub(super) fn for_item(world: &World, from: Cell) -> Option<Cell> {
    find(world, from, |_| true)
}

/// The farthest that the water reaches, or else the nearest.
fn find(world: &World, from: Cell, has_room: impl Fn(Cell) -> bool) -> Option<Cell> {
    let level = world.level();
    let mainland = mainland(level);
    let fits = |&cell: &Cell| level.is_plain(cell) && mainland[cell] && has_room(cell);
    let is_current = |&cell: &Cell| {
        level.is(cell, |terrain| terrain.plunge() == Some(Plunge::Swept)) && cell.steps_to(from) <= SWEEP
    };
    let current = bfs_reach(from, |&cell| cell.neighbours().filter(is_current)).filter(is_current);
    let downstream =
        current.flat_map(Cell::neighbours).filter(fits).max_by_key(|&cell| (cell.distance_squared(from), cell));
    downstream.or_else(|| level.cells().filter(fits).min_by_key(|cell| cell.distance_squared(from)))
}
