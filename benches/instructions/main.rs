//! Counts the instructions that turns and loading take, with Valgrind's callgrind.
//!
//! `cargo bench --bench instructions --profile dev -- [OTHER]` also counts them for another build of the game.

mod gas;
mod scenes;

use scenes::Scene;
use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

fn main() {
    let other = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let other = other.map(|path| fs::canonicalize(path).expect("the other build is there"));
    let builds: Vec<PathBuf> = std::iter::once(env!("CARGO_BIN_EXE_emberwick").into()).chain(other).collect();
    println!("{:<48} {:>12} {:>12} {:>8}", "millions of instructions", "this build", "the other", "ratio");
    let count_all = |scene: Scene| {
        let counts: Vec<f64> = builds.iter().map(|build| count(build, &scene) as f64 / 1e6).collect();
        print_row(&scene.name, &counts);
        if let [ours, theirs] = counts[..] {
            print!(" {:>7.2}×", ours / theirs);
        }
        println!();
        counts
    };
    count_all(scenes::ordinary_actions());
    count_all(scenes::fight());
    for scene in [scenes::crowd, scenes::content] {
        let usual = count_all(scene(1));
        let tenfold = count_all(scene(10));
        print_row("  the second over the first", &tenfold.iter().zip(usual).map(|(a, b)| a / b).collect::<Vec<_>>());
        println!();
    }
    // Other builds may have no gases.
    let levels = [4, 7, 10].map(|depth| gas::half_a_level(depth, |script| printed_by(&builds[0], script)));
    for scenes in levels.into_iter().chain([32, 256].map(gas::one_room)) {
        let [clear, smoky] = scenes.each_ref().map(|scene| count(&builds[0], scene) as f64 / 1e6);
        print_row(&scenes[0].name, &[clear]);
        println!();
        print_row(&scenes[1].name, &[smoky]);
        println!(" {:>21.2}×", smoky / clear);
    }
}

/// `None` if the script fails.
fn printed_by(build: &Path, script: &str) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("script.ew"), script).unwrap();
    let output = output_of(Command::new(build).args(["run", "script.ew"]), folder.path());
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into())
}

fn print_row(name: &str, values: &[f64]) {
    print!("{name:<48}");
    for value in values {
        print!(" {value:>12.1}");
    }
}

fn count(build: &Path, scene: &Scene) -> u64 {
    let Some((actions, seeds)) = scene.bot_games.clone() else { return count_script(build, scene) };
    let games: Vec<Scene> = seeds.filter_map(|seed| opening_of_game(build, seed, actions)).collect();
    games.iter().map(|game| count_script(build, game)).sum::<u64>() / games.len() as u64
}

/// Each build records its own, since a replay from other rules would mostly be refused. `None` if the bot dies too soon.
fn opening_of_game(build: &Path, seed: u64, actions: usize) -> Option<Scene> {
    let folder = tempfile::tempdir().unwrap();
    let mut bot = Command::new(build);
    bot.args(["bot", "--games", "1", "--replays", ".", "--seed", &seed.to_string()]);
    succeed(bot, folder.path());
    let replay = fs::read_to_string(folder.path().join(format!("{seed}.ew"))).unwrap();
    let is_head = |line: &&str| ["seed ", "content ", "rules ", "calling ", "#"].iter().any(|it| line.starts_with(it));
    let (head, mut opening): (Vec<&str>, Vec<&str>) = replay.lines().partition(is_head);
    opening.truncate(actions);
    (opening.len() == actions).then(|| Scene { stage: head.join("\n"), script: opening.join("\n"), ..Scene::default() })
}

/// Of the scene's script alone: what it takes to start the game and restore the stage is counted too, and taken off.
fn count_script(build: &Path, scene: &Scene) -> u64 {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("mod.ron"), &scene.ron).unwrap();
    run(Command::new(build), folder, &format!("{}\nsave stage.save\n", scene.stage));
    let [idle, busy] = ["", &scene.script].map(|script| {
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--tool=callgrind", "--callgrind-out-file=counts"]).arg(build);
        let report = run(valgrind, folder, &format!("restore stage.save\n{script}\n")).stderr;
        let report = String::from_utf8_lossy(&report);
        let total = report.lines().find_map(|line| line.split_once("Collected : ")).expect("callgrind's total").1;
        total.trim().parse::<u64>().expect("a count")
    });
    busy - idle
}

fn run(mut command: Command, folder: &Path, script: &str) -> Output {
    fs::write(folder.join("script.ew"), script).unwrap();
    command.args(["run", "script.ew"]);
    succeed(command, folder)
}

fn output_of(command: &mut Command, folder: &Path) -> Output {
    // Away from cargo and the checkout, each build plays its own built-in content.
    command.current_dir(folder).env("EMBERWICK_HOME", folder).env_remove("CARGO_MANIFEST_DIR");
    command.output().unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()))
}

fn succeed(mut command: Command, folder: &Path) -> Output {
    let output = output_of(&mut command, folder);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output
}
