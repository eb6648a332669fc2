//! Plays a piece: each voice in its own loop, as many as the danger calls for, in a hall.

use super::synth::{Frame, LowPass, Note, TICK, panned};
use crate::content::{MusicDef, Voice};
use std::sync::Arc;

const MAX_NOTES: usize = 64;
/// Notes begin only on the first of so many frames.
const BLOCK: usize = 32;
/// Danger is heard at once, and takes this long to ebb from its height.
const EBB_SECONDS: f32 = 12.0;
const FADE_SECONDS: f32 = 1.2;
const LOUDNESS: f32 = 0.105;
/// In frames. They have no common factor, so that the echoes do not pile up.
const ECHOES: [usize; 4] = [1259, 1693, 2221, 2801];

struct Performance {
    piece: Arc<MusicDef>,
    beats: f64,
    /// Of each voice, counting on through its loops.
    next_steps: Vec<usize>,
    notes: Vec<Note>,
    /// It falls to nothing once another piece has begun.
    gain: f32,
}

impl Performance {
    fn advance(&mut self, frames: usize, danger: f32) {
        let beats_a_second = self.piece.tempo as f32 / 60.0;
        for (voice, next) in self.piece.voices.iter().zip(&mut self.next_steps) {
            let steps = voice.notes.steps();
            while !steps.is_empty() && *next as f64 <= self.beats * f64::from(voice.steps) {
                let chord = &steps[*next % steps.len()];
                *next += 1;
                let held = chord.steps as f32 / voice.steps as f32 / beats_a_second;
                let loudness = LOUDNESS * voice.volume / (chord.keys.len() as f32).sqrt();
                for &key in chord.keys.iter().filter(|_| sounds_at(voice, danger)) {
                    let note = Note::of(voice.instrument, key, held, loudness).scaled(panned(voice.pan as f32 / 100.0));
                    self.notes.extend((self.notes.len() < MAX_NOTES).then_some(note));
                }
            }
        }
        self.beats += f64::from(frames as f32 * TICK * beats_a_second);
    }
}

pub fn sounds_at(voice: &Voice, danger: f32) -> bool {
    (voice.from..=voice.until).contains(&danger)
}

#[derive(Default)]
pub struct Band {
    /// Those that are fading out, and then the one that is playing, if any.
    performances: Vec<Performance>,
    wanted: Option<Arc<MusicDef>>,
    danger: f32,
    heard_danger: f32,
    hall: Hall,
}

impl Band {
    /// A piece that a reload has left as it was goes on from where it is.
    pub fn follow(&mut self, piece: Option<&Arc<MusicDef>>, danger: f32) {
        self.danger = danger;
        let is_same = match (piece, &self.wanted) {
            (Some(new), Some(old)) => Arc::ptr_eq(new, old) || new == old,
            (new, old) => new.is_none() && old.is_none(),
        };
        self.wanted = piece.cloned();
        if let Some(piece) = piece.cloned().filter(|_| !is_same) {
            // With no device nothing fades, and they would pile up.
            self.performances.drain(..self.performances.len().saturating_sub(2));
            let next_steps = vec![0; piece.voices.len()];
            self.performances.push(Performance { piece, beats: 0.0, next_steps, notes: Vec::new(), gain: 1.0 });
        }
    }

    /// `frames` begin silent.
    pub fn play(&mut self, frames: &mut [Frame]) {
        for block in frames.chunks_mut(BLOCK) {
            self.heard_danger = self.danger.max(self.heard_danger - block.len() as f32 * TICK / EBB_SECONDS);
            let fading = self.performances.len().saturating_sub(usize::from(self.wanted.is_some()));
            for (index, performance) in self.performances.iter_mut().enumerate() {
                let own = &mut [[0.0; 2]; BLOCK][..block.len()];
                performance.advance(block.len(), self.heard_danger);
                for note in &mut performance.notes {
                    note.add_to(own);
                }
                performance.notes.retain(|note| note.seconds_left() > 0.0);
                for (frame, own) in block.iter_mut().zip(own) {
                    performance.gain = (performance.gain - f32::from(index < fading) * TICK / FADE_SECONDS).max(0.0);
                    frame[0] += own[0] * performance.gain;
                    frame[1] += own[1] * performance.gain;
                }
            }
            self.performances.retain(|performance| performance.gain > 0.0);
        }
        self.hall.echo(frames);
    }
}

/// Four delays that feed one another.
struct Hall {
    lines: [(Vec<f32>, usize, LowPass); 4],
}

impl Default for Hall {
    fn default() -> Hall {
        Hall { lines: ECHOES.map(|length| (vec![0.0; length], 0, LowPass::default())) }
    }
}

impl Hall {
    fn echo(&mut self, frames: &mut [Frame]) {
        /// Keeps a dying echo from the tiny numbers that processors are slow at.
        const FLOOR: f32 = 1e-12;
        for frame in frames {
            let mut echoes = [0.0; 4];
            for (echo, (line, at, filter)) in echoes.iter_mut().zip(&mut self.lines) {
                *echo = filter.pass(line[*at], 3200.0);
            }
            let shared = 0.5 * (echoes[0] + echoes[1] + echoes[2] + echoes[3]);
            for (index, (line, at, _)) in self.lines.iter_mut().enumerate() {
                line[*at] = frame[index % 2] + 0.8 * (echoes[index] - shared) + FLOOR;
                *at = if *at + 1 == line.len() { 0 } else { *at + 1 };
            }
            frame[0] += 0.2 * (echoes[1] - echoes[2]);
            frame[1] += 0.2 * (echoes[0] - echoes[3]);
        }
    }
}
