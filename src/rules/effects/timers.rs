//! What happens just because a turn has passed: ageing, statuses, fire, and terrain that does not last.

use crate::rules::prelude::*;

/// The chance each turn that fire takes a cell beside it, in still air.
const SPREAD: f32 = 0.24;

pub fn age_items(world: &mut World) {
    for item in world.live_items() {
        let period = |trigger: &Trigger| if let Moment::Every(turns) = trigger.on { Some(turns.0) } else { None };
        let Some(longest) = world.def(item).all::<Trigger>().filter_map(period).max() else { continue };
        // Age keeps stacks apart, so it is counted only while a trigger is waiting on it.
        let is_waiting =
            |trigger: &Trigger| period(trigger).is_some_and(|turns| turns > 1) && all_hold(world, item, &trigger.when);
        let is_ageing = longest > 1 && world.def(item).all::<Trigger>().any(is_waiting);
        let age = if is_ageing { world.item(item).age % CEILING + 1 } else { world.item(item).age };
        world.item_mut(item).age = age;
        fire_where(world, item, None, |trigger| period(trigger).is_some_and(|turns| age % turns == 0));
    }
}

pub fn run_statuses(world: &mut World) {
    for creature in world.creatures().to_vec() {
        if world.creature(creature).statuses.is_empty() {
            continue;
        }
        for status in
            world.statuses(creature).filter(|status| !status.each_turn.is_empty()).cloned().collect::<Vec<_>>()
        {
            queue(
                world,
                Job { quiet: true, ..Job::on(world, creature, &status.each_turn, format!("being {}", status.name())) },
            );
        }
        let statuses = &mut world.creature_mut(creature).into_inner().statuses;
        statuses.iter_mut().for_each(|(_, left)| *left -= 1);
        let over: Vec<StatusId> = statuses.iter().filter(|(_, left)| *left <= 0).map(|(id, _)| id.clone()).collect();
        end_statuses(world, creature, |status| over.contains(&status.id));
        world.creature_mut(creature).statuses.retain(|(_, left)| *left > 0);
    }
}

pub fn spread_fire(world: &mut World) {
    let level = world.level();
    let fires: Vec<Cell> = level.glowing.iter().copied().filter(|&cell| level.terrain(cell).fire).collect();
    for fire in fires {
        if world.occupant(fire).is_some_and(|creature| !world.floats(creature)) {
            ignite(world, fire);
        }
        let wind = if world.level().is_outdoors(fire) { world.sky().outlook.wind } else { [0.0; 2] };
        for step in Direction::ALL.map(Direction::offset) {
            if world.level().is(fire + step, |terrain| terrain.kindled.is_some()) && !is_rained_on(world, fire + step) {
                let downwind = wind[0] * step.x as f32 + wind[1] * step.y as f32;
                let chance = SPREAD * (1.0 + 2.5 * downwind) / step.distance_squared(Cell::default()).pow(2) as f32;
                if streams(world).effects.chance(chance) {
                    ignite(world, fire + step);
                }
            }
        }
    }
}

pub fn expire_terrain(world: &mut World) {
    let timers = &mut world.level_mut().into_inner().timers;
    timers.values_mut().for_each(|left| *left -= 1);
    for (cell, _) in timers.extract_if(.., |_, left| *left <= 0).collect::<Vec<_>>() {
        let level = world.level();
        let next = level.terrain(cell).then.clone().unwrap_or_else(|| level.def(level.tile(cell).under).id.clone());
        change_terrain(world, cell, &next);
    }
}
