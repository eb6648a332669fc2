//! Why the schedules are being run, and the run conditions that ask.

use super::{lookup::Lookup, run::Run};
use bevy::{
    app::App,
    ecs::{
        prelude::{IntoScheduleConfigs, Res, Resource, Schedule, World},
        schedule::{ScheduleLabel, SingleThreadedExecutor},
        system::ScheduleSystem,
    },
};
use std::{
    marker::PhantomData,
    sync::{Arc, Mutex},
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

/// A plugin's schedule. It is not in Bevy's map of schedules, since taking one out of that costs more than running it.
#[derive(Resource)]
struct PluginSchedule<Label: ScheduleLabel> {
    schedule: Arc<Mutex<Schedule>>,
    label: PhantomData<Label>,
}

/// On one thread, since the rules must play out the same way every time.
pub fn add_schedule<Label: ScheduleLabel, Marker>(
    app: &mut App,
    label: Label,
    systems: impl IntoScheduleConfigs<ScheduleSystem, Marker>,
) {
    let mut schedule = Schedule::new(label);
    schedule.set_executor(SingleThreadedExecutor::new()).add_systems(systems);
    app.insert_resource(PluginSchedule::<Label> { schedule: Arc::new(Mutex::new(schedule)), label: PhantomData });
}

pub fn run_schedule<Label: ScheduleLabel>(world: &mut World, _: Label) {
    let schedule = world.shared::<PluginSchedule<Label>>().schedule.clone();
    schedule.try_lock().expect("no schedule runs itself").run(world);
}
