//! Keeps the replay where a panic hook can reach it, and sends the renderer's failures the same way.

use super::Play;
use crate::seen::Action;
use bevy::{ecs::system::RunSystemOnce, prelude::*, render::error_handler::RenderErrorHandler};
use std::{fmt::Write, sync::Mutex};

static REPLAY: Mutex<String> = Mutex::new(String::new());

pub(super) fn plugin(app: &mut App) {
    // Left to itself, Bevy would stop with nothing saved, and a page would only freeze.
    app.insert_resource(RenderErrorHandler(|error, world, _| {
        _ = world.run_system_once(|mut play: Play| play.save_now());
        panic!("the graphics driver failed ({:?}): {}", error.ty, error.description)
    }));
}

/// Notes the run so far, and the action that is about to be tried.
pub(super) fn note(replay: &str, next: Option<&Action>) {
    if let Ok(mut kept) = REPLAY.lock() {
        replay.clone_into(&mut kept);
        next.into_iter().for_each(|action| _ = writeln!(kept, "{action}"));
    }
}

pub fn replay() -> String {
    REPLAY.try_lock().map_or(String::new(), |replay| replay.clone())
}
