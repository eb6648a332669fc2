//! Statuses: how they begin, act each turn, and end.

mod states;

pub use states::hold_states;

use crate::{
    content::{StatusDef, StatusId, Trait},
    model::{
        Blame, Creatures, GameState, HELD_TURNS, Items, Logging, Lookup, QueuedEffects, Statuses, Tally, Tone,
        creatures_that, enqueue, is_held, state_of,
    },
    rules::lighting::{Clarity, clarity_of, is_witnessed, who_does},
};
use bevy::ecs::prelude::{DetectChangesMut, Entity, Mut, World};

/// A second dose lasts as long as the longer of the two.
pub fn add_status(world: &mut World, creature: Entity, id: &StatusId, turns: i32) {
    let Some(status) = world.catalog().statuses.get(id.as_str()).cloned() else { return };
    if !world.is_alive(creature) || world.is_missing(creature) || world.species(creature).immune.contains(id) {
        return;
    }
    if world.statuses(creature).any(|has| has.wards.contains(id)) {
        return;
    }
    if status.traits.contains(&Trait::Stunned) {
        world.creature_mut(creature).mind.windup = None;
    }
    if status.harmful {
        note_blame(world, creature, id);
    }
    let mut statuses = statuses_mut(world, creature);
    // Nothing is derived from the turns that are left.
    if let Some((_, left)) = statuses.bypass_change_detection().0.iter_mut().find(|(has, _)| has == id) {
        let hold = if is_held(turns) || is_held(*left) { HELD_TURNS } else { 0 };
        *left = hold + (turns % HELD_TURNS).max(*left % HELD_TURNS);
        return;
    }
    statuses.0.push((id.clone(), turns));
    if !status.quiet && is_witnessed(world, creature) {
        let tone = match (world.is_player(creature), status.harmful) {
            (false, _) => Tone::Plain,
            (true, true) => Tone::Bad,
            (true, false) => Tone::Good,
        };
        world.tell(tone, format!("{} {}.", who_does(world, creature, "are", "is"), status.name()));
    }
}

fn note_blame(world: &mut World, creature: Entity, id: &StatusId) {
    let ailment = (world.serial(creature), id.clone());
    let is_player = world.is_player(creature);
    let mut tally = world.shared_mut::<Tally>();
    tally.ailments.retain(|earlier| *earlier != ailment);
    if tally.blame != Blame::Other {
        tally.counts.harms_to_player += u32::from(is_player && tally.blame == Blame::Ground);
        tally.ailments.push(ailment);
    }
}

fn blame_for(world: &World, creature: Entity, id: &StatusId) -> Blame {
    let is_of_ground = world.shared::<Tally>().ailments.contains(&(world.serial(creature), id.clone()));
    if is_of_ground { Blame::Aftermath } else { Blame::Other }
}

pub fn end_statuses(world: &mut World, creature: Entity, ends: impl Fn(&StatusDef) -> bool) {
    for status in world.statuses(creature).filter(|status| ends(status)).cloned().collect::<Vec<_>>() {
        statuses_mut(world, creature).0.retain(|(id, _)| *id != status.id);
        let ailment = (world.serial(creature), status.id.clone());
        world.shared_mut::<Tally>().ailments.retain(|earlier| *earlier != ailment);
        if !status.quiet
            && world.is_alive(creature)
            && world.run().ending.is_none()
            && clarity_of(world, creature) == Clarity::Clear
        {
            world.tell(Tone::Plain, format!("{} no longer {}.", who_does(world, creature, "are", "is"), status.name()));
        }
    }
}

fn statuses_mut(world: &mut World, creature: Entity) -> Mut<'_, Statuses> {
    world.part_mut(creature).expect("a creature")
}

/// The creatures that have any status, in the order that they act.
fn afflicted(world: &World) -> Vec<Entity> {
    creatures_that(world, |statuses: &Statuses| !statuses.0.is_empty())
}

pub fn act_and_count_down(world: &mut World) {
    let catalog = world.catalog().clone();
    for creature in afflicted(world) {
        if world.is_missing(creature) {
            continue;
        }
        let mut acting = Vec::new();
        // Nothing is derived from the turns that are left.
        for (id, left) in &mut statuses_mut(world, creature).bypass_change_detection().0 {
            // One whose definition is missing keeps its time.
            let Some(status) = catalog.statuses.get(id.as_str()) else { continue };
            *left -= i32::from(*left != HELD_TURNS);
            if !status.each_turn.is_empty() {
                acting.push(status);
            }
        }
        for status in acting {
            let queued = QueuedEffects::on(world, creature, &status.each_turn, status.cause_of_death());
            let blame = blame_for(world, creature, &status.id);
            enqueue(world, QueuedEffects { quiet: true, blame, holder: Some(creature), ..queued });
        }
    }
}

pub fn end_those_run_out(world: &mut World) {
    for creature in creatures_that(world, |statuses: &Statuses| statuses.0.iter().any(|&(_, left)| left <= 0)) {
        let statuses = state_of::<Statuses>(world, creature).0.iter();
        let over: Vec<StatusId> = statuses.filter(|(_, left)| *left <= 0).map(|(id, _)| id.clone()).collect();
        if !over.is_empty() && !world.run().is_over() {
            let ending: Vec<_> = world.statuses(creature).filter(|status| over.contains(&status.id)).cloned().collect();
            end_statuses(world, creature, |status| over.contains(&status.id));
            for status in ending.iter().filter(|status| !status.on_end.is_empty()) {
                let queued = QueuedEffects::on(world, creature, &status.on_end, status.cause_of_death());
                enqueue(world, QueuedEffects { holder: Some(creature), ..queued });
            }
        }
    }
}
