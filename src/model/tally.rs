//! How much the ground has had to do with a game, for the bot's report. No rule reads it, and it is not saved.

use super::{lookup::Lookup, place::Serial};
use crate::content::StatusId;
use bevy::ecs::prelude::{Resource, World};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counts {
    /// Enemies that died in the player's line of sight.
    pub kills: u32,
    pub kills_by_ground: u32,
    /// Times that the ground has hurt the player or given them a harmful status. What the status does is not counted.
    pub harms_to_player: u32,
    pub has_killed_player: bool,
}

/// Who is to blame for what is happening now.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Blame {
    #[default]
    Other,
    /// Terrain, a substance, a reaction or a surge.
    Ground,
    /// A status that the ground gave.
    Aftermath,
}

#[derive(Resource, Default)]
pub struct Tally {
    pub counts: Counts,
    pub blame: Blame,
    /// The harmful statuses that the ground has given, and that have not ended.
    pub ailments: Vec<(Serial, StatusId)>,
}

/// Runs `act` with the blame for all that it does laid elsewhere.
pub fn blaming<T>(world: &mut World, blame: Blame, act: impl FnOnce(&mut World) -> T) -> T {
    let before = std::mem::replace(&mut world.shared_mut::<Tally>().blame, blame);
    let result = act(world);
    world.shared_mut::<Tally>().blame = before;
    result
}
