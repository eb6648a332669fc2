//! The RON format, as types. Each section has an entry (what a file says, all optional) and a definition
//! (what the game uses once the entries are merged).

#[macro_use]
mod reflect_macros;
#[macro_use]
mod macros;

mod affix;
mod aim;
mod art;
mod counter;
mod creature;
mod deeds;
mod describe;
mod document;
mod elements;
mod feature;
mod formula;
mod ids;
mod item;
mod phrase;
mod queries;
mod reflect;
mod sound;
mod stat;
mod training;
mod values;
mod vault;
mod villager;
mod vocabulary;
mod world;

#[cfg(test)]
pub use formula::Comparison;
#[cfg(not(target_arch = "wasm32"))]
pub use reflect::first_to_give;
pub use {
    affix::{AffixDef, AffixEntry},
    aim::{Affects, Aim, Aiming, Shape},
    art::{
        ClutterDef, ClutterEntry, EmotionDef, EmotionEntry, FigureDef, FigureEntry, InkEntry, Layer, PORTRAIT_SIZE,
        PartDef, PartEntry, SPRITE_SIZE, SceneDef, SceneEntry, SpriteDef, SpriteEntry, TemplateDef, TemplateEntry,
        Tint, ToneDef, ToneEntry,
    },
    counter::{Counter, CounterEntry, PRICE},
    creature::{
        Behaviour, CreatureDef, CreatureEntry, CreaturePhase, CreaturePhaseEntry, Gear, Glow, State, StatusDef,
        StatusEntry, Trait,
    },
    deeds::{ChallengeDef, ChallengeEntry, Deed, FeatDef, FeatEntry},
    describe::{describe_conditions, describe_effects},
    document::{Document, Manifest, Section},
    elements::{
        Agent, FULL_CELL, Form, ReactionDef, ReactionEntry, Spill, SubstanceDef, SubstanceEntry, SurgeDef, SurgeEntry,
    },
    feature::{
        Ability, Armor, Attack, Consume, Container, Feature, FeatureData, FeatureEntry, Ingredient, Light, Moment,
        OnOff, Produce, Shutter, Target, Trigger, Wear,
    },
    formula::{Attribute, FormulaError, Party, ReadSome, Roll, Rolled, Template, Variable},
    ids::{
        AffixId, CallingId, ChallengeId, CounterId, CreatureId, DamageType, EmotionId, ItemId, ItemOrTag, Kind, Label,
        Matter, PartId, PathId, PoolId, PowerId, SlotId, SpriteId, StatusId, SubstanceId, SurgeId, TagId, TemplateId,
        TerrainId, TerrainOrTag, VaultId, VillagerId, WeatherId,
    },
    item::{
        FilterDef, FilterEntry, ItemDef, ItemEntry, Naming, PoolDef, PoolEntry, Rarity, Shade, SlotDef, SlotEntry,
        Spawn, spawn_weight,
    },
    phrase::{Phrase, agree_with_counts, listed},
    queries::Subject,
    reflect::{Brackets, HasSchema, Member, Schema, Variant},
    sound::{Instrument, MAX_VOICES, MusicDef, MusicEntry, NoiseDef, NoiseEntry, Occasion, Voice},
    stat::Stat,
    training::{CallingDef, CallingEntry, PathDef, PathEntry, PowerDef, PowerEntry},
    values::{Dice, MAX_LIGHT_RANGE, MINUTES_A_DAY, Rgb, Text, TimeOfDay},
    vault::{Legend, Mark, Role, Site, VaultDef, VaultEntry},
    villager::{Parting, Reply, Standing, VillagerDef, VillagerEntry},
    vocabulary::{Condition, Effect, Shuttering},
    world::{
        Escape, Generator, Look, Patch, Plunge, RegionDef, RegionEntry, RulesDef, RulesEntry, Scatter, Shift, SkyDef,
        SkyEntry, Slant, Stairs, TerrainDef, TerrainEntry, WeatherDef, WeatherEntry,
    },
};

/// A type that can stand in a file.
pub trait Field {
    /// The form that the game uses.
    type Value;
    /// Converts, noting each required field that no entry gave.
    fn value(&self, missing: &mut Vec<Missing>) -> Self::Value;
    /// Calls `see` with every id that this value names.
    fn references(&self, _see: &mut dyn FnMut(Kind, &str)) {}
    /// Calls `see` with every name that [`Field::bind`] would ask for.
    fn variables(&self, _see: &mut dyn FnMut(&Variable)) {}
    /// Puts numbers in place of names in its formulas.
    fn bind(&mut self, _read: ReadSome) {}
}

/// An element of a list that a later entry can patch.
pub trait Keyed: Sized {
    fn merge_into(&self, list: &mut Vec<Self>);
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
    fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        for each in self {
            each.variables(see);
        }
    }
    fn bind(&mut self, read: ReadSome) {
        for each in self {
            each.bind(read);
        }
    }
}
