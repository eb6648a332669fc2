//! The part of the report that is about the shape of a run: its pace, its rooms, its gold and its guardians.

use super::game::GameResult;
use crate::seen::Ending;
use serde::Serialize;
use std::{collections::BTreeMap, fmt};

/// A run's rooms are compared with those of this many before it.
const EARLIER_RUNS: usize = 3;

#[derive(Clone, Copy, Default, Serialize)]
pub struct Tries {
    tries: u32,
    full: u32,
    attack_only: u32,
}

#[derive(Default, Serialize)]
pub struct Shape {
    /// Those below the island that take a turn, and of them the steps and waits with no enemy in sight.
    pub dungeon_actions: u64,
    pub idle_steps: u64,
    pub idle_waits: u64,
    /// Found in runs that have three before them; and of those, the ones that these had found.
    pub rooms: u64,
    pub rooms_seen_alike: u64,
    pub rooms_seen_in_any_layout: u64,
    pub gold_had: u64,
    pub gold_spent: u64,
    pub winning_turns: u64,
    pub winning_turns_on_the_way_back: u64,
    pub villagers_rescued: u64,
    pub best_score: i32,
    pub guardians: BTreeMap<String, Tries>,
}

impl Shape {
    pub fn of(games: &[GameResult]) -> Shape {
        let mut shape = Shape::default();
        for game in games {
            let pacing = &game.measures.pacing;
            shape.dungeon_actions += u64::from(pacing.actions);
            shape.idle_steps += u64::from(pacing.walking);
            shape.idle_waits += u64::from(pacing.waiting);
            shape.gold_had += game.gold_had.max(0) as u64;
            shape.gold_spent += game.gold_spent.max(0) as u64;
            shape.villagers_rescued += u64::from(game.rescued);
            shape.best_score = shape.best_score.max(game.score);
            if game.status.ending == Some(Ending::Won) {
                shape.winning_turns += game.status.turn as u64;
                shape.winning_turns_on_the_way_back +=
                    pacing.turned_back.map_or(0, |turn| game.status.turn - turn) as u64;
            }
            for trial in &game.trials {
                let tries = shape.guardians.entry(trial.guardian.to_string()).or_default();
                tries.tries += 1;
                tries.full += u32::from(trial.is_won_by_full);
                tries.attack_only += u32::from(trial.is_won_by_attack_only);
            }
        }
        for runs in games.windows(EARLIER_RUNS + 1) {
            let earlier = || runs[..EARLIER_RUNS].iter().flat_map(|game| &game.measures.pacing.rooms);
            for room in &runs[EARLIER_RUNS].measures.pacing.rooms {
                shape.rooms += 1;
                shape.rooms_seen_alike += u64::from(earlier().any(|seen| seen == room));
                shape.rooms_seen_in_any_layout += u64::from(earlier().any(|seen| seen.0 == room.0));
            }
        }
        shape
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let percent = |part: u64, whole: u64| 100.0 * part as f64 / whole.max(1) as f64;
        let idle = percent(self.idle_steps + self.idle_waits, self.dungeon_actions);
        writeln!(f, "{idle:.1}% of actions in the dungeon were walking or waiting with no enemy in sight")?;
        if self.rooms > 0 {
            let alike = percent(self.rooms_seen_alike, self.rooms);
            let any = percent(self.rooms_seen_in_any_layout, self.rooms);
            writeln!(
                f,
                "{alike:.1}% of a run's rooms were seen laid out alike in the three before, and {any:.1}% in some layout"
            )?;
        }
        writeln!(f, "{:.1}% of {} gold was spent", percent(self.gold_spent, self.gold_had), self.gold_had)?;
        let way_back = percent(self.winning_turns_on_the_way_back, self.winning_turns);
        writeln!(f, "{way_back:.1}% of a win's turns were on the way back; the best score was {}", self.best_score)?;
        for (guardian, &Tries { tries, full, attack_only }) in &self.guardians {
            let [full, plain] = [full, attack_only].map(|wins| percent(wins.into(), tries.into()));
            writeln!(f, "in {tries} tries, {guardian} fell to full in {full:.1}% and to attack-only in {plain:.1}%")?;
        }
        Ok(())
    }
}
