//! Descriptions, generated from the features that the player knows of.

use super::Seen;
use crate::{
    content::Wear,
    model::{GameState, Items, Serial, capitalized},
    rules::{
        equipment::SPEED_LOST_A_PENALTY,
        identification::{knowledge, may_have_secrets},
        trade::is_labelled,
    },
};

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
}
