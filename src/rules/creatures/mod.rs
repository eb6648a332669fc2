//! How creatures choose and notice their target, and what they do about it.

mod abilities;
mod acting;
mod behaviours;
mod fighting;
mod footing;
mod idling;
mod paths;
mod perception;
mod phases;
mod sides;
mod startling;
#[cfg(test)]
mod tests;
mod windup;

pub use {
    acting::{gain_energy, is_ready, take_action},
    fighting::follow_up,
    paths::can_move,
    perception::{noticing_range, would_notice},
    phases::begin_phases,
    sides::{count_down_loyalties, find_partisans},
    startling::{Lamps, can_be_dazzled, has_dark_eyes, react_to_light},
    windup::{announced_by, name_as_seen, ripen_windups},
};

use bevy::app::App;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<sides::Partisans>();
}
