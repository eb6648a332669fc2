//! The sum of all lamps. Sums are whole numbers, so a lamp can be taken out exactly, and only the lamps that a
//! change touches are cast again.

use super::*;

/// One source of light.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lamp {
    pub cell: Cell,
    pub range: i32,
    pub color: Rgb,
    /// From 0 to 255.
    pub flicker: u8,
    /// It depends on darkness, so it does not count against darkness. Otherwise it would blink.
    pub needs_dark: bool,
}

/// Red, green and blue, then how much of the brightness flickers.
type Shine = [u32; 4];

impl Lamp {
    /// What it adds to a cell that it reaches, this far from it.
    #[inline(always)]
    fn shine(self, Cell { x, y }: Cell) -> Shine {
        let [r, g, b] = self.color.0;
        let (r, g, b) = (u32::from(r), u32::from(g), u32::from(b));
        let wavering = r.max(g).max(b) * u32::from(self.flicker) / 255;
        let near = 1.0 - ((x * x + y * y) as f32).sqrt() * (1.0 / (self.range + 1) as f32);
        let share = (12.0 + 122.0 * near * (1.0 + near)) as u32;
        [(r * share) >> 8, (g * share) >> 8, (b * share) >> 8, (wavering * share) >> 8]
    }

    /// Calls `visit` for each cell whose bit is set in the square around it.
    #[inline(always)]
    fn each_shine(self, square: impl Iterator<Item = u64>, mut visit: impl FnMut(Cell, Shine)) {
        for (y, row) in (-self.range..).zip(square) {
            each_bit(row, |bit| {
                let offset = Cell::new(bit - self.range, y);
                visit(self.cell + offset, self.shine(offset));
            });
        }
    }

    fn apply(self, square: impl Iterator<Item = u64>, sums: &mut Grid<Shine>, combine: impl Fn(u32, u32) -> u32) {
        self.each_shine(square, |cell, shine| {
            sums[cell].iter_mut().zip(shine).for_each(|(sum, shine)| *sum = combine(*sum, shine));
        });
    }
}

struct Cast {
    lamp: Lamp,
    /// The cells that it reaches, as [`Fov::square`] gives them.
    lit: Box<[u64]>,
}

impl Cast {
    fn add(lamp: Lamp, blockers: &Blockers, sums: &mut Grid<Shine>) -> Cast {
        let lit = Fov::new(blockers, lamp.cell, lamp.range).square();
        lamp.apply(lit.iter().copied(), sums, u32::wrapping_add);
        Cast { lamp, lit }
    }

    fn remove(self, sums: &mut Grid<Shine>) {
        self.lamp.apply(self.lit.into_iter(), sums, u32::wrapping_sub);
    }

    /// Touches only the cells that have come into shadow or out of it.
    fn move_shadows(&mut self, blockers: &Blockers, sums: &mut Grid<Shine>) {
        let lit = Fov::new(blockers, self.lamp.cell, self.lamp.range).square();
        let pairs = || lit.iter().zip(&self.lit);
        self.lamp.apply(pairs().map(|(now, before)| now & !before), sums, u32::wrapping_add);
        self.lamp.apply(pairs().map(|(now, before)| before & !now), sums, u32::wrapping_sub);
        self.lit = lit;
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
    sums: Grid<Shine>,
    /// Sorted by lamp.
    casts: Vec<Cast>,
    blockers: Blockers,
}

impl LightField {
    pub fn relight(&mut self, blockers: &Blockers, mut lamps: Vec<Lamp>) {
        if self.blockers.size() != blockers.size() {
            let (width, height) = blockers.size();
            *self =
                LightField { sums: Grid::new(width, height, [0; 4]), casts: Vec::new(), blockers: blockers.clone() };
        }
        // They come nearly in order, which the stable sort is quick at.
        lamps.sort();
        let changes = blockers.changes_from(&self.blockers);
        let mut earlier = std::mem::replace(&mut self.casts, Vec::with_capacity(lamps.len())).into_iter().peekable();
        for lamp in lamps {
            while let Some(gone) = earlier.next_if(|cast| cast.lamp < lamp) {
                gone.remove(&mut self.sums);
            }
            let mut kept = earlier.next_if(|cast| cast.lamp == lamp);
            if let Some(cast) = &mut kept
                && near(&changes, lamp.cell, lamp.range, |&cell| cell).next().is_some()
            {
                cast.move_shadows(blockers, &mut self.sums);
            }
            self.casts.push(kept.unwrap_or_else(|| Cast::add(lamp, blockers, &mut self.sums)));
        }
        earlier.for_each(|gone| gone.remove(&mut self.sums));
        changes.into_iter().for_each(|cell| self.blockers.set(cell, blockers.blocks(cell)));
    }

    pub fn at(&self, cell: Cell) -> Shine {
        self.sums.get(cell).copied().unwrap_or_default()
    }

    /// The lamps in the square around a cell.
    pub fn lamps_near(&self, cell: Cell, steps: i32) -> impl Iterator<Item = &Lamp> {
        near(&self.casts, cell, steps, |cast| cast.lamp.cell).map(|cast| &cast.lamp)
    }

    /// The range of each lamp that reaches a cell, and what it adds there.
    pub fn lamps_on(&self, cell: Cell) -> impl Iterator<Item = (i32, Shine)> {
        near(&self.casts, cell, MAX_LIGHT_RANGE, |cast| cast.lamp.cell).filter_map(move |&Cast { lamp, ref lit }| {
            let offset = cell - lamp.cell;
            let is_lit = cell.steps_to(lamp.cell) <= lamp.range
                && lit[(offset.y + lamp.range) as usize] >> (offset.x + lamp.range) & 1 == 1;
            is_lit.then(|| (lamp.range, lamp.shine(offset)))
        })
    }

    /// What the lamps that need darkness add to each cell.
    pub fn dark_lamps(&self) -> BTreeMap<Cell, Shine> {
        let mut shines = BTreeMap::<Cell, Shine>::new();
        for cast in self.casts.iter().filter(|cast| cast.lamp.needs_dark) {
            cast.lamp.each_shine(cast.lit.iter().copied(), |cell, shine| {
                shines.entry(cell).or_default().iter_mut().zip(shine).for_each(|(sum, shine)| *sum += shine);
            });
        }
        shines
    }
}
