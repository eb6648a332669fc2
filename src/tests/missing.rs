//! A run outlives the renaming of what is in it, and the absence of its mods.

use super::*;
use crate::{
    content::Stairs,
    model::{Cell, Creatures, Direction, GameState, Items},
    rules::inventory::discard,
    seen::{Action, Game, Seed, Stage},
};

const MOD: &str = r#"(
    terrain: [(id: "t_brick", solid: true, opaque: true, look: Wall), (id: "t_mire", look: Fixture, lasts: "50")],
    statuses: [(id: "t_hale", stats: [(stat: MaxHp, add: 20)])],
    slots: [(id: "t_belt")],
    pools: [(id: "t_powder", noun: "powder", face: "t_dust")],
    weather: [(id: "t_gale", foulness: 0.61)],
    tags: [(id: "t_dust")],
    items: [
        (id: "t_sash", features: [Wear(slot: "t_belt"), Modifier(stat: MaxHp, add: 5, when: [Worn])]),
        (id: "t_snuff", magic: (naming: Pool("t_powder"))),
        (id: "t_seed", features: [Consume(aim: Cell, effects: [Cover("t_mire"), CallWeather("t_gale", 90)])]),
        (id: "t_crown"),
    ],
    creatures: [
        (id: "t_elf", hp: 70, stats: [(stat: Carry, add: 40)]),
        (id: "t_tinker", hp: 80, behaviours: [Rooted], stock: [(tag: "fish"), (tag: "lantern_cap")]),
    ],
    rules: [(id: "game", player: "t_elf", goal: "t_crown", last_depth: 15,
             arena: [(glyph: '#', terrain: "t_brick"), (glyph: '.', terrain: "floor"), (glyph: '@', terrain: "floor", start: true)])],
)"#;

fn use_last(game: &mut Game, at: Option<Cell>) {
    let item = game.seen().pack().last().expect("something to use").serial;
    game.act(Action::Use { item, at, on: None }).expect("a use that is allowed");
}

/// Holds something of every section of `MOD` that a save can name.
fn modded_game() -> Game {
    let mut game = arena(modded(MOD), 1, CLOSET);
    spawn_still(&mut game, "t_tinker", Cell::new(1, 1));
    hand(&mut game, "t_snuff", 1);
    hand(&mut game, "t_sash", 1);
    use_last(&mut game, None);
    hand(&mut game, "t_seed", 1);
    use_last(&mut game, Some(Cell::new(3, 3)));
    stage(&mut game, Stage::Status("t_hale".into(), 30));
    stage(&mut game, Stage::Hp(95));
    game
}

/// The save, less what goes on with or without a mod.
fn lasting_state(game: &Game) -> serde_json::Value {
    let save = game.save();
    let json: serde_json::Value = serde_json::from_str(save.lines().nth(1).expect("a body")).expect("JSON");
    let level = &json["level"];
    let run = &json["run"];
    let map = ["kinds", "tiles", "timers"].map(|field| &level["level"][field]);
    let player = ["id", "hp", "statuses"].map(|field| &json["player"]["creature"][field]);
    let pack =
        json["player"]["pack"].as_array().expect("a pack").iter().map(|item| [&item["item"]["id"], &item["slot"]]);
    let tinker = &level["creatures"][0];
    serde_json::json!([
        map,
        player,
        pack.collect::<Vec<_>>(),
        tinker["creature"]["hp"],
        tinker["cell"],
        tinker["pack"],
        run["quest"],
        run["mods"],
        json["sky"]["held"],
        json["knowledge"]["appearances"],
    ])
}

#[test]
fn what_is_missing_is_told_and_comes_back_as_it_was() {
    let before = modded_game();
    let mut without = restored(base(), &before.save());
    let told = without.missing().expect("something missing").to_string();
    for name in ["the mod “mod”", "“t_brick”", "“t_elf”", "“t_tinker”", "“t_hale”", "2 kinds of item"]
    {
        assert!(told.contains(name), "{told}");
    }
    assert!(!told.contains("t_snuff"), "{told}");

    hand(&mut without, "fire_wand", 1);
    stage(&mut without, Stage::Identify("fire_wand".into()));
    for at in [Cell::new(1, 1), Cell::new(3, 3)] {
        use_last(&mut without, Some(at));
    }
    without.act(Action::Move(Direction::E)).expect("a free cell");
    assert!(without.act(Action::Move(Direction::E)).is_err(), "the walls still stand");
    for _ in 0..600 {
        without.act(Action::Wait).expect("waiting is allowed");
    }
    in_world(&mut without, |world| discard(world, world.contents(world.player())[2]));

    // Opened without the mod a second time, it has not forgotten.
    let without = restored(base(), &without.save());
    assert_eq!(without.missing().map(|missing| missing.mods.len()), Some(1));
    let after = restored(modded(MOD), &without.save());
    assert_eq!(after.missing(), None);
    assert_eq!(lasting_state(&after), lasting_state(&before));
}

#[test]
fn a_mod_that_left_nothing_behind_is_mentioned_once() {
    let game = Game::new(modded(r#"(items: [(id: "torch", cost: 99)])"#), Seed(1));
    let without = restored(base(), &game.save());
    assert!(without.missing().is_some());
    assert_eq!(restored(base(), &without.save()).missing(), None);
}

#[test]
fn was_is_followed_in_every_section_that_a_save_names() {
    let mut renamed = MOD.replace("\"t_", "\"new_");
    for id in MOD.split("(id: \"t_").skip(1).filter_map(|rest| rest.split('"').next()) {
        renamed = renamed.replace(&format!("(id: \"new_{id}\""), &format!("(id: \"new_{id}\", was: [\"t_{id}\"]"));
    }
    let mut game = modded_game();
    let expected = |game: &Game| lasting_state(game).to_string().replace("\"t_", "\"new_");
    let followed = restored(modded(&renamed), &game.save());
    assert_eq!(followed.missing(), None);
    assert_eq!(lasting_state(&followed), serde_json::from_str::<serde_json::Value>(&expected(&game)).expect("JSON"));

    // On a level that has been left, and by a reload as by a restore.
    stage(&mut game, Stage::Depth(1));
    game.rebind(modded(&renamed));
    assert_eq!(game.missing(), None);
}

#[test]
fn every_section_takes_was() {
    let sections = [
        ("tags", "blade"),
        ("items", "torch"),
        ("slots", "hand"),
        ("pools", "potion"),
        ("filters", "food"),
        ("creatures", "orc"),
        ("statuses", "asleep"),
        ("terrain", "wall"),
        ("regions", "caves"),
        ("vaults", "village"),
        ("weather", "rain"),
        ("rules", "game"),
        ("palette", "w"),
        ("sprites", "sword"),
        ("portrait_templates", "elder"),
        ("emotions", "sad"),
    ];
    let patches = sections.map(|(section, id)| format!(r#"{section}: [(id: "{id}", was: ["t_old"])]"#));
    let catalog = modded(format!("({})", patches.join(",")));
    assert_eq!(
        [catalog.regions.successor("t_old"), catalog.art.sprites.successor("t_old")],
        [Some("caves"), Some("sword")]
    );
}

fn depth_of_goal(game: &mut Game, id: &str) -> Option<i32> {
    (game.seen().status().depth..=game.seen().last_depth()).find(|&depth| {
        stage(game, Stage::Depth(depth));
        in_world(game, |world| {
            let is_here = world.every_item().into_iter().any(|item| world.item(item).id.as_str() == id);
            assert!(is_here || world.level().stairs(Stairs::Down).is_some(), "no way on from depth {depth}");
            is_here
        })
    })
}

#[test]
fn the_goal_stays_where_a_missing_mod_put_it() {
    let mut game = Game::new(modded(MOD), Seed(1));
    stage(&mut game, Stage::Depth(11));
    assert_eq!(depth_of_goal(&mut restored(base(), &game.save()), "t_crown"), Some(15));
}

#[test]
fn a_goal_that_new_rules_leave_nowhere_is_placed_again() {
    let rules = |fields: &str| modded(format!(r#"(items: [(id: "t_crown")], rules: [(id: "game", {fields})])"#));
    let cases = [
        ("last_depth: 15", "last_depth: 12", "ember", 12),
        ("last_depth: 12", r#"goal: "t_crown", last_depth: 14"#, "t_crown", 14),
    ];
    for (before, after, id, depth) in cases {
        let mut game = Game::new(rules(before), Seed(1));
        stage(&mut game, Stage::Depth(12));
        game.rebind(rules(after));
        assert_eq!(depth_of_goal(&mut game, id), Some(depth), "{after}");
    }
}
