//! Brings every id in a run up to date with the `was` of its content.

use super::{Creature, Creatures, InSlot, Items, Knowledge, Level, OtherLevels, Sky, State, StoredItem, change_kind};
use crate::content::{Catalog, ItemId};
use bevy::ecs::prelude::World;
use std::sync::Arc;

pub fn follow_renames(world: &mut World) {
    let catalog = &world.catalog().clone();
    if !catalog.has_renames {
        return;
    }
    for item in world.every_item() {
        if let Some(successor) = catalog.items.successor(world.item(item).id.as_str()) {
            change_kind(world, item, successor.into());
        }
        if let Some(mut slot) = world.get_mut::<InSlot>(item) {
            catalog.slots.follow(&mut slot.0);
        }
    }
    for creature in world.creatures().to_vec() {
        rename_creature(&mut world.creature_mut(creature), catalog);
    }
    rename_level(&mut world.level_mut(), catalog);
    for stored in world.resource_mut::<OtherLevels>().0.values_mut().map(Arc::make_mut) {
        rename_level(&mut stored.level, catalog);
        for other in &mut stored.creatures {
            rename_creature(&mut other.creature, catalog);
        }
        stored.each_item(&mut |stored| rename_item(stored, catalog));
    }
    rename_knowledge(&mut world.resource_mut::<Knowledge>(), catalog);
    if let Some((weather, _)) = &mut world.resource_mut::<Sky>().held {
        catalog.weather.follow(weather);
    }
    let run = world.run_mut().into_inner();
    if let Some(goal) = run.quest.as_mut().and_then(|quest| quest.goal.as_mut()) {
        catalog.items.follow(goal);
    }
    catalog.art.templates.follow(&mut run.face.template);
    for part in run.face.parts.values_mut() {
        catalog.art.parts.follow(part);
    }
}

fn rename_item(stored: &mut StoredItem, catalog: &Catalog) {
    catalog.items.follow(&mut stored.item.id);
    if let Some(slot) = &mut stored.slot {
        catalog.slots.follow(slot);
    }
}

fn rename_creature(creature: &mut Creature, catalog: &Catalog) {
    catalog.creatures.follow(&mut creature.id);
    for (status, _) in &mut creature.statuses {
        catalog.statuses.follow(status);
    }
}

fn rename_level(level: &mut Level, catalog: &Catalog) {
    level.follow_terrain_renames(catalog);
    for item in level.remembered_items.values_mut() {
        catalog.items.follow(&mut item.id);
    }
}

fn rename_knowledge(knowledge: &mut Knowledge, catalog: &Catalog) {
    let Knowledge { appearances, disguised, known, met, sensed, .. } = knowledge;
    let current = |id: &ItemId| catalog.items.successor(id.as_str()).map_or_else(|| id.clone(), ItemId::from);
    for set in [disguised, known, met, sensed] {
        *set = set.iter().map(current).collect();
    }
    for old in appearances.keys().cloned().collect::<Vec<_>>() {
        if !appearances.contains_key(&current(&old))
            && let Some(appearance) = appearances.remove(&old)
        {
            appearances.insert(current(&old), appearance);
        }
    }
    for appearance in appearances.values_mut() {
        catalog.pools.follow(&mut appearance.pool);
    }
}
