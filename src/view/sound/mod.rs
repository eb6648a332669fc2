//! Sound, made as it plays. Without a sound device the game is silent, and that is no error.

#[cfg(target_os = "linux")]
mod alsa;
mod ambience;
#[cfg(not(target_arch = "wasm32"))]
mod device;
mod effects;
mod listening;
mod mixer;
mod music;
#[cfg(target_arch = "wasm32")]
mod page;
mod synth;
#[cfg(test)]
mod tests;

use super::{ViewStep, hash_noise, in_run};
use crate::{
    play::{CueMessage, Dialog, SeenCache, Settings, UiState},
    seen::{Cue, HeardNoise, Session},
};
use ambience::Surroundings;
use bevy::prelude::*;
#[cfg(not(target_arch = "wasm32"))]
use device::Output;
#[cfg(target_arch = "wasm32")]
use page::Output;
use synth::panned;

/// A creature that stays out of sight is heard again after this many turns, and no noise follows another sooner than this.
const TURNS_BETWEEN_NOISES: i32 = 6;
const SECONDS_BETWEEN_NOISES: f32 = 0.7;

#[derive(Resource, Default, Deref)]
struct Speakers(Output);

pub(super) fn plugin(app: &mut App) {
    // A browser lets a page make sound only after the player has done something.
    let systems =
        (open_device.run_if(in_run), play_cues, play_noises.run_if(resource_changed::<SeenCache>), set_background);
    // Before anything is painted, so that a sound does not wait for that.
    app.init_resource::<Speakers>().add_systems(Update, systems.chain().in_set(ViewStep::Detect));
}

fn open_device(speakers: Res<Speakers>, mut is_open: Local<bool>, _: bevy::ecs::system::NonSendMarker) {
    if !std::mem::replace(&mut *is_open, true) {
        speakers.open();
    }
}

fn play_cues(
    (speakers, cache, settings, time): (Res<Speakers>, Res<SeenCache>, Res<Settings>, Res<Time>),
    mut cues: MessageReader<CueMessage>,
) {
    let mut played = Vec::new();
    for CueMessage(cue) in cues.read() {
        let volume =
            settings.volume * if *cue == Cue::Thunder { settings.weather_volume } else { settings.effects_volume };
        // Many turns in one frame make each sound once.
        if volume > 0.0 && !played.contains(&std::mem::discriminant(cue)) {
            played.push(std::mem::discriminant(cue));
            let here = cache.status.cell;
            let (share, pan) = listening::arriving(effects::place_of(cue).unwrap_or(here), here);
            let gains = panned(pan).map(|gain| gain * volume * (0.4 + 0.6 * share));
            let pitch = 0.9 + 0.2 * hash_noise(time.elapsed().as_millis() as i32, 0);
            speakers.play(effects::of_cue(cue, pitch).into_iter().map(|note| note.scaled(gains)).collect());
        }
    }
}

/// `recent` are those that have been played, each with its turn, and when the last was.
fn play_noises(
    (speakers, cache, settings, time): (Res<Speakers>, Res<SeenCache>, Res<Settings>, Res<Time>),
    mut recent: Local<(Vec<(HeardNoise, i32)>, f32)>,
) {
    let (played, last_at) = &mut *recent;
    let turn = cache.status.turn;
    played.retain(|(_, then)| (0..TURNS_BETWEEN_NOISES).contains(&(turn - then)));
    let is_new = |noise: &&HeardNoise| played.iter().all(|(old, _)| old != *noise);
    if let Some(noise) =
        cache.noises.iter().find(is_new).filter(|_| time.elapsed_secs() - *last_at > SECONDS_BETWEEN_NOISES)
    {
        let gains = [settings.volume * settings.effects_volume; 2];
        speakers.play(effects::of_noise(noise).into_iter().map(|note| note.scaled(gains)).collect());
        played.push((noise.clone(), turn));
        *last_at = time.elapsed_secs();
    }
}

fn set_background(
    (speakers, session, cache): (Res<Speakers>, Res<Session>, Res<SeenCache>),
    (settings, ui_state): (Res<Settings>, Res<UiState>),
    mut surroundings: Local<Surroundings>,
) {
    let seen = session.seen();
    if cache.is_changed() {
        *surroundings = listening::surroundings(seen);
    }
    let piece = listening::occasion(&cache, &ui_state).and_then(|occasion| listening::piece_for(seen, occasion));
    let is_on_map = ui_state.in_run && !matches!(ui_state.dialog(), Some(Dialog::Scene(_)));
    speakers.adjust(|background| {
        background.band.follow(piece, listening::danger(&cache));
        background.surroundings = *surroundings;
        background.music_volume = settings.volume * settings.music_volume;
        background.ambient_volume = settings.volume * settings.weather_volume * f32::from(is_on_map);
    });
}
