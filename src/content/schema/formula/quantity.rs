//! The values in a file that may be formulas.

use super::{Formula, FormulaError, Read, ReadSome, Variable, parse::Parser};
use crate::content::schema::{
    Field, Missing,
    ids::Kind,
    phrase::Phrase,
    values::{Dice, Int},
};
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{Error, IntoDeserializer, Visitor},
};
use std::{cmp::Ordering, fmt, str::FromStr};

/// A whole number between two limits, or a formula whose result is held between them.
#[derive(Clone, Debug, PartialEq)]
pub enum Quantity<const MIN: i32, const MAX: i32, const HAS_DICE: bool> {
    Plain(i32),
    Formula(Formula),
}

/// A feature's number, which is worked out for each copy of its item.
pub type Computed<const MIN: i32, const MAX: i32> = Quantity<MIN, MAX, false>;
/// An effect's number, which is worked out when it happens.
pub type Rolled<const MIN: i32, const MAX: i32> = Quantity<MIN, MAX, true>;

impl<const MIN: i32, const MAX: i32, const HAS_DICE: bool> Quantity<MIN, MAX, HAS_DICE> {
    pub fn roll(&self, read: Read, roll: &mut dyn FnMut(Dice) -> i32) -> i32 {
        match self {
            Quantity::Plain(number) => *number,
            Quantity::Formula(formula) => formula.roll(read, roll).clamp(MIN, MAX),
        }
    }

    pub fn evaluate(&self, read: Read) -> i32 {
        self.roll(read, &mut |dice| dice.mean() as i32)
    }

    /// With every name at 0.
    pub fn typical(&self) -> i32 {
        self.evaluate(&|_| 0)
    }
}

impl<const MIN: i32, const MAX: i32, const HAS_DICE: bool> Field for Quantity<MIN, MAX, HAS_DICE> {
    type Value = i32;
    fn value(&self, _: &mut Vec<Missing>) -> i32 {
        self.typical()
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        if let Quantity::Formula(formula) = self {
            formula.references(see);
        }
    }
    fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        if let Quantity::Formula(formula) = self {
            formula.variables(see);
        }
    }
    fn bind(&mut self, read: ReadSome) {
        if let Quantity::Formula(formula) = self {
            let bound = formula.bind(read);
            let number = bound.as_dice().filter(|dice| dice.count == 0);
            *self = number.map_or(Quantity::Formula(bound), |number| Quantity::Plain(number.bonus.clamp(MIN, MAX)));
        }
    }
}

impl<const MIN: i32, const MAX: i32, const HAS_DICE: bool> Phrase for Quantity<MIN, MAX, HAS_DICE> {
    fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
        match self {
            Quantity::Plain(number) => number.to_string(),
            Quantity::Formula(formula) => {
                formula.as_dice().map_or_else(|| formula.phrase(names), |dice| dice.to_string())
            }
        }
    }
}

impl<const MIN: i32, const MAX: i32, const HAS_DICE: bool> fmt::Display for Quantity<MIN, MAX, HAS_DICE> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Quantity::Plain(number) => number.fmt(f),
            Quantity::Formula(formula) => formula.fmt(f),
        }
    }
}

impl<const MIN: i32, const MAX: i32, const HAS_DICE: bool> Serialize for Quantity<MIN, MAX, HAS_DICE> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Quantity::Plain(number) => serializer.serialize_i32(*number),
            Quantity::Formula(formula) => serializer.collect_str(formula),
        }
    }
}

impl<'de, const MIN: i32, const MAX: i32, const HAS_DICE: bool> Deserialize<'de> for Quantity<MIN, MAX, HAS_DICE> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Parse<const MIN: i32, const MAX: i32, const HAS_DICE: bool>;
        impl<const MIN: i32, const MAX: i32, const HAS_DICE: bool> Visitor<'_> for Parse<MIN, MAX, HAS_DICE> {
            type Value = Quantity<MIN, MAX, HAS_DICE>;
            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a whole number, or a formula in quotes")
            }
            fn visit_i64<E: Error>(self, number: i64) -> Result<Self::Value, E> {
                Int::<MIN, MAX>::deserialize(number.into_deserializer()).map(|number| Quantity::Plain(number.0))
            }
            fn visit_u64<E: Error>(self, number: u64) -> Result<Self::Value, E> {
                self.visit_i64(number.try_into().map_err(|_| E::custom("this number is out of range"))?)
            }
            fn visit_f64<E: Error>(self, number: f64) -> Result<Self::Value, E> {
                let is_huge = number.is_finite() && number.abs() > 1e18;
                Err(E::custom(if is_huge { "this number is out of range" } else { "expected a whole number" }))
            }
            fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
                Err(E::custom("expected a whole number, or a formula in quotes like \"2 + level\""))
            }
            fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
                match text.trim().parse() {
                    Ok(number) => self.visit_i64(number),
                    Err(_) => Parser::whole(text, HAS_DICE).map(Quantity::Formula).map_err(E::custom),
                }
            }
        }
        deserializer.deserialize_any(Parse)
    }
}

/// Dice, or a formula whose result is never negative.
#[derive(Clone, Debug, PartialEq)]
pub enum Roll {
    Dice(Dice),
    Formula(Formula),
}

impl Roll {
    pub fn roll(&self, read: Read, roll: &mut dyn FnMut(Dice) -> i32) -> i32 {
        const MAX_ROLL: i32 = 2_000_000;
        match self {
            Roll::Dice(dice) => roll(*dice),
            Roll::Formula(formula) => formula.roll(read, roll).min(MAX_ROLL),
        }
        .max(0)
    }

    pub fn mean_with(&self, read: Read) -> f32 {
        match self {
            Roll::Dice(dice) => dice.mean(),
            Roll::Formula(_) => self.roll(read, &mut |dice| dice.mean() as i32) as f32,
        }
    }

    /// Plain dice with the same least and most: its own, if all that it does is add to them.
    pub fn as_dice(&self, read: Read) -> Dice {
        let mut own = Dice::ONE;
        let lowest = self.roll(read, &mut |dice| {
            own = dice;
            dice.count + dice.bonus
        });
        let highest = self.roll(read, &mut |dice| dice.count * dice.sides + dice.bonus);
        let (least, span) = (lowest.min(highest), highest.saturating_sub(lowest).saturating_abs());
        match span {
            0 => Dice::plain(least),
            _ if span == own.count * (own.sides - 1) => Dice { bonus: least.saturating_sub(own.count), ..own },
            _ => Dice { count: 1, sides: span.saturating_add(1), bonus: least.saturating_sub(1) },
        }
    }

    /// With every name at 0.
    pub fn mean(&self) -> f32 {
        self.mean_with(&|_| 0)
    }
}

impl FromStr for Roll {
    type Err = String;
    fn from_str(text: &str) -> Result<Roll, String> {
        let not_dice = match text.parse() {
            Ok(dice) => return Ok(Roll::Dice(dice)),
            Err(cause) => cause,
        };
        let is_meant_as_dice = text.trim_start_matches('-').chars().all(|c| c.is_ascii_digit() || "dD ".contains(c));
        if is_meant_as_dice {
            return Err(not_dice);
        }
        let is_one_word = text.starts_with(|c: char| c.is_ascii_digit()) && text.chars().all(char::is_alphanumeric);
        let formula = Parser::whole(text, true);
        formula.map(Roll::Formula).map_err(|error| if is_one_word { not_dice } else { error.to_string() })
    }
}

impl fmt::Display for Roll {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Roll::Dice(dice) => dice.fmt(f),
            Roll::Formula(formula) => formula.fmt(f),
        }
    }
}

impl Field for Roll {
    type Value = Roll;
    fn value(&self, _: &mut Vec<Missing>) -> Roll {
        self.clone()
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        if let Roll::Formula(formula) = self {
            formula.references(see);
        }
    }
    fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        if let Roll::Formula(formula) = self {
            formula.variables(see);
        }
    }
    fn bind(&mut self, read: ReadSome) {
        if let Roll::Formula(formula) = self {
            let bound = formula.bind(read);
            let plain = bound.as_dice().map(|dice| match dice.count {
                0 => Dice::plain(dice.bonus.max(0)),
                _ => dice,
            });
            *self = plain.filter(|dice| dice.bonus.abs() <= 1_000_000).map_or(Roll::Formula(bound), Roll::Dice);
        }
    }
}

impl Phrase for Roll {
    fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
        match self {
            Roll::Dice(dice) => dice.to_string(),
            Roll::Formula(formula) => formula.phrase(names),
        }
    }
}

/// The sign, what it is called, and the orders that it allows.
type Relation = (&'static str, &'static str, &'static [Ordering]);

static RELATIONS: [Relation; 6] = [
    ("==", "is", &[Ordering::Equal]),
    ("!=", "is not", &[Ordering::Less, Ordering::Greater]),
    ("<=", "is at most", &[Ordering::Less, Ordering::Equal]),
    (">=", "is at least", &[Ordering::Greater, Ordering::Equal]),
    ("<", "is under", &[Ordering::Less]),
    (">", "is over", &[Ordering::Greater]),
];

/// Two formulas and a sign, such as `"souls >= 3"`.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    sides: [Formula; 2],
    /// The sides before any name was bound, for descriptions.
    written: [Formula; 2],
    relation: &'static Relation,
}

impl Comparison {
    pub fn holds(&self, read: Read) -> bool {
        self.relation.2.contains(&self.sides[0].evaluate(read).cmp(&self.sides[1].evaluate(read)))
    }

    /// Whether any name that is still unbound passes `test`.
    pub fn reads(&self, test: fn(&Variable) -> bool) -> bool {
        let mut found = false;
        self.variables(&mut |variable| found |= test(variable));
        found
    }
}

impl FromStr for Comparison {
    type Err = FormulaError;
    fn from_str(text: &str) -> Result<Comparison, FormulaError> {
        let mut parser = Parser::new(text, false)?;
        let left = parser.formula()?;
        let relation = RELATIONS.iter().find(|(sign, ..)| parser.accept(sign));
        let relation = relation.ok_or_else(|| parser.expected("one of == != < <= > >="))?;
        let sides = [left, parser.formula()?];
        parser.end()?;
        Ok(Comparison { written: sides.clone(), sides, relation })
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {} {}", self.written[0], self.relation.0, self.written[1])
    }
}

impl Field for Comparison {
    type Value = Self;
    fn value(&self, _: &mut Vec<Missing>) -> Self {
        self.clone()
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        for side in &self.sides {
            side.references(see);
        }
    }
    fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        for side in &self.sides {
            side.variables(see);
        }
    }
    fn bind(&mut self, read: ReadSome) {
        for side in &mut self.sides {
            *side = side.bind(read);
        }
    }
}

impl Phrase for Comparison {
    fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
        // A side that is only the level would come out as a bare number.
        let side = |at: usize| {
            let is_bare = self.sides.iter().all(|side| side.as_dice().is_some());
            if is_bare { &self.written[at] } else { &self.sides[at] }.phrase(names)
        };
        let special = self.sides[0].phrase_against(self.relation.0, &self.sides[1], names);
        special.unwrap_or_else(|| format!("{} {} {}", side(0), self.relation.1, side(1)))
    }
}

written_as_text!(Roll: "dice or a formula in quotes, like \"1d8 + level\"", Comparison: "a test in quotes, like \"souls >= 3\"");
