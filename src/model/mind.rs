//! What a creature is about, and what draws its attention.

use super::{
    creature::Creatures,
    grid::Cell,
    item::Items,
    place::{Serial, creatures_within},
    saving::is_default,
};
use crate::content::{Behaviour, Label};
use bevy::ecs::prelude::{Entity, World};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct AiState {
    pub mood: Alertness,
    /// Never acts.
    pub still: bool,
    pub post: Cell,
    pub goal: Option<Cell>,
    /// Whom it is fighting, if that is not the player.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<Serial>,
    /// The way to the goal, last step first.
    pub path: Vec<Cell>,
    /// Turns since it last saw its target, or began to search.
    pub lost: i32,
    /// Turns until it can cast or tend again.
    pub cooldown: i32,
    pub has_stolen: bool,
    pub lines_said: u16,
    /// The leader of its band, who may be itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leader: Option<Serial>,
    /// Turns of darkness until its eyes are used to that.
    #[serde(skip_serializing_if = "is_default")]
    pub adapts_in: u8,
    #[serde(skip_serializing_if = "is_default")]
    pub was_dazzled: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub windup: Option<Windup>,
    /// It bars the stairs down, the goal and the beacon.
    #[serde(skip_serializing_if = "is_default")]
    pub holds_the_way: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Alertness {
    Asleep,
    #[default]
    Wandering,
    /// It has lost its target, or goes to look at something. It can still be struck unawares.
    Searching,
    Hunting,
}

/// An ability that has been announced.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Windup {
    pub ability: Label,
    pub from: Cell,
    pub at: Cell,
    /// The player has had a turn since, however quick the creature or slow they are.
    pub is_due: bool,
}

/// Wakes a creature and sets it hunting toward a cell.
pub fn alert(world: &mut World, creature: Entity, to: Cell) {
    set_off(world, creature, Alertness::Hunting, to);
}

/// Sends a creature to look at a cell. A hunter that has lost sight of its target turns that way, and stays on its guard.
pub fn intrigue(world: &mut World, creature: Entity, to: Cell) {
    let body = world.creature(creature);
    let keeps_its_post =
        body.mind.still || [Behaviour::Ambusher, Behaviour::Guards].iter().any(|does| body.species().does(does));
    match body.mind.mood {
        Alertness::Hunting if body.mind.lost > 0 && body.is_enemy() => {
            world.creature_mut(creature).mind.goal = Some(to)
        }
        Alertness::Hunting => {}
        Alertness::Asleep | Alertness::Wandering if keeps_its_post => {}
        Alertness::Asleep | Alertness::Wandering | Alertness::Searching => {
            set_off(world, creature, Alertness::Searching, to)
        }
    }
}

/// A hunter loses its target, and searches where it stands.
pub fn baffle(world: &mut World, creature: Entity) {
    if world.creature(creature).mind.mood == Alertness::Hunting {
        world.creature_mut(creature).mind.windup = None;
        set_off(world, creature, Alertness::Searching, world.cell(creature));
    }
}

fn set_off(world: &mut World, creature: Entity, mood: Alertness, to: Cell) {
    if world.is_enemy(creature) {
        let mind = &mut world.creature_mut(creature).into_inner().mind;
        mind.mood = mood;
        mind.goal = Some(to);
        mind.lost = 0;
    }
}

/// Draws those within `range`, and wakes those within half of it.
pub fn make_noise(world: &mut World, at: Cell, range: i32) {
    let hears = |other: Entity| match world.creature(other).mind.mood {
        Alertness::Asleep => world.cell(other).is_within(range / 2, at),
        _ => true,
    };
    for hearer in creatures_within(world, range, at, hears) {
        intrigue(world, hearer, at);
    }
}
