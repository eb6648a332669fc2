//! The items on the floor.

use crate::{content::ItemId, model::Cell};
use bevy::{
    ecs::prelude::{Entity, Resource, World},
    platform::collections::HashMap,
};

#[derive(Resource, Default)]
pub struct Piles {
    pub(super) by_cell: HashMap<Cell, Pile>,
    /// Items that have come down where they may be out of reach, until that has been looked into.
    pub(super) landed: Vec<Entity>,
}

impl Piles {
    /// Top last.
    pub fn at(&self, cell: Cell) -> &[Entity] {
        self.by_cell.get(&cell).map_or(&[], Pile::items)
    }

    pub fn count(&self) -> usize {
        self.by_cell.len()
    }

    /// In no fixed order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Cell, &[Entity])> {
        self.by_cell.iter().map(|(&cell, pile)| (cell, pile.items()))
    }
}

pub fn pile_at(world: &World, cell: Cell) -> &[Entity] {
    world.resource::<Piles>().at(cell)
}

pub fn pile_by_kind(world: &World, cell: Cell) -> impl Iterator<Item = (&ItemId, &[Entity])> {
    world.resource::<Piles>().by_cell.get(&cell).into_iter().flat_map(Pile::kinds)
}

#[derive(Default)]
pub(super) struct Pile {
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
        self.add_to_kind(item, id);
    }

    pub(super) fn remove(&mut self, item: Entity, id: &ItemId) {
        take_out(&mut self.items, item);
        self.remove_from_kind(item, id);
    }

    pub(super) fn change_kind(&mut self, item: Entity, from: &ItemId, to: &ItemId) {
        self.remove_from_kind(item, from);
        self.add_to_kind(item, to);
    }

    fn add_to_kind(&mut self, item: Entity, id: &ItemId) {
        match self.kinds.iter_mut().find(|(kind, _)| kind == id) {
            Some((_, items)) => items.push(item),
            None => self.kinds.push((id.clone(), vec![item])),
        }
    }

    fn remove_from_kind(&mut self, item: Entity, id: &ItemId) {
        self.kinds.retain_mut(|(kind, items)| {
            if kind == id {
                take_out(items, item);
            }
            !items.is_empty()
        });
    }
}
