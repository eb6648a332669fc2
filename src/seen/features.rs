//! The lines of a description that say what each feature does, and when.

use super::{
    Seen,
    describe::{Line, LineKind, line},
};
use crate::{
    content::{
        Condition, Effect, Feature, ItemDef, Kind, StatusId, Variable, Wear, agree_with_counts, describe_conditions,
        listed,
    },
    model::{Creatures, GameState, Items, capitalized},
    rules::{
        features::Scope,
        identification::{display_name, shows_curse},
    },
};
use bevy::ecs::prelude::Entity;

/// How many levels, or points of a counter, are tried in search of the first at which a feature does something.
const LOOKAHEAD: i32 = 12;

/// The conditions that are worth telling. Anyone expects a sword to need wielding, and a lamp to need lighting.
fn asked(feature: &Feature) -> Vec<&Condition> {
    let is_news =
        |condition: &&Condition| !matches!(condition, Condition::Worn | Condition::On) && condition.settled().is_none();
    feature.when().iter().filter(is_news).collect()
}

/// What depends on the foe or on the moment is neither so nor not so just now.
fn is_open(condition: &Condition) -> bool {
    let reads_amount =
        |part: &Condition| matches!(part, Condition::Test(test) if test.reads(|name| *name == Variable::Amount));
    condition.reads_other() || condition.mentions(&reads_amount)
}

impl Seen<'_> {
    /// For an item as it would be in the player's hands.
    pub(super) fn scope_for(&self, item: Entity) -> Scope<'_> {
        Scope::of_item(self.world, item).held_by(self.world.player()).supposing_worn(true)
    }

    /// What a new one of a kind does, with no word of how things stand just now.
    pub fn describe_in_general(&self, def: &ItemDef) -> Vec<String> {
        let told = def.features.iter().filter(|feature| !feature.is_locked());
        told.filter_map(|feature| self.sentence(def, feature, "")).map(|text| capitalized(&text) + ".").collect()
    }

    /// What is not yet unlocked comes last.
    pub(super) fn feature_lines(&self, item: Entity, def: &ItemDef) -> Vec<Line> {
        // Most things have some penalty for when they are cursed, and it is not worth a line until they are.
        let may_be_cursed = shows_curse(self.world, item) || def.curse_chance >= 0.5;
        let told =
            || def.features.iter().filter(|feature| may_be_cursed || !feature.when().contains(&Condition::Cursed));
        let now =
            told().filter(|feature| !feature.is_locked()).filter_map(|feature| self.present_line(item, def, feature));
        let mut later: Vec<_> = told()
            .filter(|feature| feature.is_locked())
            .filter_map(|feature| self.unlocking(item, def, feature))
            .collect();
        later.sort_by_key(|&(level, _)| level);
        let later = later.into_iter().map(|(level, text)| format!("From {level:+}: {}.", capitalized(&text)));
        let mut lines: Vec<Line> = now.chain(later.map(|text| line(LineKind::Dormant, text))).collect();
        lines.extend(self.status_line(def, &lines));
        lines
    }

    /// What the statuses that it gives come to in numbers, for those that `told` speaks of.
    fn status_line(&self, def: &ItemDef, told: &[Line]) -> Option<Line> {
        let mut given = Vec::new();
        for effect in def.features.iter().filter(|feature| !feature.is_locked()).flat_map(Feature::all_effects) {
            if let Effect::Status(id, _) = effect
                && !given.contains(&id)
            {
                given.push(id);
            }
        }
        let explain = |id: &StatusId| {
            let status = self.world.catalog().statuses.get(id.as_str())?;
            told.iter().find(|line| line.text.contains(status.name()))?;
            let text = status.describe(&|kind, id| self.name_in(def, kind, id))?;
            Some(format!("{}: {text}.", capitalized(status.name())))
        };
        let sentences: Vec<String> = given.into_iter().filter_map(explain).collect();
        (!sentences.is_empty()).then(|| line(LineKind::Flavor, sentences.join(" ")))
    }

    fn present_line(&self, item: Entity, def: &ItemDef, feature: &Feature) -> Option<Line> {
        let scope = self.scope_for(item);
        let level = self.world.item(item).shown_level();
        let asked = asked(feature);
        let (kind, mark) = match () {
            _ if asked.iter().any(|condition| !is_open(condition) && !scope.holds(condition)) => {
                (LineKind::Dormant, " (not now)")
            }
            _ if asked.is_empty() || asked.iter().any(|condition| is_open(condition)) => (LineKind::Fact, ""),
            _ => (LineKind::Active, " (as now)"),
        };
        let read =
            feature.variables().iter().filter(|variable| **variable != Variable::Level && feature.text().is_none());
        let read: Vec<String> = read.map(|variable| variable.phrase(&|kind, id| self.name_in(def, kind, id))).collect();
        match self.sentence(def, &scope.resolve_at(level, feature), mark) {
            Some(text) if !read.is_empty() => Some(line(kind, format!("{text}. This varies with {}.", listed(&read)))),
            Some(text) => Some(line(kind, text + ".")),
            None => Some(line(LineKind::Dormant, self.supposing(item, def, feature)? + ".")),
        }
    }

    /// With `changed` in place of what one name stands for.
    fn resolved_with(&self, item: Entity, feature: &Feature, changed: (&Variable, i32)) -> Option<Feature> {
        let scope = self.scope_for(item);
        feature.resolved(&|variable| match variable {
            _ if variable == changed.0 => Some(changed.1),
            Variable::Level => Some(self.world.item(item).shown_level()),
            _ => (!variable.is_of_other()).then(|| scope.read(variable)),
        })
    }

    /// The next level at which a feature works, and what it does then.
    fn unlocking(&self, item: Entity, def: &ItemDef, feature: &Feature) -> Option<(i32, String)> {
        let level = self.world.item(item).shown_level();
        (level + 1..=level + LOOKAHEAD).find_map(|level| {
            let then = self.resolved_with(item, feature, (&Variable::Level, level)).filter(|then| !then.is_locked())?;
            Some((level, self.sentence(def, &then, "")?))
        })
    }

    /// For a feature that comes to nothing just now: "with notches at 1, it adds 1 to each blow".
    fn supposing(&self, item: Entity, def: &ItemDef, feature: &Feature) -> Option<String> {
        let variable = feature.variables().iter().find(|variable| **variable != Variable::Level)?;
        (1..=LOOKAHEAD).find_map(|value| {
            let text = self.sentence(def, &self.resolved_with(item, feature, (variable, value))?, "")?;
            Some(format!("with {} at {value}: {text}", variable.phrase(&|kind, id| self.name_in(def, kind, id))))
        })
    }

    fn name_in(&self, def: &ItemDef, kind: Kind, id: &str) -> String {
        match def.counters.iter().find(|counter| counter.id.as_str() == id) {
            Some(counter) if kind == Kind::Counter => counter.name.to_string(),
            _ => display_name(self.world.catalog(), kind, id),
        }
    }

    /// A feature with its conditions, and no last full stop. `mark` follows the conditions.
    pub(super) fn sentence(&self, def: &ItemDef, feature: &Feature, mark: &str) -> Option<String> {
        let names = |kind, id: &str| self.name_in(def, kind, id);
        let text = feature.describe(&names)?;
        let conditions = agree_with_counts(&describe_conditions(&asked(feature), &names));
        let works_unworn = def.has::<Wear>()
            && feature.when().is_empty()
            && feature.is_passive()
            && (feature.is_stat() || matches!(feature, Feature::Resist(_)));
        Some(match feature {
            Feature::Ability(_) if !conditions.is_empty() => format!("{text}. Only while {conditions}{mark}"),
            // Words of its own are taken to give its conditions too.
            _ if feature.text().is_some() => text + mark,
            _ if works_unworn => format!("{text}, even from the pack"),
            _ if conditions.is_empty() => text,
            Feature::Trigger(_) | Feature::Consume(_) | Feature::Container(_) => {
                format!("while {conditions}{mark}: {text}")
            }
            _ if text.contains(',') => format!("{text}, while {conditions}{mark}"),
            _ => format!("{text} while {conditions}{mark}"),
        })
    }
}
