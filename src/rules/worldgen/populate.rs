//! Puts a drawn level in play, with its creatures and items.

use super::plan::Plan;
use crate::{
    content::{
        Behaviour, Catalog, ChallengeDef, Container, CreatureDef, Gear, ItemDef, ItemOrTag, Legend, Mark, RegionDef,
        Spill, Standing,
    },
    model::{
        Alertness, Cell, Creatures, GameState, Grid, Items, Level, Rng, challenges, goal, is_in, is_needed, last_depth,
        make_item,
    },
    rules::{
        elements::{cells_struck, release, sources_of},
        equipment::worn_by,
        inventory::{discard, hand_over, put_on_floor},
        spawning::{make_creature, make_loot, pick_item, random_item, random_species, roll_quality},
        villagers::place_villager,
        weather::Surges,
    },
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

/// Nothing hostile starts this near the way in.
const SAFE_DISTANCE: i32 = 7;
const BETWEEN_BANDS: i32 = 6;
const MAX_CROWD: i32 = 1000;
const ASLEEP_CHANCE: f32 = 0.55;
const LOOT_DEPTH_BONUS: i32 = 3;

pub fn populate(world: &mut World, mut plan: Plan) {
    let start = plan.level.start;
    let mut spots = plan.joined_to(start);
    spots.retain(|&cell| plan.is_spare(cell) && Some(cell) != plan.far_end && cell != start);
    world.insert_resource(Surges::of_region());
    world.insert_resource(plan.level.clone());
    let stashes = choose_stashes(&mut plan, &spots);
    let is_in_stash = |cell: &Cell| stashes.is_empty() || stashes.iter().any(|stash| stash.steps_to(*cell) <= 1);
    let shelves: Vec<Cell> = spots.iter().copied().filter(is_in_stash).collect();
    fill_vaults(world, &mut plan, &shelves);
    place_goal_and_guardian(world, &mut plan);
    if plan.level.whole_vault.is_none() {
        lay_out_items(world, &mut plan, &shelves);
        spots.retain(|cell| !cell.is_within(SAFE_DISTANCE, start));
        spill(world, &plan.region.spills, &spots, &mut plan.rng);
        place_bands(world, &mut plan, &spots, stashes);
    }
    withhold(world);
}

/// Dry, roomy and apart, where that can be had.
fn choose_stashes(plan: &mut Plan, spots: &[Cell]) -> Vec<Cell> {
    let is_exposed = exposure_to_surges(&plan.level, &plan.region, &plan.catalog);
    let mut places = spots.to_vec();
    let mut stashes = Vec::new();
    narrow(&mut places, |cell| !cell.is_within(SAFE_DISTANCE, plan.level.start));
    narrow(&mut places, |cell| cell.square(1).all(|near| is_exposed.get(near) != Some(&true)));
    let (width, height) = is_exposed.size();
    let mut is_spot = Grid::new(width, height, false);
    for &spot in spots {
        is_spot[spot] = true;
    }
    narrow(&mut places, |cell| cell.neighbours().filter(|&near| is_spot.get(near) == Some(&true)).count() >= 3);
    for _ in 0..plan.region.stashes {
        let Some(&stash) = plan.rng.pick(&places) else { break };
        narrow(&mut places, |cell| !cell.is_within(BETWEEN_BANDS, stash));
        stashes.push(stash);
    }
    stashes
}

/// Keeps those that pass, unless none does.
fn narrow(cells: &mut Vec<Cell>, passes: impl Fn(Cell) -> bool) {
    if cells.iter().any(|&cell| passes(cell)) {
        cells.retain(|&cell| passes(cell));
    }
}

/// In one of `spots`.
fn leave(world: &mut World, def: Option<Arc<ItemDef>>, spots: &[Cell], rng: &mut Rng) {
    if let Some(def) = def {
        let item = make_loot(world, &def, world.level().depth, rng);
        put_on_floor(world, item, rng.pick(spots).copied().unwrap_or(world.level().start));
    }
}

fn leave_gear(world: &mut World, gear: &Gear, spots: &[Cell], rng: &mut Rng) {
    for _ in 0..gear.count {
        if rng.chance(gear.chance) {
            leave(world, pick_item(world.catalog(), gear.item.as_str(), world.level().depth, rng), spots, rng);
        }
    }
}

fn fill_vaults(world: &mut World, plan: &mut Plan, spots: &[Cell]) {
    let Plan { catalog, level, orders, villager, rng, .. } = plan;
    for (cell, order) in orders.iter().filter(|(_, order)| order.mark != Some(Mark::Guardian)) {
        let key = fill_order(world, *cell, order, rng);
        leave(world, key.and_then(|key| pick_item(catalog, key.as_str(), level.depth, rng)), spots, rng);
        if let Some(villager) = villager.take_if(|_| order.mark == Some(Mark::Lost)) {
            place_villager(world, &villager, Standing::Lost, *cell, rng);
        }
    }
    // Where a surge reaches, it could set a flask off.
    let is_exposed = exposure_to_surges(level, &plan.region, catalog);
    let sheltered: Vec<Cell> = spots.iter().copied().filter(|&cell| !is_exposed[cell]).collect();
    for vault in level.rooms.iter().filter_map(|room| catalog.vaults.get(room.vault.as_str())) {
        for gear in &vault.means {
            leave_gear(world, gear, if sheltered.is_empty() { spots } else { &sheltered }, rng);
        }
    }
}

fn place_goal_and_guardian(world: &mut World, plan: &mut Plan) {
    let is_last = plan.level.depth == last_depth(world);
    if let Some((goal, end)) = goal(world).cloned().zip(plan.far_end).filter(|_| is_last) {
        let goal = make_item(world, goal, 1);
        put_on_floor(world, goal, end);
    }
    let posted = plan.orders.iter().find(|(_, order)| order.mark == Some(Mark::Guardian));
    let of_region = plan.region.guardian.as_ref().filter(|_| plan.has_guardian);
    let Some(species) = posted.and_then(|(_, order)| order.creature.as_ref()).or(of_region) else { return };
    let beside_end = || plan.far_end.map(|end| end.neighbours().find(|&cell| world.is_free(cell)).unwrap_or(end));
    let Some(post) = posted.map(|&(cell, _)| cell).or_else(beside_end) else { return };
    let species = plan.catalog.creature(species);
    if let Some(guardian) = make_creature(world, species, post, &mut plan.rng) {
        world.creature_mut(guardian).mind.holds_the_way = posted.is_some() && species.holds_the_way;
    }
}

fn lay_out_items(world: &mut World, plan: &mut Plan, spots: &[Cell]) {
    let Plan { catalog, region, level, rng, .. } = plan;
    let depth = level.depth;
    for _ in 0..region.items {
        leave(world, random_item(catalog, depth, rng), spots, rng);
    }
    let due = region.supplies.iter().filter(|supply| supply.depths.is_empty() || supply.depths.contains(&depth));
    let supplies = due.map(|supply| Gear { item: supply.item.clone(), chance: supply.chance, count: supply.count });
    let granted = challenges(world).flat_map(|challenge| challenge.supplies.clone()).filter(|_| depth > 0);
    for gear in supplies.chain(granted).collect::<Vec<_>>() {
        leave_gear(world, &gear, spots, rng);
    }
}

pub(super) fn spill(world: &mut World, spills: &[Spill], spots: &[Cell], rng: &mut Rng) {
    for spill in spills {
        for _ in 0..spill.count {
            if let Some(&cell) = rng.pick(spots) {
                release(world, &spill.substance, &[cell], spill.amount);
            }
        }
    }
}

fn place_bands(world: &mut World, plan: &mut Plan, anywhere: &[Cell], mut unguarded: Vec<Cell>) {
    let Plan { catalog, region, level, rng, .. } = plan;
    let is_exposed = exposure_to_surges(level, region, catalog);
    let mut lairs = anywhere.to_vec();
    narrow(&mut lairs, |cell| !is_exposed[cell]);
    unguarded.retain(|stash| anywhere.contains(stash));
    let crowd = |count: i32, challenge: &Arc<ChallengeDef>| (count * challenge.crowding / 100).min(MAX_CROWD);
    let mut left = challenges(world).fold(region.creatures, crowd);
    while left > 0
        && let Some((&lair, species)) = rng.pick(&lairs).zip(random_species(catalog, level.depth, rng))
    {
        let mut lair = unguarded.pop().unwrap_or(lair);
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
        band.extend(roll_mates(catalog, &species, level.depth, rng));
        left -= band.len() as i32;
        place_band(world, &band, lair, rng);
        // On a small level, bands that started together would all be one fight.
        narrow(&mut lairs, |other| !other.is_within(BETWEEN_BANDS, lair));
    }
}

/// Takes off a new level what the run's challenges keep from it, but for what the run or a set piece needs.
fn withhold(world: &mut World) {
    let withheld: Vec<ItemOrTag> = challenges(world).flat_map(|challenge| challenge.withholds.clone()).collect();
    if withheld.is_empty() {
        return;
    }
    let catalog = world.catalog().clone();
    let vaults = world.level().rooms.iter().filter_map(|room| catalog.vaults.get(room.vault.as_str()));
    let means: Vec<&ItemOrTag> = vaults.flat_map(|vault| &vault.means).map(|gear| &gear.item).collect();
    for item in world.every_item() {
        let is = |what: &ItemOrTag| world.def(item).is(what.as_str());
        let is_lying = world.is_item(item) && world.is_item(world.outermost(item));
        if is_lying && withheld.iter().any(is) && !means.iter().copied().any(is) && !is_needed(world, item) {
            discard(world, item);
        }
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
