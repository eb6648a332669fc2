//! What substances do to whoever and whatever is in them.

use super::fire::{kindle, snuff_terrain};
use crate::{
    content::{Effect, FULL_CELL, Form, Light, OnOff},
    model::{Cell, Creatures, GameState, Items, Logging, QueuedEffects, Tone, enqueue, substances},
    rules::{
        features::live_floor_items,
        lighting::{put_out, shining},
    },
};
use bevy::ecs::prelude::{Entity, World};

pub(super) fn expose(world: &mut World) {
    if substances(world).is_empty() {
        return;
    }
    act_on_creatures(world);
    drown_fires(world);
    let level = world.level();
    let fires = substances(world).defined().filter(|(def, _)| def.fire);
    let alight = fires.flat_map(|(def, layer)| layer.filled().filter(|&(_, amount)| amount >= def.threshold));
    let mut catching: Vec<Cell> =
        alight.map(|(cell, _)| cell).filter(|&cell| level.terrain(cell).kindled.is_some()).collect();
    catching.sort_unstable();
    catching.dedup();
    for cell in catching {
        kindle(world, cell);
    }
}

fn act_on_creatures(world: &mut World) {
    let mut due = Vec::new();
    let substances = substances(world);
    for &creature in world.creatures() {
        let cell = world.cell(creature);
        for (def, amount) in substances.at(cell) {
            let effects: Vec<Effect> = def.effects_of(amount).cloned().collect();
            if !effects.is_empty() && (def.form == Form::Gas || !world.floats(creature)) {
                let queued = QueuedEffects::on(world, creature, &[], def.name()).of_ground();
                due.push(QueuedEffects { effects, quiet: true, holder: Some(creature), ..queued });
            }
        }
    }
    for queued in due {
        if queued.holder == Some(world.player()) && queued.effects.iter().any(|effect| effect.damage().is_some()) {
            world.tell(Tone::Bad, format!("You are in the {}!", queued.cause));
        }
        enqueue(world, queued);
    }
}

/// A puddle puts out the flames that lie in it, and a flood every light that has a switch.
fn drown_fires(world: &mut World) {
    let substances = substances(world);
    if !substances.defined().any(|(def, _)| def.wet) {
        return;
    }
    let is_wet = |&cell: &Cell| substances.has(cell, |def| def.wet);
    let is_drowned = |&item: &Entity| {
        let cell = world.cell(item);
        let is_flooded = || substances.at(cell).any(|(def, amount)| def.wet && amount >= FULL_CELL);
        is_wet(&cell)
            && world.def(item).has::<OnOff>()
            && shining(world, item).any(|light: &Light| light.flame || is_flooded())
    };
    let lights: Vec<Entity> = live_floor_items(world).filter(is_drowned).collect();
    let fires: Vec<Cell> = world.level().glowing.iter().copied().filter(is_wet).collect();
    for light in lights {
        put_out(world, light, "hisses out");
    }
    for cell in fires {
        snuff_terrain(world, cell);
    }
}
