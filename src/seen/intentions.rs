//! What a creature looks to be about, in a few words, from what the player already knows of it.

use super::{Attitude, SeenCreature};
use crate::{
    content::{Behaviour, Trait},
    model::{Alertness, Cell},
};

impl SeenCreature {
    pub fn alert_word(&self) -> &'static str {
        match (self.alertness, self.attitude) {
            (Some(Alertness::Asleep), _) => "asleep",
            (Some(Alertness::Wandering), _) => "unaware",
            (Some(Alertness::Searching), _) => "searching",
            (Some(Alertness::Hunting), _) => "hunting",
            (None, Attitude::Ally) => "ally",
            (None, Attitude::Sensed) => "sensed",
            (None, _) => "peaceful",
        }
    }

    /// Only an announced blow is certain. The rest is what its kind does from where it stands.
    pub fn intention(&self, player: Cell) -> Option<String> {
        let has = |wanted: Trait| self.statuses.iter().any(|status| status.traits.contains(&wanted));
        let behaviours = self.known_kind().map_or(&[][..], |kind| &kind.behaviours);
        let is_routed = |behaviour: &Behaviour| match (behaviour, self.health) {
            (Behaviour::Flees(below), Some((hp, max_hp))) => (hp as f32) < below.0 * max_hp as f32,
            _ => false,
        };
        let acts_from_afar = |behaviour: &Behaviour| match behaviour {
            Behaviour::Casts { range, .. } => self.cell.is_within(range.0, player),
            other => *other == Behaviour::KeepsDistance,
        };
        if let Some(blow) = &self.windup {
            return Some(format!("{blow} next turn"));
        }
        Some(match (self.alertness?, self.notices_from.unwrap_or(0)) {
            (Alertness::Asleep, 0) => "will not wake".into(),
            (Alertness::Asleep, range) => format!("may wake within {range}"),
            _ if has(Trait::Stunned) => "loses its turn".into(),
            (Alertness::Wandering | Alertness::Searching, range) => format!("notices you from {range}"),
            _ if has(Trait::Afraid) || behaviours.iter().any(is_routed) => "running away".into(),
            _ if self.cell.steps_to(player) <= 1 => {
                self.blows.map_or("can strike".into(), |(its, _)| format!("can strike for {its}"))
            }
            _ if behaviours.iter().any(acts_from_afar) => "may attack from afar".into(),
            _ if has(Trait::Rooted) || behaviours.contains(&Behaviour::Rooted) => "cannot move".into(),
            _ => "closing in".into(),
        })
    }
}
