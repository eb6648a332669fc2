//! One creature striking another, by hand, shot or throw.

use super::damage::{Damage, DamageKind, DamageReport, deal_damage};
use crate::{
    content::{Armor, Attack, Behaviour, Moment, Rgb, Stat, Trait},
    model::{
        Alertness, Cell, Cost, Creatures, Cue, EffectQueue, GameState, Items, Logging, MAX_COUNTER, Outcome,
        QueuedEffects, Tone, creature_noun, enqueue, ensure, rng_streams,
    },
    rules::{
        aiming::aim_at,
        equipment::{Stats, stat_of, stats_of, wear_down, worn_by},
        features::{active, triggers},
        lighting::{BRIGHT_LIGHT, Clarity, clarity_between, is_witnessed, light_level, who, who_does},
    },
};
use bevy::ecs::prelude::{Entity, World};

const PERCENT_A_POINT: i32 = 5;
const PERCENT_LOST_UNSEEN: i32 = 25;

/// Strikes with what the attacker holds.
pub fn strike(world: &mut World, attacker: Entity, victim: Entity) {
    let stats = stats_of(world, attacker).clone();
    let from = world.cell(attacker);
    let to = world.cell(victim);
    if is_witnessed(world, attacker) || is_witnessed(world, victim) {
        world.cue(if from.steps_to(to) > 1 {
            Cue::Bolt { from, to, color: Rgb([224, 194, 138]) }
        } else {
            Cue::Blow { from, to }
        });
    }
    let species = world.species(attacker).clone();
    let mut raw = roll_blow(world, &stats);
    if species.does(&Behaviour::LightShy) && light_level(world, from) >= BRIGHT_LIGHT {
        raw = (raw + 1) / 2;
    }
    let subject = match from.steps_to(to) > 1 && stats.shoots() {
        true => who_does(world, attacker, "shoot", "shoots"),
        false => who_does(world, attacker, "hit", &species.verb),
    };
    if !land_blow(world, attacker, victim, raw, stats.get(Stat::Hit), &subject) || world.run().is_over() {
        return;
    }
    triggers::run_carried(world, attacker, Moment::Hit, Some(victim));
    if !species.on_hit.is_empty() && rng_streams(world).combat.chance(species.on_hit_chance) {
        enqueue(
            world,
            QueuedEffects {
                user: Some(attacker),
                ..QueuedEffects::on(world, victim, &species.on_hit, creature_noun(&species))
            },
        );
    }
    for weapon in worn_by(world, attacker) {
        if active::<Attack>(world, weapon).any(|attack| !attack.thrown) {
            wear_down(world, weapon);
        }
    }
}

pub fn roll_blow(world: &mut World, stats: &Stats) -> i32 {
    let rolled: i64 = stats.dice().iter().map(|&dice| i64::from(rng_streams(world).combat.roll(dice))).sum();
    (i64::from(stats.get(Stat::Power)) + rolled).clamp(0, (MAX_COUNTER / 2).into()) as i32
}

/// Rolls to hit and deals the damage. `subject` begins the message: "you hit", "the dart hits".
pub fn land_blow(world: &mut World, attacker: Entity, victim: Entity, raw: i32, hit: i32, subject: &str) -> bool {
    let mind = &world.creature(victim).mind;
    let is_off_guard = (!mind.still && mind.mood != Alertness::Hunting) || world.has_trait(victim, Trait::Asleep);
    let unaware = world.is_enemy(victim) && is_off_guard;
    let unseen = clarity_between(world, attacker, victim) < Clarity::Clear;
    let percent = 100 + PERCENT_A_POINT * (hit - stat_of(world, victim, Stat::Evasion))
        - if unseen { PERCENT_LOST_UNSEEN } else { 0 };
    // What stands quite still cannot be missed, and no one is too quick ever to be hit.
    let is_sure = unaware || mind.still || world.has_trait(victim, Trait::Stunned);
    let target = who(world, victim);
    if !is_sure && !rng_streams(world).combat.chance(percent.max(25) as f32 / 100.0) {
        world.tell(Tone::Plain, format!("{} {target}.", who_does(world, attacker, "miss", "misses")));
        world.cue(Cue::Missed(world.cell(victim)));
        return false;
    }
    let damage = Damage {
        victim,
        amount: if unaware { raw * 2 } else { raw },
        kind: DamageKind::Blow,
        by: Some(attacker),
        cause: &creature_noun(world.species(attacker)),
        report: DamageReport::Blow(&format!("{subject} {target}{}", if unaware { " unawares" } else { "" })),
    };
    deal_damage(world, damage);
    let is_armor = |&worn: &Entity| {
        let def = world.def(worn);
        def.durability.is_some() && !def.has::<Attack>() && def.has::<Armor>()
    };
    let armor: Vec<Entity> = worn_by(world, victim).into_iter().filter(is_armor).collect();
    match rng_streams(world).combat.pick(&armor).copied() {
        Some(piece) if world.is_alive(victim) && world.resource::<EffectQueue>().queue.is_empty() => {
            wear_down(world, piece)
        }
        // After the triggers that this blow set off, so that a piece can answer the blow that breaks it.
        Some(piece) if world.is_alive(victim) => {
            enqueue(
                world,
                QueuedEffects { item: Some(piece), needs_item: true, wears: true, ..QueuedEffects::default() },
            );
        }
        _ => {}
    }
    true
}

pub fn shoot(world: &mut World, at: Cell) -> Outcome {
    let player = world.player();
    let reach = stats_of(world, player).reach();
    ensure(reach > 1, || "You hold nothing that shoots or reaches.")?;
    let at = aim_at(world, reach, at)?;
    match world.occupant(at).filter(|&other| world.is_enemy(other)) {
        Some(enemy) => strike(world, player, enemy),
        // A refusal would tell for free whether a dark cell is empty.
        None => world.tell(Tone::Plain, "You hit nothing."),
    }
    Ok(Cost::Turn)
}
