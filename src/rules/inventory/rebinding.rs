//! Fits items to content that has changed under them.

use super::{
    containers::{accepts, accepts_kind, capacity, is_locked},
    moving::hand_over,
};
use crate::{
    model::{Items, Tone},
    rules::{
        features::refresh_live,
        identification::{item_does, name_stack, tell_of},
        lighting::is_witnessed,
    },
};
use bevy::ecs::prelude::World;

pub fn refresh_all(world: &mut World) {
    for item in world.every_item() {
        refresh_live(world, item);
    }
}

/// Empties out what a container no longer has room for or no longer accepts. A placeholder keeps its contents, since
/// its definition may come back.
pub fn spill_misfits(world: &mut World) {
    for container in world.every_item() {
        if !world.is_item(container) || world.item(container).is_missing() {
            continue;
        }
        let mut room = capacity(world, container).unwrap_or(usize::MAX);
        for item in world.contents(container).to_vec() {
            let is_accepted = world.item(item).is_missing()
                || accepts(world, container, item)
                || accepts_kind(world.def(container), world.def(item));
            if room > 0 && is_accepted {
                room -= 1;
                continue;
            }
            if is_witnessed(world, container) && !is_locked(world, container) {
                tell_of(
                    world,
                    item,
                    Tone::Warning,
                    format!("{} {}.", item_does(world, container, "spills"), name_stack(world, item)),
                );
            }
            hand_over(world, item, world.bearer(container), world.cell(container));
        }
    }
}
