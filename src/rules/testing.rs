//! What the unit tests of the rules share.

use super::{equipment, identification, inventory, new_world, spawning, turn, worldgen};
use crate::{
    content::{Catalog, Library, Root, SourceFile, Tier},
    model::{Cell, Creatures, GameState, Items, Phase, Rng, Seed, Serial, make_item, run_schedule},
};
use bevy::ecs::{
    change_detection::{DetectChanges, Tick},
    prelude::{Component, Entity, Resource, World},
    schedule::ScheduleLabel,
};
use std::sync::{Arc, LazyLock};

/// Small enough that whatever is dropped or thrown stays near at hand.
pub const CLOSET: &str = "##### #...# #.@.# #...# #####";

static BASE: LazyLock<Library> = LazyLock::new(|| {
    let mut library = Library::open(&[Root::Embedded]);
    library.build().expect("the base content has no problems");
    library
});

/// The base game with one mod over it.
pub fn catalog_with(ron: &str) -> Arc<Catalog> {
    let mut library = BASE.clone();
    library.put(SourceFile::in_memory(Tier::of_root(1), "mod.ron", ron.as_bytes()));
    library.build().unwrap_or_else(|problems| panic!("{}", problems[0]))
}

/// A settled world. `map` is rows with spaces between.
pub fn arena_with(catalog: Arc<Catalog>, seed: u64, map: &str) -> World {
    let mut world = new_world(catalog, Seed(seed));
    worldgen::make_player(&mut world);
    identification::deal_appearances(&mut world);
    let rows: Vec<String> = map.split_whitespace().map(String::from).collect();
    worldgen::build_arena(&mut world, &rows).expect("a sound arena");
    turn::run(&mut world, Phase::Rebind);
    world
}

pub fn arena(map: &str) -> World {
    arena_with(catalog_with(""), 1, map)
}

/// Runs one plugin's schedule and no other.
pub fn run_alone(world: &mut World, schedule: impl ScheduleLabel, phase: Phase) {
    *world.resource_mut::<Phase>() = phase;
    run_schedule(world, schedule);
}

pub fn settle(world: &mut World) {
    turn::run(world, Phase::Settle);
}

/// Puts a new item in the player's pack.
pub fn carry(world: &mut World, id: &str) -> (Entity, Serial) {
    let item = make_item(world, id.into(), 1);
    let item = inventory::give(world, item, world.player());
    (item, world.serial(item))
}

pub fn wear(world: &mut World, id: &str) -> Entity {
    let (item, _) = carry(world, id);
    equipment::put_on(world, world.player(), item).expect("something that can be worn");
    item
}

pub fn spawn(world: &mut World, species: &str, at: Cell) -> Entity {
    let def = world.catalog().creature(&species.into()).clone();
    spawning::make_creature(world, &def, at, &mut Rng::new(Seed(1), "test", 0)).expect("room for it")
}

/// When a resource was last written.
pub fn resource_tick<R: Resource>(world: &World) -> Tick {
    world.resource_ref::<R>().last_changed()
}

pub fn component_tick<C: Component>(world: &World, entity: Entity) -> Tick {
    world.entity(entity).get_ref::<C>().expect("the component").last_changed()
}
