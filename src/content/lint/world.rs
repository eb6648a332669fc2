//! What can never act in a creature, a status or a terrain.

use crate::content::{
    catalog::Catalog,
    merge::{EntryGroup, Report},
    schema::{Agent, Attribute, Behaviour, Effect, Subject},
    sections::Sections,
};

/// As a file writes it, less its brackets.
pub fn name_of(effect: &Effect) -> String {
    format!("{effect:?}").chars().take_while(char::is_ascii_alphabetic).collect()
}

pub(super) fn report_useless<E>(group: &EntryGroup<E>, field: &str, why: &str, report: &mut Report) {
    report.field(group.place_of(field), field, format!("the `{field}` of `{}` does nothing: {why}", group.id));
}

/// These effects come from no item, and without `has_user` from no creature either.
fn check_effects<E>(group: &EntryGroup<E>, field: &str, effects: &[Effect], has_user: bool, report: &mut Report) {
    for effect in effects {
        let lacks = match effect {
            Effect::Blink | Effect::Swap | Effect::OnUser(_) if !has_user => "no user",
            _ if effect.subject() == Subject::Item => "no item; put it in `OnPack([…])` to reach what is carried",
            _ => continue,
        };
        let cause =
            format!("`{}` in the `{field}` of `{}` has nothing to act on: there is {lacks}", name_of(effect), group.id);
        report.field(group.place_of(field), field, cause);
    }
}

pub fn check(catalog: &Catalog, sections: &Sections, report: &mut Report) {
    for (def, group) in catalog.creatures.iter().zip(&sections.creatures.list) {
        check_effects(group, "on_hit", &def.on_hit, true, report);
        check_effects(group, "on_death", &def.on_death, false, report);
        for phase in &def.phases {
            check_effects(group, "phases", &phase.effects, true, report);
        }
        for behaviour in &def.behaviours {
            if let Behaviour::Casts { effects, .. } | Behaviour::Tends { effects, .. } = behaviour {
                check_effects(group, "behaviours", effects, true, report);
            }
        }
        for counter in def.counters.iter().filter(|counter| Attribute::names().any(|name| name == counter.id.as_str()))
        {
            let cause = format!(
                "`holder.{0}` and `other.{0}` read the stat, and never this counter of `{1}`",
                counter.id, def.id
            );
            report.field(group.place_of("counters"), "counters", cause);
        }
        let acts_on_creatures = |effect: &Effect| {
            effect.subject() == Subject::Creatures
                && !matches!(effect, Effect::Damage(_) | Effect::Burn(_) | Effect::Harm(..))
        };
        if def.is_peaceful() && !def.on_hit.is_empty() {
            report_useless(group, "on_hit", "a peaceful creature never strikes", report);
        } else if def.on_hit_chance == 0.0 && !def.on_hit.is_empty() {
            report_useless(group, "on_hit", "its `on_hit_chance` is 0", report);
        }
        if def.is_peaceful() && !def.on_death.is_empty() {
            report_useless(group, "on_death", "a peaceful creature never dies", report);
        } else if def.death_radius == 0 && !def.on_death.is_empty() && def.on_death.iter().all(acts_on_creatures) {
            report_useless(group, "on_death", "with no `death_radius`, nobody is there", report);
        }
    }
    for (def, group) in catalog.statuses.iter().zip(&sections.statuses.list) {
        check_effects(group, "each_turn", &def.each_turn, false, report);
        check_effects(group, "on_end", &def.on_end, false, report);
    }
    for (def, group) in catalog.affixes.iter().zip(&sections.affixes.list) {
        if !catalog.items.iter().any(|item| def.fits(item)) {
            report_useless(group, "fits", "no item has such an id or tag", report);
        }
    }
    for (def, group) in catalog.terrain.iter().zip(&sections.terrain.list) {
        check_effects(group, "effects", &def.effects, false, report);
        if def.solid && def.plunge.is_none() && !def.effects.is_empty() {
            report_useless(group, "effects", "nobody can step on what is `solid`", report);
        }
        check_effects(group, "vents", &def.vents, false, report);
        for shift in &def.shifts {
            check_effects(group, "shifts", &shift.effects, false, report);
        }
        if def.projects && def.light.is_none() {
            report_useless(group, "projects", "it has no `light` to send out", report);
        }
        if def.climbs.is_some() && !def.beacon {
            report_useless(group, "climbs", "only a `beacon` is climbed", report);
        }
        if def.plunge.is_some() && !def.solid {
            report_useless(group, "plunge", "only what is `solid` is plunged into", report);
        }
        if def.then.is_some() && def.lasts.is_none() {
            report_useless(group, "then", "it has no `lasts`", report);
        }
        if def.fire && def.light.is_none() {
            report_useless(group, "fire", "only a terrain with a `light` burns and spreads", report);
        }
    }
    check_elements(catalog, sections, report);
}

fn check_elements(catalog: &Catalog, sections: &Sections, report: &mut Report) {
    for (def, group) in catalog.substances.iter().zip(&sections.substances.list) {
        check_effects(group, "effects", &def.effects, false, report);
        check_effects(group, "full_effects", &def.full_effects, false, report);
        if def.leaves.is_some() && def.decay == 0 {
            report_useless(group, "leaves", "it has no `decay`", report);
        }
    }
    for (def, group) in catalog.reactions.iter().zip(&sections.reactions.list) {
        check_effects(group, "effects", &def.effects, false, report);
        let is_of_substance = catalog.substances.iter().any(|substance| substance.is(def.of.as_str()));
        if !is_of_substance && matches!(def.with, Agent::Rain | Agent::Touching(_)) {
            report_useless(group, "of", "only a substance reacts with `Rain` or `Touching`", report);
        }
    }
    for (def, group) in catalog.surges.iter().zip(&sections.surges.list) {
        check_effects(group, "effects", &def.effects, false, report);
        if def.least_foulness > def.most_foulness {
            report_useless(group, "least_foulness", "it is above `most_foulness`, so the surge never comes", report);
        }
        if def.source.is_none() && !def.from_sky && !def.pours.is_empty() {
            report_useless(group, "pours", "it has no `source`, and does not come `from_sky`", report);
        }
    }
}
