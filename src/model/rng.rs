//! Seeded chance that is the same on every platform, with a stream for each concern.

use super::lookup::Lookup;
use crate::content::Dice;
use bevy::ecs::prelude::{Resource, World};
use rand_pcg::{Pcg32, rand_core::Rng as _};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Seed(pub u64);

impl Seed {
    /// A number for some purpose that depends on the seed, but tells nothing of the numbers for other purposes.
    pub fn derive(self, purpose: &str, index: u64) -> u64 {
        let mut mixer = Pcg32::new(self.0, u64::from(crc32fast::hash(purpose.as_bytes())));
        Pcg32::new(mixer.next_u64() ^ index.wrapping_mul(0x9e37_79b9_7f4a_7c15), mixer.next_u64()).next_u64()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Rng(Pcg32);

impl Rng {
    pub fn new(seed: Seed, purpose: &str, index: u64) -> Rng {
        Rng(Pcg32::new(seed.derive(purpose, index), index))
    }

    /// From 0 up to `limit`, or 0 if that is 0.
    pub fn below(&mut self, limit: u64) -> u64 {
        ((u128::from(self.0.next_u64()) * u128::from(limit)) >> 64) as u64
    }

    /// Both ends included.
    pub fn between(&mut self, low: i32, high: i32) -> i32 {
        low + self.below((high - low + 1).max(1) as u64) as i32
    }

    pub fn unit(&mut self) -> f32 {
        (self.0.next_u32() >> 8) as f32 / (1 << 24) as f32
    }

    pub fn chance(&mut self, share: f32) -> bool {
        share >= 1.0 || (share > 0.0 && self.unit() < share)
    }

    pub fn roll(&mut self, dice: Dice) -> i32 {
        ((0..dice.count).map(|_| self.between(1, dice.sides)).sum::<i32>() + dice.bonus).max(0)
    }

    pub fn pick<'a, T>(&mut self, options: &'a [T]) -> Option<&'a T> {
        options.get(self.below(options.len() as u64) as usize)
    }

    pub fn shuffle<T>(&mut self, values: &mut [T]) {
        for last in (1..values.len()).rev() {
            values.swap(last, self.below(last as u64 + 1) as usize);
        }
    }

    pub fn weighted<T>(&mut self, mut options: impl Iterator<Item = (T, i32)> + Clone) -> Option<T> {
        let mut left = self.below(options.clone().map(|(_, weight)| weight as u64).sum()) as i64;
        let chosen = options.find(|&(_, weight)| {
            left -= i64::from(weight);
            left < 0
        });
        chosen.map(|(option, _)| option)
    }
}

/// Levels and appearances have generators of their own, made from the seed when they are needed.
#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RngStreams {
    pub combat: Rng,
    pub effects: Rng,
    pub creatures: Rng,
    pub weather: Rng,
}

impl RngStreams {
    pub fn new(seed: Seed) -> RngStreams {
        let stream = |purpose| Rng::new(seed, purpose, 0);
        RngStreams {
            combat: stream("combat"),
            effects: stream("effects"),
            creatures: stream("creatures"),
            weather: stream("weather"),
        }
    }
}

pub fn rng_streams(world: &mut World) -> &mut RngStreams {
    world.shared_mut::<RngStreams>().into_inner()
}
