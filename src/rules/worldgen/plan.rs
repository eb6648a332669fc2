//! A level being drawn, and the tools that every generator shares.

use crate::{
    content::{Catalog, Legend, Look, RegionDef, TerrainDef, TerrainId, VaultDef},
    model::{Bounds, Cell, Direction, Grid, Level, Rng},
};
use fastnoise_lite::FastNoiseLite;
use pathfinding::prelude::{bfs_reach, dijkstra};
use std::sync::Arc;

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

#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub corner: Cell,
    pub width: i32,
    pub height: i32,
}

impl Area {
    pub fn cells(self) -> impl Iterator<Item = Cell> {
        Bounds::sized(self.corner, self.width, self.height).cells()
    }

    pub fn middle(self) -> Cell {
        self.corner + Cell::new(self.width / 2, self.height / 2)
    }

    pub fn grown(self, by: i32) -> Area {
        Area { corner: self.corner - Cell::new(by, by), width: self.width + 2 * by, height: self.height + 2 * by }
    }

    /// Steps from the nearest cell of the area; 0 inside it.
    pub fn steps_to(self, cell: Cell) -> i32 {
        let Cell { x, y } = cell - self.corner;
        (-x).max(x - self.width + 1).max(-y).max(y - self.height + 1).max(0)
    }

    /// The same in a straight line.
    pub fn distance_to(self, cell: Cell) -> f32 {
        let Cell { x, y } = cell - self.corner;
        (Cell::new(x, y).distance_squared(Cell::new(x.min(self.width - 1).max(0), y.min(self.height - 1).max(0)))
            as f32)
            .sqrt()
    }

    pub fn of(vault: &VaultDef, corner: Cell) -> Area {
        Area {
            corner,
            width: vault.rows.iter().map(|row| row.chars().count()).max().unwrap_or(0) as i32,
            height: vault.rows.len() as i32,
        }
    }
}

pub struct Plan {
    pub catalog: Arc<Catalog>,
    pub region: Arc<RegionDef>,
    pub level: Level,
    pub rng: Rng,
    /// Cells of vaults, which nothing else may change.
    pub fixed: Grid<bool>,
    /// What vaults ask to have put in them.
    pub orders: Vec<(Cell, Legend)>,
    /// Where the way down is, or on the last level the goal.
    pub far_end: Option<Cell>,
}

impl Plan {
    pub fn new(
        catalog: &Arc<Catalog>,
        region: &Arc<RegionDef>,
        depth: i32,
        (width, height): (i32, i32),
        rng: Rng,
    ) -> Plan {
        Plan {
            catalog: catalog.clone(),
            region: region.clone(),
            level: Level::filled(depth, width, height, &region.wall, catalog),
            rng,
            fixed: Grid::new(width, height, false),
            orders: Vec::new(),
            far_end: None,
        }
    }

    #[inline(always)]
    pub fn is_loose(&self, cell: Cell) -> bool {
        self.level.is_interior(cell) && !self.fixed[cell]
    }

    #[inline(always)]
    pub fn is_passable(&self, cell: Cell) -> bool {
        self.level.is(cell, TerrainDef::is_passable)
    }

    pub fn set(&mut self, cell: Cell, terrain: &TerrainId) {
        if self.is_loose(cell) {
            self.level.set(cell, terrain, &self.catalog);
        }
    }

    pub fn carve(&mut self, cell: Cell) {
        self.set(cell, &self.region.floor.clone());
    }

    /// From -1 to 1, with blots about `size` cells across.
    pub fn noise(&mut self, size: i32) -> impl Fn(Cell) -> f32 + use<> {
        let mut noise = FastNoiseLite::with_seed(self.rng.below(1 << 31) as i32);
        noise.set_frequency(Some(0.5 / size as f32));
        move |cell| noise.get_noise_2d(cell.x as f32, cell.y as f32)
    }

    pub fn draw_vault(&mut self, vault: &VaultDef, corner: Cell) {
        let region = self.region.clone();
        for (y, row) in (0..).zip(&vault.rows) {
            for (x, glyph) in (0..).zip(row.chars()) {
                let cell = corner + Cell::new(x, y);
                let entry = vault.legend.iter().find(|entry| entry.glyph == glyph);
                let terrain = match (entry, glyph) {
                    (Some(entry), _) => entry.terrain.as_ref(),
                    (None, '#') => Some(&region.wall),
                    (None, '+') => region.door.as_ref(),
                    (None, '.') => None,
                    (None, _) => continue,
                };
                if !self.is_loose(cell) {
                    continue;
                }
                self.set(cell, entry.and_then(|entry| entry.under.as_ref()).unwrap_or(&region.floor));
                if let Some(terrain) = terrain {
                    self.set(cell, terrain);
                }
                self.level.set_sky(cell, entry.is_some_and(|entry| entry.sky));
                self.fixed[cell] = true;
                if let Some(entry) = entry {
                    self.level.start = if entry.start { cell } else { self.level.start };
                    self.orders.push((cell, entry.clone()));
                }
            }
        }
    }

    /// The cells joined to `origin` by straight steps, nearest first.
    pub fn joined_to(&self, origin: Cell) -> Vec<Cell> {
        bfs_reach(origin, |&cell| cell.sides().into_iter().filter(|&next| self.is_passable(next))).collect()
    }

    /// The cheapest way to a cell that `is_end` accepts, through anything but a vault's walls.
    pub fn route(&self, from: Cell, is_end: impl Fn(Cell) -> bool, cost: impl Fn(Cell) -> i32) -> Vec<Cell> {
        let step = |next: Cell| (self.is_loose(next) || self.is_passable(next)).then(|| (next, cost(next)));
        dijkstra(&from, |&cell| cell.sides().into_iter().filter_map(step), |&cell| is_end(cell))
            .map_or(Vec::new(), |(path, _)| path)
    }

    /// Digs until every open cell that can be is joined to `origin`. Crannies are filled with `filler` instead.
    pub fn join_all(&mut self, origin: Cell, filler: Option<&TerrainId>) {
        const CRANNY: usize = 6;
        let (width, height) = self.level.size();
        let mut done = Grid::new(width, height, false);
        let mut joined = done.clone();
        for cell in self.joined_to(origin) {
            joined[cell] = true;
        }
        for cell in self.level.cells() {
            if joined[cell] || done[cell] || !self.is_passable(cell) {
                continue;
            }
            let part = self.joined_to(cell);
            for &cell in &part {
                done[cell] = true;
            }
            if let Some(filler) = filler.filter(|_| part.len() < CRANNY && part.iter().all(|&cell| !self.fixed[cell])) {
                for &cell in &part {
                    self.set(cell, filler);
                }
                continue;
            }
            for step in self.route(cell, |cell| joined[cell], |cell| if self.is_passable(cell) { 1 } else { 4 }) {
                if !self.is_passable(step) {
                    self.carve(step);
                }
            }
            for cell in self.joined_to(origin) {
                joined[cell] = true;
            }
        }
    }

    /// Lays the region's patches over `ground`.
    pub fn lay_patches(&mut self, ground: &TerrainId) {
        for patch in self.region.clone().patches.iter() {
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

    pub fn scatter(&mut self) {
        let is_bare = |plan: &Plan, cell: Cell| {
            plan.is_loose(cell) && plan.level.is_plain(cell) && plan.level.terrain(cell).look == Look::Ground
        };
        let mut cells: Vec<Cell> =
            self.level.cells().filter(|&cell| cell.steps_to(self.level.start) > 1 && is_bare(self, cell)).collect();
        self.rng.shuffle(&mut cells);
        for scatter in self.region.clone().scatter.iter() {
            let mut left = scatter.count;
            while left > 0
                && let Some(cell) = cells.pop()
            {
                if self.can_be_walked_round(cell) {
                    self.set(cell, &scatter.terrain);
                    left -= 1;
                }
            }
        }
    }

    /// Whether the open cells around this one form a single arc, with no door among them.
    fn can_be_walked_round(&self, cell: Cell) -> bool {
        let ring = RING.map(|direction| cell + direction.offset());
        let is_one_arc = |is_open: fn(&TerrainDef) -> bool| {
            let is_open = |at: usize| self.level.is(ring[at % 8], is_open);
            (0..8).filter(|&at| is_open(at) && !is_open(at + 1)).count() <= 1
        };
        let is_way = |&near: &Cell| {
            self.level.is(near, |terrain| terrain.is_door() || terrain.stairs.is_some())
                || self.fixed.get(near) == Some(&true)
        };
        // Both the safe ways and those that lead through a hazard are kept.
        is_one_arc(|terrain| !terrain.solid && !terrain.hazard)
            && is_one_arc(|terrain| !terrain.solid)
            && !ring.iter().any(is_way)
    }
}
