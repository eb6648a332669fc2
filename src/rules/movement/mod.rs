//! Moves creatures: by step, by stairs and by magic.

mod magic;
mod stairs;
mod steps;

pub use {
    magic::{blink, push, push_end, swap, teleport},
    stairs::{fall, portal_destination, take_stairs, town_portal},
    steps::{confused_direction, free_cell_near, linger, step_into, swap_places, walk_into},
};
