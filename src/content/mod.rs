//! RON files, checked and resolved into one immutable [`Catalog`].

pub mod archive;
mod art;
mod asset;
mod catalog;
mod check;
mod check_world;
mod decode;
pub mod editing;
mod explain;
mod exported;
mod figure;
mod font;
mod inheritance;
mod library;
mod lint;
#[cfg(not(target_arch = "wasm32"))]
mod listing;
mod load_order;
pub mod loading;
mod merge;
mod mods;
mod names;
mod normalize;
pub mod outline;
pub mod parse;
mod portrait;
mod problem;
mod resolve;
mod root;
mod schema;
mod sections;
mod source;
mod syntax_hints;
mod table;
#[cfg(not(target_arch = "wasm32"))]
pub mod watch;

#[cfg(test)]
pub use schema::{Comparison, Template};
pub use {
    art::{Art, Picture},
    catalog::Catalog,
    decode::{decode, decode_file, encode_like},
    explain::Explanation,
    figure::Figure,
    font::Font,
    library::Library,
    load_order::{ModChoices, ModKey},
    mods::{ModSummary, id_from_name},
    portrait::{Face, Outfit},
    problem::{Problem, did_you_mean},
    root::Root,
    schema::{
        Ability, Affects, AffixDef, AffixId, Agent, Aim, Aiming, Armor, Attack, Attribute, Behaviour, Brackets,
        CallingDef, CallingId, ChallengeDef, ChallengeId, Choice, ClutterDef, Condition, Consume, Container, Counter,
        CounterId, CreatureDef, CreatureId, CreaturePhase, DamageType, Deed, Dice, Document, Effect, EmotionId, Escape,
        FULL_CELL, FeatDef, Feature, FeatureData, FeatureEntry, Field, FilterDef, Form, Gear, Generator, Glow,
        HasSchema, Ingredient, Instrument, ItemDef, ItemId, ItemOrTag, Kind, Label, Layer, Legend, Light, Look,
        MAX_LIGHT_RANGE, MINUTES_A_DAY, Mark, Matter, Member, Moment, MusicDef, Naming, NoiseDef, Occasion, OnOff,
        PORTRAIT_SIZE, PartDef, PartId, Parting, Party, Patch, PathDef, PathId, Phrase, Plunge, PoolDef, PoolId,
        PowerDef, PowerId, Produce, Rarity, ReactionDef, RegionDef, Reply, Rgb, Role, Roll, Rolled, RulesDef,
        SPRITE_SIZE, Scatter, Schema, Section, Shade, Shape, Shift, Shutter, Shuttering, Site, SkyDef, Slant, SlotId,
        Spawn, Spill, SpriteId, Stairs, Standing, Stat, State, StatusDef, StatusId, Subject, SubstanceDef, SubstanceId,
        SurgeDef, SurgeId, Target, TemplateId, TerrainDef, TerrainId, TerrainOrTag, TimeOfDay, Tint, Trait, Trigger,
        Variable, Variant, VaultDef, VaultId, VillagerDef, VillagerId, Voice, Wear, WeatherDef, WeatherId,
        agree_with_counts, describe_conditions, describe_effects, listed, spawn_weight,
    },
    source::{FileKey, ModName, SourceFile, Tier, read_limited},
    table::Table,
};
// For the command line, the language server and the system's fonts, which the page lacks.
#[cfg(not(target_arch = "wasm32"))]
pub use {
    font::read_face,
    problem::Severity,
    schema::first_to_give,
    source::{FileVersion, is_content},
};
