//! Enemies that are heard and not seen. A noise gives one of eight directions, and never a cell.

use super::{Seen, SeenCreature};
use crate::{
    content::{NoiseDef, Trait},
    model::{Alertness, Cell, Creatures, Direction, GameState, Items},
};
use pathfinding::directed::dijkstra::dijkstra_reach;
use std::{collections::BTreeMap, sync::Arc};

/// In steps, round walls.
const EARSHOT: i32 = 7;
const CLOSE: i32 = 3;
const STEPS_THROUGH_A_DOOR: i32 = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct HeardNoise {
    pub def: Arc<NoiseDef>,
    pub from: Direction,
    pub is_close: bool,
}

impl HeardNoise {
    /// "Claws skitter, close, north-east".
    pub fn caption(&self) -> String {
        let way = match self.from {
            Direction::N => "north",
            Direction::NE => "north-east",
            Direction::E => "east",
            Direction::SE => "south-east",
            Direction::S => "south",
            Direction::SW => "south-west",
            Direction::W => "west",
            Direction::NW => "north-west",
        };
        format!("{}, {}{way}", self.def.caption, if self.is_close { "close, " } else { "" })
    }
}

/// The nearest of the eight.
fn bearing(offset: Cell) -> Option<Direction> {
    let counts = |own: i32, other: i32| if 12 * own.abs() > 5 * other.abs() { own.signum() } else { 0 };
    let way = Cell::new(counts(offset.x, offset.y), counts(offset.y, offset.x));
    Direction::ALL.into_iter().find(|direction| direction.offset() == way)
}

impl Seen<'_> {
    /// Of those that are awake and not among `seen`. Close ones come first, and two that sound alike are one.
    pub fn noises(&self, seen: &[SeenCreature]) -> Vec<HeardNoise> {
        let world = self.world;
        let level = world.level();
        let here = self.here();
        let onward = |cell: &Cell| {
            let steps = |near: Cell| match level.terrain(near) {
                terrain if terrain.is_door() => Some((near, STEPS_THROUGH_A_DOOR)),
                terrain => (!(terrain.solid && terrain.opaque)).then_some((near, 1)),
            };
            cell.neighbours().filter(|&near| level.contains(near)).filter_map(steps)
        };
        let reached = dijkstra_reach(&here, onward).take_while(|step| step.total_cost <= EARSHOT);
        let steps_to: BTreeMap<Cell, i32> = reached.map(|step| (step.node, step.total_cost)).collect();
        let mut noises = Vec::new();
        for &creature in &world.creatures()[1..] {
            let cell = world.cell(creature);
            let Some(&steps) = steps_to.get(&cell) else { continue };
            let is_asleep =
                world.creature(creature).mind.mood == Alertness::Asleep || world.has_trait(creature, Trait::Asleep);
            if is_asleep || !world.is_enemy(creature) || seen.iter().any(|other| other.cell == cell) {
                continue;
            }
            let fits = |noise: &&Arc<NoiseDef>| {
                noise.of.is_empty() || noise.of.iter().any(|kind| world.species(creature).is(kind.as_str()))
            };
            if let Some((def, from)) = self.art().noises.iter().rfind(fits).zip(bearing(cell - here)) {
                noises.push(HeardNoise { def: def.clone(), from, is_close: steps <= CLOSE });
            }
        }
        noises.sort_by_key(|noise| (!noise.is_close, noise.from as u8, noise.def.id.clone()));
        noises.dedup();
        noises
    }
}
