//! The storm breaks into a level as the goal is carried up through it.

use super::{plan::Plan, populate::spill};
use crate::{
    content::{Escape, RegionDef, Stairs},
    model::{Cell, Creatures, GameState, Logging, Rng, Tone},
    rules::{inventory::pile_at, spawning::make_creature, weather::call_weather},
};
use bevy::ecs::prelude::World;
use std::sync::Arc;

/// Nothing waits nearer than this to where the player comes up.
const HEAD_START: i32 = 6;

/// The player is not on the level yet.
pub fn break_in(world: &mut World, region: &Arc<RegionDef>, escape: &Escape) {
    let before = world.level().clone();
    let rng = Rng::new(world.run().seed, "storm", before.depth as u64);
    let mut plan = Plan::over(world.catalog(), region, before.clone(), rng);
    for cell in before.cells() {
        let terrain = before.terrain(cell);
        let is_built = before.room_at(cell).is_some() && (plan.is_set_apart(cell) || !before.is_plain(cell));
        let is_kept = terrain.stairs.is_some() || terrain.beacon || terrain.sparks > 0;
        let is_taken = world.occupant(cell).is_some() || !pile_at(world, cell).is_empty();
        plan.fixed[cell] = is_built || is_kept || is_taken;
    }
    let way_in = before.stairs(Stairs::Down).unwrap_or(before.start);
    plan.lay_patches(&escape.patches, &region.floor);
    if !escape.patches.is_empty() {
        plan.join_all(way_in, None);
    }
    plan.open_sinkholes(escape.sinkholes);
    plan.scatter(&escape.scatter);
    plan.level.is_wrecked = true;
    // A map that is no longer true could show no way out at all.
    for cell in before.cells() {
        if before.memory[cell].is_some() && before.tile(cell).kind != plan.level.tile(cell).kind {
            plan.level.remember(cell);
        }
    }
    let way = way_out(&plan, way_in);
    let Plan { catalog, level, mut rng, .. } = plan;
    world.insert_resource(level);
    spill(world, &escape.spills, &way, &mut rng);
    for (index, species) in escape.ambush.iter().enumerate() {
        if let Some(&cell) = way.get(way.len() * (2 * index + 1) / (2 * escape.ambush.len())) {
            // It earns nothing, like the hunters.
            if let Some(creature) = make_creature(world, catalog.creature(species), cell, &mut rng) {
                world.creature_mut(creature).conjured = true;
            }
        }
    }
    if let Some(weather) = &escape.weather {
        call_weather(world, weather, None);
    }
    if !escape.arrival.is_empty() {
        world.tell(Tone::Warning, &*escape.arrival);
    }
}

/// The bare cells of the shortest way to the stairs up or the beacon, less its beginning.
fn way_out(plan: &Plan, way_in: Cell) -> Vec<Cell> {
    let level = &plan.level;
    let is_exit = |cell: Cell| {
        level.terrain(cell).stairs == Some(Stairs::Up)
            || cell.sides().into_iter().any(|side| level.is(side, |it| it.beacon))
    };
    let mut way = plan.route(way_in, is_exit, |cell| if plan.is_passable(cell) { 1 } else { 1000 });
    way.retain(|&cell| level.is_plain(cell) && !cell.is_within(HEAD_START, way_in));
    way
}
