//! Whom a creature is after, and how long charms and summons last.

use crate::{
    content::{CreatureDef, CreatureId, Trait},
    model::{Alertness, Creatures, Items, Logging, Lookup, Loyalty, Tone, creatures_within, is_default},
    rules::{
        combat::dismiss,
        lighting::{Clarity, clarity_between, has_line_between, is_witnessed, sight, who_does},
    },
};
use bevy::ecs::prelude::{Entity, Resource, World};
use std::sync::Arc;

/// Creatures pick fights with each other from no farther than this.
const FOE_RANGE: i32 = 7;
/// An ally that is this far from the player leaves off fighting.
const LEASH: i32 = 10;

/// Those who may fight anyone but the player. They are few, so that the rest need look only among these.
#[derive(Resource, Default)]
pub(super) struct Partisans {
    /// Allies, and those who are charmed, in discord or called up for a time.
    swayed: Vec<Entity>,
    /// The kinds that hate, or are hated by, a kind that is on the level.
    feuding: Vec<CreatureId>,
}

pub fn find_partisans(world: &mut World) {
    let mut swayed = Vec::new();
    let mut kinds: Vec<&Arc<CreatureDef>> = Vec::with_capacity(16);
    for &creature in world.creatures() {
        let body = world.creature(creature);
        if !is_default(&body.loyalty) {
            swayed.push(creature);
        }
        if !kinds.iter().any(|kind| Arc::ptr_eq(kind, body.species())) {
            kinds.push(body.species());
        }
    }
    let mut feuding = Vec::new();
    for hater in kinds.iter().filter(|kind| !kind.hates.is_empty()) {
        for hated in kinds.iter().filter(|kind| hater.hates.iter().any(|what| kind.is(what.as_str()))) {
            feuding.extend([hater.id.clone(), hated.id.clone()]);
        }
    }
    *world.shared_mut() = Partisans { swayed, feuding };
}

/// The nearest hostile creature that it can tell is there. With none, an enemy is after the player.
pub(super) fn target_of(world: &mut World, me: Entity) -> Option<Entity> {
    let player = world.player();
    let body = world.creature(me);
    let usual = body.is_enemy().then_some(player);
    let Partisans { swayed, feuding } = world.shared();
    let has_own_foes = !is_default(&body.loyalty) || feuding.contains(&body.id);
    if swayed.is_empty() && !has_own_foes {
        return usual;
    }
    let here = world.cell(me);
    let is_ally = usual.is_none();
    let is_foe = |other: Entity| {
        let theirs = world.creature(other);
        if other == player || other == me || theirs.hp <= 0 || !body.is_hostile_to(theirs) {
            return false;
        }
        let sleeps = || theirs.mind.mood == Alertness::Asleep || world.has_trait(other, Trait::Asleep);
        let is_sensed = || world.cell(other).is_within(2, here) || clarity_between(world, me, other) >= Clarity::Faint;
        !(is_ally && sleeps()) && is_sensed() && has_line_between(world, here, other)
    };
    let foes =
        creatures_within(world, FOE_RANGE, here, |other| (has_own_foes || swayed.contains(&other)) && is_foe(other));
    let last = body.mind.target;
    let rank = |&other: &Entity| {
        (world.cell(other).steps_to(here), Some(world.serial(other)) != last, other == player, world.serial(other))
    };
    let in_line = usual.filter(|_| sight(world).has_line_to(here));
    let has_strayed = is_ally && world.cell(player).steps_to(here) > LEASH;
    let target = foes.into_iter().chain(in_line).min_by_key(rank).filter(|_| !has_strayed).or(usual);
    let serial = target.filter(|&target| target != player).map(|target| world.serial(target));
    world.creature_mut(me).mind.target = serial;
    target
}

pub fn count_down_loyalties(world: &mut World) {
    for creature in std::mem::take(&mut world.shared_mut::<Partisans>().swayed) {
        if !world.is_alive(creature) {
            continue;
        }
        let before = world.creature(creature).loyalty.clone();
        let Loyalty { charm, discord, lifetime, .. } = &mut world.creature_mut(creature).into_inner().loyalty;
        *discord = (*discord - 1).max(0);
        *lifetime = lifetime.map(|turns| turns - 1);
        charm.take_if(|charm| {
            charm.turns -= 1;
            charm.turns <= 0
        });
        let has_ended = (before.charm.is_some() && charm.is_none()) || before.discord == 1;
        if lifetime.is_some_and(|turns| turns <= 0) {
            dismiss(world, creature);
        } else if has_ended && is_witnessed(world, creature) {
            world.tell(Tone::Warning, who_does(world, creature, "come to your senses.", "comes to its senses."));
        }
    }
}
