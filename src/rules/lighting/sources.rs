//! Finds what shines and what casts a shadow, and lights the level with it.

use super::{
    field::{LightField, LightSource},
    fuel::Fuel,
    shutter::Aperture,
};
use crate::{
    content::{Condition, Glow, Rgb},
    model::{At, Cell, Content, Creature, EntityIndex, Item, Level, Places, Statuses},
    rules::features::{ActiveFeatures, HasLight, Live},
};
use bevy::ecs::prelude::{
    Changed, DetectChanges, DetectChangesMut, Entity, Or, Query, RemovedComponents, Res, ResMut, With,
};

/// The index changes whenever a creature comes, goes or moves.
pub(super) fn have_changed(
    level: Res<Level>,
    index: Res<EntityIndex>,
    statuses: Query<(), Changed<Statuses>>,
    lights: Query<
        (),
        (With<HasLight>, Or<(Changed<Live>, Changed<ActiveFeatures>, Changed<Fuel>, Changed<Item>, Changed<Aperture>)>),
    >,
    mut gone: RemovedComponents<HasLight>,
) -> bool {
    gone.read().count() > 0 || level.is_changed() || index.is_changed() || !lights.is_empty() || !statuses.is_empty()
}

fn lamp(cell: Cell, range: i32, color: Rgb, variation: f32) -> LightSource {
    LightSource { cell, range, color, flicker: (variation * 255.0) as u8, needs_dark: false, beam: None }
}

pub(super) fn derive_light(
    mut field: ResMut<LightField>,
    level: Res<Level>,
    content: Res<Content>,
    creatures: Query<(&At, &Creature, &Statuses)>,
    items: Query<(Entity, &Item, &ActiveFeatures, &Fuel, &Aperture), With<HasLight>>,
    places: Places,
) {
    let glow = |cell: Cell, glow: &Glow| lamp(cell, glow.range, glow.color, glow.variation);
    let mut lamps: Vec<LightSource> =
        level.glowing.iter().filter_map(|&cell| Some(glow(cell, level.terrain(cell).light.as_ref()?))).collect();
    let mut blockers = level.opaque.clone();
    for (&At(cell), creature, statuses) in &creatures {
        blockers.set(cell, true);
        let from_statuses = statuses.defs(&content).filter_map(|status| status.light.as_ref());
        for light in creature.species().light.iter().chain(from_statuses) {
            lamps.push(glow(cell, light));
        }
    }
    for (entity, item, active, fuel, aperture) in &items {
        for light in fuel.shining(item, active, *aperture) {
            let (range, beam) = aperture.of(item.def()).focus(light.range);
            let Some(cell) = places.cell(entity) else { continue };
            let brightness = fuel.brightness(light);
            let variation = if light.variation > 0.0 { 1.0 - (1.0 - light.variation) * brightness } else { 0.0 };
            let needs_dark = light.when.iter().any(|when| when.mentions(&|part| *part == Condition::InDarkness));
            lamps.push(LightSource {
                needs_dark,
                beam,
                ..lamp(cell, range, light.color.scaled(brightness), variation)
            });
        }
    }
    if field.bypass_change_detection().relight(&blockers, lamps) {
        field.set_changed();
    }
}
