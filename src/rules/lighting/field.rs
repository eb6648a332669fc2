//! The sum of all lamps. Sums are whole numbers, so a lamp can be taken out exactly, and only the lamps that a
//! change touches are cast again.

use super::{dimming::Dimming, fov::Fov, haze::Haze};
use crate::{
    content::{MAX_LIGHT_RANGE, Rgb},
    model::{Blockers, Bounds, Cell, Grid, Substances, each_bit},
};
use bevy::ecs::prelude::Resource;
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// One source of light.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LightSource {
    pub cell: Cell,
    pub range: i32,
    pub color: Rgb,
    /// From 0 to 255.
    pub flicker: u8,
    /// It depends on darkness, so it does not count against darkness. Otherwise it would blink.
    pub needs_dark: bool,
    /// It shines only in a quarter circle this way.
    pub beam: Option<Cell>,
    /// The weather has made it, or makes it gutter.
    pub is_weathered: bool,
}

/// Red, green and blue, then how much of the brightness flickers.
pub type LightSum = [u32; 4];

/// Out of 256, and once for each channel, which lets the compiler treat the four as one.
type Share = [u16; 4];
/// One for each bit of a word.
type ShareRow = [Share; 64];

/// The share of a lamp's light that reaches each cell of the square around it, by row.
fn shares(range: i32) -> &'static [ShareRow] {
    static BY_RANGE: [OnceLock<Box<[ShareRow]>>; MAX_LIGHT_RANGE as usize + 1] = [const { OnceLock::new() }; _];
    let share = |Cell { x, y }: Cell| {
        let near = 1.0 - ((x * x + y * y) as f32).sqrt() * (1.0 / (range + 1) as f32);
        [(12.0 + 122.0 * near * (1.0 + near)) as u16; 4]
    };
    let row = |y: i32| std::array::from_fn(|x| share(Cell::new(x as i32 - range, y)));
    BY_RANGE[range as usize].get_or_init(|| (-range..=range).map(row).collect())
}

#[inline(always)]
fn portion(full: [u16; 4], share: Share) -> LightSum {
    let channel = |at: usize| u32::from(full[at].wrapping_mul(share[at]) >> 8);
    [channel(0), channel(1), channel(2), channel(3)]
}

#[inline(always)]
fn combine_into(sum: &mut LightSum, light: LightSum, combine: impl Fn(u32, u32) -> u32) {
    *sum = [combine(sum[0], light[0]), combine(sum[1], light[1]), combine(sum[2], light[2]), combine(sum[3], light[3])];
}

impl LightSource {
    fn full_light(self) -> [u16; 4] {
        let [r, g, b] = self.color.0.map(u16::from);
        [r, g, b, r.max(g).max(b) * u16::from(self.flicker) / 255]
    }

    /// The cells that it reaches, as [`Fov::square`] gives them.
    fn reach(self, blockers: &Blockers) -> Box<[u64]> {
        let mut lit = Fov::new(blockers, self.cell, self.range).square();
        if let Some(way) = self.beam {
            for (y, row) in (-self.range..).zip(&mut lit) {
                each_bit(*row, |bit| *row ^= u64::from(!Cell::new(bit - self.range, y).is_in_cone(way)) << bit);
            }
        }
        lit
    }

    /// What it adds to a cell that it reaches, this far from it.
    pub(super) fn light_at(self, offset: Cell) -> LightSum {
        self.light_by_offset()(offset)
    }

    pub(super) fn light_by_offset(self) -> impl Fn(Cell) -> LightSum {
        let (full, shares) = (self.full_light(), shares(self.range));
        move |Cell { x, y }| portion(full, shares[(y + self.range) as usize][(x + self.range) as usize])
    }

    /// Combines its light with each cell whose bit is set in the square around it.
    fn apply(self, square: impl Iterator<Item = u64>, sums: &mut Grid<LightSum>, combine: impl Fn(u32, u32) -> u32) {
        let full = self.full_light();
        let corner = self.cell - Cell::new(self.range, self.range);
        let width = sums.size().0 as usize;
        let sums = sums.values_mut();
        // The corner may be off the map, so this wraps. No cell that is lit is.
        let mut row = (corner.y * width as i32 + corner.x) as usize;
        for (bits, shares) in square.zip(shares(self.range)) {
            each_bit(bits, |x| {
                combine_into(&mut sums[row.wrapping_add(x as usize)], portion(full, shares[x as usize]), &combine);
            });
            row = row.wrapping_add(width);
        }
    }
}

struct Cast {
    lamp: LightSource,
    lit: Box<[u64]>,
    /// `None` in clear air.
    dimming: Option<Dimming>,
    /// It has been cast since that was worked out.
    is_fresh: bool,
}

impl Cast {
    fn add(lamp: LightSource, blockers: &Blockers, sums: &mut Grid<LightSum>) -> Cast {
        let lit = lamp.reach(blockers);
        lamp.apply(lit.iter().copied(), sums, u32::wrapping_add);
        Cast { lamp, lit, dimming: None, is_fresh: true }
    }

    /// Says whether its light has changed anywhere.
    fn dim(&mut self, haze: &Haze, sums: &mut Grid<LightSum>) -> bool {
        self.is_fresh = false;
        if !haze.overlaps(Bounds::of(self.lamp.cell).grown(self.lamp.range)) {
            return self.dimming.take().is_some_and(|dimming| dimming.undo(sums.values_mut()));
        }
        if self.dimming.is_none() && !self.reaches_any(haze) {
            return false;
        }
        let dimming = self.dimming.get_or_insert_with(|| Dimming::new(self.lamp, &self.lit, sums.size().0));
        dimming.follow(haze.shares(), sums.values_mut())
    }

    /// Haze that is near may still be behind a wall.
    fn reaches_any(&self, haze: &Haze) -> bool {
        let mut row = self.lamp.cell - Cell::new(self.lamp.range, self.lamp.range);
        let mut found = 0;
        for &bits in &self.lit {
            each_bit(bits, |x| found |= haze.at(Cell::new(row.x + x, row.y)));
            if found > 0 {
                return true;
            }
            row.y += 1;
        }
        false
    }

    #[inline(always)]
    fn undim(&mut self, sums: &mut Grid<LightSum>) {
        self.is_fresh = true;
        if let Some(dimming) = self.dimming.take() {
            dimming.undo(sums.values_mut());
        }
    }

    fn remove(mut self, sums: &mut Grid<LightSum>) {
        self.undim(sums);
        self.lamp.apply(self.lit.into_iter(), sums, u32::wrapping_sub);
    }

    /// `changes` are the cells that have come to block light or ceased to, sorted. Says whether its light has changed.
    #[inline(always)]
    fn follow(&mut self, changes: &[Cell], blockers: &Blockers, sums: &mut Grid<LightSum>) -> bool {
        let LightSource { cell: centre, range, .. } = self.lamp;
        let is_in_reach = |cell: &Cell| cell.is_within(range, centre);
        let is_reached = match changes.len() {
            ..8 => changes.iter().any(is_in_reach),
            _ => near(changes, centre, range, |&cell| cell).any(is_in_reach),
        };
        is_reached && self.move_shadows(blockers, sums)
    }

    /// Touches only the cells that have come into shadow or out of it, and says whether there are any.
    fn move_shadows(&mut self, blockers: &Blockers, sums: &mut Grid<LightSum>) -> bool {
        let lit = self.lamp.reach(blockers);
        if lit == self.lit {
            return false;
        }
        self.undim(sums);
        let pairs = || lit.iter().zip(&self.lit);
        self.lamp.apply(pairs().map(|(now, before)| now & !before), sums, u32::wrapping_add);
        self.lamp.apply(pairs().map(|(now, before)| before & !now), sums, u32::wrapping_sub);
        self.lit = lit;
        true
    }
}

/// The part of a list, sorted by cell, that lies in the square around `centre`.
fn near<T>(sorted: &[T], centre: Cell, steps: i32, cell: impl Fn(&T) -> Cell + Copy) -> impl Iterator<Item = &T> {
    let strip = sorted[sorted.partition_point(|each| cell(each).x < centre.x - steps)..].iter();
    strip
        .take_while(move |each| cell(each).x <= centre.x + steps)
        .filter(move |each| (cell(each).y - centre.y).abs() <= steps)
}

#[derive(Resource, Default)]
pub struct LightField {
    sums: Grid<LightSum>,
    /// Sorted by lamp.
    casts: Vec<Cast>,
    blockers: Blockers,
    /// The lamps whose light came, went or fell otherwise in the last relight.
    changed: Vec<LightSource>,
    haze: Haze,
}

impl LightField {
    /// Says whether the light on any cell may have changed.
    pub fn relight(&mut self, blockers: &Blockers, mut lamps: Vec<LightSource>) -> bool {
        self.changed.clear();
        if self.blockers.size() != blockers.size() {
            let (width, height) = blockers.size();
            *self = LightField {
                sums: Grid::new(width, height, [0; 4]),
                blockers: blockers.clone(),
                haze: std::mem::take(&mut self.haze),
                ..LightField::default()
            };
        }
        // They come nearly in order, which the stable sort is quick at.
        lamps.sort();
        let changes = blockers.changes_from(&self.blockers);
        for &cell in &changes {
            self.blockers.set(cell, blockers.blocks(cell));
        }
        // While the player stands still, the lamps mostly do.
        if lamps.len() == self.casts.len() && lamps.iter().zip(&self.casts).all(|(lamp, cast)| *lamp == cast.lamp) {
            for cast in &mut self.casts {
                if cast.follow(&changes, blockers, &mut self.sums) {
                    self.changed.push(cast.lamp);
                }
            }
            return !self.changed.is_empty();
        }
        let mut earlier = std::mem::replace(&mut self.casts, Vec::with_capacity(lamps.len())).into_iter();
        for lamp in lamps {
            let kept = loop {
                match earlier.as_slice() {
                    [next, ..] if next.lamp == lamp => break earlier.next(),
                    [next, ..] if next.lamp < lamp => self.take_out(earlier.next()),
                    _ => break None,
                }
            };
            let Some(mut cast) = kept else {
                self.changed.push(lamp);
                self.casts.push(Cast::add(lamp, blockers, &mut self.sums));
                continue;
            };
            if cast.follow(&changes, blockers, &mut self.sums) {
                self.changed.push(lamp);
            }
            self.casts.push(cast);
        }
        self.take_out(earlier);
        !self.changed.is_empty()
    }

    fn take_out(&mut self, casts: impl IntoIterator<Item = Cast>) {
        for gone in casts {
            self.changed.push(gone.lamp);
            gone.remove(&mut self.sums);
        }
    }

    /// Follows a relight. `substances` is given if they have changed. Says whether the haze has.
    pub(super) fn dim(&mut self, substances: Option<&Substances>) -> bool {
        let has_changed = substances.is_some_and(|substances| self.haze.follow(substances, self.sums.size()));
        if has_changed || !self.haze.is_clear() {
            for cast in self.casts.iter_mut().filter(|cast| has_changed || cast.is_fresh) {
                if cast.dim(&self.haze, &mut self.sums) {
                    self.changed.push(cast.lamp);
                }
            }
        }
        has_changed
    }

    #[inline(always)]
    pub fn haze(&self) -> &Haze {
        &self.haze
    }

    /// A rectangle around every cell of `area` that the last relight may have changed.
    pub(super) fn changed_in(&self, area: Bounds) -> Option<Bounds> {
        let squares = self.changed.iter().map(|lamp| Bounds::of(lamp.cell).grown(lamp.range));
        squares.filter(|square| square.overlaps(area)).reduce(Bounds::union)
    }

    #[inline(always)]
    pub fn at(&self, cell: Cell) -> LightSum {
        self.sums.get(cell).copied().unwrap_or_default()
    }

    /// The lamps in the square around a cell.
    pub fn lamps_near(&self, cell: Cell, steps: i32) -> impl Iterator<Item = &LightSource> {
        near(&self.casts, cell, steps, |cast| cast.lamp.cell).map(|cast| &cast.lamp)
    }

    /// Each lamp that reaches a cell, and what it would add there in clear air.
    pub fn lamps_on(&self, cell: Cell) -> impl Iterator<Item = (LightSource, LightSum)> {
        near(&self.casts, cell, MAX_LIGHT_RANGE, |cast| cast.lamp.cell).filter_map(
            move |&Cast { lamp, ref lit, .. }| {
                let offset = cell - lamp.cell;
                let is_lit = cell.steps_to(lamp.cell) <= lamp.range
                    && lit[(offset.y + lamp.range) as usize] >> (offset.x + lamp.range) & 1 == 1;
                is_lit.then(|| (lamp, lamp.light_at(offset)))
            },
        )
    }

    /// What the lamps that need darkness add to each cell.
    pub fn dark_lamps(&self) -> BTreeMap<Cell, LightSum> {
        let mut sums = BTreeMap::<Cell, LightSum>::new();
        for Cast { lamp, lit, .. } in self.casts.iter().filter(|cast| cast.lamp.needs_dark) {
            for (y, &row) in (-lamp.range..).zip(lit) {
                each_bit(row, |bit| {
                    let offset = Cell::new(bit - lamp.range, y);
                    for (sum, light) in
                        sums.entry(lamp.cell + offset).or_default().iter_mut().zip(lamp.light_at(offset))
                    {
                        *sum += light;
                    }
                });
            }
        }
        sums
    }
}
