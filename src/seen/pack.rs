//! The pack: as a list, as a tree of folders, and on the paper doll.

use super::{Seen, items::SeenItem};
use crate::{
    content::{Catalog, FilterDef, ItemDef, Kind, Label, Light, OnOff, Outfit, PartDef, Rgb, SlotId},
    model::{Creatures, GameState, Icon, Items},
    rules::{
        equipment::{slots_of, worn_by},
        identification::{apparent_def, display_name, icon_of},
        inventory::pack_letter,
        weather::is_rained_on,
    },
};
use bevy::ecs::prelude::Entity;
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Folder {
    pub id: Label,
    pub name: Arc<str>,
    pub folders: Vec<Folder>,
    pub items: Vec<SeenItem>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DollSlot {
    pub id: SlotId,
    pub name: String,
    /// Column and row.
    pub place: (i32, i32),
    pub empty_icon: Option<Icon>,
    pub item: Option<SeenItem>,
}

impl Seen<'_> {
    pub(super) fn pack_entities(&self) -> Vec<Entity> {
        let mut pack = self.world.contents(self.world.player()).to_vec();
        pack.sort_by_key(|&item| pack_letter(self.world, item));
        pack
    }

    /// By letter.
    pub fn pack(&self) -> Vec<SeenItem> {
        self.pack_entities().into_iter().map(|item| self.seen_item(item)).collect()
    }

    pub fn filters(&self) -> Vec<Label> {
        self.world.catalog().filters.iter().map(|filter| filter.id.clone()).collect()
    }

    /// The pack sorted into folders. An item goes under its first folder tag's deepest descendant that it has.
    pub fn tree(&self, filter: Option<&Label>, search: &str) -> Folder {
        let catalog = self.world.catalog();
        let filter = filter.and_then(|id| catalog.filters.get(id.as_str()));
        let search = search.trim().to_lowercase();
        let mut root = Folder::default();
        for item in self.pack() {
            let mut path: Vec<&Arc<ItemDef>> = Vec::new();
            for tag in
                item.apparent.tags.iter().filter_map(|id| catalog.tags.get(id.as_str())).filter(|tag| tag.inventory)
            {
                if path.last().is_none_or(|parent| tag.is(parent.id.as_str())) {
                    path.push(tag);
                }
            }
            let is_found =
                mentions(&item, &search) || path.iter().any(|folder| folder.name.to_lowercase().contains(&search));
            if is_found && filter.is_none_or(|filter| passes(&item, filter)) {
                path.iter().fold(&mut root, |folder, tag| folder.child(tag)).items.push(item);
            }
        }
        root.sort(catalog);
        root
    }

    pub fn doll(&self) -> Vec<DollSlot> {
        let world = self.world;
        let catalog = world.catalog();
        let worn = worn_by(world, world.player());
        let below = catalog.slots.iter().filter_map(|slot| Some(slot.doll?.1 + slot.count)).max().unwrap_or(0);
        let mut unplaced = (0..).map(|index| (index % 4, below + index / 4));
        let mut doll = Vec::new();
        for slot in catalog.slots.iter() {
            let mut there = worn.iter().filter(|&&item| slots_of(world, item).contains(&slot.id));
            for index in 0..slot.count {
                doll.push(DollSlot {
                    id: slot.id.clone(),
                    name: display_name(catalog, Kind::Slot, slot.id.as_str()),
                    place: slot
                        .doll
                        .map(|(column, row)| (column.clamp(0, 5), row.max(0) + index))
                        .or_else(|| unplaced.next())
                        .unwrap_or_default(),
                    empty_icon: slot.sprite.as_ref().map(|sprite| Icon::named(sprite.as_str(), Rgb::WHITE)),
                    item: there.next().map(|&item| self.seen_item(item)),
                });
            }
        }
        doll
    }

    /// Whether a slot is the hand that weapons go in.
    pub fn is_hand(&self, slot: &SlotId) -> bool {
        self.world.catalog().slots.get(slot.as_str()).is_some_and(|slot| slot.second_hand.is_some())
    }

    /// What the portrait wears.
    pub fn outfit(&self) -> Outfit {
        let world = self.world;
        let mut outfit = Outfit::new();
        for item in worn_by(world, world.player()) {
            // A second ring takes the next part that shows rings.
            let shows = |part: &&Arc<PartDef>| {
                part.shows.iter().any(|what| apparent_def(world, item).is(what.as_str()))
                    && outfit.iter().all(|(taken, _)| *taken != part.id)
            };
            let part = self.art().parts.iter().rfind(shows);
            outfit.extend(part.map(|part| (part.id.clone(), icon_of(world, &world.item(item).id).color)));
        }
        outfit
    }

    /// The light that the light key switches: one that is lit, or else the brightest that has fuel, begun ones first.
    pub fn handiest_light(&self) -> Option<SeenItem> {
        let is_wet = is_rained_on(self.world, self.here());
        let lights =
            self.pack().into_iter().filter(|item| item.apparent.has::<OnOff>() && item.apparent.has::<Light>());
        lights.filter(|item| item.fuel.is_none_or(|(left, _)| left > 0)).max_by_key(|item| {
            let light = item.apparent.first::<Light>();
            let will_light = !(is_wet && light.is_some_and(|light| light.flame));
            let is_lasting = item.fuel.is_none_or(|(_, full)| full >= 500);
            (
                item.on,
                will_light,
                item.fuel.is_some_and(|(left, full)| left < full),
                is_lasting,
                light.map(|light| light.range),
            )
        })
    }
}

fn mentions(item: &SeenItem, search: &str) -> bool {
    item.name.to_lowercase().contains(search) || item.contents.iter().any(|inner| mentions(inner, search))
}

fn passes(item: &SeenItem, filter: &FilterDef) -> bool {
    filter.tags.iter().any(|tag| item.apparent.is(tag.as_str()))
        || item.contents.iter().any(|inner| passes(inner, filter))
}

impl Folder {
    fn child(&mut self, tag: &ItemDef) -> &mut Folder {
        let position = self.folders.iter().position(|folder| folder.id == tag.id).unwrap_or_else(|| {
            self.folders.push(Folder { id: tag.id.clone(), name: tag.name.clone(), ..Folder::default() });
            self.folders.len() - 1
        });
        &mut self.folders[position]
    }

    /// Folders stand in the order that their tags are defined.
    fn sort(&mut self, catalog: &Catalog) {
        self.folders.sort_by_key(|folder| catalog.tags.position(folder.id.as_str()));
        for folder in &mut self.folders {
            folder.sort(catalog);
        }
    }
}
