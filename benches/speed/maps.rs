//! The maps that we and the peers are measured on.

use crate::model::{Blockers, Cell, Grid, Rng, Seed};

pub const SIDE: i32 = 256;
pub const LIGHTS: usize = 256;

pub fn rng(purpose: &str) -> Rng {
    Rng::new(Seed(1), purpose, 0)
}

pub struct Map {
    pub name: &'static str,
    walls: Grid<bool>,
}

impl Map {
    pub fn all() -> [Map; 3] {
        [Map::scattered("open", SIDE, 0.0), Map::pillars(SIDE), Map::dungeon()]
    }

    pub fn pillars(side: i32) -> Map {
        Map::scattered("pillars", side, 0.15)
    }

    fn scattered(name: &'static str, side: i32, share: f32) -> Map {
        let mut walls = Grid::new(side, side, true);
        let mut rng = rng(name);
        for cell in walls.cells() {
            let is_wall = !walls.is_interior(cell) || rng.chance(share);
            walls[cell] = is_wall;
        }
        Map { name, walls }
    }

    /// A room in each block, with corridors to the rooms west and north of it.
    fn dungeon() -> Map {
        const BLOCK: i32 = 16;
        let mut walls = Grid::new(SIDE, SIDE, true);
        let mut rng = rng("dungeon");
        let mut dig = |from: Cell, to: Cell| {
            for y in from.y.min(to.y)..=from.y.max(to.y) {
                for x in from.x.min(to.x)..=from.x.max(to.x) {
                    walls[Cell::new(x, y)] = false;
                }
            }
        };
        let mut centres = Grid::new(SIDE / BLOCK, SIDE / BLOCK, Cell::default());
        for block in centres.cells() {
            let centre = Cell::new(block.x * BLOCK + rng.between(6, 9), block.y * BLOCK + rng.between(6, 9));
            let half = Cell::new(rng.between(2, 5), rng.between(2, 5));
            dig(centre - half, centre + half);
            for step in [Cell::new(1, 0), Cell::new(0, 1)] {
                if let Some(&other) = centres.get(block - step) {
                    let bend = Cell::new(other.x, centre.y);
                    dig(centre, bend);
                    dig(bend, other);
                }
            }
            centres[block] = centre;
        }
        Map { name: "dungeon", walls }
    }

    /// True off the map.
    pub fn is_wall(&self, cell: Cell) -> bool {
        self.walls.get(cell).copied().unwrap_or(true)
    }

    pub fn blockers(&self) -> Blockers {
        let (width, height) = self.walls.size();
        let mut blockers = Blockers::new(width, height);
        for cell in self.walls.cells() {
            blockers.set(cell, self.is_wall(cell));
        }
        blockers
    }

    /// In an order that is random, but the same each time for one purpose.
    pub fn open_cells(&self, purpose: &str) -> Vec<Cell> {
        let mut cells: Vec<Cell> = self.walls.cells().filter(|&cell| !self.is_wall(cell)).collect();
        rng(purpose).shuffle(&mut cells);
        cells
    }

    pub fn lights(&self) -> Vec<Cell> {
        self.open_cells("lights")[..LIGHTS].to_vec()
    }
}
