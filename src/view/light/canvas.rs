//! The texture that the light is painted into, a cell at a time.

use crate::{content::SPRITE_SIZE, seen::Cell};
use bevy::math::{IVec2, Vec2};

/// The texels between those that are always worked out.
const STRIDE: usize = 4;
const MOST_KNOTS: usize = SPRITE_SIZE / STRIDE + 1;
/// For each channel, the most that the corners of a square may differ by if it is to be blended from them.
const SMOOTH: [u8; 4] = [9, 9, 9, 20];
/// The four channels, each in 16 bits of its own, so that they can be blended together.
const LANES: u64 = 0x00ff_00ff_00ff_00ff;

/// It is laid over the map again and again, so that any part of the map of its size has a place in it.
pub struct Canvas<'a> {
    pub texels: &'a mut [[u8; 4]],
    /// In cells.
    pub size: IVec2,
    /// Texels to the side of a cell, and no more than the art has.
    pub grain: i32,
}

#[inline(always)]
fn spread([r, g, b, a]: [u8; 4]) -> u64 {
    u64::from_le_bytes([r, 0, g, 0, b, 0, a, 0])
}

#[inline(always)]
fn blend(from: u64, to: u64, sixteenths: u64) -> u64 {
    (from * (16 - sixteenths) + to * sixteenths + 0x0008_0008_0008_0008) >> 4 & LANES
}

#[inline(always)]
fn is_smooth([a, b, c, d]: [[u8; 4]; 4]) -> bool {
    let is_close =
        |at: usize| a[at].max(b[at]).max(c[at].max(d[at])) - a[at].min(b[at]).min(c[at].min(d[at])) <= SMOOTH[at];
    is_close(0) && is_close(1) && is_close(2) && is_close(3)
}

impl Canvas<'_> {
    #[inline(always)]
    fn row(&mut self, cell: Cell, y: usize) -> &mut [[u8; 4]] {
        let start = ((cell.y % self.size.y * self.grain + y as i32) * self.size.x + cell.x % self.size.x) * self.grain;
        &mut self.texels[start as usize..][..self.grain as usize]
    }

    pub fn fill(&mut self, cell: Cell, texel: [u8; 4]) {
        for y in 0..self.grain as usize {
            self.row(cell, y).fill(texel);
        }
    }

    /// `color` is given a texel's place from the middle of the cell, and its column and row there. Most light is smooth,
    /// so it is asked for a lattice of them, and for the rest only where an edge runs between those.
    pub fn paint(&mut self, cell: Cell, color: impl Fn(Vec2, IVec2) -> [u8; 4]) {
        let grain = self.grain as usize;
        let step = 1.0 / grain as f32;
        let exact = |x: usize, y: usize| {
            color((Vec2::new(x as f32, y as f32) + 0.5) * step - 0.5, IVec2::new(x as i32, y as i32))
        };
        let squares = grain.div_ceil(STRIDE);
        let knot = |index: usize| (index * STRIDE).min(grain - 1);
        let mut lattice = [[[0; 4]; MOST_KNOTS]; MOST_KNOTS];
        for (down, row) in lattice[..=squares].iter_mut().enumerate() {
            for (across, texel) in row[..=squares].iter_mut().enumerate() {
                *texel = exact(knot(across), knot(down));
            }
        }
        let mut shares = [0; SPRITE_SIZE];
        for (at, share) in shares[..grain].iter_mut().enumerate() {
            *share = (at % STRIDE * 16 / (knot(at / STRIDE + 1) - knot(at / STRIDE)).max(1)) as u64;
        }
        let span = |square: usize| square * STRIDE..((square + 1) * STRIDE).min(grain);
        for (down, across) in (0..squares * squares).map(|square| (square / squares, square % squares)) {
            let [above, below] = [&lattice[down], &lattice[down + 1]];
            let corners = [above[across], above[across + 1], below[across], below[across + 1]];
            let is_blended = is_smooth(corners);
            for y in span(down) {
                let left = blend(spread(corners[0]), spread(corners[2]), shares[y]);
                let right = blend(spread(corners[1]), spread(corners[3]), shares[y]);
                let row = self.row(cell, y);
                for x in span(across) {
                    let [r, _, g, _, b, _, a, _] = blend(left, right, shares[x]).to_le_bytes();
                    row[x] = if is_blended { [r, g, b, a] } else { exact(x, y) };
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Canvas, Cell, IVec2, Vec2};

    #[test]
    fn at_every_grain_slopes_are_blended_and_edges_are_exact() {
        let color = |at: Vec2, _| {
            [(100.0 + 14.0 * at.x + 6.0 * at.y) as u8, if at.x + 0.4 * at.y > 0.1 { 200 } else { 0 }, 7, 0]
        };
        for grain in [1, 2, 4, 8, 16] {
            let mut texels = vec![[0; 4]; (grain * grain) as usize];
            Canvas { texels: &mut texels, size: IVec2::ONE, grain }.paint(Cell::new(3, 5), color);
            for (at, texel) in (0..).zip(texels) {
                let within = IVec2::new(at % grain, at / grain);
                let exact = color((within.as_vec2() + 0.5) / grain as f32 - 0.5, within);
                assert!(texel[0].abs_diff(exact[0]) <= 1 && texel[1..] == exact[1..], "{grain}, {within}: {texel:?}");
            }
        }
    }
}
