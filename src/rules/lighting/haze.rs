//! Smoke, steam and fog, which take a share of whatever looks or shines through them. Shares are in percent, and add up.

use crate::{
    content::FULL_CELL,
    model::{Bounds, Cell, Grid, Layer, Substances},
};

/// Nothing is seen through this much, and no light gets through.
pub const BLINDING: u32 = 100;
/// Through this much, creatures are only shapes.
pub const BLURRING: u32 = 50;

/// The two offsets that are a step nearer to the origin: along the longer axis, and aslant.
#[inline(always)]
pub(super) fn nearer(offset: Cell) -> (Cell, Cell) {
    let [x, y] = [offset.x.unsigned_abs(), offset.y.unsigned_abs()];
    let inward = |along: i32| along.wrapping_sub(along.signum());
    let aslant = Cell::new(inward(offset.x), inward(offset.y));
    (Cell::new(if x >= y { aslant.x } else { offset.x }, if y >= x { aslant.y } else { offset.y }), aslant)
}

/// The share out of 256 that the second of those has in the line.
#[inline(always)]
pub(super) fn aslant_share(offset: Cell) -> u32 {
    let [x, y] = [offset.x.unsigned_abs(), offset.y.unsigned_abs()];
    if x == y { 0 } else { 256 * x.min(y) / x.max(y) }
}

#[inline(always)]
pub(super) fn blend(straight: u32, aslant: u32, aslant_share: u32) -> u32 {
    straight.wrapping_mul(256u32.wrapping_sub(aslant_share)).wrapping_add(aslant.wrapping_mul(aslant_share)) >> 8
}

/// Blocks are four cells across, but for the 64th, which takes all that is beyond.
#[inline(always)]
fn block_of(coordinate: i32) -> usize {
    match coordinate {
        ..0 => 0,
        0..256 => coordinate as usize >> 2,
        _ => 63,
    }
}

#[derive(Default)]
pub struct Haze {
    shares: Grid<u8>,
    /// Of all that have any, among `shares`.
    places: Vec<usize>,
    /// A row of bits for each row of blocks, set for those that have any.
    blocks: Vec<u64>,
    /// Goes up whenever it may have changed.
    revision: u32,
}

impl Haze {
    /// Says whether it may have changed.
    pub(super) fn follow(&mut self, substances: &Substances, (width, height): (i32, i32)) -> bool {
        let was_clear = self.is_clear();
        let shares = self.shares.values_mut();
        for place in self.places.drain(..) {
            shares[place] = 0;
        }
        self.blocks.clear();
        self.blocks.resize(block_of(height) + 1, 0);
        for (def, layer) in substances.defined().filter(|(def, _)| def.haze > 0) {
            if self.shares.size() != (width, height) {
                self.shares = Grid::new(width, height, 0);
            }
            self.add(layer, def.haze as u32);
        }
        let has_changed = !was_clear || !self.is_clear();
        self.revision = self.revision.wrapping_add(has_changed.into());
        has_changed
    }

    fn add(&mut self, layer: &Layer, haze: u32) {
        let stride = layer.stride();
        let width = self.shares.size().0;
        let shares = self.shares.values_mut();
        let spots = &layer.spots[..];
        let blocks = &mut self.blocks[..];
        for &cell in &layer.cells {
            let amount = spots[Layer::place(cell, stride)].amount as u64;
            let added = amount.wrapping_mul(haze.into()) / FULL_CELL as u64;
            if added > 0 {
                let place = cell.place_in(width);
                let sum = added.wrapping_add(shares[place].into());
                shares[place] = if sum < BLINDING.into() { sum as u8 } else { BLINDING as u8 };
                self.places.push(place);
                blocks[block_of(cell.y)] |= 1 << block_of(cell.x);
            }
        }
    }

    #[inline(always)]
    pub fn is_clear(&self) -> bool {
        self.places.is_empty()
    }

    pub(super) fn revision(&self) -> u32 {
        self.revision
    }

    /// Whether there may be any in an area.
    pub(super) fn overlaps(&self, area: Bounds) -> bool {
        let (least, most) = area.corners();
        let columns = (u64::MAX << block_of(least.x)) & (u64::MAX >> (63 - block_of(most.x)));
        let rows = || self.blocks.iter().take(block_of(most.y) + 1).skip(block_of(least.y));
        !self.is_clear() && rows().any(|row| row & columns != 0)
    }

    #[inline(always)]
    pub fn at(&self, cell: Cell) -> u32 {
        if self.shares.contains(cell) { self.shares[cell].into() } else { 0 }
    }

    /// Of the cells between two, the same from either end.
    pub fn between(&self, one: Cell, other: Cell) -> u32 {
        let far = one.max(other);
        one.min(other).line_to(far).filter(|&cell| cell != far).map(|cell| self.at(cell)).sum()
    }

    /// Row by row.
    pub(super) fn shares(&self) -> &[u8] {
        self.shares.values()
    }
}
