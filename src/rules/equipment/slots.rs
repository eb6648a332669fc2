//! What is worn in which slot.

use crate::{
    content::{Catalog, ItemDef, Moment, SlotId, Wear},
    model::{Creatures, GameState, Items, Lookup, Refusal, Tone, Worn, note_items_handled},
    rules::{
        features::{Scope, triggers},
        identification::{apparent_def, item_does, mark_examined, tell_of, the},
        inventory::{ensure_not_stuck, ensure_room_to_isolate, is_stuck, isolate, take_off},
    },
};
use bevy::ecs::prelude::{Commands, Component, Entity, On, Remove, World};

#[derive(Component)]
#[relationship(relationship_target = Equipment)]
struct WornBy(Entity);

#[derive(Component)]
#[relationship_target(relationship = WornBy)]
struct Equipment(Vec<Entity>);

#[derive(Component, Clone)]
struct InSlot(SlotId);

pub fn slot_of(world: &World, item: Entity) -> Option<&SlotId> {
    world.part::<InSlot>(item).map(|slot| &slot.0)
}

/// With no check, and running no trigger. The item must be in the bearer's pack.
pub fn fill_slot(world: &mut World, bearer: Entity, item: Entity, slot: SlotId) {
    world.entity_mut(item).insert((Worn, WornBy(bearer), InSlot(slot)));
    note_items_handled(world);
}

pub(super) fn free_slot(removed: On<Remove, Worn>, mut commands: Commands) {
    commands.entity(removed.entity).try_remove::<(WornBy, InSlot)>();
}

pub fn follow_slot_renames(world: &mut World, catalog: &Catalog) {
    for mut slot in world.query::<&mut InSlot>().iter_mut(world) {
        catalog.slots.follow(&mut slot.0);
    }
}

/// By serial.
pub fn worn_by(world: &World, creature: Entity) -> Vec<Entity> {
    worn_where(world, creature, |_| true)
}

pub fn worn_where(world: &World, creature: Entity, test: impl Fn(&Entity) -> bool) -> Vec<Entity> {
    let all = world.part::<Equipment>(creature).map_or(&[][..], |equipment| &equipment.0);
    let mut worn: Vec<Entity> = all.iter().copied().filter(test).collect();
    worn.sort_by_cached_key(|&item| world.serial(item));
    worn
}

/// How a kind is worn when its conditions hold.
pub fn wear_of<'a>(world: &World, item: Entity, def: &'a ItemDef) -> Option<&'a Wear> {
    def.all::<Wear>().find(|wear| Scope::of_item(world, item).supposing_worn(true).all_hold(&wear.when))
}

/// The slots that an item fills when worn in `slot`.
fn slots_filled(catalog: &Catalog, def: &ItemDef, slot: &SlotId) -> Vec<SlotId> {
    let two_handed = def.all::<Wear>().any(|wear| wear.slot == *slot && wear.two_handed);
    let second = catalog.slots.get(slot.as_str()).and_then(|def| def.second_hand.clone()).filter(|_| two_handed);
    std::iter::once(slot.clone()).chain(second).collect()
}

pub fn slots_of(world: &World, worn: Entity) -> Vec<SlotId> {
    world.part::<InSlot>(worn).map_or(Vec::new(), |slot| slots_filled(world.catalog(), world.def(worn), &slot.0))
}

/// The one equip check: what would have to come off for `bearer` to wear a `def` in `slot`.
pub fn displaced_by(world: &World, bearer: Entity, def: &ItemDef, slot: &SlotId) -> Vec<Entity> {
    let mut displaced = Vec::new();
    for slot in slots_filled(world.catalog(), def, slot) {
        let places = world.catalog().slots.get(slot.as_str()).map_or(1, |def| def.count as usize);
        let mut there = worn_by(world, bearer);
        there.retain(|&worn| !displaced.contains(&worn) && slots_of(world, worn).contains(&slot));
        there.sort_by_key(|&worn| is_stuck(world, worn));
        displaced.extend(there.iter().take((there.len() + 1).saturating_sub(places)));
    }
    displaced
}

/// Puts on an item from the bearer's pack, and returns what came off for it.
pub fn put_on(world: &mut World, bearer: Entity, item: Entity) -> Result<Vec<Entity>, Refusal> {
    put_on_in(world, bearer, item, None)
}

/// The same, in `slot` if the item goes there.
pub(super) fn put_on_in(
    world: &mut World,
    bearer: Entity,
    item: Entity,
    slot: Option<&SlotId>,
) -> Result<Vec<Entity>, Refusal> {
    let def = world.def(item).clone();
    let wear = wear_of(world, item, &def).ok_or_else(|| match apparent_def(world, item).has::<Wear>() {
        true => format!("You cannot put on {} just now.", the(world, item)),
        false => format!("{} cannot be equipped.", the(world, item)),
    })?;
    let slot = slot.filter(|slot| wear.fits(slot)).unwrap_or(&wear.slot);
    let displaced = displaced_by(world, bearer, &def, slot);
    for &worn in &displaced {
        ensure_not_stuck(world, worn)?;
    }
    ensure_room_to_isolate(world, item)?;
    for &worn in &displaced {
        take_off(world, worn);
    }
    take_off(world, item);
    isolate(world, item);
    fill_slot(world, bearer, item, slot.clone());
    if world.is_player(bearer) {
        mark_examined(world, item);
    }
    triggers::run(world, item, Moment::Equip, None);
    Ok(displaced)
}

/// Takes off what no longer fits its slot. A placeholder stays on, inert, since its definition may come back.
/// Says whether anything came off.
pub(super) fn shed_misfits(world: &mut World) -> bool {
    let mut has_shed = false;
    for creature in world.creatures().to_vec() {
        let mut filled: Vec<SlotId> = Vec::new();
        for item in worn_by(world, creature) {
            let catalog = world.catalog();
            let slots = slots_of(world, item);
            let places = |slot: &SlotId| catalog.slots.get(slot.as_str()).map_or(0, |def| def.count as usize);
            let has_room = slots.iter().all(|slot| filled.iter().filter(|&other| other == slot).count() < places(slot));
            let is_placeholder = world.item(item).is_missing();
            if is_placeholder
                || (has_room
                    && world.def(item).all::<Wear>().any(|wear| slots.first().is_some_and(|slot| wear.fits(slot))))
            {
                filled.extend(slots);
                continue;
            }
            if world.is_player(creature) {
                tell_of(world, item, Tone::Warning, item_does(world, item, "will no longer stay on."));
            }
            world.entity_mut(item).remove::<Worn>();
            has_shed = true;
        }
    }
    has_shed
}
