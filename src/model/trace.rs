//! Why things happened, for the workshop. It is no part of the game's state, and is kept only on request.

use bevy::ecs::prelude::{Resource, World};
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Clone, Debug, PartialEq)]
pub enum TraceLine {
    /// A trigger whose moment has come, or a feature that is being looked at. The lines after it are about that.
    Feature(String),
    /// Effects are carried out. So are the lines after it.
    Outcome(String),
    /// A condition or a chance, and whether it held.
    Test(String, bool),
    Effect(String),
    /// A formula or dice, and what that came to.
    Number(String),
}

/// Conditions are asked of a world that cannot be changed, hence the lock.
#[derive(Resource, Default)]
pub struct Trace(Mutex<Vec<TraceLine>>);

impl Trace {
    /// No more is noted once there are this many.
    pub const MAX_LINES: usize = 500;

    pub fn lines(&self) -> MutexGuard<'_, Vec<TraceLine>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn take(&self) -> Vec<TraceLine> {
        std::mem::take(&mut self.lines())
    }
}

/// `write` is called only if a trace is being kept.
pub fn trace(world: &World, write: impl FnOnce(&mut Vec<TraceLine>)) {
    if let Some(mut lines) = world.get_resource::<Trace>().map(Trace::lines).filter(|it| it.len() < Trace::MAX_LINES) {
        write(&mut lines);
    }
}
