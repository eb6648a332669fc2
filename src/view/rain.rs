//! Rain that slants with the wind and splashes, on the open ground that the player knows.

use super::{
    TILE, Unlit, ViewStep,
    draw_list::{DrawLayer, DrawList, Quad},
    hash_noise, in_run,
    light::Lighting,
};
use crate::{
    play::{Settings, Viewport},
    seen::Session,
};
use bevy::prelude::*;

const DROPS_PER_CELL: f32 = 0.7;
const MAX_DROPS: f32 = 700.0;
const FALL_SECONDS: f32 = 0.55;
/// The fraction of a drop's life that it spends falling; then it is a splash.
const FALLING: f32 = 0.7;
const FALL_CELLS: f32 = 4.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, draw.run_if(in_run).run_if(not(resource_exists::<Unlit>)).in_set(ViewStep::Queue));
}

/// A drop has no state: where it is follows from its number and the time.
fn draw(
    (session, lighting, viewport): (Res<Session>, Res<Lighting>, Res<Viewport>),
    (settings, time): (Res<Settings>, Res<Time>),
    mut draw_list: ResMut<DrawList>,
) {
    let sky = session.seen().sky();
    let shown = viewport.shown(&settings);
    let count = (shown.size().element_product() * DROPS_PER_CELL).min(MAX_DROPS) * sky.rain();
    let fall = Vec2::new(sky.wind()[0] * 0.75, 1.0 + sky.wind()[1] * 0.2) * FALL_CELLS;
    let now = if settings.reduced_effects { 0.0 } else { time.elapsed_secs_wrapped() / FALL_SECONDS };
    for drop in 0..count as i32 {
        let clock = now + hash_noise(drop, -1);
        let round = clock as i32;
        let progress = clock.fract();
        // Wrapped into view, so that a drop keeps its place on the map while the camera moves.
        let anywhere = Vec2::new(hash_noise(drop, 2 * round), hash_noise(drop, 2 * round + 1)) * shown.size();
        let landing = shown.min + (anywhere - shown.min).rem_euclid(shown.size());
        if !lighting.is_open(landing) {
            continue;
        }
        let color = (lighting.at(landing) * Vec3::new(0.75, 0.85, 1.0) + Vec3::new(0.14, 0.18, 0.26)).min(Vec3::ONE);
        if progress < FALLING {
            let tip = landing - fall * (1.0 - progress / FALLING);
            draw_list.push(
                Quad::line(tip - fall * 0.14, tip, DrawLayer::Weather).tinted(color, 0.5 * (progress * 4.0).min(1.0)),
            );
        } else {
            let spread = (progress - FALLING) / (1.0 - FALLING);
            for side in [-1.0, 1.0] {
                let at = landing + Vec2::new(side * (1.0 + 2.5 * spread), -8.0 * spread * (1.0 - spread)) / TILE;
                draw_list.push(
                    Quad::rect(at, Vec2::splat(1.0 / TILE), DrawLayer::Weather).tinted(color, 0.8 - 0.6 * spread),
                );
            }
        }
    }
}
