//! The queue of effects. Any rule can feed it, which is how a lower folder asks for what only a higher one can do.

use super::{
    grid::Cell,
    item::{Item, Items},
    lookup::Lookup,
    state::GameState,
    tally::Blame,
};
use crate::content::{Affects, Aiming, Effect, Rgb, Shape};
use bevy::ecs::prelude::{Entity, Resource, World};
use std::collections::VecDeque;

/// Effects waiting to happen.
#[derive(Clone, Debug, Default)]
pub struct QueuedEffects {
    pub effects: Vec<Effect>,
    /// What item effects act on.
    pub item: Option<Entity>,
    /// Item effects act on the whole stack, and not on one of it.
    pub whole_stack: bool,
    /// One of `item` is used up afterwards, unless an effect has already changed or destroyed it.
    pub spend: bool,
    /// `item` is worn down by one afterwards.
    pub wears: bool,
    /// It came from a trigger, and lapses if the item is gone by the time its turn comes.
    pub needs_item: bool,
    pub user: Option<Entity>,
    /// The creature aimed at, wherever it has got to. Without one, whoever is at `cell`.
    pub target: Option<Entity>,
    pub cell: Cell,
    pub radius: i32,
    /// The wall that was aimed at, which `cell` is in front of.
    pub wall: Option<Cell>,
    pub spread: Spread,
    pub affects: Affects,
    pub occasion: Occasion,
    /// Whose numbers `holder` reads, if there is no user.
    pub holder: Option<Entity>,
    /// The item as it last was, for its counters to be read once it is gone.
    pub remains: Option<Box<Item>>,
    pub color: Option<Rgb>,
    pub spares_user: bool,
    /// The item chosen for `Identify` or `Chosen`.
    pub chosen: Option<Entity>,
    /// It repeats every turn, so it is not worth a message.
    pub quiet: bool,
    /// For the death screen.
    pub cause: String,
    pub blame: Blame,
    /// How many triggers led to this.
    pub generation: u32,
}

/// How an effect reaches beyond the cell that it is aimed at.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spread {
    pub shape: Shape,
    /// Where the user stands.
    pub from: Cell,
    pub range: i32,
    /// A line goes on to the end of its range.
    pub pierces: bool,
    pub through_walls: bool,
}

impl Spread {
    pub fn of(aiming: Aiming, from: Cell) -> Spread {
        Spread {
            shape: aiming.shape,
            from,
            range: aiming.range,
            pierces: aiming.pierces,
            through_walls: aiming.through_walls,
        }
    }
}

/// What there is to know about the moment that a trigger answers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Occasion {
    pub other: Option<Entity>,
    /// The damage.
    pub amount: i32,
    /// The other party was unaware until this very blow.
    pub was_unaware: bool,
}

impl Occasion {
    pub fn with(other: Option<Entity>) -> Occasion {
        Occasion { other, ..Occasion::default() }
    }
}

/// Carries out effects that cannot wait in the queue, and returns what they made of their occasion's `amount`.
#[derive(Resource, Clone, Copy)]
pub struct ImmediateEffects(pub fn(&mut World, QueuedEffects) -> i32);

impl QueuedEffects {
    /// With the area that `aiming` gives, from a user who stands at `from`.
    pub fn aimed(self, aiming: Aiming, from: Cell) -> QueuedEffects {
        let Aiming { radius, color, spares_user, affects, .. } = aiming;
        QueuedEffects { radius, color, spares_user, affects, spread: Spread::of(aiming, from), ..self }
    }

    /// For what terrain, a substance or the weather does.
    pub fn of_ground(self) -> QueuedEffects {
        QueuedEffects { blame: Blame::Ground, ..self }
    }

    pub fn on(world: &World, creature: Entity, effects: &[Effect], cause: impl Into<String>) -> QueuedEffects {
        QueuedEffects { target: Some(creature), ..QueuedEffects::at(world.cell(creature), effects, cause) }
    }

    pub fn at(cell: Cell, effects: &[Effect], cause: impl Into<String>) -> QueuedEffects {
        QueuedEffects { effects: effects.to_vec(), cell, cause: cause.into(), ..QueuedEffects::default() }
    }
}

#[derive(Resource, Default)]
pub struct EffectQueue {
    pub queue: VecDeque<QueuedEffects>,
    /// The generation of what is queued from now on.
    pub generation: u32,
    /// Something that stats depend on changed after they were derived.
    pub unsettled: bool,
    /// Rounds of `Repeat` in this chain of effects.
    pub repeats: u32,
}

impl EffectQueue {
    /// Whether effects are waiting, or something has changed that stats or light depend on.
    pub fn needs_settling(&self) -> bool {
        self.unsettled || !self.queue.is_empty()
    }
}

pub fn enqueue(world: &mut World, effects: QueuedEffects) {
    if world.run().is_over() {
        return;
    }
    let mut waiting = world.shared_mut::<EffectQueue>();
    let generation = waiting.generation;
    waiting.queue.push_back(QueuedEffects { generation, ..effects });
}

/// Asks for another pass over what is derived, though no effect may be waiting.
pub fn request_settling(world: &mut World) {
    world.shared_mut::<EffectQueue>().unsettled = true;
}
