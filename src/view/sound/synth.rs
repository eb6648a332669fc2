//! Mixes notes, rain and wind into samples.

use std::f32::consts::TAU;

pub const RATE: u32 = 22_050;
const TICK: f32 = 1.0 / RATE as f32;
const MAX_NOTES: usize = 24;
/// A note that starts at full strength clicks.
const ATTACK_SECONDS: f32 = 0.004;

#[derive(Clone, Copy)]
pub enum Wave {
    Sine,
    Bell,
    Buzz,
    /// Its pitch is where the hiss is cut off.
    Noise,
}

pub struct Note {
    wave: Wave,
    /// It slides from the first to the second.
    hertz: (f32, f32),
    seconds: f32,
    loudness: f32,
    age: f32,
    phase: f32,
    filter: LowPass,
}

impl Note {
    pub fn new(wave: Wave, hertz: (f32, f32), seconds: f32, loudness: f32) -> Note {
        Note { wave, hertz, seconds, loudness, age: 0.0, phase: 0.0, filter: LowPass::default() }
    }

    pub fn after(self, seconds: f32) -> Note {
        Note { age: -seconds, ..self }
    }

    fn sample(&mut self, white_noise: f32) -> f32 {
        self.age += TICK;
        let progress = (self.age / self.seconds).clamp(0.0, 1.0);
        let hertz = self.hertz.0 + (self.hertz.1 - self.hertz.0) * progress;
        self.phase = (self.phase + hertz * TICK).fract();
        let partial = |times: f32| (self.phase * TAU * times).sin();
        let wave = match self.wave {
            Wave::Sine => partial(1.0),
            Wave::Bell => partial(1.0) + 0.3 * partial(3.0) * (1.0 - progress),
            Wave::Buzz => self.filter.pass(2.0 * self.phase - 1.0, 6.0 * hertz),
            Wave::Noise => 2.0 * self.filter.pass(white_noise, hertz),
        };
        wave * self.loudness * (self.age / ATTACK_SECONDS).clamp(0.0, 1.0) * (1.0 - progress).powi(2)
    }
}

/// A low-pass filter of two stages.
#[derive(Default)]
struct LowPass(f32, f32);

impl LowPass {
    fn pass(&mut self, sample: f32, hertz: f32) -> f32 {
        let fraction = (TAU * hertz * TICK).min(0.9);
        self.0 += (sample - self.0) * fraction;
        self.1 += (self.0 - self.1) * fraction;
        self.1
    }
}

/// The three levels run from 0 to 1.
#[derive(Default)]
pub struct Mixer {
    pub volume: f32,
    pub rain: f32,
    pub wind: f32,
    notes: Vec<Note>,
    /// The levels of rain and wind as heard, which follow slowly.
    heard: (f32, f32),
    rain_filter: LowPass,
    wind_filter: LowPass,
    gust: f32,
    noise: u32,
}

impl Mixer {
    pub fn play(&mut self, note: Note) {
        if self.notes.len() < MAX_NOTES {
            self.notes.push(note);
        }
    }

    pub fn fill(&mut self, samples: &mut [f32]) {
        if self.notes.is_empty() && self.rain + self.wind + self.heard.0 + self.heard.1 < 0.0001 {
            return samples.fill(0.0);
        }
        for sample in samples {
            self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let white_noise = self.noise as i32 as f32 / i32::MAX as f32;
            self.heard.0 += (self.rain - self.heard.0) * 2.0 * TICK;
            self.heard.1 += (self.wind - self.heard.1) * 2.0 * TICK;
            self.gust = (self.gust + 0.05 * TICK).fract();
            let swell = 0.6 + 0.25 * (self.gust * TAU * 3.0).sin() + 0.15 * (self.gust * TAU * 7.0).sin();
            let drip = if self.noise.is_multiple_of(701) { 5.0 } else { 1.0 };
            let rain = self.rain_filter.pass(white_noise * drip, 2400.0) * self.heard.0 * 0.3;
            let wind = self.wind_filter.pass(white_noise, 80.0 + 420.0 * swell) * self.heard.1 * swell * 1.4;
            let notes: f32 = self.notes.iter_mut().map(|note| note.sample(white_noise)).sum();
            let mixed = notes * self.volume + rain + wind;
            *sample = mixed / (1.0 + mixed.abs());
        }
        self.notes.retain(|note| note.age < note.seconds);
    }
}
