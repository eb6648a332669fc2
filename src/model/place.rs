//! Where items and creatures are, and how to find them.

use super::{
    creature::{Creature, Creatures},
    grid::Cell,
    item::Items,
    lookup::Lookup,
    state::GameState,
};
use bevy::{
    ecs::{
        prelude::{Component, Entity, Query, Resource, World},
        system::SystemParam,
    },
    platform::collections::HashMap,
};
use serde::{Deserialize, Serialize};

/// Names an item or a creature for a whole run, across saves and changes of level.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Serial(pub u32);

impl std::fmt::Display for Serial {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "@{}", self.0)
    }
}

/// The cell of a creature, or of an item on the floor.
#[derive(Component, Clone, Copy, Debug)]
pub struct At(pub Cell);

#[derive(Component)]
#[relationship(relationship_target = Contents)]
pub struct Inside(pub Entity);

/// What a chest, a bag or a creature holds.
#[derive(Component)]
#[relationship_target(relationship = Inside)]
pub struct Contents(Vec<Entity>);

impl Contents {
    /// An empty holder has no such component.
    pub fn or_empty(contents: Option<&Contents>) -> &[Entity] {
        contents.map_or(&[], |contents| &contents.0)
    }
}

/// Ways to find entities in an order that does not depend on how they happen to be stored.
#[derive(Resource, Default)]
pub struct EntityIndex {
    pub(super) serials: HashMap<Serial, Entity>,
    pub(super) occupants: HashMap<Cell, Entity>,
    /// The player first.
    pub(super) creatures: Vec<Entity>,
}

impl EntityIndex {
    pub fn occupant(&self, cell: Cell) -> Option<Entity> {
        self.occupants.get(&cell).copied()
    }

    /// In no fixed order.
    pub fn occupied(&self) -> impl Iterator<Item = Cell> {
        self.occupants.keys().copied()
    }
}

/// Gives an entity the serial that it was stored with, or else the next.
pub fn assign_serial(world: &mut World, entity: Entity, serial: Option<Serial>) {
    let serial = serial.unwrap_or_else(|| {
        let mut run = world.run_mut();
        run.last_serial += 1;
        Serial(run.last_serial)
    });
    world.entity_mut(entity).insert(serial);
    world.shared_mut::<EntityIndex>().serials.insert(serial, entity);
}

/// For an item that has been taken out of wherever it was, or a creature that holds nothing.
pub fn despawn(world: &mut World, entity: Entity) {
    let serial = world.serial(entity);
    if world.part::<Creature>(entity).is_some() {
        vacate(world, entity);
        world.shared_mut::<EntityIndex>().creatures.retain(|&other| other != entity);
    }
    world.shared_mut::<EntityIndex>().serials.remove(&serial);
    world.despawn(entity);
}

/// Puts a creature in a free cell, with no effect on what is there.
pub fn set_cell(world: &mut World, creature: Entity, cell: Cell) {
    vacate(world, creature);
    match world.part_mut::<At>(creature) {
        Some(mut at) => at.0 = cell,
        None => _ = world.entity_mut(creature).insert(At(cell)),
    }
    world.shared_mut::<EntityIndex>().occupants.insert(cell, creature);
}

/// Takes a creature off the map.
pub fn vacate(world: &mut World, creature: Entity) {
    if let Some(&At(from)) = world.part::<At>(creature).filter(|at| world.occupant(at.0) == Some(creature)) {
        world.shared_mut::<EntityIndex>().occupants.remove(&from);
    }
}

/// Asks `counts` of each creature in range, in no fixed order, until it holds for one.
pub fn any_creature_within(world: &World, range: i32, of: Cell, mut counts: impl FnMut(Entity) -> bool) -> bool {
    let occupants = &world.shared::<EntityIndex>().occupants;
    // Through whichever is fewer: the cells in range, or the creatures on the level.
    if (2 * range as usize + 1).pow(2) < occupants.len() {
        of.square(range)
            .any(|cell| cell.is_within(range, of) && occupants.get(&cell).is_some_and(|&other| counts(other)))
    } else {
        occupants.iter().any(|(cell, &other)| cell.is_within(range, of) && counts(other))
    }
}

/// In no fixed order.
pub fn creatures_within(world: &World, range: i32, of: Cell, counts: impl Fn(Entity) -> bool) -> Vec<Entity> {
    let mut found = Vec::new();
    any_creature_within(world, range, of, |creature| {
        found.extend(counts(creature).then_some(creature));
        false
    });
    found
}

/// For systems: what is inside what.
#[derive(SystemParam)]
pub struct Places<'w, 's> {
    places: Query<'w, 's, (Option<&'static At>, Option<&'static Inside>)>,
}

impl Places<'_, '_> {
    /// The creature or floor item that an entity is ultimately in, or itself.
    pub fn outermost(&self, entity: Entity) -> Entity {
        match self.places.get(entity) {
            Ok((_, Some(inside))) => self.outermost(inside.0),
            _ => entity,
        }
    }

    pub fn cell(&self, entity: Entity) -> Option<Cell> {
        match self.places.get(entity).ok()? {
            (Some(at), _) => Some(at.0),
            (None, inside) => self.cell(inside?.0),
        }
    }
}
