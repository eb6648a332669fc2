//! Whole games come to an end.

use super::*;
use crate::{
    bot::{Build, Style, play},
    seen::{Seed, Status},
};

#[test]
fn the_bot_finishes_its_games() {
    let styles = [
        Style::Full,
        Style::Full,
        Style::NoLight,
        Style::NoItems,
        Style::AlwaysBright,
        Style::AlwaysDark,
        Style::AttackOnly,
    ];
    in_parallel(styles.len() as u64, |seed| {
        let style = styles[seed as usize];
        let result = play(base(), Seed(seed), style, Build::for_seed(&base(), Seed(seed), None, None));
        let Status { ending, deepest, depth, turn, .. } = result.status;
        assert!(ending.is_some(), "seed {seed}, {style:?}: stuck at depth {depth} on turn {turn}");
        assert!(deepest > 0, "seed {seed}, {style:?}: never left the island");
        for fights in result.measures.fights.values() {
            assert!(fights.against_mixed_groups <= fights.against_groups && fights.against_groups <= fights.deep);
        }
        let aided: u32 = result.measures.fights.values().map(|fights| fights.with_anything).sum();
        assert!(style != Style::AttackOnly || aided == 0, "seed {seed}: more than blows in {aided} fights");
    });
}
