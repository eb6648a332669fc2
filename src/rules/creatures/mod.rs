//! How creatures choose and notice their target, and what they do about it.

mod abilities;
mod acting;
mod behaviours;
mod fighting;
mod footing;
mod idling;
mod paths;
mod perception;
mod sides;
#[cfg(test)]
mod tests;

pub use {
    acting::{gain_energy, is_ready, take_action},
    fighting::follow_up,
    paths::can_move,
    perception::noticing_range,
    sides::{count_down_loyalties, find_partisans},
};

use bevy::app::App;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<sides::Partisans>();
}
