//! Sight is exact symmetric shadowcasting, and light that is kept up to date equals light worked out afresh.

use super::*;
use crate::{
    content::{MAX_LIGHT_RANGE, Rgb},
    model::{Blockers, Cell, Direction, GameState, Grid, Phase, Rng},
    rules::{
        lighting::{Clarity, Fov, LightField, LightSource, cast_sight, sight},
        turn,
    },
    seen::{Game, Seed, Stage},
};
use bevy::ecs::change_detection::DetectChangesMut;

/// A slope, as a numerator over a positive denominator.
type Slope = (i32, i32);

fn random_cell((width, height): (i32, i32), rng: &mut Rng) -> Cell {
    Cell::new(rng.between(0, width - 1), rng.between(0, height - 1))
}

fn pillars((width, height): (i32, i32), share: f32, rng: &mut Rng) -> (Grid<bool>, Blockers) {
    let mut walls = Grid::new(width, height, false);
    let mut blockers = Blockers::new(width, height);
    for cell in walls.cells() {
        walls[cell] = rng.chance(share);
        blockers.set(cell, walls[cell]);
    }
    (walls, blockers)
}

fn in_sight(blockers: &Blockers, origin: Cell) -> BTreeSet<Cell> {
    let mut cells = BTreeSet::new();
    cast_sight(blockers, origin, |cell| _ = cells.insert(cell));
    cells
}

/// Symmetric shadowcasting in its plain form: a cell at a time, with exact fractions.
fn reference(walls: &Grid<bool>, origin: Cell) -> BTreeSet<Cell> {
    let mut cells = BTreeSet::from([origin]);
    for outward in [Direction::N, Direction::E, Direction::S, Direction::W].map(Direction::offset) {
        let mut waiting: Vec<(i32, Slope, Slope)> = vec![(1, (-1, 1), (1, 1))];
        while let Some((depth, mut start, end)) = waiting.pop() {
            let first = (2 * depth * start.0 + start.1).div_euclid(2 * start.1);
            let last = -(end.1 - 2 * depth * end.0).div_euclid(2 * end.1);
            let mut was_wall = None;
            for column in first..=last {
                let x = outward.x * depth + outward.y * column;
                let y = outward.y * depth + outward.x * column;
                let cell = origin + Cell::new(x, y);
                let is_wall = walls.get(cell).copied().unwrap_or(true);
                let is_centre_inside = column * start.1 >= depth * start.0 && column * end.1 <= depth * end.0;
                if walls.contains(cell) && (is_wall || is_centre_inside) {
                    cells.insert(cell);
                }
                let edge = (2 * column - 1, 2 * depth);
                match (was_wall, is_wall) {
                    (Some(true), false) => start = edge,
                    (Some(false), true) => waiting.push((depth + 1, start, edge)),
                    _ => {}
                }
                was_wall = Some(is_wall);
            }
            if was_wall == Some(false) {
                waiting.push((depth + 1, start, end));
            }
        }
    }
    cells
}

#[test]
fn sight_is_symmetric() {
    for (seed, share) in (0..12).zip([0.03, 0.15, 0.4].into_iter().cycle()) {
        let (walls, blockers) = pillars((24, 18), share, &mut Rng::new(Seed(seed), "symmetry", 0));
        let open = walls.cells().filter(|&cell| !walls[cell]);
        let views: BTreeMap<Cell, BTreeSet<Cell>> = open.map(|cell| (cell, in_sight(&blockers, cell))).collect();
        for (from, view) in &views {
            for to in view.iter().filter(|&&cell| !walls[cell]) {
                assert!(views[to].contains(from), "seed {seed}: {from:?} sees {to:?}, but is not seen");
            }
        }
    }
}

#[test]
fn sight_equals_the_plain_algorithm() {
    for seed in 0..60 {
        let rng = &mut Rng::new(Seed(seed), "reference", 0);
        // Up to three words wide, so that rows are read across their joins.
        let size = (rng.between(1, 150), rng.between(1, 90));
        let (walls, blockers) = pillars(size, [0.0, 0.004, 0.03, 0.15, 0.4][seed as usize % 5], rng);
        for _ in 0..6 {
            let origin = random_cell(size, rng);
            let radius = rng.between(0, MAX_LIGHT_RANGE);
            let mut expected = reference(&walls, origin);
            let wrong: Vec<Cell> = in_sight(&blockers, origin).symmetric_difference(&expected).copied().collect();
            assert!(wrong.is_empty(), "seed {seed}, from {origin:?}: {wrong:?}");

            expected.retain(|cell| cell.is_within(radius, origin));
            let fov = Fov::new(&blockers, origin, radius);
            assert_eq!(BTreeSet::from_iter(fov.cells()), expected, "seed {seed}, {origin:?}, radius {radius}");
            assert!(walls.cells().all(|cell| fov.contains(cell) == expected.contains(&cell)), "seed {seed}");
        }
    }
}

#[test]
fn sight_within_a_radius_is_part_of_sight_at_any_distance() {
    for (seed, share) in (0..).zip([0.0, 0.02, 0.15]) {
        let (walls, blockers) = pillars((70, 40), share, &mut Rng::new(Seed(seed), "radii", 0));
        for origin in [(0, 0), (69, 39), (1, 38), (35, 20), (64, 3)].map(Cell::from) {
            let all = in_sight(&blockers, origin);
            for radius in 0..=MAX_LIGHT_RANGE {
                let expected = walls.cells().filter(|cell| all.contains(cell) && cell.is_within(radius, origin));
                let cells = Fov::new(&blockers, origin, radius).cells();
                assert_eq!(cells, expected.collect::<Vec<_>>(), "seed {seed}, {origin:?}, radius {radius}");
            }
        }
    }
}

#[test]
fn relighting_what_changed_equals_relighting_everything() {
    const SIZE: (i32, i32) = (80, 30);
    for seed in 0..6 {
        let rng = &mut Rng::new(Seed(seed), "relight", 0);
        let (walls, mut blockers) = pillars(SIZE, 0.15, rng);
        let mut field = LightField::default();
        let mut lamps = Vec::<LightSource>::new();
        for step in 0..80 {
            for _ in 0..rng.between(0, 4) {
                let cell = random_cell(SIZE, rng);
                let which = rng.below(lamps.len() as u64) as usize;
                match rng.below(8) {
                    0..=2 => blockers.set(cell, rng.chance(0.5)),
                    3 if !lamps.is_empty() => lamps[which].cell = cell,
                    4 if !lamps.is_empty() => _ = lamps.swap_remove(which),
                    // Two lamps that are just alike must be told apart.
                    5 if !lamps.is_empty() => lamps.push(lamps[which]),
                    _ => {
                        let [r, g, b, flicker] = [(); 4].map(|()| rng.below(256) as u8);
                        let range = rng.between(0, MAX_LIGHT_RANGE);
                        lamps.push(LightSource {
                            is_weathered: false,
                            cell,
                            range,
                            color: Rgb([r, g, b]),
                            flicker,
                            needs_dark: false,
                            beam: None,
                        });
                    }
                }
            }
            let mut fresh = LightField::default();
            field.relight(&blockers, lamps.clone());
            fresh.relight(&blockers, lamps.clone());
            let wrong = walls.cells().find(|&cell| field.at(cell) != fresh.at(cell));
            assert_eq!(wrong, None, "seed {seed}, step {step}");
        }
    }
}

#[test]
fn the_light_and_sight_in_play_equal_a_full_relight() {
    for (seed, depth) in [(1, 0), (2, 2), (3, 5), (4, 8)] {
        let mut game = Game::new(base(), Seed(seed));
        stage(&mut game, Stage::Hp(500));
        stage(&mut game, Stage::Depth(depth));
        let_bot_play(&mut game, 150, |game, action, _| {
            in_world(game, |world| {
                let seen = |world: &World| {
                    let sight = sight(world);
                    world.level().cells().map(|cell| (sight.clarity(cell), sight.lit_from(cell))).collect::<Vec<_>>()
                };
                let seen_before = seen(world);
                let kept = std::mem::take(&mut *world.resource_mut::<LightField>());
                world.level_mut().set_changed();
                world.resource_mut::<crate::model::Substances>().set_changed();
                turn::run(world, Phase::Settle);
                let fresh = world.resource::<LightField>();
                let wrong = world.level().cells().find(|&cell| kept.at(cell) != fresh.at(cell));
                assert_eq!(wrong, None, "seed {seed}, turn {}: {action}", world.run().turn);
                assert!(seen(world) == seen_before, "seed {seed}, turn {}: {action}", world.run().turn);
                // Put back, so that any error can add up over the turns.
                *world.resource_mut::<LightField>() = kept;
            });
        });
    }
}

#[test]
fn a_wall_is_never_lit_from_its_far_side() {
    const WALL: i32 = 6;
    for seed in 0..20 {
        let rng = &mut Rng::new(Seed(seed), "far side", 0);
        let player = random_cell((WALL, 9), rng);
        let brazier = Cell::new(WALL + 1, rng.between(0, 8));
        let mut glyph = |cell: Cell| match cell {
            _ if cell == player => '@',
            _ if cell == brazier => '*',
            _ if cell.x == WALL || rng.chance(0.1) => '#',
            _ if cell.x > WALL && rng.chance(0.15) => '*',
            _ => '.',
        };
        let map: Vec<String> = (0..9).map(|y| (0..12).map(|x| glyph(Cell::new(x, y))).collect()).collect();
        let mut game = arena(base(), seed, &map.join(" "));
        assert_ne!(game.cheats().light(brazier), Rgb::default());

        let near_side: Vec<Cell> = game.seen().cells().filter(|&cell| cell.x <= WALL && cell != player).collect();
        for cell in near_side {
            assert_eq!(game.cheats().light(cell), Rgb::default(), "seed {seed}, {cell:?}");
            assert!(game.seen().clarity(cell) <= Clarity::Dark, "seed {seed}, {cell:?}");
        }
    }
    let mut game = arena(base(), 1, "###### #@.*## ######");
    assert_ne!(game.cheats().light(Cell::new(2, 0)), Rgb::default(), "a wall is lit from its near side");
}
