//! What a creature does while it hunts.

use super::{abilities::use_ability, behaviours::try_behaviour, footing::Footing, paths};
use crate::{
    content::{Aim, Behaviour, Consume, CreatureDef, Effect, Trait},
    model::{
        Cell, Creatures, Cue, GameState, Items, Logging, QueuedEffects, Tone, are_friends, creature_noun, enqueue,
        rng_streams, substances,
    },
    rules::{
        combat::strike,
        effects::{consume, pure_healing, steal},
        elements::snuff,
        equipment::{health_share, stats_of},
        features::{active, charges_left},
        identification::{learn_item, name_one, tell_of},
        lighting::{Clarity, Fov, clarity_of, is_witnessed, who},
    },
};
use bevy::ecs::prelude::{Entity, World};

const TENDING_RANGE: i32 = 5;

#[derive(Clone, Copy)]
pub(super) struct Hunt {
    pub target: Entity,
    pub sees_target: bool,
}

/// A blow that drew blood, by a creature that does more than strike.
pub struct Wound {
    attacker: Entity,
    victim: Entity,
}

pub(super) fn hunt(world: &mut World, me: Entity, def: &CreatureDef, hunt: Hunt) -> Option<Wound> {
    let Hunt { target, sees_target } = hunt;
    let here = world.cell(me);
    let there = world.cell(target);
    let goal = world.creature(me).mind.goal;
    let has_acted = drink_if_hurt(world, me)
        || (is_fleeing(world, me, def) && flee(world, me, goal.unwrap_or(there), sees_target))
        || def.behaviours.iter().any(|behaviour| try_behaviour(world, me, def, behaviour, Some(hunt)))
        || use_ability(world, me, hunt)
        || (sees_target && here.steps_to(there) > 1 && use_aimed_item(world, me, there));
    if has_acted || (sees_target && step_aside(world, me, there)) {
        return None;
    }
    if sees_target && there.is_within(stats_of(world, me).reach(), here) {
        let hp = world.creature(target).hp;
        strike(world, me, target);
        let does_more = def.does(&Behaviour::Snuffer) || def.does(&Behaviour::Thief);
        return (does_more && (1..hp).contains(&world.creature(target).hp))
            .then_some(Wound { attacker: me, victim: target });
    }
    if !goal.is_some_and(|goal| paths::approach(world, me, goal)) && !sees_target {
        paths::step_at_random(world, me);
    }
    None
}

pub(super) fn is_fleeing(world: &World, me: Entity, def: &CreatureDef) -> bool {
    let is_routed =
        |behaviour: &Behaviour| matches!(behaviour, Behaviour::Flees(share) if health_share(world, me) < share.0);
    world.creature(me).mind.has_stolen || world.has_trait(me, Trait::Afraid) || def.behaviours.iter().any(is_routed)
}

/// Gets out of harm, if it can do that and still reach its target.
fn step_aside(world: &mut World, me: Entity, there: Cell) -> bool {
    let here = world.cell(me);
    if substances(world).is_empty() && !world.level().terrain(here).hazard {
        return false;
    }
    let reach = stats_of(world, me).reach();
    let is_driven = there.is_within(reach, here) && Footing::of(world, me).is_worth_leaving(here);
    is_driven && here.neighbours().any(|cell| there.is_within(reach, cell) && paths::try_step(world, me, cell))
}

/// A runner tires, so it can be caught.
fn flee(world: &mut World, me: Entity, from: Cell, sees_target: bool) -> bool {
    const STUMBLE_CHANCE: f32 = 0.15;
    rng_streams(world).creatures.chance(STUMBLE_CHANCE) || paths::retreat(world, me, from) || !sees_target
}

/// Snuffs or steals, once what the blow set off has happened.
pub fn follow_up(world: &mut World, Wound { attacker: me, victim }: Wound) {
    if !world.is_alive(me)
        || !world.is_alive(victim)
        || world.run().is_over()
        || !world.cell(victim).is_within(stats_of(world, me).reach(), world.cell(me))
    {
        return;
    }
    let def = world.species(me).clone();
    if def.does(&Behaviour::Snuffer) {
        snuff(world, world.cell(victim));
    }
    if def.does(&Behaviour::Thief) && !world.creature(me).mind.has_stolen && steal(world, me, victim) {
        // An ally has no wish to run off with it.
        let flees = world.is_enemy(me);
        world.creature_mut(me).mind.has_stolen = flees;
    }
}

pub(super) fn cast(world: &mut World, me: Entity, def: &CreatureDef, spell: &Behaviour, target: Entity) -> bool {
    let Behaviour::Casts { verb, effects, range, radius, cooldown, color } = spell else { return false };
    let from = world.cell(me);
    let to = world.cell(target);
    let spells = def.behaviours.iter().filter(|other| matches!(other, Behaviour::Casts { .. })).count();
    // Spells share one cooldown, so each needs its chance to be the one.
    let is_chosen = |world: &mut World| rng_streams(world).creatures.chance(1.0 / spells as f32);
    if world.creature(me).mind.cooldown > 0 || !to.is_within(range.0, from) || !is_chosen(world) {
        return false;
    }
    world.creature_mut(me).mind.cooldown = cooldown.0;
    if is_witnessed(world, me) || is_witnessed(world, target) {
        world.tell(Tone::Warning, format!("{} {}.", who(world, me), verb.0));
        world.cue(Cue::Bolt { from, to, color: *color });
    }
    let queued = QueuedEffects::on(world, target, effects, creature_noun(def));
    enqueue(
        world,
        QueuedEffects { user: Some(me), radius: radius.0, color: Some(*color), spares_user: true, ..queued },
    );
    true
}

pub(super) fn tend(world: &mut World, me: Entity, verb: &str, effects: &[Effect], cooldown: i32) -> bool {
    if world.creature(me).mind.cooldown > 0 {
        return false;
    }
    let near = Fov::new(&world.level().opaque, world.cell(me), TENDING_RANGE).cells();
    let is_hurt = |&other: &Entity| other != me && are_friends(world, me, other) && health_share(world, other) < 0.7;
    let Some(ally) = near.into_iter().filter_map(|cell| world.occupant(cell)).find(is_hurt) else { return false };
    world.creature_mut(me).mind.cooldown = cooldown;
    if is_witnessed(world, me) {
        world.tell(Tone::Warning, format!("{} {verb}.", who(world, me)));
    }
    enqueue(world, QueuedEffects { user: Some(me), ..QueuedEffects::on(world, ally, effects, "") });
    true
}

/// Uses the first charge in its pack that `wanted` accepts. The player learns what they watch being used.
fn use_own(world: &mut World, me: Entity, at: Cell, wanted: impl Fn(&Consume) -> bool) -> bool {
    let charge = |&item: &Entity| {
        let charge =
            active::<Consume>(world, item).find(|consume| charges_left(world, item, consume) > 0 && wanted(consume))?;
        Some((item, charge.clone()))
    };
    let Some((item, charge)) = world.contents(me).iter().find_map(charge) else { return false };
    if clarity_of(world, me) == Clarity::Clear {
        tell_of(world, item, Tone::Warning, format!("{} uses {}.", who(world, me), name_one(world, item)));
        learn_item(world, item);
    }
    consume(world, me, item, &charge, at, None);
    true
}

fn drink_if_hurt(world: &mut World, me: Entity) -> bool {
    health_share(world, me) < 0.5
        && use_own(world, me, world.cell(me), |consume| pure_healing(consume.aiming(), &consume.effects).is_some())
}

/// Only scavengers know what to do with a wand or a bomb; the rest merely carry theirs.
fn use_aimed_item(world: &mut World, me: Entity, there: Cell) -> bool {
    let here = world.cell(me);
    let harms = |consume: &Consume| consume.effects.iter().any(|effect| effect.damage().is_some());
    let fits = |consume: &Consume| {
        consume.aim != Aim::User && there.is_within(consume.range, here) && !there.is_within(consume.radius, here)
    };
    world.species(me).does(&Behaviour::Scavenger)
        && use_own(world, me, there, |consume| harms(consume) && fits(consume))
}
