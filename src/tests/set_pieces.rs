//! Every set piece can be solved in more than one way, with what lies on its level.

use super::{
    solving::{Solver, Step, Step::*},
    *,
};
use crate::{
    content::{Role, Slant::Falling},
    model::{GameState, Room},
};

/// The prize of these can be walked to from the start, at a price.
const UNLOCKED: [&str; 3] = ["gas_store", "brood_nest", "three_plinths"];

#[rustfmt::skip]
fn solutions(vault: &str) -> &'static [&'static [Step]] {
    match vault {
        "mirror_hall" => &[
            &[Fetch("torch"), Walk((4, 5)), Use("torch"), Swing((5, 4), Falling), Walk((4, 2)), Swing((5, 1), Falling), Walk((2, 2)),
              Bump((1, 1)), Until("raised_gate"), Walk((1, 6))],
            &[Bring("lantern"), Walk((5, 3)), Use("lantern"), Swing((5, 4), Falling), Beam((5, 4)), Until("raised_gate"), Walk((1, 6))],
        ],
        "fire_bowls" => &[
            &[Fetch("torch"), Walk((2, 2)), Use("torch"), Bump((1, 1)), Walk((4, 3)), Bump((5, 4)), Walk((8, 2)), Bump((9, 1)), Wait(1),
              Walk((5, 1))],
            &[Fetch("torch"), Fetch("ballast"), Walk((8, 4)), Throw("ballast", (9, 5)), Use("torch"), Walk((8, 2)), Bump((9, 1)), Wait(12),
              Walk((2, 2)), Bump((1, 1)), Wait(12), Walk((4, 3)), Bump((5, 4)), Wait(1), Walk((5, 1))],
        ],
        "tide_vault" => &[
            &[Walk((7, 2)), Until("tide_race"), Wait(35), Until("tide_race"), Bump((8, 1)), Walk((5, 2)), Until("drained_race"), Walk((2, 2)),
              Walk((7, 2))],
            &[Fetch("frost_flask"), Walk((7, 2)), Until("tide_race"), Throw("frost_flask", (4, 2)), Walk((2, 2)), Walk((7, 2))],
        ],
        "gas_store" => &[
            &[Walk((9, 1)), Walk((5, 6)), Unhurt],
            &[Fetch("torch"), Walk((5, 6)), Bump((5, 5)), Walk((5, 7)), Use("torch"), Throw("torch", (5, 2)), Wait(2), Walk((9, 1))],
        ],
        "brood_nest" => &[
            &[Walk((1, 3)), Walk((4, 3)), Bump((5, 2)), Bump((6, 2)), Bump((7, 2)), Bump((8, 3)), Bump((9, 4)), Unhurt],
            &[Fetch("fire_flask"), Walk((1, 3)), Throw("fire_flask", (5, 3)), Walk((0, 3)), Wait(25), Walk((9, 4))],
        ],
        "three_plinths" => &[&[Walk((2, 1)), Walk((3, 4))], &[Walk((4, 1)), Walk((3, 4))], &[Walk((6, 1)), Walk((3, 4))]],
        "weighing_room" => &[
            &[Fetch("ballast"), Fetch("water_bomb"), Walk((4, 3)), Drop("ballast"), Walk((4, 1)), Throw("water_bomb", (1, 1)), Wait(1),
              Walk((7, 1)), Walk((4, 4))],
            &[Fetch("ballast"), Bring("chain_mail"), Walk((4, 3)), Drop("chain_mail"), Walk((3, 1)), Throw("ballast", (1, 1)), Wait(1),
              Walk((7, 1)), Walk((4, 4))],
        ],
        "night_shrine" => &[
            &[Walk((7, 2)), Bump((8, 1)), Walk((4, 1)), Until("raised_gate"), Walk((1, 3))],
            &[Fetch("smoke_bomb"), Walk((5, 3)), Throw("smoke_bomb", (5, 2)), Until("raised_gate"), Walk((1, 3))],
        ],
        "ice_house" => &[
            &[Fetch("torch"), Walk((1, 2)), Use("torch"), Throw("torch", (4, 2)), Until("water"), Wait(15), Walk((7, 1))],
            &[Fetch("bomb"), Walk((1, 2)), Throw("bomb", (4, 2)), Wait(15), Walk((7, 1))],
        ],
        "spark_lock" => &[
            &[Fetch("dagger"), Walk((3, 3)), Throw("dagger", (3, 1)), Walk((2, 4)), Until("raised_gate"), Walk((7, 1))],
            &[Walk((3, 1)), Until("raised_gate"), Walk((7, 1))],
        ],
        "toll_shrine" => &[
            &[Fetch("oil"), Walk((3, 1)), Drop("oil"), Walk((4, 3)), Until("raised_gate"), Walk((6, 1))],
            &[Walk((2, 4)), Bump((1, 4)), Until("raised_gate"), Walk((6, 1))],
        ],
        "powder_wall" => &[
            &[Fetch("torch"), Walk((1, 3)), Use("torch"), Throw("torch", (3, 3)), Until("rubble"), Wait(15), Walk((9, 1))],
            &[Fetch("torch"), Walk((6, 3)), Use("torch"), Bump((7, 2)), Walk((1, 3)), Until("rubble"), Wait(15), Walk((9, 1))],
        ],
        "shadow_bridge" => &[
            &[Fetch("water_bomb"), Walk((2, 2)), Throw("water_bomb", (6, 1)), Wait(1), Walk((8, 2)), Walk((1, 3))],
            &[Fetch("levitation_potion"), Walk((2, 2)), Use("levitation_potion"), Bump((3, 2)), Bump((4, 2)), Bump((5, 2)), Bump((6, 2)),
              Walk((8, 2))],
        ],
        _ => &[],
    }
}

fn set_piece(game: &mut Game) -> Room {
    in_world(game, |world| {
        let is_one = |room: &&Room| base().vaults.get(room.vault.as_str()).is_some_and(|it| it.role == Role::SetPiece);
        world.level().rooms.iter().find(is_one).expect("each level has a set piece").clone()
    })
}

#[test]
fn there_are_a_dozen_each_with_more_than_one_solution() {
    let catalog = base();
    let set_pieces = Vec::from_iter(catalog.vaults.iter().filter(|vault| vault.role == Role::SetPiece));
    assert!(set_pieces.len() >= 12);
    for vault in set_pieces {
        let ways = solutions(vault.id.as_str());
        assert!(ways.len() > 1, "`{}` has one solution or none", vault.id);
        let needs_nothing_brought = |way: &&[Step]| !way.iter().any(|step| matches!(step, Bring(_)));
        assert!(ways.iter().any(needs_nothing_brought), "`{}` needs what may not be there", vault.id);
    }
}

/// The solutions take turns, so each is tried some hundreds of times.
#[test]
fn every_set_piece_of_a_thousand_seeds_is_solved_with_what_is_there() {
    let failures = std::sync::Mutex::new(Vec::new());
    in_parallel(1000, |seed| {
        let mut game = Game::new(base(), Seed(seed));
        for depth in 1..=base().rules.last_depth {
            stage(&mut game, Stage::Depth(depth));
            let room = set_piece(&mut game);
            let vault = room.vault.clone();
            let ways = solutions(vault.as_str());
            let way = seed as usize % ways.len();
            let mut solver = Solver::new(&mut game, room);
            let is_locked = UNLOCKED.contains(&vault.as_str()) || !solver.is_open();
            let outcome = if is_locked { solver.solve(ways[way]) } else { Err("it stands open".into()) };
            if let Err(cause) = outcome {
                failures.lock().unwrap().push(format!("`{vault}`, way {way}: {cause} (seed {seed}, depth {depth})"));
            }
        }
    });
    let failures = failures.into_inner().unwrap();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
