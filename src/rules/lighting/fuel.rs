//! Lights that burn fuel, and go out.

use super::{
    shutter::{Aperture, aperture},
    witness::is_witnessed,
};
use crate::{
    content::{FeatureData, ItemDef, Light, Moment},
    model::{Creatures, Item, Items, Level, Places, Tone, request_settling, state_of},
    rules::{
        features::{ActiveFeatures, HasLight, active, sort_by_acting_order, switch, triggers},
        identification::{item_does, tell_of},
        weather::Sky,
    },
};
use bevy::ecs::prelude::{Component, Entity, In, Query, Res, With, World};

/// A light fades over the last tenth of its life, but over no more than this many turns.
const MAX_FADE: i32 = 120;

#[derive(Component, Clone, Default, PartialEq)]
pub struct Fuel {
    /// Turns of fuel used, out of `life`.
    burnt: i32,
    /// The duration that `burnt` was counted against, so that a reload can keep the share.
    life: i32,
}

impl Fuel {
    pub fn new(burnt: i32, life: i32) -> Fuel {
        Fuel { burnt, life }
    }

    pub fn burnt(&self) -> i32 {
        self.burnt
    }

    pub fn life(&self) -> i32 {
        self.life
    }

    /// `None` for a kind that burns none.
    pub fn left(&self, def: &ItemDef) -> Option<i32> {
        def.duration().map(|duration| (duration - self.burnt).max(0))
    }

    /// Taking fuel away leaves a last turn, so that the light burns out as any other does.
    pub fn refill(&mut self, turns: i32, def: &ItemDef) {
        let Some(duration) = def.duration() else { return };
        self.burnt = (self.burnt - turns).clamp(0, self.burnt.max(duration - 1));
        self.life = if self.burnt > 0 { duration } else { 0 };
    }

    fn lasts_for(&self, light: &Light) -> bool {
        light.duration.is_none_or(|duration| self.burnt < duration)
    }

    /// How much of its full brightness a light has, from 0 to 1.
    pub(super) fn brightness(&self, light: &Light) -> f32 {
        light.duration.map_or(1.0, |duration| (duration - self.burnt) as f32 / fade_turns(duration) as f32).min(1.0)
    }

    /// The lights that were active when that was last derived, and still have fuel.
    pub(super) fn shining<'a>(
        &'a self,
        item: &'a Item,
        active: &'a ActiveFeatures,
        aperture: Aperture,
    ) -> impl Iterator<Item = &'a Light> {
        let is_open = aperture != Aperture::Closed;
        active.of(item).filter_map(Light::of).filter(move |light| is_open && self.lasts_for(light))
    }
}

fn fade_turns(duration: i32) -> i32 {
    (duration / 10).clamp(1, MAX_FADE)
}

pub fn fuel_left(world: &World, item: Entity) -> Option<i32> {
    state_of::<Fuel>(world, item).left(world.def(item))
}

/// The lights that are active at this moment, and still have fuel.
pub fn shining(world: &World, item: Entity) -> impl Iterator<Item = &Light> {
    active::<Light>(world, item).filter(move |light| {
        state_of::<Fuel>(world, item).lasts_for(light) && aperture(world, item) != Aperture::Closed
    })
}

/// `how` completes "The torch …".
pub fn put_out(world: &mut World, item: Entity, how: &str) {
    switch(world, item, false);
    if is_witnessed(world, item) {
        let tone = if world.is_player(world.outermost(item)) { Tone::Warning } else { Tone::Plain };
        tell_of(world, item, tone, item_does(world, item, &format!("{how}.")));
    }
}

pub(super) fn keep_share(mut items: Query<(&Item, &mut Fuel)>) {
    for (item, mut fuel) in &mut items {
        if let Some(duration) = item.def().duration().filter(|&duration| fuel.burnt > 0 && fuel.life != duration) {
            let scaled = i64::from(fuel.burnt) * i64::from(duration) / i64::from(fuel.life.max(1));
            fuel.burnt = scaled.min(duration.into()) as i32;
            fuel.life = if fuel.burnt > 0 { duration } else { 0 };
        }
    }
}

pub(super) enum Burning {
    Low,
    Out,
}

pub(super) fn burn(
    mut lights: Query<(Entity, &Item, &ActiveFeatures, &mut Fuel, &Aperture), With<HasLight>>,
    places: Places,
    level: Res<Level>,
    sky: Res<Sky>,
) -> Vec<(Entity, Burning)> {
    let mut news = Vec::new();
    for (entity, item, active, mut fuel, aperture) in &mut lights {
        let burning = fuel.shining(item, active, *aperture).filter(|light| light.duration.is_some());
        let Some((is_flame, duration)) = burning.map(|light| light.flame).max().zip(item.def().duration()) else {
            continue;
        };
        let is_fanned = is_flame
            && sky.is_windy()
            && (sky.is_draughty() || places.cell(entity).is_some_and(|cell| level.is_outdoors(cell)));
        let rate = if is_fanned { 2 } else { 1 };
        *fuel = Fuel { burnt: (fuel.burnt + rate).min(duration), life: duration };
        let left = duration - fuel.burnt;
        if left == 0 {
            news.push((entity, Burning::Out));
        } else if (left..left + rate).contains(&fade_turns(duration)) && duration > 20 {
            news.push((entity, Burning::Low));
        }
    }
    news
}

/// Says whether any light has gone out.
pub(super) fn report(In(mut news): In<Vec<(Entity, Burning)>>, world: &mut World) -> bool {
    sort_by_acting_order(world, &mut news, |&(item, _)| item);
    let mut has_gone_out = false;
    for (item, burning) in news {
        match burning {
            Burning::Out => {
                // Before it is switched off, so that a trigger with `On` still holds.
                triggers::run(world, item, Moment::BurnOut, None);
                put_out(world, item, "burns out");
                request_settling(world);
                has_gone_out = true;
            }
            Burning::Low if world.bearer(item) == Some(world.player()) => {
                tell_of(world, item, Tone::Warning, item_does(world, item, "is burning low."));
            }
            Burning::Low => {}
        }
    }
    has_gone_out
}
