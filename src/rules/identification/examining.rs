//! Finding out about one item: its kind, and whether it is cursed.

use super::{
    knowledge::{Knowledge, apparent_def, is_unknown, learn_item},
    names::{item_does, tell_of, the},
};
use crate::{
    content::{Wear, listed},
    model::{Creatures, Items, Logging, Tone, state_mut, state_of},
};
use bevy::ecs::prelude::{Component, Entity, World};

/// Whether the player knows if the item is cursed.
#[derive(Component, Clone, Default, PartialEq)]
pub struct Examined(bool);

pub fn is_examined(world: &World, item: Entity) -> bool {
    state_of::<Examined>(world, item).0
}

pub fn mark_examined(world: &mut World, item: Entity) {
    state_mut::<Examined>(world, item).0 = true;
}

pub fn shows_curse(world: &World, item: Entity) -> bool {
    world.item(item).cursed > 0 && is_examined(world, item)
}

/// Whether `Identify` has anything to tell of an item: its kind, or whether something wearable is cursed.
pub fn can_be_identified(world: &World, item: Entity) -> bool {
    is_unknown(world, &world.item(item).id) || (!is_examined(world, item) && world.def(item).curse_chance > 0.0)
}

pub fn identify(world: &mut World, chosen: Option<Entity>, source: Option<Entity>) {
    let mut pack = world.all_inside(world.player());
    pack.retain(|&item| Some(item) != source && can_be_identified(world, item));
    pack.sort_by_key(|&item| (Some(item) != chosen, !is_unknown(world, &world.item(item).id)));
    let Some(&item) = pack.first() else { return world.tell(Tone::Plain, "You carry nothing that is unknown.") };
    learn_item(world, item);
    if examine(world, item) {
        let verdict = if world.item(item).cursed > 0 { "is cursed." } else { "is not cursed." };
        tell_of(world, item, Tone::Plain, item_does(world, item, verdict));
    }
}

/// Shows whether an item is cursed, and says whether that can matter for it.
fn examine(world: &mut World, item: Entity) -> bool {
    let is_alike = is_unknown(world, &world.item(item).id) && world.def(item).pool().is_none();
    let matters = apparent_def(world, item).has::<Wear>() || world.item(item).cursed > 0 || is_alike;
    if matters {
        mark_examined(world, item);
    }
    matters
}

pub fn sense_magic(world: &mut World) {
    let mut cursed = Vec::new();
    for item in world.all_inside(world.player()) {
        examine(world, item);
        if world.def(item).pool().is_some() {
            let id = world.item(item).id.clone();
            world.resource_mut::<Knowledge>().sensed.insert(id);
        }
        cursed.extend((world.item(item).cursed > 0).then(|| the(world, item)));
    }
    world.tell(Tone::Good, "You sense the good and the bad in what you carry.");
    if !cursed.is_empty() {
        world.tell(Tone::Warning, format!("There is a curse on {}.", listed(&cursed)));
    }
}
