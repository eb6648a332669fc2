//! What can be walked to.

use super::{
    grid::{Cell, Grid},
    item::Items,
    level::Level,
    run::is_goal,
    state::GameState,
};
use crate::content::TerrainDef;
use bevy::ecs::prelude::{Entity, World};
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

/// The cells from which the level's start or some stairs can be walked to.
pub fn mainland(level: &Level) -> Grid<bool> {
    let mut joined = Grid::new(level.size().0, level.size().1, false);
    let stairs = level.cells().filter(|&cell| level.terrain(cell).stairs.is_some());
    let mut waiting: Vec<Cell> = stairs.chain([level.start]).collect();
    while let Some(cell) = waiting.pop() {
        if level.is(cell, TerrainDef::is_passable) && !std::mem::replace(&mut joined[cell], true) {
            waiting.extend(cell.neighbours());
        }
    }
    joined
}
