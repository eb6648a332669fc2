//! Using items and abilities, and carrying out the effects that uses, triggers, traps and creatures have queued.

mod abilities;
mod apply;
mod consuming;
mod on_creatures;
mod on_items;
mod on_level;
mod resolution;
mod usage;

pub use {
    abilities::{Offer, abilities_of, invoke, use_ability},
    consuming::{consume, pure_healing},
    on_creatures::steal,
    on_items::choices_for,
    usage::{check_choice, use_item},
};

use crate::model::{EffectQueue, GameState, ImmediateEffects, Logging, Lookup, QueuedEffects, Tone};
use bevy::{app::App, ecs::prelude::World};

/// Triggers that set each other off stop after this many links, or this many effects in all.
const MAX_GENERATIONS: u32 = 16;
const MAX_CHAINED_EFFECTS: usize = 1000;

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(ImmediateEffects(resolution::carry_out));
}

pub(super) fn resolve(world: &mut World) {
    let waiting = world.shared::<EffectQueue>();
    if waiting.queue.is_empty() && waiting.repeats == 0 {
        return;
    }
    let mut chained = 0;
    let mut was_cut = false;
    world.shared_mut::<EffectQueue>().repeats = 0;
    while let Some(mut queued) = world.shared_mut::<EffectQueue>().queue.pop_front() {
        chained += usize::from(queued.generation > 0);
        // What is cut still spends its item, or cutting would make things last for ever.
        if queued.generation > 0 && (queued.generation >= MAX_GENERATIONS || chained > MAX_CHAINED_EFFECTS) {
            was_cut = true;
            queued = QueuedEffects { effects: Vec::new(), wears: false, ..queued };
        }
        let mut waiting = world.shared_mut::<EffectQueue>();
        waiting.generation = queued.generation + 1;
        // One allowance for a whole chain, or each link could spend it again.
        waiting.repeats *= u32::from(queued.generation > 0);
        resolution::carry_out(world, queued);
    }
    if was_cut && !world.run().is_over() {
        cut_off(world);
    }
}

pub(super) fn cut_off(world: &mut World) {
    *world.shared_mut::<EffectQueue>() = EffectQueue::default();
    world.tell(
        Tone::Warning,
        format!("The chain of effects is cut off: triggers may feed each other at most {MAX_GENERATIONS} times."),
    );
}
