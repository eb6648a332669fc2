//! Items that can be turned on and off.

use super::live::refresh_live;
use crate::{
    content::{ItemDef, OnOff},
    model::{Items, state_mut, state_of},
};
use bevy::ecs::prelude::{Component, Entity, World};

/// Whether the item has been switched away from how its kind starts.
#[derive(Component, Clone, Default, PartialEq)]
pub struct Switch(bool);

impl Switch {
    pub fn new(is_flipped: bool) -> Switch {
        Switch(is_flipped)
    }

    pub fn is_flipped(&self) -> bool {
        self.0
    }

    pub fn is_on(&self, def: &ItemDef) -> bool {
        def.first::<OnOff>().is_some_and(|switch| switch.starts_on != self.0)
    }
}

pub fn is_on(world: &World, item: Entity) -> bool {
    state_of::<Switch>(world, item).is_on(world.def(item))
}

pub fn switch(world: &mut World, item: Entity, on: bool) {
    let is_flipped = world.def(item).first::<OnOff>().is_some_and(|switch| switch.starts_on != on);
    state_mut::<Switch>(world, item).0 = is_flipped;
    refresh_live(world, item);
}
