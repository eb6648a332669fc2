//! Where villagers are: lost, at the player's side, or at the deepest camp.

use crate::{
    content::{Standing, VillagerDef},
    model::{
        Cell, Creatures, GameState, Items, Logging, Lookup, Rng, Side, Story, Tone, boost, chronicle, chronicle_mut,
        request_settling,
    },
    rules::{
        equipment::init_stats,
        inventory::discard,
        lighting::is_witnessed,
        spawning::{make_creature, remove_creature, stock_up},
        storage::OtherLevels,
    },
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

pub fn place_villager(world: &mut World, villager: &VillagerDef, standing: Standing, cell: Cell, rng: &mut Rng) {
    let catalog = world.catalog().clone();
    let Some(creature) = make_creature(world, catalog.creature(&villager.creature), cell, rng) else { return };
    for change in &villager.growth {
        boost(world, creature, change.stat, change.add.saturating_mul(world.level().depth.max(world.run().deepest)));
    }
    let story = Story { villager: Some((villager.id.clone(), standing)), ..Story::default() };
    world.creature_mut(creature).set_story(story, &catalog);
    init_stats(world, creature);
    stock_up(world, creature, rng);
}

pub(super) fn set_standing(world: &mut World, creature: Entity, standing: Standing) {
    let catalog = world.catalog().clone();
    let mut story = world.creature(creature).story.clone();
    let Some((id, _)) = story.villager.take() else { return };
    // Stock stays behind, or leading a trader to their death would be a way to shop.
    for item in world.contents(creature).to_vec() {
        if !world.is_worn(item) {
            discard(world, item);
        }
    }
    chronicle_mut(world).villagers.insert(id.clone(), standing);
    let mut body = world.creature_mut(creature);
    body.set_story(Story { villager: Some((id, standing)), ..story }, &catalog);
    body.loyalty.side = if standing == Standing::Following { Side::Ally } else { Side::default() };
    request_settling(world);
}

/// Those who have said that they are going, go.
pub fn see_off(world: &mut World) {
    let is_going = |standing: &Standing| matches!(standing, Standing::Ahead | Standing::Gone);
    if !chronicle(world).villagers.values().any(is_going) {
        return;
    }
    for creature in world.creatures().to_vec() {
        if world.creature(creature).story.villager.as_ref().is_some_and(|(_, standing)| is_going(standing)) {
            if is_witnessed(world, creature) {
                world.tell(Tone::Plain, format!("{} slips away.", world.species(creature).name()));
            }
            remove_creature(world, creature);
        }
    }
}

/// On first coming to a camp, all who have been rescued are there, rested and with new stock, wherever they were left.
pub fn make_camp(world: &mut World) {
    let places = std::mem::take(&mut world.level_mut().camp);
    let catalog = world.catalog().clone();
    let rescued = chronicle(world).rescued().filter_map(|id| catalog.villagers.get(id.as_str()));
    let campers: Vec<_> = rescued.zip(places.iter().copied().cycle()).collect();
    let mut rng = Rng::new(world.run().seed, "camp", world.level().depth as u64);
    for (villager, cell) in campers {
        let is_them = |story: &Story| story.villager.as_ref().is_some_and(|(id, _)| *id == villager.id);
        for creature in world.creatures().to_vec() {
            if is_them(&world.creature(creature).story) {
                remove_creature(world, creature);
            }
        }
        for stored in world.shared_mut::<OtherLevels>().0.values_mut() {
            if stored.creatures.iter().chain(&stored.fallen.creatures).any(|other| is_them(&other.creature.story)) {
                let stored = Arc::make_mut(stored);
                stored.creatures.retain(|other| !is_them(&other.creature.story));
                stored.fallen.creatures.retain(|other| !is_them(&other.creature.story));
            }
        }
        chronicle_mut(world).villagers.insert(villager.id.clone(), Standing::Camped);
        place_villager(world, villager, Standing::Camped, cell, &mut rng);
    }
}
