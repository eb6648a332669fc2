//! Wear and tear.

use crate::{
    content::{Effect, Moment, Trigger},
    model::{
        Creatures, EffectQueue, Items, Lookup, QueuedEffects, Tone, enqueue, request_settling, state_mut, state_of,
    },
    rules::{
        features::{active, triggers},
        identification::{item_does, tell_of},
        inventory::{isolate, use_up},
        lighting::is_witnessed,
    },
};
use bevy::ecs::prelude::{Component, Entity, World};

/// The points of durability that an item has lost.
#[derive(Component, Clone, Default, PartialEq)]
pub struct WearAndTear(i32);

pub fn wear_and_tear(world: &World, item: Entity) -> i32 {
    state_of::<WearAndTear>(world, item).0
}

/// Wears an item by one point. It warns when a quarter is left, and breaks at none.
pub fn wear_down(world: &mut World, item: Entity) {
    let Some(durability) = world.def(item).durability else { return };
    isolate(world, item);
    add_wear(world, item, 1);
    let left = durability - wear_and_tear(world, item);
    let mine = world.is_player(world.outermost(item));
    if left <= 0 {
        if is_witnessed(world, item) {
            tell_of(world, item, if mine { Tone::Bad } else { Tone::Plain }, item_does(world, item, "breaks!"));
        }
        request_settling(world);
        run_and_use_up(world, item, Moment::Break);
    } else if mine && left == (durability / 4).max(1) {
        tell_of(world, item, Tone::Warning, item_does(world, item, "is badly worn, and about to give way."));
    }
}

/// A negative number repairs it.
pub fn add_wear(world: &mut World, item: Entity, points: i32) {
    let mut wear = state_mut::<WearAndTear>(world, item);
    wear.0 = (wear.0 + points).max(0);
}

/// Runs a last trigger, after which the item is gone, unless the trigger has turned it into something else.
fn run_and_use_up(world: &mut World, item: Entity, moment: Moment) {
    let is_transform = |effect: &Effect| matches!(effect, Effect::Transform(_) | Effect::Repair(_));
    let lives_on = active::<Trigger>(world, item)
        .any(|trigger| trigger.on == moment && trigger.odds() >= 1.0 && trigger.effects.iter().any(is_transform));
    if !triggers::run(world, item, moment, None) {
        use_up(world, item, 1);
    } else if !lives_on {
        // By the trigger's own effects if it has any, so that what they leave behind takes the item's place.
        match world.shared_mut::<EffectQueue>().into_inner().queue.back_mut() {
            Some(last) if last.item == Some(item) && last.needs_item && !last.wears => last.spend = true,
            _ => enqueue(
                world,
                QueuedEffects { item: Some(item), needs_item: true, spend: true, ..QueuedEffects::default() },
            ),
        }
    }
}
