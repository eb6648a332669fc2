//! One creature's turn.

use super::{
    fighting::{self, Hunt, Wound},
    idling, paths,
    perception::perceive,
    sides::target_of,
    windup,
};
use crate::{
    content::{Stat, Trait},
    model::{ACTION_ENERGY, Alertness, Creature, Creatures, Items, Lookup, READY_ENERGY},
    rules::{equipment::Stats, movement::confused_direction},
};
use bevy::ecs::prelude::{Entity, Mut, World};

/// Gives a creature its energy for this turn, and says whether it can act.
pub fn gain_energy(world: &mut World, me: Entity) -> bool {
    let speed = world.part::<Stats>(me).map_or(0, |stats| stats.get(Stat::Speed));
    let can_act = |creature: &Mut<Creature>| creature.hp > 0 && !creature.mind.still && !creature.is_missing();
    let Some(mut creature) = world.part_mut::<Creature>(me).filter(can_act) else { return false };
    creature.energy += speed;
    creature.mind.cooldown = (creature.mind.cooldown - 1).max(0);
    has_energy(&creature)
}

pub fn is_ready(world: &World, me: Entity) -> bool {
    world.part::<Creature>(me).is_some_and(has_energy)
}

fn has_energy(creature: &Creature) -> bool {
    creature.hp > 0 && creature.energy - ACTION_ENERGY >= READY_ENERGY
}

/// `player_notice` is [`notice_range`] for the player, which is the same for all who look.
pub fn take_action(world: &mut World, me: Entity, player_notice: i32) -> Option<Wound> {
    let mut creature = world.creature_mut(me);
    creature.energy = (creature.energy - ACTION_ENERGY).min(4 * ACTION_ENERGY);
    let def = creature.species().clone();
    if (creature.mind.windup.is_some() && windup::follow_through(world, me)) || world.has_trait(me, Trait::Stunned) {
        return None;
    }
    if def.is_peaceful() {
        idling::stroll(world, me, &def);
        return None;
    }
    let target = target_of(world, me);
    let (mood, sees_target) = match target {
        Some(target) if world.is_enemy(me) => perceive(world, me, &def, target, player_notice),
        // An ally has a target only while it can tell where that is.
        Some(target) => {
            let there = world.cell(target);
            world.creature_mut(me).mind.goal = Some(there);
            (Alertness::Hunting, true)
        }
        None => (Alertness::Wandering, false),
    };
    if mood == Alertness::Asleep {
        return None;
    }
    let astray = confused_direction(world, me);
    // One that is closing in, or has its target in reach, puts up with where it stands.
    let is_engaged = mood == Alertness::Hunting && sees_target;
    if astray.is_none() && !is_engaged && paths::leave_harm(world, me, world.creature(me).mind.goal) {
        return None;
    }
    match (astray, target) {
        (Some(direction), _) => paths::stumble(world, me, target, direction),
        (None, Some(target)) if mood == Alertness::Hunting => {
            return fighting::hunt(world, me, &def, Hunt { target, sees_target });
        }
        (None, Some(_)) if mood == Alertness::Searching => idling::search(world, me, &def),
        (None, Some(_)) => idling::roam(world, me, &def),
        (None, None) => idling::follow_player(world, me),
    }
    None
}
