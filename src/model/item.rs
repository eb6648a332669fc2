//! Item entities: an id and what changes, and where each one is.

use super::*;
use bevy::platform::collections::HashMap;
use smol_str::SmolStr;

pub const MAX_STACK: i32 = 1_000_000;

/// Names an item or a creature for a whole run, across saves and changes of level.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Serial(pub u32);

#[derive(Component, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Item {
    pub id: ItemId,
    pub count: i32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub letter: Option<char>,
    /// How many of the stack are cursed. A count, so that a hidden curse cannot show by keeping stacks apart.
    #[serde(default, skip_serializing_if = "is_default")]
    pub cursed: i32,
    /// For each `Every` trigger, by its feature id: the turns that it has been active since it last fired.
    #[serde(default, skip_serializing_if = "is_default")]
    pub clocks: BTreeMap<SmolStr, i32>,
    /// The one clock that all of an item's triggers share in an older save. It is shared out when the item is met.
    #[serde(default, skip_serializing_if = "is_default")]
    pub age: i32,
    /// The player has stood over it or held it, so auto-pickup and auto-explore leave it be.
    #[serde(default, skip_serializing_if = "is_default")]
    pub passed_over: bool,
    /// Whether it lay in darkness when this turn began.
    #[serde(default, skip_serializing_if = "is_default")]
    pub was_dark: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub state: ItemState,
}

/// What must be equal for two stacks to merge. All of it is zero on a new item, whatever its kind.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ItemState {
    /// Switched away from how its kind starts.
    pub switched: bool,
    /// Turns of fuel used, out of `life`.
    pub burnt: i32,
    /// The duration that `burnt` was counted against, so that a reload can keep the share.
    pub life: i32,
    pub charges_spent: i32,
    pub wear: i32,
    /// Whether it is cursed is known.
    pub examined: bool,
    pub unlocked: bool,
}

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Item {
    pub fn new(id: ItemId, count: i32) -> Item {
        let count = count.clamp(1, MAX_STACK);
        Item {
            id,
            count,
            letter: None,
            cursed: 0,
            clocks: BTreeMap::new(),
            age: 0,
            passed_over: false,
            was_dark: false,
            state: ItemState::default(),
        }
    }

    pub fn is_on(&self, def: &ItemDef) -> bool {
        def.first::<OnOff>().is_some_and(|switch| switch.starts_on != self.state.switched)
    }

    pub fn set_on(&mut self, def: &ItemDef, on: bool) {
        self.state.switched = def.first::<OnOff>().is_some_and(|switch| switch.starts_on != on);
    }

    pub fn fuel(&self, def: &ItemDef) -> Option<i32> {
        def.duration().map(|duration| (duration - self.state.burnt).max(0))
    }

    pub fn shows_curse(&self) -> bool {
        self.cursed > 0 && self.state.examined
    }
}

/// The cell of a creature, or of an item on the floor.
#[derive(Component, Clone, Copy, Debug)]
pub struct At(pub Cell);

#[derive(Component)]
#[relationship(relationship_target = Holding)]
pub struct Inside(pub Entity);

/// What a chest, a bag or a creature holds.
#[derive(Component)]
#[relationship_target(relationship = Inside)]
pub struct Holding(Vec<Entity>);

#[derive(Component)]
#[relationship(relationship_target = Equipment)]
pub struct WornBy(pub Entity);

#[derive(Component)]
#[relationship_target(relationship = WornBy)]
pub struct Equipment(Vec<Entity>);

#[derive(Component, Clone)]
pub struct InSlot(pub SlotId);

/// Ways to find entities in an order that does not depend on how they happen to be stored.
#[derive(Resource, Default)]
pub struct Index {
    pub(super) serials: HashMap<Serial, Entity>,
    pub(super) piles: HashMap<Cell, Pile>,
    /// Items that have come down where they may be out of reach, until that has been looked into.
    pub(super) landed: Vec<Entity>,
    /// Floor items that can shine or act. The rest cost nothing while they lie there.
    pub(super) awake: BTreeMap<Serial, Entity>,
    pub(super) occupants: HashMap<Cell, Entity>,
    /// The player first.
    pub(super) creatures: Vec<Entity>,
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
    fn worn(&self, creature: Entity) -> Vec<Entity>;
    fn pile(&self, cell: Cell) -> &[Entity];
    fn pile_by_kind(&self, cell: Cell) -> impl Iterator<Item = (&ItemId, &[Entity])>;
    /// Stacks on the level and in packs.
    fn item_count(&self) -> usize;
    /// Every item whose features can be active: those carried, and those awake on the floor.
    fn live_items(&self) -> Vec<Entity>;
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
        self.catalog().item(&self.item(item).id)
    }
    fn serial(&self, entity: Entity) -> Serial {
        *self.get(entity).expect("every item and creature has a serial")
    }
    fn find(&self, serial: Serial) -> Option<Entity> {
        self.resource::<Index>().serials.get(&serial).copied()
    }
    fn contents(&self, holder: Entity) -> &[Entity] {
        self.get::<Holding>(holder).map_or(&[], |holding| &holding.0)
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
        self.get::<At>(entity).or_else(|| self.get(self.outermost(entity))).map_or(self.level().start, |at| at.0)
    }
    fn is_worn(&self, item: Entity) -> bool {
        self.get::<WornBy>(item).is_some()
    }
    fn worn(&self, creature: Entity) -> Vec<Entity> {
        let mut worn = self.get::<Equipment>(creature).map_or(Vec::new(), |equipment| equipment.0.clone());
        worn.sort_by_key(|&item| self.serial(item));
        worn
    }
    fn pile(&self, cell: Cell) -> &[Entity] {
        self.resource::<Index>().piles.get(&cell).map_or(&[], Pile::items)
    }

    fn pile_by_kind(&self, cell: Cell) -> impl Iterator<Item = (&ItemId, &[Entity])> {
        self.resource::<Index>().piles.get(&cell).into_iter().flat_map(Pile::kinds)
    }

    fn item_count(&self) -> usize {
        self.resource::<Index>().serials.len() - self.creatures().len()
    }
    fn live_items(&self) -> Vec<Entity> {
        let index = self.resource::<Index>();
        // A trader's stock is on the shelf, not in use.
        let bearers = index.creatures.iter().filter(|&&creature| {
            !self.contents(creature).is_empty() && !self.is_trader(creature) && !self.is_missing(creature)
        });
        bearers.flat_map(|&creature| self.contents(creature)).chain(index.awake.values()).copied().collect()
    }
    fn every_item(&self) -> Vec<Entity> {
        let mut all: Vec<_> =
            self.resource::<Index>().serials.iter().filter(|(_, entity)| self.is_item(**entity)).collect();
        all.sort();
        all.into_iter().map(|(_, &item)| item).collect()
    }
}
