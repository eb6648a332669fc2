//! What many games add up to.

use super::{
    game::GameResult,
    measures::{DEPTH_OF_BANDS, Fights},
    shape::Shape,
};
use crate::{
    content::agree_with_counts,
    seen::{Ending, Status},
};
use serde::Serialize;
use std::{collections::BTreeMap, fmt};

#[derive(Clone, Copy, Default, Serialize)]
pub struct Record {
    games: u32,
    wins: u32,
}

impl Record {
    /// Of the share of wins, in points.
    fn standard_error(self) -> f64 {
        let games = f64::from(self.games.max(1));
        let share = f64::from(self.wins) / games;
        (1000.0 * (share * (1.0 - share) / games).sqrt()).round() / 10.0
    }
}

#[derive(Default, Serialize)]
pub struct Report {
    pub games: u32,
    pub wins: u32,
    pub wins_standard_error: f64,
    pub by_calling: BTreeMap<String, Record>,
    pub by_path: BTreeMap<String, Record>,
    /// For each power and each found item, the wins that relied on it.
    pub in_wins: BTreeMap<String, u32>,
    /// Flasks that abilities burnt, and those that a power could still have burnt at the end.
    pub oil_spent: u32,
    pub oil_left: u32,
    pub deaths: u32,
    pub stuck: u32,
    pub stuck_seeds: Vec<u64>,
    pub mean_deepest: f64,
    pub mean_turns: f64,
    pub mean_winning_turns: f64,
    pub deaths_by_depth: BTreeMap<i32, u32>,
    /// Of the deaths, those on the way back up.
    pub deaths_with_goal: u32,
    pub deaths_by_cause: BTreeMap<String, u32>,
    /// Spells of seeing something hunt it, and those in which it used an item or an ability.
    pub fights: u32,
    pub fights_with_items: u32,
    pub fights_with_item_power_or_shutter: u32,
    pub deep_fights: u32,
    pub deep_fights_against_groups: u32,
    pub deep_fights_against_mixed_groups: u32,
    pub fights_by_region: BTreeMap<String, Fights>,
    /// Enemies that died in its line of sight, and those that terrain, a substance or a surge finished.
    pub kills: u32,
    pub kills_by_ground: u32,
    pub deaths_by_ground: u32,
    pub deaths_unannounced: u32,
    pub item_uses: BTreeMap<String, u32>,
    #[serde(flatten)]
    pub shape: Shape,
}

impl Report {
    pub fn of(games: &[GameResult]) -> Report {
        let mut report = Report { games: games.len() as u32, shape: Shape::of(games), ..Report::default() };
        for GameResult { seed, status, path, uses, relied_on, oil_left, measures, .. } in games {
            let has_won = status.ending == Some(Ending::Won);
            let calling = status.calling.as_ref().map_or("none".into(), ToString::to_string);
            let path = path.as_ref().map_or("mixed".into(), ToString::to_string);
            for record in [report.by_calling.entry(calling).or_default(), report.by_path.entry(path).or_default()] {
                record.games += 1;
                record.wins += u32::from(has_won);
            }
            for name in relied_on.iter().filter(|_| has_won) {
                *report.in_wins.entry(name.clone()).or_default() += 1;
            }
            report.oil_spent += measures.oil_spent;
            report.oil_left += oil_left;
            for (region, &fights) in &measures.fights {
                report.fights += fights.fights;
                report.fights_with_items += fights.with_items;
                report.fights_with_item_power_or_shutter += fights.with_anything;
                report.deep_fights += fights.deep;
                report.deep_fights_against_groups += fights.against_groups;
                report.deep_fights_against_mixed_groups += fights.against_mixed_groups;
                *report.fights_by_region.entry(region.clone()).or_default() += fights;
            }
            report.kills += measures.counts.kills;
            report.kills_by_ground += measures.counts.kills_by_ground;
            report.deaths_by_ground += u32::from(measures.counts.has_killed_player);
            report.deaths_unannounced += u32::from(measures.died_unwarned(status.turn));
            match &status.ending {
                Some(Ending::Won) => report.wins += 1,
                Some(Ending::Killed(cause)) => {
                    report.deaths += 1;
                    report.deaths_with_goal += u32::from(status.carries_goal);
                    *report.deaths_by_depth.entry(status.depth).or_default() += 1;
                    *report.deaths_by_cause.entry(cause.clone()).or_default() += 1;
                }
                None => report.stuck_seeds.push(seed.0),
            }
            for (name, count) in uses {
                *report.item_uses.entry(name.clone()).or_default() += count;
            }
        }
        let mean = |value: fn(&Status) -> Option<i32>| {
            let values: Vec<f64> = games.iter().filter_map(|game| value(&game.status)).map(f64::from).collect();
            (values.iter().fold(0.0, |sum, value| sum + value) / values.len().max(1) as f64 * 10.0).round() / 10.0
        };
        Report {
            stuck: report.stuck_seeds.len() as u32,
            wins_standard_error: Record { games: report.games, wins: report.wins }.standard_error(),
            mean_deepest: mean(|status| Some(status.deepest)),
            mean_turns: mean(|status| Some(status.turn)),
            mean_winning_turns: mean(|status| (status.ending == Some(Ending::Won)).then_some(status.turn)),
            ..report
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const MAX_LISTED: usize = 12;
        let percent = |part: u32, whole: u32| 100.0 * f64::from(part) / f64::from(whole.max(1));
        writeln!(
            f,
            "{}: {} won ({:.1}%), {} died, {} stuck",
            agree_with_counts(&format!("{} game(s)", self.games)),
            self.wins,
            percent(self.wins, self.games),
            self.deaths,
            self.stuck
        )?;
        if self.stuck > 0 {
            writeln!(f, "stuck on seeds {:?}", self.stuck_seeds)?;
        }
        writeln!(
            f,
            "mean deepest level {}, mean turns {}, in a win {}",
            self.mean_deepest, self.mean_turns, self.mean_winning_turns
        )?;
        writeln!(
            f,
            "{:.1}% of {} fights used an item or an ability",
            percent(self.fights_with_items, self.fights),
            self.fights
        )?;
        writeln!(
            f,
            "{:.1}% used an item, a power or the shutter",
            percent(self.fights_with_item_power_or_shutter, self.fights)
        )?;
        writeln!(
            f,
            "{:.1}% of those from depth {DEPTH_OF_BANDS} were against a group, and {:.1}% against more than one kind",
            percent(self.deep_fights_against_groups, self.deep_fights),
            percent(self.deep_fights_against_mixed_groups, self.deep_fights)
        )?;
        write!(f, "{}", self.shape)?;
        writeln!(f, "flasks of oil: {} burnt, {} left at the end", self.oil_spent, self.oil_left)?;
        writeln!(f, "wins, with their standard errors:")?;
        let all = ("all".to_owned(), Record { games: self.games, wins: self.wins });
        for (name, record) in std::iter::once((&all.0, &all.1)).chain(&self.by_calling).chain(&self.by_path) {
            let Record { games, wins } = *record;
            writeln!(f, "  {:>5.1}% ± {:.1} of {games:>5} {name}", percent(wins, games), record.standard_error())?;
        }
        writeln!(f, "fights that the weather had a part in:")?;
        for (region, Fights { fights, with_weather, .. }) in &self.fights_by_region {
            writeln!(f, "  {:>5.1}% of {fights:>5} in {region}", percent(*with_weather, *fights))?;
        }
        writeln!(
            f,
            "{:.1}% of {} kills came from terrain and substances",
            percent(self.kills_by_ground, self.kills),
            self.kills
        )?;
        writeln!(
            f,
            "{:.1}% of deaths came from them, and {:.1}% from a hazard that was not announced",
            percent(self.deaths_by_ground, self.deaths),
            percent(self.deaths_unannounced, self.deaths)
        )?;
        writeln!(f, "deaths by depth ({} on the way back):", self.deaths_with_goal)?;
        for (depth, &deaths) in &self.deaths_by_depth {
            writeln!(f, "  {depth:>4} {deaths:>5} {:>5.1}%", percent(deaths, self.deaths))?;
        }
        for (heading, counts) in [
            ("commonest causes of death", &self.deaths_by_cause),
            ("most used items", &self.item_uses),
            ("in most wins", &self.in_wins),
        ] {
            let mut counts: Vec<_> = counts.iter().collect();
            counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
            writeln!(f, "{heading}:")?;
            for (name, count) in counts.into_iter().take(MAX_LISTED) {
                writeln!(f, "  {count:>6} {name}")?;
            }
        }
        Ok(())
    }
}
