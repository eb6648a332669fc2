//! The vaults that the player has found on this level, and the rays in them.

use super::Seen;
use crate::{
    content::{Role, VaultDef},
    model::{Bounds, GameState, RayStep, Rays},
    rules::lighting::sight,
};
use std::sync::Arc;

pub struct SeenRoom<'a> {
    pub def: &'a Arc<VaultDef>,
    pub bounds: Bounds,
    /// The same for two that are laid out alike.
    pub layout: u32,
}

impl<'a> Seen<'a> {
    pub fn rooms(&self) -> impl Iterator<Item = SeenRoom<'a>> + use<'a> {
        let catalog = self.world.catalog();
        let found = self.world.level().rooms.iter().filter(|room| room.is_found);
        found.filter_map(|room| {
            Some(SeenRoom { def: catalog.vaults.get(room.vault.as_str())?, bounds: room.bounds(), layout: room.layout })
        })
    }

    /// As much of them as is in sight.
    pub fn rays(&self) -> impl Iterator<Item = RayStep> + use<'a> {
        let sight = sight(self.world);
        self.world
            .resource::<Rays>()
            .0
            .iter()
            .copied()
            .filter(move |step| sight.shows(step.from) && sight.shows(step.to))
    }

    /// One is not explored from outside, since a step or a light can spoil it.
    pub fn set_pieces_left_alone(&self) -> Vec<Bounds> {
        let set_pieces = self.rooms().filter(|room| room.def.role == Role::SetPiece).map(|room| room.bounds);
        set_pieces.filter(|bounds| !bounds.grown(-1).contains(self.here())).collect()
    }
}
