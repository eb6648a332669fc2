//! Where the player's aim ends up, and the cells that a blast there covers.

use super::{Blockers, Cell, Creatures, Fov, Items, Refusal, State, ensure};
use crate::content::{Look, TerrainDef};
use bevy::ecs::prelude::World;

/// The cell that something aimed at `at` gets to. It is refused only for what the player knows: a shot into the dark is
/// always taken, and stops at whatever is there.
pub fn aim_at(world: &World, range: i32, at: Cell) -> Result<Cell, Refusal> {
    let (from, level, sight) = (world.cell(world.player()), world.level(), world.sight());
    ensure(at.is_within(range, from), || "That is out of range.")?;
    ensure(level.contains(at), || "That is off the map.")?;
    if !sight.shows(at) {
        let mut may_be_clear = false;
        level.remembered_walls().sight(from, |cell| may_be_clear |= cell == at);
        ensure(may_be_clear, || "You have no clear line to there.")?;
    }
    if sight.has_line_to(at) {
        return Ok(at);
    }
    Ok(from.line_to(at).take_while(|&cell| sight.has_line_to(cell)).last().unwrap_or(from))
}

/// What is aimed at this bursts on its face.
pub fn is_wall(terrain: &TerrainDef) -> bool {
    terrain.solid && (terrain.opaque || terrain.look == Look::Wall)
}

/// The cell on the near side of a wall, among those that `is_clear` accepts.
pub fn before_wall(from: Cell, wall: Cell, is_clear: impl Fn(Cell) -> bool) -> Cell {
    let nearer = wall.neighbours().filter(|&cell| cell.distance_squared(from) < wall.distance_squared(from));
    let straight = from.line_to(wall).filter(|&cell| cell != wall).last().unwrap_or(from);
    nearer.filter(|&cell| is_clear(cell)).min_by_key(|&cell| (cell.distance_squared(straight), cell)).unwrap_or(from)
}

/// The cells that an effect covers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Coverage {
    pub centre: Cell,
    pub radius: i32,
    /// The wall that was aimed at, which `centre` is in front of.
    pub wall: Option<Cell>,
    /// For a line, the cell that it starts beside.
    pub line_from: Option<Cell>,
}

impl Coverage {
    pub fn cells(self, blockers: &Blockers) -> Vec<Cell> {
        let end = self.wall.unwrap_or(self.centre);
        let way = self.line_from.into_iter().flat_map(|from| from.line_to(end));
        let burst = if self.radius > 0 { Fov::new(blockers, self.centre, self.radius).cells() } else { Vec::new() };
        let mut cells: Vec<Cell> = way.chain([end]).filter(|cell| !burst.contains(cell)).collect();
        cells.dedup();
        cells.extend(burst);
        cells
    }
}
