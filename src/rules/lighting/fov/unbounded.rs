//! Sight at any distance, as the player has it. A row may be wider than a word.

use super::{HALF_CELL, ONE, POINT, TIE};
use crate::model::{Blockers, Cell, Plane, each_bit};

/// Calls `see` for every cell in sight of `origin`, at any distance. A cell may come more than once.
pub fn cast_sight(blockers: &Blockers, origin: Cell, mut see: impl FnMut(Cell)) {
    see(origin);
    for step in [-1, 1] {
        Scan::run(blockers.by_row(), (origin.y, origin.x), step, |depth, first, bits| {
            let Cell { x, y } = origin + Cell::new(first, depth * step);
            each_bit(bits, |bit| see(Cell::new(x.wrapping_add(bit), y)));
        });
        Scan::run(blockers.by_column(), (origin.x, origin.y), step, |depth, first, bits| {
            let Cell { x, y } = origin + Cell::new(depth * step, first);
            each_bit(bits, |bit| see(Cell::new(x, y.wrapping_add(bit))));
        });
    }
}

/// One quadrant. Columns count from the origin's.
struct Scan<'a, Reveal> {
    plane: &'a Plane,
    row: i32,
    column: i32,
    step: i32,
    last_depth: i32,
    /// Takes a depth, a first column, and bits for the cells seen from that column on.
    reveal: Reveal,
}

impl<Reveal: FnMut(i32, i32, u64)> Scan<'_, Reveal> {
    #[inline(always)]
    fn run(plane: &Plane, (row, column): (i32, i32), step: i32, reveal: Reveal) {
        let last_depth = if step < 0 { row } else { plane.rows() - 1 - row };
        Scan { plane, row, column, step, last_depth, reveal }.interval(1, -ONE, ONE);
    }

    fn interval(&mut self, mut depth: i32, mut start: i64, mut end: i64) {
        while depth <= self.last_depth {
            let left = i64::from(depth) * start;
            let right = i64::from(depth) * end;
            let first = (((left + ONE / 2 + TIE) >> POINT) as i32).max(-self.column);
            let last = (((right + ONE / 2 - TIE) >> POINT) as i32).min(self.plane.columns() - 1 - self.column);
            let left_edge = |column: i32| i64::from(2 * column - 1) * HALF_CELL[depth as usize];
            let width = last - first + 1;
            if width <= 0 {
                return;
            }
            if width >= 64 {
                let middle = left_edge(first + width / 2);
                self.interval(depth, start, middle);
                start = middle;
                continue;
            }
            let all = (1u64 << width) - 1;
            let mut open = !self.plane.bits(self.row + depth * self.step, self.column + first) & all;
            let centre_outside = u64::from((i64::from(first) << POINT) < left - TIE)
                | u64::from((i64::from(last) << POINT) > right + TIE) << (width - 1);
            (self.reveal)(depth, first, all & !(open & centre_outside));
            if open == 0 || depth == self.last_depth {
                return;
            }
            // Each run of open cells is an interval of the next row. The last is scanned by this same loop.
            loop {
                let past_run = open + (open & open.wrapping_neg());
                let from = open.trailing_zeros() as i32;
                let to = past_run.trailing_zeros() as i32;
                let run_start = if from == 0 { start } else { left_edge(first + from) };
                let run_end = if to == width { end } else { left_edge(first + to) };
                open &= past_run;
                if open == 0 {
                    start = run_start;
                    end = run_end;
                    break;
                }
                self.interval(depth + 1, run_start, run_end);
            }
            depth += 1;
        }
    }
}
