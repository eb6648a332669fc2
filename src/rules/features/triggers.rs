//! Running a trigger queues its effects.

use super::conditions::{all_hold, is_placed_for};
use crate::{
    content::{Moment, Target, Trigger},
    model::{Creatures, Items, QueuedEffects, enqueue, rng_streams},
    rules::identification::name_one,
};
use bevy::ecs::prelude::{Entity, World};

/// Queues an item's active triggers for a moment, and says whether any was active. `other` is the other party.
pub fn run(world: &mut World, item: Entity, moment: Moment, other: Option<Entity>) -> bool {
    run_matching(world, item, other, |trigger| trigger.on == moment)
}

pub fn run_matching(world: &mut World, item: Entity, other: Option<Entity>, due: impl Fn(&Trigger) -> bool) -> bool {
    let is_active = |trigger: &&Trigger| {
        due(trigger) && is_placed_for::<Trigger>(world, item) && all_hold(world, item, &trigger.when)
    };
    let triggers: Vec<Trigger> = world.def(item).all::<Trigger>().filter(is_active).cloned().collect();
    for trigger in &triggers {
        // Only the player uses things, and for one that is fixed to the floor they count as its holder.
        let holder = if trigger.on == Moment::Use { Some(world.player()) } else { world.bearer(item) };
        queue(world, item, trigger, holder, other);
    }
    !triggers.is_empty()
}

pub fn queue(world: &mut World, item: Entity, trigger: &Trigger, holder: Option<Entity>, other: Option<Entity>) {
    if !rng_streams(world).effects.chance(trigger.chance) {
        return;
    }
    let target = if trigger.target == Target::Other {
        other
    } else {
        world.bearer(item).or(holder.filter(|_| matches!(trigger.on, Moment::Hit | Moment::Use)))
    };
    // With no other party, a blast or an effect on the item still happens where the item is, but not to its holder.
    let misses = trigger.target == Target::Other && other.is_none() && trigger.radius == 0;
    let queued = QueuedEffects {
        item: Some(item),
        whole_stack: matches!(trigger.on, Moment::Every(_) | Moment::BurnOut | Moment::Drop),
        // The last blow of a weapon that breaks on it still counts.
        needs_item: !matches!(trigger.on, Moment::Hit | Moment::Kill | Moment::Unequip),
        user: holder,
        target,
        radius: trigger.radius,
        color: trigger.color,
        spares_user: trigger.spares_user || misses,
        ..QueuedEffects::at(world.cell(target.unwrap_or(item)), &trigger.effects, name_one(world, item))
    };
    enqueue(world, queued);
}

pub fn run_carried(world: &mut World, holder: Entity, moment: Moment, other: Option<Entity>) {
    for item in world.contents(holder).to_vec() {
        run(world, item, moment, other);
    }
}
