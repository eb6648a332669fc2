//! The names that a formula can read.

use crate::content::schema::{
    ids::{CounterId, ItemOrTag, Kind},
    stat::Stat,
};
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Variable {
    Level,
    Amount,
    Depth,
    /// The item's own, or else its holder's.
    Counter(CounterId),
    Of(Party, Attribute),
    Distance,
    /// Of the item that is acted on, which inside `Chosen` or `OnPack` is not the one that has the formula.
    ItemLevel,
    /// As far as the player knows.
    ItemCost,
    ItemFuel,
    ItemCharges,
    Worn(ItemOrTag),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Party {
    Holder,
    Other,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Attribute {
    Hp,
    Stat(Stat),
    Level,
    Light,
    Counter(CounterId),
}

static FIXED: [(&str, Variable); 8] = [
    ("level", Variable::Level),
    ("amount", Variable::Amount),
    ("depth", Variable::Depth),
    ("other.distance", Variable::Distance),
    ("item.level", Variable::ItemLevel),
    ("item.cost", Variable::ItemCost),
    ("item.fuel", Variable::ItemFuel),
    ("item.charges", Variable::ItemCharges),
];

/// As written, and as said to the player.
static ATTRIBUTES: [(&str, &str, Attribute); 9] = [
    ("hp", "health", Attribute::Hp),
    ("max_hp", "full health", Attribute::Stat(Stat::MaxHp)),
    ("power", "power", Attribute::Stat(Stat::Power)),
    ("defense", "defense", Attribute::Stat(Stat::Defense)),
    ("evasion", "evasion", Attribute::Stat(Stat::Evasion)),
    ("hit", "aim", Attribute::Stat(Stat::Hit)),
    ("speed", "speed", Attribute::Stat(Stat::Speed)),
    ("level", "level", Attribute::Level),
    ("light", "light", Attribute::Light),
];

impl Attribute {
    pub fn names() -> impl Iterator<Item = &'static str> {
        ATTRIBUTES.iter().map(|(name, ..)| *name)
    }

    fn named(name: &str) -> Attribute {
        let known = ATTRIBUTES.iter().find(|(known, ..)| *known == name);
        known.map_or_else(|| Attribute::Counter(name.into()), |(.., attribute)| attribute.clone())
    }

    fn words(&self) -> (&str, &str) {
        match (self, ATTRIBUTES.iter().find(|(.., known)| known == self)) {
            (Attribute::Counter(id), _) => (id.as_str(), id.as_str()),
            (_, known) => known.map_or(("", ""), |&(written, said, _)| (written, said)),
        }
    }
}

impl Variable {
    /// Those that name no counter and no tag.
    pub fn names() -> impl Iterator<Item = &'static str> {
        FIXED.iter().map(|(name, _)| *name)
    }

    /// Any plain word is taken for a counter, which is checked once all files are read.
    pub fn named(name: &str) -> Option<Variable> {
        if let Some((_, variable)) = FIXED.iter().find(|(known, _)| *known == name) {
            return Some(variable.clone());
        }
        match name.split_once('.') {
            None => Some(Variable::Counter(name.into())),
            Some((_, "")) => None,
            Some(("holder", rest)) => Some(Variable::Of(Party::Holder, Attribute::named(rest))),
            Some(("other", rest)) => Some(Variable::Of(Party::Other, Attribute::named(rest))),
            Some(("worn", rest)) => Some(Variable::Worn(rest.into())),
            Some(_) => None,
        }
    }

    /// Whether it has a value only against somebody.
    pub fn is_of_other(&self) -> bool {
        matches!(self, Variable::Of(Party::Other, _) | Variable::Distance)
    }

    pub fn reference(&self) -> Option<(Kind, &str)> {
        match self {
            Variable::Counter(id) => Some((Kind::Counter, id.as_str())),
            Variable::Of(_, Attribute::Counter(id)) => Some((Kind::CreatureCounter, id.as_str())),
            Variable::Worn(what) => Some((Kind::ItemOrTag, what.as_str())),
            _ => None,
        }
    }

    pub fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
        match self {
            Variable::Level | Variable::ItemLevel => "its level".into(),
            Variable::Amount => "the damage".into(),
            Variable::Depth => "the depth".into(),
            Variable::Counter(id) => Some(names(Kind::Counter, id.as_str()))
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| id.as_str().replace('_', " ")),
            Variable::Of(Party::Holder, Attribute::Light) => "the light on you".into(),
            Variable::Of(Party::Other, Attribute::Light) => "the light on them".into(),
            Variable::Of(Party::Holder, attribute) => format!("your {}", attribute.words().1.replace('_', " ")),
            Variable::Of(Party::Other, attribute) => format!("their {}", attribute.words().1.replace('_', " ")),
            Variable::Distance => "the distance".into(),
            Variable::ItemCost => "its worth".into(),
            Variable::ItemFuel => "its fuel".into(),
            Variable::ItemCharges => "its charges".into(),
            Variable::Worn(what) => format!("pieces of {} worn", names(Kind::ItemOrTag, what.as_str())),
        }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Variable::Counter(id) => write!(f, "{id}"),
            Variable::Of(Party::Holder, attribute) => write!(f, "holder.{}", attribute.words().0),
            Variable::Of(Party::Other, attribute) => write!(f, "other.{}", attribute.words().0),
            Variable::Worn(what) => write!(f, "worn.{what}"),
            fixed => f.write_str(FIXED.iter().find(|(_, known)| known == fixed).map_or("", |(name, _)| name)),
        }
    }
}
