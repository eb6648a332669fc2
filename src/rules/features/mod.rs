//! Owns what makes an item's features work: conditions, formulas, triggers, switches, clocks, charges and cooldowns.
//!
//! Features that work of their own accord are derived into [`ActiveFeatures`]. One that answers an event is asked
//! about at that moment, with [`active`], since the event has often just changed what its conditions read.

mod answering;
mod charges;
mod clocks;
mod conditions;
mod cooldowns;
mod live;
mod scope;
mod switch;
#[cfg(test)]
mod tests;
pub mod triggers;
mod workings;

pub use {
    answering::{Call, answering},
    charges::{charges_left, charges_spent, keeps_charge_count, spend_charges},
    clocks::{Clocks, advance_clocks, share_out_ages},
    conditions::{active, all_hold, first_unmet},
    cooldowns::{Cooldowns, ready_in, shorten_cooldowns, start_cooldown},
    live::{ActiveFeatures, HasLight, Live, ReadsLight, live_floor_items, refresh_live, sort_by_acting_order},
    scope::{FuelGauge, LightGauge, PileGauge, Scope, ShutterGauge},
    switch::{Switch, is_on, switch},
    workings::{as_written, with_values},
};

use crate::model::{Creature, Item, add_schedule, register_item_state, run_schedule};
use answering::Answering;
use bevy::{
    app::App,
    ecs::{
        prelude::{In, IntoScheduleConfigs, IntoSystem, World},
        schedule::ScheduleLabel,
    },
};
use charges::ChargesSpent;
use live::AwakeItems;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct FeaturesSchedule;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<AwakeItems>().register_required_components::<Item, Clocks>();
    app.register_required_components::<Creature, Cooldowns>().register_required_components::<Creature, Answering>();
    register_item_state::<Switch>(app);
    register_item_state::<ChargesSpent>(app);
    let systems = (live::derive_numbers, live::derive_active.pipe(live::store_active));
    add_schedule(app, FeaturesSchedule, systems.chain());
    add_schedule(app, clocks::ClockSchedule, clocks::advance);
}

/// For a system that may have changed what conditions read, to pipe into.
pub fn rederive_if(In(has_changed): In<bool>, world: &mut World) {
    if has_changed {
        run_schedule(world, FeaturesSchedule);
    }
}
