//! Effects that move creatures or reshape the level.

use crate::rules::prelude::*;

pub fn teleport(world: &mut World, creature: Entity) {
    const FAR: i32 = 10;
    if world.is_villager(creature) {
        return;
    }
    let from = world.cell(creature);
    let free: Vec<Cell> =
        reachable(world.level(), from).filter(|&cell| world.is_free(cell) && world.level().is_plain(cell)).collect();
    let far: Vec<Cell> = free.iter().copied().filter(|cell| !cell.is_within(FAR, from)).collect();
    if let Some(&to) = streams(world).effects.pick(if far.is_empty() { &free } else { &far }) {
        if is_witnessed(world, creature) {
            world.tell(Tone::Plain, format!("{} whisked away.", who_does(world, creature, "are", "is")));
        }
        step_into(world, creature, to);
    }
}

pub fn push(world: &mut World, creature: Entity, from: Cell, cells: i32) {
    let start = world.cell(creature);
    // A pull bends toward its source, and so ends beside it.
    let step = |cell: Cell| if cells < 0 { from - cell } else { start - from }.signum();
    let way = std::iter::successors(Some(start), |&cell| Some(cell + step(cell))).skip(1);
    let end = way.take(cells.unsigned_abs() as usize).take_while(|&cell| world.is_free(cell)).last();
    let stands_fast = world.is_villager(creature) || world.species(creature).does(&Behaviour::Rooted);
    if let Some(end) = end.filter(|_| !stands_fast) {
        step_into(world, creature, end);
    }
}

/// As near to `aim` as there is room, on the way there, and from where there is a way back.
pub fn blink(world: &mut World, user: Entity, aim: Cell) {
    let (level, from) = (world.level(), world.cell(user));
    let is_in_sight = |cell: Cell| !world.is_player(user) || world.sight().has_line_to(cell);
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
        world.is_player(one) && !has_way_back(world.level(), world.cell(one), world.cell(other))
    };
    let stands_fast = world.is_villager(other) || strands(user, other) || strands(other, user);
    if !stands_fast {
        swap_places(world, user, other);
    } else if world.is_player(user) {
        world.tell(Tone::Plain, format!("You cannot change places with {}.", who(world, other)));
    }
}

pub fn cover(world: &mut World, cell: Cell, terrain: &TerrainId) {
    let new = world.catalog().terrain(terrain);
    let is_bare = world.level().is_plain(cell) && !(new.fire && world.level().terrain(cell).wet);
    if is_bare && !(new.solid && (world.occupant(cell).is_some() || !world.pile(cell).is_empty())) {
        change_terrain(world, cell, terrain);
    }
}

/// Digs the area, and for an aimed use goes on a little way into the rock.
pub fn dig(world: &mut World, area: &[Cell], user: Option<Entity>, aim: Cell) {
    const TUNNEL: usize = 4;
    let step = user.map_or(Cell::default(), |user| (aim - world.cell(user)).signum());
    let tunnel = std::iter::successors(Some(aim), |&cell| Some(cell + step)).take(TUNNEL);
    for cell in area.iter().copied().chain(tunnel) {
        if let Some(dug) = world.level().is_interior(cell).then(|| world.level().terrain(cell).dug.clone()).flatten() {
            change_terrain(world, cell, &dug);
        }
    }
}

pub fn summon(world: &mut World, species: &CreatureId, near: Cell) {
    let def = world.catalog().creature(species).clone();
    if world.creatures().len() >= MAX_CREATURES {
        return world
            .tell_once(format!("Nothing more can be summoned: a level holds at most {MAX_CREATURES} creatures."));
    }
    match conjure(world, &def, near) {
        Some(creature) if is_witnessed(world, creature) => {
            let name = if clarity_of(world, creature) == Clarity::Clear { cause_of(&def) } else { "something".into() };
            world.tell(Tone::Warning, format!("{name} appears."));
        }
        None if world.sight().shows(near) => world.tell_once("There is no room nearby for what is summoned."),
        _ => {}
    }
}

pub fn map_level(world: &mut World) {
    world.level_mut().chart();
    world.tell(Tone::Good, "The shape of this place forms in your mind.");
}

pub fn portal_destination(world: &World) -> Result<(i32, Arrival), Refusal> {
    ensure(!carries_goal(world), || "No portal will open for what you carry. It must go up the long way.")?;
    match (world.level().depth, world.run().portal) {
        (0, Some((depth, cell))) => Ok((depth, Arrival::Cell(cell))),
        (0, None) => Err("You are already with the traders.".into()),
        _ => Ok((0, Arrival::Start)),
    }
}

pub fn town_portal(world: &mut World) {
    match portal_destination(world) {
        Err(Refusal(reason)) => world.tell(Tone::Warning, reason),
        Ok(journey) => {
            let way_back = (journey.0 == 0).then(|| (world.level().depth, world.cell(world.player())));
            world.run_mut().portal = way_back;
            world.resource_mut::<Journey>().0 = Some(journey);
            world.tell(Tone::Good, "You step through a shimmering door.");
        }
    }
}
