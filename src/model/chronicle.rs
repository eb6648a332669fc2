//! What has been done and met in a run, for its score, its feats and the journal.

use super::{lookup::Lookup, run::MAX_COUNTER};
use crate::content::{CreatureId, Deed, Label, Standing, VillagerId};
use bevy::ecs::prelude::{Mut, Resource, World};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Chronicle {
    /// Only those that cannot be worked out from the rest of the run.
    deeds: BTreeMap<Deed, i32>,
    /// The kinds whose death the player has seen.
    pub slain: BTreeSet<CreatureId>,
    /// Those that the player has seen happen.
    pub reactions: BTreeSet<Label>,
    /// Those whose plea has been answered.
    pub villagers: BTreeMap<VillagerId, Standing>,
}

impl Chronicle {
    pub fn count(&self, deed: Deed) -> i32 {
        self.deeds.get(&deed).copied().unwrap_or(0)
    }

    pub fn add(&mut self, deed: Deed, amount: i32) {
        self.deeds.insert(deed, (self.count(deed) + amount).min(MAX_COUNTER));
    }

    pub fn rescued(&self) -> impl Iterator<Item = &VillagerId> {
        self.villagers.iter().filter(|(_, standing)| standing.is_rescued()).map(|(id, _)| id)
    }
}

pub fn chronicle(world: &World) -> &Chronicle {
    world.shared()
}

pub fn chronicle_mut(world: &mut World) -> Mut<'_, Chronicle> {
    world.shared_mut()
}
