//! Why the schedules are being run, and the run conditions that ask.

use super::run::Run;
use bevy::{
    app::App,
    ecs::{
        prelude::{IntoScheduleConfigs, Res, Resource, Schedule},
        schedule::{ScheduleLabel, SingleThreadedExecutor},
        system::ScheduleSystem,
    },
};

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub enum Phase {
    /// To let one turn pass.
    Tick,
    /// To bring derived values up to date.
    #[default]
    Settle,
    /// To fit the game to a catalog or a level that is new to it.
    Rebind,
}

/// Time stops at a death, even halfway through a turn.
pub fn on_tick(phase: Res<Phase>, run: Res<Run>) -> bool {
    *phase == Phase::Tick && !run.is_over()
}

pub fn on_rebind(phase: Res<Phase>) -> bool {
    *phase == Phase::Rebind
}

/// On one thread, since the rules must play out the same way every time.
pub fn add_schedule<M>(app: &mut App, label: impl ScheduleLabel, systems: impl IntoScheduleConfigs<ScheduleSystem, M>) {
    let mut schedule = Schedule::new(label);
    schedule.set_executor(SingleThreadedExecutor::new()).add_systems(systems);
    app.add_schedule(schedule);
}
