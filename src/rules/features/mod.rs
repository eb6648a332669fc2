//! Owns what makes an item's features work: conditions, triggers, and the switches, clocks and charges that they use.
//!
//! Features that work of their own accord are derived into [`ActiveFeatures`]. One that answers an event is asked
//! about at that moment, with [`active`], since the event has often just changed what its conditions read.

mod charges;
mod clocks;
mod conditions;
mod live;
mod switch;
#[cfg(test)]
mod tests;
pub mod triggers;

pub use {
    charges::{charges_left, charges_spent, keeps_charge_count, spend_charges},
    clocks::{Clocks, advance_clocks, share_out_ages},
    conditions::{active, all_hold, first_unmet, holds, would_hold},
    live::{ActiveFeatures, HasLight, Live, live_floor_items, refresh_live, sort_by_acting_order},
    switch::{Switch, is_on, switch},
};

use crate::model::{Item, add_schedule, register_item_state, run_schedule};
use bevy::{
    app::App,
    ecs::{
        prelude::{In, IntoSystem, World},
        schedule::ScheduleLabel,
    },
};
use charges::ChargesSpent;
use live::AwakeItems;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct FeaturesSchedule;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<AwakeItems>().register_required_components::<Item, Clocks>();
    register_item_state::<Switch>(app);
    register_item_state::<ChargesSpent>(app);
    add_schedule(app, FeaturesSchedule, live::derive_active.pipe(live::store_active));
    add_schedule(app, clocks::ClockSchedule, clocks::advance);
}

/// For a system that may have changed what conditions read, to pipe into.
pub fn rederive_if(In(has_changed): In<bool>, world: &mut World) {
    if has_changed {
        run_schedule(world, FeaturesSchedule);
    }
}
