//! Effects that change items.

use crate::{
    content::{ItemId, Light, Wear},
    model::{Creatures, Item, Items, Logging, Tone, Worn, is_goal, reset_state},
    rules::{
        equipment::slots_of,
        features::{Clocks, is_on, switch},
        identification::{ItemName, learn, mark_examined, name_stack, shows_curse, tell_of},
        inventory::{capacity, change_kind, hand_over, use_up},
        lighting::{fuel_left, is_witnessed, put_out},
    },
};
use bevy::ecs::prelude::{Entity, World};

pub fn turn(world: &mut World, item: Entity, on: bool) {
    let def = world.def(item).clone();
    match (is_on(world, item), on) {
        (true, false) => put_out(world, item, if def.has::<Light>() { "goes out" } else { "turns off" }),
        (false, true) if fuel_left(world, item) != Some(0) => switch(world, item, true),
        _ => {}
    }
}

/// The goal outlasts everything, and an item whose definition is missing waits for it unchanged.
pub fn can_be_destroyed(world: &World, item: Entity) -> bool {
    world.is_item(item) && !is_goal(world, item) && !world.item(item).is_missing()
}

/// It keeps its place, its letter and its curse, and stays on if it is worn in the same way.
pub fn transform(world: &mut World, item: Entity, id: &ItemId) {
    if !can_be_destroyed(world, item) {
        return;
    }
    let old = world.item(item).clone();
    let slots = slots_of(world, item);
    let becomes = ItemName::of(world, &old.id).does(old.count, "becomes");
    let keeps_showing_curse = shows_curse(world, item);
    reset_state(world, item);
    world.entity_mut(item).insert(Clocks::default());
    if keeps_showing_curse {
        mark_examined(world, item);
    }
    change_kind(world, item, id.clone());
    if is_witnessed(world, item) {
        tell_of(world, item, Tone::Plain, format!("{becomes} {}.", name_stack(world, item)));
    }
    if !world.def(item).all::<Wear>().any(|wear| Some(&wear.slot) == slots.first()) || slots_of(world, item) != slots {
        world.entity_mut(item).remove::<Worn>();
    } else if world.bearer(item) == Some(world.player()) {
        learn(world, id);
    }
    let room = capacity(world, item).unwrap_or(usize::MAX);
    for inner in world.contents(item).iter().skip(room).copied().collect::<Vec<_>>() {
        hand_over(world, inner, world.bearer(item), world.cell(item));
    }
}

pub fn destroy(world: &mut World, item: Entity, count: i32) {
    if world.bearer(item) == Some(world.player()) {
        let Item { id, count: held, .. } = world.item(item);
        tell_of(world, item, Tone::Plain, ItemName::of(world, id).does(count.min(*held), "is gone."));
    }
    use_up(world, item, count);
}

pub fn lift_curses(world: &mut World, creature: Entity) {
    let mut lifted = false;
    for item in world.all_inside(creature) {
        lifted |= shows_curse(world, item);
        world.item_mut(item).cursed = 0;
    }
    if world.is_player(creature) {
        world.tell(
            Tone::Good,
            if lifted { "The curse lets go of you." } else { "Nothing that you carry is cursed now." },
        );
    }
}
