//! Finds the item that a command names, by its kind or its serial number.

use super::{Fault, words::Words};
use crate::{
    content::{ItemId, Kind},
    seen::{Serial, Session, Where},
};

/// The item named is not where the command looked. That is a refusal, and not a fault in the script.
pub(super) struct NotFound(pub String);

/// An item, or what is made from one that had to be found.
pub(super) type Lookup<T> = Result<T, NotFound>;

pub(super) enum Named {
    Serial(Serial),
    Kind(ItemId),
}

pub(super) fn named(words: &mut Words, session: &Session) -> Result<Named, Fault> {
    match words.peek().and_then(|word| word.strip_prefix('@')) {
        Some(digits) => {
            words.next();
            digits
                .parse()
                .map(|number| Named::Serial(Serial(number)))
                .map_err(|_| words.fault("`@` is followed by an item's serial number"))
        }
        None => words.id(Kind::Item, &session.catalog().items).map(Named::Kind),
    }
}

pub(super) fn find_all(named: Named, session: &mut Session, place: Where) -> Vec<(Serial, bool)> {
    match named {
        Named::Serial(serial) => vec![(serial, false)],
        Named::Kind(id) => session.game.cheats().find(&id, place),
    }
}

pub(super) fn item(words: &mut Words, session: &mut Session, place: Where) -> Result<Lookup<Serial>, Fault> {
    item_preferring(words, session, place, |_, _| true)
}

/// The first match that `prefer` accepts, given its serial and whether it is worn; or else the first match.
pub(super) fn item_preferring(
    words: &mut Words,
    session: &mut Session,
    place: Where,
    prefer: impl Fn(Serial, bool) -> bool,
) -> Result<Lookup<Serial>, Fault> {
    let found = find_all(named(words, session)?, session, place);
    let chosen = found.iter().find(|&&(serial, worn)| prefer(serial, worn)).or(found.first());
    let reason = match place {
        Where::Stock => "No trader here has that for sale.",
        Where::Underfoot => "There is no such thing here.",
        _ => "You have no such thing.",
    };
    Ok(chosen.map(|&(serial, _)| serial).ok_or_else(|| NotFound(reason.into())))
}
