//! Finds room on a level for its vaults.

use super::{dealing::Hand, layout::Layout, plan::Area};
use crate::{
    content::{Catalog, VaultDef},
    model::{Bounds, Cell, Rng},
};
use std::sync::Arc;

const TRIES: usize = 5;
/// Vaults cover no more of a level than this, which leaves ground for the region's own shapes.
const MOST_PERCENT_BUILT: i32 = 62;
const GROWTH: i32 = 2;
/// A level grows by no more than this each way. Beyond that, what does not fit is left out.
const MOST_GROWTH: i32 = 30;

pub struct Siting {
    pub size: (i32, i32),
    /// Each with its top left corner.
    pub sites: Vec<(Layout, Cell)>,
}

pub fn site(catalog: &Catalog, hand: &Hand, least: (i32, i32), rng: &mut Rng) -> Siting {
    let mut best = Siting { size: least, sites: Vec::new() };
    for growth in (0..=MOST_GROWTH).step_by(GROWTH as usize) {
        let size = (least.0 + growth, least.1 + growth);
        let mut found: Option<Siting> = None;
        for _ in 0..TRIES {
            let mut siting = Siting { size, sites: Vec::new() };
            let fitted = hand.needed.iter().filter(|vault| siting.add(catalog, vault, rng)).count();
            if fitted < hand.needed.len() {
                best = if fitted > best.sites.len() { siting } else { best };
                continue;
            }
            if hand.wanted.iter().filter(|vault| siting.add(catalog, vault, rng)).count() == hand.wanted.len() {
                return siting;
            }
            found = found.filter(|earlier| earlier.sites.len() >= siting.sites.len()).or(Some(siting));
        }
        if let Some(siting) = found {
            return siting;
        }
    }
    best
}

impl Siting {
    /// Says whether there was room. A lane is left between any two, so that every way in can be dug to.
    fn add(&mut self, catalog: &Catalog, vault: &Arc<VaultDef>, rng: &mut Rng) -> bool {
        const CANDIDATES: usize = 3;
        let layout = Layout::turned(vault, rng);
        let (width, height) = layout.size();
        let inside = Area { corner: Cell::new(1, 1), width: self.size.0 - 2, height: self.size.1 - 2 };
        // One that reached from edge to edge would cut the level in two.
        if width > inside.width - 2 || height > inside.height - 2 {
            return false;
        }
        let built: i32 = self.sites.iter().map(|(other, _)| other.size().0 * other.size().1).sum();
        if (built + width * height) * 100 > inside.width * inside.height * MOST_PERCENT_BUILT {
            return false;
        }
        let entrances = layout.entrances(catalog);
        let with_lane =
            |(other, corner): &(Layout, Cell)| Bounds::sized(*corner, other.size().0, other.size().1).grown(1);
        let taken: Vec<Bounds> = self.sites.iter().map(with_lane).collect();
        // Every way in has to open onto the level, and not onto its border.
        let ends = [Cell::default(), Cell::new(width - 1, height - 1)];
        let extent = entrances.iter().map(|&(_, outside)| outside).chain(ends).map(Bounds::of).reduce(Bounds::union);
        let (least, most) = extent.unwrap_or_default().corners();
        let mut corners = Vec::new();
        for corner in
            Bounds::sized(inside.corner - least, inside.width - (most - least).x, inside.height - (most - least).y)
                .cells()
        {
            let own = Bounds::sized(corner, width, height);
            if !taken.iter().any(|other| other.overlaps(own)) {
                corners.push(corner);
            }
        }
        // Toward the edge, which leaves the middle in one piece for the rest.
        let from_middle = |&corner: &Cell| Area { corner, width, height }.middle().distance_squared(inside.middle());
        let Some(corner) = (0..CANDIDATES).filter_map(|_| rng.pick(&corners).copied()).max_by_key(from_middle) else {
            return false;
        };
        self.sites.push((layout, corner));
        true
    }
}
