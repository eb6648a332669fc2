//! Effects that change items.

use crate::{
    content::{AffixId, Effect, ItemDef, ItemId, ItemOrTag, Light, Wear},
    model::{
        Counters, Creatures, Cue, GameState, Item, Items, Logging, Quality, Tone, Worn, is_goal, reset_state,
        rng_streams,
    },
    rules::{
        crafting::{may_grow, would_change},
        equipment::slots_of,
        features::{Clocks, is_on, switch},
        identification::{
            ItemName, PersonalName, apparent_def, item_does, learn, mark_examined, name_one, name_stack, personal_name,
            reveal, shows_curse, tell_of,
        },
        inventory::{at_fingertips, capacity, change_kind, change_quality, hand_over, use_up},
        lighting::{fuel_left, is_witnessed, put_out},
    },
};
use bevy::ecs::prelude::{Entity, World};

pub fn turn(world: &mut World, item: Entity, on: bool) {
    let def = world.def(item).clone();
    match (is_on(world, item), on) {
        (true, false) => put_out(world, item, if def.has::<Light>() { "goes out" } else { "turns off" }),
        (false, true) if fuel_left(world, item) != Some(0) => switch(world, item, true),
        _ => {}
    }
}

/// The goal outlasts everything, and an item whose definition is missing waits for it unchanged.
pub fn can_be_destroyed(world: &World, item: Entity) -> bool {
    world.is_item(item) && !is_goal(world, item) && !world.item(item).is_missing()
}

/// It keeps its place, letter, curse, level and name and the affixes that still fit, and stays on if it is worn in the same way.
pub fn transform(world: &mut World, item: Entity, id: &ItemId) {
    if !can_be_destroyed(world, item) {
        return;
    }
    let old = world.item(item).clone();
    let slots = slots_of(world, item);
    let becomes = ItemName::of(world, &old.id).does(old.count, "becomes");
    let keeps_showing_curse = shows_curse(world, item);
    let name = PersonalName::new(personal_name(world, item).map(String::from));
    reset_state(world, item);
    world.entity_mut(item).insert((Clocks::default(), name));
    world.item_mut(item).counters = Counters::default();
    if keeps_showing_curse {
        mark_examined(world, item);
    }
    change_kind(world, item, id.clone());
    if !old.is_plain() {
        let catalog = world.catalog().clone();
        let kind = catalog.item(id);
        change_quality(world, item, |quality| {
            quality.level *= i32::from(kind.grows());
            quality.affixes.retain(|affix| catalog.affixes.get(affix.as_str()).is_none_or(|affix| affix.fits(kind)));
        });
    }
    if is_witnessed(world, item) {
        tell_of(world, item, Tone::Plain, format!("{becomes} {}.", name_stack(world, item)));
    }
    if !world.def(item).all::<Wear>().any(|wear| slots.first().is_some_and(|slot| wear.fits(slot)))
        || slots_of(world, item) != slots
    {
        world.entity_mut(item).remove::<Worn>();
    } else if world.bearer(item) == Some(world.player()) {
        learn(world, id);
    }
    spill_excess(world, item);
}

fn spill_excess(world: &mut World, item: Entity) {
    let room = capacity(world, item).unwrap_or(usize::MAX);
    for inner in world.contents(item).iter().skip(room).copied().collect::<Vec<_>>() {
        hand_over(world, inner, world.bearer(item), world.cell(item));
    }
}

/// Into another kind that is found, and that lies in the same folder of the pack.
pub fn reroll(world: &mut World, item: Entity) {
    let catalog = world.catalog().clone();
    let folder = |def: &ItemDef| {
        def.tags.iter().rfind(|tag| catalog.tags.get(tag.as_str()).is_some_and(|tag| tag.inventory)).cloned()
    };
    let own = world.def(item).clone();
    let others = catalog.items.iter().filter(|def| def.id != own.id && folder(def) == folder(&own));
    let weighed = others.map(|def| (def, def.spawn.iter().map(|spawn| spawn.weight).max().unwrap_or(0)));
    if let Some(kind) = rng_streams(world).effects.weighted(weighed) {
        transform(world, item, &kind.item_id());
    }
}

pub fn destroy(world: &mut World, item: Entity, count: i32) {
    if world.bearer(item) == Some(world.player()) {
        let Item { id, count: held, .. } = world.item(item);
        tell_of(world, item, Tone::Plain, ItemName::of(world, id).does(count.min(*held), "is gone."));
    }
    use_up(world, item, count);
}

/// Uses up one such thing that a creature carries, however deeply packed.
pub fn spend(world: &mut World, creature: Entity, what: &ItemOrTag) {
    let first = spendable(world, creature, what).next();
    if let Some(item) = first {
        if world.is_player(creature) {
            tell_of(world, item, Tone::Plain, format!("That takes {}.", name_one(world, item)));
        }
        use_up(world, item, 1);
    }
}

pub fn spendable(world: &World, creature: Entity, what: &ItemOrTag) -> impl Iterator<Item = Entity> {
    let fits = move |&item: &Entity| apparent_def(world, item).is(what.as_str()) && can_be_destroyed(world, item);
    world.all_inside(creature).into_iter().filter(fits)
}

pub fn lift_curses(world: &mut World, creature: Entity) {
    let catalog = world.catalog().clone();
    let mut lifted = false;
    for item in world.all_inside(creature) {
        lifted |= shows_curse(world, item);
        world.item_mut(item).cursed = 0;
        let is_harmful = |id: &AffixId| catalog.affixes.get(id.as_str()).is_some_and(|affix| affix.harmful);
        if world.item(item).quality().affixes.iter().any(is_harmful) {
            lifted |= world.item(item).is_revealed;
            change_quality(world, item, |quality| quality.affixes.retain(|id| !is_harmful(id)));
        }
    }
    if world.is_player(creature) {
        world.tell(
            Tone::Good,
            if lifted { "The curse lets go of you." } else { "Nothing that you carry is cursed now." },
        );
    }
}

/// The player comes to know what they see changed in their own pack.
fn alter(world: &mut World, item: Entity, change: impl FnOnce(&mut Quality)) {
    let is_mine = world.is_player(world.outermost(item));
    if is_mine {
        reveal(world, item);
    }
    let before = world.item(item).quality().clone();
    let becomes = ItemName::of_item(world, item).does(world.item(item).count, "is now");
    change_quality(world, item, change);
    if is_mine && *world.item(item).quality() != before {
        tell_of(world, item, Tone::Good, format!("{becomes} {}.", name_stack(world, item)));
        world.cue(Cue::ItemGained { special: true });
    }
    spill_excess(world, item);
}

pub fn upgrade(world: &mut World, item: Entity, levels: i32) {
    let levels = levels * i32::from(world.def(item).grows());
    alter(world, item, |quality| quality.level += levels);
}

pub fn imbue(world: &mut World, item: Entity, id: &AffixId) {
    if world.catalog().affix_fits(id, world.def(item)) && !world.item(item).quality().affixes.contains(id) {
        alter(world, item, |quality| quality.affixes.push(id.clone()));
    }
}

pub fn strip(world: &mut World, item: Entity) {
    alter(world, item, |quality| quality.affixes.clear());
}

pub fn curse(world: &mut World, item: Entity) {
    if world.def(item).has::<Wear>() {
        let mut own = world.item_mut(item);
        own.cursed = own.count;
        if world.is_worn(item) && world.bearer(item) == Some(world.player()) {
            tell_of(world, item, Tone::Bad, item_does(world, item, "is cursed, and will not come off!"));
        }
    }
}

/// What a creature has that the effects of a `Chosen` are worth spending on, with what is worn first.
pub fn choices_for(world: &World, creature: Entity, effects: &[Effect], source: Option<Entity>) -> Vec<Entity> {
    let upgrades = effects.iter().any(|effect| effect.may(&|effect| matches!(effect, Effect::Upgrade(_))));
    let is_worthwhile = |&item: &Entity| {
        Some(item) != source
            && (!upgrades || may_grow(world, item))
            && effects.iter().any(|effect| would_change(world, item, effect))
    };
    let mut items: Vec<Entity> = at_fingertips(world, creature).into_iter().filter(is_worthwhile).collect();
    items.sort_by_key(|&item| !world.is_worn(item));
    items
}
