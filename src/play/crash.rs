//! Keeps the replay where a panic hook can reach it, and sends the renderer's failures the same way.

use super::Play;
use crate::{
    save::Replay,
    seen::{Action, Game},
};
use bevy::{ecs::system::RunSystemOnce, prelude::*, render::error_handler::RenderErrorHandler};
use std::sync::Mutex;

static REPLAY: Mutex<Option<Replay>> = Mutex::new(None);

pub(super) fn plugin(app: &mut App) {
    // Left to itself, Bevy would stop with nothing saved, and a page would only freeze.
    app.insert_resource(RenderErrorHandler(|error, world, _| {
        _ = world.run_system_once(|mut play: Play| play.save_now());
        panic!("the graphics driver failed ({:?}): {}", error.ty, error.description)
    }));
}

/// Records the run so far, and the action that is about to be tried.
pub(super) fn record(game: &Game, next: Option<&Action>) {
    let mut replay = game.replay().clone();
    if let Some(action) = next {
        replay.record(action);
    }
    if let Ok(mut kept) = REPLAY.lock() {
        *kept = Some(replay);
    }
}

pub fn replay() -> String {
    REPLAY.try_lock().ok().and_then(|kept| kept.as_ref().map(Replay::to_string)).unwrap_or_default()
}
