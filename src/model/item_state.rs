//! The components in which concerns keep an item's state, so that stacks can be compared and split without naming them.

use super::{
    item::{Item, note_items_handled},
    lookup::Lookup,
};
use bevy::{
    app::App,
    ecs::{
        component::Mutable,
        prelude::{Component, Entity, EntityRef, Mut, Resource, World},
    },
};

#[derive(Clone, Copy)]
struct StateKind {
    is_same: fn(EntityRef, EntityRef) -> bool,
    copy: fn(&mut World, Entity, Entity),
    reset: fn(&mut World, Entity),
}

#[derive(Resource, Default)]
pub struct ItemStates(Vec<StateKind>);

/// Every item gets a `T`. It is the default on a new item, whatever its kind, and must be equal for stacks to merge.
pub fn register_item_state<T: Component + Clone + Default + PartialEq>(app: &mut App) {
    app.register_required_components::<Item, T>();
    app.world_mut().resource_mut::<ItemStates>().0.push(StateKind {
        is_same: |one, other| one.get::<T>() == other.get::<T>(),
        copy: |world, from, to| {
            let state = world.part::<T>(from).cloned().unwrap_or_default();
            world.entity_mut(to).insert(state);
        },
        reset: |world, item| _ = world.entity_mut(item).insert(T::default()),
    });
}

pub fn is_in_same_state(world: &World, one: Entity, other: Entity) -> bool {
    world.shared::<ItemStates>().0.iter().all(|kind| (kind.is_same)(world.entity(one), world.entity(other)))
}

pub fn copy_state(world: &mut World, from: Entity, to: Entity) {
    note_items_handled(world);
    for kind in world.shared::<ItemStates>().0.clone() {
        (kind.copy)(world, from, to);
    }
}

pub fn reset_state(world: &mut World, item: Entity) {
    note_items_handled(world);
    for kind in world.shared::<ItemStates>().0.clone() {
        (kind.reset)(world, item);
    }
}

/// One of the components that every item has.
pub fn state_of<T: Component>(world: &World, item: Entity) -> &T {
    world.part(item).expect("a live item")
}

pub fn state_mut<T: Component<Mutability = Mutable>>(world: &mut World, item: Entity) -> Mut<'_, T> {
    world.part_mut(item).expect("a live item")
}
