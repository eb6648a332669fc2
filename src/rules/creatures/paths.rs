//! How creatures get about.

use super::footing::Footing;
use crate::{
    content::{Behaviour, Trait},
    model::{Alertness, Cell, Creatures, Direction, EntityIndex, GameState, Items, Lookup, rng_streams},
    rules::{
        combat::strike,
        equipment::health_share,
        lighting::{BRIGHT_LIGHT, Clarity, clarity_of, light_level},
        movement::walk_into,
        terrain::open_door,
    },
};
use bevy::ecs::prelude::{Entity, World};

/// A search looks at no more cells than this, so a creature's turn costs the same on any size of level.
const SEARCH_LIMIT: usize = 300;
const COST_OF_A_CROWD: u8 = 4;
const COST_OF_A_HAZARD: u8 = 6;
const CLOSED: u8 = u8::MAX;

pub fn can_move(world: &World, me: Entity) -> bool {
    let def = world.species(me);
    let is_watched = def.does(&Behaviour::Stalker) && clarity_of(world, me) == Clarity::Clear;
    !def.does(&Behaviour::Rooted) && !world.has_trait(me, Trait::Rooted) && !is_watched
}

/// Steps into a cell, or opens the door there. Says whether it did.
pub fn try_step(world: &mut World, me: Entity, cell: Cell) -> bool {
    let crosses = Footing::of(world, me).crosses(cell);
    crosses && force_step(world, me, cell)
}

/// The same, whatever hazard is there.
fn force_step(world: &mut World, me: Entity, cell: Cell) -> bool {
    let is_dazzling = || light_level(world, cell) >= BRIGHT_LIGHT.max(light_level(world, world.cell(me)) + 1);
    // An unhurt light-shy thing creeps into the glare at a third of its pace.
    let is_shy = || {
        world.species(me).does(&Behaviour::LightShy)
            && health_share(world, me) >= 1.0
            && is_dazzling()
            && world.run().turn % 3 != 0
    };
    if !can_move(world, me) || world.occupant(cell).is_some() || is_shy() {
        return false;
    }
    if world.level().terrain(cell).is_door() {
        open_door(world, cell)
    } else {
        walk_into(world, me, cell)
    }
    true
}

/// Takes one step on a way to `goal`. Says whether there is a way.
pub fn approach(world: &mut World, me: Entity, goal: Cell) -> bool {
    let here = world.cell(me);
    if here == goal || !can_move(world, me) {
        return false;
    }
    let mut path = std::mem::take(&mut world.creature_mut(me).mind.path);
    let has_no_safe_way = !update_path(world, me, &mut path, here, goal);
    // Such a way is looked for afresh at each step, in case a better one has opened.
    if has_no_safe_way && world.creature(me).mind.mood == Alertness::Hunting {
        let Some(next) = step_through_hazards(world, me, here, goal).or_else(|| step_within_habitat(world, me, goal))
        else {
            return false;
        };
        force_step(world, me, next);
        return true;
    }
    let Some(&next) = path.last() else { return false };
    if try_step(world, me, next) {
        path.pop_if(|_| world.cell(me) == next);
        world.creature_mut(me).mind.path = path;
    }
    true
}

/// Says whether there is a path now.
fn update_path(world: &World, me: Entity, path: &mut Vec<Cell>, here: Cell, goal: Cell) -> bool {
    let footing = Footing::of(world, me);
    let crosses = |cell: Cell| footing.crosses(cell);
    let index = world.shared::<EntityIndex>();
    let is_open_way = here.line_to(goal).all(|cell| cell == goal || (crosses(cell) && index.occupant(cell).is_none()));
    let is_stale =
        path.first() != Some(&goal) || path.last().is_none_or(|&next| next.steps_to(here) != 1 || !crosses(next));
    if is_open_way {
        *path = here.line_to(goal).take(1).collect();
    } else if is_stale {
        *path = search(world, here, goal, crosses, |_| false);
    }
    !path.is_empty()
}

fn step_through_hazards(world: &World, me: Entity, here: Cell, goal: Cell) -> Option<Cell> {
    let footing = Footing::of(world, me);
    let braves = |cell: Cell| footing.braves(cell);
    search(world, here, goal, braves, |cell| footing.is_risky(cell)).pop().filter(|&next| braves(next))
}

/// One that cannot leave its water still comes as near as it can.
fn step_within_habitat(world: &World, me: Entity, goal: Cell) -> Option<Cell> {
    world.species(me).habitat.as_ref()?;
    let here = world.cell(me);
    let footing = Footing::of(world, me);
    let nearer = here
        .neighbours()
        .filter(|&cell| cell.distance_squared(goal) < here.distance_squared(goal) && footing.crosses(cell));
    nearer.min_by_key(|cell| cell.distance_squared(goal))
}

/// What it costs to enter the cells near the start of a search, which meets each several times. 0 is not yet known.
struct KnownCosts {
    corner: Cell,
    costs: [[u8; KnownCosts::SIDE]; KnownCosts::SIDE],
    elsewhere: u8,
}

impl KnownCosts {
    const SIDE: usize = 32;

    fn around(centre: Cell) -> KnownCosts {
        let half = KnownCosts::SIDE as i32 / 2;
        KnownCosts { corner: centre - Cell::new(half, half), costs: [[0; _]; _], elsewhere: 0 }
    }

    #[inline(always)]
    fn of(&mut self, cell: Cell) -> &mut u8 {
        let Cell { x, y } = cell - self.corner;
        if (x as usize) < KnownCosts::SIDE && (y as usize) < KnownCosts::SIDE {
            return &mut self.costs[y as usize][x as usize];
        }
        self.elsewhere = 0;
        &mut self.elsewhere
    }
}

/// Last step first.
fn search(
    world: &World,
    from: Cell,
    goal: Cell,
    crosses: impl Fn(Cell) -> bool + Copy,
    is_risky: impl Fn(Cell) -> bool,
) -> Vec<Cell> {
    // A search that fails is the dearest, and a creature that keeps to its water would make one on every turn.
    if !goal.neighbours().any(|cell| cell == from || crosses(cell)) {
        return Vec::new();
    }
    let index = world.shared::<EntityIndex>();
    let cost = |cell: Cell| match () {
        _ if cell == goal => 1,
        _ if !crosses(cell) => CLOSED,
        _ if is_risky(cell) => COST_OF_A_HAZARD,
        _ if index.occupant(cell).is_some() => COST_OF_A_CROWD,
        _ => 1,
    };
    let mut known = KnownCosts::around(from);
    let mut looked_at = 0;
    let steps = |&cell: &Cell| {
        looked_at += 1;
        let mut open = [(cell, 0); 8];
        let mut count = 0;
        if looked_at <= SEARCH_LIMIT {
            // The estimate is never too high, so no cheaper way back to it will be found.
            *known.of(cell) = CLOSED;
            for next in cell.neighbours() {
                let known = known.of(next);
                if *known == 0 {
                    *known = cost(next);
                }
                open[count] = (next, i32::from(*known));
                count += usize::from(*known != CLOSED);
            }
        }
        open.into_iter().take(count)
    };
    let found = pathfinding::prelude::astar(&from, steps, |cell| cell.steps_to(goal), |&cell| cell == goal);
    found.map_or(Vec::new(), |(path, _)| path.into_iter().skip(1).rev().collect())
}

/// If it stands in harm, steps toward the nearest ground that is safe, and of such the nearest to `goal`. Says whether it did.
pub fn leave_harm(world: &mut World, me: Entity, goal: Option<Cell>) -> bool {
    const FARTHEST: usize = 6;
    let here = world.cell(me);
    let footing = Footing::of(world, me);
    if !footing.is_worth_leaving(here) {
        return false;
    }
    // Each cell of the ring, with the first step toward it.
    let mut ring = vec![(here, None)];
    let mut met = vec![here];
    for _ in 0..FARTHEST {
        let mut next_ring = Vec::new();
        for (cell, first) in ring {
            for next in cell.neighbours() {
                if !met.contains(&next) && footing.can_enter(next) && world.occupant(next).is_none() {
                    met.push(next);
                    next_ring.push((next, first.or(Some(next))));
                }
            }
        }
        let safe = next_ring.iter().filter(|&&(cell, _)| !footing.is_risky(cell));
        if let Some(&(_, Some(step))) = safe.min_by_key(|(cell, _)| cell.distance_squared(goal.unwrap_or(here))) {
            return force_step(world, me, step);
        }
        ring = next_ring;
        ring.retain(|&(cell, _)| !world.level().terrain(cell).hazard);
    }
    false
}

/// Steps farther from a cell. Says whether it could.
pub fn retreat(world: &mut World, me: Entity, from: Cell) -> bool {
    let here = world.cell(me);
    let mut ways: Vec<Cell> =
        here.neighbours().filter(|cell| cell.distance_squared(from) > here.distance_squared(from)).collect();
    ways.sort_by_key(|cell| -cell.distance_squared(from));
    ways.into_iter().any(|cell| try_step(world, me, cell))
}

pub fn step_at_random(world: &mut World, me: Entity) -> bool {
    let direction = Direction::ALL[rng_streams(world).creatures.below(8) as usize];
    try_step(world, me, world.cell(me) + direction.offset())
}

/// A confused step, which strikes the target if it is in the way, and heeds no hazard.
pub fn stumble(world: &mut World, me: Entity, target: Option<Entity>, direction: Direction) {
    let cell = world.cell(me) + direction.offset();
    match world.occupant(cell) {
        Some(other) if Some(other) == target => strike(world, me, other),
        None if world.is_free(cell) && can_move(world, me) => walk_into(world, me, cell),
        _ => {}
    }
}
