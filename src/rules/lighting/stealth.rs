//! How far off a creature is noticed.

use super::{
    field::LightField,
    levels::{light_from, light_level},
    sight::Senses,
};
use crate::{
    content::{Rgb, Trait},
    model::{Creatures, GameState, Items, state_of},
    rules::weather::sky,
};
use bevy::ecs::prelude::{Entity, World};

/// Daylight gives one away as a lamp of this range would.
const RANGE_OF_THE_SKY: i32 = 8;

/// The light that it stands in, times how far that light carries.
pub fn notice_range(world: &World, creature: Entity) -> i32 {
    if world.has_trait(creature, Trait::Invisible) {
        return 1;
    }
    let cell = world.cell(creature);
    let from_sky = world.level().is_outdoors(cell).then(|| (RANGE_OF_THE_SKY, sky(world).ambient()));
    let from_lamps = world.resource::<LightField>().lamps_on(cell);
    let sources =
        from_lamps.map(|(lamp, shine)| (lamp.range, light_from(shine, false, Rgb::default()))).chain(from_sky);
    let (weighted, total) = sources.fold((0, 0), |(weighted, total), (range, color)| {
        let strength = i64::from(color.strength());
        (weighted + strength * i64::from(range + 1), total + strength)
    });
    let exposure = i64::from(light_level(world, cell)) * weighted / (255 * total).max(1);
    (2 + exposure as i32 - state_of::<Senses>(world, creature).stealth).clamp(1, 30)
}
