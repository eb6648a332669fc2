//! Combining two items by a recipe.

use crate::rules::prelude::*;

pub fn combine(world: &mut World, a: Serial, b: Serial) -> Outcome {
    let (a, b) = (from_pack(world, a)?, from_pack(world, b)?);
    let (item, other, recipe) = recipe_for(world, a, b)
        .ok_or_else(|| format!("{} and {} make nothing together.", the(world, a), the(world, b)))?;
    let (recipe, player) = (recipe.clone(), world.player());
    let (item_name, other_name) = (the(world, item), the(world, other));
    ensure_not_stuck(world, item)?;
    let Some(product) = &recipe.makes else {
        ensure(recipe.effects.iter().any(|effect| would_change(world, other, effect)), || {
            format!("{other_name} has no need of that.")
        })?;
        ensure_room_to_isolate(world, other)?;
        world.tell(Tone::Plain, format!("You use {item_name} on {other_name}."));
        queue(
            world,
            Job { item: Some(other), user: Some(player), ..Job::on(world, player, &recipe.effects, item_name) },
        );
        use_up(world, item, 1);
        return Ok(Cost::Turn);
    };
    ensure_not_stuck(world, other)?;
    for source in [item, other] {
        take_off(world, source);
        use_up(world, source, 1);
    }
    learn(world, product);
    let made = ItemName::of(world, product).indefinite(recipe.count);
    world.tell(Tone::Good, format!("You make {made} from {item_name} and {other_name}."));
    for made in make_plain(world, product, recipe.count) {
        give(world, made, player);
    }
    world.cue(Cue::Found { special: false });
    Ok(Cost::Turn)
}

/// So that oil is not poured on a full lamp.
fn would_change(world: &World, item: Entity, effect: &Effect) -> bool {
    let state = &world.item(item).state;
    match effect {
        Effect::Refuel(_) => state.burnt > 0,
        Effect::Repair(_) => state.wear > 0,
        Effect::Recharge(_) => state.charges_spent > 0,
        Effect::Message(_) => false,
        _ => true,
    }
}
