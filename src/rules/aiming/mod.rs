//! The one place that turns an aim into cells, for what happens and for the preview of it alike.

use crate::{
    content::{Affects, Aiming, Look, MAX_LIGHT_RANGE, Shape, TerrainDef},
    model::{Blockers, Cell, Creatures, GameState, Items, QueuedEffects, Refusal, Side, Spread, ensure, is_affected},
    rules::lighting::{Fov, cast_sight, sight},
};
use bevy::ecs::prelude::{Entity, World};

pub const THROW_RANGE: i32 = 8;
const CHAIN_LEAP: i32 = 3;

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

/// The same for a use, which may need no clear line.
pub fn aim_use(world: &World, aiming: Aiming, at: Cell) -> Result<Cell, Refusal> {
    let is_in_reach = at.is_within(aiming.range, world.cell(world.player())) && world.level().contains(at);
    if aiming.through_walls && is_in_reach { Ok(at) } else { aim_at(world, aiming.range, at) }
}

/// Where a throw comes down: at the first creature, before the first wall, or at the end of its range.
pub fn flight(world: &World, from: Cell, at: Cell) -> Cell {
    // What can be seen can be reached, even if the straight line clips a corner.
    let clear = sight(world).has_line_to(at);
    let mut landing = from;
    for cell in from.line_to(at).take_while(|cell| cell.is_within(THROW_RANGE, from)) {
        if world.level().is(cell, |terrain| {
            !terrain.solid || (terrain.plunge().is_some() && (cell == at || world.occupant(cell).is_some()))
        }) {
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
    pub spread: Spread,
}

impl Coverage {
    /// `terrain` is what is taken to be at `at`, and `is_clear` says where a blast against a wall can have its centre.
    pub fn aimed(
        from: Cell,
        at: Cell,
        aiming: Aiming,
        terrain: Option<&TerrainDef>,
        is_clear: impl Fn(Cell) -> bool,
    ) -> Coverage {
        let wall = (terrain.is_some_and(is_wall) && !aiming.through_walls).then_some(at);
        let centre = wall.map_or(at, |wall| before_wall(from, wall, is_clear));
        Coverage { centre, radius: aiming.radius, wall, spread: Spread::of(aiming, from) }
    }

    /// A blow that goes all round has its middle where the attacker stands.
    pub fn of_blow(from: Cell, at: Cell, aiming: Aiming) -> Coverage {
        let centre = if aiming.shape == Shape::Around { from } else { at };
        Coverage { centre, radius: 0, wall: None, spread: Spread::of(aiming, from) }
    }

    pub fn of(queued: &QueuedEffects) -> Coverage {
        Coverage { centre: queued.cell, radius: queued.radius, wall: queued.wall, spread: queued.spread }
    }

    /// The same, but into the wall that was aimed at.
    pub fn into_wall(self) -> Coverage {
        Coverage { centre: self.wall.unwrap_or(self.centre), wall: None, ..self }
    }

    /// `conducts` says whether a chain can jump to whoever is in a cell.
    pub fn cells(self, blockers: &Blockers, conducts: impl Fn(Cell) -> bool) -> Vec<Cell> {
        let Spread { shape, from, range, pierces, through_walls } = self.spread;
        let end = self.wall.unwrap_or(self.centre);
        let (width, height) = blockers.size();
        let no_walls = through_walls.then(|| Blockers::new(width, height));
        let blockers = no_walls.as_ref().unwrap_or(blockers);
        let is_on_map = |cell: &Cell| (0..width).contains(&cell.x) && (0..height).contains(&cell.y);
        match shape {
            Shape::Burst => self.with_burst(vec![end], blockers),
            Shape::Line => {
                let mut way: Vec<Cell> = from.line_to(end).collect();
                let onward = end - from;
                let far = end + Cell::new(onward.x * range, onward.y * range);
                let beyond = end.line_to(far).take_while(|cell| pierces && cell.steps_to(from) <= range);
                way.extend(beyond.take_while(|cell| is_on_map(cell) && !blockers.blocks(*cell)));
                self.with_burst(if way.is_empty() { vec![end] } else { way }, blockers)
            }
            Shape::Cone => {
                let length = range.max(from.steps_to(end)).min(MAX_LIGHT_RANGE);
                let mut cells = Fov::new(blockers, from, length).cells();
                cells.retain(|&cell| (cell - from).is_in_cone(end - from));
                cells
            }
            Shape::Around => self.centre.neighbours().filter(is_on_map).collect(),
            Shape::Chain(jumps) => {
                let leap = if self.radius > 0 { self.radius } else { CHAIN_LEAP };
                let mut links = vec![self.centre];
                // With nobody where it lands there is nothing to leap from, unless that is the user.
                let jumps = if conducts(self.centre) || self.centre == from { jumps } else { 0 };
                for _ in 0..jumps {
                    let last = links[links.len() - 1];
                    let near = Fov::new(blockers, last, leap).cells().into_iter();
                    let fresh = near.filter(|cell| *cell != from && !links.contains(cell) && conducts(*cell));
                    let Some(next) = fresh.min_by_key(|&cell| (cell.distance_squared(last), cell)) else { break };
                    links.push(next);
                }
                links.retain(|&cell| cell != from);
                links
            }
        }
    }

    /// As things really stand. A chain passes over the neutral, and those whom it does not affect.
    pub fn cells_in(self, world: &World, user: Option<Entity>, affects: Affects) -> Vec<Cell> {
        let conducts =
            |other: Entity| world.creature(other).side() != Side::Neutral && is_affected(world, affects, user, other);
        self.cells(&world.level().opaque, |cell| world.occupant(cell).is_some_and(conducts))
    }

    fn with_burst(self, mut cells: Vec<Cell>, blockers: &Blockers) -> Vec<Cell> {
        if self.radius > 0 {
            let burst = Fov::new(blockers, self.centre, self.radius).cells();
            cells.retain(|cell| !burst.contains(cell));
            cells.extend(burst);
        }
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
