//! Rays from lenses and mirrors, as lines of light.

use super::{
    TILE, ViewStep, cell_centre,
    draw_list::{DrawLayer, DrawList, Quad},
    in_run, rgb_to_vec3,
};
use crate::seen::Session;
use bevy::prelude::*;

/// In pixels, each with its opacity: a halo, and a core.
const STROKES: [(f32, f32); 2] = [(4.0, 0.25), (1.5, 0.9)];

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, draw_rays.run_if(in_run).in_set(ViewStep::Queue));
}

fn draw_rays(session: Res<Session>, mut draw_list: ResMut<DrawList>) {
    for step in session.seen().rays() {
        let (from, to) = (cell_centre(step.from), cell_centre(step.to));
        let along = (to - from).abs();
        for (width, opacity) in STROKES {
            let size = along + along.perp().abs() * width / TILE;
            draw_list
                .push(Quad::rect(from.midpoint(to), size, DrawLayer::Ground).tinted(rgb_to_vec3(step.color), opacity));
        }
    }
}
