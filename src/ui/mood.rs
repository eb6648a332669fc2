//! What the portraits feel.

use super::*;
use bevy::ecs::prelude::{MessageReader, Resource};

const TURNS_FELT: i32 = 4;

#[derive(Resource, Default)]
pub struct Moods {
    /// The player's feeling about the last event, and the turn of it.
    passing: Option<(&'static str, i32)>,
    /// How long the log was after the last sale of this talk.
    traded_at: Option<usize>,
}

pub fn react(mut cues: MessageReader<Cued>, session: Res<Session>, glance: Res<Glance>, mut moods: ResMut<Moods>) {
    for Cued(cue) in cues.read() {
        match cue {
            Cue::Hurt { is_player: true, .. } => moods.passing = Some(("angry", glance.status.turn)),
            Cue::Cursed => moods.passing = Some(("ashamed", glance.status.turn)),
            Cue::Found { .. } | Cue::NewLevel => moods.passing = Some(("happy", glance.status.turn)),
            Cue::Traded => moods.traded_at = Some(session.seen().log_total()),
            Cue::Talk { .. } => moods.traded_at = None,
            _ => {}
        }
    }
}

fn is_badly_hurt(status: &Status) -> bool {
    status.hp * 3 <= status.max_hp
}

impl Moods {
    pub fn of_player(&self, glance: &Glance) -> &'static str {
        let status = &glance.status;
        match (&status.ending, self.passing.filter(|(_, turn)| (0..TURNS_FELT).contains(&(status.turn - turn)))) {
            (Some(Ending::Won), _) => "happy",
            (Some(_), _) => "sad",
            _ if is_badly_hurt(status) => "afraid",
            (_, Some((feeling, _))) => feeling,
            _ if status.hunger != Hunger::Fed || status.hp * 5 <= status.max_hp * 3 => "sad",
            _ if glance.pack.iter().any(|item| item.equipped && item.cursed == Some(true)) => "ashamed",
            _ => "neutral",
        }
    }

    pub fn of_villager(&self, seen: Seen, status: &Status, line: &str) -> &'static str {
        match seen.log().next_back().map(|message| message.tone) {
            Some(Tone::Refused) => "angry",
            _ if self.traded_at.is_some() || status.carries_goal => "happy",
            _ if is_badly_hurt(status) => "afraid",
            // Each thing that they say comes with a face of its own.
            _ => ["neutral", "happy", "neutral", "sad"][line.len() % 4],
        }
    }
}
