//! Makes levels, and takes the player from one to another.

mod arena;
mod dungeon;
mod island;
mod plan;
mod populate;
mod pursuit;
mod quest;
mod travel;

pub use {
    arena::build_arena,
    pursuit::send_hunters,
    travel::{begin, make_player, rebind},
};
