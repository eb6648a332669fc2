//! Makes levels, and takes the player from one to another.

mod arena;
mod dungeon;
mod island;
mod plan;
mod populate;
mod pursuit;
mod quest;

use super::prelude::*;
pub use arena::build_arena;
use plan::Plan;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct WorldgenSchedule;

pub fn plugin(app: &mut App) {
    let systems = (
        handles(handle),
        (travel, rebind, quest::keep_goal_attainable).chain().run_if(on_rebind),
        pursuit::note_goal_taken.run_if(derives),
        pursuit::send_hunters.run_if(on_tick),
    );
    add_schedule(app, WorldgenSchedule).add_systems(WorldgenSchedule, systems.chain());
}

/// Makes the player, with an empty pack, in a world that has no level yet.
pub fn make_player(world: &mut World) {
    let def = world.catalog().creature(&world.catalog().rules.player).clone();
    let creature = Creature { id: def.id.clone(), hp: def.hp, ..Creature::default() };
    enlist(world, creature, Cell::default(), None);
}

/// Starts a real game: the starting kit, and the way to the first level.
pub fn begin(world: &mut World) {
    enter(world, 0, Arrival::Start);
    outfit(world, world.player(), &mut Rng::new(world.run().seed, "kit", 0));
}

fn handle(world: &mut World, action: &Action) -> Option<Outcome> {
    let (way, step, arrival, word) = match action {
        Action::Descend => (Stairs::Down, 1, Stairs::Up, "down"),
        Action::Ascend => (Stairs::Up, -1, Stairs::Down, "up"),
        _ => return None,
    };
    let depth = world.level().depth + step;
    if world.level().terrain(world.cell(world.player())).stairs != Some(way) || depth < 0 {
        return Some(Err(format!("There are no stairs {word} here.").into()));
    }
    if world.has_trait(world.player(), Trait::Rooted) {
        return Some(Err("You are held fast, and cannot take the stairs.".into()));
    }
    world.tell(Tone::Plain, format!("You go {word} the stairs."));
    world.resource_mut::<Journey>().0 = Some((depth, Arrival::At(arrival)));
    Some(Ok(Cost::Turn))
}

fn travel(world: &mut World) {
    if let Some((depth, arrival)) = world.resource_mut::<Journey>().0.take() {
        let followers = if matches!(arrival, Arrival::At(_)) { pursuit::take_followers(world) } else { Vec::new() };
        let left_depth = world.level().depth;
        let leaving = Arc::new(StoredLevel::of(world));
        world.resource_mut::<OtherLevels>().0.insert(left_depth, leaving);
        clear_level(world);
        world.resource_mut::<Jobs>().queue.clear();
        enter(world, depth, arrival);
        pursuit::place_followers(world, followers, left_depth);
    }
}

fn enter(world: &mut World, depth: i32, arrival: Arrival) {
    let catalog = world.catalog().clone();
    clear_level(world);
    match world.resource_mut::<OtherLevels>().0.remove(&depth) {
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
    let level = world.level();
    let wanted = match arrival {
        Arrival::At(stairs) => level.stairs(stairs),
        Arrival::Cell(cell) => Some(cell).filter(|&cell| level.contains(cell)),
        Arrival::Start => None,
    };
    let wanted = wanted.unwrap_or(level.start);
    let cell = free_cell_near(world, wanted).unwrap_or(wanted);
    set_cell(world, world.player(), cell);
    tend_portal(world, cell);
    let deepest = world.run().deepest.max(depth);
    world.run_mut().deepest = deepest;
    *world.resource_mut::<Sight>() = Sight::default();
    world.cue(Cue::Arrived);
}

fn draw_plan(world: &World, region: &Arc<RegionDef>, depth: i32) -> Plan {
    let catalog = world.catalog();
    let rng = Rng::new(world.run().seed, "level", depth as u64);
    if region.generator == Generator::Island {
        island::draw(catalog, region, depth, rng)
    } else {
        dungeon::draw(catalog, region, depth, depth < last_depth(world), rng)
    }
}

/// On the island, a portal stands near the traders for as long as there is somewhere for it to lead.
fn tend_portal(world: &mut World, player: Cell) {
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

fn rebind(world: &mut World) {
    let catalog = world.catalog().clone();
    world.level_mut().bind(&catalog);
    for creature in world.creatures().to_vec() {
        let cell = world.cell(creature);
        if let Some(free) = (!world.level().is_open(cell)).then(|| free_cell_near(world, cell)).flatten() {
            set_cell(world, creature, free);
        }
    }
}
