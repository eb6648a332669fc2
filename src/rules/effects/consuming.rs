//! Spending a charge of something, for the player and for creatures alike.

use crate::{
    content::{Aim, Consume, Effect, Rgb},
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
    let from = world.cell(user);
    if at != from && (world.is_player(user) || sight(world).shows(at)) {
        world.cue(Cue::Bolt { from, to: at, color: consume.color.unwrap_or(MAGIC_BOLT) });
    }
    let terrain = world.level().contains(at).then(|| &**world.level().terrain(at));
    let is_clear = |cell: Cell| world.level().is_open(cell) && sight(world).has_line_to(cell);
    let Coverage { centre, radius, wall, line_from } =
        Coverage::aimed(from, at, consume.shape, consume.radius, terrain, is_clear);
    let queued = QueuedEffects {
        wall,
        line_from,
        item: Some(item),
        spend: !keeps_charge_count(consume) || (!consume.keep && charges_left(world, item, consume) == 0),
        user: Some(user),
        target: world.occupant(at),
        radius,
        color: consume.color,
        spares_user: consume.spares_user,
        chosen,
        ..QueuedEffects::at(centre, &consume.effects, name_one(world, item))
    };
    enqueue(world, queued);
}

/// The mean that it heals its user, if healing is all that it does.
pub fn pure_healing(consume: &Consume) -> Option<f32> {
    let healing = |effect: &Effect| match effect {
        Effect::Heal(dice) => Some(dice.mean()),
        Effect::Message(_) => Some(0.0),
        _ => None,
    };
    let total: f32 = consume.effects.iter().map(healing).sum::<Option<f32>>()?;
    (consume.aim == Aim::User && consume.radius == 0 && total > 0.0).then_some(total)
}
