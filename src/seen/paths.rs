//! Ways across the ground that the player knows.

use super::{Seen, SeenCreature};
use crate::model::{Cell, Creatures, Direction, GameState, Grid};
use std::collections::BTreeSet;

/// Where something noxious was when last seen. Without this a walker would turn back as soon as that was out of sight.
#[derive(Default)]
pub struct NoxiousCells(BTreeSet<Cell>);

impl NoxiousCells {
    pub fn update(&mut self, seen: Seen) -> &BTreeSet<Cell> {
        self.0.retain(|&cell| !seen.can_tell_what_is_in(cell));
        self.0.extend(seen.noxious_cells());
        &self.0
    }
}

impl Seen<'_> {
    /// A known cell that can be stood in, and that has not been seen or is beside one that is not known.
    pub fn is_frontier(&self, cell: Cell) -> bool {
        let memory = &self.world.level().memory;
        self.terrain(cell).is_some_and(|terrain| terrain.is_passable())
            && (memory[cell].is_some_and(|tile| tile.only_charted)
                || cell.neighbours().any(|near| memory.get(near) == Some(&None)))
    }

    /// A step into a lamp beside the player that holds a spark.
    pub fn way_to_kindle(&self, sparks: &[Cell]) -> Option<Direction> {
        let is_lamp_beside =
            |cell: &&Cell| cell.steps_to(self.here()) == 1 && self.terrain(**cell).is_some_and(|terrain| terrain.solid);
        Direction::toward(self.here(), *sparks.iter().find(is_lamp_beside)?)
    }

    /// Whether one of `sparks` is had by standing in a cell, or can be kindled from it.
    pub fn is_at_spark(&self, sparks: &[Cell], cell: Cell) -> bool {
        sparks.iter().any(|&spark| {
            spark.steps_to(cell) <= 1 && (spark == cell || self.terrain(spark).is_some_and(|terrain| terrain.solid))
        })
    }

    /// The cells that are known to be harmful for now, or soon will be.
    pub fn dangers(&self) -> BTreeSet<Cell> {
        let mut cells = self.noxious_cells();
        cells.extend(self.endangered_cells());
        cells.extend(self.announced_cells());
        cells.extend(self.threatened_ground().into_iter().flat_map(|mark| mark.cells));
        cells
    }

    /// The shortest known way to a cell that `is_goal` accepts, without the player's own cell.
    pub fn path(&self, is_goal: &dyn Fn(Cell) -> bool, through_hazards: bool) -> Option<Vec<Cell>> {
        match through_hazards {
            true => self.path_from(self.here(), is_goal, &|_| true),
            false => self.path_around(is_goal, &self.dangers()),
        }
    }

    /// The same, past all hazards and `dangers`. From inside a danger, it takes the shortest way out first.
    pub fn path_around(&self, is_goal: &dyn Fn(Cell) -> bool, dangers: &BTreeSet<Cell>) -> Option<Vec<Cell>> {
        let here = self.here();
        let is_firm = |cell: Cell| self.terrain(cell).is_some_and(|terrain| !self.is_hazard(terrain) || terrain.solid);
        let is_safe = |cell: Cell| is_firm(cell) && !dangers.contains(&cell);
        if !dangers.contains(&here) || is_goal(here) {
            return self.path_from(here, is_goal, &is_safe);
        }
        let by_way_out = self.path_from(here, &is_safe, &is_firm).and_then(|out| {
            let onward = self.path_from(*out.last()?, is_goal, &is_safe)?;
            Some([out, onward].concat())
        });
        by_way_out.or_else(|| self.path_from(here, is_goal, &is_firm))
    }

    fn path_from(
        &self,
        from: Cell,
        is_goal: &dyn Fn(Cell) -> bool,
        allows: &dyn Fn(Cell) -> bool,
    ) -> Option<Vec<Cell>> {
        let is_villager = |creature: &SeenCreature| match &creature.species {
            Some(def) => def.talks(),
            None => self.speaker(creature.serial).is_some(),
        };
        let villagers: Vec<Cell> = self
            .creatures_where(|creature| self.world.species(creature).is_peaceful())
            .into_iter()
            .filter(is_villager)
            .map(|creature| creature.cell)
            .collect();
        // Floating may end at any time, so a way leads over a chasm only for one who is over it already.
        let is_aloft = self.terrain(from).is_some_and(|terrain| terrain.plunge().is_some());
        let is_walkable = |cell: Cell| {
            self.terrain(cell).is_some_and(|terrain| terrain.is_passable() || (is_aloft && self.is_borne_by(terrain)))
                && allows(cell)
        };
        // Villagers talk when walked into, so the way goes round them. Only one who cannot be gone round makes room.
        let is_clear = |cell: Cell| is_walkable(cell) && !villagers.contains(&cell);
        self.search(from, is_goal, is_clear).or_else(|| {
            let direct = self.search(from, is_goal, |cell| !villagers.is_empty() && is_walkable(cell))?;
            direct.into_iter().rev().filter(|cell| villagers.contains(cell)).find_map(|villager| {
                let to_villager = self.search(from, &|cell| cell.steps_to(villager) == 1, is_clear)?;
                Some([to_villager, vec![villager]].concat())
            })
        })
    }

    fn search(
        &self,
        here: Cell,
        is_goal: &dyn Fn(Cell) -> bool,
        is_walkable: impl Fn(Cell) -> bool,
    ) -> Option<Vec<Cell>> {
        let level = self.world.level();
        // On a grid and not in a hash map, since this runs at every step of exploring.
        let (width, height) = level.size();
        let mut came_by: Grid<Option<Direction>> = Grid::new(width, height, None);
        let mut reached = vec![here];
        let mut next = 0;
        while !is_goal(*reached.get(next)?) {
            for direction in Direction::ALL {
                let cell = reached[next] + direction.offset();
                if came_by.get(cell) == Some(&None) && cell != here && is_walkable(cell) {
                    came_by[cell] = Some(direction);
                    reached.push(cell);
                }
            }
            next += 1;
        }
        let back = std::iter::successors(Some(reached[next]), |&cell| Some(cell - came_by[cell]?.offset()));
        let mut path: Vec<Cell> = back.take_while(|&cell| cell != here).collect();
        path.reverse();
        Some(path)
    }
}
