//! Makes levels, and takes the player from one to another.

mod alone;
mod arena;
mod arrears;
mod dealing;
mod dressing;
mod dungeon;
mod generators;
mod island;
mod layout;
mod passages;
mod plan;
mod populate;
mod pursuit;
mod quest;
mod siting;
mod storm;
mod travel;

pub use {
    arena::{build_arena, read_arena},
    arrears::make_up_supplies,
    pursuit::send_hunters,
    travel::{begin, enter_vault, make_player, rebind},
};
