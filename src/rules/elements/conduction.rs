//! Damage that runs through water, or whatever else conducts it.

use crate::model::{Cell, Creatures, Cue, GameState, Logging, substances};
use crate::{content::Rgb, rules::lighting::sight};
use bevy::{
    ecs::prelude::{Entity, World},
    platform::collections::HashSet,
};

/// Or one spark would reach right round the island.
const MAX_STEPS: usize = 12;
const SPARKS: Rgb = Rgb([200, 225, 255]);

pub fn conducts(world: &World, cell: Cell, kind: &str) -> bool {
    world.level().is(cell, |terrain| terrain.conducts.iter().any(|its| its.as_str() == kind))
        || substances(world).has(cell, |def| def.conducts.iter().any(|its| its.as_str() == kind))
}

/// Those of `struck` that conduct, and the cells that are joined to them.
pub fn conducted_from(struck: impl IntoIterator<Item = Cell>, conducts: impl Fn(Cell) -> bool) -> Vec<Cell> {
    let mut ring: Vec<Cell> = struck.into_iter().filter(|&cell| conducts(cell)).collect();
    if ring.is_empty() {
        return ring;
    }
    let mut met: HashSet<Cell> = ring.iter().copied().collect();
    let mut cells = ring.clone();
    for _ in 0..MAX_STEPS {
        ring = ring.into_iter().flat_map(Cell::neighbours).filter(|&cell| met.insert(cell) && conducts(cell)).collect();
        cells.extend(&ring);
    }
    cells
}

/// Shows damage of a kind running on from the cells that it struck, and returns all who stand in its way, on any side.
pub fn conduct(world: &mut World, struck: &[Cell], kind: &str) -> Vec<Entity> {
    let is_aloft = |cell: &Cell| world.occupant(*cell).is_some_and(|creature| world.floats(creature));
    let cells =
        conducted_from(struck.iter().copied().filter(|cell| !is_aloft(cell)), |cell| conducts(world, cell, kind));
    let Some(&centre) = cells.first() else { return Vec::new() };
    let standing = cells.iter().filter(|cell| !is_aloft(cell)).filter_map(|&cell| world.occupant(cell));
    let reached = standing.filter(|&creature| !world.is_missing(creature)).collect();
    let shown: Vec<Cell> = cells.into_iter().filter(|&cell| sight(world).shows(cell)).collect();
    if shown.len() > 1 {
        world.cue(Cue::Blast { centre, cells: shown, color: SPARKS });
    }
    reached
}
