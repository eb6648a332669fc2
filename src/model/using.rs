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
    let job = Job {
        item: Some(item),
        spend: !leaves_a_mark(consume) || (!consume.keep && charges_left(world.item(item), consume) == 0),
        user: Some(user),
        target: world.occupant(at),
        radius: consume.radius,
        color: consume.color,
        spares_user: consume.spares_user,
        chosen,
        ..Job::at(at, &consume.effects, ItemName::of(world, &world.item(item).id).indefinite(1))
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

/// The recipe that joins two items, in either order, and which of them has it. Only what the player knows counts.
pub fn recipe_for(world: &World, a: Entity, b: Entity) -> Option<(Entity, Entity, &Ingredient)> {
    let enough = a != b || world.item(a).count > 1;
    [(a, b), (b, a)].into_iter().filter(|_| enough).find_map(|(item, other)| {
        let fits =
            |recipe: &&Ingredient| face(world, other).is(recipe.with.as_str()) && all_hold(world, item, &recipe.when);
        // A recipe that names the very item wins over one that asks for its tag.
        let is_general = |recipe: &&Ingredient| face(world, other).id.as_str() != recipe.with.as_str();
        Some((item, other, face(world, item).all::<Ingredient>().filter(fits).min_by_key(is_general)?))
    })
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
