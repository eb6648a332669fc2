//! Exact symmetric shadowcasting, a row of bits at a time.
//!
//! Each quadrant is scanned outward as intervals of slope. A wall is seen if any of it is in an interval, and a
//! floor cell only if its centre is, which is what makes sight mutual. Slopes are fixed-point with so many bits that
//! a small tolerance decides every tie as exact fractions would, and no step divides.

use crate::{
    content::MAX_LIGHT_RANGE,
    model::{Blockers, Cell, MAX_MAP_SIDE, Plane, each_bit},
};

const POINT: u32 = 40;
const ONE: i64 = 1 << POINT;
/// Above any rounding error (2⁻²¹), and below any true difference (2⁻¹⁰).
const TIE: i64 = ONE >> 16;
const WINDOW: usize = 2 * MAX_LIGHT_RANGE as usize + 1;

/// `1 / (2 × depth)`: the slope of half a cell at each depth.
static HALF_CELL: [i64; MAX_MAP_SIDE as usize + 1] = {
    let mut table = [0; MAX_MAP_SIDE as usize + 1];
    let mut depth = 1;
    while depth < table.len() {
        table[depth] = ONE / (2 * depth as i64);
        depth += 1;
    }
    table
};

/// For each radius and depth, how far to either side the circle reaches.
static CIRCLE: [[u8; MAX_LIGHT_RANGE as usize + 1]; MAX_LIGHT_RANGE as usize + 1] = {
    let mut table = [[0; MAX_LIGHT_RANGE as usize + 1]; MAX_LIGHT_RANGE as usize + 1];
    let mut at = 0;
    while at < table.len() * table.len() {
        let radius = at / table.len();
        let depth = at % table.len();
        table[radius][depth] = (radius * radius).saturating_sub(depth * depth).isqrt() as u8;
        at += 1;
    }
    // As in `Cell::is_within`.
    table[1][1] = 1;
    table
};

/// Calls `see` for every cell in sight of `origin`, at any distance. A cell may come more than once.
pub fn cast_sight(blockers: &Blockers, origin: Cell, mut see: impl FnMut(Cell)) {
    see(origin);
    for step in [-1, 1] {
        Scan::run(blockers.by_row(), (origin.y, origin.x), step, None, |depth, first, bits| {
            each_bit(bits, |bit| see(origin + Cell::new(first + bit, depth * step)));
        });
        Scan::run(blockers.by_column(), (origin.x, origin.y), step, None, |depth, first, bits| {
            each_bit(bits, |bit| see(origin + Cell::new(depth * step, first + bit)));
        });
    }
}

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
    pub fn new(blockers: &Blockers, origin: Cell, radius: i32) -> Fov {
        let radius = radius.clamp(0, MAX_LIGHT_RANGE);
        let corner = origin - Cell::new(radius, radius);
        let mut fov = Fov { corner, side: 2 * radius as usize + 1, rows: [0; WINDOW], columns: [0; WINDOW] };
        fov.rows[radius as usize] = 1 << radius;
        for (plane, origin, seen) in [
            (blockers.by_row(), (origin.y, origin.x), &mut fov.rows),
            (blockers.by_column(), (origin.x, origin.y), &mut fov.columns),
        ] {
            for step in [-1, 1] {
                Scan::run(plane, origin, step, Some(radius), |depth, first, bits| {
                    seen[(radius + depth * step) as usize] |= bits << (radius + first);
                });
            }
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
        let mut from_columns = 0;
        let whole_row = |(row, ends): (&u64, &u64)| {
            from_columns ^= ends;
            row | from_columns
        };
        self.rows[..self.side].iter().zip(&ends).map(whole_row).collect()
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

/// One quadrant. Columns count from the origin's.
struct Scan<'a, Reveal> {
    plane: &'a Plane,
    row: i32,
    column: i32,
    step: i32,
    last_depth: i32,
    circle: Option<&'a [u8; MAX_LIGHT_RANGE as usize + 1]>,
    /// Takes a depth, a first column, and bits for the cells seen from that column on.
    reveal: Reveal,
}

impl<Reveal: FnMut(i32, i32, u64)> Scan<'_, Reveal> {
    #[inline(always)]
    fn run(plane: &Plane, (row, column): (i32, i32), step: i32, radius: Option<i32>, reveal: Reveal) {
        let to_edge = if step < 0 { row } else { plane.rows() - 1 - row };
        let last_depth = radius.map_or(to_edge, |radius| radius.min(to_edge));
        let circle = radius.map(|radius| &CIRCLE[radius as usize]);
        Scan { plane, row, column, step, last_depth, circle, reveal }.interval(1, -ONE, ONE);
    }

    fn interval(&mut self, mut depth: i32, mut start: i64, mut end: i64) {
        while depth <= self.last_depth {
            let left = i64::from(depth) * start;
            let right = i64::from(depth) * end;
            let reach = self.circle.map_or(depth, |circle| circle[depth as usize].into());
            let first = (((left + ONE / 2 + TIE) >> POINT) as i32).max(-reach.min(self.column));
            let last =
                (((right + ONE / 2 - TIE) >> POINT) as i32).min(reach.min(self.plane.columns() - 1 - self.column));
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
