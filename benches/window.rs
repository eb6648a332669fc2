//! Measures the real window under Xvfb, on Linux: a stormy frame, the time from a save to the screen, and idling.
//!
//! Each argument names another build of the game, whose frames are measured in turn with this one's.

#[path = "../tests/game/desktop.rs"]
mod desktop;

use desktop::Desktop;
use std::{
    fs,
    io::{BufRead, BufReader},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::mpsc::{Receiver, channel},
    thread::sleep,
    time::{Duration, Instant},
};

const STORM: &str = "seed 7\ntime 23:00\nweather storm\ngive lantern\nuse lantern\n";
const WARM_UP: Duration = Duration::from_secs(3);
const SAMPLE_TIME: Duration = Duration::from_secs(12);
const SAVES: u8 = 15;

struct Game {
    desktop: Desktop,
    home: tempfile::TempDir,
    /// When each frame began, and the content that the one before it drew.
    frames: Receiver<(Instant, String)>,
}

impl Game {
    fn open(binary: &Path, drawing: &str, reduced_effects: bool) -> Game {
        let home = tempfile::tempdir().unwrap();
        fs::write(home.path().join("storm.ew"), format!("# A stormy night in the village.\n{STORM}")).unwrap();
        fs::write(
            home.path().join("settings.json"),
            format!(r#"{{"reduced_effects": {reduced_effects}, "hints": false}}"#),
        )
        .unwrap();
        let mut command = Command::new(binary);
        command.args(["--script", "storm.ew"]).current_dir(home.path()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut desktop = Desktop::open(command.env("EMBERWICK_HOME", home.path()).env("EMBERWICK_TRACE", drawing));
        let (sender, frames) = channel();
        let lines = BufReader::new(desktop.game.stdout.take().unwrap()).lines();
        std::thread::spawn(move || {
            lines.map_while(Result::ok).try_for_each(|line| sender.send((Instant::now(), line)))
        });
        sleep(WARM_UP);
        Game { desktop, home, frames }
    }

    /// In hundredths of a second, over all threads.
    fn cpu_time(&self) -> f64 {
        let stat = fs::read_to_string(format!("/proc/{}/stat", self.desktop.game.id())).unwrap();
        stat.split(' ').skip(13).take(2).map(|ticks| ticks.parse::<f64>().unwrap()).sum()
    }

    /// Milliseconds a frame, and percent of one core.
    fn measure(&self) -> (f64, f64) {
        self.measure_during(|| sleep(SAMPLE_TIME))
    }

    /// To and fro, for as long as a sample takes.
    fn measure_walking(&self, steps_a_second: u64) -> (f64, f64) {
        let keys = format!(
            "key --delay {} --repeat {} Left Right",
            1000 / steps_a_second,
            SAMPLE_TIME.as_secs() * steps_a_second / 2
        );
        self.measure_during(|| _ = self.desktop.xdo(&keys))
    }

    fn measure_during(&self, meanwhile: impl Fn()) -> (f64, f64) {
        self.frames.try_iter().count();
        let before = self.cpu_time();
        let began = Instant::now();
        meanwhile();
        let seconds = began.elapsed().as_secs_f64();
        (seconds * 1000.0 / self.frames.try_iter().count() as f64, (self.cpu_time() - before) / seconds)
    }

    /// The median milliseconds from saving a file to the end of the first frame that shows it.
    fn reload_time(&self) -> f64 {
        let save = |number: u8| {
            // With no input the game would slow down, and this is compared with its usual frame.
            self.desktop.xdo("key Shift_L");
            sleep(Duration::from_millis(400 + 7 * u64::from(number)));
            let before = self.frames.try_iter().last().unwrap().1;
            let patch = format!("(items: [(id: \"lantern\", features: [Light(color: (255, {number}, 0))])])");
            let saved = Instant::now();
            fs::write(self.home.path().join("mods/lantern.ron"), patch).unwrap();
            (self.frames.iter().find(|(_, content)| *content != before).unwrap().0 - saved).as_secs_f64() * 1000.0
        };
        let mut times: Vec<f64> = (0..SAVES).map(save).collect();
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    }
}

fn compare(own: &Path, other: &Path) {
    const ROUNDS: usize = 3;
    let figures = |binary: &Path| {
        let game = Game::open(binary, "lit", false);
        let [(still, _), (walking, _)] = [game.measure(), game.measure_walking(5)];
        drop(game);
        let game = Game::open(binary, "lit", true);
        [still, walking, game.measure().1, game.measure_walking(1).1]
    };
    let rounds = [(); ROUNDS].map(|()| [own, other].map(figures));
    let names = [
        "stormy frame, ms",
        "at five steps a second, ms",
        "waiting with reduced effects, % of a core",
        "a step a second with reduced effects, % of a core",
    ];
    for (figure, name) in names.into_iter().enumerate() {
        let [ours, theirs] = [0, 1].map(|build| {
            let mut all = rounds.map(|round| round[build][figure]);
            all.sort_by(f64::total_cmp);
            all[ROUNDS / 2]
        });
        println!("{name}: {ours:.1} against {theirs:.1} for {}: {:.2}×", other.display(), ours / theirs);
    }
}

fn main() {
    let own = Path::new(env!("CARGO_BIN_EXE_emberwick"));
    for other in std::env::args().skip(1).filter(|argument| !argument.starts_with('-')) {
        compare(own, &PathBuf::from(other).canonicalize().expect("the other build exists"));
    }
    let (unlit_frame, _) = Game::open(own, "unlit", false).measure();
    let (_, reduced_cpu) = Game::open(own, "lit", true).measure();
    let game = Game::open(own, "lit", false);
    let (frame, cpu) = game.measure();
    let reload = game.reload_time();
    let root = game.desktop.xdo("search --maxdepth 0 --name .*");
    game.desktop.xdo(&format!("windowfocus {root}"));
    // The last reload's notice has to run out first.
    sleep(3 * WARM_UP);
    let (_, unfocused_cpu) = game.measure();
    println!("stormy frame {frame:.1} ms, unlit {unlit_frame:.1} ms: {:.2}× (at most 1.5×)", frame / unlit_frame);
    println!("save to screen {reload:.0} ms (at most 100 ms and two frames, {:.0} ms)", 100.0 + 2.0 * frame);
    for (state, idle) in [("with reduced effects", reduced_cpu), ("unfocused", unfocused_cpu)] {
        println!("waiting {state}: {:.1}% of the CPU used animating (under 5%)", 100.0 * idle / cpu);
    }
}
