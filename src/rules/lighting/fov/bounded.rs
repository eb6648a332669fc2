//! Sight within a radius, as a lamp or a creature has it.

use super::{HALF_CELL, ONE, POINT, TIE};
use crate::{
    content::MAX_LIGHT_RANGE,
    model::{Blockers, Cell, Plane, each_bit},
};

const DEPTHS: usize = MAX_LIGHT_RANGE as usize + 1;
const WINDOW: usize = 2 * MAX_LIGHT_RANGE as usize + 1;

/// For each radius and depth, the cells of that row that are in the circle.
static CIRCLE: [[u64; DEPTHS]; DEPTHS] = {
    let mut table = [[0; DEPTHS]; DEPTHS];
    let mut at = 0;
    while at < DEPTHS * DEPTHS {
        let radius = at / DEPTHS;
        let depth = at % DEPTHS;
        let reach = (radius * radius).saturating_sub(depth * depth).isqrt();
        table[radius][depth] = span((radius - reach) as i64, (radius + reach) as i64);
        at += 1;
    }
    // As in `Cell::is_within`.
    table[1][1] = 0b111;
    table
};

/// The cells in sight of one origin within a radius.
#[derive(Clone)]
pub struct Fov {
    corner: Cell,
    side: usize,
    /// What the north and south quadrants see, by row; then the east and west ones, by column.
    rows: [u64; WINDOW],
    columns: [u64; WINDOW],
}

impl Fov {
    // So that it is built in place: it is a kilobyte to copy.
    #[inline(always)]
    pub fn new(blockers: &Blockers, origin: Cell, radius: i32) -> Fov {
        let radius = radius.clamp(0, MAX_LIGHT_RANGE);
        let corner = origin - Cell::new(radius, radius);
        let mut fov = Fov { corner, side: 2 * radius as usize + 1, rows: [0; WINDOW], columns: [0; WINDOW] };
        fov.rows[radius as usize] = 1 << radius;
        for (plane, origin, seen) in [
            (blockers.by_row(), (origin.y, origin.x), &mut fov.rows),
            (blockers.by_column(), (origin.x, origin.y), &mut fov.columns),
        ] {
            Scan::run(plane, origin, radius, seen);
        }
        fov
    }

    pub fn contains(&self, cell: Cell) -> bool {
        let x = (cell.x - self.corner.x) as usize;
        let y = (cell.y - self.corner.y) as usize;
        x < self.side && y < self.side && (self.rows[y] >> x | self.columns[x] >> y) & 1 == 1
    }

    /// The square around the origin, as a row of bits for each of its rows.
    pub fn square(&self) -> Box<[u64]> {
        // A column is a few long runs, so only their ends are carried over, and the rows between are filled in after.
        let mut ends = [0u64; WINDOW + 1];
        for (x, &column) in self.columns[..self.side].iter().enumerate() {
            each_bit(column ^ column << 1, |y| ends[y as usize] |= 1 << x);
        }
        let mut square = Box::<[u64]>::from(&self.rows[..self.side]);
        let mut from_columns = 0;
        for (row, ends) in square.iter_mut().zip(&ends) {
            from_columns ^= ends;
            *row |= from_columns;
        }
        square
    }

    /// In reading order.
    pub fn visit(&self, mut visit: impl FnMut(Cell)) {
        for (y, row) in (0..).zip(self.square()) {
            each_bit(row, |x| visit(self.corner + Cell::new(x, y)));
        }
    }

    pub fn cells(&self) -> Vec<Cell> {
        let mut cells = Vec::new();
        self.visit(|cell| cells.push(cell));
        cells
    }
}

/// Two opposite quadrants, out to a radius. A whole row of the square around the origin fits in one word, with the
/// origin's column at bit `radius`, so an interval is a mask and needs no clipping.
struct Scan<'a> {
    plane: &'a Plane,
    row: i32,
    /// The square's first column that is on the map, and how many come before it.
    first_column: i32,
    off_map: i32,
    on_map: u64,
    radius: i64,
    circle: &'a [u64; DEPTHS],
    step: i64,
    last_depth: i64,
    seen: &'a mut [u64; WINDOW],
}

impl Scan<'_> {
    #[inline(always)]
    fn run(plane: &Plane, (row, column): (i32, i32), radius: i32, seen: &mut [u64; WINDOW]) {
        let off_map = (radius - column).max(0);
        let mut scan = Scan {
            plane,
            row,
            first_column: column - radius + off_map,
            off_map,
            on_map: span(off_map.into(), (radius + radius.min(plane.columns() - 1 - column)).into()),
            radius: radius.into(),
            circle: &CIRCLE[radius as usize],
            step: 0,
            last_depth: 0,
            seen,
        };
        for (step, to_edge) in [(-1, row), (1, plane.rows() - 1 - row)] {
            scan.step = step;
            scan.last_depth = radius.min(to_edge).into();
            if scan.last_depth > 0 {
                scan.interval(1, -ONE, ONE);
            }
        }
    }

    fn interval(&mut self, mut depth: i64, mut start: i64, mut end: i64) {
        loop {
            let left = depth * start + (self.radius << POINT);
            let right = depth * end + (self.radius << POINT);
            let touched = span((left + (ONE / 2 + TIE)) >> POINT, (right + (ONE / 2 - TIE)) >> POINT);
            let touched = touched & self.circle[depth as usize] & self.on_map;
            let centres = span((left + (ONE - TIE)) >> POINT, (right + TIE) >> POINT);
            let walls = self.plane.bits(self.row + (depth * self.step) as i32, self.first_column) << self.off_map;
            self.seen[(self.radius + depth * self.step) as usize] |= touched & (centres | walls);
            let mut open = touched & !walls;
            if open == 0 || depth == self.last_depth {
                return;
            }
            if open == touched {
                depth += 1;
                continue;
            }
            let half_cell = HALF_CELL[depth as usize];
            let origin_edge = 2 * self.radius + 1;
            let left_edge = |bits: u64| (2 * i64::from(bits.trailing_zeros()) - origin_edge) * half_cell;
            depth += 1;
            // Each run of open cells is an interval of the next row. The last is scanned by this same loop.
            loop {
                let past_run = open + (open & open.wrapping_neg());
                let run_start = start.max(left_edge(open));
                let run_end = end.min(left_edge(past_run));
                open &= past_run;
                if open == 0 {
                    start = run_start;
                    end = run_end;
                    break;
                }
                self.interval(depth, run_start, run_end);
            }
        }
    }
}

/// The bits from `first` to `last`, or none if `last` is the one before `first`.
#[inline(always)]
const fn span(first: i64, last: i64) -> u64 {
    2u64.wrapping_shl(last as u32).wrapping_sub(1u64.wrapping_shl(first as u32))
}
