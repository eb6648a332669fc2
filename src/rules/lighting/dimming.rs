//! What haze takes from one lamp's light. Losses are in sixteenths: so coarse a measure leaves most cells alone from
//! turn to turn.

use super::{
    field::{LightSource, LightSum},
    haze::{BLINDING, aslant_share, blend, nearer},
};
use crate::{
    content::MAX_LIGHT_RANGE,
    model::{Cell, Grid},
};
use std::sync::LazyLock;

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
        let (straight, aslant) = nearer(offset);
        let aslant_share = aslant_share(offset);
        Ray { offset, straight: places[corner + straight], aslant: places[corner + aslant], aslant_share }
    };
    offsets.iter().map(ray).collect()
});

/// A cell that the lamp reaches.
struct Shaft {
    /// In a grid of the level.
    place: usize,
    /// In clear air.
    light: LightSum,
    /// As in a [`Ray`], but among the shafts.
    straight: u16,
    aslant: u16,
    aslant_share: u32,
    /// The percent that has been taken by the far side of the cell.
    beyond: u32,
    loss: u32,
}

impl Shaft {
    #[inline(always)]
    fn set_loss(&mut self, loss: u32, sums: &mut [LightSum]) {
        let before = std::mem::replace(&mut self.loss, loss);
        let regain = |sum: u32, light: u32| {
            sum.wrapping_add(light.wrapping_mul(before) >> 4).wrapping_sub(light.wrapping_mul(loss) >> 4)
        };
        let [sum, light] = [sums[self.place], self.light];
        sums[self.place] =
            [regain(sum[0], light[0]), regain(sum[1], light[1]), regain(sum[2], light[2]), regain(sum[3], light[3])];
    }
}

/// Steps from the middle of a square of bits to the farthest that is set. In a room that is well short of the range.
fn farthest_ring(square: &[u64]) -> usize {
    let middle = square.len() / 2;
    let mut columns = 1 << middle;
    let mut farthest = 0;
    for (row, &bits) in square.iter().enumerate() {
        if bits != 0 {
            columns |= bits;
            farthest = farthest.max(row.abs_diff(middle));
        }
    }
    farthest.max(middle - columns.trailing_zeros() as usize).max(columns.ilog2() as usize - middle)
}

/// The lamp's own cell comes first, and loses nothing.
pub(super) struct Dimming(Vec<Shaft>);

impl Dimming {
    /// `lit` has a row of bits for each row of the square round the lamp, on a level of that width.
    pub fn new(lamp: LightSource, lit: &[u64], width: i32) -> Dimming {
        let rays = &RAYS[..(2 * farthest_ring(lit) + 1).pow(2)];
        let light_at = lamp.light_by_offset();
        let is_lit = |Cell { x, y }: Cell| {
            lit[y.wrapping_add(lamp.range) as usize].wrapping_shr(x.wrapping_add(lamp.range) as u32) & 1 == 1
        };
        let middle = lamp.cell.place_in(width);
        let mut shafts = Vec::with_capacity(rays.len());
        // For each ray its own shaft or, if it is in shadow, the last one on the way to it.
        let last_shaft = &mut vec![0u16; rays.len()][..];
        let mut number = 0;
        while let Some(&Ray { offset, straight, aslant, aslant_share }) = rays.get(number) {
            let straight = last_shaft[usize::from(straight)];
            if number > 0 && !is_lit(offset) {
                last_shaft[number] = straight;
            } else {
                let aslant = last_shaft[usize::from(aslant)];
                last_shaft[number] = shafts.len() as u16;
                let place = middle.wrapping_add(offset.place_in(width));
                shafts.push(Shaft {
                    place,
                    light: light_at(offset),
                    straight,
                    aslant,
                    aslant_share,
                    beyond: 0,
                    loss: 0,
                });
            }
            number += 1;
        }
        Dimming(shafts)
    }

    /// Touches only the cells whose loss has changed, and says whether there are any.
    pub fn follow(&mut self, haze: &[u8], sums: &mut [LightSum]) -> bool {
        let shafts = &mut self.0[..];
        let mut has_changed = false;
        let mut number = 1;
        while number < shafts.len() {
            let Shaft { place, straight, aslant, aslant_share, .. } = shafts[number];
            let taken = blend(shafts[usize::from(straight)].beyond, shafts[usize::from(aslant)].beyond, aslant_share);
            let own = u32::from(haze[place]);
            let lost = taken.wrapping_add(own / 2);
            let loss = if lost < BLINDING { lost.wrapping_mul(16) / BLINDING } else { 16 };
            let shaft = &mut shafts[number];
            shaft.beyond = taken.wrapping_add(own);
            if shaft.loss != loss {
                shaft.set_loss(loss, sums);
                has_changed = true;
            }
            number += 1;
        }
        has_changed
    }

    /// Gives back all that it has taken, and says whether that is anything.
    pub fn undo(mut self, sums: &mut [LightSum]) -> bool {
        let mut has_changed = false;
        for shaft in &mut self.0 {
            if shaft.loss > 0 {
                shaft.set_loss(0, sums);
                has_changed = true;
            }
        }
        has_changed
    }
}
