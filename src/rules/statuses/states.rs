//! Statuses that are held for as long as their conditions do.

use super::{add_status, end_statuses, statuses_mut};
use crate::{
    content::StatusId,
    model::{Creature, Creatures, GameState, HELD_TURNS, Occasion, Statuses, is_held, request_settling, state_of},
    rules::{features::Scope, lighting::note_darkness},
};
use bevy::ecs::prelude::{Entity, World};

/// Brings every creature's states up to date with the light as it is now, and asks for settling if any has changed.
pub fn hold_states(world: &mut World) {
    let has_any = |&creature: &Entity| {
        let (body, statuses) = world.entity(creature).components::<(&Creature, &Statuses)>();
        !body.is_missing() && (!body.species().states.is_empty() || statuses.0.iter().any(|&(_, turns)| is_held(turns)))
    };
    let holders: Vec<Entity> = world.creatures().iter().copied().filter(has_any).collect();
    if holders.is_empty() || world.run().is_over() {
        return;
    }
    note_darkness(world);
    for creature in holders {
        let other = Some(world.player()).filter(|&player| player != creature);
        let scope = Scope::at_moment(world, None, Some(creature), Occasion::with(other));
        let holding = world.species(creature).states.iter().filter(|state| scope.all_hold(&state.when));
        let wanted: Vec<StatusId> = holding.map(|state| state.status.clone()).collect();
        let before = held_by(world, creature);
        if before.len() == wanted.len() && wanted.iter().all(|id| before.contains(id)) {
            continue;
        }
        for id in before.iter().filter(|id| !wanted.contains(id)) {
            release(world, creature, id);
        }
        for id in &wanted {
            add_status(world, creature, id, HELD_TURNS);
        }
        if held_by(world, creature) != before {
            request_settling(world);
        }
    }
}

/// A dose of the same status runs its own course.
fn release(world: &mut World, creature: Entity, id: &StatusId) {
    let mut statuses = statuses_mut(world, creature);
    match statuses.0.iter_mut().find(|(has, left)| has == id && *left > HELD_TURNS) {
        Some((_, left)) => *left -= HELD_TURNS,
        None => end_statuses(world, creature, |status| status.id == *id),
    }
}

fn held_by(world: &World, creature: Entity) -> Vec<StatusId> {
    let held = state_of::<Statuses>(world, creature).0.iter().filter(|&&(_, turns)| is_held(turns));
    held.map(|(id, _)| id.clone()).collect()
}
