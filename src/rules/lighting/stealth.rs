//! How far off a creature is noticed.

use super::{
    eyes::Senses,
    field::{LightField, LightSource, LightSum},
    levels::{light_from, light_level},
};
use crate::{
    content::{Rgb, Trait},
    model::{Cell, Creatures, GameState, Items, Lookup, state_of},
    rules::weather::sky,
};
use bevy::ecs::prelude::{Entity, World};

/// Daylight gives one away as a lamp of this range would.
const RANGE_OF_THE_SKY: i32 = 8;

/// The light that it stands in, times how far that light carries.
pub fn notice_range(world: &World, creature: Entity) -> i32 {
    let cell = world.cell(creature);
    let lamps = world.shared::<LightField>().lamps_on(cell);
    notice_range_under(world, creature, cell, light_level(world, cell), lamps)
}

/// The same if it stood in `cell`, with so much light on it from these lamps.
pub(super) fn notice_range_under(
    world: &World,
    creature: Entity,
    cell: Cell,
    light: i32,
    lamps: impl Iterator<Item = (LightSource, LightSum)>,
) -> i32 {
    if world.has_trait(creature, Trait::Invisible) {
        return 1;
    }
    let from_sky = world.level().is_outdoors(cell).then(|| (RANGE_OF_THE_SKY, sky(world).ambient()));
    let sources = lamps.map(|(lamp, shine)| (lamp.range, light_from(shine, false, Rgb::default()))).chain(from_sky);
    let (weighted, total) = sources.fold((0, 0), |(weighted, total), (range, color)| {
        let strength = i64::from(color.strength());
        (weighted + strength * i64::from(range + 1), total + strength)
    });
    let exposure = i64::from(light) * weighted / (255 * total).max(1);
    (2 + exposure as i32 - state_of::<Senses>(world, creature).stealth).clamp(1, 30)
}

pub fn is_in_beam_of(world: &World, creature: Entity, bearer: Entity) -> bool {
    let field = world.shared::<LightField>();
    let from = world.cell(bearer);
    field.lamps_near(from, 0).any(|lamp| lamp.beam.is_some())
        && field.lamps_on(world.cell(creature)).any(|(lamp, _)| lamp.beam.is_some() && lamp.cell == from)
}
