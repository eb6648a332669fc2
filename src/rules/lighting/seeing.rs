//! Who sees whom.

use super::{
    eyes::{Clarity, Eyes, clarity_for},
    field::LightField,
    fov::Fov,
    haze::{BLINDING, BLURRING, Haze},
    levels::{BRIGHT_LIGHT, Illumination, LIGHT_TO_MAKE_OUT},
    sight::sight,
    stealth::is_in_beam_of,
};
use crate::{
    content::Trait,
    model::{Cell, Creatures, GameState, Items, Lookup, state_of},
    rules::weather::sky,
};
use bevy::ecs::prelude::{Entity, World};

/// How well one creature sees another that is in a clear line.
pub fn clarity_between(world: &World, viewer: Entity, target: Entity) -> Clarity {
    let cell = world.cell(target);
    let parts = (state_of(world, viewer), state_of(world, viewer), state_of(world, viewer));
    let eyes = Eyes::new(parts, world.catalog(), sky(world));
    let light = Illumination::of(world);
    let strength = light.strength(cell);
    // Whoever is in a beam sees where it comes from.
    let strength =
        if strength < LIGHT_TO_MAKE_OUT && is_in_beam_of(world, viewer, target) { BRIGHT_LIGHT } else { strength };
    let mut clarity = clarity_for(&eyes, cell, strength, world.level().is_outdoors(cell));
    if !light.haze().is_clear() && is_blurred(world, light.haze(), eyes.at, cell) {
        clarity = clarity.min(Clarity::Faint);
    }
    if world.has_trait(target, Trait::Invisible) { clarity.min(Clarity::Dark) } else { clarity }
}

/// The player's own sight settles it where they are one of the two, so that it is always mutual.
fn is_blurred(world: &World, haze: &Haze, one: Cell, other: Cell) -> bool {
    let player = world.cell(world.player());
    let far = if one == player { Some(other) } else { (other == player).then_some(one) };
    far.and_then(|far| sight(world).blurs(far))
        .unwrap_or_else(|| haze.between(one, other) + (haze.at(one) + haze.at(other)) / 2 >= BLURRING)
}

/// How well the player sees a creature.
pub fn clarity_of(world: &World, creature: Entity) -> Clarity {
    let clarity = sight(world).clarity(world.cell(creature));
    match () {
        _ if world.is_player(creature) => Clarity::Clear,
        _ if world.has_trait(creature, Trait::Invisible) => clarity.min(Clarity::Dark),
        _ => clarity,
    }
}

/// The nearest enemy that the player can see within `range`.
pub fn nearest_enemy(world: &World, range: i32) -> Option<Entity> {
    let here = world.cell(world.player());
    let seen = |&other: &Entity| {
        let clarity = clarity_of(world, other);
        world.is_enemy(other) && world.cell(other).is_within(range, here) && clarity >= Clarity::Faint
    };
    world.creatures().iter().copied().filter(seen).min_by_key(|&other| world.cell(other).distance_squared(here))
}

/// Whether nothing opaque, and no thick haze, stands between a cell and a creature.
pub fn has_line_between(world: &World, from: Cell, creature: Entity) -> bool {
    if world.is_player(creature) {
        return sight(world).has_line_to(from);
    }
    let to = world.cell(creature);
    let haze = world.shared::<LightField>().haze();
    from.steps_to(to) <= 1
        || (Fov::new(&world.level().opaque, from, 2 * from.steps_to(to)).contains(to)
            && (haze.is_clear() || haze.between(from, to) < BLINDING))
}
