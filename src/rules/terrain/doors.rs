//! Opening and shutting doors.

use super::changes::change_terrain;
use crate::{
    model::{Cell, Cost, Creatures, Cue, GameState, Items, Logging, Outcome, Tone, ensure},
    rules::{inventory::pile_at, lighting::sight},
};
use bevy::ecs::prelude::World;

pub fn open_door(world: &mut World, cell: Cell) {
    if let Some(open) = world.level().terrain(cell).touched.clone() {
        change_terrain(world, cell, &open);
        if sight(world).has_line_to(cell) {
            world.cue(Cue::Door);
        }
    }
}

pub fn close_doors(world: &mut World) -> Outcome {
    let is_clear =
        |cell: &Cell| world.is_free(*cell) && (pile_at(world, *cell).is_empty() || !sight(world).shows(*cell));
    let neighbours = world.cell(world.player()).neighbours().filter(is_clear);
    let doors: Vec<_> =
        neighbours.filter_map(|cell| Some((cell, world.level().terrain(cell).closed.clone()?))).collect();
    ensure(!doors.is_empty(), || "There is no open door beside you that can be shut.")?;
    for (cell, closed) in doors {
        // A refusal would tell for free that something lies in a dark doorway.
        match pile_at(world, cell).is_empty() {
            true => change_terrain(world, cell, &closed),
            false => world.tell(Tone::Plain, "Something is in the way of the door."),
        }
    }
    world.cue(Cue::Door);
    Ok(Cost::Turn)
}
