//! The charges of a `Consume`.

use crate::{
    content::Consume,
    model::{state_mut, state_of},
};
use bevy::ecs::prelude::{Component, Entity, World};

#[derive(Component, Clone, Default, PartialEq)]
pub struct ChargesSpent(i32);

pub fn charges_spent(world: &World, item: Entity) -> i32 {
    state_of::<ChargesSpent>(world, item).0
}

pub fn charges_left(world: &World, item: Entity, consume: &Consume) -> i32 {
    (consume.charges - charges_spent(world, item)).max(0)
}

/// A negative number gives charges back.
pub fn spend_charges(world: &mut World, item: Entity, charges: i32) {
    let mut spent = state_mut::<ChargesSpent>(world, item);
    spent.0 = (spent.0 + charges).max(0);
}

/// Whether a use changes one item's state, so that it must first be taken from its stack.
pub fn keeps_charge_count(consume: &Consume) -> bool {
    consume.charges > 1 || consume.keep
}
