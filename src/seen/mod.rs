//! Floor 4: the game as the player knows it.
//!
//! The rules' world is a private field of [`Game`] and [`Seen`], so nothing that draws can reach a hidden fact.
//! The one door to hidden facts is [`Game::backstage`], and opening it marks the run as unscored.

mod autopilot;
mod backstage;
mod describe;
mod discoveries;
mod game;
mod items;
mod map;
mod pack;
mod session;
mod status;

pub use {
    autopilot::{Autopilot, Errand, Step},
    backstage::{Backstage, Stage, Where},
    describe::{Line, LineKind},
    game::Game,
    items::{Aiming, SeenItem, Verb},
    map::{Attitude, SeenCell, SeenCreature},
    pack::Folder,
    session::Session,
    status::{Hunger, Status},
};

// The plain values of the model that the floors above may use. None of them leads back to the world.
pub use crate::model::{
    Action, Cell, Clarity, Cue, Direction, Ending, Gift, Icon, Message, MissingContent, Refusal, Seed, Serial, Sky,
    Standing, Tone, capitalized,
};

pub use crate::rules::VERSION as RULES_VERSION;

use crate::{content::*, model::*};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

/// A view of the game through the player's eyes.
#[derive(Clone, Copy)]
pub struct Seen<'a> {
    world: &'a World,
}
