//! Spending a charge of something, for the player and for creatures alike.

use crate::{
    content::{Aim, Aiming, Consume, Effect, Rgb, Shape},
    model::{Cell, Creatures, Cue, GameState, Items, Logging, QueuedEffects, enqueue},
    rules::{
        aiming::Coverage,
        features::{charges_left, keeps_charge_count, spend_charges},
        identification::name_one,
        inventory::isolate,
        lighting::sight,
    },
};
use bevy::ecs::prelude::{Entity, World};

pub const MAGIC_BOLT: Rgb = Rgb([190, 170, 255]);

/// Queues a `Consume` at a cell. Aim and range have been checked.
pub fn consume(world: &mut World, user: Entity, item: Entity, consume: &Consume, at: Cell, chosen: Option<Entity>) {
    if keeps_charge_count(consume) {
        isolate(world, item);
        spend_charges(world, item, 1);
    }
    let queued = QueuedEffects {
        item: Some(item),
        spend: !keeps_charge_count(consume) || (!consume.keep && charges_left(world, item, consume) == 0),
        chosen,
        ..QueuedEffects::at(at, &consume.effects, name_one(world, item))
    };
    launch(world, user, consume.aiming(), queued);
}

/// Sends effects from their user to their cell.
pub(super) fn launch(world: &mut World, user: Entity, aiming: Aiming, queued: QueuedEffects) {
    let from = world.cell(user);
    let at = queued.cell;
    if at != from && aiming.shape != Shape::Cone && (world.is_player(user) || sight(world).shows(at)) {
        world.cue(Cue::Bolt { from, to: at, color: aiming.color.unwrap_or(MAGIC_BOLT) });
    }
    let terrain = world.level().contains(at).then(|| &**world.level().terrain(at));
    let is_clear = |cell: Cell| world.level().is_open(cell) && sight(world).has_line_to(cell);
    let Coverage { centre, wall, .. } = Coverage::aimed(from, at, aiming, terrain, is_clear);
    let target = world.occupant(at);
    enqueue(world, QueuedEffects { cell: centre, wall, user: Some(user), target, ..queued.aimed(aiming, from) });
}

/// The mean that it heals its user, if healing is all that it does.
pub fn pure_healing(aiming: Aiming, effects: &[Effect]) -> Option<f32> {
    let healing = |effect: &Effect| match effect {
        Effect::Heal(roll) => Some(roll.mean().max(1.0)),
        Effect::Message(_) => Some(0.0),
        _ => None,
    };
    let total: f32 = effects.iter().map(healing).sum::<Option<f32>>()?;
    (aiming.aim == Aim::User && aiming.is_one_cell() && total > 0.0).then_some(total)
}
