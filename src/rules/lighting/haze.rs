//! Smoke, steam and fog, which take a share of whatever looks or shines through them. Shares are in percent, and add up.

use crate::{
    content::{FULL_CELL, MAX_LIGHT_RANGE},
    model::{Bounds, Cell, Grid, Substances},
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
        let Cell { x, y } = offset;
        let step = offset.signum();
        let along = if x.abs() >= y.abs() { Cell::new(step.x, 0) } else { Cell::new(0, step.y) };
        let aslant = offset - step;
        Ray {
            offset,
            straight: places[corner + if x.abs() == y.abs() { aslant } else { offset - along }],
            aslant: places[corner + aslant],
            aslant_share: (256 * x.abs().min(y.abs()) / offset.steps_to(origin).max(1)) as u32,
        }
    };
    offsets.iter().map(ray).collect()
});

#[derive(Default)]
pub struct Haze {
    shares: Grid<u8>,
    cells: Vec<Cell>,
    /// Around all of `cells`.
    bounds: Option<Bounds>,
    /// Goes up whenever it may have changed.
    revision: u32,
}

impl Haze {
    /// Says whether it may have changed.
    pub(super) fn follow(&mut self, substances: &Substances, (width, height): (i32, i32)) -> bool {
        let was_clear = self.is_clear();
        for cell in self.cells.drain(..) {
            self.shares[cell] = 0;
        }
        for (def, layer) in substances.defined().filter(|(def, _)| def.haze > 0) {
            if self.shares.size() != (width, height) {
                self.shares = Grid::new(width, height, 0);
            }
            for &cell in &layer.cells {
                let before = self.shares[cell];
                let added = layer.amounts[cell].min(100 * FULL_CELL) * def.haze / FULL_CELL;
                self.shares[cell] = (i32::from(before) + added).min(BLINDING as i32) as u8;
                if before == 0 && added > 0 {
                    self.cells.push(cell);
                }
            }
        }
        self.bounds = self.cells.iter().map(|&cell| Bounds::of(cell)).reduce(Bounds::union);
        let has_changed = !was_clear || !self.is_clear();
        self.revision = self.revision.wrapping_add(has_changed.into());
        has_changed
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

    /// Calls `visit` for each cell within `radius` that `is_reached` accepts, with the share that is taken on the way
    /// there and the cell's own.
    #[inline(always)]
    pub(super) fn trace(
        &self,
        origin: Cell,
        radius: i32,
        is_reached: impl Fn(Cell) -> bool,
        mut visit: impl FnMut(Cell, u32, u32),
    ) {
        let rays = &RAYS[..(2 * radius.min(MAX_LIGHT_RANGE) as usize + 1).pow(2)];
        // What has been taken by the far side of each cell.
        let mut beyond = vec![0u32; rays.len()];
        let beyond = &mut beyond[..];
        let mut place = 1;
        while place < rays.len() {
            let Ray { offset, straight, aslant, aslant_share } = rays[place];
            let mut taken = beyond[usize::from(straight)];
            if is_reached(offset) {
                let cell = origin + offset;
                taken = (taken * (256 - aslant_share) + beyond[usize::from(aslant)] * aslant_share) >> 8;
                let own = self.at(cell);
                if taken + own > 0 {
                    visit(cell, taken, own);
                }
                taken += own;
            }
            beyond[place] = taken;
            place += 1;
        }
    }
}
