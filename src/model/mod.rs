//! Floor 2: the state of a game, and the mechanisms that several rule plugins share.

mod action;
mod aiming;
mod blow;
mod conditions;
mod creature;
mod fov;
mod grid;
mod harm;
mod item;
mod jobs;
mod knowledge;
mod level;
mod light_field;
mod log;
mod missing;
mod moving;
mod names;
mod pile;
mod reach;
mod renames;
mod rng;
mod run;
mod senses;
mod spawning;
mod stored;
mod stowing;
mod using;
mod wearing;

pub use {
    action::*, aiming::*, blow::*, conditions::*, creature::*, fov::*, grid::*, harm::*, item::*, jobs::*,
    knowledge::*, level::*, light_field::*, log::*, missing::*, moving::*, names::*, pile::*, reach::*, renames::*,
    rng::*, run::*, senses::*, spawning::*, stored::*, stowing::*, using::*, wearing::*,
};

use crate::content::*;
use bevy::ecs::prelude::{Component, Entity, Mut, Resource, World};
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

/// The catalog in play.
#[derive(Resource, Clone)]
pub struct Content(pub Arc<Catalog>);

/// Shorthands for the resources that nearly every rule reads.
pub trait State {
    fn catalog(&self) -> &Arc<Catalog>;
    fn level(&self) -> &Level;
    fn level_mut(&mut self) -> Mut<'_, Level>;
    fn run(&self) -> &Run;
    fn run_mut(&mut self) -> Mut<'_, Run>;
    fn sky(&self) -> &Sky;
    fn sight(&self) -> &Sight;
    fn knowledge(&self) -> &Knowledge;
}

impl State for World {
    fn catalog(&self) -> &Arc<Catalog> {
        &self.resource::<Content>().0
    }
    fn level(&self) -> &Level {
        self.resource()
    }
    fn level_mut(&mut self) -> Mut<'_, Level> {
        self.resource_mut()
    }
    fn run(&self) -> &Run {
        self.resource()
    }
    fn run_mut(&mut self) -> Mut<'_, Run> {
        self.resource_mut()
    }
    fn sky(&self) -> &Sky {
        self.resource()
    }
    fn sight(&self) -> &Sight {
        self.resource()
    }
    fn knowledge(&self) -> &Knowledge {
        self.resource()
    }
}

/// Gives a world every resource of a game that has no level yet.
pub fn found(world: &mut World, catalog: Arc<Catalog>, seed: Seed) {
    world.insert_resource(Run::new(seed, &catalog));
    world.insert_resource(Sky::at(catalog.rules.start_time));
    world.insert_resource(Level::filled(0, 1, 1, &TerrainId::default(), &catalog));
    world.insert_resource(Content(catalog));
    world.insert_resource(Streams::new(seed));
    world.init_resource::<Knowledge>();
    world.init_resource::<Index>();
    world.init_resource::<Log>();
    world.init_resource::<Cues>();
    world.init_resource::<Jobs>();
    world.init_resource::<Sight>();
    world.init_resource::<LightField>();
    world.init_resource::<OtherLevels>();
    world.init_resource::<Journey>();
    world.init_resource::<Phase>();
    world.init_resource::<Pending>();
}
