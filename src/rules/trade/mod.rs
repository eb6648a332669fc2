//! Buying and selling.

use crate::{
    content::Consume,
    model::{Cost, Creatures, Cue, GameState, Items, Logging, Outcome, Refusal, Serial, Tone, ensure, state_of},
    rules::{
        equipment::wear_and_tear,
        features::charges_spent,
        identification::{apparent_def, is_unknown, name_stack, reveal, tell_of, the},
        inventory::{
            check_fit, discard, ensure_not_goal, ensure_not_stuck, from_pack, give, has_free_place, split, take_off,
        },
        lighting::{Fuel, who},
    },
};
use bevy::ecs::prelude::{Entity, World};

pub const TRADING_RANGE: i32 = 2;

pub fn trader_nearby(world: &World) -> Option<Entity> {
    let here = world.cell(world.player());
    let distance = |&other: &Entity| world.cell(other).distance_squared(here);
    let near = |&other: &Entity| world.is_trader(other) && world.cell(other).steps_to(here) <= TRADING_RANGE;
    world.creatures().iter().copied().filter(near).min_by_key(distance)
}

/// Whether an item is on a shelf that is labelled truly.
pub fn is_labelled(world: &World, item: Entity) -> bool {
    world.bearer(item).is_some_and(|bearer| world.is_trader(bearer) && !world.species(bearer).sells_unidentified)
}

/// What is sold unlabelled costs half as much again as it seems to be worth, for what it might be.
pub fn buying_price(world: &World, item: Entity) -> i32 {
    match is_labelled(world, item) {
        true => world.item(item).shown_def().cost,
        false => apparent_def(world, item).cost * 3 / 2,
    }
    .max(1)
}

/// Half of what it seems to be worth, less for what has been used of it.
pub fn selling_price(world: &World, item: Entity) -> i32 {
    let def = apparent_def(world, item);
    let uses = [
        (state_of::<Fuel>(world, item).burnt(), def.duration()),
        (wear_and_tear(world, item), def.durability),
        (charges_spent(world, item), def.first::<Consume>().map(|consume| consume.charges)),
    ];
    let left = |price: i64, (used, full): (i32, Option<i32>)| {
        full.map_or(price, |full| price * i64::from((full - used).clamp(0, full)) / i64::from(full))
    };
    uses.into_iter().fold(i64::from(def.cost / 2), left) as i32
}

fn trader(world: &World) -> Result<Entity, Refusal> {
    trader_nearby(world).ok_or_else(|| "There is no trader here.".into())
}

pub fn buy(world: &mut World, serial: Serial) -> Outcome {
    let trader = trader(world)?;
    let item =
        world.find(serial).filter(|&item| world.parent(item) == Some(trader)).ok_or("That is not for sale here.")?;
    let player = world.player();
    let price = buying_price(world, item);
    ensure(world.run().gold >= price, || format!("That costs {price} gold, and you have {}.", world.run().gold))?;
    // Whether an unknown kind would join a stack in a full pack must not be found out for nothing.
    ensure(has_free_place(world, player) || !is_unknown(world, &world.item(item).id), || "Your pack is full.")?;
    check_fit(world, item, player)?;
    world.run_mut().earn((-price).into());
    if is_labelled(world, item) {
        reveal(world, item);
    }
    let bought = split(world, item, 1);
    tell_of(world, bought, Tone::Plain, format!("You buy {} for {price} gold.", name_stack(world, bought)));
    give(world, bought, player);
    world.cue(Cue::Traded);
    Ok(Cost::Turn)
}

pub fn sell(world: &mut World, serial: Serial) -> Outcome {
    let trader = trader(world)?;
    let item = from_pack(world, serial)?;
    let price = selling_price(world, item);
    let name = the(world, item);
    ensure_not_stuck(world, item)?;
    ensure_not_goal(world, item)?;
    ensure(world.contents(item).is_empty(), || format!("Empty {name} first."))?;
    ensure(price > 0, || format!("{} will give nothing for {name}.", who(world, trader)))?;
    take_off(world, item);
    let sold = split(world, item, 1);
    tell_of(world, sold, Tone::Plain, format!("You sell {} for {price} gold.", name_stack(world, sold)));
    world.run_mut().earn(price.into());
    // Stock is listed by true name, so an unknown thing on the shelf would be named for free.
    if is_unknown(world, &world.item(sold).id) {
        discard(world, sold);
    } else {
        give(world, sold, trader);
    }
    world.cue(Cue::Traded);
    Ok(Cost::Turn)
}
