//! Floor 3: the rules, one plugin a folder. They run in a world of their own, with no window, renderer or clock.

pub mod combat;
pub mod creatures;
pub mod effects;
pub mod equipment;
pub mod identification;
pub mod inventory;
pub mod lighting;
pub mod trade;
pub mod turn;
pub mod weather;
pub mod worldgen;

use prelude::*;

/// Goes up whenever the same actions could lead to another game, so that an older replay can say that it may.
pub const VERSION: i32 = 2;

mod prelude {
    pub(super) use super::turn::{add_schedule, derives, handles, on_rebind, on_tick};
    pub(super) use crate::{content::*, model::*};
    pub(super) use bevy::{
        app::App,
        ecs::{
            prelude::{Entity, IntoScheduleConfigs, World},
            schedule::ScheduleLabel,
        },
    };
    pub(super) use std::sync::Arc;
}

/// A world with every rule plugin, and no level yet.
pub fn new_world(catalog: Arc<Catalog>, seed: Seed) -> World {
    let mut app = App::empty();
    found(app.world_mut(), catalog, seed);
    app.add_plugins((
        worldgen::plugin,
        trade::plugin,
        inventory::plugin,
        combat::plugin,
        weather::plugin,
        creatures::plugin,
        effects::plugin,
        identification::plugin,
        equipment::plugin,
        lighting::plugin,
    ));
    std::mem::take(app.world_mut())
}
