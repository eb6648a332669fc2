//! The log is in the order that things happen, and ends at a death.

use super::*;
use crate::{
    content::Trigger,
    model::{Cell, Rng},
    seen::{Action, Game, Seed, Stage},
};

#[test]
fn nothing_follows_the_players_death_or_a_creatures() {
    let catalog = base();
    let enemies: Vec<_> =
        catalog.creatures.iter().filter(|def| !def.is_peaceful() && def.id != catalog.rules.player).collect();
    let reactive: Vec<_> =
        catalog.items.iter().filter(|def| def.has::<Trigger>() || def.durability.is_some()).collect();
    in_parallel(200, |seed| {
        let mut game = arena(catalog.clone(), seed, ",,,,, ,,,,, ,,&,, ,,,,, ,,,,,");
        let rng = &mut Rng::new(Seed(seed), "order", 0);
        for _ in 0..8 {
            hand(&mut game, rng.pick(&reactive).expect("items").id.as_str(), 1);
        }
        for item in game.seen().pack() {
            _ = game.act(Action::Equip(item.serial));
        }
        for at in [Cell::new(1, 1), Cell::new(3, 1), Cell::new(1, 3), Cell::new(3, 3)] {
            let species = rng.pick(&enemies).expect("enemies").id.clone();
            _ = game.cheats().stage(Stage::Spawn { species, at, still: false });
        }
        stage(&mut game, Stage::Status("poisoned".into(), 300));
        for _ in 0..300 {
            let action = random_action(game.seen(), rng);
            let read = game.seen().log_total();
            let was_over = game.is_over();
            _ = game.act(action);
            let said: Vec<&str> = game.seen().log_since(read).map(|message| message.text.as_str()).collect();
            if game.is_over() && !was_over {
                assert!(said.last().is_some_and(|last| last.starts_with("You die")), "seed {seed}: {said:#?}");
                return;
            }
            for (index, death) in
                said.iter().enumerate().filter_map(|(index, text)| Some((index, text.strip_suffix(" dies.")?)))
            {
                let is_only_one = !game.seen().creatures().iter().any(|other| death.ends_with(&other.name));
                let acts =
                    |text: &&str| enemies.iter().any(|def| text.starts_with(&format!("{death} {} you", def.verb)));
                let last_death = said.iter().rposition(|text| *text == said[index]).unwrap_or(index);
                assert!(
                    !(is_only_one && death != "Something" && said[last_death..].iter().any(acts)),
                    "seed {seed}: {said:#?}"
                );
            }
        }
    });
}

fn said_in(game: &mut Game, action: Action) -> Vec<String> {
    let read = game.seen().log_total();
    game.act(action).expect("an action that is allowed");
    game.seen().log_since(read).map(|message| message.text.clone()).collect()
}

#[test]
fn each_blow_is_answered_before_the_next_falls() {
    let catalog = modded(
        r#"(creatures: [(id: "t_gnat", name: "gnat", hp: 1, power: 2, speed: 300)],
            items: [(id: "t_thorns", features: [Trigger(on: Struck, target: Other, effects: [Damage("1")])])])"#,
    );
    let mut game = arena(catalog, 1, ",&,");
    hand(&mut game, "t_thorns", 1);
    for x in [0, 2] {
        stage(&mut game, Stage::Spawn { species: "t_gnat".into(), at: Cell::new(x, 0), still: false });
    }
    let one = ["The gnat hits you for 1.", "The gnat takes 1 damage.", "The gnat dies."];
    assert_eq!(said_in(&mut game, Action::Wait), [one, one].concat());
}

#[test]
fn a_status_does_its_last_harm_before_it_is_said_to_end() {
    let catalog = modded(r#"(statuses: [(id: "t_ill", name: "ill", each_turn: [Message("It aches.")])])"#);
    let mut game = arena(catalog, 1, "&");
    stage(&mut game, Stage::Status("t_ill".into(), 1));
    assert_eq!(said_in(&mut game, Action::Wait), ["It aches.", "You are no longer ill."]);
}
