//! The order of the schedules, and the passing of time.

use super::{prelude::*, *};
use bevy::ecs::{
    prelude::Res,
    schedule::{InternedScheduleLabel, Schedule, SingleThreadedExecutor},
};

/// Deaths, and effects that they cause, go round this many times before the rest is dropped.
const MAX_PASSES: usize = 32;
/// A long stun gives control back this often.
const MAX_TURNS_AN_ACTION: usize = 50;

/// Every phase runs the same list. What is derived comes last, so that it is current whatever happened before.
fn order() -> [InternedScheduleLabel; 10] {
    [
        worldgen::WorldgenSchedule.intern(),
        trade::TradeSchedule.intern(),
        inventory::InventorySchedule.intern(),
        weather::WeatherSchedule.intern(),
        creatures::CreaturesSchedule.intern(),
        effects::EffectsSchedule.intern(),
        combat::CombatSchedule.intern(),
        identification::IdentificationSchedule.intern(),
        equipment::EquipmentSchedule.intern(),
        lighting::LightingSchedule.intern(),
    ]
}

pub(super) fn add_schedule(app: &mut App, label: impl ScheduleLabel) -> &mut App {
    let mut schedule = Schedule::new(label);
    schedule.set_executor(SingleThreadedExecutor::new());
    app.add_schedule(schedule)
}

/// Time stops at a death, even halfway through a turn.
pub(super) fn on_tick(phase: Res<Phase>, run: Res<Run>) -> bool {
    *phase == Phase::Tick && !run.is_over()
}

pub(super) fn on_rebind(phase: Res<Phase>) -> bool {
    *phase == Phase::Rebind
}

/// Any phase but the action itself, which is always followed by one that settles.
pub(super) fn derives(phase: Res<Phase>) -> bool {
    *phase != Phase::Act
}

/// A system that offers the pending action to `handler`, which returns `None` for actions that are not its own.
pub(super) fn handles(handler: fn(&mut World, &Action) -> Option<Outcome>) -> impl FnMut(&mut World) {
    move |world| {
        if let Some(action) = world.resource::<Pending>().action.clone()
            && let Some(outcome) = handler(world, &action)
        {
            *world.resource_mut::<Pending>() = Pending { action: None, outcome: Some(outcome) };
        }
    }
}

fn pass(world: &mut World, phase: Phase) {
    *world.resource_mut::<Phase>() = phase;
    for label in order() {
        // A world with only some of the plugins runs those that it has.
        _ = world.try_run_schedule(label);
        if phase == Phase::Act && world.resource::<Pending>().outcome.is_some() {
            return;
        }
    }
}

/// Whether effects are queued, or something has changed that stats or light depend on.
pub(super) fn is_unsettled(world: &World) -> bool {
    let jobs = world.resource::<Jobs>();
    jobs.unsettled || !jobs.queue.is_empty()
}

/// Settles in the middle of a turn, so that what one creature has done has happened before the next acts.
pub(super) fn settle_now(world: &mut World) {
    let phase = *world.resource::<Phase>();
    for _ in 0..MAX_PASSES {
        if !is_unsettled(world) {
            break;
        }
        world.resource_mut::<Jobs>().unsettled = false;
        pass(world, Phase::Settle);
    }
    world.resource_mut::<Jobs>().generation = 0;
    *world.resource_mut::<Phase>() = phase;
}

/// Runs a phase, and then settles until nothing is left waiting.
pub fn run(world: &mut World, mut phase: Phase) {
    for _ in 0..MAX_PASSES {
        // A level that was put away may date from other content.
        let travelling = world.resource::<Journey>().0.is_some();
        pass(world, if travelling { Phase::Rebind } else { phase });
        let unsettled = std::mem::take(&mut world.resource_mut::<Jobs>().unsettled);
        if !unsettled && world.resource::<Jobs>().queue.is_empty() && world.resource::<Journey>().0.is_none() {
            world.resource_mut::<Jobs>().generation = 0;
            return world.clear_trackers();
        }
        phase = Phase::Settle;
    }
    effects::cut_off(world);
}

/// Carries out the player's action, and lets time pass until they can act again.
pub fn perform(world: &mut World, action: Action) -> Outcome {
    let outcome = attempt(world, action);
    match &outcome {
        Err(Refusal(reason)) => world.tell(Tone::Refused, reason),
        Ok(cost) => {
            run(world, Phase::Settle);
            if *cost == Cost::Turn {
                pass_time(world);
            }
        }
    }
    outcome
}

fn attempt(world: &mut World, action: Action) -> Outcome {
    ensure(world.run().ending.is_none(), || "The run is over.")?;
    if world.has_trait(world.player(), Trait::Stunned) {
        return Ok(Cost::Turn);
    }
    world.resource_mut::<Pending>().action = Some(action);
    pass(world, Phase::Act);
    std::mem::take(&mut *world.resource_mut::<Pending>()).outcome.unwrap_or_else(|| Err("You cannot do that.".into()))
}

fn pass_time(world: &mut World) {
    let player = world.player();
    world.creature_mut(player).energy -= ACTION_ENERGY;
    for _ in 0..MAX_TURNS_AN_ACTION {
        let stunned = world.has_trait(player, Trait::Stunned);
        if world.run().ending.is_some() || (world.creature(player).energy >= READY_ENERGY && !stunned) {
            return;
        }
        let speed = world.stat(player, Stat::Speed);
        let energy = &mut world.creature_mut(player).into_inner().energy;
        *energy = if stunned { 0 } else { *energy + speed };
        let turn = (world.run().turn + 1).min(CEILING);
        world.run_mut().turn = turn;
        run(world, Phase::Tick);
    }
}
