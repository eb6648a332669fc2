//! What happens just because a turn has passed: ageing, fire, and terrain that does not last.

use crate::rules::prelude::*;
use smol_str::SmolStr;

/// The chance each turn that fire takes a cell beside it, in still air.
const SPREAD: f32 = 0.24;

fn clock_of(trigger: &Trigger) -> SmolStr {
    trigger.id.as_ref().map_or("", Label::as_str).into()
}

pub fn age_items(world: &mut World) {
    for item in world.live_items() {
        if world.def(item).all::<Trigger>().all(|trigger| trigger.period().is_none()) {
            continue;
        }
        let def = world.def(item).clone();
        for trigger in def.all::<Trigger>() {
            let Some(period) = trigger.period().filter(|_| all_hold(world, item, &trigger.when)) else { continue };
            let clocks = &mut world.item_mut(item).into_inner().clocks;
            let turns = clocks.remove(&clock_of(trigger)).unwrap_or(0) + 1;
            if turns < period {
                clocks.insert(clock_of(trigger), turns);
            } else {
                queue_trigger(world, item, trigger, world.bearer(item), None);
            }
        }
    }
}

/// Sets each trigger's clock from the one age that an older save has, so that it next fires when it would have.
pub fn share_out_ages(world: &mut World) {
    for item in world.every_item() {
        let Some(def) =
            world.catalog().items.get(world.item(item).id.as_str()).filter(|_| world.item(item).age > 0).cloned()
        else {
            continue;
        };
        let item = world.item_mut(item).into_inner();
        let age = std::mem::take(&mut item.age);
        let clocks = def.all::<Trigger>().filter_map(|trigger| Some((clock_of(trigger), age % trigger.period()?)));
        item.clocks.extend(clocks.filter(|(_, turns)| *turns > 0));
    }
}

/// Fire that creeps along the ground does not reach whoever floats over it.
fn catch_fire(world: &mut World, cell: Cell) {
    match world.occupant(cell).is_some_and(|creature| world.floats(creature)) {
        true => kindle(world, cell),
        false => ignite(world, cell),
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
                    catch_fire(world, fire + step);
                }
            }
        }
    }
}

pub fn expire_terrain(world: &mut World) {
    let running = world.level().timers.keys().copied().filter(|&cell| !is_terrain_missing(world, cell));
    let mut expired: Vec<Cell> = running.collect();
    let timers = &mut world.level_mut().into_inner().timers;
    expired.retain(|cell| {
        timers.get_mut(cell).is_some_and(|left| {
            *left -= 1;
            *left <= 0
        })
    });
    for cell in expired {
        world.level_mut().timers.remove(&cell);
        let level = world.level();
        let (old, ground) = (level.terrain(cell).clone(), level.def(level.tile(cell).under).clone());
        // A passing wall does not become a lasting one where that would shut the way.
        let shuts_the_way = |next: &TerrainId| {
            let next = world.catalog().terrain(next);
            !next.is_passable() && next.lasts.is_none() && would_cut_off(world, cell)
        };
        let floor = || world.catalog().region(level.depth.max(1)).map(|region| region.floor.clone());
        let wanted = old.then.iter().chain([&ground.id]).find(|next| !shuts_the_way(next));
        if let Some(next) = wanted.cloned().or_else(floor) {
            change_terrain(world, cell, &next);
        }
    }
}
