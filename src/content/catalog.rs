//! All content, resolved. A reload makes a new catalog; none is ever changed.

use super::*;
use bevy::platform::collections::HashMap;
use smol_str::SmolStr;
use std::{borrow::Borrow, collections::BTreeSet, sync::Arc};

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

    pub(super) fn row(&self, position: usize) -> &Arc<T> {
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

#[derive(Debug, Default)]
pub struct Catalog {
    pub items: Table<ItemDef>,
    /// Each tag as if it were an item, though it may lack required fields.
    pub tags: Table<ItemDef>,
    pub slots: Table<SlotDef>,
    pub pools: Table<PoolDef>,
    pub filters: Table<FilterDef>,
    pub creatures: Table<CreatureDef>,
    pub statuses: Table<StatusDef>,
    pub terrain: Table<TerrainDef>,
    pub regions: Table<RegionDef>,
    pub vaults: Table<VaultDef>,
    pub weather: Table<WeatherDef>,
    pub sky: Table<SkyDef>,
    pub rules: Arc<RulesDef>,
    pub art: Arc<Art>,
    /// Of the text of every file that bears on the rules.
    pub hash: u32,
    /// Those that bear on the rules.
    pub mods: BTreeSet<ModName>,
    /// What some lock takes.
    pub(super) keys: BTreeSet<ItemOrTag>,
    /// Whether any entry has a `was`.
    pub has_renames: bool,
    /// For each item, what it was built from. An item whose stamp is unchanged is not merged again.
    pub(super) item_stamps: Vec<u64>,
    pub(super) gone: Gone,
}

/// Inert stand-ins for definitions that a save or a running game names but the content no longer has.
#[derive(Debug)]
pub(super) struct Gone {
    item: Arc<ItemDef>,
    creature: Arc<CreatureDef>,
    terrain: Arc<TerrainDef>,
}

impl Default for Gone {
    fn default() -> Self {
        let description = "Its definition is missing from the content. It will come back with it.";
        Gone {
            item: Arc::new(ItemDef {
                name: "missing item".into(),
                description: description.into(),
                sprite: Some("placeholder".into()),
                ..ItemDef::default()
            }),
            creature: Arc::new(CreatureDef {
                name: Some("missing creature".into()),
                description: description.into(),
                sprite: Some("placeholder".into()),
                behaviours: vec![Behaviour::Peaceful],
                ..CreatureDef::default()
            }),
            terrain: Arc::new(TerrainDef { name: Some("missing terrain".into()), ..TerrainDef::default() }),
        }
    }
}

impl Catalog {
    pub fn item(&self, id: &ItemId) -> &Arc<ItemDef> {
        self.items.get(id.as_str()).unwrap_or(&self.gone.item)
    }

    pub fn creature(&self, id: &CreatureId) -> &Arc<CreatureDef> {
        self.creatures.get(id.as_str()).unwrap_or(&self.gone.creature)
    }

    pub fn terrain(&self, id: &TerrainId) -> &Arc<TerrainDef> {
        self.terrain.get(id.as_str()).unwrap_or(&self.gone.terrain)
    }

    pub fn is_key(&self, def: &ItemDef) -> bool {
        self.keys.iter().any(|key| def.is(key.as_str()))
    }

    /// What an unidentified item of this kind seems to be.
    pub fn disguise(&self, def: &ItemDef) -> Option<&Arc<ItemDef>> {
        Some(match def.naming()? {
            Naming::Like(other) => self.item(other),
            Naming::Pool(pool) => {
                let face = self.pools.get(pool.as_str()).and_then(|pool| pool.face.as_ref());
                face.and_then(|tag| self.tags.get(tag.as_str())).unwrap_or(&self.gone.item)
            }
        })
    }

    pub fn region(&self, depth: i32) -> Option<&Arc<RegionDef>> {
        self.regions.iter().filter(|region| region.depth <= depth).max_by_key(|region| region.depth)
    }
}
