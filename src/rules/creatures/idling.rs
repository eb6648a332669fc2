//! What a creature does while it is not hunting.

use super::{behaviours::try_behaviour, paths};
use crate::{
    content::{Behaviour, CreatureDef, ItemOrTag, Light, Moment, Stat, TerrainDef},
    model::{Cell, Creatures, Direction, GameState, Items, Logging, Lookup, Tone, is_goal, is_needed, rng_streams},
    rules::{
        combat::heal,
        elements::{ignite, snuff},
        equipment::stat_of,
        features::{is_on, triggers},
        identification::{name_one, name_stack, tell_of},
        inventory::{Piles, give, has_free_place, pile_at, use_up},
        lighting::{
            Aperture, BRIGHT_LIGHT, Fov, LIGHT_TO_MAKE_OUT, LightField, aperture, is_witnessed, light_level, sight, who,
        },
        spawning::make_ready,
        trade::TRADING_RANGE,
    },
};
use bevy::ecs::prelude::{Entity, World};

const ROAMING_RANGE: i32 = 7;
const SEEKING_RANGE: i32 = 8;
const HOME_RANGE: i32 = 3;
/// A searcher looks this far round where it has got to, and one of a band keeps as near to its leader.
const CASTING_RANGE: i32 = 2;
/// No light or meal draws one of a band farther than this from its leader.
const STRAYING_RANGE: i32 = 3;

/// Villagers stroll near home, and stand still to be talked to.
pub fn stroll(world: &mut World, me: Entity, def: &CreatureDef) {
    let here = world.cell(me);
    let post = world.creature(me).mind.post;
    let is_in_company =
        |world: &World| def.portrait.is_some() && here.steps_to(world.cell(world.player())) <= TRADING_RANGE;
    let rng = &mut rng_streams(world).creatures;
    let restless = rng.chance(0.25);
    let next = here + Direction::ALL[rng.below(8) as usize].offset();
    let is_bare = || world.level().is_plain(next) && pile_at(world, next).is_empty();
    // They keep to the open, where they cannot shut anyone in.
    let is_roomy =
        || next.square(1).all(|cell| world.level().is(cell, |terrain| terrain.closed.is_none() && !terrain.is_door()));
    if restless && !is_in_company(world) && next.is_within(HOME_RANGE, post) && is_bare() && is_roomy() {
        paths::try_step(world, me, next);
    }
}

pub fn roam(world: &mut World, me: Entity, def: &CreatureDef) {
    let here = world.cell(me);
    let leader = world.creature(me).mind.leader.and_then(|leader| world.find(leader));
    let leader_at = leader.filter(|&leader| leader != me && world.is_enemy(leader)).map(|leader| world.cell(leader));
    let has_strayed = leader_at.is_some_and(|there| there.steps_to(here) > STRAYING_RANGE);
    if def.does(&Behaviour::Ambusher)
        || (!has_strayed && def.behaviours.iter().any(|behaviour| try_behaviour(world, me, def, behaviour, None)))
    {
        return;
    }
    let mind = &world.creature(me).mind;
    if let Some(there) = leader_at {
        if there.steps_to(here) > CASTING_RANGE {
            paths::approach(world, me, there);
        }
        return;
    }
    let goal = if def.does(&Behaviour::Guards) { Some(mind.post) } else { mind.goal };
    if goal.is_some_and(|goal| paths::approach(world, me, goal)) {
        return;
    }
    let rng = &mut rng_streams(world).creatures;
    let sets_off = rng.chance(0.3);
    let next = here + Cell::new(rng.between(-ROAMING_RANGE, ROAMING_RANGE), rng.between(-ROAMING_RANGE, ROAMING_RANGE));
    let goal = Some(next).filter(|&next| sets_off && world.level().is_plain(next));
    world.creature_mut(me).mind.goal = goal;
}

/// Goes to where it last saw or heard something, and casts about there.
pub fn search(world: &mut World, me: Entity, def: &CreatureDef) {
    if def.does(&Behaviour::Snuffer) && snuff_beside(world, me) {
        return;
    }
    let here = world.cell(me);
    let is_open = |goal: &Cell| goal.steps_to(here) > 1 || world.level().is_open(*goal);
    if world.creature(me).mind.goal.filter(is_open).is_some_and(|goal| paths::approach(world, me, goal)) {
        return;
    }
    let rng = &mut rng_streams(world).creatures;
    let next = here + Cell::new(rng.between(-CASTING_RANGE, CASTING_RANGE), rng.between(-CASTING_RANGE, CASTING_RANGE));
    let goal = Some(next).filter(|&next| world.level().is_plain(next));
    world.creature_mut(me).mind.goal = goal;
}

fn can_be_snuffed(world: &World, cell: Cell) -> bool {
    let is_lit = |&item: &Entity| {
        world.def(item).has::<Light>() && is_on(world, item) && aperture(world, item) != Aperture::Closed
    };
    world.level().is(cell, |terrain| terrain.snuffed.is_some()) || pile_at(world, cell).iter().any(is_lit)
}

pub fn snuff_beside(world: &mut World, me: Entity) -> bool {
    let Some(cell) = world.cell(me).square(1).find(|&cell| can_be_snuffed(world, cell)) else { return false };
    if sight(world).shows(cell) {
        world.tell(Tone::Warning, format!("{} smothers a light.", who(world, me)));
    }
    snuff(world, cell);
    true
}

/// Takes a step toward the nearest cell in sight that is `wanted`. Says whether there is one, and a way to it.
fn seek(world: &mut World, me: Entity, wanted: impl Fn(&World, Cell) -> bool) -> bool {
    nearest(world, me, wanted).is_some_and(|goal| paths::approach(world, me, goal))
}

/// The same for a cell where an item lies that is `wanted`.
fn seek_item(world: &mut World, me: Entity, wanted: impl Fn(&World, Entity) -> bool) -> bool {
    const FEW_PILES: usize = 100;
    let here = world.cell(me);
    let piles = world.shared::<Piles>();
    let has_one = |pile: &[Entity]| pile.iter().any(|&item| wanted(world, item));
    // Most of the time there is none near, and going through the piles shows that sooner than looking round.
    let is_near = |(cell, pile): (Cell, &[Entity])| cell.steps_to(here) <= SEEKING_RANGE && has_one(pile);
    let may_find = piles.count() > FEW_PILES || piles.iter().any(is_near);
    let goal = may_find.then(|| nearest(world, me, |_, cell| has_one(piles.at(cell)))).flatten();
    goal.is_some_and(|goal| paths::approach(world, me, goal))
}

fn nearest(world: &World, me: Entity, wanted: impl Fn(&World, Cell) -> bool) -> Option<Cell> {
    let here = world.cell(me);
    let mut found = Vec::new();
    Fov::new(&world.level().opaque, here, SEEKING_RANGE).visit(|cell| {
        if wanted(world, cell) {
            found.push(cell);
        }
    });
    found.into_iter().min_by_key(|cell| cell.distance_squared(here))
}

pub fn seek_light_to_snuff(world: &mut World, me: Entity) -> bool {
    snuff_beside(world, me) || seek(world, me, can_be_snuffed)
}

pub fn seek_brazier_to_light(world: &mut World, me: Entity) -> bool {
    let is_cold = |terrain: &TerrainDef| {
        !terrain.beacon
            && terrain.sparks == 0
            && terrain.kindled.as_ref().is_some_and(|lit| world.catalog().terrain(lit).solid)
    };
    let level = world.level();
    match nearest(world, me, |_, cell| level.is(cell, is_cold)) {
        Some(beside) if beside.steps_to(world.cell(me)) == 1 => {
            ignite(world, beside);
            true
        }
        cold => cold.is_some_and(|cell| paths::approach(world, me, cell)),
    }
}

pub fn scavenge(world: &mut World, me: Entity) -> bool {
    if !has_free_place(world, me) {
        return false;
    }
    let is_prize = |world: &World, item: Entity| world.def(item).portable && !is_goal(world, item);
    let Some(item) = pile_at(world, world.cell(me)).iter().copied().find(|&item| is_prize(world, item)) else {
        return seek_item(world, me, is_prize);
    };
    if is_witnessed(world, me) {
        tell_of(world, item, Tone::Plain, format!("{} picks up {}.", who(world, me), name_stack(world, item)));
    }
    let item = give(world, item, me);
    triggers::run(world, item, Moment::PickUp, None);
    make_ready(world, me, item);
    true
}

/// A meal takes a few turns, which is what makes bait worth laying.
pub fn seek_food(world: &mut World, me: Entity, food: &ItemOrTag) -> bool {
    const FINISHING_CHANCE: f32 = 0.25;
    let is_meal = |world: &World, item: Entity| world.def(item).is(food.as_str()) && !is_needed(world, item);
    let piles = world.shared::<Piles>();
    let here = world.cell(me);
    let kinds = world.catalog().meals.get(food).into_iter().flatten();
    // Asked first, so that other things lying about cost nothing.
    if !kinds.flat_map(|id| piles.cells_with(id)).any(|cell| cell.steps_to(here) <= SEEKING_RANGE) {
        return false;
    }
    let beside = here.square(1).flat_map(|cell| piles.at(cell)).copied().find(|&item| is_meal(world, item));
    let Some(meal) = beside else {
        return seek_item(world, me, is_meal);
    };
    if rng_streams(world).creatures.chance(FINISHING_CHANCE) {
        if is_witnessed(world, me) {
            tell_of(world, meal, Tone::Plain, format!("{} eats {}.", who(world, me), name_one(world, meal)));
        }
        use_up(world, meal, 1);
        heal(world, me, stat_of(world, me, Stat::MaxHp) / 2);
    }
    true
}

pub fn follow_player(world: &mut World, me: Entity) {
    const AT_HEEL: i32 = 2;
    let player = world.cell(world.player());
    if player.steps_to(world.cell(me)) > AT_HEEL || !sight(world).has_line_to(world.cell(me)) {
        paths::approach(world, me, player);
    }
}

pub fn seek_brightest_light(world: &mut World, me: Entity) -> bool {
    let here = world.cell(me);
    let fov = Fov::new(&world.level().opaque, here, 2 * SEEKING_RANGE);
    let near = world.shared::<LightField>().lamps_near(here, 2 * SEEKING_RANGE);
    let lamps = near.filter(|lamp| lamp.cell != here && fov.contains(lamp.cell));
    match lamps.max_by_key(|lamp| lamp.color.strength() * lamp.range).map(|lamp| lamp.cell) {
        Some(beside) if beside.steps_to(here) <= 1 => paths::step_at_random(world, me),
        brightest => brightest.is_some_and(|cell| paths::approach(world, me, cell)),
    }
}

pub fn seek_shade(world: &mut World, me: Entity) -> bool {
    light_level(world, world.cell(me)) >= BRIGHT_LIGHT
        && seek(world, me, |world, cell| world.is_free(cell) && light_level(world, cell) < LIGHT_TO_MAKE_OUT)
}
