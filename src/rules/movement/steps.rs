//! Moves creatures, and springs what they step on.

use crate::{
    content::{Effect, Moment, Trait},
    model::{
        Cell, Creatures, Direction, GameState, Items, Logging, Occasion, QueuedEffects, Tone, enqueue, reachable,
        rng_streams, set_cell, terrain_noun,
    },
    rules::{
        features::triggers,
        lighting::{is_witnessed, who_does},
        terrain::change_terrain,
    },
};
use bevy::ecs::prelude::{Entity, World};

/// Moves a creature to a free cell, and lets the ground there act on it.
pub fn step_into(world: &mut World, creature: Entity, cell: Cell) {
    set_cell(world, creature, cell);
    let terrain = world.level().terrain(cell).clone();
    // What lingers acts at the end of the turn, and a plunge as it is taken. A portal is a door, and not something underfoot to be floated over.
    let passes_over = || {
        terrain.lingers
            || terrain.plunge().is_some()
            || world.floats(creature) && !terrain.effects.contains(&Effect::TownPortal)
    };
    let is_passed = || if terrain.sparks > 0 { !world.is_player(creature) } else { passes_over() };
    if (terrain.effects.is_empty() && terrain.touched.is_none()) || is_passed() {
        return;
    }
    if terrain.hidden && is_witnessed(world, creature) {
        let tone = if world.is_player(creature) { Tone::Bad } else { Tone::Plain };
        world.tell(tone, format!("{} {}!", who_does(world, creature, "spring", "springs"), terrain_noun(&terrain)));
        world.level_mut().reveal_trap(cell);
    }
    enqueue(
        world,
        QueuedEffects {
            radius: terrain.radius,
            color: Some(terrain.color),
            ..QueuedEffects::on(world, creature, &terrain.effects, terrain_noun(&terrain)).of_ground()
        },
    );
    if let Some(touched) = &terrain.touched {
        change_terrain(world, cell, touched);
    }
}

/// A step that the creature takes on its own feet.
pub fn walk_into(world: &mut World, creature: Entity, cell: Cell) {
    step_into(world, creature, cell);
    triggers::run_carried(world, creature, Moment::Step, Occasion::default());
}

/// Lets the terrain that lingers act on whoever is in it.
pub fn linger(world: &mut World) {
    if !world.level().may_have(|terrain| terrain.lingers) {
        return;
    }
    for creature in world.creatures().to_vec() {
        let terrain = world.level().terrain(world.cell(creature));
        if terrain.lingers && world.is_alive(creature) {
            let queued = QueuedEffects::on(world, creature, &terrain.effects, terrain_noun(terrain));
            if world.is_player(creature) && terrain.wounds() {
                world.tell(Tone::Bad, format!("You are in the {}!", terrain.name()));
            }
            enqueue(world, QueuedEffects { quiet: true, ..queued.of_ground() });
        }
    }
}

pub fn swap_places(world: &mut World, one: Entity, other: Entity) {
    let here = world.cell(one);
    let there = world.cell(other);
    step_into(world, one, there);
    step_into(world, other, here);
}

/// The nearest cell to `origin` that is open, harmless and empty.
pub fn free_cell_near(world: &World, origin: Cell) -> Option<Cell> {
    let level = world.level();
    let fits = |cell: &Cell| world.is_free(*cell) && !level.terrain(*cell).hazard;
    // From inside rock nothing can be walked to, so the search goes on by plain distance.
    reachable(level, origin)
        .find(fits)
        .or_else(|| level.cells().filter(fits).min_by_key(|cell| cell.distance_squared(origin)))
}

/// Half of a confused creature's steps go some other way.
pub fn confused_direction(world: &mut World, creature: Entity) -> Option<Direction> {
    let strays = world.has_trait(creature, Trait::Confused) && rng_streams(world).creatures.chance(0.5);
    strays.then(|| Direction::ALL[rng_streams(world).creatures.below(8) as usize])
}
