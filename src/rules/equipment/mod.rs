//! Owns what is worn in which slot, wear and tear, and the stats that follow from what is worn and carried.

mod actions;
mod durability;
mod resistance;
mod slots;
mod stats;
#[cfg(test)]
mod tests;

pub use {
    actions::{equip_in, is_used_by_wearing, toggle, unequip},
    durability::{add_wear, wear_and_tear, wear_down},
    resistance::resistance,
    slots::{displaced_by, fill_slot, follow_slot_renames, put_on, slot_of, slots_of, wear_of, worn_by, worn_where},
    stats::{
        SPEED_LOST_A_PENALTY, Stats, bare_stats, falls_short, guard_against, health_share, init_stats, stat_of,
        stats_against, stats_of,
    },
};

use crate::{
    model::{Creature, add_rebinding, add_schedule, register_item_state},
    rules::features::rederive_if,
};
use bevy::{
    app::App,
    ecs::{
        prelude::{IntoScheduleConfigs, IntoSystem},
        schedule::ScheduleLabel,
    },
};
use durability::WearAndTear;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct EquipmentSchedule;

pub(super) fn plugin(app: &mut App) {
    app.register_required_components::<Creature, Stats>().add_observer(slots::free_slot);
    register_item_state::<WearAndTear>(app);
    let systems = (stats::derive_stats, stats::fit_health.pipe(rederive_if));
    add_schedule(app, EquipmentSchedule, systems.chain());
    add_rebinding(app, EquipmentSchedule, slots::shed_misfits.pipe(rederive_if));
}
