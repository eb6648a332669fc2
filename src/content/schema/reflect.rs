//! The format as data, for the language server and the workshop's controls. The macros that declare the types make it.

use super::{
    formula::{Comparison, Quantity, Roll, Template},
    ids::Kind,
    values::{Decimal, Dice, Int, Offset, Rgb, Text, TimeOfDay},
};

/// What may be written in one place.
#[derive(Clone, Copy, Debug)]
pub enum Schema {
    Bool,
    Char,
    Text,
    Color,
    Dice,
    Time,
    Melody,
    Int {
        min: i32,
        max: i32,
    },
    Decimal {
        max: i32,
    },
    /// A whole number, or a formula.
    Quantity {
        min: i32,
        max: i32,
    },
    Roll,
    Comparison,
    Template,
    Id(Kind),
    /// A name that is being given.
    Label,
    DamageKind,
    /// A counter, a counter and an amount, or a list of either.
    Prices,
    List(fn() -> Schema),
    Tuple(&'static [Member]),
    /// With the name of its type.
    Record(&'static str, &'static [Member]),
    Choice(&'static str, &'static [Variant]),
    /// What stands where nothing may.
    Unknown,
}

/// A field, or a part of a tuple.
#[derive(Debug)]
pub struct Member {
    pub name: &'static str,
    /// A function, since an effect holds effects.
    pub schema: fn() -> Schema,
    pub is_required: bool,
    /// As the declaration has it, which for a number is also how a file would.
    pub default: &'static str,
}

#[derive(Debug)]
pub struct Variant {
    pub name: &'static str,
    pub brackets: Brackets,
    pub members: &'static [Member],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Brackets {
    None,
    Positional,
    Named,
}

pub trait HasSchema {
    fn schema() -> Schema;
}

impl Schema {
    pub const fn kind(self) -> Option<Kind> {
        if let Schema::Id(kind) = self { Some(kind) } else { None }
    }

    /// The name of a record's or a choice's type.
    pub fn type_name(self) -> Option<&'static str> {
        if let Schema::Record(name, _) | Schema::Choice(name, _) = self { Some(name) } else { None }
    }

    pub fn is<T: HasSchema>(self) -> bool {
        self.type_name().is_some() && self.type_name() == T::schema().type_name()
    }

    pub fn has_formulas(self) -> bool {
        matches!(self, Schema::Quantity { .. } | Schema::Roll | Schema::Comparison | Schema::Template)
    }

    /// What one of it is called: "effect", "whole number from 0 to 30".
    pub fn noun(self) -> String {
        match self {
            Schema::Bool => "true or false".into(),
            Schema::Char => "character".into(),
            Schema::Text | Schema::Template => "text".into(),
            Schema::Color => "colour".into(),
            Schema::Dice => "dice".into(),
            Schema::Time => "time".into(),
            Schema::Melody => "notes".into(),
            Schema::Int { min, max } => format!("whole number from {min} to {max}"),
            Schema::Decimal { max } => format!("number from 0 to {max}"),
            Schema::Quantity { min, max } => format!("whole number from {min} to {max}, or formula"),
            Schema::Roll => "dice or formula".into(),
            Schema::Comparison => "test".into(),
            Schema::Id(kind) => kind.label().into(),
            Schema::Label => "word".into(),
            Schema::DamageKind => "kind of damage".into(),
            Schema::Prices => "counter and amount".into(),
            Schema::List(element) => format!("list: {}", element().noun()),
            Schema::Tuple(members) => {
                format!("({})", members.iter().map(|member| member.name).collect::<Vec<_>>().join(", "))
            }
            Schema::Record(name, _) | Schema::Choice(name, _) => name.trim_end_matches("Entry").to_lowercase(),
            Schema::Unknown => String::new(),
        }
    }

    /// A value that reads without a fault. `some_id` names something of a kind.
    pub fn example(self, some_id: &dyn Fn(Kind) -> String) -> String {
        match self {
            Schema::Bool => "true".into(),
            Schema::Char => "'*'".into(),
            Schema::Text | Schema::Template => "\"…\"".into(),
            Schema::Color => "(255, 200, 120)".into(),
            Schema::Dice | Schema::Roll => "\"1d6\"".into(),
            Schema::Time => "\"12:00\"".into(),
            Schema::Melody => "\"c4 e4 g4 .\"".into(),
            Schema::Int { min, max } | Schema::Quantity { min, max } => 3.clamp(min, max).to_string(),
            Schema::Decimal { .. } => "0.5".into(),
            Schema::Comparison => "\"depth >= 3\"".into(),
            Schema::Id(kind) => format!("{:?}", some_id(kind)),
            Schema::Label => "\"new\"".into(),
            Schema::DamageKind => "\"fire\"".into(),
            Schema::Prices => format!("({:?}, 1)", some_id(Kind::Counter)),
            Schema::List(_) => "[]".into(),
            Schema::Tuple(members) => positional_example(members, some_id),
            Schema::Record(_, members) => named_example(members, some_id),
            Schema::Choice(_, variants) => variants[0].example(some_id),
            Schema::Unknown => "()".into(),
        }
    }
}

impl Member {
    pub fn example(&self, some_id: &dyn Fn(Kind) -> String) -> String {
        let is_number = self.default.parse::<f32>().is_ok();
        if is_number { self.default.into() } else { (self.schema)().example(some_id) }
    }
}

impl Variant {
    pub fn example(&self, some_id: &dyn Fn(Kind) -> String) -> String {
        match self.brackets {
            Brackets::None => self.name.into(),
            Brackets::Positional => self.name.to_owned() + &positional_example(self.members, some_id),
            Brackets::Named => self.name.to_owned() + &named_example(self.members, some_id),
        }
    }
}

fn positional_example(members: &[Member], some_id: &dyn Fn(Kind) -> String) -> String {
    format!("({})", members.iter().map(|member| member.example(some_id)).collect::<Vec<_>>().join(", "))
}

/// Those that are required; or else the first, so that there is something to move.
pub fn first_to_give(members: &[Member]) -> impl Iterator<Item = &Member> {
    let requires_any = members.iter().any(|member| member.is_required);
    let first = members.first().filter(|first| !requires_any && first.name != "when");
    members.iter().filter(|member| member.is_required).chain(first)
}

fn named_example(members: &[Member], some_id: &dyn Fn(Kind) -> String) -> String {
    let fields = first_to_give(members).map(|member| format!("{}: {}", member.name, member.example(some_id)));
    format!("({})", fields.collect::<Vec<_>>().join(", "))
}

has_schema! {
    bool => Schema::Bool,
    char => Schema::Char,
    Text => Schema::Text,
    Rgb => Schema::Color,
    Dice => Schema::Dice,
    TimeOfDay => Schema::Time,
    Roll => Schema::Roll,
    Comparison => Schema::Comparison,
    Template => Schema::Template,
    (Offset, Offset) => Schema::Tuple(members![x: Offset = required, y: Offset = required]),
}

impl<const MIN: i32, const MAX: i32> HasSchema for Int<MIN, MAX> {
    fn schema() -> Schema {
        Schema::Int { min: MIN, max: MAX }
    }
}

impl<const MAX: i32> HasSchema for Decimal<MAX> {
    fn schema() -> Schema {
        Schema::Decimal { max: MAX }
    }
}

impl<const MIN: i32, const MAX: i32, const HAS_DICE: bool> HasSchema for Quantity<MIN, MAX, HAS_DICE> {
    fn schema() -> Schema {
        Schema::Quantity { min: MIN, max: MAX }
    }
}

impl<T: HasSchema> HasSchema for Vec<T> {
    fn schema() -> Schema {
        Schema::List(T::schema)
    }
}

impl<T: HasSchema> HasSchema for Box<T> {
    fn schema() -> Schema {
        T::schema()
    }
}
