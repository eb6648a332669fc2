//! Keeps the replay where a panic hook can reach it.

use crate::seen::Action;
use std::{fmt::Write, sync::Mutex};

static REPLAY: Mutex<String> = Mutex::new(String::new());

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
