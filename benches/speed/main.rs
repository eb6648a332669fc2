//! The speed targets, each as a ratio within one run. `cargo measure -- sight` runs one subject.

// The library's only interface is `run`, so its floors are compiled in as modules.
#[allow(dead_code, unused_imports)]
#[path = "../../src/content/mod.rs"]
mod content;
#[allow(dead_code, unused_imports)]
#[path = "../../src/model/mod.rs"]
mod model;
#[allow(dead_code, unused_imports)]
#[path = "../../src/rules/mod.rs"]
mod rules;
#[allow(dead_code, unused_imports)]
#[path = "../../src/save/mod.rs"]
mod save;
#[allow(dead_code, unused_imports)]
#[path = "../../src/seen/mod.rs"]
mod seen;

mod heap;
mod loading;
mod maps;
mod memory;
mod peers;
mod relight;
mod saving;
mod scores;
mod sight;
mod turns;

fn main() {
    let mut scores = scores::Scores::from_args();
    // Loading comes first: on a heap that the crowds have broken up, its yardstick is unfairly slow.
    for subject in
        [loading::measure, sight::measure, relight::measure, turns::measure, saving::measure, memory::measure]
    {
        subject(&mut scores);
    }
    scores.print();
}
