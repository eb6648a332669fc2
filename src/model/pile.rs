//! The items on one cell.

use crate::content::ItemId;
use bevy::ecs::prelude::Entity;

#[derive(Default)]
pub struct Pile {
    /// Top last.
    items: Vec<Entity>,
    /// The same by kind, so that finding a stack to join does not cost a look at the whole pile.
    kinds: Vec<(ItemId, Vec<Entity>)>,
}

fn take_out(items: &mut Vec<Entity>, item: Entity) {
    // A pile is mostly worked from one end or the other.
    let position = if items.first() == Some(&item) { Some(0) } else { items.iter().rposition(|&other| other == item) };
    if let Some(position) = position {
        items.remove(position);
    }
}

impl Pile {
    pub fn items(&self) -> &[Entity] {
        &self.items
    }

    pub fn kinds(&self) -> impl Iterator<Item = (&ItemId, &[Entity])> {
        self.kinds.iter().map(|(id, items)| (id, items.as_slice()))
    }

    pub(super) fn add(&mut self, item: Entity, id: &ItemId) {
        self.items.push(item);
        self.file(item, id);
    }

    pub(super) fn remove(&mut self, item: Entity, id: &ItemId) {
        take_out(&mut self.items, item);
        self.unfile(item, id);
    }

    pub(super) fn change_kind(&mut self, item: Entity, from: &ItemId, to: &ItemId) {
        self.unfile(item, from);
        self.file(item, to);
    }

    fn file(&mut self, item: Entity, id: &ItemId) {
        match self.kinds.iter_mut().find(|(kind, _)| kind == id) {
            Some((_, items)) => items.push(item),
            None => self.kinds.push((id.clone(), vec![item])),
        }
    }

    fn unfile(&mut self, item: Entity, id: &ItemId) {
        self.kinds.retain_mut(|(kind, items)| {
            if kind == id {
                take_out(items, item);
            }
            !items.is_empty()
        });
    }
}
