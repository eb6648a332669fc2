//! How creatures get about.

use crate::{
    content::{Behaviour, TerrainDef, Trait},
    model::{Alertness, Cell, Creatures, Direction, GameState, Items, rng_streams},
    rules::{
        combat::strike,
        equipment::health_share,
        lighting::{BRIGHT_LIGHT, Clarity, clarity_of, light_level},
        movement::step_into,
        terrain::open_door,
    },
};
use bevy::ecs::prelude::{Entity, World};

/// A search looks at no more cells than this, so a creature's turn costs the same on any size of level.
const SEARCH_LIMIT: usize = 300;
const COST_OF_A_CROWD: i32 = 4;
const COST_OF_A_HAZARD: i32 = 6;

pub fn can_move(world: &World, me: Entity) -> bool {
    let def = world.species(me);
    let is_watched = def.does(&Behaviour::Stalker) && clarity_of(world, me) == Clarity::Clear;
    !def.does(&Behaviour::Rooted) && !world.has_trait(me, Trait::Rooted) && !is_watched
}

/// Whether it would walk through a cell, whoever is in it now.
fn would_cross(world: &World, me: Entity, cell: Cell) -> bool {
    world.level().is(cell, |terrain| terrain.is_passable() && (!terrain.hazard || world.floats(me)))
}

/// A hunter with no other way goes through a hazard, unless it is a fire that will soon be out.
fn would_brave(world: &World, me: Entity, cell: Cell) -> bool {
    let will_burn_out = |terrain: &TerrainDef| terrain.fire && terrain.lasts.is_some();
    world.creature(me).mind.mood == Alertness::Hunting
        && world.level().is(cell, |terrain| terrain.is_passable() && !will_burn_out(terrain))
}

/// Steps into a cell, or opens the door there. Says whether it did.
pub fn try_step(world: &mut World, me: Entity, cell: Cell) -> bool {
    would_cross(world, me, cell) && force_step(world, me, cell)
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
    if world.level().terrain(cell).solid {
        open_door(world, cell)
    } else {
        step_into(world, me, cell)
    }
    true
}

/// Takes one step on a way to `goal`. Says whether there is a way.
pub fn approach(world: &mut World, me: Entity, goal: Cell) -> bool {
    let here = world.cell(me);
    if here == goal || !can_move(world, me) {
        return false;
    }
    let is_open_way =
        here.line_to(goal).all(|cell| cell == goal || (would_cross(world, me, cell) && world.occupant(cell).is_none()));
    let mut path = std::mem::take(&mut world.creature_mut(me).mind.path);
    let is_stale = path.first() != Some(&goal)
        || path.last().is_none_or(|&next| next.steps_to(here) != 1 || !would_cross(world, me, next));
    if is_open_way {
        path = here.line_to(goal).take(1).collect();
    } else if is_stale {
        path = search(world, here, goal, |cell| would_cross(world, me, cell));
    }
    // Such a way is looked for afresh at each step, in case a better one has opened.
    if path.is_empty() && world.creature(me).mind.mood == Alertness::Hunting {
        let way = search(world, here, goal, |cell| would_cross(world, me, cell) || would_brave(world, me, cell));
        let next = way.last().copied().filter(|&next| would_cross(world, me, next) || would_brave(world, me, next));
        return next.inspect(|&next| _ = force_step(world, me, next)).is_some();
    }
    let Some(&next) = path.last() else { return false };
    if try_step(world, me, next) {
        path.pop_if(|_| world.cell(me) == next);
        world.creature_mut(me).mind.path = path;
    }
    true
}

/// Last step first.
fn search(world: &World, from: Cell, goal: Cell, crosses: impl Fn(Cell) -> bool + Copy) -> Vec<Cell> {
    let cost = |cell: Cell| match () {
        _ if cell == goal => 1,
        _ if world.level().terrain(cell).hazard => COST_OF_A_HAZARD,
        _ if world.occupant(cell).is_some() => COST_OF_A_CROWD,
        _ => 1,
    };
    let mut looked_at = 0;
    let steps = |&cell: &Cell| {
        looked_at += 1;
        let within_limit = looked_at <= SEARCH_LIMIT;
        let open = cell.neighbours().filter(move |&next| within_limit && (next == goal || crosses(next)));
        open.map(move |next| (next, cost(next)))
    };
    let found = pathfinding::prelude::astar(&from, steps, |cell| cell.steps_to(goal), |&cell| cell == goal);
    found.map_or(Vec::new(), |(path, _)| path.into_iter().skip(1).rev().collect())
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
pub fn stumble(world: &mut World, me: Entity, target: Entity, direction: Direction) {
    let cell = world.cell(me) + direction.offset();
    match world.occupant(cell) {
        Some(other) if other == target => strike(world, me, other),
        None if world.is_free(cell) && can_move(world, me) => step_into(world, me, cell),
        _ => {}
    }
}
