//! The items on the floor.

use crate::{
    content::ItemId,
    model::{Cell, Lookup},
};
use bevy::{
    ecs::prelude::{Entity, Resource, World},
    platform::collections::{HashMap, HashSet},
};

#[derive(Resource, Default)]
pub struct Piles {
    by_cell: HashMap<Cell, Pile>,
    cells_by_kind: HashMap<ItemId, HashSet<Cell>>,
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

    /// In no fixed order.
    pub fn cells_with(&self, id: &ItemId) -> impl Iterator<Item = Cell> {
        self.cells_by_kind.get(id).into_iter().flatten().copied()
    }

    pub(super) fn add(&mut self, cell: Cell, item: Entity, id: &ItemId) {
        self.by_cell.entry(cell).or_default().items.push(item);
        self.add_to_kind(cell, item, id);
    }

    pub(super) fn remove(&mut self, cell: Cell, item: Entity, id: &ItemId) {
        self.remove_from_kind(cell, item, id);
        let pile = self.by_cell.entry(cell).or_default();
        take_out(&mut pile.items, item);
        if pile.items.is_empty() {
            self.by_cell.remove(&cell);
        }
    }

    pub(super) fn change_kind(&mut self, cell: Cell, item: Entity, from: &ItemId, to: &ItemId) {
        self.remove_from_kind(cell, item, from);
        self.add_to_kind(cell, item, to);
    }

    fn add_to_kind(&mut self, cell: Cell, item: Entity, id: &ItemId) {
        let kinds = &mut self.by_cell.entry(cell).or_default().kinds;
        match kinds.iter_mut().find(|(kind, _)| kind == id) {
            Some((_, items)) => items.push(item),
            None => {
                kinds.push((id.clone(), vec![item]));
                self.cells_by_kind.entry(id.clone()).or_default().insert(cell);
            }
        }
    }

    fn remove_from_kind(&mut self, cell: Cell, item: Entity, id: &ItemId) {
        let kinds = &mut self.by_cell.entry(cell).or_default().kinds;
        let Some(position) = kinds.iter().position(|(kind, _)| kind == id) else { return };
        take_out(&mut kinds[position].1, item);
        if kinds[position].1.is_empty() {
            kinds.remove(position);
            self.cells_by_kind.entry(id.clone()).or_default().remove(&cell);
        }
    }
}

pub fn pile_at(world: &World, cell: Cell) -> &[Entity] {
    world.shared::<Piles>().at(cell)
}

pub fn pile_by_kind(world: &World, cell: Cell) -> impl Iterator<Item = (&ItemId, &[Entity])> {
    world.shared::<Piles>().by_cell.get(&cell).into_iter().flat_map(Pile::kinds)
}

#[derive(Default)]
struct Pile {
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
    fn items(&self) -> &[Entity] {
        &self.items
    }

    fn kinds(&self) -> impl Iterator<Item = (&ItemId, &[Entity])> {
        self.kinds.iter().map(|(id, items)| (id, items.as_slice()))
    }
}
