//! How a game's time is spent, and the rooms that it meets. docs/figures.md defines each measure.

use crate::{
    content::{Deed, VaultId},
    seen::{Action, Seen},
};
use std::collections::BTreeSet;

/// What an action is spent on.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// It takes no turn, or is taken on the island.
    Uncounted,
    Walking,
    Waiting,
    Busy,
}

impl Pace {
    pub fn of(seen: Seen, action: &Action, is_alone: bool) -> Pace {
        match action {
            _ if seen.depth() == 0 => Pace::Uncounted,
            Action::Shutter(_) | Action::Learn(_) | Action::Choose(_) | Action::Reply { .. } => Pace::Uncounted,
            Action::Move(_) if is_alone => Pace::Walking,
            Action::Wait if is_alone => Pace::Waiting,
            _ => Pace::Busy,
        }
    }
}

#[derive(Default)]
pub struct Pacing {
    pub actions: u32,
    pub walking: u32,
    pub waiting: u32,
    /// The turn on which the goal was taken.
    pub turned_back: Option<i32>,
    /// Each with its layout.
    pub rooms: BTreeSet<(VaultId, u32)>,
}

impl Pacing {
    pub fn note(&mut self, seen: Seen, pace: Pace) {
        self.actions += u32::from(pace != Pace::Uncounted);
        self.walking += u32::from(pace == Pace::Walking);
        self.waiting += u32::from(pace == Pace::Waiting);
        if seen.deed(Deed::GoalTaken) > 0 {
            self.turned_back.get_or_insert(seen.turn());
        }
        if seen.depth() > 0 {
            self.rooms.extend(seen.rooms().map(|room| (room.def.id.clone(), room.layout)));
        }
    }
}
