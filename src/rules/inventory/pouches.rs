//! Containers that take things by themselves, and whose contents are used as if they were in the pack.

use super::{containers::check_room, moving::give};
use crate::{
    content::{Feature, listed},
    model::{Creatures, Items, Tone, is_goal},
    rules::identification::{apparent_def, name_stack, tell_of, the},
};
use bevy::ecs::prelude::{Entity, World};

/// The player's pouch that would take an item. Nothing is put away that works by being carried.
pub(super) fn pouch_for(world: &World, item: Entity) -> Option<Entity> {
    let is_inert = || !apparent_def(world, item).features.iter().any(Feature::is_passive) && !is_goal(world, item);
    let pouches = world.contents(world.player()).iter().copied().filter(|&pouch| world.is_pouch(pouch));
    pouches
        .filter(|&pouch| is_inert() && check_room(world, item, pouch).is_ok())
        .min_by_key(|&pouch| world.serial(pouch))
}

/// Fills a pouch that has just come into the pack with what is loose there.
pub(super) fn gather_into(world: &mut World, pouch: Entity) {
    let mut names = Vec::new();
    for item in world.contents(world.player()).to_vec() {
        if pouch_for(world, item) == Some(pouch) {
            names.push(name_stack(world, item));
            give(world, item, pouch);
        }
    }
    if !names.is_empty() {
        tell_of(world, pouch, Tone::Plain, format!("You put {} in {}.", listed(&names), the(world, pouch)));
    }
}

/// What a creature has in its pack, each pouch followed by what is in it.
pub fn at_fingertips(world: &World, creature: Entity) -> Vec<Entity> {
    let mut items = Vec::new();
    for &item in world.contents(creature) {
        items.push(item);
        items.extend(world.contents(item).iter().filter(|_| world.is_pouch(item)));
    }
    items
}
