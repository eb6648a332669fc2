//! RON files, checked and resolved into one immutable [`Catalog`].

mod archive;
mod art;
mod asset;
mod catalog;
mod check;
mod decode;
mod explain;
mod exported;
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
        Aim, Armor, Attack, Behaviour, Choice, Condition, Consume, Container, CreatureDef, CreatureId, Dice, Effect,
        Feature, FeatureData, FilterDef, Generator, Glow, Ingredient, ItemDef, ItemId, ItemOrTag, Kind, Label, Legend,
        Light, Look, MAX_LIGHT_RANGE, MINUTES_A_DAY, Modifier, Moment, Naming, OnOff, PORTRAIT_SIZE, PartDef, PartId,
        Phrase, PoolDef, PoolId, Produce, Rarity, RegionDef, Rgb, RulesDef, SPRITE_SIZE, Shade, Shape, Site, SkyDef,
        SlotId, SpriteId, Stairs, Stat, StatusDef, StatusId, Target, TemplateId, TerrainDef, TerrainId, TimeOfDay,
        Tint, Trait, Trigger, VaultDef, Wear, WeatherDef, WeatherId, agree_with_counts, listed, spawn_weight,
    },
    source::{FileKey, ModName, SourceFile, Tier, read_limited},
    table::Table,
};
