//! What the player knows about kinds of item.

use super::names::ItemName;
use crate::{
    content::{Catalog, ItemDef, ItemId, PoolId, Rgb},
    model::{GameState, Icon, Item, Items, Log, Logging, Lookup, NameClass, Tone},
};
use bevy::ecs::prelude::{Entity, ResMut, Resource, World};
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Knowledge {
    /// Once dealt, an appearance is never changed or dealt again, even if its kind is removed.
    pub(super) appearances: BTreeMap<ItemId, Appearance>,
    /// Every kind that has ever had a disguise, so that removing one does not unmask it.
    pub(super) disguised: BTreeSet<ItemId>,
    known: BTreeSet<ItemId>,
    /// Kinds in disguise that the player has seen.
    met: BTreeSet<ItemId>,
    /// Kinds whose magic has been sensed as good or bad.
    pub(super) sensed: BTreeSet<ItemId>,
    /// The player's own names, by the name of the appearance.
    pub(super) notes: BTreeMap<String, String>,
    /// Something has been learned since the identification plugin last drew conclusions.
    #[serde(skip)]
    pub(super) fresh: Vec<ItemId>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Appearance {
    pub(super) pool: PoolId,
    pub(super) name: String,
    pub(super) color: Option<Rgb>,
}

impl Knowledge {
    fn is_unknown(&self, catalog: &Catalog, id: &ItemId) -> bool {
        let def = catalog.items.get(id.as_str());
        def.map_or_else(|| self.disguised.contains(id), |def| def.naming().is_some()) && !self.known.contains(id)
    }

    /// The definition that the player takes a kind to have.
    pub fn apparent<'a>(&self, catalog: &'a Catalog, id: &ItemId, def: &'a Arc<ItemDef>) -> &'a Arc<ItemDef> {
        catalog.disguise(def).filter(|_| !self.known.contains(id)).unwrap_or(def)
    }

    /// The name of the appearance that a kind was dealt.
    pub fn appearance(&self, id: &ItemId) -> Option<&str> {
        self.appearances.get(id).map(|appearance| appearance.name.as_str())
    }

    pub fn note_on(&self, appearance: &str) -> Option<&str> {
        self.notes.get(appearance).map(String::as_str)
    }

    pub fn has_met(&self, id: &ItemId) -> bool {
        self.met.contains(id)
    }

    pub fn has_sensed(&self, id: &ItemId) -> bool {
        self.sensed.contains(id)
    }

    /// Notes that the player has seen an item. The resource counts as changed only if that is news.
    pub fn meet(knowledge: &mut ResMut<Knowledge>, catalog: &Catalog, item: &Item) {
        let may_be_disguised = item.is_missing() || item.def().naming().is_some();
        if may_be_disguised && !knowledge.has_met(&item.id) && knowledge.is_unknown(catalog, &item.id) {
            knowledge.met.insert(item.id.clone());
        }
    }

    pub fn follow_renames(&mut self, catalog: &Catalog) {
        let Knowledge { appearances, disguised, known, met, sensed, .. } = self;
        let current = |id: &ItemId| catalog.items.successor(id.as_str()).map_or_else(|| id.clone(), ItemId::from);
        for set in [disguised, known, met, sensed] {
            *set = set.iter().map(current).collect();
        }
        for old in appearances.keys().cloned().collect::<Vec<_>>() {
            if !appearances.contains_key(&current(&old))
                && let Some(appearance) = appearances.remove(&old)
            {
                appearances.insert(current(&old), appearance);
            }
        }
        for appearance in appearances.values_mut() {
            catalog.pools.follow(&mut appearance.pool);
        }
    }

    #[cfg(test)]
    pub fn appearances_mut(&mut self) -> &mut BTreeMap<ItemId, Appearance> {
        &mut self.appearances
    }
}

#[cfg(test)]
impl Appearance {
    pub fn set_color(&mut self, color: Rgb) {
        self.color = Some(color);
    }
}

pub fn knowledge(world: &World) -> &Knowledge {
    world.shared()
}

pub fn is_unknown(world: &World, id: &ItemId) -> bool {
    knowledge(world).is_unknown(world.catalog(), id)
}

pub fn apparent_kind<'a>(world: &'a World, id: &ItemId) -> &'a Arc<ItemDef> {
    let catalog = world.catalog();
    knowledge(world).apparent(catalog, id, catalog.item(id))
}

/// The definition that the player takes an item to have.
pub fn apparent_def(world: &World, item: Entity) -> &Arc<ItemDef> {
    let item = world.item(item);
    match item.def().naming() {
        Some(_) => knowledge(world).apparent(world.catalog(), &item.id, item.shown_def()),
        None => item.shown_def(),
    }
}

/// Makes a kind known, for every copy present and future, and says so.
pub fn learn(world: &mut World, id: &ItemId) {
    if is_unknown(world, id) && world.catalog().items.contains(id.as_str()) {
        let before = ItemName::of(world, id).does(1, "is");
        let mut knowledge = world.shared_mut::<Knowledge>();
        knowledge.known.insert(id.clone());
        knowledge.fresh.push(id.clone());
        let after = ItemName::of(world, id);
        let name_class = name_class(world, id);
        world.tell(Tone::Good, format!("{before} {}.", after.indefinite(1)));
        if let Some(message) = world.shared_mut::<Log>().messages.back_mut() {
            message.names.push((after.singular, name_class));
        }
    }
}

pub fn learn_item(world: &mut World, item: Entity) {
    learn(world, &world.item(item).id.clone());
}

pub fn name_class(world: &World, id: &ItemId) -> NameClass {
    if is_unknown(world, id) { NameClass::Unknown } else { NameClass::of_known(world.catalog().item(id)) }
}

/// A potion keeps the colour that it was dealt, even once it is known.
pub fn icon_of(world: &World, id: &ItemId) -> Icon {
    let mut icon = Icon::of_item(apparent_kind(world, id));
    let dealt = knowledge(world).appearances.get(id).filter(|_| world.catalog().item(id).pool().is_some());
    icon.color = dealt.and_then(|appearance| appearance.color).unwrap_or(icon.color);
    icon
}
