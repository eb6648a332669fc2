//! What a creature has reason to keep out of.

use super::reactions::{bears_flame, is_burning};
use crate::{
    content::{Agent, DamageType, Effect, FULL_CELL, Form, Matter, SubstanceDef},
    model::{Cell, Creatures, GameState, Substances, substances},
    rules::equipment::resistance,
};
use bevy::ecs::prelude::{Entity, World};

/// The player's resistances are left out, since an item that gives one may be unknown to them.
pub fn would_harm<'a>(world: &World, creature: Entity, mut effects: impl Iterator<Item = &'a Effect>) -> bool {
    let is_proof = |kind: &str| !world.is_player(creature) && resistance(world, creature, kind, None) >= 100;
    let harms = |effect: &Effect| match effect {
        _ if effect.branches().next().is_some() || !effect.is_unwelcome(world.catalog()) => false,
        Effect::Status(id, _) => !world.species(creature).immune.contains(id),
        Effect::Burn(_) | Effect::Ignite => !is_proof(DamageType::FIRE),
        Effect::Harm(kind, _) => !is_proof(kind.as_str()),
        Effect::Snuff => world.is_player(creature),
        _ => true,
    };
    effects.any(|effect| effect.may(&harms))
}

/// Only so many substances on one level are heeded.
const MAX_HEEDED: usize = 24;

/// The substances that one creature shuns.
#[derive(Clone, Copy)]
pub struct Dread<'a> {
    substances: &'a Substances,
    /// For each layer, the least amount that would harm it.
    least: [Option<i32>; MAX_HEEDED],
}

impl<'a> Dread<'a> {
    /// `None` if there are none on the level.
    #[inline]
    pub fn of(world: &'a World, creature: Entity) -> Option<Dread<'a>> {
        let substances = substances(world);
        if substances.is_empty() {
            return None;
        }
        let mut least = [None; MAX_HEEDED];
        for (least, layer) in least.iter_mut().zip(&substances.layers) {
            *least = layer.def.as_ref().and_then(|def| least_harmful(world, creature, def));
        }
        least.iter().any(Option::is_some).then_some(Dread { substances, least })
    }

    #[inline]
    pub fn is_in(&self, cell: Cell) -> bool {
        let mut layers = self.substances.layers.iter().zip(&self.least);
        layers.any(|(layer, least)| least.is_some_and(|least| layer.at(cell) >= least))
    }

    /// In no fixed order, and some more than once.
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        let shunned =
            self.substances.layers.iter().zip(&self.least).filter_map(|(layer, least)| Some((layer, (*least)?)));
        shunned
            .flat_map(|(layer, least)| layer.filled().filter(move |&(_, amount)| amount >= least).map(|(cell, _)| cell))
    }
}

fn least_harmful(world: &World, creature: Entity, def: &SubstanceDef) -> Option<i32> {
    let is_home = || world.species(creature).habitat.as_ref().map(Matter::as_str).is_some_and(|home| def.is(home));
    if (def.form == Form::Liquid && world.floats(creature)) || is_home() {
        return None;
    }
    let usual = would_harm(world, creature, def.effects.iter()).then_some(def.threshold);
    let full = would_harm(world, creature, def.full_effects.iter()).then_some(FULL_CELL);
    let reactions = world.catalog().reactions.iter().filter(|_| def.form == Form::Gas);
    let set_off = reactions.filter(|reaction| {
        reaction.with == Agent::Flame
            && !reaction.effects.is_empty()
            && def.is(reaction.of.as_str())
            && (bears_flame(world, creature) || is_burning(world, creature))
            && would_harm(world, creature, reaction.effects.iter())
    });
    set_off.map(|reaction| reaction.least).chain(usual).chain(full).min()
}
