//! The RON format, as types. Each section has an entry (what a file says, all optional) and a definition
//! (what the game uses once the entries are merged).

#[macro_use]
mod macros;

mod art;
mod creature;
mod feature;
mod ids;
mod item;
mod phrase;
mod values;
mod vocabulary;
mod world;

pub use {
    art::{
        EmotionDef, EmotionEntry, InkEntry, Layer, PORTRAIT_SIZE, PartDef, PartEntry, SPRITE_SIZE, SpriteDef,
        SpriteEntry, TemplateDef, TemplateEntry, Tint, ToneDef, ToneEntry,
    },
    creature::{Behaviour, CreatureDef, CreatureEntry, Glow, StatusDef, StatusEntry, Trait},
    feature::{
        Aim, Armor, Attack, Consume, Container, Feature, FeatureData, FeatureEntry, Ingredient, Light, Modifier,
        Moment, OnOff, Produce, Shape, Target, Trigger, Wear,
    },
    ids::{
        CreatureId, ItemId, ItemOrTag, Kind, Label, PartId, PoolId, SlotId, SpriteId, StatusId, TagId, TemplateId,
        TerrainId, WeatherId,
    },
    item::{
        FilterDef, FilterEntry, ItemDef, ItemEntry, Naming, PoolDef, PoolEntry, Rarity, Shade, SlotDef, SlotEntry,
        spawn_weight,
    },
    phrase::{Phrase, agree_with_counts, listed},
    values::{Dice, Int, MAX_LIGHT_RANGE, MINUTES_A_DAY, Rgb, Text, TimeOfDay},
    vocabulary::{Condition, Effect, Stat, Subject},
    world::{
        Generator, Legend, Look, RegionDef, RegionEntry, RulesDef, RulesEntry, Site, SkyDef, SkyEntry, Stairs,
        TerrainDef, TerrainEntry, VaultDef, VaultEntry, WeatherDef, WeatherEntry,
    },
};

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
        for each in self {
            each.references(see);
        }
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
