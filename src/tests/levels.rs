//! Every level of every seed can be finished.

use super::*;
use crate::{
    content::{Role, Stairs},
    model::{Arrival, Cell, Creatures, GameState, Grid, Items, LevelChange, Room, make_item},
    rules::{
        inventory::{give, pile_at},
        worldgen,
    },
};

/// The cells that the player can walk to. Steps can be taken back, so this is also the way home.
pub fn walkable(world: &World) -> Vec<Cell> {
    flood(world, world.cell(world.player()), |cell| world.level().terrain(cell).is_passable())
}

fn flood(world: &World, start: Cell, is_open: impl Fn(Cell) -> bool) -> Vec<Cell> {
    let level = world.level();
    let mut reached = Grid::new(level.size().0, level.size().1, false);
    reached[start] = true;
    let mut cells = vec![start];
    let mut next = 0;
    while let Some(cell) = cells.get(next).copied() {
        for near in cell.neighbours() {
            if reached.get(near) == Some(&false) && is_open(near) {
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
    let is_in_set_piece = |cell: Cell| level.room_at(cell).is_some_and(|room| role_of(world, room) == Role::SetPiece);
    let cells =
        flood(world, world.cell(world.player()), |cell| level.terrain(cell).is_passable() && !is_in_set_piece(cell));
    let place = format!("seed {}, depth {}", world.run().seed.0, level.depth);
    let has_stairs = |way: Stairs| cells.iter().any(|&cell| level.terrain(cell).stairs == Some(way));
    assert!(level.is_open(cells[0]), "{place}: the player arrives inside something solid");

    if level.depth == 0 {
        let mut beside = cells.iter().flat_map(|cell| cell.neighbours());
        assert!(beside.any(|cell| level.is(cell, |terrain| terrain.beacon)), "{place}: no way to the beacon");
    } else {
        assert!(has_stairs(Stairs::Up), "{place}: no way up");
    }
    if level.whole_vault.is_some() {
        return;
    }
    if !level.is_wrecked {
        assert_needs_are_within_reach(world, &cells, &place);
    }
    if level.depth == rules.last_depth {
        let mut lying = cells.iter().flat_map(|&cell| pile_at(world, cell));
        assert!(lying.any(|&item| Some(&world.item(item).id) == rules.goal.as_ref()), "{place}: no way to the goal");
    } else {
        assert!(has_stairs(Stairs::Down), "{place}: no way down");
    }
}

fn role_of(world: &World, room: &Room) -> Role {
    world.catalog().vaults.get(room.vault.as_str()).expect("a known vault").role
}

fn assert_needs_are_within_reach(world: &World, cells: &[Cell], place: &str) {
    let level = world.level();
    let is_near = |cell: Cell| cell.square(1).any(|near| cells.contains(&near));
    let sparks = level.cells().filter(|&cell| level.terrain(cell).sparks > 0 && is_near(cell)).count();
    assert_eq!(sparks, if level.depth > 0 { 2 } else { 0 }, "{place}: sparks");
    for &creature in world.creatures() {
        let body = world.creature(creature);
        let is_needed = body.story.villager.is_some() || body.mind.holds_the_way;
        assert!(!is_needed || is_near(world.cell(creature)), "{place}: no way to `{}`", body.species().id);
    }
    let vaults = level.rooms.iter().filter_map(|room| world.catalog().vaults.get(room.vault.as_str()));
    for means in vaults.flat_map(|vault| &vault.means) {
        let mut lying = cells.iter().flat_map(|&cell| pile_at(world, cell));
        assert!(lying.any(|&item| world.def(item).is(means.item.as_str())), "{place}: no way to `{}`", means.item);
    }
}

/// The masses of rock, bigger than a pillar or two, that can be walked all the way round.
fn loops(world: &World) -> usize {
    let level = world.level();
    let is_rock = |cell: Cell| !level.terrain(cell).is_passable();
    let mut counted: BTreeSet<Cell> = flood(world, Cell::new(0, 0), is_rock).into_iter().collect();
    let mut loops = 0;
    for cell in level.cells().filter(|&cell| is_rock(cell)) {
        if !counted.contains(&cell) {
            let mass = flood(world, cell, is_rock);
            loops += usize::from(mass.len() >= 5);
            counted.extend(mass);
        }
    }
    loops
}

/// No schedule is run, since they would only cost time.
fn unplayed(catalog: Arc<Catalog>, seed: u64) -> World {
    let mut world = crate::rules::new_world(catalog, Seed(seed));
    worldgen::make_player(&mut world);
    worldgen::begin(&mut world);
    world
}

fn go(world: &mut World, depth: i32, arrival: Arrival) {
    world.resource_mut::<LevelChange>().0 = Some((depth, arrival));
    worldgen::rebind(world);
    assert_eq!(world.level().depth, depth);
}

#[test]
fn every_level_of_a_thousand_seeds_can_be_finished() {
    let catalog = base();
    in_parallel(1000, |seed| {
        let world = &mut unplayed(base(), seed);
        assert_can_be_finished(world);
        for depth in 1..=catalog.rules.last_depth {
            go(world, depth, Arrival::At(Stairs::Up));
            assert_can_be_finished(world);
        }
        let ember = make_item(world, "ember".into(), 1);
        give(world, ember, world.player());
        for depth in [8, 5, 2, 0] {
            go(world, depth, Arrival::At(Stairs::Down));
            assert!(world.level().is_wrecked);
            assert_can_be_finished(world);
        }
        let stair = world.level().cells().find(|&cell| world.level().terrain(cell).climbs.is_some());
        go(world, 0, Arrival::Climbing(stair.expect("a way up the tower")));
        assert_can_be_finished(world);
    });
}

#[test]
fn most_levels_have_more_than_one_way_round() {
    let mut counts = Vec::new();
    for seed in 0..40 {
        let world = &mut unplayed(base(), seed);
        for depth in 1..=12 {
            go(world, depth, Arrival::At(Stairs::Up));
            counts.push(loops(world));
        }
    }
    let looped = counts.iter().filter(|&&loops| loops > 0).count();
    println!("{looped} of {} levels have a loop", counts.len());
    assert!(looped * 100 >= counts.len() * 85, "{looped} of {}", counts.len());
}

#[test]
fn all_of_sixty_templates_are_built_and_a_fourth_run_repeats_few() {
    let runs = Vec::from_iter((0..60).map(|seed| {
        let world = &mut unplayed(base(), seed);
        let mut rooms = BTreeSet::new();
        for depth in 1..=12 {
            go(world, depth, Arrival::At(Stairs::Up));
            rooms.extend(world.level().rooms.iter().map(|room| (room.vault.clone(), room.layout)));
        }
        rooms
    }));
    let catalog = base();
    let varied = Vec::from_iter(catalog.vaults.iter().filter(|vault| vault.turns && !vault.regions.is_empty()));
    assert!(varied.len() >= 60);
    for vault in varied {
        assert!(runs.iter().flatten().any(|(id, _)| *id == vault.id), "`{}` is never built", vault.id);
    }
    let fourths = || runs.windows(4).flat_map(|four| four[3].iter().map(move |room| (room, &four[..3])));
    let repeats = fourths().filter(|(room, earlier)| earlier.iter().any(|run| run.contains(room))).count();
    assert!(repeats * 100 < fourths().count() * 35, "{repeats} of {}", fourths().count());
}

#[test]
fn a_vault_from_an_old_mod_is_built_as_it_is_written_however_wide() {
    let row = |ends: &str, inside: &str| format!("{ends}{}{ends}", inside.repeat(38));
    let rows = [row("#", "#"), row("+", "."), row("#", ".").replacen('.', "$", 1), row("#", "#")];
    let catalog = modded(format!(
        r#"(vaults: [(id: "long_gallery", rows: {rows:?}, legend: [(glyph: '$', terrain: "statue")])],
            regions: [(id: "cellars", vaults: ["long_gallery"])])"#
    ));
    for seed in 0..30 {
        let world = &mut unplayed(catalog.clone(), seed);
        go(world, 1, Arrival::At(Stairs::Up));
        assert_can_be_finished(world);
        let room = world.level().rooms.iter().find(|room| room.vault.as_str() == "long_gallery").expect("it is built");
        assert_eq!(world.level().terrain(room.corners.0 + Cell::new(1, 2)).id.as_str(), "statue");
    }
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
