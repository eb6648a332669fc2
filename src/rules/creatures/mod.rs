//! How creatures notice their target, and what they do about it.

mod acting;
mod behaviours;
mod fighting;
mod idling;
mod paths;
mod perception;
#[cfg(test)]
mod tests;

pub use {
    acting::{gain_energy, is_ready, take_action},
    fighting::follow_up,
    paths::can_move,
};
