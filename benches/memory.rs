//! Watches the memory of the real window under Xvfb, on Linux: through a run that the bot wins, played twice, and through 1,000 reloads.

#[path = "../tests/game/desktop.rs"]
mod desktop;

use desktop::Desktop;
use std::{
    fs,
    io::{BufRead, BufReader},
    path::Path,
    process::{Command, Stdio},
    thread::sleep,
    time::Duration,
};

const RELOADS: u32 = 1000;

fn game(home: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_emberwick"));
    command.args(arguments.split(' ')).current_dir(home).env("EMBERWICK_HOME", home).stderr(Stdio::null());
    command
}

/// What the process has written to, in memory or swapped out. With software rendering that includes its textures.
fn megabytes(desktop: &Desktop) -> f64 {
    let status = fs::read_to_string(format!("/proc/{}/status", desktop.game.id())).unwrap();
    let lines = status.lines().filter(|line| ["RssAnon", "RssShmem", "VmSwap"].iter().any(|it| line.starts_with(it)));
    lines.map(|line| line.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap()).sum::<f64>() * 1024.0 / 1e6
}

fn whole_run() {
    let home = tempfile::tempdir().unwrap();
    let is_won = |seed: &u64| {
        let report = game(home.path(), &format!("bot --games 1 --json --replays . --seed {seed}")).output().unwrap();
        serde_json::from_slice::<serde_json::Value>(&report.stdout).unwrap()["wins"] == 1
    };
    let seed = (0..100).find(is_won).expect("a seed that the bot wins");
    // A run keeps the levels that it has left, so only a second can tell that from a leak.
    let replay = fs::read_to_string(home.path().join(format!("{seed}.ew"))).unwrap();
    fs::write(home.path().join("twice.ew"), replay.repeat(2)).unwrap();
    let desktop = Desktop::open(&mut game(home.path(), "--script twice.ew"));
    let mut last = String::new();
    loop {
        sleep(Duration::from_secs(10));
        let title = desktop.xdo("search --name ^Emberwick getwindowname");
        if title == last {
            return;
        }
        println!("{:6.1} MB  seed {seed}, {title}", megabytes(&desktop));
        last = title;
    }
}

fn reloads() {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("lit.ew"), "depth 1\ngive lantern\nuse lantern\n").unwrap();
    fs::write(home.path().join("settings.json"), r#"{"reduced_effects": true}"#).unwrap();
    let mut command = game(home.path(), "--seed 1 --script lit.ew");
    let mut desktop = Desktop::open(command.env("EMBERWICK_TRACE", "lit").stdout(Stdio::piped()));
    // Each frame prints the hash of its content.
    let mut frames = BufReader::new(desktop.game.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut content = frames.next().unwrap();
    for number in 1..=RELOADS {
        // A new sprite has the atlas made again too.
        let rows = format!("\"{}\",", ["1", "2", "3"][number as usize % 3].repeat(16)).repeat(16);
        let sprite = if number % 10 == 0 { format!(r#"(id: "block", rows: [{rows}])"#) } else { String::new() };
        let patch = format!(r#"(sprites: [{sprite}], items: [(id: "lantern", cost: {number})])"#);
        fs::write(home.path().join("mods/lantern.ron"), patch).unwrap();
        content = frames.find(|shown| *shown != content).expect("the game is still running");
        if number % 100 == 0 {
            println!("{:6.1} MB  after {number} reloads", megabytes(&desktop));
        }
    }
}

fn main() {
    whole_run();
    reloads();
}
