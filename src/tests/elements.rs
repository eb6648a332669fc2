//! Substances, surges and falls outlast saves, reloads and changes of level.

use super::*;
use crate::{
    model::{Creatures, GameState, Items, mainland, substances},
    seen::Outlook,
};

fn total(game: &mut Game, id: &str) -> i32 {
    let stored = in_world(game, |world| substances(world).stored());
    stored.iter().filter(|layer| layer.id.as_str() == id).flat_map(|layer| &layer.cells).map(|(_, amount)| amount).sum()
}

#[test]
fn a_level_full_of_substances_plays_on_the_same_after_every_save() {
    let catalog = base();
    let kinds: Vec<_> = catalog.substances.iter().map(|def| def.id.clone()).collect();
    in_parallel(8, |seed| {
        let rng = &mut Rng::new(Seed(seed), "pouring", 0);
        let [mut straight, mut broken] = [(); 2].map(|()| {
            let mut game = Game::new(catalog.clone(), Seed(seed));
            for what in
                [Stage::Hp(100_000), Stage::Depth([0, 2, 5, 8, 11][seed as usize % 5]), Stage::Weather("storm".into())]
            {
                stage(&mut game, what);
            }
            game
        });
        for step in 0..90 {
            let at = straight.seen().here() + Cell::new(rng.between(-3, 3), rng.between(-3, 3));
            let pouring = Stage::Pour(rng.pick(&kinds).expect("a substance").clone(), at, rng.between(1, 900));
            let action = random_action(straight.seen(), rng);
            for game in [&mut straight, &mut broken] {
                _ = game.cheats().stage(pouring.clone());
                _ = (game.act(action.clone()), game.act(Action::Wait));
            }
            broken = restored(catalog.clone(), &broken.save());
            assert_eq!(broken.digest(), straight.digest(), "seed {seed}, step {step}");
            assert_eq!(broken.seen().status(), straight.seen().status(), "seed {seed}, step {step}");
        }
    });
}

#[test]
fn a_substance_waits_for_its_mod_and_follows_a_new_name() {
    let mut game = arena(modded(r#"(substances: [(id: "t_reek")])"#), 1, CLOSET);
    stage(&mut game, Stage::Pour("t_reek".into(), Cell::new(1, 1), 700));
    game.rebind(base());
    assert!(game.missing().is_some_and(|missing| missing.to_string().contains("the substance “t_reek”")));
    _ = game.act(Action::Wait);
    game = restored(modded(r#"(substances: [(id: "t_stench", was: ["t_reek"], decay: 50)])"#), &game.save());
    assert_eq!(total(&mut game, "t_stench"), 700);
    _ = game.act(Action::Wait);
    assert!(total(&mut game, "t_stench") < 400);
}

#[test]
fn what_falls_is_found_below_where_it_can_be_walked_to() {
    let catalog = modded(r#"(creatures: [(id: "t_sack", hp: 500)], items: [(id: "t_brick")])"#);
    for seed in 0..10 {
        let mut game = arena(catalog.clone(), seed, "@.:: :...");
        for id in ["t_brick", "boathook"] {
            hand(&mut game, id, 1);
        }
        spawn_still(&mut game, "t_sack", Cell::new(1, 0));
        let shove = Action::Ability { id: "fend_off".into(), at: Some(Cell::new(1, 0)), on: None };
        for action in [shove, Action::Throw { item: game.seen().pack()[0].serial, at: Cell::new(3, 0) }] {
            game.act(action).expect("something that can be done");
        }
        game = restored(catalog.clone(), &game.save());
        game.act(Action::Leap(Direction::S)).expect("a leap");
        in_world(&mut game, |world| {
            let sack = world.creatures().iter().copied().find(|&other| world.creature(other).id.as_str() == "t_sack");
            let brick = world.every_item().into_iter().find(|&item| world.item(item).id.as_str() == "t_brick");
            let reachable = mainland(world.level());
            for fallen in [sack, brick, Some(world.player())] {
                assert!(fallen.is_some_and(|fallen| reachable[world.cell(fallen)]), "seed {seed}");
            }
            assert_eq!(world.level().depth, 1);
        });
    }
}

#[test]
fn every_region_has_a_surge_that_is_announced_and_comes_sooner_in_a_storm() {
    let catalog = base();
    let regions: Vec<_> = catalog.regions.iter().collect();
    in_parallel(regions.len() as u64, |index| {
        let depth = regions[index as usize].depth;
        let breaks_in = |weather: &str| {
            let mut game = Game::new(catalog.clone(), Seed(1));
            for what in [Stage::Hp(100_000), Stage::Depth(depth), Stage::Weather(weather.into())] {
                stage(&mut game, what);
            }
            let mut warned = 0;
            let mut breaks = 0;
            while game.seen().status().turn < 400 {
                let before = game.seen().surges()[0].outlook;
                game.act(Action::Wait).expect("a turn");
                match (before, game.seen().surges()[0].outlook) {
                    (_, Outlook::Coming(turns)) => warned = warned.max(turns),
                    (Outlook::Raging(_), _) | (_, Outlook::Calm | Outlook::Expected(_)) => {}
                    (_, Outlook::Raging(_)) => {
                        assert!(std::mem::take(&mut warned) >= 3, "depth {depth}: no warning");
                        breaks += 1;
                    }
                }
            }
            breaks
        };
        assert!(breaks_in("storm") > breaks_in("clear"), "depth {depth}");
    });
}
