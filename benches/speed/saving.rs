//! What a frame pays for a save late in a run, against encoding the save, which waits for a pause.

use crate::{
    loading::base_library,
    scores::{Scores, Target, timed},
    seen::Game,
};
use std::cell::LazyCell;

/// Turn 6,500, on the way back with the Ember: every level has been made.
const LATE_SAVE: &str = include_str!("../../tests/fixtures/d85a310/saves/way_back.save");

pub fn measure(scores: &mut Scores) {
    let game = LazyCell::new(|| Game::restore(base_library().1, LATE_SAVE).expect("a released save opens"));
    let snapshot = scores.time("saving", "snapshot", 1.0, || {
        let game = &*game;
        timed(|| game.snapshot())
    });
    let whole = scores.time("saving", "whole save", 1.0, || timed(|| game.save()));
    scores.compare("a frame's part of a late save / the whole save", snapshot, whole, Target::Within(0.25));
}
