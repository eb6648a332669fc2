//! The ground that a surge is about to strike, and the dust that a draught carries.

use super::{
    Unlit, ViewStep, cell_centre,
    draw_list::{DrawLayer, DrawList, Quad},
    hash_noise, in_run,
    light::Lighting,
    marks::outline,
    nearest_cell, rgb_to_vec3,
};
use crate::{
    play::{SeenCache, Settings, Viewport},
    seen::{Cell, Session},
};
use bevy::prelude::*;

/// The marks of one surge.
struct Marks {
    /// Sorted.
    cells: Vec<Cell>,
    color: Vec3,
    /// From 0 at its omen to 1 on its last turn.
    nearness: f32,
}

pub(super) fn plugin(app: &mut App) {
    let systems = (mark_ground, blow_dust.run_if(not(resource_exists::<Unlit>)));
    app.add_systems(Update, systems.run_if(in_run).in_set(ViewStep::Queue));
}

/// An outline round each stretch and a stroke in each cell, so that it reads by shape as well as by colour.
fn mark_ground(
    (session, cache, settings, time): (Res<Session>, Res<SeenCache>, Res<Settings>, Res<Time>),
    viewport: Res<Viewport>,
    mut all: Local<Vec<Marks>>,
    mut draw_list: ResMut<DrawList>,
) {
    if cache.is_changed() {
        let marked = session.seen().marked_ground().into_iter().map(|mark| Marks {
            nearness: 1.0 - (mark.turns - 1) as f32 / mark.def.warning as f32,
            color: rgb_to_vec3(mark.def.color),
            cells: mark.cells,
        });
        *all = marked.collect();
    }
    let shown = viewport.shown(&settings);
    let pulse = if settings.reduced_effects { 1.0 } else { 0.8 + 0.2 * (time.elapsed_secs_wrapped() * 4.0).sin() };
    for Marks { cells, color, nearness } in &*all {
        let alpha = (0.3 + 0.5 * nearness) * pulse;
        for &cell in cells.iter().filter(|&&cell| shown.contains(cell_centre(cell))) {
            let middle = cell_centre(cell);
            let stroke = Vec2::new(0.2, -0.2);
            draw_list.push(Quad::line(middle - stroke, middle + stroke, DrawLayer::Ground).tinted(*color, alpha * 0.7));
            let border = outline([cell].into_iter(), |side| cells.binary_search(&side).is_ok(), 1.0);
            draw_list.extend(border.map(|edge| edge.tinted(*color, alpha)));
        }
    }
}

/// A streak has no state: where it is follows from its number and the time.
fn blow_dust(
    (session, lighting, viewport): (Res<Session>, Res<Lighting>, Res<Viewport>),
    (settings, time): (Res<Settings>, Res<Time>),
    mut draw_list: ResMut<DrawList>,
) {
    const STREAKS: f32 = 220.0;
    let seen = session.seen();
    let wind = Vec2::from(seen.sky().draught());
    let shown = viewport.shown(&settings);
    let now = if settings.reduced_effects { 0.0 } else { time.elapsed_secs_wrapped() };
    for streak in 0..(STREAKS * wind.length()) as i32 {
        let anywhere = Vec2::new(hash_noise(streak, 11), hash_noise(streak, 12)) * shown.size();
        let blown = anywhere + wind * now * (7.0 + 5.0 * hash_noise(streak, 13));
        let tip = shown.min + (blown - shown.min).rem_euclid(shown.size());
        if seen.cell(nearest_cell(tip)).is_some_and(|cell| cell.is_visible() && !cell.terrain.opaque) {
            draw_list.push(
                Quad::line(tip - wind * 0.6, tip, DrawLayer::Weather).tinted(lighting.at(tip).min(Vec3::ONE), 0.3),
            );
        }
    }
}
