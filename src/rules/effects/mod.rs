//! Using items, and carrying out the effects that uses, triggers, traps and creatures have queued.

mod apply;
mod consuming;
mod on_items;
mod usage;

pub use {
    consuming::{consume, pure_healing},
    usage::use_item,
};

use crate::model::{EffectQueue, GameState, Logging, QueuedEffects, Tone};
use bevy::ecs::prelude::World;

/// Triggers that set each other off stop after this many links, or this many effects in all.
const MAX_GENERATIONS: u32 = 16;
const MAX_CHAINED_EFFECTS: usize = 1000;

pub(super) fn resolve(world: &mut World) {
    let mut chained = 0;
    let mut was_cut = false;
    while let Some(mut queued) = world.resource_mut::<EffectQueue>().queue.pop_front() {
        chained += usize::from(queued.generation > 0);
        // What is cut still spends its item, or cutting would make things last for ever.
        if queued.generation > 0 && (queued.generation >= MAX_GENERATIONS || chained > MAX_CHAINED_EFFECTS) {
            was_cut = true;
            queued = QueuedEffects { effects: Vec::new(), wears: false, ..queued };
        }
        world.resource_mut::<EffectQueue>().generation = queued.generation + 1;
        apply::carry_out(world, queued);
    }
    if was_cut && !world.run().is_over() {
        cut_off(world);
    }
}

pub(super) fn cut_off(world: &mut World) {
    *world.resource_mut::<EffectQueue>() = EffectQueue::default();
    world.tell(
        Tone::Warning,
        format!("The chain of effects is cut off: triggers may feed each other at most {MAX_GENERATIONS} times."),
    );
}
