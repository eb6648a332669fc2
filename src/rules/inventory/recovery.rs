//! Nothing that the run needs stays where it cannot be picked up, and nothing at all stays under a villager.

use super::{moving::relocate, piles::Piles};
use crate::{
    model::{Cell, Creatures, GameState, Items, Lookup, Tone, has_way_back, is_needed, mainland, reachable},
    rules::{
        identification::{item_does, tell_of},
        lighting::is_witnessed,
    },
};
use bevy::ecs::prelude::{Res, World};

pub fn has_landed(piles: Res<Piles>) -> bool {
    !piles.landed.is_empty()
}

pub fn recover_landed(world: &mut World) {
    for item in std::mem::take(&mut world.shared_mut::<Piles>().landed) {
        if !world.is_item(item) || world.parent(item).is_some() {
            continue;
        }
        let level = world.level();
        let lies_at = world.cell(item);
        let mut player = world.cell(world.player());
        // From over a chasm, or from an island in one, there may soon be no way back for it.
        if level.may_have(|terrain| terrain.plunge().is_some()) && !mainland(level)[player] {
            player = level.start;
        }
        let can_be_stood_in =
            |cell: Cell| level.is_open(cell) && world.occupant(cell).is_none_or(|other| !world.is_villager(other));
        let is_stranded =
            is_needed(world, item) && !(level.terrain(lies_at).is_passable() && has_way_back(level, player, lies_at));
        if can_be_stood_in(lies_at) && !is_stranded {
            continue;
        }
        let places = reachable(level, player).filter(|&cell| can_be_stood_in(cell) && !level.terrain(cell).hazard);
        if let Some(cell) = places.min_by_key(|cell| cell.distance_squared(lies_at)) {
            if is_stranded && is_witnessed(world, item) {
                tell_of(world, item, Tone::Plain, item_does(world, item, "bounces back within reach."));
            }
            relocate(world, item, cell);
        }
    }
}
