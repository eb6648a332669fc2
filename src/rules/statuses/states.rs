//! Statuses that are held for as long as their conditions do.

use super::{add_status, end_statuses, statuses_mut};
use crate::{
    content::{ChallengeDef, State, StatusId},
    model::{
        Creature, Creatures, GameState, HELD_TURNS, Occasion, Statuses, challenges, is_held, request_settling, state_of,
    },
    rules::{features::Scope, lighting::note_darkness},
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

/// Brings every creature's states up to date with the light as it is now, and asks for settling if any has changed.
pub fn hold_states(world: &mut World) {
    let imposed: Vec<_> = challenges(world).cloned().collect();
    let mut holders = Vec::with_capacity(world.creatures().len());
    for &creature in world.creatures() {
        let body = world.creature(creature);
        let has_any = !body.species().states.is_empty()
            || (!imposed.is_empty() && imposed_on(body, &imposed).next().is_some())
            || state_of::<Statuses>(world, creature).0.iter().any(|&(_, turns)| is_held(turns));
        if has_any && !body.is_missing() {
            holders.push(creature);
        }
    }
    if holders.is_empty() || world.run().is_over() {
        return;
    }
    note_darkness(world);
    let player = world.player();
    let mut wanted: Vec<StatusId> = Vec::new();
    for creature in holders {
        let scope =
            Scope::at_moment(world, None, Some(creature), Occasion::with((player != creature).then_some(player)));
        let body = world.creature(creature);
        wanted.clear();
        for state in &body.species().states {
            if scope.all_hold(&state.when) {
                wanted.push(state.status.clone());
            }
        }
        if !imposed.is_empty() {
            let holding = imposed_on(body, &imposed).filter(|state| scope.all_hold(&state.when));
            wanted.extend(holding.map(|state| state.status.clone()));
        }
        let statuses = &state_of::<Statuses>(world, creature).0;
        let held = || statuses.iter().filter(|&&(_, turns)| is_held(turns));
        if held().count() == wanted.len() && wanted.iter().all(|id| held().any(|(has, _)| has == id)) {
            continue;
        }
        let before = held_by(world, creature);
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

fn imposed_on<'a>(body: &Creature, challenges: &'a [Arc<ChallengeDef>]) -> impl Iterator<Item = &'a State> + use<'a> {
    let (is_player, is_enemy) = (body.is_player(), body.is_enemy());
    let concerned = challenges.iter().filter(move |_| is_player || is_enemy);
    concerned.flat_map(move |challenge| if is_player { &challenge.states } else { &challenge.foe_states })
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
