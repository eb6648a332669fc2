use super::*;
use crate::{
    content::Catalog,
    model::{Action, Cell, Creatures, Direction, EffectQueue, Items, Log, Rng, Seed, set_cell},
    rules::{
        lighting::{LightField, light_level},
        terrain::change_terrain,
        testing::{arena_with, catalog_with, resource_tick, settle},
        turn::perform,
        weather::Forecast,
    },
};
use std::{
    collections::BTreeMap,
    sync::{Arc, LazyLock},
};

const SIDE: i32 = 13;

static CATALOG: LazyLock<Arc<Catalog>> = LazyLock::new(|| {
    catalog_with(
        r#"(
            substances: [
                (id: "t_gas", haze: 30), (id: "t_fading", decay: 7, spread: 63),
                (id: "t_liquid", form: Liquid, clings: 17, spread: 41), (id: "t_tinder", spread: 0),
            ],
            reactions: [(id: "t_feeds", of: "t_tinder", with: Flame, uses: 0, chains: 100, effects: [Ignite, Ignite])],
        )"#,
    )
});

/// With no wall round it, and the player in the middle.
fn room(mut glyph_at: impl FnMut(Cell) -> char) -> World {
    let middle = Cell::new(SIDE / 2, SIDE / 2);
    let mut row = |y| {
        (0..SIDE)
            .map(|x| Cell::new(x, y))
            .map(|cell| if cell == middle { '@' } else { glyph_at(cell) })
            .collect::<String>()
    };
    arena_with(CATALOG.clone(), 1, &(0..SIDE).map(&mut row).collect::<Vec<_>>().join(" "))
}

fn wait(world: &mut World) {
    perform(world, &Action::Wait).expect("a turn");
}

fn amounts(world: &World, id: &str) -> BTreeMap<Cell, i32> {
    let layer = substances(world).layers.iter().find(|layer| layer.id.as_str() == id);
    layer.into_iter().flat_map(|layer| layer.filled()).collect()
}

fn any_cell(rng: &mut Rng) -> Cell {
    Cell::new(rng.between(0, SIDE - 1), rng.between(0, SIDE - 1))
}

#[test]
fn what_does_not_decay_is_conserved_in_any_wind_and_never_enters_a_wall_or_a_shut_door() {
    for seed in 0..40 {
        let rng = &mut Rng::new(Seed(seed), "conservation", 0);
        let world = &mut room(|_| *rng.pick(&['.', '.', '.', '.', ',', ',', '#', '*']).expect("a glyph"));
        let mut poured = 0;
        for turn in 0..40 {
            let cell = any_cell(rng);
            let is_roomy = cell.square(1).filter(|&near| world.level().is_open(near)).count() > 6;
            if world.level().is_open(cell) && turn % 3 == 0 {
                let amount = rng.between(1, 3000);
                poured += amount;
                for id in ["t_gas", "t_liquid"] {
                    release(world, &id.into(), &[cell], amount);
                }
            } else if is_roomy && world.level().is_open(cell) && cell != Cell::new(SIDE / 2, SIDE / 2) {
                change_terrain(world, cell, &"door".into());
            }
            if rng.chance(0.1) {
                world.resource_mut::<Forecast>().hold_wind([rng.unit() * 4.0 - 2.0, rng.unit() * 4.0 - 2.0]);
            }
            wait(world);
            for id in ["t_gas", "t_liquid"] {
                let all = amounts(world, id);
                assert_eq!(all.values().sum::<i32>(), poured, "seed {seed}, turn {turn}: {id}");
                assert!(all.keys().all(|&cell| !world.level().terrain(cell).opaque), "seed {seed}, turn {turn}: {id}");
            }
        }
    }
}

#[test]
fn nothing_crosses_a_line_of_wall_even_where_it_runs_aslant() {
    let world = &mut room(|cell| if cell.x + cell.y == 8 { '#' } else { '.' });
    world.resource_mut::<Forecast>().hold_wind([1.0, 1.0]);
    release(world, &"t_gas".into(), &[Cell::new(3, 4)], 100_000);
    for _ in 0..30 {
        wait(world);
    }
    assert!(amounts(world, "t_gas").keys().all(|cell| cell.x + cell.y < 8));
}

#[test]
fn a_level_that_is_turned_or_mirrored_plays_out_turned_or_mirrored() {
    let turnings: [fn(Cell) -> Cell; 3] =
        [|Cell { x, y }| Cell::new(-x, y), |Cell { x, y }| Cell::new(x, -y), |Cell { x, y }| Cell::new(y, x)];
    let middle = Cell::new(SIDE / 2, SIDE / 2);
    for seed in 0..12 {
        let rng = &mut Rng::new(Seed(seed), "symmetry", 0);
        let source = any_cell(rng);
        let walls: Vec<Cell> = (0..25).map(|_| any_cell(rng)).filter(|&cell| cell != source).collect();
        let wind = Cell::new(rng.between(-6, 6), rng.between(-6, 6));
        let amount = rng.between(50, 4000);
        let play = |turn: fn(Cell) -> Cell| {
            let place = |cell: Cell| turn(cell - middle) + middle;
            let world = &mut room(|cell| if walls.contains(&place(cell)) { '#' } else { '.' });
            world.resource_mut::<Forecast>().hold_wind([turn(wind).x as f32 / 10.0, turn(wind).y as f32 / 10.0]);
            let ids = ["t_gas", "t_fading", "t_liquid"];
            for id in ids {
                release(world, &id.into(), &[place(source)], amount);
            }
            for _ in 0..15 {
                wait(world);
            }
            ids.map(|id| {
                amounts(world, id).into_iter().map(|(cell, amount)| (place(cell), amount)).collect::<BTreeMap<_, _>>()
            })
        };
        let plain = play(|cell| cell);
        assert!(plain[0].len() > 1, "seed {seed}");
        for turn in turnings {
            assert_eq!(play(turn), plain, "seed {seed}");
        }
    }
}

#[test]
fn a_pool_that_has_settled_is_left_alone() {
    let world = &mut room(|_| '.');
    pour(world, &"t_liquid".into(), Cell::new(2, 2), 500);
    for _ in 0..200 {
        wait(world);
    }
    let settled = resource_tick::<Substances>(world);
    wait(world);
    assert_eq!(resource_tick::<Substances>(world), settled);
}

#[test]
fn light_that_haze_has_dimmed_is_the_same_as_if_cast_afresh_and_comes_back_whole() {
    let light = |world: &World| world.level().cells().map(|cell| light_level(world, cell)).collect::<Vec<_>>();
    for seed in 0..10 {
        let rng = &mut Rng::new(Seed(seed), "haze", 0);
        let world = &mut room(|_| if rng.chance(0.03) { '*' } else { '.' });
        let clear = light(world);
        release(world, &"t_gas".into(), &[Cell::new(SIDE / 2, SIDE / 2)], 3000);
        for _ in 0..6 {
            let way = Direction::ALL[rng.below(8) as usize];
            // Walking into a brazier would put it out.
            if world.level().is(world.cell(world.player()) + way.offset(), |terrain| !terrain.solid) {
                perform(world, &Action::Move(way)).expect("a step");
            }
        }
        set_cell(world, world.player(), Cell::new(SIDE / 2, SIDE / 2));
        settle(world);
        let dimmed = light(world);
        assert!(dimmed.iter().sum::<i32>() < clear.iter().sum(), "seed {seed}");

        world.insert_resource(LightField::default());
        rebind(world);
        settle(world);
        assert_eq!(light(world), dimmed, "seed {seed}");

        let everywhere: Vec<Cell> = world.level().cells().collect();
        disperse(world, &everywhere, &"t_gas".into());
        settle(world);
        assert_eq!(light(world), clear, "seed {seed}");
    }
}

#[test]
fn a_reaction_that_feeds_itself_is_cut_off_and_says_so() {
    let world = &mut room(|_| '.');
    release(world, &"t_tinder".into(), &[Cell::new(0, 0)], 1000);
    ignite(world, Cell::new(0, 0));
    settle(world);
    assert!(world.resource::<Log>().messages.iter().any(|message| message.text.contains("cut off")));
    assert!(!world.resource::<EffectQueue>().needs_settling());
}
