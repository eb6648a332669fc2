//! Puts a drawn level in play, with its creatures and items.

use super::plan::Plan;
use crate::{
    content::{Behaviour, Catalog, Container, CreatureDef, ItemDef, ItemOrTag, Legend, RegionDef},
    model::{Alertness, Cell, Creatures, GameState, Grid, Items, Level, Rng, goal, is_in, last_depth, make_item},
    rules::{
        elements::{cells_struck, release, sources_of},
        equipment::worn_by,
        inventory::{hand_over, put_on_floor},
        spawning::{make_creature, make_loot, pick_item, random_item, random_species, roll_quality},
        weather::Surges,
    },
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

/// Nothing hostile starts this near the way in.
const SAFE_DISTANCE: i32 = 9;
const ASLEEP_CHANCE: f32 = 0.55;
const LOOT_DEPTH_BONUS: i32 = 3;

pub fn populate(world: &mut World, plan: Plan) {
    let mut spots = plan.joined_to(plan.level.start);
    spots.retain(|&cell| !plan.fixed[cell] && plan.level.is_plain(cell));
    let Plan { catalog, region, level, mut rng, orders, far_end, .. } = plan;
    let depth = level.depth;
    let start = level.start;
    let rng = &mut rng;
    let is_exposed = exposure_to_surges(&level, &region, &catalog);
    world.insert_resource(Surges::of_region());
    world.insert_resource(level);
    let leave = |world: &mut World, def: Option<Arc<ItemDef>>, rng: &mut Rng| {
        if let Some(def) = def {
            let item = make_loot(world, &def, depth, rng);
            put_on_floor(world, item, rng.pick(&spots).copied().unwrap_or(start));
        }
    };

    for (cell, order) in &orders {
        let key = fill_order(world, *cell, order, rng);
        leave(world, key.and_then(|key| pick_item(&catalog, key.as_str(), depth, rng)), rng);
    }
    for _ in 0..region.items {
        leave(world, random_item(&catalog, depth, rng), rng);
    }
    for supply in region.supplies.iter().filter(|supply| supply.depths.is_empty() || supply.depths.contains(&depth)) {
        for _ in 0..supply.count {
            leave(
                world,
                rng.chance(supply.chance).then(|| pick_item(&catalog, supply.item.as_str(), depth, rng)).flatten(),
                rng,
            );
        }
    }
    if let Some(end) = far_end {
        let is_last = depth == last_depth(world);
        if let Some(goal) = goal(world).cloned().filter(|_| is_last) {
            let goal = make_item(world, goal, 1);
            put_on_floor(world, goal, end);
        }
        let ends_region = is_last || catalog.region(depth + 1).is_none_or(|next| next.id != region.id);
        if let Some(guardian) = region.guardian.as_ref().filter(|_| ends_region) {
            let post = end.neighbours().find(|&cell| world.is_free(cell)).unwrap_or(end);
            make_creature(world, catalog.creature(guardian), post, rng);
        }
    }
    let mut lairs: Vec<Cell> = spots.iter().copied().filter(|cell| !cell.is_within(SAFE_DISTANCE, start)).collect();
    for spill in &region.spills {
        for _ in 0..spill.count {
            if let Some(&cell) = rng.pick(&lairs) {
                release(world, &spill.substance, &[cell], spill.amount);
            }
        }
    }
    let anywhere = lairs.clone();
    if lairs.iter().any(|&cell| !is_exposed[cell]) {
        lairs.retain(|&cell| !is_exposed[cell]);
    }
    let mut left = region.creatures;
    while left > 0
        && let Some((&lair, species)) = rng.pick(&lairs).zip(random_species(&catalog, depth, rng))
    {
        let mut lair = lair;
        if let Some(habitat) = &species.habitat {
            let is_home = |&cell: &Cell| world.is_free(cell) && is_in(world, cell, habitat.as_str());
            let homes: Vec<Cell> = anywhere.iter().copied().filter(is_home).collect();
            let Some(&home) = rng.pick(&homes) else {
                left -= 1;
                continue;
            };
            lair = home;
        }
        let pack = species
            .behaviours
            .iter()
            .find_map(|behaviour| if let Behaviour::Pack(size) = behaviour { Some(size.0) } else { None });
        let mut band = vec![species.clone(); pack.unwrap_or(1).min(left.max(2)) as usize];
        band.extend(roll_mates(&catalog, &species, depth, rng));
        left -= band.len() as i32;
        place_band(world, &band, lair, rng);
    }
}

/// The cells in which nothing would make its bed.
fn exposure_to_surges(level: &Level, region: &RegionDef, catalog: &Catalog) -> Grid<bool> {
    let mut is_exposed = Grid::new(level.size().0, level.size().1, false);
    for def in
        region.surges.iter().filter_map(|id| catalog.surges.get(id.as_str())).filter(|def| !def.effects.is_empty())
    {
        for cell in sources_of(level, def).into_iter().flat_map(|source| cells_struck(level, def, source)) {
            is_exposed[cell] = true;
        }
    }
    is_exposed
}

pub(super) fn roll_mates(catalog: &Catalog, leader: &CreatureDef, depth: i32, rng: &mut Rng) -> Vec<Arc<CreatureDef>> {
    let mates = leader.band.iter().filter(|mate| depth >= mate.depth && rng.chance(mate.chance));
    mates.map(|mate| catalog.creature(&mate.creature).clone()).collect()
}

/// The first leads. They sleep together, or not at all.
fn place_band(world: &mut World, band: &[Arc<CreatureDef>], lair: Cell, rng: &mut Rng) {
    let is_asleep = rng.chance(ASLEEP_CHANCE) && !keeps_watch(&band[0]);
    let placed: Vec<Entity> =
        band.iter().filter_map(|species| place_creature(world, species, lair, is_asleep, rng)).collect();
    if let [leader, _, ..] = placed[..] {
        let leader = world.serial(leader);
        for mate in placed {
            world.creature_mut(mate).mind.leader = Some(leader);
        }
    }
}

fn keeps_watch(species: &CreatureDef) -> bool {
    species.is_peaceful()
        || [Behaviour::Ambusher, Behaviour::Lamplighter, Behaviour::Stalker].iter().any(|does| species.does(does))
}

fn place_creature(
    world: &mut World,
    species: &CreatureDef,
    cell: Cell,
    is_asleep: bool,
    rng: &mut Rng,
) -> Option<Entity> {
    let creature = make_creature(world, species, cell, rng)?;
    for gear in worn_by(world, creature) {
        roll_quality(world, gear, world.level().depth, rng);
    }
    if is_asleep && !keeps_watch(species) {
        world.creature_mut(creature).mind.mood = Alertness::Asleep;
    }
    Some(creature)
}

/// Places what a vault's legend asks for in one cell, and returns the key that it needs, if any.
fn fill_order(world: &mut World, cell: Cell, order: &Legend, rng: &mut Rng) -> Option<ItemOrTag> {
    let catalog = world.catalog().clone();
    let depth = world.level().depth;
    let named = order.creature.as_ref().map(|id| catalog.creature(id).clone());
    if let Some(species) = named.or_else(|| order.monster.then(|| random_species(&catalog, depth + 1, rng)).flatten()) {
        let is_asleep = order.asleep.unwrap_or_else(|| rng.chance(ASLEEP_CHANCE));
        place_creature(world, &species, cell, is_asleep, rng);
    }
    let def = order.item.as_ref().and_then(|what| pick_item(&catalog, what.as_str(), depth, rng));
    let chest = def.as_ref().and_then(|def| {
        let item = make_loot(world, def, depth, rng);
        Some(put_on_floor(world, item, cell)).filter(|_| def.has::<Container>())
    });
    for _ in 0..order.loot {
        if let Some(def) = random_item(&catalog, depth + LOOT_DEPTH_BONUS, rng) {
            let item = make_loot(world, &def, depth + LOOT_DEPTH_BONUS, rng);
            hand_over(world, item, chest, cell);
        }
    }
    def?.first::<Container>()?.key.clone()
}
