//! The cursor, the range and blast of a shot, and the way to the cell that is pointed at.

use super::*;
use crate::play::Cursor;

const RANGE: Vec3 = Vec3::new(0.3, 0.6, 0.9);
const BLAST: Vec3 = Vec3::new(1.0, 0.4, 0.15);
const WAY: Vec3 = Vec3::new(1.0, 0.95, 0.65);

/// Worked out when the cursor or the game changes, and not on every frame.
#[derive(Default)]
struct Marks {
    cursor: Option<Cursor>,
    range: Vec<Cell>,
    blast: Vec<Cell>,
    way: Vec<Cell>,
}

impl Marks {
    fn of(cursor: Option<Cursor>, seen: Seen) -> Marks {
        let Some(Cursor { cell, aim }) = cursor else { return Marks::default() };
        let here = seen.here();
        let Some((_, aiming @ Aiming { range, .. })) = aim else {
            let way = seen.terrain(cell).and_then(|_| seen.path(&|end| end == cell, false));
            return Marks { cursor, way: way.unwrap_or_default(), ..default() };
        };
        let is_target = |other: &Cell| other.is_within(range, here) && seen.clarity(*other) > Clarity::Blocked;
        let is_open = |other: &Cell| seen.terrain(*other).is_some_and(|terrain| terrain.look != Look::Wall);
        Marks {
            cursor,
            range: here.square(range.min(40)).filter(is_target).filter(is_open).collect(),
            blast: if is_target(&cell) {
                seen.blast(cell, aiming).into_iter().filter(|other| is_open(other) || *other == cell).collect()
            } else {
                Vec::new()
            },
            way: here.line_to(cell).filter(is_target).collect(),
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, stamp.run_if(in_run).in_set(ViewStep::Stamp));
}

fn stamp(
    (session, glance, sitting): (Res<Session>, Res<Glance>, Res<Sitting>),
    mut marks: Local<Marks>,
    mut stamps: ResMut<Stamps>,
) {
    let cursor = sitting.cursor.or(sitting.hovered.map(|cell| Cursor { cell, aim: None }));
    if glance.is_changed() || marks.cursor != cursor {
        *marks = Marks::of(cursor, session.seen());
    }
    let square = |cell: &Cell, pixels: f32| Stamp::block(place(*cell), Vec2::splat(pixels / TILE), Depth::Ground);
    stamps.extend(
        marks
            .range
            .iter()
            .filter(|cell| !marks.blast.contains(cell))
            .map(|cell| square(cell, 14.0).tinted(RANGE, 0.14)),
    );
    stamps.extend(marks.blast.iter().map(|cell| square(cell, 14.0).tinted(BLAST, 0.3)));
    stamps.extend(marks.way.iter().map(|cell| square(cell, 2.0).tinted(WAY, 0.6)));
    stamps.extend(cursor.map(|cursor| Stamp::icon(Icon::mark("mark_cursor"), 0, place(cursor.cell), Depth::Marks)));
}
