//! Effects that move creatures or reshape the level.

use crate::rules::prelude::*;

pub fn teleport(world: &mut World, creature: Entity) {
    const FAR: i32 = 10;
    let from = world.cell(creature);
    let free: Vec<Cell> =
        reachable(world.level(), from).filter(|&cell| world.is_free(cell) && world.level().is_plain(cell)).collect();
    let far: Vec<Cell> = free.iter().copied().filter(|cell| !cell.is_within(FAR, from)).collect();
    if let Some(&to) = streams(world).effects.pick(if far.is_empty() { &free } else { &far })
        && !world.is_trader(creature)
    {
        if is_witnessed(world, creature) {
            world.tell(Tone::Plain, format!("{} whisked away.", who_does(world, creature, "are", "is")));
        }
        step_into(world, creature, to);
    }
}

pub fn push(world: &mut World, creature: Entity, from: Cell, cells: i32) {
    let start = world.cell(creature);
    let step = if cells < 0 { from - start } else { start - from }.signum();
    let way = std::iter::successors(Some(start + step), |&cell| Some(cell + step));
    let end = way.take(cells.unsigned_abs() as usize).take_while(|&cell| world.is_free(cell)).last();
    if let Some(end) = end.filter(|_| !world.species(creature).does(&Behaviour::Rooted)) {
        step_into(world, creature, end);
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
    if let Some(creature) = conjure(world, &def, near)
        && is_witnessed(world, creature)
    {
        world.tell(
            Tone::Warning,
            format!(
                "{} appears.",
                if clarity_of(world, creature) == Clarity::Clear { cause_of(&def) } else { "something".into() }
            ),
        );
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
