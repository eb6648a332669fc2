//! The values of an item's or a creature's counters.

use crate::content::{Counter, CounterId};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Only those that differ from their `start`, so that what has been put back stacks with what is new.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Counters(BTreeMap<CounterId, i32>);

impl Counters {
    pub fn get(&self, counter: &Counter, level: i32) -> i32 {
        self.0.get(&counter.id).map_or_else(|| counter.start(level), |&value| value.clamp(0, counter.max(level)))
    }

    pub fn set(&mut self, counter: &Counter, level: i32, value: i32) {
        let value = value.clamp(0, counter.max(level));
        if value == counter.start(level) {
            self.0.remove(&counter.id);
        } else {
            self.0.insert(counter.id.clone(), value);
        }
    }
}

pub(super) fn find_counter<'a>(counters: &'a [Counter], id: &CounterId) -> Option<&'a Counter> {
    counters.iter().find(|counter| counter.id == *id)
}
