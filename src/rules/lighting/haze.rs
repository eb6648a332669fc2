//! Smoke, steam and fog, which take a share of whatever looks or shines through them. Shares are in percent, and add up.

use crate::{
    content::{FULL_CELL, MAX_LIGHT_RANGE},
    model::{Bounds, Cell, Grid, Layer, Substances},
};
use std::sync::LazyLock;

/// Nothing is seen through this much, and no light gets through.
pub const BLINDING: u32 = 100;
/// Through this much, creatures are only shapes.
pub const BLURRING: u32 = 50;

/// A cell of the square round an origin, and the two nearer cells that the line to it runs between.
#[derive(Clone, Copy)]
struct Ray {
    offset: Cell,
    straight: u16,
    aslant: u16,
    /// Out of 256.
    aslant_share: u32,
}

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

/// Ring by ring outward, so that the first so many serve any radius and each comes after those that it needs.
static RAYS: LazyLock<Vec<Ray>> = LazyLock::new(|| {
    let origin = Cell::default();
    let mut offsets: Vec<Cell> = origin.square(MAX_LIGHT_RANGE).collect();
    offsets.sort_by_key(|offset| offset.steps_to(origin));
    let corner = Cell::new(MAX_LIGHT_RANGE, MAX_LIGHT_RANGE);
    let mut places = Grid::new(2 * MAX_LIGHT_RANGE + 1, 2 * MAX_LIGHT_RANGE + 1, 0);
    for (place, &offset) in (0..).zip(&offsets) {
        places[offset + corner] = place;
    }
    let ray = |&offset: &Cell| {
        let (straight, aslant, aslant_share) = nearer(offset);
        Ray { offset, straight: places[corner + straight], aslant: places[corner + aslant], aslant_share }
    };
    offsets.iter().map(ray).collect()
});

#[derive(Default)]
pub struct Haze {
    shares: Grid<u8>,
    /// All that have any, and perhaps some more.
    cells: Vec<Cell>,
    /// Around those that have any.
    bounds: Option<Bounds>,
    /// Goes up whenever it may have changed.
    revision: u32,
}

impl Haze {
    /// Says whether it may have changed.
    pub(super) fn follow(&mut self, substances: &Substances, (width, height): (i32, i32)) -> bool {
        let was_clear = self.is_clear();
        for &cell in &self.cells {
            self.shares[cell] = 0;
        }
        self.cells.clear();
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
        let mut least = Cell::new(i32::MAX, i32::MAX);
        let mut most = Cell::new(-1, -1);
        for &cell in &layer.cells {
            let amount = layer.spots[Layer::place(cell, stride)].amount as u64;
            let added = amount.wrapping_mul(haze.into()) / FULL_CELL as u64;
            if added > 0 {
                let share = &mut self.shares[cell];
                let sum = added.wrapping_add((*share).into());
                *share = if sum < BLINDING.into() { sum as u8 } else { BLINDING as u8 };
                least = Cell::new(least.x.min(cell.x), least.y.min(cell.y));
                most = Cell::new(most.x.max(cell.x), most.y.max(cell.y));
            }
        }
        if most.x >= 0 {
            self.cells.extend_from_slice(&layer.cells);
            let own = Bounds::of(least).union(Bounds::of(most));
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

    /// The sixteenths of a lamp's light that are lost to each cell, in the order of [`offset_of`]. `lit` has a row of
    /// bits for each row of the square round it. So coarse a measure leaves most cells alone from turn to turn.
    pub(super) fn losses(&self, origin: Cell, radius: i32, lit: &[u64]) -> Vec<u8> {
        let rays = &RAYS[..(2 * radius as usize + 1).pow(2)];
        let mut losses = vec![0u8; rays.len()];
        // What has been taken by the far side of each cell.
        let mut beyond = vec![0u32; rays.len()];
        let mut place = 1;
        while place < rays.len() {
            let Ray { offset, straight, aslant, aslant_share } = rays[place];
            let mut taken = beyond[usize::from(straight)];
            if lit[offset.y.wrapping_add(radius) as usize].wrapping_shr(offset.x.wrapping_add(radius) as u32) & 1 == 1 {
                taken = blend(taken, beyond[usize::from(aslant)], aslant_share);
                let own = u32::from(self.shares[origin + offset]);
                let lost = taken.wrapping_add(own / 2);
                losses[place] = if lost < BLINDING { (lost.wrapping_mul(16) / BLINDING) as u8 } else { 16 };
                taken = taken.wrapping_add(own);
            }
            beyond[place] = taken;
            place += 1;
        }
        losses
    }
}

/// Of the cell that has this place among a lamp's losses.
pub(super) fn offset_of(place: usize) -> Cell {
    RAYS[place].offset
}
