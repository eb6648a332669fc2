//! Owns where items are: piles, packs and containers, stacks and locks. Every move goes through here, and none can
//! lose an item.

mod actions;
mod containers;
mod moving;
mod pack;
mod piles;
mod pouches;
mod rebinding;
mod recovery;
mod stacks;
#[cfg(test)]
mod tests;
mod weight;

pub use {
    actions::{drop, get, needs_unlocking, put, take, unlock},
    containers::{
        capacity, check_fit, has_been_unlocked, has_free_place, is_at_hand, is_fixture_at_hand, is_locked,
        mark_unlocked,
    },
    moving::{change_kind, change_quality, convert_to_gold, discard, give, hand_over, place_unmerged, put_on_floor},
    pack::{
        Handling, ensure_not_goal, ensure_not_stuck, from_pack, is_passed_over, is_stuck, pack_letter, prefer_letter,
        set_passed_over, take_off, unpack,
    },
    piles::{Piles, pile_at, pile_by_kind},
    pouches::at_fingertips,
    stacks::{ensure_room_to_isolate, is_stackable, isolate, make_plain, restack, split, use_up},
    weight::{Weights, weight},
};

use crate::{
    model::{Item, ItemsHandled, add_rebinding, add_schedule, register_item_state},
    rules::features::PileGauge,
};
use bevy::{
    app::App,
    ecs::{
        prelude::{IntoScheduleConfigs, resource_changed},
        schedule::ScheduleLabel,
    },
};
use containers::Unlocked;

#[cfg(test)]
pub use containers::PACK_LETTERS;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct InventorySchedule;

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(PileGauge(pile_at)).init_resource::<Piles>().register_required_components::<Item, Handling>();
    register_item_state::<Unlocked>(app);
    let systems = (
        pack::note_goal_taken.run_if(resource_changed::<ItemsHandled>),
        recovery::recover_landed.run_if(recovery::has_landed),
    );
    add_schedule(app, InventorySchedule, systems.chain());
    add_rebinding(app, InventorySchedule, (rebinding::refresh_all, rebinding::spill_misfits).chain());
}
