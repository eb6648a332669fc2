//! What becomes of whatever is in a chasm or in deep water, and can neither float nor swim.

mod falling;
mod shore;

pub use falling::{land_fallen, landing_place};

use crate::{
    content::{Plunge, TerrainDef},
    model::{
        At, Cell, Creatures, EntityIndex, GameState, ImmediateEffects, Items, LevelChange, Logging, Lookup,
        QueuedEffects, Tone, creatures_that, is_needed, last_depth, request_settling, terrain_noun,
    },
    rules::{
        identification::{stack_does, tell_of},
        inventory::{Piles, pile_at, put_on_floor},
        lighting::{is_witnessed, who_does},
        movement::step_into,
    },
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

/// Whether there is a level for it to lead to.
pub fn leads_down(world: &World, terrain: &TerrainDef) -> bool {
    terrain.plunge() == Some(Plunge::Fall) && world.level().depth < last_depth(world)
}

pub fn resolve(world: &mut World) {
    let level = world.level();
    if !level.may_have(|terrain| terrain.plunge().is_some()) {
        return;
    }
    let is_plunge = |cell: Cell| level.terrain(cell).plunge().is_some();
    let is_any_in = world.shared::<EntityIndex>().occupied().any(is_plunge);
    let mut creatures = if is_any_in { creatures_that(world, |&At(cell)| is_plunge(cell)) } else { Vec::new() };
    creatures.retain(|&creature| {
        world.is_alive(creature)
            && !world.is_missing(creature)
            && !world.is_borne_by(creature, level.terrain(world.cell(creature)))
    });
    let mut piles = Vec::new();
    for (cell, _) in world.shared::<Piles>().iter() {
        if is_plunge(cell) {
            piles.push(cell);
        }
    }
    piles.sort_unstable();
    for cell in piles {
        plunge_pile(world, cell);
    }
    for creature in creatures {
        if !world.run().is_over() && world.shared::<LevelChange>().0.is_none() && world.is_alive(creature) {
            plunge_creature(world, creature);
        }
    }
}

fn plunge_creature(world: &mut World, creature: Entity) {
    let cell = world.cell(creature);
    let terrain: Arc<TerrainDef> = world.level().terrain(cell).clone();
    let falls = leads_down(world, &terrain) && (world.is_player(creature) || !world.is_villager(creature));
    let shore = shore::for_creature(world, cell);
    if !falls && shore.is_none() {
        return;
    }
    request_settling(world);
    if is_witnessed(world, creature) {
        let name = terrain.name();
        let (yours, its) = match terrain.plunge() {
            Some(Plunge::Swept) => {
                (format!("are swept along by the {name}."), format!("is swept along by the {name}."))
            }
            _ if falls => (format!("fall into the {name}!"), format!("falls into the {name}!")),
            _ => (format!("fall into the {name}, and climb out."), format!("falls into the {name}, and climbs out.")),
        };
        let tone = if world.is_player(creature) { Tone::Bad } else { Tone::Plain };
        world.tell(tone, who_does(world, creature, &yours, &its));
    }
    let cause = if terrain.plunge() == Some(Plunge::Fall) { "a fall".into() } else { terrain_noun(&terrain) };
    let queued = QueuedEffects::on(world, creature, &terrain.effects, cause).of_ground();
    let ImmediateEffects(carry_out) = *world.shared();
    carry_out(world, QueuedEffects { holder: Some(creature), ..queued });
    // The dead leave their things where they are, and those plunge in their turn.
    if !world.is_alive(creature) || world.cell(creature) != cell {
        return;
    }
    match shore.filter(|&shore| world.is_free(shore)) {
        _ if falls => falling::send_down(world, creature),
        Some(shore) => step_into(world, creature, shore),
        None => {}
    }
}

fn plunge_pile(world: &mut World, cell: Cell) {
    let terrain = world.level().terrain(cell).clone();
    let shore = shore::for_item(world, cell);
    for item in pile_at(world, cell).to_vec() {
        let falls = leads_down(world, &terrain) && !is_needed(world, item);
        if !falls && shore.is_none() {
            continue;
        }
        if is_witnessed(world, item) {
            let fate = match terrain.plunge() {
                Some(Plunge::Swept) => "washes ashore.",
                _ if falls => "falls to the level below.",
                _ => "catches on the edge.",
            };
            tell_of(world, item, Tone::Plain, stack_does(world, item, fate));
        }
        match shore {
            Some(shore) if !falls => _ = put_on_floor(world, item, shore),
            _ => falling::drop_down(world, item),
        }
        request_settling(world);
    }
}
