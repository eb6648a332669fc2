//! The ways through a level: every door leads somewhere, no passage ends in nothing, and there is more than one way round.

use super::plan::Plan;
use crate::model::{Cell, Grid};
use std::{cell::LazyCell, collections::VecDeque};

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
    let mut is_looped = plan.region.loops == 0;
    for _ in 0..plan.region.loops {
        let open: Vec<Cell> =
            plan.level.cells().filter(|&cell| plan.is_loose(cell) && plan.is_passable(cell)).collect();
        let Some(&origin) = plan.rng.pick(&open) else { return };
        let steps = plan.steps_from(origin);
        let mut best = None;
        let mut to_beat = LEAST_SAVING;
        for &from in &open {
            for &way in &[Cell::new(1, 0), Cell::new(0, 1)] {
                if let Some((saving, cells)) = cut(plan, &steps, from, way, to_beat) {
                    to_beat = saving;
                    best = Some(cells);
                }
            }
        }
        let Some(cells) = best else { continue };
        for &cell in &cells {
            plan.carve(cell);
        }
        plan.hang_doors(|cell| cell == cells[0]);
        is_looped = true;
    }
    if !is_looped {
        add_tunnel(plan);
    }
}

/// Where no straight cut would do, one that bends may.
fn add_tunnel(plan: &mut Plan) {
    const TRIES: usize = 48;
    let mut open: Vec<Cell> =
        plan.level.cells().filter(|&cell| plan.is_loose(cell) && plan.is_passable(cell)).collect();
    plan.rng.shuffle(&mut open);
    for cell in open.into_iter().take(TRIES).find_map(|from| tunnel(plan, from)).unwrap_or_default() {
        plan.carve(cell);
    }
}

/// The shortest from `from` that saves enough, and breaks into nothing on its way.
fn tunnel(plan: &Plan, from: Cell) -> Option<Vec<Cell>> {
    let steps = LazyCell::new(|| plan.steps_from(from));
    let mut reached = Grid::new(plan.level.size().0, plan.level.size().1, false);
    let mut ways = VecDeque::from([Vec::new()]);
    while let Some(way) = ways.pop_front() {
        let end = way.last().copied().unwrap_or(from);
        let mut open = end.sides().into_iter().filter(|&side| side != from && plan.is_passable(side));
        match open.next().filter(|_| end != from) {
            Some(exit) if plan.is_loose(exit) && steps[exit] >= Some(way.len() as i32 + LEAST_SAVING) => {
                return Some(way);
            }
            Some(_) => {}
            None => {
                let onward = end
                    .sides()
                    .into_iter()
                    .filter(|&side| is_rock(plan, side) && !std::mem::replace(&mut reached[side], true));
                ways.extend(onward.map(|side| [&way[..], &[side]].concat()));
            }
        }
    }
    None
}

fn is_rock(plan: &Plan, cell: Cell) -> bool {
    plan.is_loose(cell) && plan.level.terrain(cell).id == plan.region.wall
}

/// The rock between `from` and the next open cell that way, and the steps that digging it would save, if at least `least`.
fn cut(plan: &Plan, steps: &Grid<Option<i32>>, from: Cell, way: Cell, least: i32) -> Option<(i32, Vec<Cell>)> {
    let along = |count: i32| from + Cell::new(way.x * count, way.y * count);
    let thickness = (1..=THICKEST).take_while(|&count| is_rock(plan, along(count))).last()?;
    let saving = (steps[from]? - (*steps.get(along(thickness + 1))?)?).abs() - 2 * thickness;
    (saving >= least).then(|| (saving, (1..=thickness).map(along).collect()))
}
