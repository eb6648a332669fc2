//! The ways through a level: every door leads somewhere, no passage ends in nothing, and there is more than one way round.

use super::plan::Plan;
use crate::model::{Cell, Grid};

/// The thickest rock that a short cut goes through.
const THICKEST: i32 = 7;
/// A short cut saves at least this many steps.
const LEAST_SAVING: i32 = 7;

/// Digs from each way into a vault to the nearest open ground that is not the same vault's.
pub fn open_entrances(plan: &mut Plan) {
    let mut opened = Vec::new();
    for (inside, outside) in plan.entrances.clone() {
        let own = plan.level.room_at(inside).map(|room| room.bounds());
        let is_own = |cell: Cell| plan.fixed[cell] && own.is_some_and(|own| own.contains(cell));
        // One of a wide opening is enough, and the rest are then against the rock.
        let is_served = inside.sides().into_iter().any(|side| opened.contains(&side));
        if plan.is_passable(outside) || is_served {
            opened.push(inside);
            continue;
        }
        let is_end = |cell: Cell| plan.is_passable(cell) && !is_own(cell);
        for cell in plan.route(outside, is_end, |cell| if is_own(cell) { 100 } else { 1 }) {
            plan.carve(cell);
        }
        opened.push(inside);
    }
}

pub fn fill_dead_ends(plan: &mut Plan) {
    let wall = plan.region.wall.clone();
    let mut waiting: Vec<Cell> = plan.level.cells().collect();
    while let Some(cell) = waiting.pop() {
        let ways = || cell.sides().into_iter().filter(|&side| plan.is_passable(side)).count();
        if plan.is_loose(cell) && plan.is_passable(cell) && ways() <= 1 {
            plan.set(cell, &wall);
            waiting.extend(cell.sides());
        }
    }
}

/// Each is dug where two sides of a wall are farthest apart, as seen from some place on the level.
pub fn add_loops(plan: &mut Plan) {
    for _ in 0..plan.region.loops {
        let open: Vec<Cell> =
            plan.level.cells().filter(|&cell| plan.is_loose(cell) && plan.is_passable(cell)).collect();
        let Some(&origin) = plan.rng.pick(&open) else { return };
        let steps = plan.steps_from(origin);
        let cuts =
            open.iter().flat_map(|&from| [Cell::new(1, 0), Cell::new(0, 1)].map(|way| cut(plan, &steps, from, way)));
        let Some((_, cells)) =
            cuts.flatten().filter(|(saving, _)| *saving >= LEAST_SAVING).max_by_key(|(saving, _)| *saving)
        else {
            continue;
        };
        for &cell in &cells {
            plan.carve(cell);
        }
        plan.hang_doors(|cell| cell == cells[0]);
    }
}

/// The rock between `from` and the next open cell that way, and the steps that digging it would save.
fn cut(plan: &Plan, steps: &Grid<Option<i32>>, from: Cell, way: Cell) -> Option<(i32, Vec<Cell>)> {
    let is_rock = |cell: Cell| plan.is_loose(cell) && plan.level.terrain(cell).id == plan.region.wall;
    let along = |count: i32| from + Cell::new(way.x * count, way.y * count);
    let thickness = (1..=THICKEST).take_while(|&count| is_rock(along(count))).last()?;
    let saving = (steps[from]? - (*steps.get(along(thickness + 1))?)?).abs() - 2 * thickness;
    Some((saving, (1..=thickness).map(along).collect()))
}
