//! Combining two items by a recipe.

use crate::rules::prelude::*;

pub fn combine(world: &mut World, a: Serial, b: Serial) -> Outcome {
    let (a, b) = (from_pack(world, a)?, from_pack(world, b)?);
    let (item, other, recipe) = recipe_for(world, a, b).ok_or_else(|| why_not(world, a, b))?;
    let (recipe, player) = (recipe.clone(), world.player());
    let (item_name, other_name) = (the(world, item), the(world, other));
    ensure_not_stuck(world, item)?;
    ensure_not_goal(world, item)?;
    let Some(product) = &recipe.makes else {
        ensure(recipe.effects.iter().any(|effect| would_change(world, other, effect)), || {
            item_does(world, other, "has no need of that.")
        })?;
        ensure_room_to_isolate(world, other)?;
        world.tell(Tone::Plain, format!("You use {item_name} on {other_name}."));
        queue(
            world,
            Job { item: Some(other), user: Some(player), ..Job::on(world, player, &recipe.effects, one(world, item)) },
        );
        use_up(world, item, 1);
        return Ok(Cost::Turn);
    };
    ensure_not_stuck(world, other)?;
    ensure_not_goal(world, other)?;
    let used_up = [item, other].into_iter().map(|source| world.item(source)).filter(|source| source.count == 1);
    let freed = used_up.filter_map(|source| source.letter).min();
    for source in [item, other] {
        take_off(world, source);
        use_up(world, source, 1);
    }
    learn(world, product);
    let made = ItemName::of(world, product).indefinite(recipe.count);
    world.tell(Tone::Good, format!("You make {made} from {item_name} and {other_name}."));
    for made in make_plain(world, product, recipe.count) {
        world.item_mut(made).letter = freed;
        give(world, made, player);
    }
    world.cue(Cue::Found { special: false });
    Ok(Cost::Turn)
}

fn why_not(world: &World, a: Entity, b: Entity) -> String {
    let unmet = |&(item, _, recipe): &(Entity, Entity, &Ingredient)| first_unmet(world, item, recipe.when.iter());
    let both = format!("{} and {}", the(world, a), the(world, b));
    match recipes_for(world, a, b).iter().find_map(unmet) {
        Some(unmet) => format!("{both} combine only {unmet}."),
        None => format!("{both} make nothing together."),
    }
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
