//! The one place that turns an aim into cells, for what happens and for the preview of it alike.

use crate::{
    content::{Look, Shape, TerrainDef},
    model::{Blockers, Cell, Creatures, GameState, Items, QueuedEffects, Refusal, ensure},
    rules::lighting::{Fov, cast_sight, sight},
};
use bevy::ecs::prelude::World;

pub const THROW_RANGE: i32 = 8;

/// The cell that something aimed at `at` gets to. It is refused only for what the player knows: a shot into the dark is
/// always taken, and stops at whatever is there.
pub fn aim_at(world: &World, range: i32, at: Cell) -> Result<Cell, Refusal> {
    let from = world.cell(world.player());
    let level = world.level();
    let sight = sight(world);
    ensure(at.is_within(range, from), || "That is out of range.")?;
    ensure(level.contains(at), || "That is off the map.")?;
    if !sight.shows(at) {
        let mut may_be_clear = false;
        cast_sight(&level.remembered_walls(), from, |cell| may_be_clear |= cell == at);
        ensure(may_be_clear, || "You have no clear line to there.")?;
    }
    if sight.has_line_to(at) {
        return Ok(at);
    }
    Ok(from.line_to(at).take_while(|&cell| sight.has_line_to(cell)).last().unwrap_or(from))
}

/// Where a throw comes down: at the first creature, before the first wall, or at the end of its range.
pub fn flight(world: &World, from: Cell, at: Cell) -> Cell {
    // What can be seen can be reached, even if the straight line clips a corner.
    let clear = sight(world).has_line_to(at);
    let mut landing = from;
    for cell in from.line_to(at).take_while(|cell| cell.is_within(THROW_RANGE, from)) {
        if world.level().is_open(cell) {
            landing = cell;
        } else if !clear && world.level().is(cell, |terrain| terrain.opaque) {
            break;
        }
        if world.occupant(cell).is_some() {
            break;
        }
    }
    landing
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
    /// `terrain` is what is taken to be at `at`, and `is_clear` says where a blast against a wall can have its centre.
    pub fn aimed(
        from: Cell,
        at: Cell,
        shape: Shape,
        radius: i32,
        terrain: Option<&TerrainDef>,
        is_clear: impl Fn(Cell) -> bool,
    ) -> Coverage {
        let wall = terrain.is_some_and(is_wall).then_some(at);
        let line_from = match shape {
            Shape::Burst => None,
            Shape::Line => Some(from),
        };
        Coverage { centre: wall.map_or(at, |wall| before_wall(from, wall, is_clear)), radius, wall, line_from }
    }

    pub fn of(queued: &QueuedEffects) -> Coverage {
        Coverage { centre: queued.cell, radius: queued.radius, wall: queued.wall, line_from: queued.line_from }
    }

    /// The same, but into the wall that was aimed at.
    pub fn into_wall(self) -> Coverage {
        Coverage { centre: self.wall.unwrap_or(self.centre), wall: None, ..self }
    }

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

/// What is aimed at this bursts on its face.
fn is_wall(terrain: &TerrainDef) -> bool {
    terrain.solid && (terrain.opaque || terrain.look == Look::Wall)
}

/// The cell on the near side of a wall, among those that `is_clear` accepts.
fn before_wall(from: Cell, wall: Cell, is_clear: impl Fn(Cell) -> bool) -> Cell {
    let nearer = wall.neighbours().filter(|&cell| cell.distance_squared(from) < wall.distance_squared(from));
    let straight = from.line_to(wall).filter(|&cell| cell != wall).last().unwrap_or(from);
    nearer.filter(|&cell| is_clear(cell)).min_by_key(|&cell| (cell.distance_squared(straight), cell)).unwrap_or(from)
}
