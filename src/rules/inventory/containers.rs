//! What fits in a pack, a bag or a chest, and what can be got at.

use super::{pouches::pouch_for, stacks::can_merge};
use crate::{
    content::{Container, ItemDef},
    model::{Creatures, Items, Refusal, ensure, state_mut, state_of},
    rules::{
        identification::{apparent_def, item_does, the},
        lighting::sight,
    },
};
use bevy::ecs::prelude::{Component, Entity, World};

pub const PACK_LETTERS: usize = 26;
pub const MAX_NESTING: usize = 16;

/// Whether a key has been spent on it.
#[derive(Component, Clone, Default, PartialEq)]
pub struct Unlocked(bool);

pub fn has_been_unlocked(world: &World, container: Entity) -> bool {
    state_of::<Unlocked>(world, container).0
}

pub fn mark_unlocked(world: &mut World, container: Entity) {
    state_mut::<Unlocked>(world, container).0 = true;
}

pub fn is_locked(world: &World, container: Entity) -> bool {
    apparent_def(world, container).first::<Container>().is_some_and(|chest| chest.key.is_some())
        && !has_been_unlocked(world, container)
}

/// `None` is unlimited.
pub fn capacity(world: &World, holder: Entity) -> Option<usize> {
    match world.is_item(holder) {
        true => world
            .def(holder)
            .first::<Container>()
            .map_or(Some(0), |bag| (bag.capacity > 0).then_some(bag.capacity as usize)),
        false => (!world.is_trader(holder)).then_some(PACK_LETTERS),
    }
}

pub fn has_free_place(world: &World, holder: Entity) -> bool {
    capacity(world, holder).is_none_or(|capacity| world.contents(holder).len() < capacity)
}

pub fn accepts_kind(container: &ItemDef, kind: &ItemDef) -> bool {
    container
        .first::<Container>()
        .is_some_and(|bag| bag.accepts.is_empty() || bag.accepts.iter().any(|tag| kind.is(tag.as_str())))
}

/// By what the item seems to be, so that a bag cannot be used to test it.
pub fn accepts(world: &World, container: Entity, item: Entity) -> bool {
    accepts_kind(world.def(container), apparent_def(world, item))
}

/// The one check of whether an item can go into a pack, a bag or a chest.
pub fn check_fit(world: &World, item: Entity, holder: Entity) -> Result<(), Refusal> {
    let has_pouch = || world.is_player(holder) && pouch_for(world, item).is_some();
    check_room(world, item, holder).or_else(|refusal| if has_pouch() { Ok(()) } else { Err(refusal) })
}

/// The same, but for the holder itself and not its pouches.
pub(super) fn check_room(world: &World, item: Entity, holder: Entity) -> Result<(), Refusal> {
    ensure(apparent_def(world, item).portable, || item_does(world, item, "is too heavy to lift."))?;
    if world.is_item(holder) {
        let outward = || std::iter::successors(Some(holder), |&inner| world.parent(inner));
        ensure(!outward().any(|outer| outer == item), || format!("{} cannot go inside itself.", the(world, item)))?;
        ensure(accepts(world, holder, item), || item_does(world, holder, "does not take that."))?;
        ensure(outward().count() + nesting(world, item) <= MAX_NESTING, || {
            format!("Bags nest at most {MAX_NESTING} deep.")
        })?;
    }
    let merges = || world.contents(holder).iter().any(|&stack| can_merge(world, item, stack));
    ensure(has_free_place(world, holder) || merges(), || match world.is_item(holder) {
        true => item_does(world, holder, "is full."),
        false => "Your pack is full.".into(),
    })
}

fn nesting(world: &World, item: Entity) -> usize {
    world.contents(item).iter().map(|&inner| 1 + nesting(world, inner)).max().unwrap_or(0)
}

/// An item that is fixed to the floor, where the player can see it and lay hands on it.
pub fn is_fixture_at_hand(world: &World, item: Entity) -> bool {
    let is_fixed = world.is_item(item) && world.parent(item).is_none() && !apparent_def(world, item).portable;
    is_fixed && is_at_hand(world, item) && sight(world).shows(world.cell(item))
}

/// Whether the player can lay hands on an item: it is carried or beside them, and not locked away.
pub fn is_at_hand(world: &World, item: Entity) -> bool {
    let outermost = world.outermost(item);
    let near = world.is_player(outermost)
        || (world.is_item(outermost) && world.cell(item).steps_to(world.cell(world.player())) <= 1);
    let mut containers =
        std::iter::successors(world.parent(item), |&inner| world.parent(inner)).filter(|&outer| world.is_item(outer));
    near && !containers.any(|container| is_locked(world, container))
}
