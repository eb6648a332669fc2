//! The sky: all that follows from the time and the foulness.

use super::{
    forecast::{Forecast, noise},
    surges::Surges,
};
use crate::{
    content::{Catalog, MINUTES_A_DAY, Rgb, SkyDef, TimeOfDay, WeatherDef, WeatherId},
    model::{Cell, Content, GameState, Lookup, Run},
};
use bevy::ecs::prelude::{DetectChanges, Res, ResMut, Resource, World};
use std::sync::Arc;

const STRONG_WIND: f32 = 0.6;
const RAIN_THAT_WETS: f32 = 0.15;

const THICK_CLOUD: f32 = 0.8;

#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct Sky {
    minute: u32,
    foulness: f32,
    weather: WeatherId,
    cloud: f32,
    wind: [f32; 2],
    /// The wind under a roof.
    draught: [f32; 2],
    rain: f32,
    night: bool,
    daylight: Rgb,
    pub(super) lightning_chance: f32,
    pub(super) lightning: bool,
}

impl Sky {
    pub fn foulness(&self) -> f32 {
        self.foulness
    }

    pub fn weather(&self) -> &WeatherId {
        &self.weather
    }

    pub fn cloud(&self) -> f32 {
        self.cloud
    }

    pub fn wind(&self) -> [f32; 2] {
        self.wind
    }

    pub fn draught(&self) -> [f32; 2] {
        self.draught
    }

    pub fn wind_under(&self, is_outdoors: bool) -> [f32; 2] {
        if is_outdoors && speed_of(self.wind) >= speed_of(self.draught) { self.wind } else { self.draught }
    }

    /// Flames under a roof gutter.
    pub fn is_draughty(&self) -> bool {
        speed_of(self.draught) >= STRONG_WIND
    }

    pub fn rain(&self) -> f32 {
        self.rain
    }

    pub fn is_night(&self) -> bool {
        self.night
    }

    pub fn may_flash(&self) -> bool {
        self.lightning_chance > 0.0
    }

    pub fn is_flashing(&self) -> bool {
        self.lightning
    }

    pub fn is_windy(&self) -> bool {
        self.wind_speed() >= STRONG_WIND || self.is_draughty()
    }

    /// The light under open sky, before any flash.
    pub fn daylight(&self) -> Rgb {
        self.daylight
    }

    pub fn time(&self) -> TimeOfDay {
        TimeOfDay(self.minute % MINUTES_A_DAY)
    }

    pub fn ambient(&self) -> Rgb {
        if self.lightning { Rgb([225, 232, 255]) } else { self.daylight }
    }

    pub fn is_raining(&self) -> bool {
        self.rain >= RAIN_THAT_WETS
    }

    pub fn wind_speed(&self) -> f32 {
        speed_of(self.wind)
    }

    /// How far anything under the sky can be seen, if rain limits it.
    pub fn sight_limit(&self) -> Option<i32> {
        (self.is_raining() && !self.lightning).then(|| (4.0 + 4.0 / self.rain) as i32)
    }
}

fn speed_of([x, y]: [f32; 2]) -> f32 {
    (x * x + y * y).sqrt()
}

pub fn sky(world: &World) -> &Sky {
    world.shared()
}

pub fn is_rained_on(world: &World, cell: Cell) -> bool {
    sky(world).is_raining() && world.level().is_outdoors(cell)
}

pub(super) fn is_stale(forecast: Res<Forecast>, surges: Res<Surges>, content: Res<Content>) -> bool {
    forecast.is_changed() || surges.is_changed() || content.is_changed()
}

pub(super) fn derive_sky(
    mut sky: ResMut<Sky>,
    forecast: Res<Forecast>,
    surges: Res<Surges>,
    run: Res<Run>,
    catalog: Res<Content>,
) {
    sky.minute = forecast.minute;
    sky.foulness = forecast.foulness;
    sky.lightning = forecast.lightning;
    let points = || catalog.weather.iter();
    let by_foulness = |a: &&Arc<WeatherDef>, b: &&Arc<WeatherDef>| a.foulness.total_cmp(&b.foulness);
    let fairer = points().filter(|point| point.foulness <= sky.foulness).max_by(by_foulness);
    let fouler = points().filter(|point| point.foulness > sky.foulness).min_by(by_foulness);
    let Some((fairer, fouler)) = fairer.or(fouler).zip(fouler.or(fairer)) else { return };
    let share =
        ((sky.foulness - fairer.foulness) / (fouler.foulness - fairer.foulness).max(f32::EPSILON)).clamp(0.0, 1.0);
    let between = |value: fn(&WeatherDef) -> f32| value(fairer) + (value(fouler) - value(fairer)) * share;
    let cloud = between(|point| point.cloud);
    let speed = between(|point| point.wind);
    // A point on the unit circle from its half-angle's tangent, since `sin` differs between platforms.
    let veer = 0.9 * noise(&run, "wind") + 0.8 * (sky.foulness - 0.15);
    let blowing = |speed: f32| [1.0 - veer * veer, 2.0 * veer].map(|part| speed * part / (1.0 + veer * veer));
    let surging = surges.raging(&catalog).map(|(def, _)| def.wind).fold(0.0, f32::max);
    let (clear_sky, night) = sky_color(&catalog, sky.time());
    let overcast = Rgb([0.8, 0.88, 1.0].map(|tint| (clear_sky.strength() as f32 * tint) as u8));
    *sky = Sky {
        weather: if share < 0.5 { fairer } else { fouler }.id.clone(),
        cloud,
        wind: forecast.held_wind.unwrap_or_else(|| blowing(speed)),
        draught: forecast.held_wind.unwrap_or_else(|| blowing(surging)),
        rain: between(|point| point.rain),
        lightning_chance: if cloud >= THICK_CLOUD { between(|point| point.lightning) } else { 0.0 },
        night,
        daylight: clear_sky.mixed(overcast, 0.6 * cloud * cloud).scaled(1.0 - 0.45 * cloud * cloud),
        ..*sky
    };
}

/// The colour of a clear sky, and whether it is night.
fn sky_color(catalog: &Catalog, now: TimeOfDay) -> (Rgb, bool) {
    let since = |key: &&Arc<SkyDef>| (now.0 + MINUTES_A_DAY - key.at.0) % MINUTES_A_DAY;
    let Some((last, next)) = catalog.sky.iter().min_by_key(since).zip(catalog.sky.iter().max_by_key(since)) else {
        return (Rgb::WHITE, false);
    };
    let gone = since(&last);
    let to_go = MINUTES_A_DAY - since(&next);
    (last.color.mixed(next.color, gone as f32 / (gone + to_go) as f32), last.night)
}
