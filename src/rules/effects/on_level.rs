//! Effects that show the level, or put things about on it.

use crate::{
    content::{CreatureId, TerrainId, Trait},
    model::{
        Cell, Creatures, GameState, Items, Logging, Lookup, RememberedItem, Rng, Tone, is_needed, reachable,
        rng_streams,
    },
    rules::{
        identification::{apparent_def, name_stack, tell_of},
        inventory::{Piles, check_fit, convert_to_gold, give, is_passed_over, pile_at},
        lighting::sight,
        spawning::{MAX_CREATURES, make_creature},
        statuses::end_statuses,
        terrain::cover,
    },
};
use bevy::ecs::prelude::{Entity, World};

/// With no radius, it takes in the whole level. Only the player learns of traps and items.
pub fn reveal_around(world: &mut World, centre: Cell, radius: i32, for_player: bool) {
    let is_near = |cell: Cell| radius == 0 || cell.is_within(radius, centre);
    for creature in world.creatures().to_vec() {
        if is_near(world.cell(creature)) && !(for_player && world.is_player(creature)) {
            end_statuses(world, creature, |status| status.traits.contains(&Trait::Invisible));
        }
    }
    if !for_player {
        return;
    }
    let piles = world.shared::<Piles>().iter().filter(|&(cell, _)| is_near(cell));
    let tops = piles.filter_map(|(cell, pile)| {
        let top = world.item(*pile.last()?);
        let new = pile.iter().any(|&item| !is_passed_over(world, item));
        Some((cell, RememberedItem { id: top.id.clone(), count: top.count, new }))
    });
    let tops: Vec<_> = tops.collect();
    let mut level = world.level_mut();
    for cell in level.cells().filter(|&cell| is_near(cell)) {
        if level.tile(cell).hidden {
            level.reveal_trap(cell);
            level.remember(cell);
        }
    }
    for (cell, top) in tops {
        level.remember(cell);
        level.remembered_items.insert(cell, top);
    }
    world.tell(Tone::Good, "What was hidden shows itself.");
}

pub fn chart_around(world: &mut World, centre: Cell, radius: i32) {
    let mut level = world.level_mut();
    for cell in centre.square(radius).filter(|cell| cell.is_within(radius, centre)) {
        if level.contains(cell) {
            level.remember(cell);
        }
    }
}

/// Up to `count` bare cells that the player could walk to and does not see.
fn hidden_places(world: &mut World, count: i32) -> Vec<Cell> {
    let level = world.level();
    let fits = |&cell: &Cell| level.is_plain(cell) && world.is_free(cell) && !sight(world).shows(cell);
    let mut places: Vec<Cell> = reachable(level, world.cell(world.player())).filter(fits).collect();
    rng_streams(world).effects.shuffle(&mut places);
    places.truncate(count as usize);
    places
}

pub fn scatter(world: &mut World, species: &CreatureId, count: i32) {
    let def = world.catalog().creature(species).clone();
    let mut rng = Rng::new(world.run().seed, "scattered", world.run().last_serial.into());
    let room = MAX_CREATURES.saturating_sub(world.creatures().len());
    for cell in hidden_places(world, count).into_iter().take(room) {
        make_creature(world, &def, cell, &mut rng);
    }
}

/// What the run needs must be walked to.
pub fn fetch(world: &mut World, cells: &[Cell], user: Entity) {
    let lying: Vec<Entity> = cells.iter().flat_map(|&cell| pile_at(world, cell)).copied().collect();
    for item in lying {
        if !world.is_item(item) || !apparent_def(world, item).portable || is_needed(world, item) {
            continue;
        }
        if !apparent_def(world, item).money && check_fit(world, item, user).is_err() {
            continue;
        }
        if world.is_player(user) {
            tell_of(world, item, Tone::Plain, format!("You fetch {}.", name_stack(world, item)));
        }
        if !(world.is_player(user) && convert_to_gold(world, item)) {
            give(world, item, user);
        }
    }
}

pub fn strew(world: &mut World, terrain: &TerrainId, count: i32) {
    for cell in hidden_places(world, count) {
        cover(world, cell, terrain);
    }
}
