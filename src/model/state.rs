//! The resources that every game has.

use super::{
    chronicle::Chronicle,
    creature::Creature,
    effect_queue::EffectQueue,
    item::{Item, ItemsHandled},
    item_state::ItemStates,
    level::Level,
    log::{Cues, Log},
    lookup::Lookup,
    phase::Phase,
    place::EntityIndex,
    rays::Rays,
    rng::{RngStreams, Seed},
    run::{LevelChange, Run},
    substances::Substances,
    tally::Tally,
};
use crate::content::{Catalog, TerrainId};
use bevy::ecs::prelude::{Mut, Resource, World};
use std::{ops::Deref, sync::Arc};

/// The catalog in play.
#[derive(Resource, Clone)]
pub struct Content(Arc<Catalog>);

impl Deref for Content {
    type Target = Catalog;
    fn deref(&self) -> &Catalog {
        &self.0
    }
}

/// Shorthands for the resources that nearly every rule reads.
pub trait GameState {
    fn catalog(&self) -> &Arc<Catalog>;
    fn level(&self) -> &Level;
    fn level_mut(&mut self) -> Mut<'_, Level>;
    fn run(&self) -> &Run;
    fn run_mut(&mut self) -> Mut<'_, Run>;
}

impl GameState for World {
    fn catalog(&self) -> &Arc<Catalog> {
        &self.shared::<Content>().0
    }
    fn level(&self) -> &Level {
        self.shared()
    }
    fn level_mut(&mut self) -> Mut<'_, Level> {
        self.shared_mut()
    }
    fn run(&self) -> &Run {
        self.shared()
    }
    fn run_mut(&mut self) -> Mut<'_, Run> {
        self.shared_mut()
    }
}

/// Gives a world the model's resources, for a game that has no level yet.
pub fn init_state(world: &mut World, catalog: Arc<Catalog>, seed: Seed) {
    world.insert_resource(Run::new(seed, &catalog));
    world.insert_resource(Level::filled(0, 1, 1, &TerrainId::default(), &catalog));
    world.insert_resource(Content(catalog));
    world.insert_resource(RngStreams::new(seed));
    world.init_resource::<EntityIndex>();
    world.init_resource::<ItemStates>();
    world.init_resource::<ItemsHandled>();
    world.init_resource::<Substances>();
    world.init_resource::<Rays>();
    world.init_resource::<Chronicle>();
    world.init_resource::<Tally>();
    world.init_resource::<Log>();
    world.init_resource::<Cues>();
    world.init_resource::<EffectQueue>();
    world.init_resource::<LevelChange>();
    world.init_resource::<Phase>();
}

/// Swaps the catalog, and looks up every item and creature in the new one.
pub fn replace_content(world: &mut World, catalog: Arc<Catalog>) {
    for mut item in world.query::<&mut Item>().iter_mut(world) {
        let id = item.id.clone();
        item.set_kind(id, &catalog);
    }
    for mut creature in world.query::<&mut Creature>().iter_mut(world) {
        let id = creature.id.clone();
        creature.set_kind(id, &catalog);
    }
    world.insert_resource(Content(catalog));
}
