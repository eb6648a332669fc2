//! Moves the gases and liquids, and has them, fire, rain and the surges act on each other and on creatures.
//!
//! In a turn substances first act and only then move, so whoever they reach has one action in which to get out.

mod conduction;
mod exposure;
mod fire;
mod flow;
mod harm;
mod pouring;
mod rain;
mod reactions;
mod surges;
#[cfg(test)]
mod tests;
mod vents;

pub use {
    conduction::{conduct, conducted_from, conducts},
    fire::{ignite, snuff, spread_fire},
    harm::{Dread, would_harm},
    pouring::{cells_filled, disperse, pour, release},
    rain::{lightning, soak},
    reactions::{react, reactions_to},
    surges::{cells_struck, is_struck_by, rides_out, sources_of},
};

use crate::{
    model::{Blame, GameState, Substances, add_schedule, blaming, run_schedule, substances},
    rules::weather::surges,
};
use bevy::{
    app::App,
    ecs::{
        prelude::{IntoScheduleConfigs, World},
        schedule::ScheduleLabel,
    },
};

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct ElementsSchedule;

pub(super) fn plugin(app: &mut App) {
    add_schedule(app, rain::RainSchedule, rain::drown_flames);
    let systems = (reactions::react_everywhere, exposure::expose, flow::flow, vents::vent, surges::act_out);
    add_schedule(app, ElementsSchedule, systems.chain());
}

/// A level with nothing astir does not pay for the schedule.
pub fn pass_turn(world: &mut World) {
    let is_astir =
        !substances(world).is_empty() || !world.level().venting.is_empty() || surges(world).need_acting_out();
    if is_astir {
        blaming(world, Blame::Ground, |world| run_schedule(world, ElementsSchedule));
    }
}

/// Looks up the substances in a catalog that is new to them.
pub fn rebind(world: &mut World) {
    let rebound = Substances::restored(substances(world).stored(), world.level(), world.catalog());
    world.insert_resource(rebound);
}
