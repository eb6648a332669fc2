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

struct Cast {
    lamp: Lamp,
    /// Each cell reached, with its share of the lamp out of 256.
    shares: Vec<(Cell, u32)>,
}

impl Cast {
    fn new(lamp: Lamp, blockers: &Blockers) -> Cast {
        let mut shares = Vec::with_capacity((lamp.range * lamp.range * 3 + 8) as usize);
        let per_cell = 1.0 / (lamp.range + 1) as f32;
        Fov::new(blockers, lamp.cell, lamp.range).for_each(|cell| {
            let near = 1.0 - (cell.distance_squared(lamp.cell) as f32).sqrt() * per_cell;
            shares.push((cell, (12.0 + 122.0 * near * (1.0 + near)) as u32));
        });
        Cast { lamp, shares }
    }

    fn shine(&self, share: u32) -> Shine {
        let [r, g, b] = self.lamp.color.0.map(u32::from);
        [r, g, b, r.max(g).max(b) * u32::from(self.lamp.flicker) / 255].map(|full| (full * share) >> 8)
    }

    fn apply(&self, sums: &mut Grid<Shine>, combine: impl Fn(u32, u32) -> u32) {
        for &(cell, share) in &self.shares {
            let (sum, shine) = (&mut sums[cell], self.shine(share));
            *sum = [0, 1, 2, 3].map(|channel| combine(sum[channel], shine[channel]));
        }
    }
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
        lamps.sort_unstable();
        let blockers_moved = self.blockers != *blockers;
        let mut earlier = std::mem::replace(&mut self.casts, Vec::with_capacity(lamps.len())).into_iter().peekable();
        for lamp in lamps {
            let touched = blockers_moved && blockers.differs_near(&self.blockers, lamp.cell, lamp.range);
            while let Some(stale) = earlier.next_if(|cast| cast.lamp < lamp || (touched && cast.lamp == lamp)) {
                stale.apply(&mut self.sums, u32::wrapping_sub);
            }
            self.casts.push(earlier.next_if(|cast| cast.lamp == lamp).unwrap_or_else(|| {
                let cast = Cast::new(lamp, blockers);
                cast.apply(&mut self.sums, u32::wrapping_add);
                cast
            }));
        }
        earlier.for_each(|gone| gone.apply(&mut self.sums, u32::wrapping_sub));
        if blockers_moved {
            self.blockers.clone_from(blockers);
        }
    }

    pub fn at(&self, cell: Cell) -> Shine {
        self.sums.get(cell).copied().unwrap_or_default()
    }

    pub fn lamps(&self) -> impl Iterator<Item = &Lamp> {
        self.casts.iter().map(|cast| &cast.lamp)
    }

    /// What the lamps that need darkness add to each cell.
    pub fn dark_lamps(&self) -> BTreeMap<Cell, Shine> {
        let mut shines = BTreeMap::<Cell, Shine>::new();
        for cast in self.casts.iter().filter(|cast| cast.lamp.needs_dark) {
            for &(cell, share) in &cast.shares {
                let sum = shines.entry(cell).or_default();
                sum.iter_mut().zip(cast.shine(share)).for_each(|(sum, shine)| *sum += shine);
            }
        }
        shines
    }
}
