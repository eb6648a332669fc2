//! What each behaviour does with a creature's turn.

use super::{
    fighting::{self, Hunt},
    idling, paths,
};
use crate::{
    content::{Behaviour, CreatureDef},
    model::{Items, rng_streams},
    rules::equipment::health_share,
};
use bevy::ecs::prelude::{Entity, World};

const BACKING_OFF_CHANCE: f32 = 0.35;

/// Says whether the behaviour took the turn. `hunt` is `None` while the creature is idle.
pub(super) fn try_behaviour(
    world: &mut World,
    me: Entity,
    def: &CreatureDef,
    behaviour: &Behaviour,
    hunt: Option<Hunt>,
) -> bool {
    let seen = hunt.filter(|hunt| hunt.sees_target).map(|hunt| hunt.target);
    let steps_to = |world: &World, target: Entity| world.cell(me).steps_to(world.cell(target));
    match behaviour {
        Behaviour::Erratic(share) => {
            hunt.is_some() && rng_streams(world).creatures.chance(share.0) && paths::step_at_random(world, me)
        }
        Behaviour::KeepsDistance => seen.is_some_and(|target| {
            steps_to(world, target) <= 2
                && rng_streams(world).creatures.chance(BACKING_OFF_CHANCE)
                && paths::retreat(world, me, world.cell(target))
        }),
        Behaviour::Casts { .. } => seen.is_some_and(|target| fighting::cast(world, me, def, behaviour, target)),
        Behaviour::Tends { verb, effects, cooldown } => {
            hunt.is_some() && fighting::tend(world, me, &verb.0, effects, cooldown.0)
        }
        Behaviour::Snuffer => match hunt {
            Some(hunt) => steps_to(world, hunt.target) > 1 && idling::snuff_beside(world, me),
            None => idling::seek_light_to_snuff(world, me),
        },
        Behaviour::Lamplighter => hunt.is_none() && idling::seek_brazier_to_light(world, me),
        Behaviour::Scavenger => hunt.is_none() && idling::scavenge(world, me),
        Behaviour::Eats(food) => {
            let is_pressed = |hunt: Hunt| steps_to(world, hunt.target) <= 1 || health_share(world, me) < 1.0;
            !hunt.is_some_and(is_pressed) && idling::seek_food(world, me, food)
        }
        Behaviour::LightDrawn => hunt.is_none() && idling::seek_brightest_light(world, me),
        Behaviour::LightShy => hunt.is_none() && idling::seek_shade(world, me),
        // These take no turn of their own. The rule that each one changes asks for it by name.
        Behaviour::Pack(_)
        | Behaviour::Thief
        | Behaviour::Flees(_)
        | Behaviour::Rooted
        | Behaviour::Ambusher
        | Behaviour::Stalker
        | Behaviour::Guards
        | Behaviour::Peaceful => false,
    }
}
