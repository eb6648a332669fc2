//! Leaving one level and arriving on another.

use super::{alone, dealing::Floor, dungeon, island, plan::Plan, populate, pursuit, quest, storm};
use crate::{
    content::{Generator, RegionDef, Stairs, VaultDef},
    model::{
        Arrival, Cell, Creatures, Cue, EffectQueue, GameState, Items, LevelChange, Logging, Lookup, Rng, Tone,
        add_creature, carries_goal, last_depth, set_cell,
    },
    rules::{
        equipment::init_stats,
        lighting::forget_sight,
        movement::free_cell_near,
        plunging::{land_fallen, landing_place},
        spawning::outfit,
        storage::{OtherLevels, StoredLevel, clear_level},
        terrain::change_terrain,
        villagers::make_camp,
    },
};
use bevy::ecs::prelude::World;
use std::sync::Arc;

/// Makes the player, with an empty pack, in a world that has no level yet.
pub fn make_player(world: &mut World) {
    let def = world.catalog().creature(&world.catalog().rules.player).clone();
    let player = add_creature(world, def.id.clone(), Cell::default(), None);
    init_stats(world, player);
}

/// Starts a real game: the starting kit, and the way to the first level.
pub fn begin(world: &mut World) {
    enter(world, 0, Arrival::Start);
    outfit(world, world.player(), &mut Rng::new(world.run().seed, "kit", 0));
}

fn travel(world: &mut World) {
    let Some((depth, arrival)) = world.shared_mut::<LevelChange>().0.take() else { return };
    if let Arrival::Climbing(cell) = arrival {
        let climbs = world.level().terrain(cell).climbs.as_ref();
        if let Some(vault) = climbs.and_then(|id| world.catalog().vaults.get(id.as_str())).cloned() {
            enter_vault(world, &vault);
        }
        return;
    }
    let followers = pursuit::take_followers(world, matches!(arrival, Arrival::At(_)));
    let left_depth = world.level().depth;
    let leaving = Arc::new(StoredLevel::of(world));
    world.shared_mut::<OtherLevels>().0.insert(left_depth, leaving);
    world.shared_mut::<EffectQueue>().queue.clear();
    enter(world, depth, arrival);
    pursuit::place_followers(world, followers, left_depth);
    make_camp(world);
}

/// Puts a vault in the place of the level in play, for good.
pub fn enter_vault(world: &mut World, vault: &Arc<VaultDef>) {
    let followers = pursuit::take_followers(world, false);
    let depth = world.level().depth;
    let region = world.catalog().region(depth).cloned().unwrap_or_default();
    let rng = Rng::new(world.run().seed, "vault", depth as u64);
    let plan = alone::draw(world.catalog(), &region, depth, vault, rng);
    let start = plan.level.start;
    clear_level(world);
    world.shared_mut::<EffectQueue>().queue.clear();
    world.run_mut().portal = None;
    populate::populate(world, plan);
    if region.charted {
        world.level_mut().chart();
    }
    arrive(world, start);
    pursuit::place_followers(world, followers, depth);
    make_camp(world);
}

fn enter(world: &mut World, depth: i32, arrival: Arrival) {
    let catalog = world.catalog().clone();
    clear_level(world);
    match world.shared_mut::<OtherLevels>().0.remove(&depth) {
        Some(stored) => Arc::unwrap_or_clone(stored).restore(world),
        None => {
            let region = catalog.region(depth).cloned().unwrap_or_default();
            populate::populate(world, draw_plan(world, &region, depth));
            if region.charted {
                world.level_mut().chart();
            }
            if region.depth == depth && !region.arrival.is_empty() {
                world.tell(Tone::Warning, &*region.arrival);
            }
        }
    }
    let is_escaping = arrival == Arrival::At(Stairs::Down) && carries_goal(world) && !world.run().arena;
    if let Some(region) = catalog.region(depth).filter(|_| is_escaping && !world.level().is_wrecked)
        && let Some(escape) = &region.escape
    {
        storm::break_in(world, region, escape);
    }
    let level = world.level();
    let wanted = match arrival {
        Arrival::At(stairs) => level.stairs(stairs),
        Arrival::Cell(cell) => Some(cell).filter(|&cell| level.contains(cell)),
        Arrival::Start | Arrival::Climbing(_) => None,
        Arrival::Fallen => landing_place(world, world.run().turn as u64),
    };
    arrive(world, wanted.unwrap_or(level.start));
}

fn arrive(world: &mut World, wanted: Cell) {
    let cell = free_cell_near(world, wanted).unwrap_or(wanted);
    set_cell(world, world.player(), cell);
    land_fallen(world);
    update_portal(world, cell);
    let deepest = world.run().deepest.max(world.level().depth);
    world.run_mut().deepest = deepest;
    forget_sight(world);
    world.cue(Cue::Arrived);
}

fn draw_plan(world: &World, region: &Arc<RegionDef>, depth: i32) -> Plan {
    let catalog = world.catalog();
    let rng = Rng::new(world.run().seed, "level", depth as u64);
    if region.generator == Generator::Island {
        island::draw(catalog, region, depth, rng)
    } else {
        dungeon::draw(Floor { catalog, region, seed: world.run().seed, depth, last_depth: last_depth(world) }, rng)
    }
}

/// On the island, a portal stands near the traders for as long as there is somewhere for it to lead.
fn update_portal(world: &mut World, player: Cell) {
    let catalog = world.catalog().clone();
    let Some(portal) = catalog.rules.portal.as_ref().filter(|_| world.level().depth == 0) else { return };
    let level = world.level();
    let standing = level.cells().find(|&cell| level.terrain(cell).id == *portal);
    match (standing, world.run().portal) {
        (Some(cell), None) => change_terrain(world, cell, &level.def(level.tile(cell).under).id.clone()),
        (None, Some(_)) => {
            if let Some(cell) = player.neighbours().find(|&cell| world.is_free(cell) && level.is_plain(cell)) {
                change_terrain(world, cell, portal);
            }
        }
        _ => {}
    }
}

/// Makes any change of level that was asked for, and fits the level to the catalog.
pub fn rebind(world: &mut World) {
    travel(world);
    let catalog = world.catalog().clone();
    world.level_mut().bind(&catalog);
    for creature in world.creatures().to_vec() {
        let cell = world.cell(creature);
        if let Some(free) = (!world.level().is(cell, |terrain| !terrain.solid || terrain.plunge().is_some()))
            .then(|| free_cell_near(world, cell))
            .flatten()
        {
            set_cell(world, creature, free);
        }
    }
    quest::keep_goal_attainable(world);
}
