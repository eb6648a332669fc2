//! Finding out about one item: its kind, its level and affixes, and whether it is cursed.

use super::{
    knowledge::{Knowledge, apparent_def, is_unknown, learn, learn_item},
    names::{ItemName, item_does, name_stack, tell_of, the},
};
use crate::{
    content::{Catalog, ItemDef, Wear, listed},
    model::{Creatures, GameState, Items, Logging, Lookup, Tone, note_items_handled, rng_streams, state_mut, state_of},
};
use bevy::ecs::prelude::{Component, Entity, World};

/// Whether the player knows if the item is cursed.
#[derive(Component, Clone, Default, PartialEq)]
pub struct Examined(bool);

pub fn is_examined(world: &World, item: Entity) -> bool {
    state_of::<Examined>(world, item).0
}

pub fn mark_examined(world: &mut World, item: Entity) {
    state_mut::<Examined>(world, item).0 = true;
    note_items_handled(world);
}

pub fn shows_curse(world: &World, item: Entity) -> bool {
    world.item(item).cursed > 0 && is_examined(world, item)
}

/// Whether copies of a kind can be found with a level or an affix.
pub fn may_have_secrets(catalog: &Catalog, kind: &ItemDef) -> bool {
    let is_single = kind.portable && !kind.stackable && !kind.money;
    is_single && (kind.grows() || catalog.affixes.iter().any(|affix| !affix.spawn.is_empty() && affix.fits(kind)))
}

/// Shows an item's kind, level and affixes, and says so if that is news.
pub fn reveal(world: &mut World, item: Entity) {
    learn_item(world, item);
    if world.item(item).is_revealed {
        return;
    }
    let before = ItemName::of_item(world, item).does(world.item(item).count, "proves");
    world.item_mut(item).is_revealed = true;
    if !world.item(item).is_plain() {
        tell_of(world, item, Tone::Good, format!("{before} to be {}.", name_stack(world, item)));
    }
}

/// Whether `Identify` could have anything to tell of an item.
pub fn can_be_identified(world: &World, item: Entity) -> bool {
    let own = world.item(item);
    is_unknown(world, &own.id)
        || (!is_examined(world, item) && own.def().curse_chance > 0.0)
        || (!own.is_revealed && may_have_secrets(world.catalog(), own.shown_def()))
}

pub fn identify(world: &mut World, chosen: Option<Entity>, source: Option<Entity>) {
    let mut pack = world.all_inside(world.player());
    let is_chosen_secret = |item: Entity| Some(item) == chosen && !world.item(item).is_revealed;
    pack.retain(|&item| Some(item) != source && (can_be_identified(world, item) || is_chosen_secret(item)));
    pack.sort_by_key(|&item| (Some(item) != chosen, !is_unknown(world, &world.item(item).id)));
    let Some(&item) = pack.first() else { return world.tell(Tone::Plain, "You carry nothing that is unknown.") };
    reveal(world, item);
    if examine(world, item) {
        let verdict = if world.item(item).cursed > 0 { "is cursed." } else { "is not cursed." };
        tell_of(world, item, Tone::Plain, item_does(world, item, verdict));
    }
}

/// Shows whether an item is cursed, and says whether that can matter for it.
fn examine(world: &mut World, item: Entity) -> bool {
    let is_alike = is_unknown(world, &world.item(item).id) && world.def(item).pool().is_none();
    let matters = apparent_def(world, item).has::<Wear>() || world.item(item).cursed > 0 || is_alike;
    if matters {
        mark_examined(world, item);
    }
    matters
}

/// Makes some unknown kinds known, whether or not the player has met them.
pub fn discover(world: &mut World, kinds: i32) {
    let all = world.catalog().items.iter().map(|def| def.item_id());
    let mut unknown: Vec<_> = all.filter(|id| is_unknown(world, id)).collect();
    rng_streams(world).effects.shuffle(&mut unknown);
    for id in unknown.iter().take(kinds as usize) {
        learn(world, id);
    }
}

pub fn sense_magic(world: &mut World) {
    let mut cursed = Vec::new();
    for item in world.all_inside(world.player()) {
        examine(world, item);
        if world.def(item).pool().is_some() {
            let id = world.item(item).id.clone();
            world.shared_mut::<Knowledge>().sensed.insert(id);
        }
        cursed.extend((world.item(item).cursed > 0).then(|| the(world, item)));
    }
    world.tell(Tone::Good, "You sense the good and the bad in what you carry.");
    if !cursed.is_empty() {
        world.tell(Tone::Warning, format!("There is a curse on {}.", listed(&cursed)));
    }
}
