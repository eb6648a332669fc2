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

/// A plugin's schedule. It is not in Bevy's map of schedules, since taking one out of that costs more than running it.
#[derive(Resource)]
struct PluginSchedule<Label: ScheduleLabel> {
    schedule: Arc<Mutex<Schedule>>,
    rebinding: Option<Arc<Mutex<Schedule>>>,
    label: PhantomData<Label>,
}

/// On one thread, since the rules must play out the same way every time.
fn schedule_of<Marker>(
    label: impl ScheduleLabel,
    systems: impl IntoScheduleConfigs<ScheduleSystem, Marker>,
) -> Arc<Mutex<Schedule>> {
    let mut schedule = Schedule::new(label);
    schedule.set_executor(SingleThreadedExecutor::new()).add_systems(systems);
    // No system of the rules takes `Commands`.
    schedule.set_apply_final_deferred(false);
    Arc::new(Mutex::new(schedule))
}

pub fn add_schedule<Label: ScheduleLabel, Marker>(
    app: &mut App,
    label: Label,
    systems: impl IntoScheduleConfigs<ScheduleSystem, Marker>,
) {
    let schedule = schedule_of(label, systems);
    app.insert_resource(PluginSchedule::<Label> { schedule, rebinding: None, label: PhantomData });
}

/// What a schedule begins with in [`Phase::Rebind`]. A run condition would be paid for in every other pass too.
pub fn add_rebinding<Label: ScheduleLabel, Marker>(
    app: &mut App,
    label: Label,
    systems: impl IntoScheduleConfigs<ScheduleSystem, Marker>,
) {
    app.world_mut().resource_mut::<PluginSchedule<Label>>().rebinding = Some(schedule_of(label, systems));
}

pub fn run_schedule<Label: ScheduleLabel>(world: &mut World, _: Label) {
    let run = |schedule: &Mutex<Schedule>, world: &mut World| {
        schedule.try_lock().expect("no schedule runs itself").run(world)
    };
    let plugin = world.shared::<PluginSchedule<Label>>();
    let schedule = plugin.schedule.clone();
    if let Some(rebinding) = &plugin.rebinding
        && *world.shared::<Phase>() == Phase::Rebind
    {
        run(&rebinding.clone(), world);
    }
    run(&schedule, world);
}
