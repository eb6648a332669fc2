//! Marks on the ground: where a heavy blow will fall, which steps would give the player away, and how far each watcher notices.

use super::{
    TILE, ViewStep, cell_centre,
    draw_list::{DrawLayer, DrawList, Quad},
    in_run,
    marks::{BLOW, WATCHED, outline},
};
use crate::{
    play::SeenCache,
    seen::{Cell, Icon, SeenCreature, Session},
};
use bevy::prelude::*;
use std::collections::BTreeSet;

/// A wider ring would be off the screen.
const MAX_RING: i32 = 20;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, (mark_blows, mark_watchers).run_if(in_run).in_set(ViewStep::Queue));
}

/// Crossed as well as coloured, and framed above whoever stands there.
fn mark_blows(cache: Res<SeenCache>, mut draw_list: ResMut<DrawList>) {
    for &cell in &cache.announced {
        let middle = cell_centre(cell);
        draw_list.push(Quad::rect(middle, Vec2::splat(14.0 / TILE), DrawLayer::Ground).tinted(BLOW, 0.35));
        for arm in [Vec2::new(0.3, 0.3), Vec2::new(0.3, -0.3)] {
            draw_list.push(Quad::line(middle - arm, middle + arm, DrawLayer::Ground).tinted(BLOW, 0.9));
        }
        for side in cell.sides() {
            draw_list.push(Quad::edge(cell, side, 1.0, DrawLayer::Overlay).tinted(BLOW, 0.9));
        }
    }
}

fn mark_watchers((session, cache): (Res<Session>, Res<SeenCache>), mut draw_list: ResMut<DrawList>) {
    for &cell in &cache.telltale {
        draw_list
            .push(Quad::icon(Icon::mark("mark_seen"), 0, cell_centre(cell), DrawLayer::Items).tinted(Vec3::ONE, 0.85));
    }
    let seen = session.seen();
    let is_ground = |cell: Cell| seen.terrain(cell).is_some_and(|terrain| !terrain.opaque);
    let is_idle = |creature: &&SeenCreature| {
        !creature.is_hunting() && (cache.status.depth > 0 || creature.known_kind().is_some())
    };
    let rings =
        || cache.creatures.iter().filter(is_idle).filter_map(|creature| Some((creature.cell, creature.notices_from?)));
    // One line round them all, since it is the first to notice that matters.
    let is_watched = |cell: Cell| rings().any(|(centre, range)| cell.is_within(range, centre));
    let cells: BTreeSet<Cell> = rings().flat_map(|(centre, range)| centre.square(range.min(MAX_RING))).collect();
    let watched = cells.into_iter().filter(|&cell| is_ground(cell) && is_watched(cell));
    let border = outline(watched, |side| !is_ground(side) || is_watched(side), 1.0);
    draw_list.extend(border.map(|edge| edge.tinted(WATCHED, 0.55)));
}
