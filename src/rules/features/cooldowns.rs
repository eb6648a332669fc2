//! When each of a creature's abilities can next be used.

use crate::{
    content::Label,
    model::{GameState, MAX_COUNTER, state_mut, state_of},
};
use bevy::ecs::prelude::{Component, Entity, World};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The turn at which each is ready. They are the creature's, so that carrying two of an item gains nothing.
#[derive(Component, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Cooldowns(BTreeMap<Label, i32>);

pub fn ready_in(world: &World, creature: Entity, ability: &Label) -> i32 {
    state_of::<Cooldowns>(world, creature).0.get(ability).map_or(0, |ready| (ready - world.run().turn).max(0))
}

pub fn start_cooldown(world: &mut World, creature: Entity, ability: Label, turns: i32) {
    let ready = (world.run().turn + turns).min(MAX_COUNTER);
    state_mut::<Cooldowns>(world, creature).0.insert(ability, ready);
}

pub fn shorten_cooldowns(world: &mut World, creature: Entity, turns: i32) {
    let now = world.run().turn;
    state_mut::<Cooldowns>(world, creature).0.retain(|_, ready| {
        *ready -= turns;
        *ready > now
    });
}
