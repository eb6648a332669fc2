//! What is counted as a game is played. docs/figures.md defines each measure.

use super::pacing::Pacing;
use crate::{
    content::CreatureId,
    seen::{Action, Counts, Game, Seen, Serial, Status},
};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};

/// Poison or burning that kills within so many turns is put down to the harm that began it.
const AFTERMATH_TURNS: i32 = 12;
pub const DEPTH_OF_BANDS: i32 = 3;
/// A fight goes on through a lull of so many turns, since a closed shutter hides those who are still coming.
const LULL_TURNS: i32 = 3;

#[derive(Clone, Copy, Default, Serialize)]
pub struct Fights {
    pub fights: u32,
    /// Those in which it used an ability, or used or threw anything but a light.
    pub with_items: u32,
    /// Those, and the ones in which it worked the shutter.
    pub with_anything: u32,
    pub with_weather: u32,
    /// From [`DEPTH_OF_BANDS`] down, and of those the ones in which more than one creature hunted it.
    pub deep: u32,
    pub against_groups: u32,
    /// Those in which the hunters were of more than one kind.
    pub against_mixed_groups: u32,
}

impl std::ops::AddAssign for Fights {
    fn add_assign(&mut self, other: Fights) {
        self.fights += other.fights;
        self.with_items += other.with_items;
        self.with_anything += other.with_anything;
        self.with_weather += other.with_weather;
        self.deep += other.deep;
        self.against_groups += other.against_groups;
        self.against_mixed_groups += other.against_mixed_groups;
    }
}

#[derive(Default)]
pub struct Measures {
    /// By the region that each began in.
    pub fights: BTreeMap<String, Fights>,
    /// The one under way, and its region.
    fight: Option<(String, Fights)>,
    /// All who have hunted it in that fight.
    foes: BTreeMap<Serial, CreatureId>,
    last_hunted: i32,
    is_hunted: bool,
    pub oil_spent: u32,
    pub pacing: Pacing,
    pub counts: Counts,
    /// Whether the cell that it was last about to be in was shown to be harmful.
    was_warned: bool,
    last_unannounced_harm: Option<i32>,
}

impl Measures {
    pub fn before(&mut self, game: &Game, action: &Action, hunters: &[Serial]) {
        let seen = game.seen();
        if seen.turn() - self.last_hunted > LULL_TURNS {
            self.end_fight();
        }
        self.is_hunted = !hunters.is_empty();
        if self.is_hunted {
            let begin = || {
                let Status { place, depth, .. } = seen.status();
                (place.to_string(), Fights { fights: 1, deep: u32::from(depth >= DEPTH_OF_BANDS), ..Fights::default() })
            };
            let (_, fight) = self.fight.get_or_insert_with(begin);
            self.foes.extend(hunters.iter().filter_map(|&hunter| Some((hunter, game.true_kind(hunter)?))));
            fight.with_weather |= u32::from(hunters.iter().any(|&hunter| seen.is_weather_in_fight_with(hunter)));
            self.last_hunted = seen.turn();
        }
        let step = if let Action::Move(direction) = action { Some(seen.here() + direction.offset()) } else { None };
        let is_open =
            |&cell: &_| seen.terrain(cell).is_some_and(|terrain| !terrain.solid) && seen.creature_at(cell).is_none();
        let cell = step.filter(is_open).unwrap_or(seen.here());
        self.was_warned =
            seen.dangers().contains(&cell) || seen.terrain(cell).is_some_and(|terrain| seen.is_hazard(terrain));
    }

    pub fn after(&mut self, seen: Seen, counts: Counts, has_used_item: bool, has_worked_shutter: bool) {
        if let Some((_, fight)) = self.fight.as_mut().filter(|_| self.is_hunted) {
            fight.with_items |= u32::from(has_used_item);
            fight.with_anything |= u32::from(has_used_item || has_worked_shutter);
        }
        if counts.harms_to_player > self.counts.harms_to_player && !self.was_warned {
            self.last_unannounced_harm = Some(seen.status().turn);
        }
        self.counts = counts;
    }

    pub fn end_fight(&mut self) {
        let foes = std::mem::take(&mut self.foes);
        if let Some((region, mut fight)) = self.fight.take() {
            let kinds: BTreeSet<&CreatureId> = foes.values().collect();
            fight.against_groups = fight.deep * u32::from(foes.len() > 1);
            fight.against_mixed_groups = fight.deep * u32::from(kinds.len() > 1);
            *self.fights.entry(region).or_default() += fight;
        }
    }

    pub fn died_unwarned(&self, turn: i32) -> bool {
        self.counts.has_killed_player && self.last_unannounced_harm.is_some_and(|then| turn - then <= AFTERMATH_TURNS)
    }
}
