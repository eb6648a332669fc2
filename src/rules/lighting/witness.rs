//! What the player sees happen, and what they can call those that it happens to.

use super::{eyes::Clarity, seeing::clarity_of, sight::sight};
use crate::model::{Creatures, Items, Side};
use bevy::ecs::prelude::{Entity, World};

/// Whether the player would see what happens to a creature or an item.
pub fn is_witnessed(world: &World, entity: Entity) -> bool {
    let outermost = world.outermost(entity);
    world.is_player(outermost) || sight(world).shows(world.cell(outermost))
}

/// "you", "your rat", "the orc", or "something" if the player cannot make it out.
pub fn who(world: &World, creature: Entity) -> String {
    let body = world.creature(creature);
    let def = body.species();
    match () {
        _ if body.is_player() => "you".into(),
        _ if body.story.villager.is_some() && def.proper => def.name(),
        _ if body.side() == Side::Ally && !def.proper => format!("your {}", def.name()),
        _ if clarity_of(world, creature) < Clarity::Clear => "something".into(),
        _ if def.proper => def.name(),
        _ => ["the ", &def.name()].concat(),
    }
}

/// "you are", "the orc is": the subject with whichever form of a verb agrees with it.
pub fn who_does(world: &World, creature: Entity, you_form: &str, other_form: &str) -> String {
    [who(world, creature).as_str(), " ", if world.is_player(creature) { you_form } else { other_form }].concat()
}
