//! Item entities. What a concern keeps about an item is a component in that concern's folder.

use super::{
    creature::{Creature, Creatures},
    grid::Cell,
    place::{At, Contents, EntityIndex, Inside, Serial, assign_serial},
    state::GameState,
};
use crate::content::{Catalog, ItemDef, ItemId};
use bevy::ecs::prelude::{Changed, Component, Entity, Mut, Or, Query, With, World};
use std::sync::Arc;

pub const MAX_STACK: i32 = 1_000_000;

/// A stack of one kind.
#[derive(Component, Clone, Debug)]
pub struct Item {
    /// Changed only by [`Item::set_kind`].
    pub id: ItemId,
    def: Arc<ItemDef>,
    is_missing: bool,
    pub count: i32,
    /// How many of the stack are cursed. A count, so that a hidden curse cannot show by keeping stacks apart.
    pub cursed: i32,
    /// Whether it lay in darkness when this turn began.
    pub was_dark: bool,
}

impl Item {
    pub fn new(id: ItemId, count: i32, catalog: &Catalog) -> Item {
        Item {
            def: catalog.item(&id).clone(),
            is_missing: !catalog.items.contains(id.as_str()),
            id,
            count: count.clamp(1, MAX_STACK),
            cursed: 0,
            was_dark: false,
        }
    }

    pub fn set_kind(&mut self, id: ItemId, catalog: &Catalog) {
        *self = Item { cursed: self.cursed, was_dark: self.was_dark, ..Item::new(id, self.count, catalog) };
    }

    /// This copy's features and numbers. Rules read them only here, and [`Item::new`] alone resolves them.
    pub fn def(&self) -> &Arc<ItemDef> {
        &self.def
    }

    /// Its kind is not in the content, so its definition is a placeholder.
    pub fn is_missing(&self) -> bool {
        self.is_missing
    }
}

/// Marks an item that its bearer has on. Equipment adds it, and gives up the slot when any rule removes it.
#[derive(Component)]
pub struct Worn;

/// A new item that is nowhere yet. It must be put on the floor or given to a holder.
pub fn make_item(world: &mut World, id: ItemId, count: i32) -> Entity {
    let item = Item::new(id, count, world.catalog());
    let entity = world.spawn(item).id();
    assign_serial(world, entity, None);
    entity
}

/// A run condition: something has been packed, or something that is packed has changed.
pub fn packed_items_changed(changed: Query<(), (With<Inside>, Or<(Changed<Inside>, Changed<Item>)>)>) -> bool {
    !changed.is_empty()
}

/// Reading items. Each method expects a live item entity unless it says otherwise.
pub trait Items {
    fn item(&self, item: Entity) -> &Item;
    fn item_mut(&mut self, item: Entity) -> Mut<'_, Item>;
    /// False once it has been used up.
    fn is_item(&self, entity: Entity) -> bool;
    fn def(&self, item: Entity) -> &Arc<ItemDef>;
    fn serial(&self, entity: Entity) -> Serial;
    fn find(&self, serial: Serial) -> Option<Entity>;
    /// What a creature or a container holds directly.
    fn contents(&self, holder: Entity) -> &[Entity];
    /// Everything inside, at any depth.
    fn all_inside(&self, holder: Entity) -> Vec<Entity>;
    fn parent(&self, item: Entity) -> Option<Entity>;
    /// The creature whose pack it is directly in.
    fn bearer(&self, item: Entity) -> Option<Entity>;
    /// The creature or floor item that it is ultimately in, or itself.
    fn outermost(&self, entity: Entity) -> Entity;
    /// Where a creature or an item is, however deeply packed.
    fn cell(&self, entity: Entity) -> Cell;
    fn is_worn(&self, item: Entity) -> bool;

    /// Stacks on the level and in packs.
    fn item_count(&self) -> usize;

    /// Every item on the level and in the pack, by serial.
    fn every_item(&self) -> Vec<Entity>;
}

impl Items for World {
    fn item(&self, item: Entity) -> &Item {
        self.get(item).expect("a live item")
    }
    fn item_mut(&mut self, item: Entity) -> Mut<'_, Item> {
        self.get_mut(item).expect("a live item")
    }
    fn is_item(&self, entity: Entity) -> bool {
        self.get::<Item>(entity).is_some()
    }
    fn def(&self, item: Entity) -> &Arc<ItemDef> {
        self.item(item).def()
    }
    fn serial(&self, entity: Entity) -> Serial {
        *self.get(entity).expect("every item and creature has a serial")
    }
    fn find(&self, serial: Serial) -> Option<Entity> {
        self.resource::<EntityIndex>().serials.get(&serial).copied()
    }
    fn contents(&self, holder: Entity) -> &[Entity] {
        Contents::or_empty(self.get(holder))
    }
    fn all_inside(&self, holder: Entity) -> Vec<Entity> {
        let mut all = self.contents(holder).to_vec();
        let mut next = 0;
        while let Some(&item) = all.get(next) {
            all.extend(self.contents(item));
            next += 1;
        }
        all
    }
    fn parent(&self, item: Entity) -> Option<Entity> {
        self.get::<Inside>(item).map(|inside| inside.0)
    }
    fn bearer(&self, item: Entity) -> Option<Entity> {
        self.parent(item).filter(|&parent| self.get::<Creature>(parent).is_some())
    }
    fn outermost(&self, entity: Entity) -> Entity {
        std::iter::successors(Some(entity), |&inner| self.parent(inner)).last().unwrap_or(entity)
    }
    fn cell(&self, entity: Entity) -> Cell {
        let at = self.get::<At>(entity).or_else(|| self.get(self.outermost(entity)));
        at.map_or_else(|| self.level().start, |at| at.0)
    }
    fn is_worn(&self, item: Entity) -> bool {
        self.get::<Worn>(item).is_some()
    }

    fn item_count(&self) -> usize {
        self.resource::<EntityIndex>().serials.len() - self.creatures().len()
    }

    fn every_item(&self) -> Vec<Entity> {
        let mut all: Vec<_> =
            self.resource::<EntityIndex>().serials.iter().filter(|(_, entity)| self.is_item(**entity)).collect();
        all.sort();
        all.into_iter().map(|(_, &item)| item).collect()
    }
}
