//! Powers that cannot be had, and what can never act in one.

use super::world::report_useless;
use crate::content::{
    catalog::Catalog,
    merge::Report,
    schema::{Ability, FeatureData, PathId, PowerDef},
    sections::Sections,
    source::Tier,
};

pub fn check(catalog: &Catalog, sections: &Sections, report: &mut Report) {
    for (index, (def, group)) in catalog.powers.iter().zip(&sections.powers.list).enumerate() {
        let is_short = |path: &PathId| {
            let earlier = catalog.powers.iter().filter(|other| other.is_of(path) && other.needs < def.needs);
            (earlier.count() as i32) < def.needs
        };
        let is_given = catalog.callings.iter().any(|calling| calling.powers.contains(&def.id));
        if def.path.is_none() && !is_given && group.last_place().file.source.key.tier != Tier::BASE {
            let cause = format!("the power `{}` cannot be had: it has no `path`, and no calling gives it", def.id);
            report.field(group.last_place(), "id", cause);
        } else if let Some(path) = def.paths().find(|path| !is_given && is_short(path)) {
            let cause = format!("the power `{}` cannot be learnt: `{path}` has too few that could come first", def.id);
            report.field(group.place_of("needs"), "needs", cause);
        }
        if def.joins.is_some() && (def.path.is_none() || def.path == def.joins) {
            report_useless(group, "joins", "it needs a different `path` to join", report);
        }
        for ability in abilities(def) {
            let id = ability.ability_id();
            let mut earlier = catalog.powers.iter().take(index);
            let cause = match earlier.find(|other| abilities(other).any(|its| its.id == ability.id)) {
                Some(other) => format!("the power `{}` has an ability `{id}` too, and only one is offered", other.id),
                None if ability.announced => format!("the `announced` of `{id}` does nothing: the player acts at once"),
                None => continue,
            };
            report.field(group.place_of("features"), "features", cause);
        }
    }
}

fn abilities(power: &PowerDef) -> impl Iterator<Item = &Ability> {
    power.features.iter().filter_map(Ability::of)
}
