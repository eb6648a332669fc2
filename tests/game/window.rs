//! The real window under Xvfb. `cargo test` passes over these; `.ci/run` runs them.

mod monkey;
mod system;
mod workshop;

use super::*;
use crate::desktop::{Desktop, wait_until};

const ROOM: &str = "arena\n#############\n#...........#\n#...........#\n#.....@.....#\n#...........#\n#...........#\n#############\nend\ngive torch\nuse torch\n";
/// The middle of the map, where the player is drawn, and the side of a cell.
const PLAYER: (u32, u32) = (496, 293);
const CELL: u32 = 48;

/// Reduced effects hold the picture still, so that a change in it means something.
fn open(sandbox: &Sandbox, arguments: &[&str]) -> Desktop {
    sandbox.write("room.ew", ROOM);
    sandbox.write("mod/empty.ron", "");
    if !sandbox.path("home/settings.json").exists() {
        sandbox.write("home/settings.json", r#"{"reduced_effects": true, "hints": false}"#);
    }
    Desktop::open(sandbox.command().args(["--mod", "mod"]).args(arguments))
}

impl Desktop {
    fn await_turn(&self, turn: i32) {
        let mut last_title = String::new();
        wait_until(&format!("turn {turn}"), || {
            let title = self.xdo("search --name ^Emberwick getwindowname");
            if title != last_title {
                // Shown only if the test fails.
                println!("waiting for turn {turn}: {title}");
                last_title = title;
            }
            last_title.ends_with(&format!("turn {turn}"))
        });
    }

    /// Waits for the turn, and then for the camera, since the cell under a click depends on where that is.
    fn rest_at_turn(&self, turn: i32) {
        self.await_turn(turn);
        let mut last = self.picture();
        wait_until("the picture rests", || {
            std::thread::sleep(std::time::Duration::from_secs(1));
            std::mem::replace(&mut last, self.picture()) == last
        });
    }

    /// Does something that changes the picture, and waits for the picture to come to rest.
    fn change(&self, arguments: &str) {
        let before = self.picture();
        self.xdo(arguments);
        let mut last = before.clone();
        wait_until(&format!("`{arguments}` shows"), || {
            std::thread::sleep(std::time::Duration::from_millis(300));
            std::mem::replace(&mut last, self.picture()) == last && last != before
        });
    }

    /// From the title, through the form and past the opening. Tab does nothing on the map, should that have run out.
    fn begin_run(&self, key: &str) {
        self.change(&format!("key {key}"));
        self.change("key Return");
        self.xdo("key Tab");
    }

    /// Which of red, green and blue is strongest on the floor beside the player.
    fn floor_hue(&self) -> usize {
        let picture = self.picture();
        let total = |channel: usize| {
            (0..CELL).map(|x| u32::from(picture.get_pixel(PLAYER.0 + CELL + x, PLAYER.1 + 5).0[channel])).sum::<u32>()
        };
        (0..3).max_by_key(|&channel| total(channel)).unwrap()
    }

    fn shows_an_error(&self) -> bool {
        self.picture().pixels().filter(|pixel| pixel.0 == [255, 118, 96]).count() > 800
    }

    /// Closes the game as Ctrl-C does, and returns the state that it saved.
    fn close(self, sandbox: &Sandbox) -> serde_json::Value {
        self.stop_by("INT", sandbox)
    }

    fn stop_by(mut self, signal: &str, sandbox: &Sandbox) -> serde_json::Value {
        self.tool("kill", &format!("-{signal} {}", self.game.id()));
        wait_until(&format!("{signal} has stopped the game"), || self.game.try_wait().unwrap().is_some());
        sandbox.script("restore home/run.save\nprint").remove(0)
    }
}

fn place(state: &serde_json::Value) -> [i64; 3] {
    [&state["player"]["x"], &state["player"]["y"], &state["turn"]].map(|number| number.as_i64().unwrap())
}

fn saved_run(sandbox: &Sandbox, name: &str) -> Option<serde_json::Value> {
    let text = fs::read_to_string(sandbox.path("home").join(name)).ok()?;
    Some(serde_json::from_str::<serde_json::Value>(text.lines().nth(1)?).ok()?["run"].take())
}

fn saved_turn(sandbox: &Sandbox, name: &str) -> Option<i64> {
    saved_run(sandbox, name)?["turn"].as_i64()
}

fn torch(color: &str) -> String {
    format!("(items: [(id: \"torch\", features: [Light(color: ({color}))])])")
}

#[test]
#[ignore = "needs Xvfb"]
fn keys_and_clicks_move_the_player() {
    let sandbox = Sandbox::new();
    let desktop = open(&sandbox, &["--script", "room.ew"]);
    desktop.xdo("key Right Right k KP_Left");
    desktop.rest_at_turn(5);
    desktop.change("key Down");
    desktop.rest_at_turn(6);
    desktop.xdo(&format!("mousemove {} {} click 1", PLAYER.0 - 3 * CELL, PLAYER.1));
    desktop.await_turn(9);
    desktop.xdo("keydown Right");
    desktop.await_turn(16);
    desktop.xdo("keyup Right");
    assert_eq!(place(&desktop.close(&sandbox)), [11, 3, 16], "a held key walks to the wall");
}

#[test]
#[ignore = "needs Xvfb"]
fn the_screen_shows_lit_cells_lit_and_dark_cells_dark() {
    let sandbox = Sandbox::new();
    let hall = "arena\n###########\n#.........#\n#.........#\n#.........#\n#.........#\n#.........#\n###########\nend";
    let hall = hall.replacen("#.........#\n#.........#\n#.........#", "#.........#\n#.....#...#\n#...@.....#", 1);
    // The sunrod has shown the whole hall, so that what is dark is remembered, and not merely unknown.
    let stage = format!("{hall}\ngive sunrod\nuse sunrod\ngoto 8 1\ngoto 4 3\nuse sunrod\ngive candle\nuse candle\n");
    sandbox.write("hall.ew", &stage);
    let desktop = open(&sandbox, &["--script", "hall.ew"]);
    desktop.rest_at_turn(3);
    let picture = desktop.picture();
    let mut reds = [Vec::new(), Vec::new()];
    for (x, y) in
        (1..10).flat_map(|x| (1..6).map(move |y| (x, y))).filter(|cell| ![(4, 3), (6, 2), (6, 1)].contains(cell))
    {
        let cell = sandbox.script(&format!("{stage}print cell {x} {y}")).remove(0);
        let middle = (PLAYER.0 + x * CELL - 4 * CELL, PLAYER.1 + y * CELL - 3 * CELL);
        let red = |at: u32| picture.get_pixel(middle.0 - 12 + at % 24, middle.1 - 18 + at / 24).0[0];
        let mut all: Vec<u8> = (0..24 * 24).map(red).collect();
        all.sort();
        reds[usize::from(cell["visible"].as_bool().unwrap())].push(all[all.len() / 2]);
    }
    let [dark, lit] = &reds;
    assert!(dark.len() > 5 && lit.len() > 5 && dark.iter().max() < lit.iter().min(), "{reds:?}");
}

#[test]
#[ignore = "needs Xvfb"]
fn a_step_into_deep_water_is_asked_about() {
    let sandbox = Sandbox::new();
    sandbox.write("pool.ew", "arena\n#######\n#.@==.#\n#.....#\n#######\nend\ngive lantern\nuse lantern\n");
    let desktop = open(&sandbox, &["--script", "pool.ew"]);
    desktop.rest_at_turn(1);
    // Enter takes the first answer, which is to stay.
    for key in ["Right", "Return", "Right"] {
        desktop.change(&format!("key {key}"));
    }
    desktop.await_turn(1);
    desktop.xdo("key 2");
    desktop.await_turn(2);
    assert_eq!(place(&desktop.close(&sandbox)), [5, 2, 2], "the current carries the player to the far shore");
}

#[test]
#[ignore = "needs Xvfb"]
fn one_key_closes_the_shutter_one_dazzles_and_the_powers_are_bought_by_key() {
    let sandbox = Sandbox::new();
    let stage = "give deck_lantern\nuse deck_lantern\nset sparks 2\nspawn orc 9 1 still\n";
    sandbox.write("dark.ew", format!("calling whaler\narena\n###########\n#@........#\n###########\nend\n{stage}"));
    let desktop = open(&sandbox, &["--script", "dark.ew"]);
    desktop.rest_at_turn(1);
    for key in ["s", "shift+p", "Right", "Return", "Escape"] {
        desktop.change(&format!("key {key}"));
    }
    for turn in 2..=5 {
        desktop.xdo("key Right");
        desktop.await_turn(turn);
    }
    desktop.change("key w");
    let state = desktop.close(&sandbox);
    assert_eq!((&state["turn"], &state["player"]["shutter"]), (&5.into(), &"beam".into()));
    assert_eq!(
        (&state["player"]["powers"][0], &state["creatures"][0]["statuses"][0]),
        (&"snuff".into(), &"dazzled".into())
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn a_click_that_wakes_the_window_counts() {
    let sandbox = Sandbox::new();
    let desktop = open(&sandbox, &["--script", "room.ew"]);
    desktop.change("key Down");
    desktop.xdo(&format!("mousemove {} {}", PLAYER.0 - 3 * CELL, PLAYER.1));
    desktop.rest_at_turn(2);
    desktop.xdo("sleep 1 mousedown 1 sleep 0.15 mouseup 1");
    desktop.await_turn(5);
}

#[test]
#[ignore = "needs Xvfb"]
fn panels_fields_and_tab_keep_to_themselves() {
    let sandbox = Sandbox::new();
    let desktop = open(&sandbox, &["--script", "room.ew"]);
    desktop.xdo("mousemove 1150 650 click 1 mousemove 1040 50 click 1 key Tab Tab Tab Right");
    desktop.await_turn(2);
    // The workshop leaves the map in play, so only the field's focus keeps these letters from being steps.
    desktop.change("key F2");
    desktop.change("mousemove 300 104 click 1");
    desktop.change("type hjkll");
    desktop.change("key Escape");
    desktop.xdo("key Tab Down");
    desktop.await_turn(3);
    assert_eq!(place(&desktop.close(&sandbox)), [7, 4, 3]);
}

#[test]
#[ignore = "needs Xvfb"]
fn keys_follow_the_layout() {
    let sandbox = Sandbox::new();
    sandbox.write("home/settings.json", r#"{"reduced_effects": true, "keys": {"West": ["q"]}}"#);
    let desktop = open(&sandbox, &["--script", "room.ew"]);
    // Key codes 38 and 44 are where QWERTY has A and J. AZERTY prints Q on the first.
    for (turn, layout, code) in [(2, "fr", 38), (3, "ru", 44)] {
        desktop.xdo("key Shift_L");
        desktop.tool("setxkbmap", layout);
        desktop.xdo(&format!("sleep 1 key {code}"));
        desktop.await_turn(turn);
    }
    assert_eq!(place(&desktop.close(&sandbox)), [5, 4, 3]);
}

#[test]
#[ignore = "needs Xvfb"]
fn saved_files_change_the_picture() {
    let sandbox = Sandbox::new();
    let [red, green, blue] = [0, 1, 2];
    let desktop = open(&sandbox, &["--script", "room.ew"]);
    let await_hue = |hue, how| wait_until(how, || desktop.floor_hue() == hue);
    await_hue(red, "the torch shines");
    sandbox.write("mod/torch.ron", torch("0, 255, 0"));
    await_hue(green, "an added file shows");
    sandbox.write("mod/torch.ron", torch("0, 0, 255"));
    await_hue(blue, "a save by truncating shows");
    sandbox.write("mod/.torch.swp", torch("0, 255, 0"));
    fs::rename(sandbox.path("mod/.torch.swp"), sandbox.path("mod/torch.ron")).unwrap();
    await_hue(green, "a save by renaming shows");
    sandbox.write("mod/torch.ron", torch("0, 0, 999"));
    wait_until("the error shows", || desktop.shows_an_error());
    assert_eq!(desktop.floor_hue(), green, "the last good content stays");
    sandbox.write("mod/torch.ron", torch("0, 0, 255"));
    fs::rename(sandbox.path("mod/torch.ron"), sandbox.path("mod/renamed.RON")).unwrap();
    await_hue(blue, "a renamed file shows");
    assert!(!desktop.shows_an_error());
    fs::remove_file(sandbox.path("mod/renamed.RON")).unwrap();
    await_hue(red, "a deleted file is gone");
    assert_eq!(place(&desktop.close(&sandbox))[2], 1, "no turn has passed");
}

#[test]
#[ignore = "needs Xvfb"]
fn a_run_begins_at_the_title_and_is_continued() {
    let sandbox = Sandbox::new();
    let desktop = open(&sandbox, &["--seed", "7"]);
    desktop.begin_run("Return");
    desktop.xdo("key period period");
    desktop.await_turn(2);
    assert_eq!(desktop.close(&sandbox)["pack"], sandbox.script("seed 7\nwait 2\nprint")[0]["pack"]);

    // The second time the save is damaged, and the backup is offered.
    for damage in [None, Some("emberwick-save 1 00000000\n{}")] {
        let from = if damage.is_some() { "run.save.bak" } else { "run.save" };
        let turn = saved_turn(&sandbox, from).unwrap() + 1;
        if let Some(damage) = damage {
            sandbox.write("home/run.save", damage);
        }
        let desktop = open(&sandbox, &[]);
        desktop.change("key Return");
        desktop.xdo("key period");
        desktop.await_turn(turn as i32);
        assert_eq!(desktop.close(&sandbox)["turn"], turn);
    }
    assert!(sandbox.path("home/run.save.kept-1").is_file(), "the damaged save is kept");
}

#[test]
#[ignore = "needs Xvfb"]
fn the_daily_run_begins_at_the_title_and_fills_the_journal() {
    let sandbox = Sandbox::new();
    let desktop = open(&sandbox, &["--seed", "7"]);
    desktop.begin_run("2");
    desktop.xdo("key period");
    desktop.await_turn(1);
    desktop.close(&sandbox);
    let run = saved_run(&sandbox, "run.save").unwrap();
    assert!(run["daily"].is_u64() && run["seed"] != 7, "{run}");
    assert!(fs::read_to_string(sandbox.path("home/journal.json")).unwrap().contains("leather_armor"));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_crash_leaves_the_save_and_a_replay() {
    let sandbox = Sandbox::new();
    let mut desktop = open(&sandbox, &["--script", "room.ew"]);
    desktop.xdo("key Right");
    desktop.await_turn(2);
    // Wider than any texture, which the renderer cannot survive.
    desktop.xdo("search --name ^Emberwick windowsize 32000 400");
    wait_until("the game has crashed", || desktop.game.try_wait().unwrap().is_some());
    let replay = fs::read_to_string(sandbox.path("home/crash.ew")).unwrap();
    for script in [format!("{replay}print"), "restore home/run.save\nprint".into()] {
        assert_eq!(place(&sandbox.script(&script)[0]), [7, 3, 2]);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_run_outlives_signals_and_is_saved_at_every_pause() {
    for signal in ["TERM", "HUP", "KILL"] {
        let sandbox = Sandbox::new();
        let desktop = open(&sandbox, &["--script", "room.ew"]);
        desktop.xdo("key Right Right");
        desktop.await_turn(3);
        if signal == "KILL" {
            wait_until("the pause is saved", || saved_turn(&sandbox, "run.save") == Some(3));
        }
        assert_eq!(place(&desktop.stop_by(signal, &sandbox)), [8, 3, 3], "{signal}");
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn a_second_window_leaves_the_run_to_the_first() {
    let sandbox = Sandbox::new();
    let first = open(&sandbox, &["--script", "room.ew"]);
    first.xdo("key Right");
    wait_until("the first has saved", || saved_turn(&sandbox, "run.save") == Some(2));

    let second = open(&sandbox, &[]);
    second.change("key Return");
    second.xdo("key period");
    assert_eq!(second.xdo("search --name ^Emberwick getwindowname"), "Emberwick", "it is still at the title");
    first.xdo("key Right");
    first.await_turn(3);
    assert_eq!(place(&first.close(&sandbox)), [8, 3, 3]);

    second.xdo("key Return");
    second.await_turn(3);
    second.xdo("key Down");
    second.await_turn(4);
    assert_eq!(place(&second.close(&sandbox)), [8, 4, 4]);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_run_whose_mod_is_missing_waits_for_the_players_word() {
    let sandbox = Sandbox::new();
    sandbox.write("gems/a.ron", "(items: [(id: \"garnet\")])");
    sandbox.write("make.ew", "give garnet\nwait 5\nsave home/run.save");
    assert_eq!(sandbox.run(&["run", "make.ew", "--mod", "gems"]).status, Some(0));
    let before = fs::read(sandbox.path("home/run.save")).unwrap();
    let desktop = open(&sandbox, &[]);
    for _ in ["asks", "goes back", "asks again"] {
        desktop.change("key Return");
    }
    assert_eq!(fs::read(sandbox.path("home/run.save")).unwrap(), before);
    desktop.xdo("key 2");
    desktop.await_turn(5);
}

#[test]
#[ignore = "needs Xvfb"]
fn modifiers_are_held_only_while_they_are_down() {
    let sandbox = Sandbox::new();
    let desktop = open(&sandbox, &["--script", "room.ew"]);
    // With Shift still down, the release of Alt is reported as Meta's.
    for (turn, layouts) in [(2, "us"), (3, "us,ru -option grp:alt_shift_toggle")] {
        desktop.xdo("key Shift_L");
        desktop.tool("setxkbmap", layouts);
        desktop.xdo("sleep 1 keydown 64 keydown 50 keyup 64 keyup 50 key 114");
        desktop.await_turn(turn);
    }
    // All within one frame: Ctrl+L is no step east, and the step after it is one.
    desktop.xdo("key --delay 0 37+46 116");
    desktop.await_turn(4);
    assert_eq!(place(&desktop.close(&sandbox)), [8, 4, 4]);
}

#[test]
#[ignore = "needs Xvfb"]
fn one_notch_of_the_wheel_is_one_step_of_zoom() {
    let sandbox = Sandbox::new();
    let desktop = open(&sandbox, &["--script", "room.ew"]);
    desktop.xdo("mousemove 300 200");
    for (button, zoom) in [(4, 1), (4, 2), (5, 1)] {
        desktop.change(&format!("click {button}"));
        let settings: serde_json::Value =
            serde_json::from_slice(&fs::read(sandbox.path("home/settings.json")).unwrap()).unwrap();
        assert_eq!(settings["zoom"], zoom);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn the_first_window_fits_a_small_screen() {
    let sandbox = Sandbox::new();
    let desktop = Desktop::open_on(&mut sandbox.command(), "1366x768", "1.5");
    let geometry = desktop.xdo("search --name ^Emberwick getwindowgeometry --shell");
    let value = |name: &str| geometry.lines().find_map(|line| line.strip_prefix(name)?.parse::<i32>().ok()).unwrap();
    assert!(value("X=") >= 0 && value("X=") + value("WIDTH=") <= 1366, "{geometry}");
    assert!(value("Y=") >= 0 && value("Y=") + value("HEIGHT=") <= 700, "{geometry}");
}
