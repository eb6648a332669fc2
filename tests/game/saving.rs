//! A process that is killed while it saves.

use super::*;
use std::{thread::sleep, time::Duration};

#[test]
fn a_hundred_kills_during_saves_lose_nothing() {
    let sandbox = Sandbox::new();
    sandbox.script("save run.save");
    sandbox.write("saver.ew", format!("restore run.save\n{}", "wait\nsave run.save\n".repeat(5000)));
    let mut turn = 0;
    let read = || fs::read(sandbox.path("run.save")).unwrap();
    for kill in 0..100 {
        let before = read();
        let mut saver = sandbox.command().args(["run", "saver.ew"]).spawn().unwrap();
        while read() == before {
            assert_eq!(saver.try_wait().unwrap(), None, "the saver stopped by itself");
            sleep(Duration::from_millis(1));
        }
        // From here on it does little but save, so the kills fall all through a save.
        sleep(Duration::from_micros(kill * 97));
        saver.kill().unwrap();
        saver.wait().unwrap();
        let restored = sandbox.script("restore run.save.bak\nrestore run.save\nprint")[0]["turn"].as_i64().unwrap();
        assert!(restored > turn, "kill {kill} took the save back from turn {turn} to {restored}");
        turn = restored;
    }
}
