//! The RON format, as types. Each section has an entry (what a file says, all optional) and a definition
//! (what the game uses once the entries are merged).

#[macro_use]
mod macros;

mod art;
mod creature;
mod feature;
mod ids;
mod item;
mod values;
mod vocabulary;
mod world;

pub use {art::*, creature::*, feature::*, ids::*, item::*, values::*, vocabulary::*, world::*};

use serde::Deserialize;

/// A type that can stand in a file.
pub trait Field {
    /// The form that the game uses.
    type Value;
    /// Converts, noting each required field that no entry gave.
    fn value(&self, missing: &mut Vec<Missing>) -> Self::Value;
    /// Calls `see` with every id that this value names.
    fn references(&self, _see: &mut dyn FnMut(Kind, &str)) {}
}

/// An enum of plain names.
pub trait Choice: Sized + 'static {
    const ALL: &[Self];
}

/// A required field that is absent after merging.
#[derive(Clone, Copy, Debug)]
pub struct Missing {
    pub owner: &'static str,
    pub field: &'static str,
}

/// An entry of a section, which a later entry with the same id can patch.
pub trait Entry: Field + Clone + Default + PartialEq {
    fn id(&self) -> Option<&str>;
    fn was(&self) -> &[Label];
    fn merge(&mut self, later: &Self);
}

impl<T: Field> Field for Vec<T> {
    type Value = Vec<T::Value>;
    fn value(&self, missing: &mut Vec<Missing>) -> Self::Value {
        self.iter().map(|each| each.value(missing)).collect()
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        self.iter().for_each(|each| each.references(see));
    }
}

/// One RON file.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Document {
    pub tags: Vec<ItemEntry>,
    pub items: Vec<ItemEntry>,
    pub slots: Vec<SlotEntry>,
    pub pools: Vec<PoolEntry>,
    pub filters: Vec<FilterEntry>,
    pub creatures: Vec<CreatureEntry>,
    pub statuses: Vec<StatusEntry>,
    pub terrain: Vec<TerrainEntry>,
    pub regions: Vec<RegionEntry>,
    pub vaults: Vec<VaultEntry>,
    pub weather: Vec<WeatherEntry>,
    pub sky: Vec<SkyEntry>,
    pub rules: Vec<RulesEntry>,
    pub palette: Vec<InkEntry>,
    pub sprites: Vec<SpriteEntry>,
    pub portrait_templates: Vec<TemplateEntry>,
    pub portrait_parts: Vec<PartEntry>,
    pub portrait_tones: Vec<ToneEntry>,
    pub emotions: Vec<EmotionEntry>,
}
