//! Finds what shines and what casts a shadow, and lights the level with it.

use super::{
    field::{LightField, LightSource},
    fuel::Fuel,
    rays,
    shutter::Aperture,
};
use crate::{
    content::{Catalog, Condition, Glow, Rgb, Trait},
    model::{
        At, Blockers, Cell, Content, Creature, EntityIndex, Item, Level, Places, Player, Rays, Statuses, Substances,
    },
    rules::{
        features::{ActiveFeatures, HasLight, Live},
        weather::{Sky, Surges},
    },
};
use bevy::ecs::{
    prelude::{
        Changed, DetectChanges, DetectChangesMut, Entity, Has, Local, Or, Query, RemovedComponents, Res, ResMut, With,
    },
    system::SystemParam,
};

/// What the weather and the substances have to do with light.
#[derive(SystemParam)]
pub(super) struct Elements<'w> {
    substances: Res<'w, Substances>,
    surges: Res<'w, Surges>,
    sky: Res<'w, Sky>,
}

impl Elements<'_> {
    fn have_changed(&self) -> bool {
        self.substances.is_changed()
            || (self.surges.is_changed() && self.surges.cycles().iter().any(|cycle| cycle.is_fresh))
    }

    fn add_lamps(&self, catalog: &Catalog, lamps: &mut Vec<LightSource>) {
        for (def, layer) in self.substances.defined() {
            if let Some(light) = &def.light {
                lamps.extend(
                    layer.filled().filter(|&(_, amount)| amount >= def.threshold).map(|(cell, _)| glow(cell, light)),
                );
            }
        }
        for (def, cycle) in self.surges.coming(catalog) {
            if let Some(light) = &def.glimmer {
                lamps.extend(cycle.sources.iter().map(|&cell| glow(cell, light)));
            }
        }
        for (def, cycle) in self.surges.raging(catalog) {
            if let Some(light) = &def.light {
                lamps.extend(cycle.sources.iter().map(|&cell| LightSource { is_weathered: true, ..glow(cell, light) }));
            }
        }
    }
}

/// The creatures and items that can shine or cast a shadow, as far as they have changed.
#[derive(SystemParam)]
pub(super) struct Stirrings<'w, 's> {
    /// It changes whenever a creature comes, goes or moves.
    index: Res<'w, EntityIndex>,
    statuses: Query<'w, 's, (), Changed<Statuses>>,
    lights: Query<
        'w,
        's,
        (),
        (With<HasLight>, Or<(Changed<Live>, Changed<ActiveFeatures>, Changed<Fuel>, Changed<Item>, Changed<Aperture>)>),
    >,
    gone: RemovedComponents<'w, 's, HasLight>,
}

impl Stirrings<'_, '_> {
    fn are_any(&mut self) -> bool {
        let is_any_gone = !self.gone.is_empty();
        self.gone.clear();
        is_any_gone || self.index.is_changed() || !self.statuses.is_empty() || !self.lights.is_empty()
    }
}

fn lamp(cell: Cell, range: i32, color: Rgb, variation: f32) -> LightSource {
    LightSource {
        cell,
        range,
        color,
        flicker: (variation * 255.0) as u8,
        needs_dark: false,
        beam: None,
        is_weathered: false,
    }
}

fn glow(cell: Cell, glow: &Glow) -> LightSource {
    lamp(cell, glow.range, glow.color, glow.variation)
}

/// An open flame in a draught reaches two thirds as far.
fn guttering(lamp: LightSource) -> LightSource {
    LightSource { range: (2 * lamp.range + 2) / 3, flicker: u8::MAX, is_weathered: true, ..lamp }
}

/// The light of the terrain, which seldom changes.
#[derive(Default)]
pub(super) struct Fixtures {
    lamps: Vec<LightSource>,
    projectors: Vec<Cell>,
    is_draughty: bool,
}

pub(super) fn derive_light(
    (mut field, mut lit_by_rays): (ResMut<LightField>, ResMut<Rays>),
    (mut fixtures, mut blockers): (Local<Fixtures>, Local<Blockers>),
    (level, content): (Res<Level>, Res<Content>),
    creatures: Query<(&At, &Creature, &Statuses, Has<Player>)>,
    items: Query<(Entity, &Item, &ActiveFeatures, &Fuel, &Aperture), With<HasLight>>,
    places: Places,
    (elements, mut stirrings): (Elements, Stirrings),
) {
    let is_draughty = elements.sky.is_draughty();
    let are_fixtures_stale = level.is_changed() || fixtures.is_draughty != is_draughty;
    if !(stirrings.are_any() || are_fixtures_stale || elements.have_changed()) {
        return;
    }
    let in_air = |lamp: LightSource, is_flame: bool| if is_draughty && is_flame { guttering(lamp) } else { lamp };
    if are_fixtures_stale {
        let of_terrain = |&cell: &Cell| {
            let terrain = level.terrain(cell);
            Some(in_air(glow(cell, terrain.light.as_ref()?), terrain.flame))
        };
        let projectors = level.glowing.iter().copied().filter(|&cell| level.terrain(cell).projects).collect();
        *fixtures = Fixtures { lamps: level.glowing.iter().filter_map(of_terrain).collect(), projectors, is_draughty };
    }
    let mut lamps = Vec::with_capacity(fixtures.lamps.len() + 8);
    lamps.extend_from_slice(&fixtures.lamps);
    elements.add_lamps(&content, &mut lamps);
    let blockers = &mut *blockers;
    blockers.copy_from(&level.opaque);
    for (&At(cell), creature, statuses, is_player) in &creatures {
        if let Some(light) = &creature.species().light {
            lamps.push(glow(cell, light));
        }
        let mut is_invisible = false;
        for status in statuses.defs(&content) {
            is_invisible |= status.traits.contains(&Trait::Invisible);
            if let Some(light) = &status.light {
                lamps.push(glow(cell, light));
            }
        }
        // A shadow would show the player where an invisible creature stands.
        if is_player || !is_invisible {
            blockers.set(cell, true);
        }
    }
    for (entity, item, active, fuel, aperture) in &items {
        for light in fuel.shining(item, active, *aperture) {
            let (range, beam) = aperture.focus(light.range);
            let Some(cell) = places.cell(entity) else { continue };
            let brightness = fuel.brightness(light);
            let variation = if light.variation > 0.0 { 1.0 - (1.0 - light.variation) * brightness } else { 0.0 };
            let needs_dark = light
                .when
                .iter()
                .any(|when| when.mentions(&|part| matches!(part, Condition::InDarkness | Condition::InGlare)));
            let lamp = LightSource { needs_dark, beam, ..lamp(cell, range, light.color.scaled(brightness), variation) };
            lamps.push(in_air(lamp, light.flame));
        }
    }
    lit_by_rays.0 = rays::trace(&level, blockers, &fixtures.projectors, &lamps);
    lamps.extend(lit_by_rays.0.iter().map(|step| lamp(step.to, 0, step.color, 0.0)));
    let lit = field.bypass_change_detection();
    let is_relit = lit.relight(blockers, lamps);
    if lit.dim(elements.substances.is_changed().then_some(&elements.substances)) || is_relit {
        field.set_changed();
    }
}
