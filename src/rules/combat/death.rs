//! Death, what the dead leave, and the experience that it brings.

use crate::{
    content::{Deed, Moment, Standing, Stat},
    model::{
        Blame, Cost, Creatures, Cue, EffectQueue, Ending, GameState, Items, LevelUp, Logging, Lookup, Loyalty,
        MAX_COUNTER, Occasion, Outcome, Phase, QueuedEffects, Rng, Run, Side, Tally, Tone, boost, chronicle_mut,
        creature_noun, enqueue, ensure, is_needed, make_item,
    },
    rules::{
        features::triggers::{self, Owner},
        inventory::{put_on_floor, set_passed_over},
        lighting::{Clarity, clarity_of, is_witnessed, sight, who},
        spawning::remove_creature,
    },
};
use bevy::ecs::prelude::{Entity, Resource, World};

const MAX_LEVEL: i32 = 99;

/// Whether anyone has died and is still on the level. They stay until the effects under way have happened.
#[derive(Resource, Default)]
pub(super) struct Deaths(bool);

pub(super) fn die(world: &mut World, victim: Entity, killer: Option<Entity>, amount: i32, cause: &str) {
    count_death(world, victim);
    if world.is_player(victim) {
        world.run_mut().ending.get_or_insert(Ending::Killed(cause.into()));
        world.shared_mut::<EffectQueue>().queue.clear();
        return world.tell(Tone::Bad, format!("You die, killed by {cause}."));
    }
    world.shared_mut::<Deaths>().0 = true;
    record_death(world, victim);
    if is_witnessed(world, victim) {
        let tone = if world.creature(victim).side() == Side::Ally { Tone::Warning } else { Tone::Good };
        world.tell(tone, format!("{} dies.", who(world, victim)));
        world.cue(Cue::Died { at: world.cell(victim), color: world.species(victim).color });
    }
    if world.creature(victim).mind.holds_the_way {
        world.tell(Tone::Good, "The way is open.");
        world.cue(Cue::NewLevel);
    }
    if let Some(killer) = killer {
        // Nothing helps or avenges the dead, but what they carry can still blow up.
        for item in world.contents(victim).to_vec() {
            triggers::run_matching(
                world,
                Owner::Item(item),
                Occasion { amount, ..Occasion::with(Some(killer)) },
                |trigger| trigger.on == Moment::Struck && trigger.radius > 0 && !trigger.spares_user,
            );
        }
        triggers::run_carried(world, killer, Moment::Kill, Occasion { amount, ..Occasion::with(Some(victim)) });
    }
}

fn record_death(world: &mut World, victim: Entity) {
    let body = world.creature(victim).clone();
    let is_guardian = body.species().holds_the_way && !body.conjured;
    let is_seen = clarity_of(world, victim) == Clarity::Clear;
    let is_by_ground = world.shared::<Tally>().blame == Blame::Ground && is_witnessed(world, victim);
    let mut chronicle = chronicle_mut(world);
    if let Some((villager, _)) = &body.story.villager {
        chronicle.villagers.insert(villager.clone(), Standing::Dead);
    }
    if body.side() != Side::Enemy {
        return;
    }
    if is_guardian {
        chronicle.add(Deed::Guardians, 1);
    }
    if is_by_ground {
        chronicle.add(Deed::GroundKills, 1);
    }
    if is_seen || is_guardian {
        chronicle.slain.insert(body.id);
    }
}

fn count_death(world: &mut World, victim: Entity) {
    let is_player = world.is_player(victim);
    let is_kill = world.creature(victim).side() == Side::Enemy && sight(world).has_line_to(world.cell(victim));
    let Tally { counts, blame, .. } = world.shared_mut::<Tally>().into_inner();
    let by_ground = *blame != Blame::Other;
    counts.has_killed_player |= is_player && by_ground;
    counts.kills += u32::from(is_kill);
    counts.kills_by_ground += u32::from(is_kill && by_ground);
}

/// Sends away a creature that is banished, or whose time is up. It goes as the dead do, once the effects under way are done.
pub fn dismiss(world: &mut World, creature: Entity) {
    if is_witnessed(world, creature) {
        world.tell(Tone::Plain, format!("{} fades away.", who(world, creature)));
    }
    let mut body = world.creature_mut(creature);
    body.hp = 0;
    body.loyalty.lifetime = Some(0);
    world.shared_mut::<Deaths>().0 = true;
}

fn leave_corpse(world: &mut World, creature: Entity) {
    let def = world.species(creature).clone();
    let mut rng = Rng::new(world.run().seed, "corpse", world.serial(creature).0.into());
    if let Some(id) = def.corpse.clone().filter(|_| rng.chance(def.corpse_chance)) {
        let corpse = make_item(world, id, 1);
        let lying = put_on_floor(world, corpse, world.cell(creature));
        // It was there for all to see, and is not worth a detour.
        set_passed_over(world, lying, true);
    }
}

pub fn remove_dead(world: &mut World) {
    // A level may have been stored with its dead still on it.
    if !world.shared::<Deaths>().0 && *world.shared::<Phase>() != Phase::Rebind {
        return;
    }
    world.shared_mut::<Deaths>().0 = false;
    let slain: Vec<Entity> =
        world.creatures().iter().skip(1).copied().filter(|&creature| !world.is_alive(creature)).collect();
    for creature in slain {
        let def = world.species(creature).clone();
        let cell = world.cell(creature);
        let earned = !world.creature(creature).conjured;
        let Loyalty { side, lifetime, .. } = world.creature(creature).loyalty;
        if earned && lifetime != Some(0) {
            leave_corpse(world, creature);
        }
        for item in world.contents(creature).to_vec() {
            // What it was called up with goes with it, or calling would be a way to make gear.
            if lifetime.is_none() || !world.is_worn(item) || is_needed(world, item) {
                put_on_floor(world, item, cell);
            }
        }
        remove_creature(world, creature);
        if lifetime == Some(0) {
            continue;
        }
        if !def.on_death.is_empty() {
            enqueue(
                world,
                QueuedEffects {
                    radius: def.death_radius,
                    color: Some(def.color),
                    ..QueuedEffects::at(cell, &def.on_death, creature_noun(&def))
                },
            );
        }
        world.run_mut().kills += i32::from(side == Side::Enemy);
        if earned && !world.run().is_over() {
            gain_xp(world, def.xp);
        }
    }
}

pub fn gain_xp(world: &mut World, xp: i32) {
    let rules = world.catalog().rules.clone();
    let player = world.player();
    let xp = (world.run().xp + xp).min(MAX_COUNTER);
    world.run_mut().xp = xp;
    while world.is_alive(player)
        && world.run().level < MAX_LEVEL
        && i64::from(xp) >= Run::xp_for(world.run().level + 1, &rules)
    {
        let mut run = world.run_mut();
        run.level += 1;
        run.level_ups += 1;
        boost(world, player, Stat::MaxHp, rules.hp_per_level);
        world.tell(Tone::Good, format!("You reach level {}!", world.run().level));
        world.cue(Cue::NewLevel);
    }
}

pub fn spend_level_up(world: &mut World, choice: LevelUp) -> Outcome {
    ensure(world.run().level_ups > 0, || "You have no new level to spend.")?;
    let (stat, amount, feeling) = match choice {
        LevelUp::Health => (Stat::MaxHp, world.catalog().rules.hp_gift, "hardier"),
        LevelUp::Power => (Stat::Power, 1, "stronger"),
        LevelUp::Defense => (Stat::Defense, 1, "tougher"),
    };
    world.run_mut().level_ups -= 1;
    boost(world, world.player(), stat, amount);
    world.tell(Tone::Good, format!("You feel {feeling}."));
    Ok(Cost::Free)
}
