//! A light that can be closed, or narrowed to a beam.

use crate::{
    content::{ItemDef, MAX_LIGHT_RANGE, Shutter},
    model::{Cell, Cost, Creatures, GameState, Items, Outcome, ShutterSetting, Tone, ensure, state_mut, state_of},
    rules::{
        features::{all_hold, is_on},
        identification::{apparent_def, tell_of, the},
    },
};
use bevy::ecs::prelude::{Component, Entity, World};
use serde::{Deserialize, Serialize};

#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Aperture {
    #[default]
    Open,
    Closed,
    /// The way that it points, which it keeps as its bearer moves.
    Beam(Cell),
}

impl Aperture {
    /// A light whose kind has lost its shutter is open.
    pub fn of(self, def: &ItemDef) -> Aperture {
        if self != Aperture::Open && def.has::<Shutter>() { self } else { Aperture::Open }
    }

    pub fn beam_range(open_range: i32) -> i32 {
        (open_range * 3 / 2).min(MAX_LIGHT_RANGE)
    }

    /// How far a light of this range carries, and the way that it points.
    pub(super) fn focus(self, range: i32) -> (i32, Option<Cell>) {
        match self {
            Aperture::Beam(way) => (Aperture::beam_range(range), Some(way)),
            Aperture::Open | Aperture::Closed => (range, None),
        }
    }
}

pub fn aperture(world: &World, item: Entity) -> Aperture {
    state_of::<Aperture>(world, item).of(world.def(item))
}

/// The player's light that has a shutter: a lit one, if any is.
pub fn shuttered_light(world: &World) -> Option<Entity> {
    let has_one =
        |&item: &Entity| apparent_def(world, item).all::<Shutter>().any(|its| all_hold(world, item, &its.when));
    world
        .contents(world.player())
        .iter()
        .copied()
        .filter(has_one)
        .min_by_key(|&item| (!is_on(world, item), world.serial(item)))
}

pub fn set_shutter(world: &mut World, setting: ShutterSetting) -> Outcome {
    let light = shuttered_light(world).ok_or("You carry no light with a shutter.")?;
    let here = world.cell(world.player());
    let (wanted, verb) = match setting {
        ShutterSetting::Open => (Aperture::Open, "open the shutter of"),
        ShutterSetting::Closed => (Aperture::Closed, "close the shutter of"),
        ShutterSetting::Beam(at) => {
            ensure(world.level().contains(at), || "That is off the map.")?;
            ensure(at != here, || "Choose somewhere else to point it.")?;
            (Aperture::Beam(at - here), "aim the beam of")
        }
    };
    *state_mut::<Aperture>(world, light) = wanted;
    tell_of(world, light, Tone::Plain, format!("You {verb} {}.", the(world, light)));
    Ok(Cost::Free)
}
