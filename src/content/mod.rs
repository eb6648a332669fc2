//! RON files, checked and resolved into one immutable [`Catalog`].

mod archive;
mod art;
mod asset;
mod catalog;
mod check;
mod decode;
mod explain;
mod exported;
mod inheritance;
mod library;
mod lint;
#[cfg(not(target_arch = "wasm32"))]
mod listing;
pub mod loading;
mod merge;
mod normalize;
pub mod outline;
pub mod parse;
mod portrait;
mod problem;
mod root;
mod schema;
mod sections;
mod source;
mod syntax_hints;
mod table;
#[cfg(not(target_arch = "wasm32"))]
pub mod watch;

#[cfg(not(target_arch = "wasm32"))]
pub use problem::Severity;
pub use {
    art::{Art, Picture},
    catalog::Catalog,
    decode::{decode, decode_file, encode_like},
    explain::Explanation,
    library::Library,
    portrait::{Face, Outfit},
    problem::{Problem, did_you_mean},
    root::Root,
    schema::{
        Ability, Affects, AffixDef, AffixId, Agent, Aim, Aiming, Armor, Attack, Attribute, Behaviour, CallingDef,
        CallingId, Choice, Condition, Consume, Container, Counter, CounterId, CreatureDef, CreatureId, DamageType,
        Dice, Effect, FULL_CELL, Feature, FeatureData, FilterDef, Form, Gear, Generator, Glow, Ingredient, ItemDef,
        ItemId, ItemOrTag, Kind, Label, Layer, Legend, Light, Look, MAX_LIGHT_RANGE, MINUTES_A_DAY, Matter, Moment,
        Naming, OnOff, PORTRAIT_SIZE, PartDef, PartId, Party, PathDef, PathId, Phrase, Plunge, PoolDef, PoolId,
        PowerDef, PowerId, Produce, Rarity, ReactionDef, RegionDef, Rgb, Roll, Rolled, RulesDef, SPRITE_SIZE, Shade,
        Shape, Shutter, Shuttering, Site, SkyDef, SlotId, SpriteId, Stairs, Stat, State, StatusDef, StatusId, Subject,
        SubstanceDef, SubstanceId, SurgeDef, SurgeId, Target, TemplateId, TerrainDef, TerrainId, TerrainOrTag,
        TimeOfDay, Tint, Trait, Trigger, Variable, VaultDef, Wear, WeatherDef, WeatherId, agree_with_counts,
        describe_conditions, describe_effects, listed, spawn_weight,
    },
    source::{FileKey, ModName, SourceFile, Tier, read_limited},
    table::Table,
};
