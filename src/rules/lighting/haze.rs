//! Smoke, steam and fog, which take a share of whatever looks or shines through them. Shares are in percent, and add up.

use crate::{
    content::FULL_CELL,
    model::{Bounds, Cell, Grid, Layer, Substances},
};

/// Nothing is seen through this much, and no light gets through.
pub const BLINDING: u32 = 100;
/// Through this much, creatures are only shapes.
pub const BLURRING: u32 = 50;

/// The two offsets that are a step nearer to the origin, and the share out of 256 that the second has in the line.
#[inline(always)]
pub(super) fn nearer(offset: Cell) -> (Cell, Cell, u32) {
    let [x, y] = [offset.x.unsigned_abs(), offset.y.unsigned_abs()];
    let aslant = offset - offset.signum();
    match () {
        _ if x > y => (Cell::new(aslant.x, offset.y), aslant, 256 * y / x),
        _ if y > x => (Cell::new(offset.x, aslant.y), aslant, 256 * x / y),
        _ => (aslant, aslant, 0),
    }
}

#[inline(always)]
pub(super) fn blend(straight: u32, aslant: u32, aslant_share: u32) -> u32 {
    straight.wrapping_mul(256u32.wrapping_sub(aslant_share)).wrapping_add(aslant.wrapping_mul(aslant_share)) >> 8
}

#[derive(Default)]
pub struct Haze {
    shares: Grid<u8>,
    /// Of all that have any, among `shares`.
    places: Vec<usize>,
    /// Around those that have any.
    bounds: Option<Bounds>,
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
        let mut bounds = None;
        for (def, layer) in substances.defined().filter(|(def, _)| def.haze > 0) {
            if self.shares.size() != (width, height) {
                self.shares = Grid::new(width, height, 0);
            }
            self.add(layer, def.haze as u32, &mut bounds);
        }
        self.bounds = bounds;
        let has_changed = !was_clear || !self.is_clear();
        self.revision = self.revision.wrapping_add(has_changed.into());
        has_changed
    }

    fn add(&mut self, layer: &Layer, haze: u32, bounds: &mut Option<Bounds>) {
        let stride = layer.stride();
        let width = self.shares.size().0;
        let shares = self.shares.values_mut();
        let spots = &layer.spots[..];
        let [mut left, mut top, mut right, mut bottom] = [i32::MAX, i32::MAX, -1, -1];
        for &cell in &layer.cells {
            let amount = spots[Layer::place(cell, stride)].amount as u64;
            let added = amount.wrapping_mul(haze.into()) / FULL_CELL as u64;
            if added > 0 {
                let place = cell.y.wrapping_mul(width).wrapping_add(cell.x) as usize;
                let sum = added.wrapping_add(shares[place].into());
                shares[place] = if sum < BLINDING.into() { sum as u8 } else { BLINDING as u8 };
                self.places.push(place);
                [left, top, right, bottom] = [left.min(cell.x), top.min(cell.y), right.max(cell.x), bottom.max(cell.y)];
            }
        }
        if right >= 0 {
            let own = Bounds::of(Cell::new(left, top)).union(Bounds::of(Cell::new(right, bottom)));
            *bounds = Some(bounds.map_or(own, |bounds| bounds.union(own)));
        }
    }

    #[inline(always)]
    pub fn is_clear(&self) -> bool {
        self.bounds.is_none()
    }

    pub(super) fn revision(&self) -> u32 {
        self.revision
    }

    pub(super) fn overlaps(&self, area: Bounds) -> bool {
        self.bounds.is_some_and(|bounds| bounds.overlaps(area))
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
