//! Triggers that go by the clock.

use super::{
    live::{HasClock, sort_by_acting_order},
    scope::Scope,
    triggers::{self, Owner},
};
use crate::{
    content::{Feature, FeatureData, Label, Trigger},
    model::{Creatures, GameState, Item, Items, Occasion, TraceLine, run_schedule, state_mut, trace},
};
use bevy::ecs::{
    prelude::{Component, Entity, QueryState, With, World},
    schedule::ScheduleLabel,
};
use smol_str::SmolStr;
use std::collections::BTreeMap;

#[derive(Component, Clone, Default)]
pub struct Clocks {
    /// For each `Every` trigger, by its feature id: the turns that it has been active since it last ran.
    turns: BTreeMap<SmolStr, i32>,
    /// The one clock that all of an item's triggers share in an older save. It is shared out when the item is met.
    age: i32,
}

impl Clocks {
    pub fn new(turns: BTreeMap<SmolStr, i32>, age: i32) -> Clocks {
        Clocks { turns, age }
    }

    pub fn turns(&self) -> &BTreeMap<SmolStr, i32> {
        &self.turns
    }

    pub fn age(&self) -> i32 {
        self.age
    }

    /// Becomes the mean over a stack of `count` and the `added_count` that join it.
    pub fn blend(&mut self, count: i32, added: &Clocks, added_count: i32) {
        for trigger in added.turns.keys() {
            self.turns.entry(trigger.clone()).or_default();
        }
        for (trigger, turns) in &mut self.turns {
            let theirs = added.turns.get(trigger).copied().unwrap_or(0);
            let total = *turns as u64 * count as u64 + theirs as u64 * added_count as u64;
            *turns = total.div_ceil((count + added_count) as u64) as i32;
        }
    }

    /// Counts a turn, and says whether that completes the trigger's period.
    fn advance(&mut self, trigger: &Trigger, period: i32) -> bool {
        let turns = self.turns.entry(clock_of(trigger)).or_default();
        *turns += 1;
        let is_complete = *turns >= period;
        if is_complete {
            self.turns.remove(&clock_of(trigger));
        }
        is_complete
    }
}

fn clock_of(trigger: &Trigger) -> SmolStr {
    trigger.id.as_ref().map_or("", Label::as_str).into()
}

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ClockSchedule;

pub fn advance_clocks(world: &mut World) {
    run_schedule(world, ClockSchedule);
    if world.catalog().has_innate_clocks {
        // Creatures and statuses keep no clock of their own, and go by the run's.
        let turn = world.run().turn;
        let is_due = |trigger: &Trigger| trigger.period().is_some_and(|period| turn % period == 0);
        let has_any_due = |features: &[Feature]| features.iter().any(|it| Trigger::of(it).is_some_and(is_due));
        for creature in world.creatures().to_vec() {
            let body = world.creature(creature);
            if body.hp > 0
                && (has_any_due(&body.species().features)
                    || world.statuses(creature).any(|status| has_any_due(&status.features)))
            {
                triggers::run_matching(world, Owner::Creature(creature), Occasion::default(), is_due);
            }
        }
    }
}

pub(super) fn advance(world: &mut World, clocked: &mut QueryState<Entity, With<HasClock>>) {
    let mut due = Vec::new();
    for item in clocked.iter(world).collect::<Vec<_>>() {
        for feature in &world.def(item).clone().features {
            let Some((trigger, period)) = Trigger::of(feature).and_then(|it| Some((it, it.period()?))) else {
                continue;
            };
            let scope = Scope::at_moment(world, Some(item), None, Occasion::default());
            let is_active = scope.all_hold(&trigger.when);
            let mut workings = Vec::new();
            trace(world, |_| workings = scope.workings(feature));
            let is_due = is_active && state_mut::<Clocks>(world, item).advance(trigger, period);
            // Others' clocks would fill the trace with every turn on which they do nothing.
            if !workings.is_empty() && (is_due || world.holder(item) == Some(world.player())) {
                workings.extend(is_active.then(|| TraceLine::Test("its turn has come".into(), is_due)));
                trace(world, |lines| lines.append(&mut workings));
            }
            due.extend(is_due.then(|| (item, trigger.clone())));
        }
    }
    sort_by_acting_order(world, &mut due, |&(item, _)| item);
    for (item, trigger) in due {
        triggers::queue(world, Owner::Item(item), &trigger, world.bearer(item), Occasion::default());
    }
}

/// Sets each trigger's clock from the one age that an older save has, so that it next runs when it would have.
pub fn share_out_ages(world: &mut World) {
    for (item, mut clocks) in world.query::<(&Item, &mut Clocks)>().iter_mut(world) {
        if clocks.age > 0 && !item.is_missing() {
            let age = std::mem::take(&mut clocks.age);
            let shares =
                item.def().all::<Trigger>().filter_map(|trigger| Some((clock_of(trigger), age % trigger.period()?)));
            clocks.turns.extend(shares.filter(|(_, turns)| *turns > 0));
        }
    }
}
