//! Rain that slants with the wind and splashes, on the open ground that the player knows.

use super::{light::Lighting, *};

const DROPS_A_CELL: f32 = 0.7;
const MOST_DROPS: f32 = 700.0;
const FALL_SECONDS: f32 = 0.55;
/// The share of a drop's life that it spends falling; then it is a splash.
const FALLING: f32 = 0.7;
const FALL_CELLS: f32 = 4.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, stamp.run_if(in_run).run_if(not(resource_exists::<Unlit>)).in_set(ViewStep::Stamp));
}

/// A drop has no state: where it is follows from its number and the time.
fn stamp(
    (session, lighting, viewport): (Res<Session>, Res<Lighting>, Res<Viewport>),
    (settings, time): (Res<Settings>, Res<Time>),
    mut stamps: ResMut<Stamps>,
) {
    let (outlook, shown) = (&session.seen().sky().outlook, viewport.shown(&settings));
    let count = (shown.size().element_product() * DROPS_A_CELL).min(MOST_DROPS) * outlook.rain;
    let fall = Vec2::new(outlook.wind[0] * 0.75, 1.0 + outlook.wind[1] * 0.2) * FALL_CELLS;
    let now = if settings.reduced_effects { 0.0 } else { time.elapsed_secs_wrapped() / FALL_SECONDS };
    for drop in 0..count as i32 {
        let clock = now + scatter(drop, -1);
        let (round, done) = (clock as i32, clock.fract());
        // Wrapped into view, so that a drop keeps its place on the map while the camera moves.
        let anywhere = Vec2::new(scatter(drop, 2 * round), scatter(drop, 2 * round + 1)) * shown.size();
        let landing = shown.min + (anywhere - shown.min).rem_euclid(shown.size());
        if !lighting.is_open(landing) {
            continue;
        }
        let color = (lighting.at(landing) * Vec3::new(0.75, 0.85, 1.0) + Vec3::new(0.14, 0.18, 0.26)).min(Vec3::ONE);
        if done < FALLING {
            let tip = landing - fall * (1.0 - done / FALLING);
            stamps.push(Stamp::line(tip - fall * 0.14, tip, Depth::Weather).tinted(color, 0.5 * (done * 4.0).min(1.0)));
        } else {
            let spread = (done - FALLING) / (1.0 - FALLING);
            for side in [-1.0, 1.0] {
                let at = landing + Vec2::new(side * (1.0 + 2.5 * spread), -8.0 * spread * (1.0 - spread)) / TILE;
                stamps
                    .push(Stamp::block(at, Vec2::splat(1.0 / TILE), Depth::Weather).tinted(color, 0.8 - 0.6 * spread));
            }
        }
    }
}
