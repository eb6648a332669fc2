//! Exact symmetric shadowcasting, a row of bits at a time.
//!
//! Each quadrant is scanned outward as intervals of slope. A wall is seen if any of it is in an interval, and a
//! floor cell only if its centre is, which is what makes sight mutual. Slopes are fixed-point with so many bits that
//! a small tolerance decides every tie as exact fractions would, and no step divides.

mod bounded;
mod unbounded;

pub use {bounded::Fov, unbounded::cast_sight};

use crate::model::MAX_MAP_SIDE;

const POINT: u32 = 40;
const ONE: i64 = 1 << POINT;
/// Above any rounding error (2⁻²¹), and below any true difference (2⁻¹⁰).
const TIE: i64 = ONE >> 16;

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
