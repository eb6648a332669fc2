//! The score, the feats, the day's run, and what there is to put in the journal.

use super::{
    Seen,
    describe::{Line, LineKind, line},
    game::Outset,
};
use crate::{
    content::{Catalog, ChallengeDef, CreatureId, Deed, FeatDef, Label},
    model::{Creatures, GameState, Icon, Items, Seed, challenges, chronicle},
    rules::{
        deeds::{count_of, is_earned, points, score},
        identification::{ItemName, is_unknown},
    },
};
use std::{collections::BTreeSet, sync::Arc};

/// The run that everyone with the same content gets on one day.
#[derive(Clone, Debug, PartialEq)]
pub struct Daily {
    pub seed: Seed,
    pub outset: Outset,
}

impl Daily {
    /// The first of January 2026, in days since 1970.
    const FIRST_DAY: u64 = 20_454;

    /// The day changes at midnight UTC.
    pub fn at(catalog: &Catalog, seconds_since_1970: u64) -> Daily {
        let day = (seconds_since_1970 / (24 * 60 * 60) + 1).saturating_sub(Daily::FIRST_DAY);
        let lot = |purpose: &str, count: usize| (Seed(day).derive(purpose, 0) % count.max(1) as u64) as usize;
        let calling = catalog.callings.ids().nth(lot("daily calling", catalog.callings.iter().len()));
        let hard: Vec<_> = catalog.challenges.iter().filter(|challenge| !challenge.gentle).collect();
        // Every other day is the plain game.
        let challenge = hard.get(lot("daily challenge", hard.len())).filter(|_| day.is_multiple_of(2));
        let outset = Outset {
            calling: calling.map(Into::into),
            challenges: challenge.map(|challenge| challenge.id.clone()).into_iter().collect(),
            daily: u32::try_from(day).ok(),
        };
        Daily { seed: Seed(Seed(day).derive("daily", 0) % 1_000_000_000), outset }
    }
}

impl<'a> Seen<'a> {
    /// All that there is, and not what is in this run.
    pub fn catalog(&self) -> &'a Arc<Catalog> {
        self.world.catalog()
    }

    pub fn deed(&self, deed: Deed) -> i32 {
        count_of(self.world, deed)
    }

    pub fn score(&self) -> i32 {
        score(self.world)
    }

    /// "Kills 40: 200".
    pub fn score_lines(&self) -> Vec<Line> {
        let earned = points(self.world).filter(|&(.., points)| points != 0).map(|(deed, count, points)| match deed {
            Deed::Won | Deed::GoalTaken => format!("{}: {points}", deed.label()),
            _ => format!("{} {count}: {points}", deed.label()),
        });
        let scaled = self.challenges().map(|challenge| format!("{}: {}%", challenge.name, challenge.score));
        earned.chain(scaled).map(|text| line(LineKind::Fact, text)).collect()
    }

    pub fn challenges(&self) -> impl Iterator<Item = &'a Arc<ChallengeDef>> + use<'a> {
        challenges(self.world)
    }

    pub fn daily(&self) -> Option<u32> {
        self.world.run().daily
    }

    /// Those that all holds for at this moment.
    pub fn feats(&self) -> impl Iterator<Item = &'a Arc<FeatDef>> + use<'a> {
        let world = self.world;
        world.catalog().feats.iter().filter(move |feat| is_earned(world, feat))
    }

    pub fn kinds_slain(&self) -> &'a BTreeSet<CreatureId> {
        &chronicle(self.world).slain
    }

    pub fn reactions_seen(&self) -> &'a BTreeSet<Label> {
        &chronicle(self.world).reactions
    }

    /// All that was carried and not worn, by its true name. Empty while the run goes on.
    pub fn left_in_pack(&self) -> Vec<(Icon, String)> {
        let world = self.world;
        let carried = world.all_inside(world.player()).into_iter();
        let unused = carried.filter(|&item| world.run().is_over() && !world.is_worn(item) && !world.is_pouch(item));
        let named = |item| {
            let stack = world.item(item);
            let kind = world.catalog().item(&stack.id);
            let name = ItemName::known(kind).with_quality(world.catalog(), stack).counted(stack.count);
            let note = if is_unknown(world, &stack.id) { " (you never knew)" } else { "" };
            (Icon::of_item(kind), name + note)
        };
        unused.map(named).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::content::{Library, Root};

    #[test]
    fn the_daily_run_changes_at_midnight_and_is_never_gentle() {
        const DAY: u64 = 24 * 60 * 60;
        let catalog = Library::open(&[Root::base()]).build().unwrap();
        let at = |day: u64, second: u64| Daily::at(&catalog, (Daily::FIRST_DAY + day) * DAY + second);
        assert_eq!(at(0, 0).outset.daily, Some(1));
        assert_eq!(at(7, 0), at(7, DAY - 1));
        let year = Vec::from_iter((0..365).map(|day| at(day, 0)));
        assert_eq!(BTreeSet::from_iter(year.iter().map(|daily| daily.seed.0)).len(), 365);
        let challenges = BTreeSet::from_iter(year.iter().flat_map(|daily| &daily.outset.challenges));
        assert_eq!(challenges.len(), 8);
        assert!(challenges.iter().all(|id| id.as_str() != "gentle"));
    }
}
