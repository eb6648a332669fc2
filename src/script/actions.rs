//! Reads the arguments of the commands that act on items.

use super::{
    Fault,
    lookup::{Lookup, Named, NotFound, find_all, item, item_preferring, named},
    words::{MILLION, Words},
};
use crate::{
    content::Kind,
    seen::{Action, Cell, Serial, Session, ShutterSetting, Where},
};

pub(super) fn get(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    if words.peek().is_none() {
        return Ok(Ok(Action::Get(None)));
    }
    Ok(item(words, session, Where::Underfoot)?.map(|item| Action::Get(Some(item))))
}

pub(super) fn drop(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    let dropped = item(words, session, Where::Pack)?;
    let count = count(words)?;
    Ok(dropped.map(|item| Action::Drop { item, count }))
}

pub(super) fn use_item(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    let used = item(words, session, Where::AtHand)?;
    let (at, on) = targets(words, session)?;
    Ok(used.and_then(|item| Ok(Action::Use { item, at, on: on? })))
}

pub(super) fn ability(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    let id = words.word("the id of the ability")?.into();
    let (at, on) = targets(words, session)?;
    Ok(on.map(|on| Action::Ability { id, at, on }))
}

pub(super) fn reply(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    let id = words.word("the id of the choice or service")?.into();
    let on = words.accept("on").then(|| item(words, session, Where::Pack)).transpose()?;
    Ok(on.transpose().map(|on| Action::Reply { id, on }))
}

/// `[X Y] [on ITEM]`.
fn targets(words: &mut Words, session: &mut Session) -> Result<(Option<Cell>, Lookup<Option<Serial>>), Fault> {
    let at = words.peek().filter(|&word| word != "on").map(|_| words.cell()).transpose()?;
    let on = words.accept("on").then(|| item(words, session, Where::Pack)).transpose()?;
    Ok((at, on.transpose()))
}

pub(super) fn shutter(words: &mut Words) -> Result<Action, Fault> {
    let settings = [("open", Some(ShutterSetting::Open)), ("closed", Some(ShutterSetting::Closed)), ("beam", None)];
    Ok(Action::Shutter(match words.one_of("setting", &settings)? {
        Some(setting) => setting,
        None => ShutterSetting::Beam(words.cell()?),
    }))
}

/// With two of a kind, it takes the one that is not worn.
pub(super) fn equip(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    let item = item_preferring(words, session, Where::Pack, |_, worn| !worn)?;
    let slot = words.peek().map(|_| words.id(Kind::Slot, &session.catalog().slots)).transpose()?;
    Ok(item.map(|item| slot.map_or(Action::Equip(item), |slot| Action::EquipIn(item, slot))))
}

/// With two of a kind, it takes the one that is worn.
pub(super) fn unequip(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    Ok(item_preferring(words, session, Where::Pack, |_, worn| worn)?.map(Action::Unequip))
}

pub(super) fn throw(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    let thrown = item(words, session, Where::Pack)?;
    let at = words.cell()?;
    Ok(thrown.map(|item| Action::Throw { item, at }))
}

pub(super) fn combine(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    let first = item(words, session, Where::Pack)?;
    let second = item_preferring(words, session, Where::Pack, |serial, _| first.as_ref().ok() != Some(&serial))?;
    Ok(first.and_then(|first| second.map(|second| Action::Combine(first, second))))
}

pub(super) fn put(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    let packed = item(words, session, Where::Pack)?;
    let into = item_preferring(words, session, Where::AtHand, |serial, _| packed.as_ref().ok() != Some(&serial))?;
    let count = count(words)?;
    Ok(packed.and_then(|item| into.map(|into| Action::Put { item, into, count })))
}

pub(super) fn take(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    let id = match named(words, session)? {
        Named::Serial(serial) => return Ok(Ok(Action::Take(serial))),
        Named::Kind(id) => id,
    };
    let containers = find_all(named(words, session)?, session, Where::AtHand);
    let inside = containers
        .iter()
        .find_map(|&(container, _)| session.game.cheats().find(&id, Where::In(container)).first().copied());
    Ok(inside
        .map(|(item, _)| Action::Take(item))
        .ok_or_else(|| NotFound("There is no such thing in such a container within reach.".into())))
}

pub(super) fn buy(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    Ok(item(words, session, Where::Stock)?.map(Action::Buy))
}

pub(super) fn sell(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    Ok(item(words, session, Where::Pack)?.map(Action::Sell))
}

pub(super) fn call(words: &mut Words, session: &mut Session) -> Result<Lookup<Action>, Fault> {
    let called = item(words, session, Where::Pack)?;
    let note = words.name("a name")?;
    Ok(called.map(|item| Action::Call { item, note }))
}

fn count(words: &mut Words) -> Result<i32, Fault> {
    if words.accept("all") { Ok(MILLION) } else { words.number_or(1, "a count or `all`", 1..=MILLION) }
}
