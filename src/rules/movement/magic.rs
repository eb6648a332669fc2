//! Effects that move creatures about the level.

use super::steps::{step_into, swap_places};
use crate::{
    content::{Behaviour, TerrainDef},
    model::{Cell, Creatures, GameState, Items, Logging, Tone, has_way_back, reachable, rng_streams},
    rules::lighting::{is_witnessed, sight, who, who_does},
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

pub fn teleport(world: &mut World, creature: Entity) {
    const FAR: i32 = 10;
    if world.is_villager(creature) {
        return;
    }
    let from = world.cell(creature);
    let free: Vec<Cell> =
        reachable(world.level(), from).filter(|&cell| world.is_free(cell) && world.level().is_plain(cell)).collect();
    let far: Vec<Cell> = free.iter().copied().filter(|cell| !cell.is_within(FAR, from)).collect();
    if let Some(&to) = rng_streams(world).effects.pick(if far.is_empty() { &free } else { &far }) {
        if is_witnessed(world, creature) {
            world.tell(Tone::Plain, format!("{} whisked away.", who_does(world, creature, "are", "is")));
        }
        step_into(world, creature, to);
    }
}

/// Where a push ends. `ground` gives the terrain of a cell that has nobody in it, as far as that is known.
pub fn push_end<'a>(
    world: &World,
    creature: Entity,
    start: Cell,
    from: Cell,
    cells: i32,
    ground: impl Fn(Cell) -> Option<&'a Arc<TerrainDef>>,
) -> Cell {
    let species = world.species(creature);
    let stands_fast = world.is_villager(creature) || species.does(&Behaviour::Rooted);
    let mut end = start;
    for _ in 0..if stands_fast { 0 } else { cells.unsigned_abs() } {
        // A pull bends toward its source, and so ends beside it.
        let next = end + if cells < 0 { from - end } else { start - from }.signum();
        let Some(terrain) = ground(next).filter(|_| next != from) else { break };
        let is_borne = world.is_borne_by(creature, terrain);
        if terrain.solid && !is_borne && (terrain.plunge().is_none() || species.steadfast) {
            break;
        }
        end = next;
        let catches = terrain.hazard && !terrain.hidden && !terrain.effects.is_empty() && !world.floats(creature);
        if !is_borne && (terrain.solid || catches) {
            break;
        }
    }
    end
}

pub fn push(world: &mut World, creature: Entity, from: Cell, cells: i32) {
    let level = world.level();
    let ground = |cell: Cell| (level.contains(cell) && world.occupant(cell).is_none()).then(|| level.terrain(cell));
    let end = push_end(world, creature, world.cell(creature), from, cells, ground);
    if end != world.cell(creature) {
        step_into(world, creature, end);
    }
}

/// As near to `aim` as there is room, on the way there, and from where there is a way back.
pub fn blink(world: &mut World, user: Entity, aim: Cell) {
    let level = world.level();
    let from = world.cell(user);
    let is_in_sight = |cell: Cell| !world.is_player(user) || sight(world).has_line_to(cell);
    let fits = |&cell: &Cell| {
        world.is_free(cell) && !level.terrain(cell).hazard && is_in_sight(cell) && has_way_back(level, from, cell)
    };
    let landing = from.line_to(aim).collect::<Vec<_>>().into_iter().rev().find(fits);
    if world.is_player(user) && world.is_free(aim) && !has_way_back(level, from, aim) {
        world.tell(Tone::Warning, "You stop short: there would be no way back from there.");
    }
    if let Some(cell) = landing {
        step_into(world, user, cell);
    }
}

pub fn swap(world: &mut World, user: Entity, other: Entity) {
    let strands = |one: Entity, other: Entity| {
        let (level, there) = (world.level(), world.cell(other));
        let would_plunge = || level.terrain(there).plunge().is_some() && !world.is_borne_by(one, level.terrain(there));
        world.is_player(one) && (would_plunge() || !has_way_back(level, world.cell(one), there))
    };
    let stands_fast = world.is_villager(other) || strands(user, other) || strands(other, user);
    if !stands_fast {
        swap_places(world, user, other);
    } else if world.is_player(user) {
        world.tell(Tone::Plain, format!("You cannot change places with {}.", who(world, other)));
    }
}
