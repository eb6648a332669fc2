//! Whatever throws, pushes, blinks, swaps or walls, the run can still be won.

use super::*;
use crate::{
    content::{Stairs, TerrainDef},
    model::{Cell, Creatures, Direction, GameState, Items, Rng},
    seen::{Action, AutoTask, Autopilot, Game, Seed, Stage, Step},
};

const TOOLS: &str = r#"(
    terrain: [(id: "t_ice", solid: true, look: Wall)],
    tags: [(id: "t_wand", features: [Consume(aim: Cell, range: 8, charges: 1000)])],
    items: [
        (id: "t_blink", tags: ["t_wand"], features: [Consume(effects: [Blink])]),
        (id: "t_swap", tags: ["t_wand"], features: [Consume(radius: 2, effects: [Swap])]),
        (id: "t_gust", tags: ["t_wand"], features: [Consume(radius: 3, effects: [Push(4)])]),
        (id: "t_banish", tags: ["t_wand"], features: [Consume(radius: 2, effects: [Teleport])]),
        (id: "t_wall", tags: ["t_wand"], features: [Consume(radius: 1, effects: [Cover("t_ice")])]),
        (id: "t_slay", tags: ["t_wand"], features: [Consume(radius: 2, spares_user: true, effects: [Damage("99")])]),
    ],
)"#;

/// A flood of its own, so that the rules' is not tested against itself.
fn walkable(world: &World) -> BTreeSet<Cell> {
    let mut reached = BTreeSet::from([world.cell(world.player())]);
    let mut waiting = Vec::from_iter(reached.clone());
    while let Some(cell) = waiting.pop() {
        let open = cell.neighbours().filter(|&near| world.level().is(near, TerrainDef::is_passable));
        waiting.extend(open.filter(|&near| reached.insert(near)));
    }
    reached
}

fn stairs_out_of_reach(world: &World) -> Option<Cell> {
    let level = world.level();
    let cells = walkable(world);
    level.cells().find(|cell| level.terrain(*cell).stairs.is_some() && !cells.contains(cell))
}

fn fault(world: &World) -> Option<String> {
    let level = world.level();
    let cells = walkable(world);
    if let Some(cell) = stairs_out_of_reach(world) {
        return Some(format!("no way to the stairs at {cell:?}"));
    }
    if level.depth == 0
        && !cells.iter().flat_map(|cell| cell.neighbours()).any(|cell| level.is(cell, |terrain| terrain.beacon))
    {
        return Some("no way to the beacon".into());
    }
    let needed: Vec<_> = world
        .every_item()
        .into_iter()
        .filter(|&item| ["ember", "key"].contains(&world.item(item).id.as_str()))
        .collect();
    if !needed.iter().any(|&item| world.item(item).id.as_str() == "ember") {
        return Some("the Ember is gone".into());
    }
    let is_lost = |&item: &_| {
        let is_under_villager = world.parent(item).is_none()
            && world.occupant(world.cell(item)).is_some_and(|other| world.is_villager(other));
        is_under_villager || !cells.contains(&world.cell(item))
    };
    needed
        .into_iter()
        .find(is_lost)
        .map(|item| format!("{} is out of reach at {:?}", world.item(item).id, world.cell(item)))
}

/// A free cell by a villager, or by something that can be seen over but not crossed.
fn awkward_place(world: &mut World, rng: &mut Rng) -> Option<Cell> {
    let by_villager = world.level().depth == 0 && rng.chance(0.5);
    let is_awkward = |near: Cell| match by_villager {
        true => world.occupant(near).is_some_and(|other| world.is_villager(other)),
        false => world.level().is(near, |terrain| terrain.solid && !terrain.opaque),
    };
    let places: Vec<Cell> =
        walkable(world).into_iter().filter(|&cell| world.is_free(cell) && cell.square(2).any(is_awkward)).collect();
    rng.pick(&places).copied()
}

#[test]
fn the_ember_the_keys_and_the_player_always_stay_within_reach() {
    let catalog = modded(TOOLS);
    in_parallel(39, |seed| {
        let mut game = Game::new(catalog.clone(), Seed(seed));
        let rng = &mut Rng::new(Seed(seed), "reach", 0);
        stage(&mut game, Stage::Hp(1_000_000));
        let depth = if seed < 26 { seed as i32 % 13 } else { 0 };
        stage(&mut game, Stage::Depth(depth));
        for id in ["t_blink", "t_swap", "t_gust", "t_banish", "t_wall", "t_slay", "ember"] {
            hand(&mut game, id, 1);
        }
        hand(&mut game, "key", 100);
        for step in 0..150 {
            if let Some(cell) =
                (step % 6 == 0).then(|| in_world(&mut game, |world| awkward_place(world, rng))).flatten()
            {
                stage(&mut game, Stage::Goto(cell));
            }
            let pack = game.seen().pack();
            let item = rng.pick(&pack).expect("a pack");
            let at = game.seen().here() + Cell::new(rng.between(-5, 5), rng.between(-5, 5));
            let action = match item.apparent.id.as_str() {
                "ember" | "key" => Action::Throw { item: item.serial, at },
                id if id.starts_with("t_") => Action::Use { item: item.serial, at: Some(at), on: None },
                _ => Action::Move(Direction::ALL[rng.below(8) as usize]),
            };
            _ = game.act(action.clone());
            if game.seen().status().depth != depth {
                assert_eq!(in_world(&mut game, |world| stairs_out_of_reach(world)), None, "seed {seed}: after a fall");
                stage(&mut game, Stage::Depth(depth));
            }
            assert_eq!(in_world(&mut game, |world| fault(world)), None, "seed {seed}, step {step}: {action}");
        }
    });
}

#[test]
fn villagers_never_keep_the_player_from_a_way_out() {
    let catalog = modded(r#"(creatures: [(id: "t_post", behaviours: [Peaceful, Rooted], portrait: "man")])"#);
    in_parallel(30, |seed| {
        let mut game = arena(catalog.clone(), seed, "########### #&,,#,,,,,# #,,,+,###,# #,,,#,#>,,# ###########");
        let rng = &mut Rng::new(Seed(seed), "posts", 0);
        in_world(&mut game, |world| world.level_mut().chart());
        for _ in 0..12 {
            let at = Cell::new(rng.between(1, 9), rng.between(1, 3));
            _ = game.cheats().stage(Stage::Spawn { species: "t_post".into(), at, still: false });
        }
        for _ in 0..60 {
            if let Step::Do(action) =
                Autopilot::new(AutoTask::Stairs(Stairs::Down), false, game.seen()).next(game.seen())
                && game.seen().status().depth == 0
            {
                _ = game.act(action);
            }
        }
        assert_eq!(game.seen().status().depth, 1, "seed {seed}: stuck at {:?}", game.seen().here());
    });
}
