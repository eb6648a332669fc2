//! The player puts things on and takes them off.

use super::slots::{put_on_in, slot_of};
use crate::{
    content::{SlotId, Wear},
    model::{Cost, Creatures, Cue, Items, Logging, Outcome, Serial, Tone, ensure},
    rules::{
        identification::{apparent_def, item_does, reveal, tell_of, the},
        inventory::{ensure_not_stuck, from_pack, restack, take_off},
    },
};
use bevy::ecs::prelude::{Entity, World};

/// Using what can only be worn puts it on.
pub fn is_used_by_wearing(world: &World, serial: Serial) -> bool {
    from_pack(world, serial)
        .map(|item| apparent_def(world, item))
        .is_ok_and(|def| def.has::<Wear>() && !def.is_usable())
}

pub fn toggle(world: &mut World, serial: Serial) -> Outcome {
    let item = from_pack(world, serial)?;
    if world.is_worn(item) { unequip(world, serial) } else { equip(world, item, None) }
}

pub fn equip_in(world: &mut World, serial: Serial, slot: &SlotId) -> Outcome {
    let item = from_pack(world, serial)?;
    ensure(slot_of(world, item) != Some(slot), || item_does(world, item, "is already there."))?;
    let goes_there = apparent_def(world, item).all::<Wear>().any(|wear| wear.fits(slot));
    ensure(goes_there, || item_does(world, item, "does not go there."))?;
    ensure_not_stuck(world, item)?;
    equip(world, item, Some(slot))
}

fn equip(world: &mut World, item: Entity, slot: Option<&SlotId>) -> Outcome {
    ensure(world.bearer(item).is_some(), || format!("Take {} out first.", the(world, item)))?;
    for displaced in put_on_in(world, world.player(), item, slot)? {
        tell_of(world, displaced, Tone::Plain, format!("You take off {}.", the(world, displaced)));
    }
    tell_of(world, item, Tone::Plain, format!("You equip {}.", the(world, item)));
    reveal(world, item);
    world.cue(Cue::Used);
    if world.item(item).cursed > 0 {
        tell_of(world, item, Tone::Bad, item_does(world, item, "is cursed, and will not come off!"));
        world.cue(Cue::Cursed);
    }
    Ok(Cost::Turn)
}

pub fn unequip(world: &mut World, serial: Serial) -> Outcome {
    let item = from_pack(world, serial)?;
    ensure(world.is_worn(item), || item_does(world, item, "is not equipped."))?;
    ensure_not_stuck(world, item)?;
    tell_of(world, item, Tone::Plain, format!("You take off {}.", the(world, item)));
    take_off(world, item);
    restack(world, item);
    Ok(Cost::Turn)
}
