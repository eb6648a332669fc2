//! Splitting and merging stacks.

use super::{
    containers::has_free_place,
    moving::{detach, discard, hand_over, insert, place_unmerged},
    pack::{Handling, is_passed_over},
};
use crate::{
    content::{Container, ItemId, Naming},
    model::{
        GameState, Item, Items, MAX_STACK, Refusal, assign_serial, copy_state, ensure, is_in_same_state, make_item,
        state_mut, state_of,
    },
    rules::{
        features::Clocks,
        identification::{apparent_kind, is_unknown, shows_curse},
    },
};
use bevy::ecs::prelude::{Entity, World};

pub fn is_stackable(world: &World, id: &ItemId) -> bool {
    let def = world.catalog().item(id);
    let apparent = apparent_kind(world, id);
    // Two kinds can be `Like` one item, and which of them stacked together would tell them apart.
    let alike_but_unknown = matches!(def.naming(), Some(Naming::Like(_))) && is_unknown(world, id);
    (apparent.stackable || apparent.money) && !alike_but_unknown && !apparent.has::<Container>()
}

/// Uses up `count` of a stack. What the last of it held is left in its place.
pub fn use_up(world: &mut World, item: Entity, count: i32) {
    if world.item(item).count > count {
        let mut stack = world.item_mut(item);
        stack.count -= count;
        stack.cursed = (stack.cursed - count).max(0);
        return;
    }
    let parent = world.parent(item);
    let cell = world.cell(item);
    detach(world, item);
    for inner in world.contents(item).to_vec() {
        hand_over(world, inner, parent, cell);
    }
    discard(world, item);
}

/// A new item that is nowhere, in the same state as the stack, and with no letter.
fn copy_of(world: &mut World, stack: Entity, count: i32, cursed: i32) -> Entity {
    let mut item = world.item(stack).clone();
    item.count = count;
    item.cursed = cursed;
    let clocks = state_of::<Clocks>(world, stack).clone();
    let copy = world.spawn((item, clocks, Handling::new(None, is_passed_over(world, stack)))).id();
    assign_serial(world, copy, None);
    copy_state(world, stack, copy);
    copy
}

/// `count` of a stack as an item that is nowhere: a new one, or the stack itself if that is all of it.
pub fn split(world: &mut World, item: Entity, count: i32) -> Entity {
    let Item { count: held, cursed, .. } = *world.item(item);
    if count >= held {
        detach(world, item);
        return item;
    }
    use_up(world, item, count);
    copy_of(world, item, count, cursed.min(count))
}

/// Leaves one item in the entity, so that its state can change alone. The rest go beside it, or to the floor.
pub fn isolate(world: &mut World, item: Entity) {
    let Item { count, cursed, .. } = *world.item(item);
    if count > 1 {
        let mut one = world.item_mut(item);
        one.count = 1;
        one.cursed = cursed.min(1);
        let rest = copy_of(world, item, count - 1, (cursed - 1).max(0));
        match world.parent(item).filter(|&parent| has_free_place(world, parent)) {
            Some(parent) => insert(world, rest, parent),
            None => place_unmerged(world, rest, world.cell(item)),
        }
    }
}

pub fn ensure_room_to_isolate(world: &World, item: Entity) -> Result<(), Refusal> {
    let has_room = world.item(item).count == 1 || world.parent(item).is_none_or(|parent| has_free_place(world, parent));
    ensure(has_room, || "Your pack is too full to take one from the stack.")
}

pub(super) fn can_merge(world: &World, item: Entity, stack: Entity) -> bool {
    let a = world.item(item);
    let b = world.item(stack);
    item != stack
        && a.is_like(b)
        && is_in_same_state(world, item, stack)
        && shows_curse(world, item) == shows_curse(world, stack)
        && a.count + b.count <= MAX_STACK
        && is_stackable(world, &a.id)
        && !world.is_worn(stack)
        && world.contents(item).is_empty()
}

pub(super) fn stack_to_join(world: &World, item: Entity, others: &[Entity]) -> Option<Entity> {
    let others = if is_stackable(world, &world.item(item).id) { others } else { &[] };
    others.iter().copied().filter(|&stack| can_merge(world, item, stack)).min_by_key(|&stack| world.serial(stack))
}

/// The stack's age becomes the mean of its members'.
pub(super) fn merge(world: &mut World, item: Entity, stack: Entity) -> Entity {
    let added = world.item(item).clone();
    let added_clocks = state_of::<Clocks>(world, item).clone();
    let count = world.item(stack).count;
    state_mut::<Clocks>(world, stack).blend(count, &added_clocks, added.count);
    let mut merged = world.item_mut(stack);
    merged.count += added.count;
    merged.cursed += added.cursed;
    merged.is_revealed |= added.is_revealed;
    discard(world, item);
    stack
}

/// Merges an item with a like stack in the same pack, if there is one.
pub fn restack(world: &mut World, item: Entity) {
    let parent = world.parent(item).filter(|_| !world.is_worn(item));
    if let Some(stack) = parent.and_then(|parent| stack_to_join(world, item, world.contents(parent))) {
        merge(world, item, stack);
    }
}

/// `count` plain items, as one stack if they stack. They are nowhere yet.
pub fn make_plain(world: &mut World, id: &ItemId, count: i32) -> Vec<Entity> {
    let (stacks, each) = if is_stackable(world, id) { (1, count) } else { (count, 1) };
    (0..stacks).map(|_| make_item(world, id.clone(), each)).collect()
}
