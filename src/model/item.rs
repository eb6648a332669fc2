//! Item entities. What a concern keeps about an item is a component in that concern's folder.

use super::{
    counters::{Counters, find_counter},
    creature::{Creature, Creatures},
    grid::Cell,
    lookup::Lookup,
    place::{At, Contents, EntityIndex, Inside, Serial, assign_serial},
    state::GameState,
};
use crate::content::{AffixDef, AffixId, Catalog, Container, CounterId, Feature, ItemDef, ItemId, Variable};
use bevy::ecs::prelude::{Component, DetectChangesMut, Entity, Mut, Resource, World};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub const MAX_STACK: i32 = 1_000_000;
pub const MAX_ITEM_LEVEL: i32 = 99;
const MAX_AFFIXES: usize = 4;

/// What sets one copy apart from a plain one of its kind.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Quality {
    pub level: i32,
    /// One whose definition is missing does nothing, and waits for it.
    pub affixes: Vec<AffixId>,
}

/// A stack of like copies.
#[derive(Component, Clone, Debug)]
pub struct Item {
    /// Changed only by [`Item::set_kind`].
    pub id: ItemId,
    def: Arc<ItemDef>,
    /// As `def` would be with no level and no affixes.
    plain: Arc<ItemDef>,
    is_missing: bool,
    reads_other: bool,
    quality: Quality,
    /// Whether the player knows its quality.
    pub is_revealed: bool,
    pub counters: Counters,
    /// What its numbers read besides the level, each with the value that they were last worked out for.
    inputs: Vec<(Variable, i32)>,
    pub count: i32,
    /// How many of the stack are cursed. A count, so that a hidden curse cannot show by keeping stacks apart.
    pub cursed: i32,
    /// Whether it lay in darkness when this turn began.
    pub was_dark: bool,
}

impl Item {
    pub fn new(id: ItemId, count: i32, catalog: &Catalog) -> Item {
        let kind = catalog.item(&id);
        let mut item = Item {
            def: kind.clone(),
            plain: kind.clone(),
            is_missing: false,
            reads_other: false,
            quality: Quality::default(),
            is_revealed: false,
            counters: Counters::default(),
            inputs: Vec::new(),
            id,
            count: count.clamp(1, MAX_STACK),
            cursed: 0,
            was_dark: false,
        };
        item.resolve(catalog);
        item
    }

    /// The one place that works out a copy's features and numbers.
    fn resolve(&mut self, catalog: &Catalog) {
        let kind = catalog.item(&self.id);
        let affixes: Vec<_> = self.quality.affixes.iter().filter_map(|id| catalog.affixes.get(id.as_str())).collect();
        let features = || kind.features.iter().chain(affixes.iter().flat_map(|affix| &affix.features));
        let mut inputs: Vec<(Variable, i32)> = Vec::new();
        for variable in features().flat_map(Feature::variables) {
            if *variable != Variable::Level && !variable.is_of_other() && value_of(&inputs, variable).is_none() {
                inputs.push((variable.clone(), value_of(&self.inputs, variable).unwrap_or(0)));
            }
        }
        let copy = |level: i32, affixes: &[&Arc<AffixDef>]| {
            let read = |variable: &Variable| match variable {
                Variable::Level => Some(level),
                _ => value_of(&inputs, variable),
            };
            Arc::new(kind.for_copy(level, affixes, &read))
        };
        self.plain = if inputs.is_empty() { kind.clone() } else { copy(0, &[]) };
        self.def = if self.is_plain() { self.plain.clone() } else { copy(self.quality.level, &affixes) };
        self.is_missing = !catalog.items.contains(self.id.as_str());
        self.reads_other = features().any(|feature| feature.is_stat() && feature.reads_other());
        self.inputs = inputs;
    }

    pub fn set_kind(&mut self, id: ItemId, catalog: &Catalog) {
        self.id = id;
        self.resolve(catalog);
    }

    pub fn quality(&self) -> &Quality {
        &self.quality
    }

    pub fn is_plain(&self) -> bool {
        self.quality.level == 0 && self.quality.affixes.is_empty()
    }

    /// The oldest affixes make way if there are too many.
    pub fn set_quality(&mut self, Quality { level, mut affixes }: Quality, catalog: &Catalog) {
        affixes.drain(..affixes.len().saturating_sub(MAX_AFFIXES));
        self.quality = Quality { level: level.clamp(-MAX_ITEM_LEVEL, MAX_ITEM_LEVEL), affixes };
        self.resolve(catalog);
    }

    pub fn inputs(&self) -> &[(Variable, i32)] {
        &self.inputs
    }

    pub fn set_inputs(&mut self, inputs: Vec<(Variable, i32)>, catalog: &Catalog) {
        self.inputs = inputs;
        self.resolve(catalog);
    }

    /// This copy's features and numbers. Rules read them only here.
    pub fn def(&self) -> &Arc<ItemDef> {
        &self.def
    }

    /// The same, less what the player does not know of its quality. Its kind may be in disguise besides.
    pub fn shown_def(&self) -> &Arc<ItemDef> {
        if self.is_revealed { &self.def } else { &self.plain }
    }

    pub fn shown_level(&self) -> i32 {
        if self.is_revealed { self.quality.level } else { 0 }
    }

    /// Its kind is not in the content, so its definition is a placeholder.
    pub fn is_missing(&self) -> bool {
        self.is_missing
    }

    /// Whether it may count for more in a blow against one foe than another.
    pub fn reads_other(&self) -> bool {
        self.reads_other
    }

    /// `None` if it has no such counter.
    pub fn counter(&self, id: &CounterId) -> Option<i32> {
        Some(self.counters.get(find_counter(&self.def.counters, id)?, self.quality.level))
    }

    pub fn set_counter(&mut self, id: &CounterId, value: i32) {
        if let Some(counter) = find_counter(&self.def.counters, id) {
            self.counters.set(counter, self.quality.level, value);
        }
    }

    /// Whether the two could share a stack, as far as this component goes.
    pub fn is_like(&self, other: &Item) -> bool {
        self.id == other.id
            && self.quality == other.quality
            && self.counters == other.counters
            && (self.is_plain() || self.is_revealed == other.is_revealed)
    }
}

fn value_of(inputs: &[(Variable, i32)], variable: &Variable) -> Option<i32> {
    inputs.iter().find(|(known, _)| known == variable).map(|&(_, value)| value)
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

/// Counts as changed whenever an item has moved or been written to. Asking this costs a fraction of what a query for
/// changed items does, and in most passes the answer is no.
#[derive(Resource, Default)]
pub struct ItemsHandled;

pub fn note_items_handled(world: &mut World) {
    world.shared_mut::<ItemsHandled>().set_changed();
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
    /// Its bearer, or the bearer of the pouch that it is in.
    fn holder(&self, item: Entity) -> Option<Entity>;
    fn is_pouch(&self, entity: Entity) -> bool;
    /// The creature or floor item that it is ultimately in, or itself.
    fn outermost(&self, entity: Entity) -> Entity;
    /// Where a creature or an item is, however deeply packed.
    fn cell(&self, entity: Entity) -> Cell;
    fn is_worn(&self, item: Entity) -> bool;
    /// In the order of the pack.
    fn worn_in(&self, creature: Entity) -> impl Iterator<Item = Entity>;

    /// Stacks on the level and in packs.
    fn item_count(&self) -> usize;

    /// Every item on the level and in the pack, by serial.
    fn every_item(&self) -> Vec<Entity>;
}

impl Items for World {
    fn item(&self, item: Entity) -> &Item {
        self.part(item).expect("a live item")
    }
    fn item_mut(&mut self, item: Entity) -> Mut<'_, Item> {
        note_items_handled(self);
        self.part_mut(item).expect("a live item")
    }
    fn is_item(&self, entity: Entity) -> bool {
        self.part::<Item>(entity).is_some()
    }
    fn def(&self, item: Entity) -> &Arc<ItemDef> {
        self.item(item).def()
    }
    fn serial(&self, entity: Entity) -> Serial {
        *self.part(entity).expect("every item and creature has a serial")
    }
    fn find(&self, serial: Serial) -> Option<Entity> {
        self.shared::<EntityIndex>().serials.get(&serial).copied()
    }
    fn contents(&self, holder: Entity) -> &[Entity] {
        Contents::or_empty(self.part(holder))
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
        self.part::<Inside>(item).map(|inside| inside.0)
    }
    fn bearer(&self, item: Entity) -> Option<Entity> {
        self.parent(item).filter(|&parent| self.part::<Creature>(parent).is_some())
    }
    fn holder(&self, item: Entity) -> Option<Entity> {
        self.bearer(item).or_else(|| self.bearer(self.parent(item).filter(|&parent| self.is_pouch(parent))?))
    }
    fn is_pouch(&self, entity: Entity) -> bool {
        self.part::<Item>(entity).and_then(|item| item.def.first::<Container>()).is_some_and(Container::is_pouch)
    }
    fn outermost(&self, entity: Entity) -> Entity {
        std::iter::successors(Some(entity), |&inner| self.parent(inner)).last().unwrap_or(entity)
    }
    fn cell(&self, entity: Entity) -> Cell {
        let at = self.part::<At>(entity).or_else(|| self.part(self.outermost(entity)));
        at.map_or_else(|| self.level().start, |at| at.0)
    }
    fn is_worn(&self, item: Entity) -> bool {
        self.part::<Worn>(item).is_some()
    }
    fn worn_in(&self, creature: Entity) -> impl Iterator<Item = Entity> {
        self.contents(creature).iter().copied().filter(|&item| self.is_worn(item))
    }

    fn item_count(&self) -> usize {
        self.shared::<EntityIndex>().serials.len() - self.creatures().len()
    }

    fn every_item(&self) -> Vec<Entity> {
        let mut all: Vec<_> =
            self.shared::<EntityIndex>().serials.iter().filter(|(_, entity)| self.is_item(**entity)).collect();
        all.sort();
        all.into_iter().map(|(_, &item)| item).collect()
    }
}
