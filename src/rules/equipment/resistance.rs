//! How much of each kind of damage a creature is spared.

use super::stats::stat_of;
use crate::{
    content::{DamageType, Feature, Stat},
    model::{Creatures, Items, Occasion},
    rules::features::{Call, Scope, answering},
};
use bevy::ecs::prelude::{Entity, World};

/// In percent, from what it carries, its kind and its statuses. A negative number is a weakness.
pub fn resistance(world: &World, creature: Entity, kind: &str, against: Option<Entity>) -> i32 {
    let percent = |item: Option<Entity>, feature: &Feature| {
        let scope = || Scope::at_moment(world, item, Some(creature), Occasion::with(against));
        let counts = matches!(feature, Feature::Resist(resist) if resist.kind.as_str() == kind)
            && scope().all_hold(feature.when());
        match counts.then(|| scope().resolve(feature)).as_deref() {
            Some(Feature::Resist(resist)) => resist.percent,
            _ => 0,
        }
    };
    let of_item =
        |item: Entity| world.def(item).features.iter().map(|feature| percent(Some(item), feature)).sum::<i32>();
    let carried = answering(world, creature, Call::Resist).map(of_item);
    let innate = world.innate_features(creature).map(|feature| percent(None, feature));
    let from_stat = if kind == DamageType::FIRE { stat_of(world, creature, Stat::FireResist) } else { 0 };
    carried.chain(innate).fold(from_stat, i32::saturating_add).clamp(-1000, 100)
}
