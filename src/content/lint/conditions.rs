//! Conditions that cannot hold.

use crate::content::{
    catalog::Catalog,
    schema::{Condition, ItemDef, Wear},
};

fn written(condition: &Condition) -> String {
    ron::to_string(condition).unwrap_or_default()
}

/// Why `when` can never hold for this item, if it cannot. `given` is what is always so when it is asked.
pub fn why_never(catalog: &Catalog, def: &ItemDef, when: &[Condition], given: &[Condition]) -> Option<String> {
    for (index, condition) in when.iter().enumerate() {
        if is_impossible(catalog, def, condition) {
            return Some(format!("`{}` never holds for it", written(condition)));
        }
        if let Some(earlier) = when[..index].iter().find(|earlier| clash(catalog, earlier, condition)) {
            return Some(format!("`{}` and `{}` contradict each other", written(earlier), written(condition)));
        }
        if given.iter().any(|fact| clash(catalog, fact, condition)) {
            return Some(format!("`{}` cannot hold when it would act", written(condition)));
        }
    }
    None
}

fn is_impossible(catalog: &Catalog, def: &ItemDef, condition: &Condition) -> bool {
    match condition {
        Condition::Any(options) => options.iter().all(|option| is_impossible(catalog, def, option)),
        Condition::Not(inner) => matches!(**inner, Condition::DepthAtLeast(depth) if depth.0 == 0),
        Condition::HpBelow(share) => share.0 == 0.0,
        Condition::DepthAtLeast(depth) => depth.0 > catalog.rules.last_depth,
        Condition::Cursed => !def.has::<Wear>(),
        _ => false,
    }
}

fn clash(catalog: &Catalog, one: &Condition, other: &Condition) -> bool {
    excludes(catalog, one, other) || excludes(catalog, other, one)
}

fn excludes(catalog: &Catalog, one: &Condition, other: &Condition) -> bool {
    use Condition::{Any, Carrying, HasStatus, HpBelow, Hungry, Not, OnCell, OnFloor, Wearing, Weather, Worn};
    match (one, other) {
        (_, Any(options)) => options.iter().all(|option| clash(catalog, one, option)),
        (_, Not(inner)) => implies(one, inner),
        (OnFloor, Worn | Carrying(_) | Wearing(_) | HasStatus(_) | HpBelow(_) | Hungry) => true,
        (Weather(one), Weather(other)) => one != other,
        (OnCell(one), OnCell(other)) => {
            !catalog.terrain.iter().any(|def| def.is(one.as_str()) && def.is(other.as_str()))
        }
        _ => false,
    }
}

pub fn implies(one: &Condition, other: &Condition) -> bool {
    use Condition::{Any, Carrying, DepthAtLeast, HpBelow, NearCell, NearCreature, OnCell, Wearing};
    match (one, other) {
        (_, Any(options)) if one != other => options.iter().any(|option| implies(one, option)),
        (DepthAtLeast(one), DepthAtLeast(other)) => one.0 >= other.0,
        (HpBelow(one), HpBelow(other)) => one.0 <= other.0,
        (Wearing(one), Carrying(other)) => one == other,
        (OnCell(one), NearCell { kind, .. }) => one == kind,
        (NearCell { kind, range }, NearCell { kind: other, range: wider }) => kind == other && range.0 <= wider.0,
        (NearCreature { kind, range }, NearCreature { kind: other, range: wider }) => {
            kind == other && range.0 <= wider.0
        }
        _ => one == other,
    }
}
