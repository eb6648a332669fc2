//! Changes to the ground during play: doors, terrain that shifts or does not last, and walls that must not shut the way.

mod blocking;
mod changes;
mod doors;
mod shifts;

pub use {
    blocking::is_in_the_way,
    changes::{can_give_way, change_terrain, cover, dig, expire, replace},
    doors::{close_doors, open_door},
    shifts::shift,
};
