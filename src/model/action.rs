//! The one way in: keys, clicks, scripts, replays and the bot all make an [`Action`].

use super::*;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// Also strikes, talks, opens doors and tends braziers.
    Move(Direction),
    Wait,
    /// Shoots the weapon in hand.
    Fire(Cell),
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
    /// `on` is the item chosen for `Identify`.
    Use {
        item: Serial,
        at: Option<Cell>,
        on: Option<Serial>,
    },
    Equip(Serial),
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
    Choose(Gift),
}

impl Action {
    pub fn using(item: Serial) -> Action {
        Action::Use { item, at: None, on: None }
    }
}

/// What a new level can be spent on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gift {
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

/// The player's action, from when it is given until one plugin has dealt with it.
#[derive(Resource, Default)]
pub struct Pending {
    pub action: Option<Action>,
    pub outcome: Option<Outcome>,
}

/// Why the schedules are being run.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub enum Phase {
    /// To carry out the player's action.
    Act,
    /// To let one turn pass.
    Tick,
    /// To bring derived values up to date.
    #[default]
    Settle,
    /// To fit the game to a catalog that is new to it.
    Rebind,
}

impl std::fmt::Display for Serial {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "@{}", self.0)
    }
}

/// As a line of a script, which is how replays are kept.
impl std::fmt::Display for Action {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Action::Move(direction) => write!(f, "move {}", direction.word()),
            Action::Wait => write!(f, "wait"),
            Action::Fire(at) => write!(f, "fire {} {}", at.x, at.y),
            Action::Close => write!(f, "close"),
            Action::Descend => write!(f, "descend"),
            Action::Ascend => write!(f, "ascend"),
            Action::Get(None) => write!(f, "get"),
            Action::Get(Some(item)) => write!(f, "get {item}"),
            Action::Drop { item, count } => write!(f, "drop {item} {count}"),
            Action::Use { item, at, on } => {
                write!(f, "use {item}")?;
                at.iter().try_for_each(|at| write!(f, " {} {}", at.x, at.y))?;
                on.iter().try_for_each(|on| write!(f, " on {on}"))
            }
            Action::Equip(item) => write!(f, "equip {item}"),
            Action::Unequip(item) => write!(f, "unequip {item}"),
            Action::Throw { item, at } => write!(f, "throw {item} {} {}", at.x, at.y),
            Action::Combine(a, b) => write!(f, "combine {a} {b}"),
            Action::Put { item, into, count } => write!(f, "put {item} {into} {count}"),
            Action::Take(item) => write!(f, "take {item}"),
            Action::Buy(item) => write!(f, "buy {item}"),
            Action::Sell(item) => write!(f, "sell {item}"),
            Action::Call { item, note } => write!(f, "call {item} {}", serde_json::Value::from(note.as_str())),
            Action::Choose(gift) => write!(f, "choose {}", format!("{gift:?}").to_lowercase()),
        }
    }
}
