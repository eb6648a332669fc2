//! Stats are base values plus active features.

use crate::rules::prelude::*;

const SPEEDS: std::ops::RangeInclusive<i32> = 10..=400;

pub fn derive_stats(world: &mut World) {
    for creature in world.creatures().to_vec() {
        if world.is_missing(creature) {
            continue;
        }
        let stats = stats_of(world, creature);
        fit_health(world, creature, stats.get(Stat::MaxHp));
        if let Some(mut current) = world.get_mut::<Stats>(creature) {
            *current = stats;
        }
    }
}

/// Health above the maximum is lost, unless it is the content that has changed: a mod may be missing, and return.
fn fit_health(world: &mut World, creature: Entity, max_hp: i32) {
    let is_new_content = *world.resource::<Phase>() == Phase::Rebind;
    let Creature { hp, withheld, .. } = *world.creature(creature);
    let (owed, max_then) = withheld.unwrap_or((0, max_hp));
    let returned = if hp > 0 { (max_hp - max_then).clamp(0, owed) } else { 0 };
    if hp > max_hp || returned > 0 {
        let cut = (hp + returned - max_hp).max(0);
        let owed = (owed - returned + if is_new_content { cut } else { 0 }).min(CEILING);
        let mut body = world.creature_mut(creature);
        body.hp = hp + returned - cut;
        body.withheld = (owed > 0).then_some((owed, max_hp));
    }
}

fn stats_of(world: &World, creature: Entity) -> Stats {
    let mut stats = bare_stats(world, creature);
    for &item in world.contents(creature).iter().filter(|_| !world.is_trader(creature)) {
        add_item(&mut stats, world.def(item), world.is_worn(item), |when| all_hold(world, item, when));
        stats.burden += weight(world, item);
    }
    // Only a creature with a limit has one; the rest carry what they are given.
    let limit = stats.get(Stat::Carry);
    if limit > 0 || world.is_player(creature) {
        stats.add(
            Stat::Speed,
            -((stats.burden - limit as f32).max(0.0) * SPEED_LOST_A_WEIGHT).ceil().min(1000.0) as i32,
        );
    }
    stats.values[Stat::Speed as usize] = stats.get(Stat::Speed).clamp(*SPEEDS.start(), *SPEEDS.end());
    stats.values[Stat::MaxHp as usize] = stats.get(Stat::MaxHp).max(1);
    stats
}
