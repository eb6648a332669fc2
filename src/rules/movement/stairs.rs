//! Asks for a change of level, by stairs or by portal. `worldgen` makes it.

use crate::{
    content::{Stairs, Trait},
    model::{
        Arrival, Cost, Creatures, GameState, Items, LevelChange, Logging, Lookup, Outcome, Refusal, Tone, carries_goal,
        ensure, ensure_way_is_open, last_depth,
    },
};
use bevy::ecs::prelude::World;

pub fn take_stairs(world: &mut World, way: Stairs) -> Outcome {
    let (step, arrival, word) = match way {
        Stairs::Down => (1, Stairs::Up, "down"),
        Stairs::Up => (-1, Stairs::Down, "up"),
    };
    let depth = world.level().depth + step;
    let is_on_stairs = world.level().terrain(world.cell(world.player())).stairs == Some(way);
    ensure(is_on_stairs && depth >= 0, || format!("There are no stairs {word} here."))?;
    ensure(!world.has_trait(world.player(), Trait::Rooted), || "You are held fast, and cannot take the stairs.")?;
    if way == Stairs::Down {
        ensure_way_is_open(world, "the stairs")?;
    }
    world.tell(Tone::Plain, format!("You go {word} the stairs."));
    let is_escaping = way == Stairs::Up && carries_goal(world) && !world.run().arena;
    let reached = if is_escaping { world.catalog().way_back_from(depth + 1) } else { depth };
    if reached != depth {
        world.tell(
            Tone::Warning,
            format!("The storm has broken the stairwell open. You climb {} levels.", depth + 1 - reached),
        );
    }
    world.shared_mut::<LevelChange>().0 = Some((reached, Arrival::At(arrival)));
    Ok(Cost::Turn)
}

/// Drops the player to the next level, if there is one.
pub fn fall(world: &mut World) {
    let depth = world.level().depth + 1;
    if depth > last_depth(world) {
        return world.tell(Tone::Plain, "There is nothing below you but rock.");
    }
    world.tell(Tone::Warning, "You sink through the floor.");
    world.shared_mut::<LevelChange>().0 = Some((depth, Arrival::Start));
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
        Ok(destination) => {
            let way_back = (destination.0 == 0).then(|| (world.level().depth, world.cell(world.player())));
            world.run_mut().portal = way_back;
            world.shared_mut::<LevelChange>().0 = Some(destination);
            world.tell(Tone::Good, "You step through a shimmering door.");
        }
    }
}
