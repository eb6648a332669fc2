//! Combining two items by a recipe.

use crate::{
    content::{Effect, Ingredient, Wear},
    model::{
        Cost, Creatures, Cue, GameState, Items, Logging, MAX_ITEM_LEVEL, Outcome, QueuedEffects, Serial, Tone, enqueue,
        ensure, state_of,
    },
    rules::{
        equipment::wear_and_tear,
        features::{all_hold, charges_spent, first_unmet},
        identification::{ItemName, apparent_def, is_unknown, item_does, learn, may_have_secrets, name_one, the},
        inventory::{
            change_quality, ensure_not_goal, ensure_not_stuck, ensure_room_to_isolate, from_pack, give, make_plain,
            pack_letter, prefer_letter, take_off, use_up,
        },
        lighting::Fuel,
    },
};
use bevy::ecs::prelude::{Entity, World};

pub fn combine(world: &mut World, a: Serial, b: Serial) -> Outcome {
    let a = from_pack(world, a)?;
    let b = from_pack(world, b)?;
    let (item, other, recipe) = recipe_for(world, a, b).ok_or_else(|| why_not(world, a, b))?;
    let recipe = recipe.clone();
    let player = world.player();
    let item_name = the(world, item);
    let other_name = the(world, other);
    ensure_not_stuck(world, item)?;
    ensure_not_goal(world, item)?;
    let Some(product) = &recipe.makes else {
        ensure(recipe.effects.iter().any(|effect| would_change(world, other, effect)), || {
            item_does(world, other, "has no need of that.")
        })?;
        ensure_room_to_isolate(world, other)?;
        world.tell(Tone::Plain, format!("You use {item_name} on {other_name}."));
        enqueue(
            world,
            QueuedEffects {
                item: Some(other),
                user: Some(player),
                ..QueuedEffects::on(world, player, &recipe.effects, name_one(world, item))
            },
        );
        use_up(world, item, 1);
        return Ok(Cost::Turn);
    };
    ensure_not_stuck(world, other)?;
    ensure_not_goal(world, other)?;
    let used_up = [item, other].into_iter().filter(|&source| world.item(source).count == 1);
    let freed = used_up.filter_map(|source| pack_letter(world, source)).min();
    let best = [item, other].into_iter().map(|source| world.item(source)).max_by_key(|source| source.quality().level);
    let inherited = best.map(|source| (source.quality().level, source.is_revealed)).filter(|&(level, _)| level > 0);
    for source in [item, other] {
        take_off(world, source);
        use_up(world, source, 1);
    }
    learn(world, product);
    let made = ItemName::of(world, product).indefinite(recipe.count);
    world.tell(Tone::Good, format!("You make {made} from {item_name} and {other_name}."));
    for made in make_plain(world, product, recipe.count) {
        // Upgrades are few, and are not lost to a recipe.
        if let Some((level, is_revealed)) = inherited.filter(|_| may_have_secrets(world.catalog(), world.def(made))) {
            change_quality(world, made, |quality| quality.level = level);
            world.item_mut(made).is_revealed = is_revealed;
        }
        prefer_letter(world, made, freed);
        give(world, made, player);
    }
    world.cue(Cue::ItemGained { special: false });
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

/// Every recipe that joins two items, each after the item that has it and the other. Only what the player knows counts.
///
/// The order does not depend on which is named first. A recipe that names the very item comes before one for its tag.
fn recipes_for(world: &World, a: Entity, b: Entity) -> Vec<(Entity, Entity, &Ingredient)> {
    let enough = a != b || world.item(a).count > 1;
    let pairs = [(a, b), (b, a)].into_iter().filter(|_| enough);
    let all = pairs.flat_map(|(item, other)| {
        apparent_def(world, item).all::<Ingredient>().map(move |recipe| (item, other, recipe))
    });
    let mut recipes: Vec<_> =
        all.filter(|&(_, other, recipe)| apparent_def(world, other).is(recipe.with.as_str())).collect();
    recipes.sort_by_key(|&(item, other, recipe)| {
        (
            apparent_def(world, other).id.as_str() != recipe.with.as_str(),
            &apparent_def(world, item).id,
            world.serial(item),
        )
    });
    recipes
}

/// The first of those whose conditions hold.
pub fn recipe_for(world: &World, a: Entity, b: Entity) -> Option<(Entity, Entity, &Ingredient)> {
    recipes_for(world, a, b).into_iter().find(|&(item, _, recipe)| all_hold(world, item, &recipe.when))
}

/// It seems to grow, or is of an unknown kind that might.
pub fn may_grow(world: &World, item: Entity) -> bool {
    let seeming = apparent_def(world, item);
    seeming.grows() || (is_unknown(world, &world.item(item).id) && !seeming.stackable)
}

/// As far as the player knows. So that oil is not poured on a full lamp.
pub fn would_change(world: &World, item: Entity, effect: &Effect) -> bool {
    match effect {
        Effect::Refuel(turns) if turns.typical() < 0 => apparent_def(world, item).duration().is_some(),
        Effect::Imbue(id) => {
            let own = world.item(item);
            let is_there = own.is_revealed && own.quality().affixes.contains(id);
            !is_there && world.catalog().affix_fits(id, apparent_def(world, item))
        }
        Effect::Strip if world.item(item).is_revealed => !world.item(item).quality().affixes.is_empty(),
        Effect::Strip => may_have_secrets(world.catalog(), apparent_def(world, item)),
        Effect::Curse => apparent_def(world, item).has::<Wear>(),
        Effect::Upgrade(levels) => {
            let may_be_affixed =
                !world.item(item).is_revealed && may_have_secrets(world.catalog(), apparent_def(world, item));
            let is_at_limit = levels.typical() > 0 && world.item(item).shown_level() == MAX_ITEM_LEVEL;
            (may_grow(world, item) || may_be_affixed) && !is_at_limit
        }
        Effect::If(..) | Effect::OneOf(_) | Effect::Repeat(..) => {
            effect.branches().flatten().any(|inner| would_change(world, item, inner))
        }
        Effect::Refuel(_) => state_of::<Fuel>(world, item).burnt() > 0,
        Effect::Repair(_) => wear_and_tear(world, item) > 0,
        Effect::Recharge(_) => charges_spent(world, item) > 0,
        Effect::Message(_) => false,
        _ => true,
    }
}
