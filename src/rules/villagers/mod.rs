//! The villagers who are lost below: what the player answers them, their following, and their camps.

mod camps;
mod replies;

pub use {
    camps::{make_camp, place_villager, see_off},
    replies::{check_reply, replies_of, reply, villager_of},
};
