//! What every frame shows, asked of the game only when the game has changed.

use super::bindings::Command;
use crate::{
    content::{Consume, Effect, Outfit},
    seen::{Cell, Game, QuickSlot, SeenAbility, SeenCreature, SeenItem, SeenSurge, Status},
};
use bevy::prelude::*;

use std::collections::BTreeSet;

#[derive(Resource)]
pub struct SeenCache {
    pub revision: u64,
    pub status: Status,
    /// With what is in its pouches.
    pub pack: Vec<SeenItem>,
    pub creatures: Vec<SeenCreature>,
    pub underfoot: Vec<SeenItem>,
    pub outfit: Outfit,
    pub light: Option<SeenItem>,
    pub abilities: Vec<SeenAbility>,
    pub has_shutter: bool,
    /// Some power could be bought now.
    pub can_learn: bool,
    pub announced: BTreeSet<Cell>,
    pub telltale: Vec<Cell>,
    pub surges: Vec<SeenSurge>,
    pub quick: Vec<Option<Pinned>>,
}

/// What a quick slot holds.
pub enum Pinned {
    Item(Box<SeenItem>),
    Ability(Box<SeenAbility>),
}

impl SeenCache {
    /// Also brings the quick slots up to date with the pack.
    pub fn build(game: &mut Game) -> SeenCache {
        let abilities = game.seen().abilities();
        let carried = game.seen().carried();
        update_quick_slots(game, &carried, &abilities);
        let seen = game.seen();
        let pinned = |slot: &Option<QuickSlot>| match slot.as_ref()? {
            QuickSlot::Item(serial) => seen.item(*serial).map(Box::new).map(Pinned::Item),
            QuickSlot::Ability(id) => {
                abilities.iter().find(|ability| ability.id == *id).cloned().map(Box::new).map(Pinned::Ability)
            }
        };
        let quick = seen.quick_slots().iter().map(pinned).collect();
        SeenCache {
            revision: game.revision(),
            status: seen.status(),
            pack: carried,
            abilities,
            has_shutter: seen.shutter().is_some(),
            can_learn: seen.can_learn(),
            announced: seen.announced_cells(),
            telltale: seen.telltale_steps(),
            surges: seen.surges(),
            creatures: seen.creatures(),
            underfoot: seen.items_at(seen.here()),
            outfit: seen.outfit(),
            light: seen.handiest_light(),
            quick,
        }
    }
}

/// Empties the slots whose item or ability is gone, and fills empty ones. If all hold items, an ability takes the last.
fn update_quick_slots(game: &mut Game, carried: &[SeenItem], abilities: &[SeenAbility]) {
    let mut slots = game.seen().quick_slots().to_vec();
    slots.resize(Command::QUICK.len(), None);
    for slot in &mut slots {
        slot.take_if(|pinned| match pinned {
            QuickSlot::Item(serial) => carried.iter().all(|item| item.serial != *serial),
            QuickSlot::Ability(id) => abilities.iter().all(|ability| ability.id != *id),
        });
    }
    // Food and upgrades are never needed in a hurry.
    let is_urgent =
        |consume: &Consume| !consume.effects.iter().any(|effect| matches!(effect, Effect::Feed(_) | Effect::Chosen(_)));
    let is_handy =
        |item: &&SeenItem| item.apparent.all().any(is_urgent) && !item.is_unknown() && !item.apparent.harmful;
    let abilities = abilities.iter().map(|ability| QuickSlot::Ability(ability.id.clone()));
    for new in abilities.chain(carried.iter().filter(is_handy).map(|item| QuickSlot::Item(item.serial))) {
        let is_ability = |slot: &Option<QuickSlot>| matches!(slot, Some(QuickSlot::Ability(_)));
        let new = Some(new);
        let last = slots.len() - 1;
        let spare = (is_ability(&new) && !slots.iter().any(is_ability)).then_some(last);
        if let Some(free) = slots.iter().position(Option::is_none).or(spare).filter(|_| !slots.contains(&new)) {
            slots[free] = new;
        }
    }
    game.set_quick_slots(slots);
}
