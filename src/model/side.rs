//! Who fights whom. Summons, charm and discord all come down to a creature's [`Loyalty`].

use super::{
    creature::{Creature, Creatures},
    place::Serial,
};
use crate::content::Affects;
use bevy::ecs::prelude::{Entity, World};
use serde::{Deserialize, Serialize};

/// As the player sees it. The player is an `Ally`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    #[default]
    Enemy,
    Ally,
    Neutral,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Loyalty {
    /// The side that it is on when it is not charmed.
    pub side: Side,
    pub charm: Option<Charm>,
    /// Turns for which it is hostile to all.
    pub discord: i32,
    /// Turns until it is gone, if it was called up for a time.
    pub lifetime: Option<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Charm {
    pub side: Side,
    pub by: Serial,
    pub turns: i32,
}

impl Creature {
    /// The side that it would fight for, were it not in discord.
    pub fn allegiance(&self) -> Side {
        match () {
            _ if self.is_player() => Side::Ally,
            _ if self.species().is_peaceful() => Side::Neutral,
            _ => self.loyalty.charm.map_or(self.loyalty.side, |charm| charm.side),
        }
    }

    pub fn side(&self) -> Side {
        if self.loyalty.discord > 0 { Side::Enemy } else { self.allegiance() }
    }

    /// A living ally other than the player.
    pub fn is_companion(&self) -> bool {
        self.hp > 0 && !self.is_player() && self.side() == Side::Ally
    }

    pub fn is_hostile_to(&self, other: &Creature) -> bool {
        match (self.allegiance(), other.allegiance()) {
            (Side::Neutral, _) | (_, Side::Neutral) => false,
            _ if self.loyalty.discord > 0 || other.loyalty.discord > 0 => true,
            (Side::Enemy, Side::Enemy) => self.hates(other) || other.hates(self),
            (mine, theirs) => mine != theirs,
        }
    }

    fn hates(&self, other: &Creature) -> bool {
        self.species().hates.iter().any(|hated| other.species().is(hated.as_str()))
    }
}

/// It is always mutual.
pub fn are_hostile(world: &World, one: Entity, other: Entity) -> bool {
    one != other && world.creature(one).is_hostile_to(world.creature(other))
}

pub fn are_friends(world: &World, one: Entity, other: Entity) -> bool {
    world.creature(one).allegiance() == world.creature(other).allegiance() && !are_hostile(world, one, other)
}

/// With no user, the sides are the player's.
pub fn is_affected(world: &World, affects: Affects, user: Option<Entity>, creature: Entity) -> bool {
    let user = || user.unwrap_or_else(|| world.player());
    match affects {
        Affects::Everyone => true,
        Affects::Enemies => are_hostile(world, user(), creature),
        Affects::Allies => are_friends(world, user(), creature),
    }
}
