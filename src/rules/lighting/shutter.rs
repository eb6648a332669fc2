//! A light that can be closed, or narrowed to a beam.

use super::fuel::Fuel;
use crate::{
    content::{FeatureData, ItemDef, Light, MAX_LIGHT_RANGE, OnOff, Shutter, Shuttering},
    model::{
        Cell, Cost, Creature, Creatures, GameState, Inside, Item, Items, Lookup, Outcome, ShutterSetting, Tone, ensure,
        state_mut, state_of,
    },
    rules::{
        features::{ActiveFeatures, Call, Live, Switch, all_hold, answering, is_on},
        identification::{apparent_def, tell_of, the},
    },
};
use bevy::ecs::prelude::{Changed, Query};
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
    /// For a bearer who stands at `from`.
    pub fn of(setting: ShutterSetting, from: Cell) -> Aperture {
        match setting {
            ShutterSetting::Open => Aperture::Open,
            ShutterSetting::Closed => Aperture::Closed,
            ShutterSetting::Beam(at) => Aperture::Beam(at - from),
        }
    }

    pub fn setting_from(self, from: Cell) -> ShutterSetting {
        match self {
            Aperture::Open => ShutterSetting::Open,
            Aperture::Closed => ShutterSetting::Closed,
            Aperture::Beam(way) => ShutterSetting::Beam(from + way),
        }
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
    *state_of::<Aperture>(world, item)
}

/// Whether a creature can cover any light that it has lit.
fn covers_lights(creature: &Creature) -> bool {
    creature.species().features.iter().any(|feature| Shutter::of(feature).is_some())
}

/// A light with no shutter of its own is open once it is put down or put out.
pub(super) fn open_uncovered(
    mut lights: Query<(&Item, &Switch, Option<&Inside>, &mut Aperture), Changed<Live>>,
    creatures: Query<&Creature>,
) {
    for (item, switch, inside, mut aperture) in &mut lights {
        let is_covered = || {
            switch.is_on(item.def())
                && inside.and_then(|inside| creatures.get(inside.0).ok()).is_some_and(covers_lights)
        };
        if *aperture != Aperture::Open && !item.def().has::<Shutter>() && !is_covered() {
            *aperture = Aperture::Open;
        }
    }
}

/// The lights that the player's shutter works: all that are lit, or if none is, the first that has a shutter.
pub fn shuttered_lights(world: &World) -> Vec<Entity> {
    let player = world.player();
    let covers = covers_lights(world.creature(player));
    let can_be_shut = |&item: &Entity| {
        let def = apparent_def(world, item);
        def.all::<Shutter>().any(|its| all_hold(world, item, &its.when))
            || (covers && def.has::<Light>() && is_on(world, item))
    };
    let mut lights: Vec<Entity> = world.contents(player).iter().copied().filter(can_be_shut).collect();
    let has_switch = |item: Entity| apparent_def(world, item).has::<OnOff>();
    let is_lit = |item: Entity| is_on(world, item) || !has_switch(item);
    lights.sort_by_key(|&item| (!is_lit(item), !has_switch(item), world.serial(item)));
    let lit = lights.iter().take_while(|&&item| is_lit(item)).count();
    lights.truncate(lit.max(1));
    lights
}

/// Of the lights that have a switch or a shutter, as they were last derived: a light may itself ask this.
pub fn shuttering(world: &World, creature: Entity) -> Shuttering {
    let can_be_hidden = |def: &ItemDef| def.has::<Light>() && (def.has::<OnOff>() || def.has::<Shutter>());
    let mut found = Shuttering::Closed;
    for item in answering(world, creature, Call::Light) {
        let kind = world.item(item);
        if !can_be_hidden(kind.def()) {
            continue;
        }
        let aperture = aperture(world, item);
        let shines = |active| state_of::<Fuel>(world, item).shining(kind, active, aperture).next().is_some();
        match aperture {
            _ if !world.part::<ActiveFeatures>(item).is_some_and(shines) => {}
            Aperture::Beam(_) => found = Shuttering::Beam,
            Aperture::Open | Aperture::Closed => return Shuttering::Open,
        }
    }
    found
}

pub fn set_shutter(world: &mut World, setting: ShutterSetting) -> Outcome {
    let lights = shuttered_lights(world);
    let &first = lights.first().ok_or_else(|| match covers_lights(world.creature(world.player())) {
        true => "You have no light burning.",
        false => "You carry no light with a shutter.",
    })?;
    let here = world.cell(world.player());
    if let ShutterSetting::Beam(at) = setting {
        ensure(world.level().contains(at), || "That is off the map.")?;
        ensure(at != here, || "Choose somewhere else to point it.")?;
    }
    let verb = match (setting, apparent_def(world, first).has::<Shutter>()) {
        (ShutterSetting::Open, true) => "open the shutter of",
        (ShutterSetting::Open, false) => "uncover",
        (ShutterSetting::Closed, true) => "close the shutter of",
        (ShutterSetting::Closed, false) => "cover",
        (ShutterSetting::Beam(_), _) => "aim the beam of",
    };
    for light in lights {
        *state_mut::<Aperture>(world, light) = Aperture::of(setting, here);
    }
    tell_of(world, first, Tone::Plain, format!("You {verb} {}.", the(world, first)));
    Ok(Cost::Free)
}
