//! Counters, and what an ability spends of them.

use super::{
    Field, Keyed, Missing, Schema,
    formula::{Computed, ReadSome, Variable},
    ids::{CounterId, Kind, Label},
    values::{MILLION, Text},
};
use serde::{
    Deserialize, Deserializer, Serialize,
    de::{Error, SeqAccess, Visitor},
};
use std::{fmt, sync::Arc};

type Count = Computed<0, MILLION>;

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct CounterEntry {
    pub id: Option<Label>,
    pub name: Option<Text>,
    pub start: Option<Count>,
    pub max: Option<Count>,
}

has_schema! {
    CounterEntry => Schema::Record(
        "CounterEntry",
        members![id: Label = required, name: Text = optional, start: Count = empty, max: Count = optional],
    ),
    Spends => Schema::Prices,
}

/// How one price is written in full.
pub const PRICE: Schema = Schema::Tuple(members![counter: CounterId = required, amount: Count = required]);

/// A number that each copy of an item, or each creature, keeps for itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Counter {
    pub id: CounterId,
    /// Empty for one that descriptions leave out.
    pub name: Arc<str>,
    start: Count,
    max: Count,
}

fn at_level(count: &Count, level: i32) -> i32 {
    count.evaluate(&|variable| if *variable == Variable::Level { level } else { 0 })
}

impl Counter {
    /// The `max` of one that gives none.
    pub const NO_LIMIT: i32 = MILLION;

    pub fn start(&self, level: i32) -> i32 {
        at_level(&self.start, level).min(self.max(level))
    }

    pub fn max(&self, level: i32) -> i32 {
        at_level(&self.max, level)
    }

    pub fn grows(&self) -> bool {
        self.max(0) != self.max(99) || self.start(0) != self.start(99)
    }
}

impl Field for CounterEntry {
    type Value = Counter;
    fn value(&self, missing: &mut Vec<Missing>) -> Counter {
        let id = self.id.as_ref().map_or("", Label::as_str);
        missing.extend(self.id.is_none().then_some(Missing { owner: "counter", field: "id" }));
        Counter {
            id: id.into(),
            name: self.name.as_ref().map_or_else(|| id.replace('_', " ").into(), |name| name.0.clone()),
            start: self.start.clone().unwrap_or(Count::Plain(0)),
            max: self.max.clone().unwrap_or(Count::Plain(Counter::NO_LIMIT)),
        }
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        for count in self.start.iter().chain(&self.max) {
            count.references(see);
        }
    }
    fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        for count in self.start.iter().chain(&self.max) {
            count.variables(see);
        }
    }
}

impl Keyed for CounterEntry {
    fn merge_into(&self, list: &mut Vec<CounterEntry>) {
        let Some(earlier) = list.iter_mut().find(|earlier| earlier.id == self.id) else {
            return list.push(self.clone());
        };
        overlay!(earlier.name, self.name, optional);
        overlay!(earlier.start, self.start, optional);
        overlay!(earlier.max, self.max, optional);
    }
}

/// Written `("mana", 3)`, as a list of such, or as `"mana"` for one.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Spends(Vec<(CounterId, Count)>);

/// Reads a price, or a list of them. Within a pair, the counter alone reads as a price of 1.
struct Prices;

/// With whether it was only an id.
struct PricesRead(Spends, bool);

impl<'de> Visitor<'de> for Prices {
    type Value = PricesRead;
    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a counter and an amount, like (\"mana\", 3)")
    }
    fn visit_str<E: Error>(self, id: &str) -> Result<PricesRead, E> {
        Ok(PricesRead(Spends(vec![(id.into(), Count::Plain(1))]), true))
    }
    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<PricesRead, A::Error> {
        let mut prices = Vec::new();
        while let Some(PricesRead(Spends(mut read), is_bare)) = elements.next_element()? {
            if is_bare && let Some(amount) = elements.next_element()? {
                read[0].1 = amount;
            }
            prices.extend(read);
        }
        Ok(PricesRead(Spends(prices), false))
    }
}

impl<'de> Deserialize<'de> for PricesRead {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Prices)
    }
}

impl<'de> Deserialize<'de> for Spends {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        PricesRead::deserialize(deserializer).map(|read| read.0)
    }
}

impl Field for Spends {
    type Value = Vec<(CounterId, i32)>;
    fn value(&self, _: &mut Vec<Missing>) -> Self::Value {
        let mut totals: Self::Value = Vec::new();
        for (id, count) in &self.0 {
            match totals.iter_mut().find(|(earlier, _)| earlier == id) {
                Some((_, total)) => *total = total.saturating_add(count.typical()),
                None => totals.push((id.clone(), count.typical())),
            }
        }
        totals
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        for (id, count) in &self.0 {
            id.references(see);
            count.references(see);
        }
    }
    fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        for (_, count) in &self.0 {
            count.variables(see);
        }
    }
    fn bind(&mut self, read: ReadSome) {
        for (_, count) in &mut self.0 {
            count.bind(read);
        }
    }
}
