//! Hunger and healing.

use super::damage::{Damage, DamageKind, DamageReport, deal_damage};
use crate::{
    content::{MAX_LIGHT_RANGE, RulesDef, Stat},
    model::{
        Content, Creature, Creatures, Cue, GameState, Items, Logging, Run, Tone, any_creature_within, run_schedule,
    },
    rules::{
        equipment::{Stats, stat_of, stats_of},
        lighting::{is_witnessed, nearest_enemy},
    },
};
use bevy::ecs::{
    prelude::{Entity, Query, Res, World},
    schedule::ScheduleLabel,
};

const TURNS_A_STARVING_WOUND: i32 = 25;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct HealingSchedule;

pub fn hunger(world: &mut World) {
    if world.run().arena {
        return;
    }
    let player = world.player();
    let was_hungry = world.run().is_hungry();
    let was_fed = world.run().fed;
    let appetite = (100 + stat_of(world, player, Stat::Appetite)).max(0);
    world.run_mut().fed = (was_fed - appetite).max(0);
    match (was_fed, world.run().fed) {
        (1.., 0) => world.tell(Tone::Bad, "You are starving! Eat something."),
        (0, 0) if world.run().turn % TURNS_A_STARVING_WOUND == 0 => {
            let report = DamageReport::Silent;
            deal_damage(
                world,
                Damage { victim: player, amount: 1, kind: DamageKind::Direct, by: None, cause: "hunger", report },
            );
        }
        _ if world.run().is_hungry() && !was_hungry => world.tell(Tone::Warning, "You are getting hungry."),
        _ => {}
    }
}

pub fn regenerate(world: &mut World) {
    run_schedule(world, HealingSchedule);
}

/// The player heals while fed. Other creatures heal only with `Regen`.
pub(super) fn heal_naturally(mut creatures: Query<(&mut Creature, &Stats)>, run: Res<Run>, content: Res<Content>) {
    if run.arena {
        return;
    }
    for (mut creature, stats) in &mut creatures {
        let heals = if creature.is_player() { run.fed > 0 } else { stats.get(Stat::Regen) > 0 };
        if heals && !creature.is_missing() && (1..stats.get(Stat::MaxHp)).contains(&creature.hp) {
            mend(&mut creature, stats, &content.rules);
        }
    }
}

/// One turn's healing.
fn mend(creature: &mut Creature, stats: &Stats, rules: &RulesDef) {
    let needed = i64::from(rules.healing_turns) * 100;
    let max_hp = i64::from(stats.get(Stat::MaxHp));
    let progress = i64::from(creature.mending) + max_hp * i64::from(100 + stats.get(Stat::Regen)).max(0);
    creature.hp = (i64::from(creature.hp) + progress / needed).min(max_hp) as i32;
    creature.mending = (progress % needed) as i32;
}

/// A quiet wait does the work of several turns, at their price in food. The goal lets no one rest.
pub(super) fn rest(world: &mut World) {
    let player = world.player();
    let rules = world.catalog().rules.clone();
    let stats = stats_of(world, player).clone();
    let is_pressed = || {
        nearest_enemy(world, MAX_LIGHT_RANGE).is_some()
            || any_creature_within(world, 1, world.cell(player), |other| world.is_enemy(other))
    };
    if world.run().arena || world.run().hunted || stats.get(Stat::Regen) <= -100 || is_pressed() {
        return;
    }
    for _ in 1..rules.rest_turns {
        if world.run().fed > 0 && world.creature(player).hp < stats.get(Stat::MaxHp) {
            mend(&mut world.creature_mut(player), &stats, &rules);
            hunger(world);
        }
    }
}

/// Returns how much was restored.
pub fn heal(world: &mut World, creature: Entity, amount: i32) -> i32 {
    let healed = amount.min(stat_of(world, creature, Stat::MaxHp) - world.creature(creature).hp).max(0);
    if healed == 0 || !world.is_alive(creature) {
        return 0;
    }
    world.creature_mut(creature).hp += healed;
    if is_witnessed(world, creature) {
        world.cue(Cue::Healed { at: world.cell(creature), amount: healed });
    }
    healed
}
