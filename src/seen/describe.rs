//! Descriptions, generated from the features that the player knows of.

use super::Seen;
use crate::{
    content::{Condition, Feature, ItemDef, Kind, Phrase, Variable, Wear, listed},
    model::{Creatures, GameState, Items, Serial, capitalized},
    rules::{
        equipment::SPEED_LOST_A_PENALTY,
        features::Scope,
        identification::{display_name, knowledge, may_have_secrets, shows_curse},
        trade::is_labelled,
    },
};
use bevy::ecs::prelude::Entity;

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub text: String,
    pub kind: LineKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineKind {
    Flavor,
    Fact,
    /// A feature whose conditions hold now.
    Active,
    Dormant,
    Better,
    Worse,
    /// What one more level would add.
    Next,
}

pub(super) fn line(kind: LineKind, text: impl AsRef<str>) -> Line {
    Line { text: capitalized(text.as_ref()), kind }
}

impl Seen<'_> {
    pub fn describe(&self, serial: Serial) -> Vec<Line> {
        let Some(entity) = self.visible_item(serial) else { return Vec::new() };
        let world = self.world;
        let item = self.seen_item(entity);
        let apparent = &item.apparent;
        let id = &world.item(entity).id;
        let in_disguise = item.is_unknown() && !is_labelled(world, entity);
        let mut lines: Vec<Line> = (!apparent.description.is_empty())
            .then(|| line(LineKind::Flavor, &apparent.description))
            .into_iter()
            .collect();
        let affixes = item.affixes.iter().flatten().filter_map(|id| world.catalog().affixes.get(id.as_str()));
        lines.extend(
            affixes
                .filter(|affix| !affix.description.is_empty())
                .map(|affix| line(LineKind::Flavor, &affix.description)),
        );
        if in_disguise {
            let is_pooled = world.def(entity).pool().is_some();
            lines.push(line(
                LineKind::Fact,
                if is_pooled { "You do not know what it does." } else { "There is more to it than meets the eye." },
            ));
            if if is_pooled { knowledge(world).has_sensed(id) } else { item.cursed.is_some() } {
                let is_bad = world.def(entity).harmful;
                lines.push(if is_bad {
                    line(LineKind::Worse, "Its magic is bad.")
                } else {
                    line(LineKind::Better, "Its magic is good.")
                });
            }
        } else if let Some(magic) = &apparent.magic {
            lines.push(line(LineKind::Fact, format!("{:?} magic.", magic.class)));
        }
        lines.extend(self.feature_lines(entity, apparent));
        lines.extend(self.comparison(&item));
        if item.level.is_some() || !in_disguise {
            lines.extend(self.next_level_lines(&item));
        }
        if item.level.is_none()
            && !in_disguise
            && !is_labelled(world, entity)
            && may_have_secrets(world.catalog(), apparent)
        {
            lines.push(line(LineKind::Fact, "It may have a level or an affix, which would show once you tried it."));
        }
        for counter in item.counters.iter().flatten().filter(|counter| !counter.name.is_empty()) {
            lines.push(line(LineKind::Fact, format!("{}: {}.", counter.name, counter.amount().replace('/', " of "))));
        }
        for (what, state) in [("Fuel", item.fuel), ("Charges", item.charges), ("Durability", item.durability)] {
            lines.extend(state.map(|(left, full)| line(LineKind::Fact, format!("{what}: {left} of {full}."))));
        }
        if apparent.initiative_penalty != 0 {
            lines.push(line(
                LineKind::Fact,
                match SPEED_LOST_A_PENALTY * apparent.initiative_penalty {
                    slower @ 0.. => format!("Makes you {slower}% slower."),
                    slower => format!("Makes you {}% faster.", -slower),
                },
            ));
        }
        match item.cursed {
            Some(true) => lines.push(line(LineKind::Worse, "Cursed: once on, it will not come off.")),
            None if apparent.has::<Wear>()
                && (apparent.curse_chance > 0.0 || in_disguise)
                && !is_labelled(world, entity) =>
            {
                lines.push(line(
                    LineKind::Fact,
                    if apparent.curse_chance >= 0.5 { "It is very likely cursed." } else { "It might be cursed." },
                ));
            }
            _ => {}
        }
        if item.is_junk {
            lines.push(line(
                LineKind::Fact,
                "You dropped your last one, so these are left lying until you pick one up.",
            ));
        }
        lines.push(line(
            LineKind::Fact,
            format!("Weight {}, worth {} gold.", (apparent.weight * 100.0).round() / 100.0, apparent.cost),
        ));
        lines
    }

    pub(super) fn feature_lines(&self, item: Entity, def: &ItemDef) -> Vec<Line> {
        let scope = self.scope_for(item);
        let level = self.world.item(item).shown_level();
        let describe = |feature: &Feature| {
            let when = feature.when();
            // Most things have some penalty for when they are cursed, and it is not worth a line until they are.
            if when.contains(&Condition::Cursed) && !shows_curse(self.world, item) && def.curse_chance < 0.5 {
                return None;
            }
            let text = self.sentence(def, &scope.resolve_at(level, feature))?;
            let asked = || when.iter().filter(|condition| !goes_without_saying(condition));
            // What depends on the foe or on the moment is neither so nor not so just now.
            let is_open = |condition: &Condition| {
                condition.reads_other()
                    || condition.mentions(
                        &|part| matches!(part, Condition::Test(test) if test.reads(|name| *name == Variable::Amount)),
                    )
            };
            Some(match () {
                _ if asked().any(|condition| !is_open(condition) && !scope.holds(condition)) => {
                    line(LineKind::Dormant, format!("{text} (not now)."))
                }
                _ if asked().count() == 0 || asked().any(is_open) => line(LineKind::Fact, format!("{text}.")),
                _ => line(LineKind::Active, format!("{text} (as now).")),
            })
        };
        def.features.iter().filter_map(describe).collect()
    }

    /// For an item as it would be in the player's hands.
    pub(super) fn scope_for(&self, item: Entity) -> Scope<'_> {
        Scope::of_item(self.world, item).held_by(self.world.player()).supposing_worn(true)
    }

    /// A feature with its conditions, and no full stop.
    pub(super) fn sentence(&self, def: &ItemDef, feature: &Feature) -> Option<String> {
        let catalog = self.world.catalog();
        let names = |kind, id: &str| match def.counters.iter().find(|counter| counter.id.as_str() == id) {
            Some(counter) if kind == Kind::Counter => counter.name.to_string(),
            _ => display_name(catalog, kind, id),
        };
        let text = feature.describe(&names)?;
        let asked = feature.when().iter().filter(|condition| !goes_without_saying(condition));
        let conditions: Vec<String> = asked.map(|condition| condition.phrase(&names)).collect();
        let works_unworn = def.has::<Wear>()
            && feature.when().is_empty()
            && (feature.is_stat() || matches!(feature, Feature::Resist(_)));
        let (first, rest) =
            text.split_once(". ").map_or((&text[..], String::new()), |(first, rest)| (first, format!(". {rest}")));
        Some(match () {
            _ if works_unworn && feature.is_passive() => format!("{first}, even from the pack{rest}"),
            _ if conditions.is_empty() => text.clone(),
            _ => format!("{first}, while {}{rest}", listed(&conditions)),
        })
    }
}

/// Anyone expects a sword to need wielding, and a lamp to need lighting.
fn goes_without_saying(condition: &Condition) -> bool {
    matches!(condition, Condition::Worn | Condition::On)
}
