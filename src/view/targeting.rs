//! The cursor, the range and blast of a shot, and the path to the cell that is pointed at.

use super::{
    TILE, ViewStep, cell_centre,
    draw_list::{DrawLayer, DrawList, Quad},
    in_run,
    marks::{BLAST, FRIEND, PATH, RANGE, outline},
};
use crate::{
    content::Look,
    play::{Cursor, SeenCache, UiState},
    seen::{Aiming, Cell, Clarity, Icon, Seen, Session},
};
use bevy::prelude::*;
use std::{collections::BTreeSet, f32::consts::FRAC_PI_4};

/// Worked out when the cursor or the game changes, and not on every frame.
#[derive(Default)]
struct Targeting {
    cursor: Option<Cursor>,
    range: Vec<Cell>,
    blast: Vec<Cell>,
    /// The cells of those that it would reach, each with whether they are on the player's side.
    caught: Vec<(Cell, bool)>,
    path: Vec<Cell>,
    fallout: Vec<Cell>,
}

impl Targeting {
    fn of(cursor: Option<Cursor>, seen: Seen) -> Targeting {
        let Some(Cursor { cell, aim }) = cursor.clone() else { return Targeting::default() };
        let here = seen.here();
        let Some((_, aiming @ Aiming { range, .. })) = aim else {
            let path = seen.terrain(cell).and_then(|_| seen.path(&|end| end == cell, false));
            return Targeting { cursor, path: path.unwrap_or_default(), ..default() };
        };
        let is_target = |other: &Cell| {
            other.is_within(range, here) && (aiming.through_walls || seen.clarity(*other) > Clarity::Blocked)
        };
        let is_open = |other: &Cell| seen.terrain(*other).is_some_and(|terrain| terrain.look != Look::Wall);
        let (creatures, catches_player) = if is_target(&cell) { seen.caught(cell, aiming) } else { default() };
        let others = creatures.iter().map(|creature| (creature.cell, !creature.is_threat()));
        Targeting {
            fallout: cursor.as_ref().map_or(Vec::new(), |cursor| cursor.fallout(seen)),
            cursor,
            caught: others.chain(catches_player.then_some((here, true))).collect(),
            range: here.square(range.min(40)).filter(is_target).filter(is_open).collect(),
            blast: if is_target(&cell) {
                seen.blast(cell, aiming).into_iter().filter(|other| is_open(other) || *other == cell).collect()
            } else {
                Vec::new()
            },
            path: here.line_to(cell).filter(is_target).collect(),
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, draw.run_if(in_run).in_set(ViewStep::Queue));
}

fn draw(
    (session, cache, ui_state): (Res<Session>, Res<SeenCache>, Res<UiState>),
    mut targeting: Local<Targeting>,
    mut draw_list: ResMut<DrawList>,
) {
    let cursor = ui_state.cursor.clone().or(ui_state.hovered.map(|cell| Cursor { cell, aim: None }));
    if cache.is_changed() || targeting.cursor != cursor {
        *targeting = Targeting::of(cursor.clone(), session.seen());
    }
    let square =
        |cell: &Cell, pixels: f32| Quad::rect(cell_centre(*cell), Vec2::splat(pixels / TILE), DrawLayer::Ground);
    draw_list.extend(
        targeting
            .range
            .iter()
            .filter(|cell| !targeting.blast.contains(cell))
            .map(|cell| square(cell, 14.0).tinted(RANGE, 0.07)),
    );
    draw_list.extend(targeting.blast.iter().map(|cell| square(cell, 14.0).tinted(BLAST, 0.18)));
    for (cells, length, color) in [(&targeting.range, 0.5, RANGE), (&targeting.blast, 1.0, BLAST)] {
        let cells: BTreeSet<Cell> = cells.iter().copied().collect();
        draw_list.extend(
            outline(cells.iter().copied(), |side| cells.contains(&side), length).map(|edge| edge.tinted(color, 0.9)),
        );
    }
    draw_list.extend(targeting.blast.iter().map(|cell| square(cell, 4.0).rotated(FRAC_PI_4).tinted(BLAST, 0.9)));
    draw_list.extend(targeting.fallout.iter().map(|cell| square(cell, 8.0).tinted(BLAST, 0.45)));
    draw_list.extend(targeting.path.iter().map(|cell| square(cell, 2.0).tinted(PATH, 0.6)));
    for &(cell, is_friend) in &targeting.caught {
        let mark = Quad::icon(Icon::mark("mark_cursor"), 0, cell_centre(cell), DrawLayer::Overlay);
        draw_list.push(mark.tinted(if is_friend { FRIEND } else { BLAST }, 1.0));
        draw_list
            .extend(is_friend.then(|| Quad::icon(Icon::mark("mark_ally"), 0, cell_centre(cell), DrawLayer::Overlay)));
    }
    if let Some(cursor) = cursor {
        draw_list.push(Quad::icon(Icon::mark("mark_cursor"), 0, cell_centre(cursor.cell), DrawLayer::Overlay));
    }
}
