//! Sums the music, the surroundings and the effects, and keeps the sum from clipping.

use super::{
    ambience::{Ambience, Surroundings},
    music::Band,
    synth::{Frame, TICK},
};

/// Below this the limiter changes nothing, and it never reaches the ceiling.
pub const KNEE: f32 = 0.55;
pub const CEILING: f32 = 0.88;

pub fn limited(sample: f32) -> f32 {
    let over = (sample.abs() - KNEE).max(0.0) / (CEILING - KNEE);
    (sample.abs().min(KNEE) + (CEILING - KNEE) * over / (1.0 + over)).copysign(sample)
}

/// What goes on whatever the player does, and so can be worked out ahead.
#[derive(Default)]
pub struct Background {
    pub band: Band,
    pub surroundings: Surroundings,
    pub music_volume: f32,
    pub ambient_volume: f32,
    heard_music_volume: f32,
    ambience: Ambience,
}

impl Background {
    pub fn fill(&mut self, frames: &mut [Frame]) {
        frames.fill([0.0; 2]);
        if self.music_volume + self.heard_music_volume > 0.0001 {
            self.band.play(frames);
            for frame in frames.iter_mut() {
                self.heard_music_volume += (self.music_volume - self.heard_music_volume) * 30.0 * TICK;
                *frame = [frame[0] * self.heard_music_volume, frame[1] * self.heard_music_volume];
            }
        }
        self.ambience.add_to(frames, self.surroundings, self.ambient_volume);
    }
}

/// The page has the browser do this part.
#[cfg(not(target_arch = "wasm32"))]
#[derive(Default)]
pub struct Mixer {
    pub background: Background,
    effects: Vec<super::synth::Note>,
}

#[cfg(not(target_arch = "wasm32"))]
impl Mixer {
    const MAX_EFFECTS: usize = 64;

    pub fn play(&mut self, notes: Vec<super::synth::Note>) {
        self.effects.extend(notes.into_iter().take(Mixer::MAX_EFFECTS - self.effects.len()));
    }

    pub fn fill(&mut self, frames: &mut [Frame]) {
        self.background.fill(frames);
        for note in &mut self.effects {
            note.add_to(frames);
        }
        self.effects.retain(|note| note.seconds_left() > 0.0);
        for sample in frames.as_flattened_mut() {
            *sample = limited(*sample);
        }
    }
}
