//! Terrain that changes by itself when its conditions hold: gates, eyes, plates and the like.

use super::changes::change_terrain;
use crate::{
    content::Shift,
    model::{Cell, Creatures, GameState, Items, Logging, QueuedEffects, enqueue, request_settling, terrain_noun},
    rules::{features::Scope, lighting::sight},
};
use bevy::ecs::prelude::World;

/// What cannot be seen from this near is heard.
const EARSHOT: i32 = 8;

fn due_at<'a>(world: &World, cell: Cell, shifts: &'a [Shift]) -> Option<&'a Shift> {
    let scope = Scope::of_cell(world, cell);
    let would_bury = |shift: &Shift| {
        let new = world.catalog().terrain(&shift.into);
        new.solid && new.plunge().is_none() && world.occupant(cell).is_some()
    };
    shifts.iter().find(|shift| scope.all_hold(&shift.when) && !would_bury(shift))
}

/// All are judged by the level as it was, so no direction is favoured.
pub fn shift(world: &mut World) {
    let level = world.level();
    let mut due = Vec::new();
    for &cell in &level.shifting {
        if let Some(shift) = due_at(world, cell, &level.terrain(cell).shifts) {
            due.push((cell, shift.clone()));
        }
    }
    for (cell, shift) in due {
        let old = world.level().terrain(cell).clone();
        change_terrain(world, cell, &shift.into);
        // It is refused where it would shut the player in.
        if world.level().terrain(cell).id == old.id {
            continue;
        }
        request_settling(world);
        let is_noticed = sight(world).shows(cell) || cell.is_within(EARSHOT, world.cell(world.player()));
        if is_noticed && !shift.message.is_empty() {
            world.tell_once(&*shift.message);
        }
        if !shift.effects.is_empty() {
            let queued = QueuedEffects::at(cell, &shift.effects, terrain_noun(&old)).of_ground();
            enqueue(world, QueuedEffects { radius: shift.radius, color: Some(old.color), ..queued });
        }
    }
}
