//! Running a trigger queues its effects.

use super::{
    answering::{Call, answering},
    conditions::is_placed_for,
    scope::Scope,
};
use crate::{
    content::{Feature, FeatureData, Moment, Shape, Target, Trigger},
    model::{Creatures, Items, Occasion, QueuedEffects, TraceLine, creature_noun, enqueue, rng_streams, trace},
    rules::identification::name_one,
};
use bevy::ecs::prelude::{Entity, World};

/// What a trigger belongs to.
#[derive(Clone, Copy)]
pub enum Owner {
    Item(Entity),
    /// Through its kind or a status.
    Creature(Entity),
}

/// Those of `features` that are triggers which `due` accepts and whose conditions hold, with their numbers as of now.
pub fn among<'a>(
    features: impl Iterator<Item = &'a Feature>,
    scope: impl Fn() -> Scope<'a>,
    due: impl Fn(&Trigger) -> bool,
) -> Vec<Trigger> {
    let is_active = |feature: &&Feature| {
        let scope = scope();
        trace(scope.world, |lines| lines.extend(scope.workings(feature)));
        scope.all_hold(feature.when())
    };
    features
        .filter(|feature| Trigger::of(feature).is_some_and(&due))
        .filter(is_active)
        .filter_map(|feature| Trigger::of(&scope().resolve(feature)).cloned())
        .collect()
}

pub fn active(world: &World, owner: Owner, occasion: Occasion, due: impl Fn(&Trigger) -> bool) -> Vec<Trigger> {
    match owner {
        Owner::Item(item) => {
            let scope = || Scope::at_moment(world, Some(item), None, occasion);
            among(world.def(item).features.iter(), scope, |trigger| {
                due(trigger) && is_placed_for::<Trigger>(world, item)
            })
        }
        Owner::Creature(creature) => {
            among(world.innate_features(creature), || Scope::at_moment(world, None, Some(creature), occasion), due)
        }
    }
}

/// Queues an item's active triggers for a moment, and says whether any was active. `other` is the other party.
pub fn run(world: &mut World, item: Entity, moment: Moment, other: Option<Entity>) -> bool {
    run_matching(world, Owner::Item(item), Occasion::with(other), |trigger| trigger.on == moment)
}

pub fn run_matching(world: &mut World, owner: Owner, occasion: Occasion, due: impl Fn(&Trigger) -> bool) -> bool {
    let triggers = active(world, owner, occasion, due);
    for trigger in &triggers {
        let holder = match owner {
            // Only the player uses things, and for one that is fixed to the floor they count as its holder.
            Owner::Item(_) if trigger.on == Moment::Use => Some(world.player()),
            Owner::Item(item) => world.holder(item),
            Owner::Creature(creature) => Some(creature),
        };
        queue(world, owner, trigger, holder, occasion);
    }
    !triggers.is_empty()
}

pub fn queue(world: &mut World, owner: Owner, trigger: &Trigger, holder: Option<Entity>, occasion: Occasion) {
    if let Some(queued) = prepare(world, owner, trigger, holder, occasion) {
        enqueue(world, queued);
    }
}

/// `None` if its chance does not come up.
pub fn prepare(
    world: &mut World,
    owner: Owner,
    trigger: &Trigger,
    holder: Option<Entity>,
    occasion: Occasion,
) -> Option<QueuedEffects> {
    let comes_up = rng_streams(world).effects.chance(trigger.odds());
    if trigger.odds() < 1.0 {
        trace(world, |lines| {
            let id = trigger.id.as_ref().map(|id| format!(" for \"{id}\"")).unwrap_or_default();
            lines.push(TraceLine::Test(format!("a chance of {:.0}%{id}", trigger.odds() * 100.0), comes_up));
        });
    }
    if !comes_up {
        return None;
    }
    let (item, place, cause) = match owner {
        Owner::Item(item) => (Some(item), item, name_one(world, item)),
        Owner::Creature(creature) if world.is_player(creature) => (None, creature, "your own power".into()),
        Owner::Creature(creature) => (None, creature, creature_noun(world.species(creature))),
    };
    let own = item.map_or(holder, |item| world.holder(item));
    let own = own.or(holder.filter(|_| matches!(trigger.on, Moment::Hit | Moment::Use)));
    let target = match (trigger.target, trigger.shape) {
        (Target::Other, _) => occasion.other,
        // These lead away from the holder, and so need someone else to point at.
        (Target::Holder, Shape::Line | Shape::Cone) => occasion.other.or(own),
        (Target::Holder, _) => own,
    };
    // With no other party, a blast or an effect on the item still happens where the item is, but not to its holder.
    let misses = trigger.target == Target::Other && occasion.other.is_none() && trigger.radius == 0;
    let aimed = QueuedEffects::at(world.cell(target.unwrap_or(place)), &trigger.effects, cause)
        .aimed(trigger.aiming(), world.cell(holder.unwrap_or(place)));
    Some(QueuedEffects {
        item,
        remains: item
            .map(|item| world.item(item))
            .filter(|item| !item.def().counters.is_empty())
            .cloned()
            .map(Box::new),
        whole_stack: matches!(trigger.on, Moment::Every(_) | Moment::BurnOut | Moment::Drop),
        // The last blow of a weapon that breaks on it still counts.
        needs_item: item.is_some() && !matches!(trigger.on, Moment::Hit | Moment::Kill | Moment::Unequip),
        user: holder,
        target,
        occasion,
        spares_user: trigger.spares_user || misses,
        ..aimed
    })
}

/// What a creature carries or is that has a trigger for a moment, in the order that they answer it.
pub fn owners(world: &World, holder: Entity, moment: Moment) -> Vec<Owner> {
    let answers = |feature: &Feature| Trigger::of(feature).is_some_and(|trigger| trigger.on == moment);
    let innate = world.innate_features(holder).any(answers).then_some(Owner::Creature(holder));
    answering(world, holder, Call::Moment(moment)).map(Owner::Item).chain(innate).collect()
}

pub fn run_carried(world: &mut World, holder: Entity, moment: Moment, occasion: Occasion) {
    for owner in owners(world, holder, moment) {
        run_matching(world, owner, occasion, |trigger| trigger.on == moment);
    }
}
