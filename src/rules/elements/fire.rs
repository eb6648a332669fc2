//! Fire catches, spreads and is put out.

use super::{pouring::take_away, reactions::react};
use crate::{
    content::{Agent, DamageType, Light, Trait},
    model::{Blame, Cell, Creatures, Direction, GameState, Items, blaming, is_wet, rng_streams},
    rules::{
        equipment::resistance,
        features::is_on,
        inventory::pile_at,
        lighting::{Aperture, aperture, put_out},
        statuses::{add_status, end_statuses},
        terrain::change_terrain,
        weather::{is_rained_on, sky},
    },
};
use bevy::ecs::prelude::{Entity, World};

/// The chance each turn that fire takes a cell beside it, in still air.
const SPREAD: f32 = 0.24;

/// Sets the terrain alight, if it can be. The cell must be on the level.
pub(super) fn kindle(world: &mut World, cell: Cell) {
    let terrain = world.level().terrain(cell);
    if let Some(kindled) = terrain.kindled.clone().filter(|_| !terrain.beacon) {
        change_terrain(world, cell, &kindled);
    }
}

/// Fire reaches a cell: what can burn does, and whoever stands there catches.
pub fn ignite(world: &mut World, cell: Cell) {
    const TURNS_ALIGHT: i32 = 4;
    if !world.level().contains(cell) {
        return;
    }
    let is_wet = is_wet(world, cell);
    kindle(world, cell);
    react(world, &Agent::Flame, &[cell]);
    let can_burn = |&creature: &Entity| !is_wet && resistance(world, creature, DamageType::FIRE, None) < 100;
    if let Some((creature, burning)) = world.occupant(cell).filter(can_burn).zip(world.catalog().rules.burning.clone())
    {
        add_status(world, creature, &burning, TURNS_ALIGHT);
    }
}

pub(super) fn snuff_terrain(world: &mut World, cell: Cell) {
    if let Some(snuffed) = world.level().contains(cell).then(|| world.level().terrain(cell).snuffed.clone()).flatten() {
        change_terrain(world, cell, &snuffed);
    }
}

/// Puts out the fire or brazier in a cell, what burns there, and every light there that has a switch and is
/// not shut away.
pub fn snuff(world: &mut World, cell: Cell) {
    snuff_terrain(world, cell);
    take_away(world, &[cell], |def| def.fire);
    let occupant = world.occupant(cell).filter(|&creature| !world.is_missing(creature));
    let carried = occupant.map_or(&[][..], |creature| world.contents(creature));
    for item in [pile_at(world, cell), carried].concat() {
        if world.def(item).has::<Light>() && is_on(world, item) && aperture(world, item) != Aperture::Closed {
            put_out(world, item, "goes out");
        }
    }
    if let Some(creature) = occupant {
        end_statuses(world, creature, |status| status.traits.contains(&Trait::Quenchable));
    }
}

/// Fire that creeps along the ground does not reach whoever floats over it.
fn catch_fire(world: &mut World, cell: Cell) {
    match world.occupant(cell).is_some_and(|creature| world.floats(creature)) {
        true => kindle(world, cell),
        false => ignite(world, cell),
    }
}

pub fn spread_fire(world: &mut World) {
    let level = world.level();
    let fires: Vec<Cell> = level.glowing.iter().copied().filter(|&cell| level.terrain(cell).fire).collect();
    if !fires.is_empty() {
        blaming(world, Blame::Ground, |world| spread_from(world, fires));
    }
}

fn spread_from(world: &mut World, fires: Vec<Cell>) {
    for fire in fires {
        if world.occupant(fire).is_some_and(|creature| !world.floats(creature)) {
            ignite(world, fire);
        }
        let wind = sky(world).wind_under(world.level().is_outdoors(fire));
        for step in Direction::ALL.map(Direction::offset) {
            if world.level().is(fire + step, |terrain| terrain.kindled.is_some())
                && !is_rained_on(world, fire + step)
                && !is_wet(world, fire + step)
            {
                let downwind = wind[0] * step.x as f32 + wind[1] * step.y as f32;
                let chance = SPREAD * (1.0 + 2.5 * downwind) / step.distance_squared(Cell::default()).pow(2) as f32;
                if rng_streams(world).effects.chance(chance) {
                    catch_fire(world, fire + step);
                }
            }
        }
    }
}
