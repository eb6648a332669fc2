//! The heap in use after many reloads and changes of level, against what it was before them.

use crate::{
    heap::Meter,
    loading::{base_library, mod_file, reload},
    model::Seed,
    scores::{Scores, Target, timed},
    seen::{Game, Stage},
};

/// The replay gains a line for each reload, and that is meant to be kept.
const FLAT: Target = Target::Within(1.02);
/// Enough to have made every level and grown every buffer.
const SETTLING: usize = 40;
/// It divides the number of changes, so that both readings are taken on the same level.
const LEVELS: i32 = 10;

pub fn measure(scores: &mut Scores) {
    watch(scores, "reloads", 1000, reloader);
    watch(scores, "changes of level", 200, traveller);
}

/// `begin` starts a game, and returns the step that is to be repeated in it.
fn watch<Step: FnMut()>(scores: &mut Scores, name: &str, times: usize, begin: fn() -> Step) {
    let mut timed_step = None;
    let time = scores.time("memory", name, 1.0, || timed(timed_step.get_or_insert_with(begin)));
    if time.is_none() {
        return;
    }
    let meter = Meter::start();
    let mut step = begin();
    for _ in 0..SETTLING {
        step();
    }
    let before = meter.in_use();
    for _ in 0..times {
        step();
    }
    let after = meter.in_use();
    scores.compare(&format!("heap after {times} {name} / before"), Some(after), Some(before), FLAT);
}

fn reloader() -> impl FnMut() {
    let (mut library, catalog) = base_library();
    let mut game = Game::new(catalog, Seed(1));
    let mut version = 0;
    move || {
        version += 1;
        game.rebind(reload(&mut library, mod_file(0, version)));
    }
}

fn traveller() -> impl FnMut() {
    let mut game = Game::new(base_library().1, Seed(1));
    let mut depth = 0;
    move || {
        depth = (depth + 1) % LEVELS;
        game.cheats().stage(Stage::Depth(depth)).expect("the dungeon is this deep");
        game.take_cues();
    }
}
