//! The player picks up, drops, packs, unpacks and unlocks.

use super::{
    containers::{check_fit, check_room, is_at_hand, is_locked, mark_unlocked},
    moving::{convert_to_gold, give, give_loose, put_on_floor},
    pack::{ensure_not_stuck, from_pack, is_stuck, pack_letter, unpack},
    piles::pile_at,
    stacks::use_up,
};
use crate::{
    content::{Container, Kind, Moment},
    model::{
        Cost, Creatures, Cue, GameState, Items, Logging, NameClass, Outcome, Refusal, Serial, Tone, ensure,
        ensure_way_is_open, is_goal, is_needed, is_wet, with_article,
    },
    rules::{
        features::{first_unmet, triggers},
        identification::{
            apparent_def, display_name, is_unknown, item_does, may_have_secrets, name_class, name_stack, tell_of, the,
        },
        lighting::{put_out, shining},
    },
};
use bevy::ecs::prelude::{Entity, World};

fn at_hand(world: &World, serial: Serial) -> Result<Entity, Refusal> {
    world
        .find(serial)
        .filter(|&item| world.is_item(item) && is_at_hand(world, item))
        .ok_or_else(|| "That is out of your reach.".into())
}

fn check_can_take(world: &World, item: Entity) -> Result<(), Refusal> {
    let player = world.player();
    if is_goal(world, item) && !world.run().hunted {
        ensure_way_is_open(world, &the(world, item))?;
    }
    match () {
        _ if apparent_def(world, item).money => Ok(()),
        _ if world.holder(item) == Some(player) => check_room(world, item, player),
        _ => check_fit(world, item, player),
    }
}

fn ensure_opens(world: &World, container: Entity) -> Result<(), Refusal> {
    let when = apparent_def(world, container).first::<Container>().map_or(&[][..], |bag| &bag.when);
    match first_unmet(world, container, when.iter()) {
        Some(unmet) => Err(item_does(world, container, &format!("opens only {unmet}.")).into()),
        None => Ok(()),
    }
}

fn acquire(world: &mut World, item: Entity, verb: &str) {
    let name = name_stack(world, item);
    let special = matches!(name_class(world, &world.item(item).id), NameClass::Rare | NameClass::Legendary);
    world.cue(Cue::ItemGained { special });
    if convert_to_gold(world, item) {
        return world.tell(Tone::Plain, format!("You {verb} {name}."));
    }
    let player = world.player();
    let id = world.item(item).id.clone();
    world.run_mut().junk.remove(&id);
    let is_unpacked = world.outermost(item) == player;
    let stack =
        if world.holder(item) == Some(player) { give_loose(world, item, player) } else { give(world, item, player) };
    let place = match world.parent(stack).filter(|&pouch| pouch != player) {
        Some(pouch) => format!("into {}", the(world, pouch)),
        None => pack_letter(world, stack).unwrap_or(' ').into(),
    };
    tell_of(world, stack, Tone::Plain, format!("You {verb} {name} ({place})."));
    if !is_unpacked {
        triggers::run(world, stack, Moment::PickUp, None);
    }
    if is_goal(world, stack) {
        world.tell(Tone::Warning, "Everything in the dark knows where you are now. Carry it up to the lighthouse!");
    }
}

pub fn get(world: &mut World, which: Option<Serial>) -> Outcome {
    let mut pile = pile_at(world, world.cell(world.player())).to_vec();
    pile.retain(|&item| which.is_none_or(|serial| world.serial(item) == serial));
    let mut outcome = Err("There is nothing here to pick up.".into());
    let mut left_behind = None;
    for item in pile {
        match check_can_take(world, item) {
            Ok(()) => {
                acquire(world, item, "pick up");
                outcome = Ok(Cost::Turn);
            }
            Err(refusal) if apparent_def(world, item).portable || left_behind.is_none() => {
                left_behind = Some((refusal, apparent_def(world, item).portable))
            }
            Err(_) => {}
        }
    }
    match left_behind {
        Some((refusal, _)) if outcome.is_err() => return Err(refusal),
        Some((Refusal(reason), true)) => world.tell(Tone::Warning, reason),
        _ => {}
    }
    outcome
}

pub fn drop(world: &mut World, serial: Serial, count: i32) -> Outcome {
    let item = from_pack(world, serial)?;
    ensure_not_stuck(world, item)?;
    let player = world.player();
    let dropped = unpack(world, item, count);
    tell_of(world, dropped, Tone::Plain, format!("You drop {}.", name_stack(world, dropped)));
    let lying = put_on_floor(world, dropped, world.cell(player));
    note_junk(world, lying);
    triggers::run(world, lying, Moment::Drop, Some(player));
    if is_wet(world, world.cell(player)) && shining(world, lying).any(|light| light.flame) {
        put_out(world, lying, "hisses out");
    }
    Ok(Cost::Turn)
}

/// Dropping the last of a kind says that it is not wanted, unless the next copy could be something else.
fn note_junk(world: &mut World, dropped: Entity) {
    let id = world.item(dropped).id.clone();
    let has_more = world.all_inside(world.player()).into_iter().any(|other| world.item(other).id == id);
    let may_differ = is_unknown(world, &id) || may_have_secrets(world.catalog(), world.catalog().item(&id));
    if !has_more && !may_differ && !is_needed(world, dropped) {
        world.run_mut().junk.insert(id);
    }
}

pub fn put(world: &mut World, serial: Serial, into: Serial, count: i32) -> Outcome {
    let item = from_pack(world, serial)?;
    let container = at_hand(world, into)?;
    ensure(apparent_def(world, container).has::<Container>(), || item_does(world, container, "is not a container."))?;
    ensure(!is_locked(world, container), || item_does(world, container, "is locked."))?;
    ensure(!is_goal(world, item), || format!("{} will not be shut away.", the(world, item)))?;
    ensure_opens(world, container)?;
    ensure_not_stuck(world, item)?;
    check_fit(world, item, container)?;
    let packed = unpack(world, item, count);
    tell_of(world, packed, Tone::Plain, format!("You put {} in {}.", name_stack(world, packed), the(world, container)));
    give(world, packed, container);
    Ok(Cost::Turn)
}

pub fn take(world: &mut World, serial: Serial) -> Outcome {
    let item = at_hand(world, serial)?;
    let container = world.parent(item).filter(|&parent| world.is_item(parent)).ok_or("That is not in a container.")?;
    ensure_opens(world, container)?;
    check_can_take(world, item)?;
    acquire(world, item, "take");
    Ok(Cost::Turn)
}

pub fn needs_unlocking(world: &World, serial: Serial) -> bool {
    world.find(serial).is_some_and(|item| world.is_item(item) && is_locked(world, item))
}

pub fn unlock(world: &mut World, serial: Serial) -> Outcome {
    let chest = at_hand(world, serial)?;
    let wanted =
        apparent_def(world, chest).first::<Container>().and_then(|chest| chest.key.clone()).unwrap_or_default();
    let fits = |&key: &Entity| {
        key != chest
            && apparent_def(world, key).is(wanted.as_str())
            && !is_stuck(world, key)
            && !is_goal(world, key)
            && is_at_hand(world, key)
    };
    let key = world.all_inside(world.player()).into_iter().find(fits);
    let needs = with_article(&display_name(world.catalog(), Kind::ItemOrTag, wanted.as_str()));
    let key = key.ok_or_else(|| item_does(world, chest, &format!("is locked. You need {needs}.")))?;
    world.tell(Tone::Good, format!("You open {} with {}.", the(world, chest), the(world, key)));
    use_up(world, key, 1);
    mark_unlocked(world, chest);
    world.cue(Cue::Door);
    Ok(Cost::Turn)
}
