//! The real window under Xvfb. `cargo test` passes over these; `.ci/run` runs them.

use super::{desktop::*, *};

const ROOM: &str = "arena\n#############\n#...........#\n#...........#\n#.....@.....#\n#...........#\n#...........#\n#############\nend\ngive torch\nuse torch\n";
/// The middle of the map, where the player is drawn, and the side of a cell.
const PLAYER: (u32, u32) = (496, 293);
const CELL: u32 = 32;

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
        wait_until(&format!("turn {turn}"), || {
            self.xdo("search --name ^Emberwick getwindowname").ends_with(&format!("turn {turn}"))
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
    fn close(mut self, sandbox: &Sandbox) -> serde_json::Value {
        self.tool("kill", &format!("-INT {}", self.game.id()));
        self.game.wait().unwrap();
        sandbox.script("restore home/run.save\nprint").remove(0)
    }
}

fn place(state: &serde_json::Value) -> [i64; 3] {
    [&state["player"]["x"], &state["player"]["y"], &state["turn"]].map(|number| number.as_i64().unwrap())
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
    desktop.await_turn(5);
    desktop.change("key Down");
    desktop.xdo(&format!("mousemove {} {} click 1", PLAYER.0 - 3 * CELL, PLAYER.1));
    desktop.await_turn(9);
    desktop.xdo("keydown Right");
    desktop.await_turn(16);
    desktop.xdo("keyup Right");
    assert_eq!(place(&desktop.close(&sandbox)), [11, 3, 16], "a held key walks to the wall");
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
    let (sandbox, [red, green, blue]) = (Sandbox::new(), [0, 1, 2]);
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
    desktop.change("key Return");
    desktop.change("key Return");
    desktop.xdo("key period period");
    desktop.await_turn(2);
    assert_eq!(desktop.close(&sandbox)["pack"], sandbox.script("seed 7\nwait 2\nprint")[0]["pack"]);

    // The second time the save is damaged, and the backup, from before the last step, is offered.
    for damage in [None, Some("emberwick-save 1 00000000\n{}")] {
        if let Some(damage) = damage {
            sandbox.write("home/run.save", damage);
        }
        let desktop = open(&sandbox, &[]);
        desktop.change("key Return");
        desktop.xdo("key period");
        desktop.await_turn(3);
        assert_eq!(desktop.close(&sandbox)["turn"], 3);
    }
    assert!(sandbox.path("home/run.save.kept-1").is_file(), "the damaged save is kept");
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
