//! What is laid over a level once it is carved: patches, sinkholes and single things.

use super::plan::Plan;
use crate::{
    content::{Look, Patch, Scatter, TerrainDef, TerrainId},
    model::{Cell, Direction},
    rules::lighting::Fov,
};

const RING: [Direction; 8] = [
    Direction::N,
    Direction::NE,
    Direction::E,
    Direction::SE,
    Direction::S,
    Direction::SW,
    Direction::W,
    Direction::NW,
];

impl Plan {
    pub fn open_sinkholes(&mut self, count: i32) {
        let ragged = self.noise(2);
        let region = self.region.clone();
        let is_roomy = |&cell: &Cell| cell.square(1).all(|near| self.level.is_open(near)) && !self.is_set_apart(cell);
        let roomy: Vec<Cell> = self.level.cells().filter(|_| count > 0).filter(is_roomy).collect();
        for _ in 0..count {
            let Some(&centre) = self.rng.pick(&roomy) else { return };
            let radius = self.rng.between(2, 4);
            for cell in Fov::new(&self.level.opaque, centre, radius + 1).cells() {
                let reach = (cell.distance_squared(centre) as f32).sqrt() + ragged(cell);
                if reach > radius as f32 || !self.level.is_open(cell) || self.is_set_apart(cell) {
                    continue;
                }
                self.level.set_sky(cell, true);
                let is_overgrown = self.level.terrain(cell).id == region.floor && reach < radius as f32 - 0.6;
                if let Some(growth) = region.overgrowth.as_ref().filter(|_| is_overgrown) {
                    self.set(cell, growth);
                }
            }
        }
    }

    pub fn lay_patches(&mut self, patches: &[Patch], ground: &TerrainId) {
        for patch in patches {
            let noise = self.noise(patch.size);
            let height = |cell: Cell| if patch.winding { -noise(cell).abs() } else { noise(cell) };
            let is_ground = |&cell: &Cell| self.is_loose(cell) && self.level.terrain(cell).id == *ground;
            let mut cells: Vec<(Cell, f32)> =
                self.level.cells().filter(is_ground).map(|cell| (cell, height(cell))).collect();
            cells.sort_by(|(_, a), (_, b)| b.total_cmp(a));
            for &(cell, _) in &cells[..(cells.len() as f32 * patch.share) as usize] {
                if self.rng.chance(patch.density) {
                    self.set(cell, &patch.terrain);
                }
            }
        }
    }

    pub fn scatter(&mut self, scattered: &[Scatter]) {
        let is_bare = |plan: &Plan, cell: Cell| {
            plan.is_loose(cell) && plan.level.is_plain(cell) && plan.level.terrain(cell).look == Look::Ground
        };
        let mut cells: Vec<Cell> =
            self.level.cells().filter(|&cell| cell.steps_to(self.level.start) > 1 && is_bare(self, cell)).collect();
        self.rng.shuffle(&mut cells);
        for scatter in scattered {
            let mut left = scatter.count;
            while left > 0
                && let Some(cell) = cells.pop()
            {
                if self.can_be_walked_round(cell) && !self.is_before_a_vault(cell) {
                    self.set(cell, &scatter.terrain);
                    left -= 1;
                }
            }
            if self.catalog.terrain(&scatter.terrain).sparks > 0 {
                (0..left).for_each(|_| self.squeeze_in(&scatter.terrain));
            }
        }
    }

    /// A run's sparks are counted, so on a crowded level one goes into a room or, if it is solid, a niche in the rock.
    fn squeeze_in(&mut self, terrain: &TerrainId) {
        let is_spare = |&cell: &Cell| self.is_spare(cell) && self.level.terrain(cell).sparks == 0;
        let mut places: Vec<Cell> = self.joined_to(self.level.start).into_iter().skip(1).filter(is_spare).collect();
        if self.catalog.terrain(terrain).solid {
            let is_rock = |&cell: &Cell| self.is_loose(cell) && self.level.terrain(cell).id == self.region.wall;
            places = places.into_iter().flat_map(Cell::sides).filter(is_rock).collect();
        }
        if let Some(&cell) = self.rng.pick(&places) {
            self.carve(cell);
            self.level.set(cell, terrain, &self.catalog);
        }
    }

    fn is_before_a_vault(&self, cell: Cell) -> bool {
        cell.neighbours().any(|near| self.fixed.get(near) == Some(&true) && self.is_passable(near))
    }

    /// Whether the open cells around this one form a single arc, with no door, stair or spark among them.
    fn can_be_walked_round(&self, cell: Cell) -> bool {
        let ring = RING.map(|direction| cell + direction.offset());
        let is_one_arc = |is_open: fn(&TerrainDef) -> bool| {
            let is_open = |at: usize| self.level.is(ring[at % 8], is_open);
            (0..8).filter(|&at| is_open(at) && !is_open(at + 1)).count() <= 1
        };
        let is_way = |&near: &Cell| {
            self.level.is(near, |terrain| terrain.is_door() || terrain.stairs.is_some() || terrain.sparks > 0)
        };
        // Both the safe ways and those that lead through a hazard are kept.
        is_one_arc(|terrain| !terrain.solid && !terrain.hazard)
            && is_one_arc(|terrain| !terrain.solid)
            && !ring.iter().any(is_way)
    }
}
