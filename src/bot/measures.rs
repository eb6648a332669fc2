//! What is counted as a game is played. docs/figures.md defines each measure.

use crate::seen::{Action, Attitude, Counts, Seen};
use serde::Serialize;
use std::collections::BTreeMap;

/// Poison or burning that kills within so many turns is put down to the harm that began it.
const AFTERMATH_TURNS: i32 = 12;

#[derive(Clone, Copy, Default, Serialize)]
pub struct Fights {
    pub fights: u32,
    /// Those in which it used an ability, or used or threw anything but a light.
    pub with_items: u32,
    pub with_weather: u32,
}

impl std::ops::AddAssign for Fights {
    fn add_assign(&mut self, other: Fights) {
        self.fights += other.fights;
        self.with_items += other.with_items;
        self.with_weather += other.with_weather;
    }
}

#[derive(Default)]
pub struct Measures {
    /// By the region that each began in.
    pub fights: BTreeMap<String, Fights>,
    /// The one under way, and its region.
    fight: Option<(String, Fights)>,
    pub counts: Counts,
    /// Whether the cell that it was last about to be in was shown to be harmful.
    was_warned: bool,
    last_unannounced_harm: Option<i32>,
}

impl Measures {
    pub fn before(&mut self, seen: Seen, action: &Action, is_hunted: bool) {
        if !is_hunted {
            self.end_fight();
        } else {
            let begin = || (seen.status().place.to_string(), Fights { fights: 1, ..Fights::default() });
            let (_, fight) = self.fight.get_or_insert_with(begin);
            let mut hunters = seen.creatures().into_iter().filter(|creature| creature.attitude == Attitude::Hunting);
            fight.with_weather |= u32::from(hunters.any(|hunter| seen.is_weather_in_fight_with(hunter.serial)));
        }
        let step = if let Action::Move(direction) = action { Some(seen.here() + direction.offset()) } else { None };
        let is_open = |&cell: &_| {
            seen.terrain(cell).is_some_and(|terrain| !terrain.solid)
                && seen.creatures().iter().all(|other| other.cell != cell)
        };
        let cell = step.filter(is_open).unwrap_or(seen.here());
        self.was_warned =
            seen.dangers().contains(&cell) || seen.terrain(cell).is_some_and(|terrain| seen.is_hazard(terrain));
    }

    pub fn after(&mut self, seen: Seen, counts: Counts, has_used_item: bool) {
        if let Some((_, fight)) = &mut self.fight {
            fight.with_items |= u32::from(has_used_item);
        }
        if counts.harms_to_player > self.counts.harms_to_player && !self.was_warned {
            self.last_unannounced_harm = Some(seen.status().turn);
        }
        self.counts = counts;
    }

    pub fn end_fight(&mut self) {
        if let Some((region, fight)) = self.fight.take() {
            *self.fights.entry(region).or_default() += fight;
        }
    }

    pub fn died_unwarned(&self, turn: i32) -> bool {
        self.counts.has_killed_player && self.last_unannounced_harm.is_some_and(|then| turn - then <= AFTERMATH_TURNS)
    }
}
