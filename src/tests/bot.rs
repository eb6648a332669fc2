//! Whole games come to an end.

use super::*;
use crate::{
    bot::{Style, play},
    seen::{Seed, Status},
};

#[test]
fn the_bot_finishes_its_games() {
    let styles = [Style::Full, Style::Full, Style::NoLight, Style::NoItems];
    in_parallel(styles.len() as u64, |seed| {
        let style = styles[seed as usize];
        let Status { ending, deepest, depth, turn, .. } = play(base(), Seed(seed), style).status;
        assert!(ending.is_some(), "seed {seed}, {style:?}: stuck at depth {depth} on turn {turn}");
        assert!(deepest > 0, "seed {seed}, {style:?}: never left the island");
    });
}
