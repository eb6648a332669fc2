//! Effects that change items, or what is known of them.

use crate::rules::prelude::*;

pub fn turn(world: &mut World, item: Entity, on: bool) {
    let def = world.def(item).clone();
    match (world.item(item).is_on(&def), on) {
        (true, false) => put_out(world, item, if def.has::<Light>() { "goes out" } else { "turns off" }),
        (false, true) if world.item(item).fuel(&def) != Some(0) => switch(world, item, true),
        _ => {}
    }
}

/// Takes up to `amount` off one of the counts of use.
pub fn restore(world: &mut World, item: Entity, amount: i32, used: fn(&mut ItemState) -> &mut i32) {
    let state = &mut world.item_mut(item).into_inner().state;
    *used(state) = (*used(state) - amount).max(0);
    if state.burnt == 0 {
        state.life = 0;
    }
}

/// The goal outlasts everything, and an item whose definition is missing waits for it unchanged.
pub fn can_be_unmade(world: &World, item: Entity) -> bool {
    world.is_item(item) && !is_goal(world, item) && world.catalog().items.contains(world.item(item).id.as_str())
}

/// It keeps its place, its letter and its curse, and stays on if it is worn in the same way.
pub fn transform(world: &mut World, item: Entity, id: &ItemId) {
    if !can_be_unmade(world, item) {
        return;
    }
    let (old, slots) = (world.item(item).clone(), slots_of(world, item));
    let becomes = ItemName::of(world, &old.id).does(old.count, "becomes");
    let state = ItemState { examined: old.state.examined && old.cursed > 0, ..ItemState::default() };
    *world.item_mut(item) = Item { clocks: Default::default(), state, ..old };
    change_kind(world, item, id.clone());
    if is_witnessed(world, item) {
        world.tell_of(item, Tone::Plain, format!("{becomes} {}.", some(world, item)));
    }
    if !world.def(item).all::<Wear>().any(|wear| Some(&wear.slot) == slots.first()) || slots_of(world, item) != slots {
        world.entity_mut(item).remove::<(WornBy, InSlot)>();
    } else if world.bearer(item) == Some(world.player()) {
        learn(world, id);
    }
    let room = capacity(world, item).unwrap_or(usize::MAX);
    for inner in world.contents(item).iter().skip(room).copied().collect::<Vec<_>>() {
        hand_over(world, inner, world.bearer(item), world.cell(item));
    }
}

pub fn destroy(world: &mut World, item: Entity, count: i32) {
    if world.bearer(item) == Some(world.player()) {
        let Item { id, count: held, .. } = world.item(item);
        world.tell_of(item, Tone::Plain, ItemName::of(world, id).does(count.min(*held), "is gone."));
    }
    use_up(world, item, count);
}

pub fn lift_curses(world: &mut World, creature: Entity) {
    let mut lifted = false;
    for item in world.all_inside(creature) {
        let mut item = world.item_mut(item);
        lifted |= item.shows_curse();
        item.cursed = 0;
    }
    if world.is_player(creature) {
        world.tell(
            Tone::Good,
            if lifted { "The curse lets go of you." } else { "Nothing that you carry is cursed now." },
        );
    }
}

pub fn identify(world: &mut World, chosen: Option<Entity>, source: Option<Entity>) {
    let mut pack = world.all_inside(world.player());
    pack.retain(|&item| Some(item) != source && can_be_identified(world, item));
    pack.sort_by_key(|&item| (Some(item) != chosen, !is_unknown(world, &world.item(item).id)));
    let Some(&item) = pack.first() else { return world.tell(Tone::Plain, "You carry nothing that is unknown.") };
    learn_item(world, item);
    if examine(world, item) {
        let verdict = if world.item(item).cursed > 0 { "is cursed." } else { "is not cursed." };
        world.tell_of(item, Tone::Plain, item_does(world, item, verdict));
    }
}

/// Shows whether an item is cursed, and says whether that can matter for it.
fn examine(world: &mut World, item: Entity) -> bool {
    let is_alike = is_unknown(world, &world.item(item).id) && world.def(item).pool().is_none();
    let matters = face(world, item).has::<Wear>() || world.item(item).cursed > 0 || is_alike;
    world.item_mut(item).state.examined |= matters;
    matters
}

pub fn sense_magic(world: &mut World) {
    let mut cursed = Vec::new();
    for item in world.all_inside(world.player()) {
        examine(world, item);
        if world.def(item).pool().is_some() {
            let id = world.item(item).id.clone();
            world.resource_mut::<Knowledge>().sensed.insert(id);
        }
        cursed.extend((world.item(item).cursed > 0).then(|| the(world, item)));
    }
    world.tell(Tone::Good, "You sense the good and the bad in what you carry.");
    if !cursed.is_empty() {
        world.tell(Tone::Warning, format!("There is a curse on {}.", listed(&cursed)));
    }
}
