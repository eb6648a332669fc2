//! Spending a charge of something, for the player and for creatures alike.

use super::*;

pub const MAGIC_BOLT: Rgb = Rgb([190, 170, 255]);
pub const THROW_RANGE: i32 = 8;

pub fn charges_left(item: &Item, consume: &Consume) -> i32 {
    (consume.charges - item.state.charges_spent).max(0)
}

/// Whether a use changes one item's state, so that it must first be taken from its stack.
pub fn leaves_a_mark(consume: &Consume) -> bool {
    consume.charges > 1 || consume.keep
}

/// Queues a `Consume` at a cell. Aim and range have been checked.
pub fn consume(world: &mut World, user: Entity, item: Entity, consume: &Consume, at: Cell, chosen: Option<Entity>) {
    if leaves_a_mark(consume) {
        isolate(world, item);
        world.item_mut(item).state.charges_spent += 1;
    }
    let from = world.cell(user);
    if at != from && (world.is_player(user) || world.sight().shows(at)) {
        world.cue(Cue::Bolt { from, to: at, color: consume.color.unwrap_or(MAGIC_BOLT) });
    }
    let wall = Some(at).filter(|&at| world.level().is(at, is_wall));
    let is_clear = |cell: Cell| world.level().is_open(cell) && world.sight().has_line_to(cell);
    let centre = wall.map_or(at, |wall| before_wall(from, wall, is_clear));
    let job = Job {
        wall,
        line_from: Some(from).filter(|_| consume.shape == Shape::Line),
        item: Some(item),
        spend: !leaves_a_mark(consume) || (!consume.keep && charges_left(world.item(item), consume) == 0),
        user: Some(user),
        target: world.occupant(at),
        radius: consume.radius,
        color: consume.color,
        spares_user: consume.spares_user,
        chosen,
        ..Job::at(centre, &consume.effects, one(world, item))
    };
    queue(world, job);
}

/// The mean that it heals its user, if healing is all that it does.
pub fn pure_healing(consume: &Consume) -> Option<f32> {
    let healing = |effect: &Effect| match effect {
        Effect::Heal(dice) => Some(dice.mean()),
        Effect::Message(_) => Some(0.0),
        _ => None,
    };
    let total: f32 = consume.effects.iter().map(healing).sum::<Option<f32>>()?;
    (consume.aim == Aim::User && consume.radius == 0 && total > 0.0).then_some(total)
}

/// Every recipe that joins two items, each after the item that has it and the other. Only what the player knows counts.
///
/// The order does not depend on which is named first. A recipe that names the very item comes before one for its tag.
pub fn recipes_for(world: &World, a: Entity, b: Entity) -> Vec<(Entity, Entity, &Ingredient)> {
    let enough = a != b || world.item(a).count > 1;
    let pairs = [(a, b), (b, a)].into_iter().filter(|_| enough);
    let all =
        pairs.flat_map(|(item, other)| face(world, item).all::<Ingredient>().map(move |recipe| (item, other, recipe)));
    let mut recipes: Vec<_> = all.filter(|&(_, other, recipe)| face(world, other).is(recipe.with.as_str())).collect();
    recipes.sort_by_key(|&(item, other, recipe)| {
        (face(world, other).id.as_str() != recipe.with.as_str(), &face(world, item).id, world.serial(item))
    });
    recipes
}

/// The first of those whose conditions hold.
pub fn recipe_for(world: &World, a: Entity, b: Entity) -> Option<(Entity, Entity, &Ingredient)> {
    recipes_for(world, a, b).into_iter().find(|&(item, _, recipe)| all_hold(world, item, &recipe.when))
}

pub const TRADING_RANGE: i32 = 2;

pub fn trader_nearby(world: &World) -> Option<Entity> {
    let here = world.cell(world.player());
    let distance = |&other: &Entity| world.cell(other).distance_squared(here);
    let near = |&other: &Entity| world.is_trader(other) && world.cell(other).steps_to(here) <= TRADING_RANGE;
    world.creatures().iter().copied().filter(near).min_by_key(distance)
}

pub fn buying_price(def: &ItemDef) -> i32 {
    def.cost.max(1)
}

/// Half of what it seems to be worth, less for what has been used of it.
pub fn selling_price(world: &World, item: Entity) -> i32 {
    let (def, state) = (face(world, item), &world.item(item).state);
    let uses = [
        (state.burnt, def.duration()),
        (state.wear, def.durability),
        (state.charges_spent, def.first::<Consume>().map(|consume| consume.charges)),
    ];
    let left = |price: i64, (used, full): (i32, Option<i32>)| {
        full.map_or(price, |full| price * i64::from((full - used).clamp(0, full)) / i64::from(full))
    };
    uses.into_iter().fold(i64::from(def.cost / 2), left) as i32
}
