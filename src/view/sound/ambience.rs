//! Rain, wind, water and fire, each made from filtered noise.

use super::synth::{Frame, LowPass, TICK, WhiteNoise, panned, sine};

/// How one of them reaches the ear.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Heard {
    /// From 0 to 1.
    pub level: f32,
    /// From -1, on the left, to 1.
    pub pan: f32,
    /// From 0 to 1: how much of it comes through a roof or a wall.
    pub muffled: f32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Surroundings {
    pub rain: Heard,
    pub wind: Heard,
    pub water: Heard,
    pub fire: Heard,
}

#[derive(Clone, Copy)]
enum Kind {
    Rain,
    Wind,
    Water,
    Fire,
}

#[derive(Default)]
struct Source {
    /// As heard, which follows slowly.
    gains: Frame,
    muffled: f32,
    filters: [LowPass; 2],
    /// What is left of the last drip or crackle.
    burst: f32,
    burst_heard: f32,
}

#[derive(Default)]
pub struct Ambience {
    sources: [Source; 4],
    noise: WhiteNoise,
    /// Through twenty seconds, in turns.
    phase: f64,
}

impl Ambience {
    pub fn add_to(&mut self, frames: &mut [Frame], around: Surroundings, volume: f32) {
        const PHASE_STEP: f64 = 0.05 * TICK as f64;
        let wanted = [
            (Kind::Rain, around.rain),
            (Kind::Wind, around.wind),
            (Kind::Water, around.water),
            (Kind::Fire, around.fire),
        ];
        for ((kind, heard), source) in wanted.into_iter().zip(&mut self.sources) {
            let gains = panned(heard.pan).map(|gain| gain * heard.level * volume);
            if gains[0] + gains[1] + source.gains[0] + source.gains[1] < 0.0005 {
                continue;
            }
            for (index, frame) in frames.iter_mut().enumerate() {
                let phase = (self.phase + index as f64 * PHASE_STEP) as f32;
                source.muffled += (heard.muffled - source.muffled) * 6.0 * TICK;
                let is_bursting = self.noise.sample() > if matches!(kind, Kind::Fire) { 0.9994 } else { 0.998 };
                source.burst = if is_bursting { 1.0 } else { source.burst * 0.99 + 1e-9 };
                source.burst_heard += (source.burst - source.burst_heard) * 0.08;
                let (hertz, loudness) = kind.shape(phase, source.burst_heard);
                let hertz = hertz + (hertz.min(330.0) - hertz) * source.muffled;
                for side in 0..2 {
                    source.gains[side] += (gains[side] - source.gains[side]) * 4.0 * TICK;
                    frame[side] +=
                        source.filters[side].pass(self.noise.sample(), hertz) * loudness * source.gains[side];
                }
            }
        }
        self.phase = (self.phase + frames.len() as f64 * PHASE_STEP).fract();
    }
}

impl Kind {
    /// Where its noise is cut off just now, and how loud it is.
    #[inline(always)]
    fn shape(self, phase: f32, burst: f32) -> (f32, f32) {
        match self {
            Kind::Rain => (2400.0, 0.17 + 0.14 * burst),
            Kind::Wind => {
                let gust = 0.6 + 0.25 * sine(phase * 3.0) + 0.15 * sine(phase * 7.0);
                (80.0 + 420.0 * gust, 0.7 * gust)
            }
            Kind::Water => {
                let swell = (0.5 + 0.4 * sine(phase * 4.0) + 0.1 * sine(phase * 11.0)).powi(2);
                (260.0 + 1100.0 * swell, 0.1 + 0.3 * swell)
            }
            Kind::Fire => (170.0 + 3000.0 * burst, 0.4 + 0.08 * sine(phase * 53.0)),
        }
    }
}
