//! The short sounds: one for each cue, and the noises of creatures that are not seen.

use super::synth::{Note, Wave, panned};
use crate::seen::{Cell, Cue, HeardNoise};

/// A mod's noise is cut off after this long.
const MAX_NOISE_SECONDS: f32 = 2.0;

/// Where it is heard from, unless that is the player.
pub fn place_of(cue: &Cue) -> Option<Cell> {
    match *cue {
        Cue::Blow { from, .. } | Cue::Bolt { from, .. } | Cue::Thrown { from, .. } => Some(from),
        Cue::Hurt { at, .. } | Cue::Healed { at, .. } | Cue::Missed(at) | Cue::Died { at, .. } => Some(at),
        Cue::Blast { centre, .. } => Some(centre),
        _ => None,
    }
}

pub fn of_noise(noise: &HeardNoise) -> Vec<Note> {
    let def = &noise.def;
    let step = 1.0 / def.pace as f32;
    let loudness = if noise.is_close { 0.12 } else { 0.06 };
    let way = noise.from.offset();
    let gains = panned(way.x as f32 * if way.y == 0 { 0.9 } else { 0.55 });
    let mut notes = Vec::new();
    for (index, chord) in def.notes.steps().iter().enumerate().take((MAX_NOISE_SECONDS / step) as usize) {
        let held = (chord.steps as f32 * step).min(MAX_NOISE_SECONDS);
        let note = |&key: &u8| Note::of(def.instrument, key, held, loudness / (chord.keys.len() as f32).sqrt());
        notes.extend(chord.keys.iter().map(note).map(|note| note.scaled(gains).after(index as f32 * step)));
    }
    notes
}

/// `pitch` keeps repeated sounds from being all alike.
pub fn of_cue(cue: &Cue, pitch: f32) -> Vec<Note> {
    let note =
        |wave, from: f32, to: f32, seconds, loudness| Note::new(wave, (from * pitch, to * pitch), seconds, loudness);
    let tune = |hertz: &[f32], gap: f32| {
        (0..)
            .zip(hertz)
            .map(|(step, &hertz)| Note::new(Wave::BELL, (hertz, hertz), gap * 4.0, 0.14).after(step as f32 * gap))
            .collect()
    };
    match cue {
        Cue::Step { wet: false } => vec![note(Wave::Noise, 700.0, 250.0, 0.06, 0.16)],
        Cue::Step { wet: true } => {
            vec![note(Wave::Noise, 1500.0, 3500.0, 0.16, 0.1), note(Wave::SINE, 400.0, 900.0, 0.07, 0.04)]
        }
        Cue::Blow { .. } | Cue::Thrown { .. } | Cue::Missed(_) => vec![note(Wave::Noise, 900.0, 3000.0, 0.09, 0.14)],
        Cue::Hurt { is_player: false, .. } => {
            vec![note(Wave::SINE, 190.0, 70.0, 0.12, 0.4), note(Wave::Noise, 2500.0, 500.0, 0.07, 0.3)]
        }
        Cue::Hurt { is_player: true, .. } => {
            vec![note(Wave::BUZZ, 150.0, 60.0, 0.2, 0.25), note(Wave::Noise, 1200.0, 300.0, 0.1, 0.3)]
        }
        Cue::Bolt { .. } => vec![note(Wave::BUZZ, 1100.0, 260.0, 0.18, 0.1)],
        Cue::Blast { .. } => vec![note(Wave::Noise, 1800.0, 120.0, 0.6, 0.7), note(Wave::SINE, 110.0, 40.0, 0.4, 0.4)],
        Cue::Died { .. } => vec![note(Wave::BUZZ, 260.0, 45.0, 0.4, 0.14)],
        Cue::Door => {
            vec![note(Wave::BUZZ, 95.0, 140.0, 0.14, 0.07), note(Wave::Noise, 500.0, 200.0, 0.08, 0.3).after(0.12)]
        }
        Cue::Used => vec![note(Wave::Noise, 2400.0, 900.0, 0.12, 0.12)],
        Cue::Talk { .. } => {
            vec![note(Wave::BELL, 330.0, 370.0, 0.1, 0.1), note(Wave::BELL, 290.0, 260.0, 0.12, 0.1).after(0.09)]
        }
        Cue::Healed { .. } => tune(&[523.0, 659.0, 784.0], 0.06),
        Cue::ItemGained { special: false } => tune(&[660.0, 880.0], 0.04),
        Cue::ItemGained { special: true } => tune(&[659.0, 831.0, 988.0, 1319.0], 0.08),
        Cue::Traded => tune(&[1568.0, 2093.0, 1760.0], 0.04),
        Cue::Cursed => tune(&[233.0, 220.0, 156.0], 0.18),
        Cue::NewLevel => tune(&[392.0, 523.0, 659.0, 784.0, 1047.0], 0.1),
        Cue::Arrived => tune(&[196.0, 147.0], 0.22),
        Cue::Thunder => {
            vec![note(Wave::Noise, 2600.0, 300.0, 0.35, 0.5), note(Wave::Noise, 240.0, 50.0, 3.0, 1.6).after(0.15)]
        }
    }
}
