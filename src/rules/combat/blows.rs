//! One creature striking another, by hand, shot or throw.

use super::{
    damage::{Damage, DamageKind, DamageReport, damage_after, deal_damage},
    health::rest,
};
use crate::{
    content::{Affects, Armor, Attack, Behaviour, DamageType, Deed, Moment, Rgb, Shape, Stat, Trait},
    model::{
        ACTION_ENERGY, Cell, Cost, Creatures, Cue, EffectQueue, GameState, Items, Logging, Lookup, MAX_COUNTER,
        Occasion, Outcome, QueuedEffects, Side, Tone, are_friends, are_hostile, chronicle_mut, creature_noun, enqueue,
        ensure, make_noise, rng_streams,
    },
    rules::{
        aiming::{Coverage, aim_at},
        equipment::{
            Stats, falls_short, guard_against, stat_of, stats_against, stats_of, wear_down, worn_by, worn_where,
        },
        features::{
            active,
            triggers::{self, Owner},
        },
        lighting::{BRIGHT_LIGHT, Clarity, clarity_between, is_witnessed, light_level, who, who_does},
    },
};
use bevy::ecs::prelude::{Entity, World};

const PERCENT_A_POINT: i32 = 5;
pub const PERCENT_LOST_UNSEEN: i32 = 25;
/// How far the sound of the player's blow carries.
const NOISE_OF_A_BLOW: i32 = 6;
/// In percent of the usual pace.
const SLOWEST_BLOWS: i32 = 25;
const FASTEST_BLOWS: i32 = 400;

/// Strikes with what the attacker holds, at the victim and whoever else the weapon's shape takes in.
pub fn strike(world: &mut World, attacker: Entity, victim: Entity) {
    let stats = stats_against(world, attacker, victim).into_owned();
    let aiming = stats.aiming();
    let pace = (100 + stats.get(Stat::AttackSpeed)).clamp(SLOWEST_BLOWS, FASTEST_BLOWS);
    let mut others = Vec::new();
    if aiming.shape != Shape::Burst {
        let coverage = Coverage::of_blow(world.cell(attacker), world.cell(victim), aiming);
        let caught = coverage
            .cells_in(world, Some(attacker), aiming.affects)
            .into_iter()
            .filter_map(|cell| world.occupant(cell));
        // Whatever the weapon, a step at the enemy beside a friend is no reason to cut the friend down.
        let is_fair_game = |&other: &Entity| match aiming.affects {
            Affects::Allies => are_friends(world, attacker, other),
            Affects::Enemies => are_hostile(world, attacker, other),
            Affects::Everyone if attacker_steps(world, attacker, victim) => are_hostile(world, attacker, other),
            Affects::Everyone => world.creature(other).side() != Side::Neutral,
        };
        others.extend(caught.filter(|&other| other != victim && other != attacker).filter(is_fair_game));
    }
    let mut has_landed = can_fight(world, attacker, victim) && strike_with(world, attacker, victim, &stats, 100);
    for other in others {
        has_landed |= strike_one(world, attacker, other, 100);
    }
    if !world.is_alive(attacker) || world.run().is_over() {
        return;
    }
    for weapon in worn_by(world, attacker).into_iter().filter(|_| has_landed) {
        if world.is_item(weapon) && active::<Attack>(world, weapon).any(|attack| !attack.thrown) {
            wear_down(world, weapon);
        }
    }
    world.creature_mut(attacker).energy += ACTION_ENERGY - ACTION_ENERGY * 100 / pace;
}

/// Whether this is the player's blow at the next cell, which a mere step can make.
fn attacker_steps(world: &World, attacker: Entity, victim: Entity) -> bool {
    world.is_player(attacker) && world.cell(attacker).steps_to(world.cell(victim)) == 1
}

/// One blow at one creature, at `percent` of its strength. Says whether it landed.
pub fn strike_one(world: &mut World, attacker: Entity, victim: Entity, percent: i32) -> bool {
    if !can_fight(world, attacker, victim) {
        return false;
    }
    let stats = stats_against(world, attacker, victim).into_owned();
    strike_with(world, attacker, victim, &stats, percent)
}

fn can_fight(world: &World, attacker: Entity, victim: Entity) -> bool {
    world.is_alive(attacker) && world.is_alive(victim) && !world.run().is_over()
}

fn strike_with(world: &mut World, attacker: Entity, victim: Entity, stats: &Stats, percent: i32) -> bool {
    let charmer = world.creature(attacker).loyalty.charm.map(|charm| charm.by);
    if charmer.is_some_and(|charmer| charmer == world.serial(victim)) && world.is_player(attacker) {
        world.tell(Tone::Warning, format!("You cannot bring yourself to strike {}.", who(world, victim)));
        return false;
    }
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
    let rolled = i64::from(roll_blow(world, stats));
    let mut raw = (rolled * i64::from(percent) / 100).min((MAX_COUNTER / 2).into()) as i32;
    if is_cowed(world, attacker) {
        raw = (raw + 1) / 2;
    }
    let mut subject = match from.steps_to(to) > 1 && stats.shoots() {
        true => who_does(world, attacker, "shoot", "shoots"),
        false => who_does(world, attacker, "hit", &species.verb),
    };
    // Felt even from a shape, so that a hard blow teaches its cause.
    if world.is_player(victim)
        && let Some(boost) = world.statuses(attacker).find(|status| status.adds_force())
    {
        subject = format!("{}, {subject}", boost.name());
    }
    let Some(blow) = land_blow(world, attacker, victim, raw, stats.get(Stat::Hit), &subject) else { return false };
    if world.run().is_over() {
        return true;
    }
    for owner in triggers::owners(world, attacker, Moment::Hit) {
        if !matches!(owner, Owner::Item(item) if falls_short(world, item, from.steps_to(to))) {
            triggers::run_matching(world, owner, blow, |trigger| trigger.on == Moment::Hit);
        }
    }
    if !species.on_hit.is_empty() && rng_streams(world).combat.chance(species.on_hit_chance) {
        let queued = QueuedEffects::on(world, victim, &species.on_hit, creature_noun(&species));
        enqueue(world, QueuedEffects { user: Some(attacker), occasion: blow, ..queued });
    }
    true
}

pub fn is_cowed(world: &World, creature: Entity) -> bool {
    world.species(creature).does(&Behaviour::LightShy) && light_level(world, world.cell(creature)) >= BRIGHT_LIGHT
}

/// What is left of a blow after defense, with the attacker's `Force`.
pub fn with_force(world: &World, attacker: Entity, amount: i32) -> i32 {
    let percent = i64::from((100 + stat_of(world, attacker, Stat::Force)).max(0));
    ((i64::from(amount) * percent + 50) / 100).min(MAX_COUNTER.into()) as i32
}

pub fn roll_blow(world: &mut World, stats: &Stats) -> i32 {
    let rng = &mut rng_streams(world).combat;
    let rolled: i64 = stats.dice().iter().map(|roll| i64::from(roll.roll(&|_| 0, &mut |dice| rng.roll(dice)))).sum();
    (i64::from(stats.get(Stat::Power)) + rolled).clamp(0, (MAX_COUNTER / 2).into()) as i32
}

/// Rolls to hit and deals the damage. `subject` begins the message: "you hit", "the dart hits". `None` is a miss.
pub fn land_blow(
    world: &mut World,
    attacker: Entity,
    victim: Entity,
    raw: i32,
    hit: i32,
    subject: &str,
) -> Option<Occasion> {
    let unaware = world.is_unaware(victim);
    let unseen = clarity_between(world, attacker, victim) < Clarity::Clear;
    let guard = guard_against(world, victim, attacker);
    let [evasion, defense] = [Stat::Evasion, Stat::Defense].map(|stat| guard.get(stat));
    let percent = 100 + PERCENT_A_POINT * (hit - evasion) - if unseen { PERCENT_LOST_UNSEEN } else { 0 };
    // What stands quite still cannot be missed, and no one is too quick ever to be hit.
    let is_sure = unaware || world.creature(victim).mind.still || world.has_trait(victim, Trait::Stunned);
    let is_told = is_witnessed(world, attacker) || is_witnessed(world, victim);
    let target = who(world, victim);
    if !is_sure && !rng_streams(world).combat.chance(percent.max(25) as f32 / 100.0) {
        if is_told {
            world.tell(Tone::Plain, format!("{} {target}.", who_does(world, attacker, "miss", "misses")));
            world.cue(Cue::Missed(world.cell(victim)));
        }
        triggers::run_carried(world, victim, Moment::Dodge, Occasion::with(Some(attacker)));
        return None;
    }
    let report = [subject, " ", &target, if unaware { " unawares" } else { "" }].concat();
    let damage = Damage {
        victim,
        amount: with_force(world, attacker, damage_after(if unaware { raw * 2 } else { raw }, defense)),
        kind: DamageKind::Of(DamageType::BLOW),
        by: Some(attacker),
        cause: &creature_noun(world.species(attacker)),
        report: if is_told { DamageReport::Blow(&report) } else { DamageReport::Silent },
    };
    let amount = deal_damage(world, damage).amount;
    if world.is_player(attacker) && unaware && !world.is_alive(victim) {
        chronicle_mut(world).add(Deed::UnawareKills, 1);
    }
    // One that dies unawares makes no sound.
    if world.is_player(attacker) && (world.is_alive(victim) || !unaware) {
        make_noise(world, world.cell(victim), NOISE_OF_A_BLOW);
    }
    let is_armor = |&worn: &Entity| {
        let def = world.def(worn);
        def.durability.is_some() && !def.has::<Attack>() && def.has::<Armor>()
    };
    let armor = worn_where(world, victim, is_armor);
    match rng_streams(world).combat.pick(&armor).copied() {
        Some(piece) if world.is_alive(victim) && world.shared::<EffectQueue>().queue.is_empty() => {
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
    Some(Occasion { other: Some(victim), amount, was_unaware: unaware })
}

pub fn wait(world: &mut World) -> Outcome {
    triggers::run_carried(world, world.player(), Moment::Wait, Occasion::default());
    rest(world);
    Ok(Cost::Turn)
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
