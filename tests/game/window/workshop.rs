//! The workshop in the real window, where keys pass through the game's own input and files through its watcher.

use super::{open, saved_run, saved_turn};
use crate::{Sandbox, desktop::wait_until};
use std::fs;

fn made(sandbox: &Sandbox) -> String {
    fs::read_to_string(sandbox.path("home/mods/workshop/workshop.ron")).unwrap_or_default()
}

#[test]
#[ignore = "needs Xvfb"]
fn the_workshop_asks_before_it_unscores_a_run() {
    let sandbox = Sandbox::new();
    let desktop = open(&sandbox, &["--seed", "7"]);
    desktop.begin_run("Return");
    for key in ["F2", "Return"] {
        desktop.change(&format!("key {key}"));
    }
    desktop.xdo("key period");
    wait_until("a turn is saved", || saved_turn(&sandbox, "run.save") == Some(1));
    assert_eq!(saved_run(&sandbox, "run.save").unwrap()["unscored"], false);
    desktop.change("key F2");
    desktop.xdo("key 2");
    wait_until("the run is unscored", || saved_run(&sandbox, "run.save").unwrap()["unscored"] == true);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_quick_shortcut_in_a_text_field_types_nothing() {
    let sandbox = Sandbox::new();
    let desktop = open(&sandbox, &["--script", "room.ew"]);
    for step in ["key F2", "mousemove 50 100 click 1", "mousemove 500 660 click 1", "key --delay 0 ctrl+a"] {
        desktop.change(step);
    }
    desktop.change("type (id:\"quick\")");
    desktop.xdo("key --delay 0 ctrl+s");
    wait_until("the draft is applied", || made(&sandbox).contains("(id:\"quick\"),"));
}

#[test]
#[ignore = "needs Xvfb"]
fn escape_closes_a_colour_picker_and_a_clicked_number_takes_what_is_typed() {
    let sandbox = Sandbox::new();
    let desktop = open(&sandbox, &["--script", "room.ew"]);
    let steps = ["key F2", "mousemove 50 100 click 1", "mousemove 125 189 click 1", "key Escape"];
    // Had Escape opened the menu, this click would only close that.
    for step in steps.into_iter().chain(["mousemove 397 270 click 1", "type 17", "key Return"]) {
        desktop.change(step);
    }
    wait_until("the power is written", || made(&sandbox).contains("Attack(power: 17)"));
    let state = desktop.close(&sandbox);
    assert_eq!((&state["player"]["power"], &state["turn"]), (&19.into(), &2.into()));
}
