//! Hunger and healing.

use super::damage::{Damage, DamageKind, DamageReport, deal_damage};
use crate::{
    content::Stat,
    model::{Content, Creature, Creatures, Cue, GameState, Items, Logging, Run, Tone, run_schedule},
    rules::{
        equipment::{Stats, stat_of},
        lighting::is_witnessed,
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
    let needed = i64::from(content.rules.healing_turns) * 100;
    for (mut creature, stats) in &mut creatures {
        let regen = stats.get(Stat::Regen);
        let max_hp = stats.get(Stat::MaxHp);
        let heals = if creature.is_player() { run.fed > 0 } else { regen > 0 };
        if heals && !creature.is_missing() && (1..max_hp).contains(&creature.hp) {
            let progress = i64::from(creature.mending) + i64::from(max_hp) * i64::from(100 + regen).max(0);
            creature.hp = (i64::from(creature.hp) + progress / needed).min(max_hp.into()) as i32;
            creature.mending = (progress % needed) as i32;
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
