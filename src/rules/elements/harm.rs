//! What a creature has reason to keep out of.

use super::reactions::{bears_flame, is_burning};
use crate::{
    content::{Agent, Catalog, DamageType, Effect, FULL_CELL, Form, Matter, ReactionDef, SubstanceDef},
    model::{Cell, Creatures, GameState, Layer, Substances, substances},
    rules::equipment::resistance,
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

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
const MAX_HEEDED: usize = 16;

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
        let catalog = world.catalog();
        let mut dread = None;
        for (place, layer) in substances.layers.iter().enumerate().take(MAX_HEEDED) {
            // Most clouds are harmless, and that is quickly seen.
            let may_harm = |def: &&Arc<SubstanceDef>| {
                !def.effects.is_empty() || !def.full_effects.is_empty() || explosions(catalog, layer).next().is_some()
            };
            let least = layer.def.as_ref().filter(may_harm).and_then(|def| least_harmful(world, creature, def, layer));
            if least.is_some() {
                dread.get_or_insert(Dread { substances, least: [None; MAX_HEEDED] }).least[place] = least;
            }
        }
        dread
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

/// The reactions by which a flame would do something with it.
fn explosions<'a>(catalog: &'a Catalog, layer: &'a Layer) -> impl Iterator<Item = &'a Arc<ReactionDef>> {
    let own = layer.reactions.iter().map(|&place| catalog.reactions.row(place));
    own.filter(|reaction| matches!(reaction.with, Agent::Flame) && !reaction.effects.is_empty())
}

fn least_harmful(world: &World, creature: Entity, def: &SubstanceDef, layer: &Layer) -> Option<i32> {
    let is_home = || world.species(creature).habitat.as_ref().map(Matter::as_str).is_some_and(|home| def.is(home));
    if (def.form == Form::Liquid && world.floats(creature)) || is_home() {
        return None;
    }
    let usual = would_harm(world, creature, def.effects.iter()).then_some(def.threshold);
    let full = would_harm(world, creature, def.full_effects.iter()).then_some(FULL_CELL.max(def.threshold));
    let set_off = explosions(world.catalog(), layer).filter(|reaction| {
        def.form == Form::Gas
            && (bears_flame(world, creature) || is_burning(world, creature))
            && would_harm(world, creature, reaction.effects.iter())
    });
    set_off.map(|reaction| reaction.least).chain(usual).chain(full).min()
}
