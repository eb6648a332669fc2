//! Every set piece can be solved in more than one way, with what lies on its level.

use super::{
    solving::{Solver, Step},
    *,
};
use crate::{
    content::Role,
    model::{GameState, Room},
};
use std::sync::Mutex;

/// The prize of these can be walked to from the start, at a price.
const UNLOCKED: [&str; 3] = ["gas_store", "brood_nest", "three_plinths"];

fn solutions() -> BTreeMap<String, Vec<Vec<Step>>> {
    let text = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/src/tests/solutions.ron")).unwrap();
    ron::from_str(&text).unwrap()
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
        let ways = solutions().remove(vault.id.as_str()).unwrap_or_default();
        assert!(ways.len() > 1, "`{}` has one solution or none", vault.id);
        let needs_nothing_brought = |way: &Vec<Step>| !way.iter().any(|step| matches!(step, Step::Bring(_)));
        assert!(ways.iter().any(needs_nothing_brought), "`{}` needs what may not be there", vault.id);
    }
}

/// The solutions take turns, so each is tried some hundreds of times.
#[test]
fn every_set_piece_of_a_thousand_seeds_is_solved_with_what_is_there() {
    let solutions = solutions();
    let failures = Mutex::new(Vec::new());
    let quiet_tries = Mutex::new(Vec::new());
    in_parallel(1000, |seed| {
        let mut game = Game::new(base(), Seed(seed));
        for depth in 1..=base().rules.last_depth {
            stage(&mut game, Stage::Depth(depth));
            let room = set_piece(&mut game);
            let vault = room.vault.clone();
            let ways = &solutions[vault.as_str()];
            let way = seed as usize % ways.len();
            let mut solver = Solver::new(&mut game, room);
            let is_locked = UNLOCKED.contains(&vault.as_str()) || !solver.is_open();
            let outcome = if is_locked { solver.solve(&ways[way]) } else { Err("it stands open".into()) };
            if matches!(ways[way].last(), Some(Step::Unhurt)) {
                quiet_tries.lock().unwrap().push(solver.is_hurt());
            }
            if let Err(cause) = outcome {
                failures.lock().unwrap().push(format!("`{vault}`, way {way}: {cause} (seed {seed}, depth {depth})"));
            }
        }
    });
    let failures = failures.into_inner().unwrap();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    // A trap at the door, or a spate that wakes the nest, spoils a few.
    let tries = quiet_tries.into_inner().unwrap();
    let hurt = tries.iter().filter(|&&is_hurt| is_hurt).count();
    assert!(hurt * 10 < tries.len(), "{hurt} of {} who crept were hurt", tries.len());
}
