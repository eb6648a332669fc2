//! What a released version made, kept in `tests/fixtures`, still opens whole and plays on. Fixtures are never edited.

use super::{Sandbox, checkout, examples::try_examples, files_in};
use serde_json::Value;
use std::{fs, path::PathBuf};

fn fixtures() -> PathBuf {
    checkout().join("tests/fixtures/d85a310")
}

/// With the workshop's mod installed where that release put it.
fn released_home() -> Sandbox {
    let sandbox = Sandbox::new();
    let patch = "home/mods/workshop/workshop.ron";
    sandbox.write(patch, fs::read(fixtures().join(patch)).unwrap());
    sandbox
}

/// Later releases may add fields, reword descriptions and add kinds that an unknown item could be, and nothing else.
fn assert_still_holds(old: &Value, new: &Value, path: &str) {
    match (old, new) {
        (Value::Array(old), Value::Array(new)) if path.ends_with(".candidates") => {
            let is_kept = |old: &Value| new.iter().any(|new| new["name"] == old["name"]);
            assert!(old.iter().all(is_kept), "{path}: {new:?} lacks one of {old:?}");
        }
        (Value::Object(old), Value::Object(new)) => {
            for (name, value) in old.iter().filter(|(name, _)| *name != "description") {
                assert_still_holds(value, &new[name], &format!("{path}.{name}"));
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            for (index, (old, new)) in old.iter().zip(new).enumerate() {
                assert_still_holds(old, new, &format!("{path}.{index}"));
            }
        }
        _ => assert_eq!(old, new, "{path}"),
    }
}

#[test]
fn every_save_shows_what_it_showed() {
    let sandbox = released_home();
    for save in files_in(&fixtures().join("saves"), "save") {
        let printed = sandbox
            .script(&format!("restore {:?}\nprint\nprint discoveries\nprint stock\nprint sky", save.to_str().unwrap()));
        let released = fs::read_to_string(save.with_extension("json")).unwrap();
        let released: Vec<Value> = released.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert_still_holds(&released.into(), &printed.into(), &save.display().to_string());
    }
}

/// With health to spare, so that only a blocked way can stop the bot.
#[test]
fn every_old_run_can_still_be_won() {
    let saves = files_in(&fixtures().join("saves"), "save");
    std::thread::scope(|scope| {
        for save in &saves {
            scope.spawn(move || {
                let sandbox = released_home();
                sandbox.script(&format!("restore {:?}\nset hp 100000\nsave hardy.save", save.to_str().unwrap()));
                let outcome = sandbox.run(&["bot", "--from", "hardy.save", "--json"]);
                let report: Value = serde_json::from_str(&outcome.out).unwrap();
                assert_eq!((&report["games"], &report["wins"]), (&1.into(), &1.into()), "{}", save.display());
                assert_eq!(outcome.err, "");
            });
        }
    });
}

#[test]
fn the_bot_plays_a_save_on_with_other_luck_and_leaves_it_as_it_is() {
    let sandbox = Sandbox::new();
    let save = fs::read(fixtures().join("saves/way_back.save")).unwrap();
    sandbox.write("run.save", &save);
    let outcome = sandbox.run(&["bot", "--from", "run.save", "--games", "3", "--replays", "replays", "--json"]);
    let report: Value = serde_json::from_str(&outcome.out).unwrap();
    assert!(report["wins"] != 0 && report["stuck"] == 0, "{report}");
    let [second, third] =
        ["1", "2"].map(|name| fs::read_to_string(sandbox.path(format!("replays/{name}.ew"))).unwrap());
    assert!(second.contains("\nluck 1\n") && second.replace("luck 1", "luck 2") != third);
    assert_eq!(fs::read(sandbox.path("run.save")).unwrap(), save);
    assert_eq!(sandbox.run(&["bot", "--from", "nowhere.save"]).status, Some(1));
}

#[test]
fn an_old_run_gets_the_upgrades_of_the_depths_that_it_has_reached_and_only_once() {
    let shards = |script: String| {
        let printed = released_home().script(&format!("{script}\nwait\nsave a.save\nrestore a.save\nwait 2\nprint"));
        let held = ["pack", "floor"].into_iter().flat_map(|place| printed[0][place].as_array().unwrap());
        held.filter(|item| item["name"] == "ember shard").map(|item| item["count"].as_u64().unwrap()).sum::<u64>()
    };
    let restore = |name: &str| format!("restore {:?}\nset hp 1000", fixtures().join(name).to_str().unwrap());
    assert_eq!(shards(restore("saves/way_back.save")), 10);
    assert_eq!(shards(restore("saves/village.save")), 0);
}

#[test]
fn an_old_level_has_no_surges_and_the_next_new_one_does() {
    let save = fixtures().join("saves/cellars.save");
    let script = "set hp 1000\nwait 150\nexpect sky.surges == []\ndepth 8\nexpect sky.surges.0.id == gale";
    released_home().script(&format!("restore {:?}\n{script}", save.to_str().unwrap()));
}

#[test]
fn old_food_rots_when_it_would_have() {
    let save = fixtures().join("saves/workshop.save");
    let script =
        "wait 469\nexpect pack.4.name == fish\nwait\nexpect pack.4.name == rotten fish\nexpect pack.5.name == fish";
    released_home().script(&format!("restore {:?}\n{script}", save.to_str().unwrap()));
}

#[test]
fn the_workshops_mod_loads_with_no_warning() {
    let sandbox = released_home();
    assert_eq!(sandbox.run(&["check", "--strict"]).status, Some(0));
    assert!(sandbox.run(&["show", "tide_stone"]).out.contains("cost: 77"));
}

#[test]
fn the_examples_of_its_docs_work() {
    try_examples(files_in(&fixtures().join("docs"), "md"));
}

#[test]
fn its_replay_runs_and_says_that_the_rules_are_other() {
    let outcome = Sandbox::new().run(&["run", fixtures().join("won.ew").to_str().unwrap()]);
    assert!(outcome.status == Some(0) && outcome.err.contains("other rules"), "{}", outcome.err);
}

#[test]
fn its_untouched_export_masks_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("home/mods/base/creatures/statuses.ron", fs::read(fixtures().join("export/statuses.ron")).unwrap());
    sandbox.write("home/mods/Mine/a.ron", "(statuses: [(id: \"asleep\", name: \"dozing\", traits: [])])");
    sandbox.script("status asleep 9\nwait\nexpect log contains dozing\nexpect turn == 1");
}
