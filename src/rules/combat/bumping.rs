//! What the player's step does, which depends on what is in the way.

use super::blows::strike;
use crate::{
    content::{Light, Plunge, Shutter, Stairs, TerrainDef, TerrainId, Trait, listed},
    model::{
        Arrival, Cell, Cost, Creatures, Cue, Direction, Ending, GameState, Items, LevelChange, Logging, Lookup,
        Outcome, Refusal, Tone, carries_goal, ensure, ensure_way_is_open, is_goal, is_wet, set_cell,
    },
    rules::{
        features::active,
        identification::{name_stack, tell_of, the},
        inventory::{pile_at, set_passed_over, use_up},
        lighting::{fuel_left, who},
        movement::{confused_direction, free_cell_near, swap_places, walk_into},
        terrain::{change_terrain, is_in_the_way, open_door},
    },
};
use bevy::ecs::prelude::{Entity, World};

const HELD_FAST: &str = "You struggle, but are held fast.";

pub fn step_or_strike(world: &mut World, direction: Direction) -> Outcome {
    let player = world.player();
    let astray = confused_direction(world, player);
    let outcome = enter(world, world.cell(player) + astray.unwrap_or(direction).offset());
    // While confused even a bump costs the turn, or walking at walls would be a free way to wait for luck.
    if outcome.is_err() && world.has_trait(player, Trait::Confused) {
        world.tell(Tone::Plain, "You stumble.");
        return Ok(Cost::Turn);
    }
    outcome
}

/// A step into a chasm or deep water, which the player has been asked about.
pub fn leap(world: &mut World, direction: Direction) -> Outcome {
    let player = world.player();
    let cell = world.cell(player) + direction.offset();
    ensure(world.level().is(cell, |terrain| terrain.plunge().is_some()), || "There is nothing there to leap into.")?;
    match world.occupant(cell) {
        Some(other) if world.is_enemy(other) => return enter(world, cell),
        Some(other) => return Err(format!("{} is in the way.", who(world, other)).into()),
        None if world.has_trait(player, Trait::Rooted) => world.tell(Tone::Warning, HELD_FAST),
        None => walk_into(world, player, cell),
    }
    Ok(Cost::Turn)
}

/// Whether someone could take the player's place and come to no harm.
/// Where a follower makes room, if the player's own cell is a hazard. Otherwise it could keep them there for good.
fn place_aside(world: &World, other: Entity) -> Option<Cell> {
    let follows = world.creature(other).is_companion() && world.species(other).habitat.is_none();
    let is_on_hazard = world.level().is(world.cell(world.player()), |terrain| terrain.hazard && !terrain.solid);
    (follows && is_on_hazard && !can_take_place(world, other)).then(|| free_cell_near(world, world.cell(other)))?
}

fn can_take_place(world: &World, other: Entity) -> bool {
    !world.is_imperilled_by(other, world.level().terrain(world.cell(world.player())))
}

fn enter(world: &mut World, cell: Cell) -> Outcome {
    let player = world.player();
    ensure(world.level().contains(cell), || "You cannot go that way.")?;
    let is_rooted = world.has_trait(player, Trait::Rooted);
    match world.occupant(cell) {
        Some(other) if world.is_enemy(other) => strike(world, player, other),
        Some(other) if world.is_villager(other) => return Ok(meet(world, other, !is_rooted)),
        _ if world.level().is(cell, |terrain| terrain.solid && !world.is_borne_by(player, terrain)) => {
            return touch(world, cell);
        }
        _ if is_rooted => world.tell(Tone::Warning, HELD_FAST),
        Some(other) if let Some(aside) = place_aside(world, other) => {
            set_cell(world, other, aside);
            walk_into(world, player, cell);
        }
        Some(other) => {
            ensure(can_take_place(world, other), || format!("{} cannot stand where you are.", who(world, other)))?;
            swap_places(world, player, other);
        }
        None => {
            world.cue(Cue::Step { wet: is_wet(world, cell) && !world.floats(player) });
            walk_into(world, player, cell);
            name_what_is_here(world, cell);
        }
    }
    Ok(Cost::Turn)
}

fn name_what_is_here(world: &mut World, cell: Cell) {
    const MAX_NAMED: usize = 5;
    let pile = pile_at(world, cell).to_vec();
    for &item in &pile {
        set_passed_over(world, item, true);
    }
    if let Some(&top) = pile.last() {
        let mut names: Vec<String> = pile.iter().rev().take(MAX_NAMED).map(|&item| name_stack(world, item)).collect();
        names.extend((pile.len() > MAX_NAMED).then(|| "more".into()));
        tell_of(world, top, Tone::Plain, format!("You see {} here.", listed(&names)));
    }
    match world.level().terrain(cell).stairs {
        Some(Stairs::Down) => world.tell(Tone::Plain, "Stairs lead down here."),
        Some(Stairs::Up) => world.tell(Tone::Plain, "Stairs lead up here."),
        None => {}
    }
}

/// A villager has a word for the player, and lets them by if there is no other way.
fn meet(world: &mut World, villager: Entity, can_step: bool) -> Cost {
    let must_pass = can_step && is_in_the_way(world, villager) && can_take_place(world, villager);
    talk(world, villager, !must_pass || world.is_trader(villager));
    if !must_pass {
        return Cost::Free;
    }
    let player = world.player();
    let cell = world.cell(villager);
    world.tell(Tone::Plain, format!("You squeeze past {}.", who(world, villager)));
    swap_places(world, player, villager);
    name_what_is_here(world, cell);
    Cost::Turn
}

fn talk(world: &mut World, other: Entity, stops_to_listen: bool) {
    let def = world.species(other).clone();
    let said = world.creature(other).mind.lines_said;
    world.creature_mut(other).mind.lines_said = said.wrapping_add(1);
    let line = def.says.get(usize::from(said) % def.says.len().max(1)).map_or("Hello.", |line| line);
    world.tell(Tone::Plain, format!("{} says, “{line}”", who(world, other)));
    if stops_to_listen {
        world.cue(Cue::Talk { with: world.serial(other), line: line.into() });
    }
}

fn touch(world: &mut World, cell: Cell) -> Outcome {
    let terrain = world.level().terrain(cell).clone();
    let name = terrain.name();
    let can_be_lit = |kindled: &&TerrainId| !world.catalog().terrain(kindled).fire;
    if terrain.touched.is_some() {
        open_door(world, cell);
    } else if let Some(plunge) = terrain.plunge() {
        let fate = if plunge == Plunge::Fall { "fall" } else { "be swept away" };
        return Err(format!("The way is blocked: {name}. You would {fate}, so it takes a leap.").into());
    } else if terrain.beacon {
        reach_beacon(world, cell, &terrain)?;
    } else if let Some(snuffed) = &terrain.snuffed {
        world.tell(Tone::Plain, format!("You put out the {name}."));
        change_terrain(world, cell, snuffed);
    } else if let Some(kindled) = terrain.kindled.as_ref().filter(can_be_lit) {
        ensure(can_kindle(world), || format!("You need a burning light to kindle the {name}."))?;
        world.tell(Tone::Plain, format!("You light the {}.", world.catalog().terrain(kindled).name()));
        change_terrain(world, cell, kindled);
    } else {
        return Err(format!("The way is blocked: {name}.").into());
    }
    Ok(Cost::Turn)
}

/// Whether the player has a light with a wick burning. A closed shutter can be opened a crack.
pub fn can_kindle(world: &World) -> bool {
    world.contents(world.player()).iter().any(|&item| {
        let has_wick = |light: &Light| light.flame || light.duration.is_some() || world.def(item).has::<Shutter>();
        active::<Light>(world, item).any(has_wick) && fuel_left(world, item) != Some(0)
    })
}

fn reach_beacon(world: &mut World, cell: Cell, beacon: &TerrainDef) -> Result<(), Refusal> {
    ensure(carries_goal(world), || "The great lamp is cold. No common flame will light it.")?;
    ensure_way_is_open(world, "the lamp")?;
    if beacon.climbs.is_some() {
        world.tell(Tone::Plain, "You begin the climb, and the way down is lost behind you.");
        world.shared_mut::<LevelChange>().0 = Some((world.level().depth, Arrival::Climbing(cell)));
    } else {
        win(world, cell, beacon);
    }
    Ok(())
}

fn win(world: &mut World, cell: Cell, beacon: &TerrainDef) {
    if let Some(item) = world.all_inside(world.player()).into_iter().find(|&item| is_goal(world, item)) {
        tell_of(
            world,
            item,
            Tone::Good,
            format!("You set {} in the great lamp, and its beam goes out over the storm.", the(world, item)),
        );
        use_up(world, item, 1);
    }
    if let Some(lit) = &beacon.kindled {
        change_terrain(world, cell, lit);
    }
    world.run_mut().ending = Some(Ending::Won);
    world.cue(Cue::NewLevel);
}
