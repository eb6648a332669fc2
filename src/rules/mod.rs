//! The rules, one folder a concern. They run in a world of their own, with no window, renderer or clock.
//!
//! A folder calls only those before it in the order that docs/architecture.md gives, and `turn` calls them all.

pub mod aiming;
pub mod combat;
pub mod crafting;
pub mod creatures;
pub mod deeds;
pub mod effects;
pub mod elements;
pub mod equipment;
pub mod features;
pub mod identification;
pub mod inventory;
pub mod lighting;
pub mod memory;
pub mod movement;
pub mod plunging;
pub mod spawning;
pub mod statuses;
pub mod storage;
pub mod terrain;
#[cfg(test)]
pub mod testing;
pub mod trade;
pub mod training;
pub mod turn;
pub mod villagers;
pub mod weather;
pub mod worldgen;

use crate::{
    content::Catalog,
    model::{Seed, init_state},
};
use bevy::{app::App, ecs::prelude::World};
use std::sync::Arc;

/// Goes up whenever the same actions could lead to another game, so that an older replay can say that it may.
pub const VERSION: i32 = 6;

/// A world with every rule plugin, and no level yet.
pub fn new_world(catalog: Arc<Catalog>, seed: Seed) -> World {
    let mut app = App::empty();
    init_state(app.world_mut(), catalog, seed);
    app.add_plugins((
        identification::plugin,
        weather::plugin,
        features::plugin,
        lighting::plugin,
        inventory::plugin,
        equipment::plugin,
        memory::plugin,
        elements::plugin,
        combat::plugin,
        effects::plugin,
        creatures::plugin,
        storage::plugin,
    ));
    std::mem::take(app.world_mut())
}
