//! The game as the player knows it.
//!
//! The rules' world is a private field of [`Game`] and [`Seen`], so nothing that draws can reach a hidden fact.
//! The one door to hidden facts is [`Game::cheats`], and opening it marks the run as unscored.

mod abilities;
mod autopilot;
mod cheats;
mod comparison;
mod deeds;
mod describe;
mod discoveries;
mod fallout;
mod features;
mod game;
mod ground;
mod hearing;
mod intentions;
mod items;
mod map;
mod pack;
mod paths;
mod powers;
mod recollection;
mod rooms;
mod scenery;
mod session;
mod sheltering;
mod status;
mod stealth;
mod villagers;

pub use {
    crate::{
        content::Aiming,
        model::{
            Action, Alertness, Bounds, Cell, Counts, Cue, Direction, Ending, GLARE, Icon, LevelUp, Message, NameClass,
            QuickSlot, Refusal, Seed, Serial, ShutterSetting, Tone, Trace, TraceLine, capitalized,
        },
        rules::combat::PERCENT_LOST_UNSEEN,
        rules::lighting::{Aperture, BRIGHT_LIGHT, Clarity, LIGHT_TO_MAKE_OUT, LIGHT_TO_SEE},
        rules::{VERSION as RULES_VERSION, storage::MissingContent},
    },
    abilities::SeenAbility,
    autopilot::{AutoTask, Autopilot, Step},
    cheats::{Stage, Where},
    deeds::Daily,
    describe::{Line, LineKind},
    game::{Game, Outset},
    ground::{Outlook, SeenSurge},
    hearing::HeardNoise,
    items::{SeenCounter, SeenItem, Verb},
    map::{Attitude, SeenCell, SeenCreature},
    pack::Folder,
    paths::NoxiousCells,
    powers::SeenPower,
    recollection::Recollection,
    scenery::SeenLamp,
    session::Session,
    status::{Hunger, Status},
    villagers::SeenReply,
};

use bevy::ecs::prelude::World;

/// A view of the game through the player's eyes.
#[derive(Clone, Copy)]
pub struct Seen<'a> {
    world: &'a World,
}
