//! Statuses act before the creatures do and run out after, so one that is given on any turn lasts its full time.

use crate::{
    content::{StatusDef, StatusId},
    model::{Creatures, Job, State, end_statuses, queue},
};
use bevy::ecs::prelude::World;
use std::sync::Arc;

pub fn act_and_count_down(world: &mut World) {
    for creature in world.creatures().to_vec() {
        if world.creature(creature).statuses.is_empty() || world.is_missing(creature) {
            continue;
        }
        // One whose definition is missing is not among these, and so keeps its time.
        let statuses: Vec<Arc<StatusDef>> = world.statuses(creature).cloned().collect();
        for status in statuses.iter().filter(|status| !status.each_turn.is_empty()) {
            queue(world, Job { quiet: true, ..Job::on(world, creature, &status.each_turn, status.cause_of_death()) });
        }
        for (id, left) in &mut world.creature_mut(creature).statuses {
            *left -= i32::from(statuses.iter().any(|status| status.id == *id));
        }
    }
}

pub fn end_those_run_out(world: &mut World) {
    for creature in world.creatures().to_vec() {
        let statuses = world.creature(creature).statuses.iter();
        let over: Vec<StatusId> = statuses.filter(|(_, left)| *left <= 0).map(|(id, _)| id.clone()).collect();
        if !over.is_empty() && !world.run().is_over() {
            end_statuses(world, creature, |status| over.contains(&status.id));
        }
    }
}
