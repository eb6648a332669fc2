//! Using items, and the queue of effects that uses, triggers, traps and creatures feed.

mod apply;
mod on_items;
mod timers;
mod travel;
mod usage;

use super::prelude::*;

/// Triggers that set each other off stop after this many links, or this many effects in all.
const MAX_GENERATIONS: u32 = 16;
const MAX_CHAINED_JOBS: usize = 1000;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct EffectsSchedule;

pub fn plugin(app: &mut App) {
    let timers = (timers::age_items, timers::spread_fire, timers::expire_terrain).chain().run_if(on_tick);
    add_schedule(app, EffectsSchedule).add_systems(
        EffectsSchedule,
        (handles(usage::handle), timers::share_out_ages.run_if(on_rebind), timers, resolve.run_if(derives)).chain(),
    );
}

pub(super) fn resolve(world: &mut World) {
    let (mut chained, mut was_cut) = (0, false);
    while let Some(mut job) = world.resource_mut::<Jobs>().queue.pop_front() {
        chained += usize::from(job.generation > 0);
        // A job that is cut still spends its item, or cutting would make things last for ever.
        if job.generation > 0 && (job.generation >= MAX_GENERATIONS || chained > MAX_CHAINED_JOBS) {
            was_cut = true;
            job = Job { effects: Vec::new(), wears: false, ..job };
        }
        world.resource_mut::<Jobs>().generation = job.generation + 1;
        apply::carry_out(world, job);
    }
    if was_cut && !world.run().is_over() {
        cut_off(world);
    }
}

pub(super) fn cut_off(world: &mut World) {
    *world.resource_mut::<Jobs>() = Jobs::default();
    world.tell(
        Tone::Warning,
        format!("The chain of effects is cut off: triggers may feed each other at most {MAX_GENERATIONS} times."),
    );
}
