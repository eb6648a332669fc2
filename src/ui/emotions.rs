//! What the portraits feel.

use crate::{
    play::{CueMessage, SeenCache},
    seen::{Cue, Ending, Hunger, Seen, Serial, Session, Status, Tone},
};
use bevy::ecs::prelude::{MessageReader, Res, ResMut, Resource};

const EMOTION_TURNS: i32 = 4;

#[derive(Resource, Default)]
pub struct Emotions {
    /// The player's feeling about the last event, and the turn of it.
    recent: Option<(&'static str, i32)>,
    /// How long the log was after the last sale of this talk.
    traded_at: Option<usize>,
}

pub fn track_cues(
    mut cues: MessageReader<CueMessage>,
    session: Res<Session>,
    cache: Res<SeenCache>,
    mut emotions: ResMut<Emotions>,
) {
    for CueMessage(cue) in cues.read() {
        match cue {
            Cue::Hurt { is_player: true, .. } => emotions.recent = Some(("angry", cache.status.turn)),
            Cue::Cursed => emotions.recent = Some(("ashamed", cache.status.turn)),
            Cue::ItemGained { .. } | Cue::NewLevel => emotions.recent = Some(("happy", cache.status.turn)),
            Cue::Traded => emotions.traded_at = Some(session.seen().log_total()),
            Cue::Talk { .. } => emotions.traded_at = None,
            _ => {}
        }
    }
}

fn is_badly_hurt(status: &Status) -> bool {
    status.hp * 3 <= status.max_hp
}

impl Emotions {
    pub fn of_player(&self, cache: &SeenCache) -> &'static str {
        let status = &cache.status;
        match (&status.ending, self.recent.filter(|(_, turn)| (0..EMOTION_TURNS).contains(&(status.turn - turn)))) {
            (Some(Ending::Won), _) => "happy",
            (Some(_), _) => "sad",
            _ if is_badly_hurt(status) => "afraid",
            (_, Some((emotion, _))) => emotion,
            _ if status.hunger != Hunger::Fed || status.hp * 5 <= status.max_hp * 3 => "sad",
            _ if cache.pack.iter().any(|item| item.equipped && item.cursed == Some(true)) => "ashamed",
            _ => "neutral",
        }
    }

    pub fn of_villager<'a>(&self, seen: Seen<'a>, status: &Status, speaker: Serial, line: &str) -> &'a str {
        match seen.log().next_back().map(|message| message.tone) {
            Some(Tone::Refused) => "angry",
            _ if let Some(emotion) = seen.emotion_of(speaker, line) => emotion.as_str(),
            _ if self.traded_at.is_some() || status.carries_goal => "happy",
            _ if is_badly_hurt(status) => "afraid",
            // Each thing that they say comes with a face of its own.
            _ => ["neutral", "happy", "neutral", "sad"][line.len() % 4],
        }
    }
}
