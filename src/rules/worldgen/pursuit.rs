//! Those who come after the player: through the stairs, and for the goal.

use super::populate::roll_mates;
use crate::{
    content::{Shuttering, Trait},
    model::{
        Alertness, Cell, Creatures, GameState, Items, Logging, Lookup, Tone, challenges, last_depth, reachable,
        rng_streams, way_keeper,
    },
    rules::{
        creatures,
        lighting::{is_witnessed, shuttering, sight, who},
        movement::free_cell_near,
        spawning::{random_species, remove_creature, spawn_summoned},
        storage::{OtherLevels, StoredCreature},
    },
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

/// Hunters come from no shallower than this share of the last depth.
const HUNTER_DEPTH: (i32, i32) = (5, 6);
const HUNTER_DISTANCE: std::ops::Range<i32> = 8..16;
const ALLY_DISTANCE: i32 = 8;

/// Takes off the level the allies that are near the player and, on stairs, every enemy at their heels.
pub fn take_followers(world: &mut World, by_stairs: bool) -> Vec<StoredCreature> {
    let follows = |&other: &Entity| {
        let mind = &world.creature(other).mind;
        let is_held_back = [Trait::Stunned, Trait::Afraid].into_iter().any(|state| world.has_trait(other, state));
        let is_keen = mind.mood == Alertness::Hunting && !mind.still && !mind.has_stolen && !is_held_back;
        by_stairs && world.is_enemy(other) && is_keen && creatures::can_move(world, other)
    };
    let beside = world.cell(world.player()).neighbours().filter_map(|cell| world.occupant(cell));
    let comes_along = |&other: &Entity| {
        let is_near = world.cell(other).steps_to(world.cell(world.player())) <= ALLY_DISTANCE;
        world.creature(other).is_companion() && is_near && creatures::can_move(world, other)
    };
    let allies = world.creatures().iter().copied().filter(comes_along);
    let followers: Vec<Entity> = beside.filter(follows).chain(allies).collect();
    let take = |follower: Entity| {
        if is_witnessed(world, follower) {
            let tone = if world.is_enemy(follower) { Tone::Warning } else { Tone::Plain };
            world.tell(tone, format!("{} follows you.", who(world, follower)));
        }
        let stored = StoredCreature::of(world, follower);
        remove_creature(world, follower);
        stored
    };
    followers.into_iter().map(take).collect()
}

/// One for whom there is no room stays on the level at `left_depth`.
pub fn place_followers(world: &mut World, followers: Vec<StoredCreature>, left_depth: i32) {
    let player = world.cell(world.player());
    for mut follower in followers {
        if let Some(cell) = free_cell_near(world, player) {
            let mind = &mut follower.creature.mind;
            mind.post = cell;
            mind.goal = Some(player);
            mind.path.clear();
            StoredCreature { cell, ..follower }.restore(world);
        } else if let Some(left) = world.shared_mut::<OtherLevels>().0.get_mut(&left_depth) {
            Arc::make_mut(left).creatures.push(follower);
        }
    }
}

/// The depth that hunters come from on this turn, if any do.
fn hunters_due(world: &World) -> Option<i32> {
    let run = world.run();
    let depth = world.level().depth;
    if !run.hunted {
        let is_due = |turns: i32| depth > 0 && run.turn % turns == 0;
        return challenges(world).filter_map(|challenge| challenge.hunter_turns).any(is_due).then_some(depth);
    }
    let turns = world.catalog().rules.hunter_turns;
    // With no light to steer by, every other party misses its way.
    let is_missed = || run.turn / turns % 2 == 1 && shuttering(world, world.player()) == Shuttering::Closed;
    (run.turn % turns == 0 && !is_missed()).then(|| depth.max(last_depth(world) * HUNTER_DEPTH.0 / HUNTER_DEPTH.1))
}

/// Whoever has once held the goal draws creatures from the deep, wherever they have put it since. A guardian fights alone.
pub fn send_hunters(world: &mut World) {
    let Some(depth) = hunters_due(world).filter(|_| !world.run().arena && way_keeper(world).is_none()) else { return };
    let catalog = world.catalog().clone();
    let here = world.cell(world.player());
    let is_lair = |cell: &Cell| {
        HUNTER_DISTANCE.contains(&cell.steps_to(here)) && world.is_free(*cell) && !sight(world).shows(*cell)
    };
    let lairs: Vec<Cell> = reachable(world.level(), here).take(600).filter(is_lair).collect();
    let rng = &mut rng_streams(world).creatures;
    if let Some((&lair, species)) = rng.pick(&lairs).zip(random_species(&catalog, depth, rng)) {
        let mates = roll_mates(&catalog, &species, depth, rng);
        for hunter in std::iter::once(species).chain(mates) {
            spawn_summoned(world, &hunter, lair);
        }
    }
}
