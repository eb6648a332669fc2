//! Fire, water and lightning on the ground: what they do to terrain, creatures and flames.

mod fire;
mod rain;

pub use {
    fire::{ignite, snuff, spread_fire},
    rain::{lightning, soak},
};
