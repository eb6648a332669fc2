//! The running app. Which screen is open, what a command means there, and what is stored between
//! launches. The view, the interface and the input meet here and nowhere else.

mod bindings;
mod buttons;
mod choices;
mod commands;
pub mod crash;
mod cursor;
mod drafts;
pub mod files;
mod intents;
mod journal;
mod menus;
mod mods;
mod powers;
mod redraw;
mod save_manager;
mod saving;
mod scenes;
mod seen_cache;
mod settings;
mod shutter;
mod starters;
mod talking;
mod ui_state;
mod viewport;

pub use {
    bindings::{Command, KeyName},
    buttons::{Button, Chord, Lettering},
    choices::{MenuEntry, PackView, default_verb, verb_key, verb_label, wrap_index},
    cursor::{Cursor, Shot},
    drafts::{Draft, DraftProblem},
    intents::{AutoPlay, Intent, Intents},
    journal::{Journal, JournalPage},
    powers::{power_pages, powers_on},
    redraw::Redraw,
    save_manager::{Export, SaveManager},
    scenes::{Card, Scene},
    seen_cache::{Pinned, SeenCache},
    settings::{Hint, Settings},
    starters::{sprite_entry, starter, unused_id},
    talking::{TalkPage, talk_pages},
    ui_state::{Device, Dialog, Notice, Pick, Steer, UiState},
    viewport::Viewport,
};

#[cfg(not(target_arch = "wasm32"))]
pub use settings::Placement;

#[cfg(test)]
pub use save_manager::PastRun;

use crate::seen::{Cue, Daily, Seed, Seen, Session};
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
pub struct CueMessage(pub Cue);

pub fn plugin(app: &mut App) {
    app.configure_sets(Update, (FrameStep::Files, FrameStep::Input, FrameStep::Rules, FrameStep::Draw).chain());
    app.add_message::<CueMessage>().init_resource::<Viewport>();
    app.add_plugins((
        crash::plugin,
        files::plugin,
        intents::plugin,
        journal::plugin,
        saving::plugin,
        redraw::plugin,
        scenes::plugin,
    ));
}

/// Everything that a command can touch.
#[derive(SystemParam)]
pub struct Play<'w> {
    pub session: ResMut<'w, Session>,
    pub ui_state: ResMut<'w, UiState>,
    pub settings: ResMut<'w, Settings>,
    pub saves: ResMut<'w, SaveManager>,
    pub autoplay: ResMut<'w, AutoPlay>,
    viewport: Res<'w, Viewport>,
    redraw: ResMut<'w, Redraw>,
    time: Res<'w, Time<Real>>,
    cues: MessageWriter<'w, CueMessage>,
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

pub fn todays_run(seen: Seen) -> Daily {
    #[cfg(not(target_arch = "wasm32"))]
    let seconds = std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs());
    #[cfg(target_arch = "wasm32")]
    let seconds = (crate::host::now() / 1000.0) as u64;
    Daily::at(seen.catalog(), seconds)
}
