//! The deep is made for someone who has found its upgrades, which levels made by an older release do not hold.

use crate::{
    model::{Creatures, GameState, Logging, Rng, Tone, make_item},
    rules::{inventory::give, spawning::pick_item},
};
use bevy::ecs::prelude::World;

/// Hands an older run, once, the supplies that are tied to the depths that it has already reached.
pub fn make_up_supplies(world: &mut World) {
    if world.run().supplied || world.run().arena {
        return;
    }
    world.run_mut().supplied = true;
    let catalog = world.catalog().clone();
    let rng = &mut Rng::new(world.run().seed, "arrears", 0);
    let mut owed = Vec::new();
    for depth in 0..=world.run().deepest {
        let supplies = catalog.region(depth).into_iter().flat_map(|region| &region.supplies);
        for supply in supplies.filter(|supply| supply.depths.contains(&depth)) {
            for _ in 0..supply.count {
                let kind = rng.chance(supply.chance).then(|| pick_item(&catalog, supply.item.as_str(), depth, rng));
                owed.extend(kind.flatten());
            }
        }
    }
    if !owed.is_empty() {
        world.tell(
            Tone::Good,
            "The dungeon has changed since this run began. What you missed is in your pack, or at your feet.",
        );
    }
    let player = world.player();
    for kind in owed {
        let item = make_item(world, kind.item_id(), 1);
        give(world, item, player);
    }
}
