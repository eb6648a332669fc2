//! A level being drawn, and the tools that every generator shares.

use super::layout::Layout;
use crate::{
    content::{Catalog, Legend, Mark, RegionDef, Role, TerrainDef, TerrainId, VillagerDef},
    model::{Bounds, Cell, Grid, Level, Rng, Room},
};
use fastnoise_lite::FastNoiseLite;
use pathfinding::prelude::dijkstra;
use std::sync::Arc;

const DOOR_CHANCE: f32 = 0.6;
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

    pub fn of(layout: &Layout, corner: Cell) -> Area {
        let (width, height) = layout.size();
        Area { corner, width, height }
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
    /// Each way into a vault, with the cell outside it.
    pub entrances: Vec<(Cell, Cell)>,
    pub villager: Option<Arc<VillagerDef>>,
    pub has_guardian: bool,
}

impl Plan {
    pub fn new(
        catalog: &Arc<Catalog>,
        region: &Arc<RegionDef>,
        depth: i32,
        (width, height): (i32, i32),
        rng: Rng,
    ) -> Plan {
        Plan::over(catalog, region, Level::filled(depth, width, height, &region.wall, catalog), rng)
    }

    pub fn over(catalog: &Arc<Catalog>, region: &Arc<RegionDef>, level: Level, rng: Rng) -> Plan {
        let (width, height) = level.size();
        Plan {
            catalog: catalog.clone(),
            region: region.clone(),
            level,
            rng,
            fixed: Grid::new(width, height, false),
            orders: Vec::new(),
            far_end: None,
            entrances: Vec::new(),
            villager: None,
            has_guardian: false,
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

    pub fn draw_vault(&mut self, layout: &Layout, corner: Cell) {
        let region = self.region.clone();
        let catalog = self.catalog.clone();
        let mut prizes = Vec::new();
        for place in layout.glyphs.cells() {
            let cell = corner + place;
            let entry = layout.vault.entry(layout.glyphs[place]);
            let terrain = match (entry, layout.glyphs[place]) {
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
            if let Some(terrain) = terrain.map(|id| catalog.terrain(id)) {
                let reflected = terrain.touched.as_ref().filter(|_| layout.swaps_slants && terrain.mirror.is_some());
                self.set(cell, reflected.unwrap_or(&terrain.id));
            }
            self.level.set_sky(cell, entry.is_some_and(|entry| entry.sky));
            self.fixed[cell] = true;
            if let Some(entry) = entry {
                self.level.start = if entry.start { cell } else { self.level.start };
                prizes.extend((entry.mark == Some(Mark::Prize)).then_some(cell));
                self.level.camp.extend((entry.mark == Some(Mark::Camp)).then_some(cell));
                self.orders.push((cell, entry.clone()));
            }
        }
        self.entrances.extend(
            layout.entrances(&catalog).into_iter().map(|(inside, outside)| (corner + inside, corner + outside)),
        );
        let corners = Bounds::sized(corner, layout.size().0, layout.size().1).corners();
        self.level.rooms.push(Room {
            vault: layout.vault.id.clone(),
            corners,
            layout: layout.number,
            is_found: false,
            prizes,
        });
    }

    pub fn marked(&self, mark: Mark) -> impl Iterator<Item = Cell> {
        self.orders.iter().filter(move |(_, order)| order.mark == Some(mark)).map(|&(cell, _)| cell)
    }

    /// Whether a cell is in a vault whose light and ground are all of its own making.
    pub fn is_set_apart(&self, cell: Cell) -> bool {
        self.level.room_at(cell).is_some_and(|room| {
            let role = self.catalog.vaults.get(room.vault.as_str()).map(|vault| vault.role);
            self.region.openings.contains(&room.vault)
                || matches!(role, Some(Role::SetPiece | Role::Arena | Role::Refuge))
        })
    }

    /// Plain ground that nothing is meant for, in the open or in one of the region's ordinary rooms.
    pub fn is_spare(&self, cell: Cell) -> bool {
        let is_in_common_room = || {
            let vault = self.level.room_at(cell).and_then(|room| self.catalog.vaults.get(room.vault.as_str()));
            let is_taken = |(at, order): &(Cell, Legend)| *at == cell && order.places_something();
            vault.is_some_and(|vault| !vault.regions.is_empty())
                && !self.is_set_apart(cell)
                && !self.orders.iter().any(is_taken)
        };
        self.level.is_plain(cell) && (!self.fixed[cell] || is_in_common_room())
    }

    pub fn hang_doors(&mut self, is_doorway: impl Fn(Cell) -> bool) {
        let Some(door) = self.region.door.clone() else { return };
        for cell in self.level.cells().filter(|&cell| is_doorway(cell)) {
            let open = cell.sides().map(|side| self.level.is_open(side));
            let is_gap = open == [true, false, true, false] || open == [false, true, false, true];
            let beside_door = cell.neighbours().any(|near| self.level.is(near, TerrainDef::is_door));
            if self.level.is_open(cell) && is_gap && !beside_door && self.rng.chance(DOOR_CHANCE) {
                self.set(cell, &door);
            }
        }
    }

    /// The straight steps from `origin` to each cell that can be walked to, and those cells, nearest first.
    fn flood(&self, origin: Cell) -> (Grid<Option<i32>>, Vec<Cell>) {
        let mut steps = Grid::new(self.level.size().0, self.level.size().1, None);
        let mut reached = vec![origin];
        steps[origin] = Some(0);
        let mut next = 0;
        while let Some(&cell) = reached.get(next) {
            let onward = steps[cell].map(|steps| steps + 1);
            for &side in &cell.sides() {
                if steps.get(side) == Some(&None) && self.level.terrain(side).is_passable() {
                    steps[side] = onward;
                    reached.push(side);
                }
            }
            next += 1;
        }
        (steps, reached)
    }

    pub fn steps_from(&self, origin: Cell) -> Grid<Option<i32>> {
        self.flood(origin).0
    }

    /// The cells joined to `origin` by straight steps, nearest first.
    pub fn joined_to(&self, origin: Cell) -> Vec<Cell> {
        self.flood(origin).1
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
}
