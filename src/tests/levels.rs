//! Every level of every seed can be finished.

use super::*;
use crate::{
    content::Stairs,
    model::{Arrival, Cell, Creatures, GameState, Grid, Items, LevelChange},
    rules::{inventory::pile_at, worldgen},
};

/// The cells that the player can walk to. Steps can be taken back, so this is also the way home.
fn walkable(world: &World) -> Vec<Cell> {
    let level = world.level();
    let start = world.cell(world.player());
    let mut reached = Grid::new(level.size().0, level.size().1, false);
    reached[start] = true;
    let mut cells = vec![start];
    let mut next = 0;
    while let Some(cell) = cells.get(next).copied() {
        for near in cell.neighbours() {
            if reached.get(near) == Some(&false) && level.terrain(near).is_passable() {
                reached[near] = true;
                cells.push(near);
            }
        }
        next += 1;
    }
    cells
}

fn assert_can_be_finished(world: &World) {
    let level = world.level();
    let rules = &world.catalog().rules;
    let cells = walkable(world);
    let place = format!("seed {}, depth {}", world.run().seed.0, level.depth);
    let has_stairs = |way: Stairs| cells.iter().any(|&cell| level.terrain(cell).stairs == Some(way));
    assert!(level.is_open(cells[0]), "{place}: the player arrives inside something solid");

    if level.depth == 0 {
        let mut beside = cells.iter().flat_map(|cell| cell.neighbours());
        assert!(beside.any(|cell| level.is(cell, |terrain| terrain.beacon)), "{place}: no way to the beacon");
    } else {
        assert!(has_stairs(Stairs::Up), "{place}: no way up");
    }
    if level.depth == rules.last_depth {
        let mut lying = cells.iter().flat_map(|&cell| pile_at(world, cell));
        assert!(lying.any(|&item| Some(&world.item(item).id) == rules.goal.as_ref()), "{place}: no way to the goal");
    } else {
        assert!(has_stairs(Stairs::Down), "{place}: no way down");
    }
}

#[test]
fn every_level_of_a_thousand_seeds_can_be_finished() {
    in_parallel(1000, |seed| {
        // No schedule is run, since they would only cost time.
        let world = &mut crate::rules::new_world(base(), Seed(seed));
        worldgen::make_player(world);
        worldgen::begin(world);
        assert_can_be_finished(world);
        for depth in 1..=base().rules.last_depth {
            world.resource_mut::<LevelChange>().0 = Some((depth, Arrival::At(Stairs::Up)));
            worldgen::rebind(world);
            assert_eq!(world.level().depth, depth);
            assert_can_be_finished(world);
        }
    });
}

#[test]
fn a_legend_that_was_written_for_older_rows_keeps_the_newer_glyphs() {
    let patch = r#"(vaults: [
        (id: "spider_larder", legend: [(glyph: 's', creature: "rat")]),
        (id: "lighthouse", legend: []),
    ])"#;
    let catalog = modded(patch);
    let entries = |vault: &str, glyph: char| -> Vec<Option<String>> {
        let of_glyph = catalog.vaults.get(vault).unwrap().legend.iter().filter(|entry| entry.glyph == glyph);
        of_glyph.map(|entry| entry.creature.as_ref().map(ToString::to_string)).collect()
    };
    assert_eq!(entries("spider_larder", 's'), [Some("rat".into())]);
    assert_eq!(entries("spider_larder", 'f'), [Some("sunpuff".into())]);
    assert_eq!(entries("lighthouse", '#'), [], "a wall that is left out is the region's");
}
