//! Buying and selling.

use super::prelude::*;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct TradeSchedule;

pub fn plugin(app: &mut App) {
    add_schedule(app, TradeSchedule).add_systems(TradeSchedule, handles(handle));
}

fn handle(world: &mut World, action: &Action) -> Option<Outcome> {
    let trader = |world: &World| trader_nearby(world).ok_or_else(|| Refusal::from("There is no trader here."));
    match *action {
        Action::Buy(item) => Some(trader(world).and_then(|trader| buy(world, trader, item))),
        Action::Sell(item) => Some(trader(world).and_then(|trader| sell(world, trader, item))),
        _ => None,
    }
}

fn buy(world: &mut World, trader: Entity, serial: Serial) -> Outcome {
    let item =
        world.find(serial).filter(|&item| world.parent(item) == Some(trader)).ok_or("That is not for sale here.")?;
    let (player, price) = (world.player(), buying_price(world.def(item)));
    ensure(world.run().gold >= price, || format!("That costs {price} gold, and you have {}.", world.run().gold))?;
    // Whether an unknown kind would join a stack in a full pack must not be found out for nothing.
    ensure(has_free_place(world, player) || !is_unknown(world, &world.item(item).id), || "Your pack is full.")?;
    check_fit(world, item, player)?;
    world.run_mut().earn((-price).into());
    learn_item(world, item);
    let bought = split(world, item, 1);
    world.tell_of(bought, Tone::Plain, format!("You buy {} for {price} gold.", some(world, bought)));
    give(world, bought, player);
    world.cue(Cue::Traded);
    Ok(Cost::Turn)
}

fn sell(world: &mut World, trader: Entity, serial: Serial) -> Outcome {
    let item = from_pack(world, serial)?;
    let (price, name) = (selling_price(world, item), the(world, item));
    ensure_not_stuck(world, item)?;
    ensure_not_goal(world, item)?;
    ensure(world.contents(item).is_empty(), || format!("Empty {name} first."))?;
    ensure(price > 0, || format!("{} will give nothing for {name}.", who(world, trader)))?;
    take_off(world, item);
    let sold = split(world, item, 1);
    world.tell_of(sold, Tone::Plain, format!("You sell {} for {price} gold.", some(world, sold)));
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
