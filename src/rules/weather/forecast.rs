//! One slowly drifting value, foulness, and all that follows from it and the clock.

use crate::rules::prelude::*;
use fastnoise_lite::FastNoiseLite;

/// Foulness never changes by more than this in a turn.
const DRIFT: f32 = 0.004;
/// About how many turns a spell of weather, or of wind from one quarter, lasts.
const SPELL: f32 = 900.0;
const THICK_CLOUD: f32 = 0.8;

/// From -1 to 1. This noise uses only arithmetic, so it is the same on every platform.
fn noise(world: &World, purpose: &str) -> f32 {
    let mut noise = FastNoiseLite::with_seed(world.run().seed.derive(purpose, 0) as i32);
    noise.set_frequency(Some(1.0 / SPELL));
    noise.get_noise_2d(world.run().turn as f32, SPELL * 0.37)
}

pub fn advance(world: &mut World) {
    let held =
        world.sky().held.as_ref().and_then(|(id, _)| world.catalog().weather.get(id.as_str())).map(|def| def.foulness);
    // The last storm gathers once the goal is on its way up.
    let natural = if world.run().hunted { 1.0 } else { (0.44 + 0.6 * noise(world, "foulness")).clamp(0.0, 1.0) };
    let sky = world.resource_mut::<Sky>().into_inner();
    sky.minute = (sky.minute + 1) % MINUTES_A_DAY;
    sky.foulness += (held.unwrap_or(natural) - sky.foulness).clamp(-DRIFT, DRIFT);
    // Weather whose definition is missing keeps its time.
    if let Some((_, Some(turns))) = sky.held.as_mut().filter(|_| held.is_some()) {
        *turns -= 1;
        if *turns <= 0 {
            sky.held = None;
        }
    }
}

pub fn derive(world: &mut World) {
    let (catalog, sky) = (world.catalog(), world.sky());
    let points = || catalog.weather.iter();
    let by_foulness = |a: &&Arc<WeatherDef>, b: &&Arc<WeatherDef>| a.foulness.total_cmp(&b.foulness);
    let fairer = points().filter(|point| point.foulness <= sky.foulness).max_by(by_foulness);
    let fouler = points().filter(|point| point.foulness > sky.foulness).min_by(by_foulness);
    let Some((fairer, fouler)) = fairer.or(fouler).zip(fouler.or(fairer)) else { return };
    let share =
        ((sky.foulness - fairer.foulness) / (fouler.foulness - fairer.foulness).max(f32::EPSILON)).clamp(0.0, 1.0);
    let between = |value: fn(&WeatherDef) -> f32| value(fairer) + (value(fouler) - value(fairer)) * share;
    let (cloud, speed) = (between(|point| point.cloud), between(|point| point.wind));
    // A point on the unit circle from its half-angle's tangent, since `sin` differs between platforms.
    let veer = 0.9 * noise(world, "wind") + 0.8 * (sky.foulness - 0.15);
    let (clear_sky, night) = sky_color(catalog, sky.time());
    let overcast = Rgb([0.8, 0.88, 1.0].map(|tint| (strength(clear_sky) as f32 * tint) as u8));
    let outlook = Outlook {
        weather: if share < 0.5 { fairer } else { fouler }.id.clone(),
        cloud,
        wind: [1.0 - veer * veer, 2.0 * veer].map(|part| speed * part / (1.0 + veer * veer)),
        rain: between(|point| point.rain),
        lightning_chance: if cloud >= THICK_CLOUD { between(|point| point.lightning) } else { 0.0 },
        night,
        daylight: clear_sky.mixed(overcast, 0.6 * cloud * cloud).scaled(1.0 - 0.45 * cloud * cloud),
    };
    world.resource_mut::<Sky>().outlook = outlook;
}

/// The colour of a clear sky, and whether it is night.
fn sky_color(catalog: &Catalog, now: TimeOfDay) -> (Rgb, bool) {
    let since = |key: &&Arc<SkyDef>| (now.0 + MINUTES_A_DAY - key.at.0) % MINUTES_A_DAY;
    let Some((last, next)) = catalog.sky.iter().min_by_key(since).zip(catalog.sky.iter().max_by_key(since)) else {
        return (Rgb::WHITE, false);
    };
    let (gone, to_go) = (since(&last), MINUTES_A_DAY - since(&next));
    (last.color.mixed(next.color, gone as f32 / (gone + to_go) as f32), last.night)
}
