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
    /// Where each id that a `was` gives has gone.
    former: HashMap<SmolStr, usize>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Table { rows: Vec::new(), index: HashMap::default(), former: HashMap::default() }
    }
}

impl<T> Table<T> {
    pub(super) fn push(&mut self, id: &str, row: Arc<T>) {
        self.index.insert(id.into(), self.rows.len());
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
        self.index.get(id).copied()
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
