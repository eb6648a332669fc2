//! Moves creatures, and springs what they step on.

use super::*;

/// Puts a creature in a free cell, with no effect on what is there.
pub fn set_cell(world: &mut World, creature: Entity, cell: Cell) {
    vacate(world, creature);
    world.entity_mut(creature).insert(At(cell));
    world.resource_mut::<Index>().occupants.insert(cell, creature);
}

pub(super) fn vacate(world: &mut World, creature: Entity) {
    if let Some(&At(from)) = world.get::<At>(creature).filter(|at| world.occupant(at.0) == Some(creature)) {
        world.resource_mut::<Index>().occupants.remove(&from);
    }
}

/// Moves a creature to a free cell, and lets the ground there act on it.
pub fn step_into(world: &mut World, creature: Entity, cell: Cell) {
    set_cell(world, creature, cell);
    let terrain = world.level().terrain(cell).clone();
    // A portal is a door, and not something underfoot to be floated over.
    let passes_over = world.floats(creature) && !terrain.effects.contains(&Effect::TownPortal);
    if passes_over || (terrain.effects.is_empty() && terrain.touched.is_none()) {
        return;
    }
    if terrain.hidden && is_witnessed(world, creature) {
        let tone = if world.is_player(creature) { Tone::Bad } else { Tone::Plain };
        world.tell(tone, format!("{} {}!", who_does(world, creature, "spring", "springs"), terrain_noun(&terrain)));
        world.level_mut().reveal_trap(cell);
    }
    queue(
        world,
        Job {
            radius: terrain.radius,
            color: Some(terrain.color),
            ..Job::on(world, creature, &terrain.effects, terrain_noun(&terrain))
        },
    );
    if let Some(touched) = &terrain.touched {
        change_terrain(world, cell, touched);
    }
}

pub fn swap_places(world: &mut World, one: Entity, other: Entity) {
    let (here, there) = (world.cell(one), world.cell(other));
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

pub fn open_door(world: &mut World, cell: Cell) {
    if let Some(open) = world.level().terrain(cell).touched.clone() {
        change_terrain(world, cell, &open);
        if world.sight().has_line_to(cell) {
            world.cue(Cue::Door);
        }
    }
}

/// Half of a confused creature's steps go some other way.
pub fn stagger(world: &mut World, creature: Entity) -> Option<Direction> {
    let is_confused = world.has_trait(creature, Trait::Confused);
    let rng = &mut streams(world).creatures;
    (is_confused && rng.chance(0.5)).then(|| Direction::ALL[rng.below(8) as usize])
}
