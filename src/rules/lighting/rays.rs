//! Rays: light that runs along a row or a column, and that mirrors turn.

use super::field::LightSource;
use crate::{
    content::{Rgb, Slant},
    model::{Blockers, Cell, Level, RayStep},
};

/// Mirrors can make a ring.
const MAX_LENGTH: usize = 80;

/// A beam is a ray only from the first mirror on.
pub(super) fn trace(level: &Level, blockers: &Blockers, projectors: &[Cell], lamps: &[LightSource]) -> Vec<RayStep> {
    let mut lit = Vec::new();
    for &cell in projectors {
        if let Some(light) = &level.terrain(cell).light {
            for side in cell.sides() {
                lit.extend(follow(level, blockers, cell, side - cell, light.color));
            }
        }
    }
    for lamp in lamps {
        if let Some(way) = lamp.beam.filter(|way| (way.x == 0) != (way.y == 0)) {
            let mut steps = follow(level, blockers, lamp.cell, way.signum(), lamp.color);
            if steps.by_ref().take(lamp.range as usize).any(|step| level.terrain(step.to).mirror.is_some()) {
                lit.extend(steps);
            }
        }
    }
    lit
}

/// It ends in the first creature, or before the first wall.
fn follow(level: &Level, blockers: &Blockers, from: Cell, way: Cell, color: Rgb) -> impl Iterator<Item = RayStep> {
    let onward = move |&(cell, way): &(Cell, Cell)| {
        let turned = match level.terrain(cell).mirror {
            Some(Slant::Rising) => Cell::new(-way.y, -way.x),
            Some(Slant::Falling) => Cell::new(way.y, way.x),
            None => way,
        };
        let goes_on = cell == from || !blockers.blocks(cell);
        Some((cell + turned, turned)).filter(|&(next, _)| goes_on && level.is(next, |terrain| !terrain.opaque))
    };
    let first = Some((from, way)).filter(|_| level.contains(from));
    std::iter::successors(first, onward)
        .skip(1)
        .map(move |(to, way)| RayStep { from: to - way, to, color })
        .take(MAX_LENGTH)
}
