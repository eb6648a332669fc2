//! Nothing that the run needs stays where it cannot be picked up, and nothing at all stays under a villager.

use crate::model::{
    Cell, Creatures, Items, State, Telling, Tone, has_way_back, is_needed, is_witnessed, item_does, reachable,
    relocate, take_landed,
};
use bevy::ecs::prelude::World;

pub fn recover_landed(world: &mut World) {
    for item in take_landed(world) {
        if !world.is_item(item) || world.parent(item).is_some() {
            continue;
        }
        let (level, lies_at, player) = (world.level(), world.cell(item), world.cell(world.player()));
        let can_be_stood_in =
            |cell: Cell| level.is_open(cell) && world.occupant(cell).is_none_or(|other| !world.is_villager(other));
        let is_stranded = is_needed(world, item) && !has_way_back(level, player, lies_at);
        if can_be_stood_in(lies_at) && !is_stranded {
            continue;
        }
        let places = reachable(level, player).filter(|&cell| can_be_stood_in(cell) && !level.terrain(cell).hazard);
        if let Some(cell) = places.min_by_key(|cell| cell.distance_squared(lies_at)) {
            if is_stranded && is_witnessed(world, item) {
                world.tell_of(item, Tone::Plain, item_does(world, item, "bounces back within reach."));
            }
            relocate(world, item, cell);
        }
    }
}
