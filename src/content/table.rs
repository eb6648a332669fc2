//! The definitions of one section, found by id.

use super::schema::Label;
use bevy::platform::collections::HashMap;
use smol_str::SmolStr;
use std::{borrow::Borrow, sync::Arc};

/// Definitions in the order first given, found by id.
#[derive(Debug)]
pub struct Table<T> {
    rows: Vec<(SmolStr, Arc<T>)>,
    index: HashMap<SmolStr, usize>,
    /// A row whose id has each [`sketch`]. The rules ask for a few statuses all the time, and this spares a hash.
    likely: [u8; 256],
    /// Where each id that a `was` gives has gone.
    former: HashMap<SmolStr, usize>,
}

#[inline(always)]
fn sketch(id: &str) -> usize {
    match id.as_bytes() {
        [first, second, rest @ ..] => {
            usize::from(first.wrapping_mul(31) ^ second.wrapping_mul(7) ^ (rest.len() as u8).wrapping_mul(37))
        }
        _ => 0,
    }
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Table { rows: Vec::new(), index: HashMap::default(), likely: [0; _], former: HashMap::default() }
    }
}

impl<T> Table<T> {
    pub(super) fn push(&mut self, id: &str, row: Arc<T>) {
        self.index.insert(id.into(), self.rows.len());
        if let Ok(position) = u8::try_from(self.rows.len()) {
            self.likely[sketch(id)] = position;
        }
        self.rows.push((id.into(), row));
    }

    pub(super) fn reserve(&mut self, rows: usize) {
        self.index.reserve(rows);
        self.rows.reserve(rows);
    }

    /// Returns the row that claimed the id before, if one did.
    pub(super) fn note_former_id(&mut self, id: &Label, position: usize) -> Option<usize> {
        self.former.insert(id.as_str().into(), position)
    }

    /// The id that has taken the place of one that is gone.
    pub fn successor(&self, id: &str) -> Option<&str> {
        self.former.get(id).filter(|_| !self.contains(id)).map(|&position| self.rows[position].0.as_str())
    }

    /// Brings an id up to date, following `was`.
    pub fn follow<Id: Borrow<str> + for<'a> From<&'a str>>(&self, id: &mut Id) {
        if let Some(successor) = self.successor((*id).borrow()) {
            *id = successor.into();
        }
    }

    pub fn position(&self, id: &str) -> Option<usize> {
        let likely = usize::from(self.likely[sketch(id)]);
        match self.rows.get(likely) {
            Some((its, _)) if its.as_str() == id => Some(likely),
            _ => self.index.get(id).copied(),
        }
    }

    pub fn row(&self, position: usize) -> &Arc<T> {
        &self.rows[position].1
    }

    pub fn get(&self, id: &str) -> Option<&Arc<T>> {
        self.position(id).map(|position| self.row(position))
    }

    pub fn contains(&self, id: &str) -> bool {
        self.index.contains_key(id)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Arc<T>> + ExactSizeIterator + Clone {
        self.rows.iter().map(|(_, row)| row)
    }

    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().map(|(id, _)| id.as_str())
    }
}
