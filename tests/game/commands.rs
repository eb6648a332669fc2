//! The command line, with no display.

use super::*;
use serde_json::Value;

#[test]
fn help_and_version_need_no_display() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run(&["--version"]).out.contains(env!("CARGO_PKG_VERSION")));
    assert!(sandbox.run(&["--help"]).out.contains(sandbox.path("home").to_str().unwrap()));
}

#[cfg(target_os = "linux")]
#[test]
fn the_lack_of_a_display_is_one_sentence() {
    let outcome = Sandbox::new().run(&["--seed", "1"]);
    assert_eq!(outcome.status, Some(1));
    assert!(outcome.err.contains("no display") && outcome.err.lines().count() == 1, "{}", outcome.err);
}

#[test]
fn exit_statuses_tell_bad_input_from_bad_arguments() {
    let sandbox = Sandbox::new();
    sandbox.write("typo.ew", "wait\ngive torhc\n");
    sandbox.write("wrong.ew", "expect turn == 5\n");
    let typo = sandbox.run(&["run", "typo.ew"]);
    assert!(typo.status == Some(1) && typo.err.contains("typo.ew:2:6") && typo.err.contains("`torch`"), "{}", typo.err);
    assert_eq!(sandbox.run(&["run", "wrong.ew"]).status, Some(1));
    assert_eq!(sandbox.run(&["check", "--mod", "nowhere"]).status, Some(2));
    assert_eq!(sandbox.run(&["--seed", "many"]).status, Some(2));
}

#[test]
fn show_names_the_source_of_each_value() {
    let sandbox = Sandbox::new();
    sandbox.write("home/mods/mine/dear.ron", "(items: [\n(id: \"torch\", cost: 99)])");
    let shown: Value = serde_json::from_str(&sandbox.run(&["show", "torch", "--json"]).out).unwrap();
    let field = |name: &str| shown["fields"].as_array().unwrap().iter().find(|origin| origin["field"] == name).unwrap();
    assert_eq!((&field("cost")["value"], &field("cost")["line"]), (&99.into(), &2.into()));
    assert!(field("cost")["file"].as_str().unwrap().ends_with("dear.ron"));
    assert_eq!(field("sprite")["tag"], "brand");
}

#[test]
fn the_exported_base_game_is_a_mod_that_changes_nothing() {
    let sandbox = Sandbox::new();
    let play = "depth 3\nexplore\nwait 50\nprint digest";
    let before = sandbox.script(play);
    assert_eq!(sandbox.run(&["export"]).status, Some(0));
    assert!(sandbox.path("home/mods/base/items/lights.ron").is_file());
    assert_eq!(sandbox.script(play), before);
    assert_eq!(sandbox.run(&["export"]).status, Some(1), "it must not write over the first");
}

#[test]
fn portraits_differ_by_emotion() {
    let sandbox = Sandbox::new();
    let [happy, sad] = ["happy", "sad"].map(|emotion| {
        assert_eq!(
            sandbox.run(&["portrait", "--out", "face.png", "--template", "elder", "--emotion", emotion]).status,
            Some(0)
        );
        image::open(sandbox.path("face.png")).unwrap().into_rgba8()
    });
    assert!(happy != sad && happy.dimensions() == sad.dimensions());
}

#[test]
fn the_bot_reports_its_games() {
    let report: Value =
        serde_json::from_str(&Sandbox::new().run(&["bot", "--games", "2", "--json", "--style", "no-items"]).out)
            .unwrap();
    assert_eq!((&report["games"], &report["stuck"]), (&2.into(), &0.into()));
}
