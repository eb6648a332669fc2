//! What a surge does as it is announced, breaks, rages and ends.

use super::pouring::pour_each;
use crate::{
    content::{SurgeDef, SurgeId, Trait},
    model::{
        Cell, Creatures, Cue, GameState, Items, Level, Logging, Lookup, QueuedEffects, Tone, enqueue, rng_streams,
    },
    rules::{
        lighting::{Fov, sight},
        weather::{SurgeStage, Surges, surges},
    },
};
use bevy::ecs::prelude::{Entity, World};

/// Sorted. A share of them is always the same cells, so that a puddle forms where it did before.
pub fn sources_of(level: &Level, def: &SurgeDef) -> Vec<Cell> {
    let is_source = def.source.as_ref().and_then(|source| level.finder(source.as_str()));
    if is_source.is_none() && !def.from_sky {
        return Vec::new();
    }
    let lot = |Cell { x, y }: Cell| crc32fast::hash(&(x << 16 | y).wrapping_mul(0x2545_f491).to_le_bytes()) % 1000;
    let fits = |&cell: &Cell| {
        (is_source.as_ref().is_some_and(|is| is(cell))
            || (def.from_sky && level.is_outdoors(cell) && level.is_open(cell)))
            && (def.share >= 1.0 || (lot(cell) as f32) < def.share * 1000.0)
    };
    let mut sources: Vec<Cell> = level.cells().filter(fits).collect();
    sources.sort_unstable();
    sources
}

/// The cells that its effects reach from one source.
pub fn cells_struck(level: &Level, def: &SurgeDef, source: Cell) -> Vec<Cell> {
    if def.radius == 0 { vec![source] } else { Fov::new(&level.opaque, source, def.radius).cells() }
}

/// `sources` are sorted.
pub fn is_struck_by(level: &Level, def: &SurgeDef, sources: &[Cell], cell: Cell) -> bool {
    let reaches = |source: &Cell| {
        cell.is_within(def.radius, *source) && Fov::new(&level.opaque, *source, def.radius).contains(cell)
    };
    !def.effects.is_empty()
        && if def.radius == 0 { sources.binary_search(&cell).is_ok() } else { sources.iter().any(reaches) }
}

pub(super) fn act_out(world: &mut World) {
    if !surges(world).need_acting_out() {
        return;
    }
    let catalog = world.catalog().clone();
    for cycle in surges(world).cycles().to_vec() {
        let Some(def) = catalog.surges.get(cycle.id.as_str()) else { continue };
        let news = match cycle.stage {
            SurgeStage::Coming(_) => {
                if cycle.is_fresh {
                    set_sources(world, &def.id, sources_of(world.level(), def));
                }
                &def.omen
            }
            SurgeStage::Raging(_) => &def.arrival,
            SurgeStage::Lull(_) => {
                if cycle.is_fresh {
                    set_sources(world, &def.id, Vec::new());
                }
                &def.ending
            }
        };
        if cycle.is_fresh && !news.is_empty() {
            let tone = if matches!(cycle.stage, SurgeStage::Coming(_)) { Tone::Warning } else { Tone::Plain };
            world.tell(tone, &**news);
        }
        if let SurgeStage::Raging(turns) = cycle.stage {
            if cycle.is_fresh {
                break_out(world, def, &cycle.sources);
            }
            for pour in def.pours.iter().filter(|pour| pour.turns.is_none_or(|most| turns < most)) {
                pour_each(world, &pour.substance, cycle.sources.iter().copied(), |held| {
                    pour.amount.min(pour.up_to - held)
                });
            }
        }
    }
}

fn set_sources(world: &mut World, id: &SurgeId, sources: Vec<Cell>) {
    world.shared_mut::<Surges>().set_sources(id, sources);
}

fn break_out(world: &mut World, def: &SurgeDef, sources: &[Cell]) {
    let is_struck = |&creature: &Entity| {
        is_struck_by(world.level(), def, sources, world.cell(creature))
            && !(def.along_ground && rides_out(world, creature))
    };
    for creature in world.creatures().iter().copied().filter(is_struck).collect::<Vec<_>>() {
        let queued = QueuedEffects::on(world, creature, &def.effects, def.name()).of_ground();
        enqueue(world, QueuedEffects { holder: Some(creature), ..queued });
    }
    let near = sources.iter().filter(|&&source| !def.effects.is_empty() && sight(world).has_line_to(source));
    let struck = near.flat_map(|&source| cells_struck(world.level(), def, source));
    let is_flash_seen = def.light.is_some() && !world.has_trait(world.player(), Trait::Blind);
    let is_shown = |&cell: &Cell| {
        world.level().is_open(cell) && (sight(world).shows(cell) || (is_flash_seen && sight(world).has_line_to(cell)))
    };
    let cells: Vec<Cell> = struck.filter(is_shown).collect();
    if let Some(&centre) = cells.get(cells.len() / 2) {
        world.cue(Cue::Blast { centre, cells, color: def.color });
    }
    if def.light.is_some() {
        world.cue(Cue::Thunder);
    }
    for outbreak in &def.outbreaks {
        for _ in 0..outbreak.count {
            let rng = &mut rng_streams(world).weather;
            if let Some(&cell) = rng.chance(outbreak.chance).then(|| rng.pick(sources)).flatten() {
                enqueue(world, QueuedEffects::at(cell, &outbreak.effects, def.name()).of_ground());
            }
        }
    }
}

/// Of what comes along the ground.
pub fn rides_out(world: &World, creature: Entity) -> bool {
    world.floats(creature) || world.species(creature).swims
}
