//! What a step does, which depends on what is in the way.

use crate::rules::prelude::*;

pub fn walk(world: &mut World, direction: Direction) -> Outcome {
    let player = world.player();
    let astray = stagger(world, player);
    let outcome = enter(world, world.cell(player) + astray.unwrap_or(direction).offset());
    // While confused even a bump costs the turn, or walking at walls would be a free way to wait for luck.
    if outcome.is_err() && world.has_trait(player, Trait::Confused) {
        world.tell(Tone::Plain, "You stumble.");
        return Ok(Cost::Turn);
    }
    outcome
}

fn enter(world: &mut World, cell: Cell) -> Outcome {
    let player = world.player();
    ensure(world.level().contains(cell), || "You cannot go that way.")?;
    let is_rooted = world.has_trait(player, Trait::Rooted);
    match world.occupant(cell) {
        Some(other) if world.is_enemy(other) => strike(world, player, other),
        Some(other) if world.is_villager(other) => return Ok(meet(world, other, !is_rooted)),
        _ if world.level().terrain(cell).solid => return touch(world, cell),
        _ if is_rooted => world.tell(Tone::Warning, "You struggle, but are held fast."),
        Some(other) => swap_places(world, player, other),
        None => {
            world.cue(Cue::Step { wet: world.level().terrain(cell).wet && !world.floats(player) });
            step_into(world, player, cell);
            name_what_is_here(world, cell);
        }
    }
    Ok(Cost::Turn)
}

fn name_what_is_here(world: &mut World, cell: Cell) {
    const MOST_NAMED: usize = 5;
    let pile = world.pile(cell).to_vec();
    pile.iter().for_each(|&item| world.item_mut(item).passed_over = true);
    if let Some(&top) = pile.last() {
        let mut names: Vec<String> = pile.iter().rev().take(MOST_NAMED).map(|&item| some(world, item)).collect();
        names.extend((pile.len() > MOST_NAMED).then(|| "more".into()));
        world.tell_of(top, Tone::Plain, format!("You see {} here.", listed(&names)));
    }
    match world.level().terrain(cell).stairs {
        Some(Stairs::Down) => world.tell(Tone::Plain, "Stairs lead down here."),
        Some(Stairs::Up) => world.tell(Tone::Plain, "Stairs lead up here."),
        None => {}
    }
}

/// A villager has a word for the player, and lets them by if there is no other way.
fn meet(world: &mut World, villager: Entity, can_step: bool) -> Cost {
    let must_pass = can_step && is_in_the_way(world, villager);
    talk(world, villager, !must_pass || world.is_trader(villager));
    if !must_pass {
        return Cost::Free;
    }
    let (player, cell) = (world.player(), world.cell(villager));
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
    } else if terrain.beacon {
        ensure(carries_goal(world), || "The great lamp is cold. No common flame will light it.")?;
        win(world, cell, &terrain);
    } else if let Some(snuffed) = &terrain.snuffed {
        world.tell(Tone::Plain, format!("You put out the {name}."));
        change_terrain(world, cell, snuffed);
    } else if let Some(kindled) = terrain.kindled.as_ref().filter(can_be_lit) {
        let has_fire = |&item: &Entity| shining(world, item).any(|light| light.flame || light.duration.is_some());
        ensure(world.contents(world.player()).iter().any(has_fire), || {
            format!("You need a burning light to kindle the {name}.")
        })?;
        world.tell(Tone::Plain, format!("You light the {}.", world.catalog().terrain(kindled).name()));
        change_terrain(world, cell, kindled);
    } else {
        return Err(format!("The way is blocked: {name}.").into());
    }
    Ok(Cost::Turn)
}

fn win(world: &mut World, cell: Cell, beacon: &TerrainDef) {
    if let Some(item) = world.all_inside(world.player()).into_iter().find(|&item| is_goal(world, item)) {
        world.tell_of(
            item,
            Tone::Good,
            format!("You set {} in the great lamp, and its beam goes out over the storm.", the(world, item)),
        );
        use_up(world, item, 1);
    }
    beacon.kindled.iter().for_each(|lit| change_terrain(world, cell, lit));
    world.run_mut().ending = Some(Ending::Won);
    world.cue(Cue::NewLevel);
}

pub fn shoot(world: &mut World, at: Cell) -> Outcome {
    let player = world.player();
    let reach = world.stats(player).reach;
    ensure(reach > 1, || "You hold nothing that shoots or reaches.")?;
    let at = aim_at(world, reach, at)?;
    match world.occupant(at).filter(|&other| world.is_enemy(other)) {
        Some(enemy) => strike(world, player, enemy),
        // A refusal would tell for free whether a dark cell is empty.
        None => world.tell(Tone::Plain, "You hit nothing."),
    }
    Ok(Cost::Turn)
}

pub fn close_doors(world: &mut World) -> Outcome {
    let is_clear = |cell: &Cell| world.is_free(*cell) && (world.pile(*cell).is_empty() || !world.sight().shows(*cell));
    let neighbours = world.cell(world.player()).neighbours().filter(is_clear);
    let doors: Vec<_> =
        neighbours.filter_map(|cell| Some((cell, world.level().terrain(cell).closed.clone()?))).collect();
    ensure(!doors.is_empty(), || "There is no open door beside you that can be shut.")?;
    for (cell, closed) in doors {
        // A refusal would tell for free that something lies in a dark doorway.
        match world.pile(cell).is_empty() {
            true => change_terrain(world, cell, &closed),
            false => world.tell(Tone::Plain, "Something is in the way of the door."),
        }
    }
    world.cue(Cue::Door);
    Ok(Cost::Turn)
}
