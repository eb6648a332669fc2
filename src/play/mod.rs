//! Floor 6: one sitting at the game. Which screen is open, what a command means there, and what is kept between
//! sittings. The view, the interface and the input meet here and nowhere else.

mod bindings;
mod choices;
mod commands;
pub mod crash;
mod cursor;
mod drafts;
mod driver;
pub mod files;
mod glance;
mod keeping;
mod menus;
mod pace;
mod saving;
mod settings;
mod sitting;
mod viewport;

pub use {
    bindings::{Command, KeyName},
    choices::{Offer, PackView, usual_verb, verb_key, verb_word},
    cursor::{Cursor, Shot},
    drafts::{Draft, Section},
    driver::{Driver, Intent, Intents},
    glance::Glance,
    keeping::{Export, Keeper},
    pace::Pace,
    settings::{Hint, Settings},
    sitting::{Dialog, Notice, Pick, Sitting},
    viewport::Viewport,
};

#[cfg(test)]
pub use keeping::PastRun;

use crate::{content::*, save::*, seen::*};
use bevy::{ecs::system::SystemParam, prelude::*};

/// The steps of a frame, in order.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum FrameStep {
    Files,
    Input,
    Rules,
    Draw,
}

/// A cue of the rules, passed on to whatever shows or plays it.
#[derive(bevy::ecs::message::Message)]
pub struct Cued(pub Cue);

pub fn plugin(app: &mut App) {
    app.configure_sets(Update, (FrameStep::Files, FrameStep::Input, FrameStep::Rules, FrameStep::Draw).chain());
    app.add_message::<Cued>().init_resource::<Viewport>();
    app.add_plugins((crash::plugin, files::plugin, driver::plugin, saving::plugin, pace::plugin));
}

/// Everything that a command can touch.
#[derive(SystemParam)]
pub struct Play<'w> {
    pub session: ResMut<'w, Session>,
    pub sitting: ResMut<'w, Sitting>,
    pub settings: ResMut<'w, Settings>,
    pub keeper: ResMut<'w, Keeper>,
    pub driver: ResMut<'w, Driver>,
    viewport: Res<'w, Viewport>,
    pace: ResMut<'w, Pace>,
    time: Res<'w, Time<Real>>,
    cues: MessageWriter<'w, Cued>,
    #[cfg(not(target_arch = "wasm32"))]
    exit: MessageWriter<'w, AppExit>,
}

/// A seed short enough to read out and type.
pub fn random_seed() -> Seed {
    use std::hash::BuildHasher;
    #[cfg(not(target_arch = "wasm32"))]
    let noise = std::time::SystemTime::now();
    #[cfg(target_arch = "wasm32")]
    let noise = crate::host::random().to_bits();
    Seed(std::hash::RandomState::new().hash_one(noise) % 1_000_000_000)
}
