//! What a creature does while it is not hunting.

use super::paths;
use crate::rules::prelude::*;

const ROAMING_RANGE: i32 = 7;
const ERRAND_RANGE: i32 = 8;
const HOME_RANGE: i32 = 3;

/// Villagers stroll near home, and stand still to be talked to.
pub fn potter(world: &mut World, me: Entity, def: &CreatureDef) {
    let (here, post) = (world.cell(me), world.creature(me).mind.post);
    let is_in_company = def.portrait.is_some() && here.steps_to(world.cell(world.player())) <= TRADING_RANGE;
    let rng = &mut streams(world).creatures;
    let (restless, next) = (rng.chance(0.25), here + Direction::ALL[rng.below(8) as usize].offset());
    let is_bare = world.level().is_plain(next) && world.pile(next).is_empty();
    // They keep to the open, where they cannot shut anyone in.
    let is_roomy =
        || next.square(1).all(|cell| world.level().is(cell, |terrain| terrain.closed.is_none() && !terrain.is_door()));
    if restless && !is_in_company && next.is_within(HOME_RANGE, post) && is_bare && is_roomy() {
        paths::try_step(world, me, next);
    }
}

pub fn roam(world: &mut World, me: Entity, def: &CreatureDef) {
    let here = world.cell(me);
    if def.does(&Behaviour::Ambusher) || def.behaviours.iter().any(|behaviour| run_errand(world, me, behaviour)) {
        return;
    }
    let mind = &world.creature(me).mind;
    let goal = if def.does(&Behaviour::Guards) { Some(mind.post) } else { mind.goal };
    if goal.is_some_and(|goal| paths::approach(world, me, goal)) {
        return;
    }
    let rng = &mut streams(world).creatures;
    let (sets_off, next) = (
        rng.chance(0.3),
        here + Cell::new(rng.between(-ROAMING_RANGE, ROAMING_RANGE), rng.between(-ROAMING_RANGE, ROAMING_RANGE)),
    );
    let goal = Some(next).filter(|&next| sets_off && world.level().is_plain(next));
    world.creature_mut(me).mind.goal = goal;
}

/// Says whether the behaviour took the creature's turn.
fn run_errand(world: &mut World, me: Entity, behaviour: &Behaviour) -> bool {
    let here = world.cell(me);
    let nearest = |world: &World, wanted: &dyn Fn(Cell) -> bool| {
        let in_sight = Fov::new(&world.level().opaque, here, ERRAND_RANGE).cells();
        in_sight.into_iter().filter(|&cell| wanted(cell)).min_by_key(|cell| cell.distance_squared(here))
    };
    let goal = match behaviour {
        Behaviour::Snuffer if snuff_beside(world, me) => return true,
        Behaviour::Snuffer => nearest(world, &|cell| can_be_snuffed(world, cell)),
        Behaviour::Lamplighter => {
            let is_cold = |terrain: &TerrainDef| {
                !terrain.beacon && terrain.kindled.as_ref().is_some_and(|lit| world.catalog().terrain(lit).solid)
            };
            let cold = nearest(world, &|cell| world.level().is(cell, is_cold));
            if let Some(beside) = cold.filter(|cell| cell.steps_to(here) == 1) {
                ignite(world, beside);
                return true;
            }
            cold
        }
        Behaviour::Scavenger if has_free_place(world, me) => {
            let is_prize = |world: &World, item: Entity| world.def(item).portable && !is_goal(world, item);
            if let Some(item) = world.pile(here).iter().copied().find(|&item| is_prize(world, item)) {
                if is_witnessed(world, me) {
                    world.tell_of(item, Tone::Plain, format!("{} picks up {}.", who(world, me), some(world, item)));
                }
                let item = give(world, item, me);
                make_ready(world, me, item);
                return true;
            }
            nearest(world, &|cell| world.pile(cell).iter().any(|&item| is_prize(world, item)))
        }
        Behaviour::LightDrawn => {
            let fov = Fov::new(&world.level().opaque, here, 2 * ERRAND_RANGE);
            let lamps = world
                .resource::<LightField>()
                .lamps_near(here, 2 * ERRAND_RANGE)
                .filter(|lamp| lamp.cell != here && fov.contains(lamp.cell));
            let brightest = lamps.max_by_key(|lamp| strength(lamp.color) * lamp.range).map(|lamp| lamp.cell);
            if brightest.is_some_and(|cell| cell.steps_to(here) <= 1) {
                return paths::step_at_random(world, me);
            }
            brightest
        }
        Behaviour::LightShy if light_level(world, here) >= BRIGHT_LIGHT => {
            nearest(world, &|cell| world.is_free(cell) && light_level(world, cell) < LIGHT_TO_MAKE_OUT)
        }
        _ => None,
    };
    goal.is_some_and(|goal| paths::approach(world, me, goal))
}

fn can_be_snuffed(world: &World, cell: Cell) -> bool {
    let is_lit = |&item: &Entity| world.def(item).has::<Light>() && world.item(item).is_on(world.def(item));
    world.level().is(cell, |terrain| terrain.snuffed.is_some()) || world.pile(cell).iter().any(is_lit)
}

pub fn snuff_beside(world: &mut World, me: Entity) -> bool {
    let Some(cell) = world.cell(me).square(1).find(|&cell| can_be_snuffed(world, cell)) else { return false };
    if world.sight().shows(cell) {
        world.tell(Tone::Warning, format!("{} smothers a light.", who(world, me)));
    }
    snuff(world, cell);
    true
}
