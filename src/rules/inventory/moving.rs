//! Moves items between the floor, packs, bags and chests.

use super::{
    containers::check_room,
    pack::assign_letter,
    piles::{Piles, pile_by_kind},
    pouches::{gather_into, pouch_for},
    stacks::{merge, stack_to_join, use_up},
};
use crate::{
    content::ItemId,
    model::{
        At, Cell, Creatures, GameState, Inside, Items, Lookup, Quality, Tone, Worn, despawn, is_needed,
        request_settling, state_mut,
    },
    rules::{
        features::refresh_live,
        identification::{ItemName, apparent_def, name_stack, tell_of},
        lighting::Fuel,
    },
};
use bevy::ecs::prelude::{Entity, World};

/// Takes an item out of wherever it is, and off if it is worn.
pub(super) fn detach(world: &mut World, item: Entity) {
    if let Some(&At(cell)) = world.part::<At>(item) {
        let id = world.item(item).id.clone();
        world.shared_mut::<Piles>().remove(cell, item, &id);
    }
    world.entity_mut(item).remove::<(At, Inside, Worn)>();
    refresh_live(world, item);
}

/// Removes an item and whatever is in it from the world.
pub fn discard(world: &mut World, item: Entity) {
    for gone in world.all_inside(item).into_iter().rev().chain([item]) {
        detach(world, gone);
        despawn(world, gone);
    }
}

/// With no check that it fits, and joining no stack.
pub(super) fn insert(world: &mut World, item: Entity, holder: Entity) {
    if world.is_player(holder) {
        assign_letter(world, item);
    }
    world.entity_mut(item).insert(Inside(holder));
    refresh_live(world, item);
}

/// Puts an item that is nowhere on the floor, joining no stack.
pub fn place_unmerged(world: &mut World, item: Entity, cell: Cell) {
    world.entity_mut(item).insert(At(cell));
    let id = world.item(item).id.clone();
    world.shared_mut::<Piles>().add(cell, item, &id);
    refresh_live(world, item);
    if is_needed(world, item) || world.occupant(cell).is_some_and(|other| world.is_villager(other)) {
        world.shared_mut::<Piles>().landed.push(item);
        request_settling(world);
    }
}

/// Moves an item on the floor. It joins no stack, since an effect may be waiting for it.
pub(super) fn relocate(world: &mut World, item: Entity, cell: Cell) {
    detach(world, item);
    place_unmerged(world, item, cell);
}

/// Makes an item another kind where it is.
pub fn change_kind(world: &mut World, item: Entity, id: ItemId) {
    let old = world.item(item).id.clone();
    let catalog = world.catalog().clone();
    world.item_mut(item).set_kind(id.clone(), &catalog);
    if let Some(&At(cell)) = world.part::<At>(item) {
        world.shared_mut::<Piles>().change_kind(cell, item, &old, &id);
    }
    refresh_live(world, item);
}

/// Changes the level and affixes of a whole stack where it is.
pub fn change_quality(world: &mut World, item: Entity, change: impl FnOnce(&mut Quality)) {
    let catalog = world.catalog().clone();
    let mut quality = world.item(item).quality().clone();
    change(&mut quality);
    world.item_mut(item).set_quality(quality, &catalog);
    refresh_live(world, item);
    // A greater store of fuel is so much more to burn, and not the same share of more.
    let def = world.def(item).clone();
    state_mut::<Fuel>(world, item).refill(0, &def);
}

/// Puts an item on the floor, and returns the stack that it is now part of.
pub fn put_on_floor(world: &mut World, item: Entity, cell: Cell) -> Entity {
    detach(world, item);
    let alike = pile_by_kind(world, cell).find(|(id, _)| **id == world.item(item).id);
    if let Some(stack) = alike.and_then(|(_, alike)| stack_to_join(world, item, alike)) {
        return merge(world, item, stack);
    }
    place_unmerged(world, item, cell);
    item
}

/// Puts an item in a holder if it fits and otherwise on the floor there, and returns the stack that it is now part of.
pub fn give(world: &mut World, item: Entity, holder: Entity) -> Entity {
    detach(world, item);
    if !world.is_player(holder) {
        return give_loose(world, item, holder);
    }
    let pouch = pouch_for(world, item).filter(|_| stack_to_join(world, item, world.contents(holder)).is_none());
    let stack = give_loose(world, item, pouch.unwrap_or(holder));
    if world.is_pouch(stack) && world.parent(stack) == Some(holder) {
        gather_into(world, stack);
    }
    stack
}

/// The same, but no pouch takes it.
pub(super) fn give_loose(world: &mut World, item: Entity, holder: Entity) -> Entity {
    detach(world, item);
    if check_room(world, item, holder).is_ok() {
        if let Some(stack) = stack_to_join(world, item, world.contents(holder)) {
            return merge(world, item, stack);
        }
        insert(world, item, holder);
        return item;
    }
    if world.is_player(world.outermost(holder)) && apparent_def(world, item).portable {
        let falls = if ItemName::of(world, &world.item(item).id).is_several(world.item(item).count) {
            "they fall"
        } else {
            "it falls"
        };
        tell_of(
            world,
            item,
            Tone::Warning,
            format!("You have no room for {}; {falls} at your feet.", name_stack(world, item)),
        );
    }
    put_on_floor(world, item, world.cell(holder))
}

/// To `holder` if there is one, or else to the floor at `cell`.
pub fn hand_over(world: &mut World, item: Entity, holder: Option<Entity>, cell: Cell) -> Entity {
    match holder {
        Some(holder) => give(world, item, holder),
        None => put_on_floor(world, item, cell),
    }
}

/// Turns money into gold, and says whether the item was money.
pub fn convert_to_gold(world: &mut World, item: Entity) -> bool {
    let def = apparent_def(world, item);
    let count = world.item(item).count;
    let is_money = def.money;
    let worth = i64::from(def.cost) * i64::from(count);
    if is_money {
        world.run_mut().earn(worth);
        use_up(world, item, count);
    }
    is_money
}
