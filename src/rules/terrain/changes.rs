//! One terrain giving way to another.

use super::blocking::would_cut_off;
use crate::{
    content::{Look, TerrainDef, TerrainId, TerrainOrTag},
    model::{Cell, Creatures, GameState, Items, gain_sparks, rng_streams},
    rules::inventory::pile_at,
};
use bevy::ecs::prelude::{DetectChangesMut, Entity, World};

/// Whether a cell's terrain has no definition, and so must stay as it is.
fn is_terrain_missing(world: &World, cell: Cell) -> bool {
    world.level().is(cell, |terrain| !world.catalog().terrain.contains(terrain.id.as_str()))
}

/// Changes terrain during play, and starts its timer if it does not last. Nothing is walled off for good that the run needs.
pub fn change_terrain(world: &mut World, cell: Cell, terrain: &TerrainId) {
    let catalog = world.catalog().clone();
    let def = catalog.terrain(terrain);
    let walls_up = !def.is_passable() && def.lasts.is_none() && world.level().is(cell, TerrainDef::is_passable);
    if is_terrain_missing(world, cell) || (walls_up && would_cut_off(world, cell)) {
        return;
    }
    if let Some(old) = world.level().contains(cell).then(|| world.level().terrain(cell))
        && [&old.kindled, &old.touched].into_iter().flatten().any(|next| next == terrain)
    {
        gain_sparks(world, old.sparks);
    }
    let turns = def.lasts.map(|dice| rng_streams(world).effects.roll(dice));
    // What was a wall has no ground under it to stand a fixture on.
    let was_wall = world.level().is(cell, |old| old.look == Look::Wall);
    let floor = catalog.region(world.level().depth.max(1)).map(|region| &region.floor).filter(|_| was_wall);
    let mut level = world.level_mut();
    if let Some(floor) = floor {
        level.set(cell, floor, &catalog);
    }
    level.set(cell, terrain, &catalog);
    if let Some(turns) = turns.filter(|_| level.contains(cell)) {
        level.timers.insert(cell, turns);
    }
}

/// Counts a turn for terrain that does not last.
pub fn expire(world: &mut World) {
    const TURNS_TO_HOLD: i32 = 10;
    let running = world.level().timers.keys().copied().filter(|&cell| !is_terrain_missing(world, cell));
    let mut expired: Vec<Cell> = running.collect();
    // Nothing is derived from the turns that are left.
    let mut level = world.level_mut();
    let timers = &mut level.bypass_change_detection().timers;
    expired.retain(|cell| {
        timers.get_mut(cell).is_some_and(|left| {
            *left -= 1;
            *left <= 0
        })
    });
    for cell in expired {
        world.level_mut().timers.remove(&cell);
        let level = world.level();
        let old = level.terrain(cell).clone();
        let ground = level.def(level.tile(cell).under).clone();
        // A passing wall does not become a lasting one where that would shut the way.
        let shuts_the_way = |next: &TerrainId| {
            let next = world.catalog().terrain(next);
            !next.is_passable() && next.lasts.is_none() && would_cut_off(world, cell)
        };
        // Ice holds for as long as it is needed, and then the water is back.
        if old.then.is_none() && old.is_passable() && ground.plunge().is_some() && shuts_the_way(&ground.id) {
            world.level_mut().timers.insert(cell, TURNS_TO_HOLD);
            continue;
        }
        let floor = || world.catalog().region(level.depth.max(1)).map(|region| region.floor.clone());
        let wanted = old.then.iter().chain([&ground.id]).find(|next| !shuts_the_way(next));
        if let Some(next) = wanted.cloned().or_else(floor) {
            change_terrain(world, cell, &next);
        }
    }
}

pub fn cover(world: &mut World, cell: Cell, terrain: &TerrainId) {
    let new = world.catalog().terrain(terrain);
    let is_bare = world.level().is_plain(cell) && !(new.fire && world.level().terrain(cell).wet);
    if is_bare && !would_bury(world, cell, terrain) {
        change_terrain(world, cell, terrain);
    }
}

fn would_bury(world: &World, cell: Cell, terrain: &TerrainId) -> bool {
    world.catalog().terrain(terrain).solid && (world.occupant(cell).is_some() || !pile_at(world, cell).is_empty())
}

/// Stairs, the beacon and the edge of the map stay as they are, and nobody is walled in.
pub fn can_give_way(world: &World, cell: Cell, new: &TerrainId) -> bool {
    let level = world.level();
    let is_edge_wall = !level.is_interior(cell) && level.is(cell, |old| old.solid && old.plunge().is_none());
    level.is(cell, |old| old.stairs.is_none() && !old.beacon && old.sparks == 0)
        && !is_edge_wall
        && !would_bury(world, cell, new)
}

pub fn replace(world: &mut World, cell: Cell, what: &TerrainOrTag, with: &TerrainId) {
    let level = world.level();
    if level.is_interior(cell) && level.terrain(cell).is(what.as_str()) && can_give_way(world, cell, with) {
        change_terrain(world, cell, with);
    }
}

/// Digs the area, and for an aimed use goes on a little way into the rock.
pub fn dig(world: &mut World, area: &[Cell], user: Option<Entity>, aim: Cell) {
    const TUNNEL: usize = 4;
    let step = user.map_or(Cell::default(), |user| (aim - world.cell(user)).signum());
    let tunnel = std::iter::successors(Some(aim), |&cell| Some(cell + step)).take(TUNNEL);
    for cell in area.iter().copied().chain(tunnel) {
        if let Some(dug) = world.level().is_interior(cell).then(|| world.level().terrain(cell).dug.clone()).flatten() {
            change_terrain(world, cell, &dug);
        }
    }
}
