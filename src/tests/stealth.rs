//! What the player is told of being noticed is true, bands keep together, and every level has its sparks.

use super::{arena, base, hand, in_parallel, in_world, modded, stage};
use crate::{
    model::{Action, Alertness, Cell, Creatures, Direction, GameState, Items, Rng, Seed, ShutterSetting, reachable},
    seen::{Game, Stage},
};

const HALL: &str =
    "############### #.............# #..#......*...# #......@......# #.o.....#.....# #.............# ###############";
const WATCHERS: &str = r#"(creatures: [
    (id: "t_post", behaviours: [Rooted]),
    (id: "t_owl", behaviours: [Rooted], stats: [(stat: Darkvision, add: 4)]),
])"#;

#[test]
fn a_step_gives_the_player_away_only_where_it_was_marked() {
    let catalog = modded(WATCHERS);
    let mut outcomes = [[0; 2]; 2];
    for seed in 0..600 {
        let rng = &mut Rng::new(Seed(seed), "test", 0);
        let mut game = arena(catalog.clone(), seed, HALL);
        let any_cell = |rng: &mut Rng| Cell::new(rng.between(1, 13), rng.between(1, 5));
        _ = game.cheats().stage(Stage::Goto(any_cell(rng)));
        hand(&mut game, "hooded_lantern", 1);
        stage(&mut game, Stage::Status("night_eyed".into(), 100));
        let lantern = game.seen().pack()[0].serial;
        game.act(Action::using(lantern)).unwrap();
        let settings =
            [ShutterSetting::Open, ShutterSetting::Closed, ShutterSetting::Closed, ShutterSetting::Beam(any_cell(rng))];
        _ = game.act(Action::Shutter(settings[rng.below(4) as usize]));
        // The walls that a warning goes by are those that are remembered.
        in_world(&mut game, |world| world.level_mut().chart());
        let species = ["t_post", "t_owl"][rng.below(2) as usize].into();
        let at = any_cell(rng);
        _ = game.cheats().stage(Stage::Spawn { species, at, still: false });
        let way = Direction::ALL[rng.below(8) as usize];
        let to = game.seen().here() + way.offset();
        let is_known = game.seen().creature_at(at).is_some_and(|creature| creature.alertness.is_some());
        if !is_known || to == at || game.seen().terrain(to).is_none_or(|terrain| terrain.solid) {
            continue;
        }
        let was_marked = game.seen().telltale_steps().contains(&to);
        game.act(Action::Move(way)).unwrap();
        let has_noticed =
            in_world(&mut game, |world| world.creature(world.creatures()[1]).mind.mood == Alertness::Hunting);
        assert!(was_marked || !has_noticed, "seed {seed}");
        outcomes[usize::from(was_marked)][usize::from(has_noticed)] += 1;
    }
    let [[unmarked, _], [false_alarms, true_alarms]] = outcomes;
    assert!(unmarked > 20 && true_alarms > 20 && false_alarms * 10 < true_alarms, "{outcomes:?}");
}

#[test]
fn a_band_follows_its_leader_and_is_called_by_any_of_it() {
    let mut game =
        arena(base(), 1, "@#................... .#................... .#................... .....................");
    for x in [8, 14] {
        stage(&mut game, Stage::Spawn { species: "orc".into(), at: Cell::new(x, 1), still: false });
    }
    let [leader, mate] = in_world(&mut game, |world| {
        let band = [world.creatures()[1], world.creatures()[2]];
        let leader = world.serial(band[0]);
        for orc in band {
            world.creature_mut(orc).mind.leader = Some(leader);
        }
        world.creature_mut(band[0]).mind.still = true;
        band
    });
    for _ in 0..8 {
        game.act(Action::Wait).unwrap();
    }
    in_world(&mut game, |world| {
        assert_eq!(world.cell(mate).steps_to(world.cell(leader)), 2);
        world.creature_mut(leader).mind.still = false;
        world.creature_mut(mate).mind.mood = Alertness::Asleep;
    });
    stage(&mut game, Stage::Goto(Cell::new(6, 1)));
    game.act(Action::Wait).unwrap();
    assert_eq!(in_world(&mut game, |world| world.creature(mate).mind.mood), Alertness::Hunting);
}

#[test]
fn no_light_draws_one_of_a_band_far_from_its_leader() {
    let distance_after_a_while = |is_banded: bool| {
        let mut game = arena(base(), 1, "@#.............* .#..............");
        for (species, x) in [("orc", 3), ("moth", 4)] {
            stage(&mut game, Stage::Spawn { species: species.into(), at: Cell::new(x, 1), still: x == 3 });
        }
        in_world(&mut game, |world| {
            let leader = world.serial(world.creatures()[1]);
            world.creature_mut(world.creatures()[2]).mind.leader = is_banded.then_some(leader);
        });
        for _ in 0..12 {
            game.act(Action::Wait).unwrap();
        }
        in_world(&mut game, |world| world.cell(world.creatures()[2]).x - 3)
    };
    assert!(distance_after_a_while(true) <= 4 && distance_after_a_while(false) > 8);
}

#[test]
fn the_first_rooms_hold_two_sleepers_under_a_roof() {
    in_parallel(60, |seed| {
        let mut game = Game::new(base(), Seed(seed));
        stage(&mut game, Stage::Depth(1));
        in_world(&mut game, |world| {
            let level = world.level();
            for (kind, steps) in [("wrecker", 8), ("gloomling", 17)] {
                let cells = [-steps, steps].map(|x| level.start + Cell::new(x, 0));
                let mut there = cells.into_iter().filter_map(|cell| world.occupant(cell));
                let it = there.find(|&it| world.creature(it).id.as_str() == kind).expect(kind);
                assert_eq!(world.creature(it).mind.mood, Alertness::Asleep, "seed {seed}");
                assert!(!level.is_outdoors(world.cell(it)), "seed {seed}");
            }
        });
    });
}

#[test]
fn every_level_has_two_sparks_that_can_be_reached() {
    in_parallel(120, |seed| {
        let mut game = Game::new(base(), Seed(seed));
        stage(&mut game, Stage::Depth(1 + seed as i32 % 12));
        in_world(&mut game, |world| {
            let level = world.level();
            let reached: Vec<Cell> = reachable(level, level.start).collect();
            let is_at_hand = |cell: &Cell| cell.square(1).any(|near| reached.contains(&near));
            let sparks: i32 = level
                .cells()
                .filter(|&cell| level.terrain(cell).sparks > 0)
                .filter(is_at_hand)
                .map(|cell| level.terrain(cell).sparks)
                .sum();
            assert_eq!(sparks, 2, "seed {seed}");
        });
    });
}
