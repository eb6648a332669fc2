//! The clock, and one slowly drifting value, foulness, from which all weather follows.

use super::{
    sky::{Sky, sky},
    surges::{self, Surges},
};
use crate::{
    content::{Catalog, MINUTES_A_DAY, TimeOfDay, WeatherId},
    model::{Content, GameState, Lookup, Run, rng_streams},
};
use bevy::ecs::prelude::{Res, ResMut, Resource, World};
use fastnoise_lite::FastNoiseLite;
use serde::{Deserialize, Serialize};

/// Foulness never changes by more than this in a turn.
const DRIFT: f32 = 0.004;
/// About how many turns a spell of weather, or of wind from one quarter, lasts.
const SPELL: f32 = 900.0;

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Forecast {
    pub(super) minute: u32,
    pub(super) foulness: f32,
    /// Weather that was called for, and the turns that it has left; `None` holds until changed.
    held: Option<(WeatherId, Option<i32>)>,
    pub(super) lightning: bool,
    /// A wind that a script has set. It blows under roofs too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) held_wind: Option<[f32; 2]>,
}

impl Forecast {
    pub fn at(time: TimeOfDay) -> Forecast {
        Forecast { minute: time.0, foulness: 0.25, held: None, lightning: false, held_wind: None }
    }

    pub fn set_time(&mut self, time: TimeOfDay) {
        self.minute = time.0;
    }

    /// One that is stronger than 1 is cut down to that.
    pub fn hold_wind(&mut self, [x, y]: [f32; 2]) {
        let speed = (x * x + y * y).sqrt().max(1.0);
        self.held_wind = Some([x / speed, y / speed]);
    }

    /// Whether one from a save is within what the rules take for granted.
    pub fn is_sound(&self) -> bool {
        (0.0..=1.0).contains(&self.foulness) && self.held_wind.iter().flatten().all(|part| part.abs() <= 1.0)
    }

    pub fn follow_renames(&mut self, catalog: &Catalog) {
        if let Some((weather, _)) = &mut self.held {
            catalog.weather.follow(weather);
        }
    }
}

/// From -1 to 1. This noise uses only arithmetic, so it is the same on every platform.
pub(super) fn noise(run: &Run, purpose: &str) -> f32 {
    let mut noise = FastNoiseLite::with_seed(run.seed.derive(purpose, 0) as i32);
    noise.set_frequency(Some(1.0 / SPELL));
    noise.get_noise_2d(run.turn as f32, SPELL * 0.37)
}

pub(super) fn advance(
    mut forecast: ResMut<Forecast>,
    mut surges: ResMut<Surges>,
    run: Res<Run>,
    content: Res<Content>,
) {
    let held = forecast.held.as_ref().and_then(|(id, _)| content.weather.get(id.as_str())).map(|def| def.foulness);
    // The last storm gathers once the goal is on its way up.
    let imposed = run.challenges_in(&content).find_map(|def| content.weather.get(def.weather.as_ref()?.as_str()));
    let natural = match imposed {
        _ if run.hunted => 1.0,
        Some(weather) => weather.foulness,
        None => (0.44 + 0.6 * noise(&run, "foulness")).clamp(0.0, 1.0),
    };
    forecast.minute = (forecast.minute + 1) % MINUTES_A_DAY;
    forecast.foulness += (held.unwrap_or(natural) - forecast.foulness).clamp(-DRIFT, DRIFT);
    surges::advance(&mut surges, &content, forecast.foulness);
    // Weather whose definition is missing keeps its time.
    if let Some((_, Some(turns))) = forecast.held.as_mut().filter(|_| held.is_some()) {
        *turns -= 1;
        if *turns <= 0 {
            forecast.held = None;
        }
    }
}

/// Brings on a weather at once, for some turns or with `None` until it is changed.
pub fn call_weather(world: &mut World, id: &WeatherId, turns: Option<i32>) {
    if let Some(foulness) = world.catalog().weather.get(id.as_str()).map(|def| def.foulness) {
        let mut forecast = world.shared_mut::<Forecast>();
        forecast.foulness = foulness;
        forecast.held = Some((id.clone(), turns));
        set_lightning(world, false);
    }
}

/// Says whether lightning flashes this turn. It never does twice running.
pub fn roll_lightning(world: &mut World) -> bool {
    let Sky { lightning_chance, lightning: flashed, .. } = *sky(world);
    let flashes = rng_streams(world).weather.chance(lightning_chance) && !flashed;
    if flashes != flashed {
        set_lightning(world, flashes);
    }
    flashes
}

/// A flash shows at once, without waiting for the sky to be derived.
fn set_lightning(world: &mut World, flashes: bool) {
    world.shared_mut::<Forecast>().lightning = flashes;
    world.shared_mut::<Sky>().lightning = flashes;
}
