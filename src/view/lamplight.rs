//! The glow round flames, and the dots that mark how far the player's own light shows things clearly.

use super::{
    TILE, Unlit, ViewStep, cell_centre,
    draw_list::{DrawLayer, DrawList, Quad},
    in_run,
    marks::PATH,
    rgb_to_vec3, value_noise,
};
use crate::{
    play::{SeenCache, Settings},
    seen::{Cell, SeenLamp, Session},
};
use bevy::prelude::*;
use std::collections::BTreeSet;

const MAX_GLOWS: usize = 40;

pub(super) fn plugin(app: &mut App) {
    let systems = (draw_glows.run_if(not(resource_exists::<Unlit>)), mark_reach);
    app.add_systems(Update, systems.run_if(in_run).in_set(ViewStep::Queue));
}

fn draw_glows(
    (session, cache, settings, time): (Res<Session>, Res<SeenCache>, Res<Settings>, Res<Time>),
    mut lamps: Local<Vec<SeenLamp>>,
    mut draw_list: ResMut<DrawList>,
) {
    let seen = session.seen();
    if cache.is_changed() {
        let glows = |lamp: &SeenLamp| lamp.is_in_sight && lamp.cell != seen.here();
        *lamps = seen.lamps().into_iter().filter(glows).take(MAX_GLOWS).collect();
    }
    let now = if settings.reduced_effects { 0.0 } else { time.elapsed_secs_wrapped() };
    let daylight = rgb_to_vec3(seen.sky().daylight()).max_element();
    for lamp in &*lamps {
        let at = cell_centre(lamp.cell);
        let color = rgb_to_vec3(lamp.color);
        let strength = color.max_element().max(0.01);
        let drowned = if seen.is_roofed(lamp.cell) == Some(false) { daylight } else { 0.0 };
        let waver = 0.9 + 0.2 * value_noise(at + Vec2::X * now * 4.0);
        let radius = (0.8 + 0.1 * lamp.range as f32).min(2.0) * waver;
        let alpha = 0.6 * strength.sqrt() * (1.0 - drowned);
        draw_list
            .push(Quad::glow(at - Vec2::Y * 3.0 / TILE, radius, DrawLayer::Ground).tinted(color / strength, alpha));
    }
}

fn mark_reach(
    (session, cache): (Res<Session>, Res<SeenCache>),
    mut reach: Local<BTreeSet<Cell>>,
    mut draw_list: ResMut<DrawList>,
) {
    let seen = session.seen();
    if cache.is_changed() {
        *reach = seen.cells_made_clear();
    }
    let is_inside = |side: Cell| reach.contains(&side) || seen.terrain(side).is_none_or(|terrain| terrain.opaque);
    for (cell, side) in
        reach.iter().flat_map(|&cell| cell.sides().map(|side| (cell, side))).filter(|&(_, side)| !is_inside(side))
    {
        let outward = cell_centre(side - cell);
        let dot = |pixels: f32| cell_centre(cell) + (outward * 7.5 + outward.perp().abs() * pixels) / TILE;
        let dots =
            [-6.5, -2.5, 1.5, 5.5].map(|pixels| Quad::rect(dot(pixels), Vec2::splat(1.0 / TILE), DrawLayer::Ground));
        draw_list.extend(dots.map(|dot| dot.tinted(PATH, 0.22)));
    }
}
