//! Makes levels, and takes the player from one to another.

mod arena;
mod arrears;
mod dungeon;
mod island;
mod plan;
mod populate;
mod pursuit;
mod quest;
mod travel;

pub use {
    arena::build_arena,
    arrears::make_up_supplies,
    pursuit::send_hunters,
    travel::{begin, make_player, rebind},
};
