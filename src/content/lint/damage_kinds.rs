//! A kind of damage is any word, so a mistyped one is quietly another kind.

use super::ids::is_one_typo_from;
use crate::content::{
    catalog::Catalog,
    merge::{Place, Report},
    schema::{Effect, Feature},
    sections::Sections,
};
use std::collections::BTreeMap;

/// Each kind is held against every other, so with more than this the search is left out.
const MOST_COMPARED: usize = 200;

pub fn near_misses(catalog: &Catalog, sections: &Sections, report: &mut Report) {
    let items = catalog.items.iter().zip(&sections.items.list);
    let affixes = catalog.affixes.iter().zip(&sections.affixes.list);
    let creatures = catalog.creatures.iter().zip(&sections.creatures.list);
    let statuses = catalog.statuses.iter().zip(&sections.statuses.list);
    let entries = items
        .map(|(def, group)| (&def.features[..], group.last_place()))
        .chain(affixes.map(|(def, group)| (&def.features[..], group.last_place())))
        .chain(creatures.map(|(def, group)| (&def.features[..], group.last_place())))
        .chain(statuses.map(|(def, group)| (&def.features[..], group.last_place())));
    let mut uses: BTreeMap<&str, (Place, usize)> = BTreeMap::new();
    for (features, place) in entries {
        for kind in features.iter().flat_map(named_by) {
            uses.entry(kind).or_insert((place, 0)).1 += 1;
        }
    }
    for (kind, &(place, count)) in uses.iter().filter(|_| uses.len() <= MOST_COMPARED) {
        let likelier = uses.iter().find(|&(other, &(_, more))| more > count && is_one_typo_from(kind, other));
        if let Some((other, _)) = likelier {
            let cause = format!("`{kind}` makes a new kind of damage; did you mean `{other}`?");
            report.value(place, &format!("\"{kind}\""), cause);
        }
    }
}

fn named_by(feature: &Feature) -> impl Iterator<Item = &str> {
    let answered = match feature {
        Feature::Resist(resist) => Some(&resist.kind),
        Feature::Trigger(trigger) => trigger.kind.as_ref(),
        _ => None,
    };
    let dealt =
        feature.all_effects().filter_map(|effect| if let Effect::Harm(kind, _) = effect { Some(kind) } else { None });
    answered.into_iter().chain(dealt).map(|kind| kind.as_str())
}
