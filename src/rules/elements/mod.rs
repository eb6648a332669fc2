//! Fire, water and lightning on the ground: what they do to terrain, creatures and flames.

mod fire;
mod rain;

pub use {
    fire::{ignite, snuff, spread_fire},
    rain::{lightning, soak},
};

use crate::model::add_schedule;
use bevy::app::App;

pub(super) fn plugin(app: &mut App) {
    add_schedule(app, rain::RainSchedule, rain::drown_flames);
}
