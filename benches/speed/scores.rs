//! Times things with Criterion, and sets their ratios beside the targets.

use criterion::{Criterion, SamplingMode};
use std::{
    fmt,
    hint::black_box,
    time::{Duration, Instant},
};

const SAMPLES: usize = 10;

#[derive(Clone, Copy)]
pub enum Figure {
    Seconds(f64),
    Bytes(f64),
}

impl Figure {
    pub fn value(self) -> f64 {
        let (Figure::Seconds(value) | Figure::Bytes(value)) = self;
        value
    }

    pub fn per(self, count: usize) -> Figure {
        match self {
            Figure::Seconds(seconds) => Figure::Seconds(seconds / count as f64),
            Figure::Bytes(bytes) => Figure::Bytes(bytes / count as f64),
        }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&match *self {
            Figure::Seconds(seconds) if seconds < 1e-3 => format!("{:.2} µs", seconds * 1e6),
            Figure::Seconds(seconds) => format!("{:.2} ms", seconds * 1e3),
            Figure::Bytes(bytes) => format!("{:.0} kB", bytes / 1e3),
        })
    }
}

#[derive(Clone, Copy)]
pub enum Target {
    /// At least this many times as fast as the yardstick.
    Faster(f64),
    /// At most this many times the yardstick.
    Within(f64),
}

/// How long `work` takes. Dropping its result is left out, for us and for the peers alike.
pub fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let _result = black_box(work());
    start.elapsed()
}

pub struct Scores {
    criterion: Criterion,
    rows: Vec<String>,
}

impl Scores {
    pub fn from_args() -> Scores {
        let brief = Criterion::default().sample_size(SAMPLES).warm_up_time(Duration::from_millis(200)).nresamples(5000);
        Scores { criterion: brief.configure_from_args(), rows: Vec::new() }
    }

    /// The mean time that `once` reports in the best of ten samples over about `seconds`, since a shared machine only
    /// ever adds time. `None` if the command line left it out.
    pub fn time(
        &mut self,
        subject: &str,
        name: &str,
        seconds: f64,
        mut once: impl FnMut() -> Duration,
    ) -> Option<Figure> {
        let mut means: Vec<f64> = Vec::new();
        let mut group = self.criterion.benchmark_group(subject);
        group.sampling_mode(SamplingMode::Flat).measurement_time(Duration::from_secs_f64(seconds));
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|iterations| {
                let total: Duration = (0..iterations).map(|_| once()).sum();
                means.push(total.as_secs_f64() / iterations as f64);
                total
            });
        });
        group.finish();
        // The earlier ones were the warm-up.
        means.into_iter().rev().take(SAMPLES).min_by(f64::total_cmp).map(Figure::Seconds)
    }

    /// Adds a row to the table, if both sides were measured.
    pub fn compare(&mut self, what: &str, ours: Option<Figure>, yardstick: Option<Figure>, target: Target) {
        let Some((ours, yardstick)) = ours.zip(yardstick) else { return };
        let share = ours.value() / yardstick.value();
        let (ratio, wanted, is_met) = match target {
            Target::Faster(times) => (1.0 / share, format!("≥ {times}× as fast"), 1.0 / share >= times),
            Target::Within(times) => (share, format!("≤ {times}×"), share <= times),
        };
        let verdict = if is_met { "met" } else { "MISSED" };
        self.rows.push(format!("{what:<68} {ours:>11} {yardstick:>11} {ratio:>7.2}×  {wanted:<14} {verdict}"));
    }

    pub fn print(&self) {
        self.criterion.final_summary();
        if self.rows.is_empty() {
            return;
        }
        println!("\n{:<68} {:>11} {:>11} {:>8}  target", "", "measured", "yardstick", "ratio");
        for row in self.rows.iter() {
            println!("{row}");
        }
        if cfg!(debug_assertions) {
            println!("\nThis build has debug assertions and the peers do not, so it understates our speed.");
        }
    }
}
