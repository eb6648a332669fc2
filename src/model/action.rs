//! The one way in: keys, clicks, scripts, replays and the bot all make an [`Action`].

use super::{
    grid::{Cell, Direction},
    place::Serial,
};
use crate::content::{Label, PowerId, SlotId};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// Also strikes, talks, opens doors and tends braziers.
    Move(Direction),
    /// Into a chasm or deep water, where a plain step is refused.
    Leap(Direction),
    Wait,
    /// Shoots the weapon in hand.
    Shoot(Cell),
    /// Shuts the doors beside the player.
    Close,
    Descend,
    Ascend,
    /// One stack from the floor, or with `None` all that fits.
    Get(Option<Serial>),
    Drop {
        item: Serial,
        count: i32,
    },
    /// `on` is the item chosen for `Identify` or `Chosen`.
    Use {
        item: Serial,
        at: Option<Cell>,
        on: Option<Serial>,
    },
    Ability {
        id: Label,
        at: Option<Cell>,
        on: Option<Serial>,
    },
    Shutter(ShutterSetting),
    Equip(Serial),
    /// In a slot that may not be its first.
    EquipIn(Serial, SlotId),
    Unequip(Serial),
    Throw {
        item: Serial,
        at: Cell,
    },
    Combine(Serial, Serial),
    Put {
        item: Serial,
        into: Serial,
        count: i32,
    },
    Take(Serial),
    Buy(Serial),
    Sell(Serial),
    Call {
        item: Serial,
        note: String,
    },
    Choose(LevelUp),
    Learn(PowerId),
    /// To the nearest villager who has such a choice or service.
    Reply {
        id: Label,
        on: Option<Serial>,
    },
}

impl Action {
    pub fn using(item: Serial) -> Action {
        Action::Use { item, at: None, on: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ShutterSetting {
    Open,
    Closed,
    /// Toward this cell.
    Beam(Cell),
}

/// What a new level can be spent on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LevelUp {
    Health,
    Power,
    Defense,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cost {
    Turn,
    Free,
}

/// Why an action cannot be done. Nothing has changed.
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal(pub String);

impl<T: Into<String>> From<T> for Refusal {
    fn from(reason: T) -> Refusal {
        Refusal(reason.into())
    }
}

pub type Outcome = Result<Cost, Refusal>;

pub fn ensure<R: Into<Refusal>>(holds: bool, reason: impl FnOnce() -> R) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(reason().into()) }
}

/// As a line of a script, which is how replays are kept.
impl std::fmt::Display for Action {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Action::Move(direction) => write!(f, "move {}", direction.word()),
            Action::Leap(direction) => write!(f, "leap {}", direction.word()),
            Action::Wait => write!(f, "wait"),
            Action::Shoot(at) => write!(f, "fire {} {}", at.x, at.y),
            Action::Close => write!(f, "close"),
            Action::Learn(power) => write!(f, "learn {power}"),
            Action::Reply { id, on } => {
                write!(f, "reply {id}")?;
                write_targets(f, None, *on)
            }
            Action::Descend => write!(f, "descend"),
            Action::Ascend => write!(f, "ascend"),
            Action::Get(None) => write!(f, "get"),
            Action::Get(Some(item)) => write!(f, "get {item}"),
            Action::Drop { item, count } => write!(f, "drop {item} {count}"),
            Action::Use { item, at, on } => {
                write!(f, "use {item}")?;
                write_targets(f, *at, *on)
            }
            Action::Ability { id, at, on } => {
                write!(f, "ability {id}")?;
                write_targets(f, *at, *on)
            }
            Action::Shutter(ShutterSetting::Open) => write!(f, "shutter open"),
            Action::Shutter(ShutterSetting::Closed) => write!(f, "shutter closed"),
            Action::Shutter(ShutterSetting::Beam(at)) => write!(f, "shutter beam {} {}", at.x, at.y),
            Action::EquipIn(item, slot) => write!(f, "equip {item} {slot}"),
            Action::Equip(item) => write!(f, "equip {item}"),
            Action::Unequip(item) => write!(f, "unequip {item}"),
            Action::Throw { item, at } => write!(f, "throw {item} {} {}", at.x, at.y),
            Action::Combine(a, b) => write!(f, "combine {a} {b}"),
            Action::Put { item, into, count } => write!(f, "put {item} {into} {count}"),
            Action::Take(item) => write!(f, "take {item}"),
            Action::Buy(item) => write!(f, "buy {item}"),
            Action::Sell(item) => write!(f, "sell {item}"),
            Action::Call { item, note } => write!(f, "call {item} {}", serde_json::Value::from(note.as_str())),
            Action::Choose(choice) => write!(f, "choose {}", format!("{choice:?}").to_lowercase()),
        }
    }
}

fn write_targets(f: &mut std::fmt::Formatter, at: Option<Cell>, on: Option<Serial>) -> std::fmt::Result {
    if let Some(at) = at {
        write!(f, " {} {}", at.x, at.y)?;
    }
    on.map_or(Ok(()), |on| write!(f, " on {on}"))
}
