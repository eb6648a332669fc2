//! Notes, and the filters and noise that all sound is made from.

use crate::content::Instrument;
use std::f32::consts::{FRAC_PI_4, TAU};

pub const RATE: u32 = 32_000;
pub const TICK: f32 = 1.0 / RATE as f32;
/// A note that starts or stops at full strength clicks.
const ATTACK_SECONDS: f32 = 0.004;

/// Left and right.
pub type Frame = [f32; 2];

/// The gains for a sound from -1, on the left, to 1. Both are 1 in the middle.
pub fn panned(pan: f32) -> Frame {
    let angle = (pan.clamp(-1.0, 1.0) + 1.0) * FRAC_PI_4;
    [angle.cos(), angle.sin()].map(|gain| gain * std::f32::consts::SQRT_2)
}

/// Of a phase in turns, to about a thousandth. The library's is too slow for the page.
#[inline(always)]
pub fn sine(turns: f32) -> f32 {
    let x = 1.0 - 2.0 * (turns - (turns as i32) as f32);
    let parabola = 4.0 * x * (1.0 - x.abs());
    parabola * (0.775 + 0.225 * parabola.abs())
}

#[derive(Default)]
pub struct WhiteNoise(u32);

impl WhiteNoise {
    #[inline(always)]
    pub fn sample(&mut self) -> f32 {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.0 as i32 as f32 / i32::MAX as f32
    }
}

/// A low-pass filter of two stages.
#[derive(Default)]
pub struct LowPass(f32, f32);

impl LowPass {
    #[inline(always)]
    pub fn pass(&mut self, sample: f32, hertz: f32) -> f32 {
        let fraction = (TAU * hertz * TICK).min(0.9);
        self.0 += (sample - self.0) * fraction;
        self.1 += (self.0 - self.1) * fraction;
        self.1
    }
}

#[derive(Clone, Copy)]
pub enum Wave {
    /// Its pitch is where the hiss is cut off.
    Noise,
    Tone(&'static Timbre),
}

pub struct Timbre {
    /// The strengths of the first harmonics.
    harmonics: &'static [f32],
    /// A second sine: its pitch against the first, its strength, and the share of that lost in a second.
    overtone: (f32, f32, f32),
    vibrato: f32,
}

const fn plain(harmonics: &'static [f32]) -> Timbre {
    Timbre { harmonics, overtone: (1.0, 0.0, 0.0), vibrato: 0.0 }
}

impl Wave {
    pub const SINE: Wave = Wave::Tone(&plain(&[1.0]));
    pub const BUZZ: Wave = Wave::Tone(&plain(&[0.6, 0.3, 0.19, 0.12, 0.08, 0.05]));
    pub const BELL: Wave = Wave::Tone(&Timbre { overtone: (3.01, 0.35, 5.0), ..plain(&[1.0, 0.08]) });
    const PLUCK: Wave = Wave::Tone(&Timbre { overtone: (4.0, 0.35, 11.0), ..plain(&[0.9, 0.35, 0.14]) });
    const PAD: Wave = Wave::Tone(&Timbre { overtone: (1.004, 0.45, 0.0), ..plain(&[0.7, 0.35, 0.18]) });
    const FLUTE: Wave = Wave::Tone(&Timbre { vibrato: 0.005, ..plain(&[0.95, 0.18, 0.07]) });
    const HORN: Wave = Wave::Tone(&Timbre { vibrato: 0.002, ..plain(&[0.65, 0.5, 0.33, 0.2, 0.1]) });
    const BASS: Wave = Wave::Tone(&plain(&[0.9, 0.45, 0.15]));
}

pub struct Note {
    wave: Wave,
    /// It slides from the first to the second.
    hertz: (f32, f32),
    /// The seconds in which it rises, for which it lasts, and of those, in which it dies away.
    attack: f32,
    seconds: f32,
    release: f32,
    gains: Frame,
    age: f32,
    phases: (f32, f32),
    overtone: f32,
    noise: WhiteNoise,
    filter: LowPass,
}

impl Note {
    /// One that is struck, and dies away from the start.
    pub fn new(wave: Wave, hertz: (f32, f32), seconds: f32, loudness: f32) -> Note {
        Note {
            wave,
            hertz,
            attack: ATTACK_SECONDS,
            seconds,
            release: seconds,
            gains: [loudness; 2],
            age: 0.0,
            phases: (0.0, 0.0),
            overtone: 1.0,
            noise: WhiteNoise(hertz.0.to_bits()),
            filter: LowPass::default(),
        }
    }

    /// `key` is as MIDI counts, and `held` is in seconds.
    pub fn of(instrument: Instrument, key: u8, held: f32, loudness: f32) -> Note {
        let hertz = 440.0 * ((f32::from(key) - 69.0) / 12.0).exp2();
        let struck = |wave, seconds| Note::new(wave, (hertz, hertz), seconds, 1.4 * loudness);
        let sustained = |wave, attack: f32, release: f32| Note {
            attack: attack.min(0.5 * held),
            release,
            ..Note::new(wave, (hertz, hertz), held + 0.6 * release, loudness)
        };
        match instrument {
            Instrument::Pluck => struck(Wave::PLUCK, (held + 0.5).min(1.8)),
            Instrument::Bell => struck(Wave::BELL, (held + 1.0).min(2.8)),
            Instrument::Pad => sustained(Wave::PAD, 0.5, 1.0),
            Instrument::Flute => sustained(Wave::FLUTE, 0.06, 0.18),
            Instrument::Horn => sustained(Wave::HORN, 0.04, 0.14),
            Instrument::Bass => sustained(Wave::BASS, 0.012, 0.14),
            Instrument::Drum => Note::new(Wave::BASS, (1.5 * hertz, 0.6 * hertz), 0.3, 2.0 * loudness),
            Instrument::Tick => Note::new(Wave::Noise, (2.0 * hertz, hertz), 0.06, 1.6 * loudness),
        }
    }

    pub fn after(self, seconds: f32) -> Note {
        Note { age: -seconds, ..self }
    }

    pub fn scaled(self, gains: Frame) -> Note {
        Note { gains: [self.gains[0] * gains[0], self.gains[1] * gains[1]], ..self }
    }

    pub fn seconds_left(&self) -> f32 {
        self.seconds - self.age
    }

    pub fn add_to(&mut self, frames: &mut [Frame]) {
        for frame in frames {
            self.age += TICK;
            if self.age >= self.seconds {
                return;
            }
            if self.age > 0.0 {
                let sample = self.sample();
                frame[0] += sample * self.gains[0];
                frame[1] += sample * self.gains[1];
            }
        }
    }

    #[inline(always)]
    fn sample(&mut self) -> f32 {
        let hertz = self.hertz.0 + (self.hertz.1 - self.hertz.0) * self.age / self.seconds;
        let wave = match self.wave {
            Wave::Noise => 2.4 * self.filter.pass(self.noise.sample(), hertz),
            Wave::Tone(Timbre { harmonics, overtone: (ratio, strength, fading), vibrato }) => {
                let step = hertz * TICK * (1.0 + vibrato * self.age.min(1.0) * sine(5.2 * self.age));
                let wrapped = |phase: f32| phase - (phase as i32) as f32;
                self.phases = (wrapped(self.phases.0 + step), wrapped(self.phases.1 + step * ratio));
                self.overtone *= 1.0 - fading * TICK;
                let mut wave = strength * self.overtone * sine(self.phases.1);
                let mut times = 1.0;
                for strength in *harmonics {
                    // One too high for the rate would come back as a wrong note.
                    wave += if step * times < 0.45 { strength * sine(self.phases.0 * times) } else { 0.0 };
                    times += 1.0;
                }
                wave
            }
        };
        let rising = (self.age / self.attack).min(1.0);
        let falling = (self.seconds_left() / self.release).min(1.0);
        wave * rising * rising * (3.0 - 2.0 * rising) * falling * falling
    }
}
