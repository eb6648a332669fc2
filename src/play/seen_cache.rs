//! What every frame shows, asked of the game only when the game has changed.

use super::bindings::Command;
use crate::{
    content::{Consume, Effect, Outfit},
    seen::{Game, SeenCreature, SeenItem, Status},
};
use bevy::prelude::*;

#[derive(Resource)]
pub struct SeenCache {
    pub revision: u64,
    pub status: Status,
    pub pack: Vec<SeenItem>,
    pub creatures: Vec<SeenCreature>,
    pub underfoot: Vec<SeenItem>,
    pub outfit: Outfit,
    pub light: Option<SeenItem>,
    pub quick: Vec<Option<SeenItem>>,
}

impl SeenCache {
    /// Also brings the quick slots up to date with the pack.
    pub fn build(game: &mut Game) -> SeenCache {
        let pack = game.seen().pack();
        update_quick_slots(game, &pack);
        let seen = game.seen();
        SeenCache {
            revision: game.revision(),
            status: seen.status(),
            pack,
            creatures: seen.creatures(),
            underfoot: seen.items_at(seen.here()),
            outfit: seen.outfit(),
            light: seen.handiest_light(),
            quick: seen.quick_slots().iter().map(|slot| slot.and_then(|serial| seen.item(serial))).collect(),
        }
    }
}

/// Empties the slots whose items have left the pack, and fills empty ones with things that can be used.
fn update_quick_slots(game: &mut Game, pack: &[SeenItem]) {
    let mut slots = game.seen().quick_slots().to_vec();
    slots.resize(Command::QUICK.len(), None);
    for slot in &mut slots {
        slot.take_if(|serial| pack.iter().all(|item| item.serial != *serial));
    }
    // Food is never needed in a hurry.
    let is_urgent = |consume: &Consume| !consume.effects.iter().any(|effect| matches!(effect, Effect::Feed(_)));
    let is_handy =
        |item: &&SeenItem| item.apparent.all().any(is_urgent) && !item.is_unknown() && !item.apparent.harmful;
    for item in pack.iter().filter(is_handy) {
        let is_placed = slots.contains(&Some(item.serial));
        if let Some(free) = slots.iter_mut().find(|slot| slot.is_none() && !is_placed) {
            *free = Some(item.serial);
        }
    }
    game.set_quick_slots(slots);
}
