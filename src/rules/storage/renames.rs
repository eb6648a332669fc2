//! Brings every id in a run up to date with the `was` of its content.

use super::{
    levels::{Fallen, OtherLevels, StoredItem},
    records::CreatureRecord,
};
use crate::{
    content::{Catalog, CreatureId, StatusId},
    model::{Creature, GameState, Items, Level, Lookup, Quality, Statuses, Story, Training, chronicle_mut},
    rules::{
        equipment::follow_slot_renames,
        identification::Knowledge,
        inventory::{change_kind, change_quality},
        weather::Forecast,
    },
};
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
        if world.item(item).quality().affixes.iter().any(|id| catalog.affixes.successor(id.as_str()).is_some()) {
            change_quality(world, item, |quality| rename_affixes(quality, catalog));
        }
    }
    follow_slot_renames(world, catalog);
    for (mut creature, mut statuses) in world.query::<(&mut Creature, &mut Statuses)>().iter_mut(world) {
        let mut id = creature.id.clone();
        rename_creature(&mut id, &mut statuses.0, &mut creature.story, catalog);
        let Training { calling, learnt } = &mut creature.training;
        if let Some(calling) = calling {
            catalog.callings.follow(calling);
        }
        for power in learnt {
            catalog.powers.follow(power);
        }
        creature.set_kind(id, catalog);
    }
    rename_level(&mut world.level_mut(), catalog);
    for stored in world.shared_mut::<OtherLevels>().0.values_mut().map(Arc::make_mut) {
        rename_level(&mut stored.level, catalog);
        for other in stored.creatures.iter_mut().chain(&mut stored.fallen.creatures) {
            rename_record(&mut other.creature, catalog);
        }
        for layer in &mut stored.substances {
            catalog.substances.follow(&mut layer.id);
        }
        stored.each_item(&mut |stored| rename_item(stored, catalog));
    }
    let fallen = world.shared_mut::<Fallen>().into_inner();
    for other in &mut fallen.creatures {
        rename_record(&mut other.creature, catalog);
    }
    fallen.each_item(&mut |stored| rename_item(stored, catalog));
    world.shared_mut::<Knowledge>().follow_renames(catalog);
    world.shared_mut::<Forecast>().follow_renames(catalog);
    let villagers = &mut chronicle_mut(world).into_inner().villagers;
    for (mut id, standing) in std::mem::take(villagers) {
        catalog.villagers.follow(&mut id);
        villagers.insert(id, standing);
    }
    let run = world.run_mut().into_inner();
    for challenge in &mut run.challenges {
        catalog.challenges.follow(challenge);
    }
    if let Some(goal) = run.quest.as_mut().and_then(|quest| quest.goal.as_mut()) {
        catalog.items.follow(goal);
    }
    catalog.art.templates.follow(&mut run.face.template);
    for part in run.face.parts.values_mut() {
        catalog.art.parts.follow(part);
    }
}

fn rename_affixes(quality: &mut Quality, catalog: &Catalog) {
    for affix in &mut quality.affixes {
        catalog.affixes.follow(affix);
    }
}

fn rename_item(stored: &mut StoredItem, catalog: &Catalog) {
    rename_affixes(&mut stored.item.quality, catalog);
    catalog.items.follow(&mut stored.item.id);
    if let Some(slot) = &mut stored.slot {
        catalog.slots.follow(slot);
    }
}

fn rename_record(record: &mut CreatureRecord, catalog: &Catalog) {
    rename_creature(&mut record.id, &mut record.statuses, &mut record.story, catalog);
}

fn rename_creature(id: &mut CreatureId, statuses: &mut [(StatusId, i32)], story: &mut Story, catalog: &Catalog) {
    if let Some((villager, _)) = &mut story.villager {
        catalog.villagers.follow(villager);
    }
    catalog.creatures.follow(id);
    for (status, _) in statuses {
        catalog.statuses.follow(status);
    }
}

fn rename_level(level: &mut Level, catalog: &Catalog) {
    level.follow_renames(catalog);
    for item in level.remembered_items.values_mut() {
        catalog.items.follow(&mut item.id);
    }
}
