//! The levels and affixes that things are found with.

use crate::{
    content::{Wear, spawn_weight},
    model::{GameState, Items, Rng},
    rules::{
        identification::may_have_secrets,
        inventory::{change_quality, is_stackable},
    },
};
use bevy::ecs::prelude::{Entity, World};

/// Finds can be one level better for each so many levels of depth.
const DEPTHS_A_LEVEL: i32 = 4;

pub fn roll_quality(world: &mut World, item: Entity, depth: i32, rng: &mut Rng) {
    let catalog = world.catalog().clone();
    let kind = world.def(item).clone();
    if !may_have_secrets(&catalog, &kind) || is_stackable(world, &world.item(item).id) {
        return;
    }
    let most = if kind.grows() { 1 + depth / DEPTHS_A_LEVEL } else { 0 };
    let level = (0..most).take_while(|_| rng.chance(catalog.rules.level_chance)).count() as i32;
    let fitting = catalog.affixes.iter().filter(|affix| affix.fits(&kind));
    let weighed = fitting.map(|affix| (affix, spawn_weight(&affix.spawn, depth.max(1))));
    let affix = rng.chance(catalog.rules.affix_chance).then(|| rng.weighted(weighed)).flatten();
    change_quality(world, item, |quality| {
        quality.level = level;
        quality.affixes.extend(affix.map(|affix| affix.id.clone()));
    });
    if affix.is_some_and(|affix| affix.harmful) && kind.has::<Wear>() {
        world.item_mut(item).cursed = 1;
    }
}
