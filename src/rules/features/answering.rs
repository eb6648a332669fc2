//! Which of a creature's items have anything to say to an event, so that a blow need not go through the whole pack.

use crate::{
    content::{Feature, Moment},
    model::{Items, state_mut, state_of},
};
use bevy::ecs::prelude::{Component, Entity, World};

/// What an item's features can be asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Call {
    Moment(Moment),
    Resist,
    Ability,
    Light,
}

/// In the order of the pack. It is renewed when an item comes in or changes, so some may have left since.
#[derive(Component, Default)]
pub(super) struct Answering(Vec<(Call, Entity)>);

fn call_of(feature: &Feature) -> Option<Call> {
    match feature {
        _ if feature.is_locked() => None,
        Feature::Trigger(trigger) if trigger.period().is_none() => Some(Call::Moment(trigger.on)),
        Feature::Resist(_) => Some(Call::Resist),
        Feature::Ability(_) => Some(Call::Ability),
        Feature::Light(_) => Some(Call::Light),
        _ => None,
    }
}

pub(super) fn renew(world: &mut World, creature: Entity) {
    let mut calls = Vec::new();
    for &item in world.contents(creature) {
        let first = calls.len();
        for call in world.def(item).features.iter().filter_map(call_of) {
            if !calls[first..].contains(&(call, item)) {
                calls.push((call, item));
            }
        }
    }
    state_mut::<Answering>(world, creature).0 = calls;
}

/// The items in a creature's pack that have a feature for `call`, whether or not its conditions hold.
pub fn answering(world: &World, creature: Entity, call: Call) -> impl Iterator<Item = Entity> {
    let listed = state_of::<Answering>(world, creature).0.iter().filter(move |(each, _)| *each == call);
    listed.map(|&(_, item)| item).filter(move |&item| world.parent(item) == Some(creature))
}
