//! Descriptions, generated from the features that the player knows of.

use super::{Seen, items::SeenItem};
use crate::{
    content::{Choice, Condition, Feature, ItemDef, Phrase, Stat, Wear, listed},
    model::{Creatures, GameState, Items, Serial, capitalized},
    rules::{
        equipment::{SPEED_LOST_A_PENALTY, Stats, displaced_by},
        features::{all_hold, holds, would_hold},
        identification::{apparent_def, display_name, knowledge, shows_curse},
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
}

fn line(kind: LineKind, text: impl AsRef<str>) -> Line {
    Line { text: capitalized(text.as_ref()), kind }
}

impl Seen<'_> {
    pub fn describe(&self, serial: Serial) -> Vec<Line> {
        let Some(entity) = self.visible_item(serial) else { return Vec::new() };
        let world = self.world;
        let item = self.seen_item(entity);
        let apparent = &item.apparent;
        let id = &world.item(entity).id;
        let in_disguise = item.is_unknown() && !world.bearer(entity).is_some_and(|bearer| world.is_trader(bearer));
        let mut lines: Vec<Line> = (!apparent.description.is_empty())
            .then(|| line(LineKind::Flavor, &apparent.description))
            .into_iter()
            .collect();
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
        for (what, state) in [("Fuel", item.fuel), ("Charges", item.charges), ("Durability", item.durability)] {
            lines.extend(state.map(|(left, full)| line(LineKind::Fact, format!("{what}: {left} of {full}."))));
        }
        if apparent.initiative_penalty != 0 {
            lines.push(line(
                LineKind::Fact,
                format!("{:+} speed while worn.", -SPEED_LOST_A_PENALTY * apparent.initiative_penalty),
            ));
        }
        match item.cursed {
            Some(true) => lines.push(line(LineKind::Worse, "Cursed: once on, it will not come off.")),
            None if apparent.has::<Wear>()
                && (apparent.curse_chance > 0.0 || in_disguise)
                && world.parent(entity).is_none_or(|parent| world.is_item(parent) || world.is_player(parent)) =>
            {
                lines.push(line(
                    LineKind::Fact,
                    if apparent.curse_chance >= 0.5 { "It is very likely cursed." } else { "It might be cursed." },
                ));
            }
            _ => {}
        }
        lines.extend(self.comparison(&item));
        lines.push(line(
            LineKind::Fact,
            format!("Weight {}, worth {} gold.", (apparent.weight * 100.0).round() / 100.0, apparent.cost),
        ));
        lines
    }

    pub(super) fn feature_lines(&self, item: Entity, def: &ItemDef) -> Vec<Line> {
        let world = self.world;
        let names = |kind, id: &str| display_name(world.catalog(), kind, id);
        let describe = |feature: &Feature| {
            let text = feature.describe(&names).filter(|text| !text.is_empty())?;
            let when = feature.when();
            // Most things have some penalty for when they are cursed, and it is not worth a line until they are.
            if when.contains(&Condition::Cursed) && !shows_curse(world, item) && def.curse_chance < 0.5 {
                return None;
            }
            if when.is_empty() {
                return Some(line(LineKind::Fact, format!("{text}.")));
            }
            let state = |condition: &Condition| {
                format!("{} ({})", condition.phrase(&names), if holds(world, item, condition) { "yes" } else { "no" })
            };
            let kind = if all_hold(world, item, when) { LineKind::Active } else { LineKind::Dormant };
            Some(line(kind, format!("{text}, while {}.", listed(&when.iter().map(state).collect::<Vec<_>>()))))
        };
        def.features.iter().filter_map(describe).collect()
    }

    /// How each stat would change if an item were put on in place of what is there, and for power, its mean blow.
    pub fn change_if_worn(&self, item: &SeenItem) -> Option<(Vec<(Stat, f32)>, Vec<SeenItem>)> {
        let world = self.world;
        let entity = self.visible_item(item.serial).filter(|_| !item.equipped)?;
        let displaced = displaced_by(world, world.player(), &item.apparent, &item.apparent.first::<Wear>()?.slot);
        let mut before = Stats::default();
        let mut after = Stats::default();
        let count = |stats: &mut Stats, item: Entity, def: &ItemDef, worn| {
            stats.add_item(
                def,
                worn,
                def.features.iter().filter(|feature| would_hold(world, item, feature.when(), worn)),
            )
        };
        count(&mut after, entity, &item.apparent, true);
        if item.letter.is_some() {
            count(&mut before, entity, &item.apparent, false);
        }
        for &worn in &displaced {
            count(&mut before, worn, apparent_def(world, worn), true);
            count(&mut after, worn, apparent_def(world, worn), false);
        }
        let value = |stats: &Stats, stat| if stat == Stat::Power { stats.mean_blow() } else { stats.get(stat) as f32 };
        let changes = Stat::ALL
            .iter()
            .map(|&stat| (stat, value(&after, stat) - value(&before, stat)))
            .filter(|&(_, change)| change != 0.0);
        Some((changes.collect(), displaced.into_iter().map(|worn| self.seen_item(worn)).collect()))
    }

    fn comparison(&self, item: &SeenItem) -> Vec<Line> {
        let Some((changes, displaced)) = self.change_if_worn(item) else { return Vec::new() };
        let displaced: Vec<String> = displaced.into_iter().map(|worn| worn.name).collect();
        let heading = if displaced.is_empty() {
            "If equipped".into()
        } else {
            format!("In place of your {}", listed(&displaced))
        };
        let change = |&(stat, by): &(Stat, f32)| {
            let kind = if (by > 0.0) != (stat == Stat::Appetite) { LineKind::Better } else { LineKind::Worse };
            line(kind, format!("{heading}: {}.", stat.describe_change(&format!("{by:+}"))))
        };
        changes.iter().map(change).collect()
    }
}
