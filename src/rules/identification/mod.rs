//! Owns what the player knows: which kinds are in disguise, what they look like, and what each item is called.

mod appearances;
mod calling;
mod deduction;
mod examining;
mod knowledge;
mod names;
#[cfg(test)]
mod tests;

pub use {
    appearances::deal_appearances,
    calling::{PersonalName, call, personal_name},
    examining::{
        Examined, can_be_identified, discover, identify, is_examined, mark_examined, may_have_secrets, reveal,
        sense_magic, shows_curse,
    },
    knowledge::{
        Knowledge, apparent_def, apparent_kind, icon_of, is_unknown, knowledge, learn, learn_item, name_class,
    },
    names::{ItemName, display_name, item_does, name_one, name_stack, stack_does, tell_of, the},
};

use crate::model::{Content, ItemsHandled, add_rebinding, add_schedule, register_item_state};
use bevy::{
    app::App,
    ecs::{
        prelude::{IntoScheduleConfigs, resource_changed},
        schedule::ScheduleLabel,
    },
};

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct IdentificationSchedule;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Knowledge>();
    register_item_state::<Examined>(app);
    register_item_state::<PersonalName>(app);
    let systems = (
        deduction::deduce_last_of_pool.run_if(deduction::has_learned),
        deduction::meet_pack.run_if(resource_changed::<ItemsHandled>),
    );
    add_schedule(app, IdentificationSchedule, systems.chain());
    add_rebinding(app, IdentificationSchedule, deal_appearances.run_if(resource_changed::<Content>));
}
