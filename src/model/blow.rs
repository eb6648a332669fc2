//! One creature striking another, by hand, shot or throw.

use super::*;

const PERCENT_A_POINT: i32 = 5;
const PERCENT_LOST_UNSEEN: i32 = 25;

/// Defense is taken off a blow, but a quarter of it always gets through.
pub fn damage_after(raw: i32, defense: i32) -> i32 {
    raw.saturating_sub(defense).max((raw + 3) / 4).max(0)
}

/// Strikes with what the attacker holds.
pub fn strike(world: &mut World, attacker: Entity, victim: Entity) {
    let stats = world.stats(attacker).clone();
    let (from, to) = (world.cell(attacker), world.cell(victim));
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
    let subject = match from.steps_to(to) > 1 && stats.shoots {
        true => who_does(world, attacker, "shoot", "shoots"),
        false => who_does(world, attacker, "hit", &species.verb),
    };
    if !land_blow(world, attacker, victim, raw, stats.get(Stat::Hit), &subject) || world.run().is_over() {
        return;
    }
    fire_carried(world, attacker, Moment::Hit, Some(victim));
    if !species.on_hit.is_empty() && streams(world).combat.chance(species.on_hit_chance) {
        queue(world, Job { user: Some(attacker), ..Job::on(world, victim, &species.on_hit, cause_of(&species)) });
    }
    for weapon in world.worn(attacker) {
        if active::<Attack>(world, weapon).any(|attack| !attack.thrown) {
            wear_down(world, weapon);
        }
    }
}

pub fn roll_blow(world: &mut World, stats: &Stats) -> i32 {
    let rolled: i64 = stats.dice.iter().map(|&dice| i64::from(streams(world).combat.roll(dice))).sum();
    (i64::from(stats.get(Stat::Power)) + rolled).clamp(0, (CEILING / 2).into()) as i32
}

pub fn cause_of(species: &CreatureDef) -> String {
    if species.proper { species.name() } else { with_article(&species.name()) }
}

/// Rolls to hit and deals the damage. `subject` begins the message: "you hit", "the dart hits".
pub fn land_blow(world: &mut World, attacker: Entity, victim: Entity, raw: i32, hit: i32, subject: &str) -> bool {
    let mind = &world.creature(victim).mind;
    let is_off_guard = (!mind.still && mind.mood != Mood::Hunting) || world.has_trait(victim, Trait::Asleep);
    let unaware = world.is_enemy(victim) && is_off_guard;
    let unseen = clarity_between(world, attacker, victim) < Clarity::Clear;
    let percent = 100 + PERCENT_A_POINT * (hit - world.stat(victim, Stat::Evasion))
        - if unseen { PERCENT_LOST_UNSEEN } else { 0 };
    // What stands quite still cannot be missed, and no one is too quick ever to be hit.
    let is_sure = unaware || mind.still || world.has_trait(victim, Trait::Stunned);
    let (target, hurts_player) = (who(world, victim), world.is_player(victim));
    if !is_sure && !streams(world).combat.chance(percent.max(25) as f32 / 100.0) {
        world.tell(Tone::Plain, format!("{} {target}.", who_does(world, attacker, "miss", "misses")));
        world.cue(Cue::Missed(world.cell(victim)));
        return false;
    }
    let damage = damage_after(if unaware { raw * 2 } else { raw }, world.stat(victim, Stat::Defense));
    let manner = if unaware { " unawares" } else { "" };
    world.tell(if hurts_player { Tone::Bad } else { Tone::Plain }, format!("{subject} {target}{manner} for {damage}."));
    harm(world, victim, damage, Some(attacker), &cause_of(world.species(attacker)));
    let is_armor = |&worn: &Entity| {
        world.def(worn).durability.is_some() && !world.def(worn).has::<Attack>() && world.def(worn).has::<Armor>()
    };
    let armor: Vec<Entity> = world.worn(victim).into_iter().filter(is_armor).collect();
    match streams(world).combat.pick(&armor).copied() {
        Some(piece) if world.is_alive(victim) && world.resource::<Jobs>().queue.is_empty() => wear_down(world, piece),
        // After the triggers that this blow set off, so that a piece can answer the blow that breaks it.
        Some(piece) if world.is_alive(victim) => {
            queue(world, Job { item: Some(piece), needs_item: true, wears: true, ..Job::default() });
        }
        _ => {}
    }
    true
}
