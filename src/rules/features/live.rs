//! Which items can have active features, and which of their features are.
//!
//! An item is live if it is carried, or lies where it could shine or act. The rest cost nothing while they lie there.

use super::{
    answering,
    conditions::{reads_outfit, reads_surroundings},
    scope::{Scope, refresh_numbers},
    switch::{Switch, is_on},
};
use crate::{
    content::{Attribute, Condition, Feature, FeatureData, ItemDef, Light, Trigger, Variable},
    model::{At, Creature, Creatures, Item, Items, ItemsHandled, Lookup, Serial, Worn, note_items_handled, state_mut},
    rules::identification::{Examined, Knowledge},
};
use bevy::ecs::prelude::EntityWorldMut;
use bevy::{
    ecs::prelude::{
        Changed, Component, DetectChanges, Entity, Has, In, Or, Query, QueryState, RemovedComponents, Res, Resource,
        With, Without, World,
    },
    platform::collections::HashMap,
};
use std::collections::BTreeMap;

/// Which of a live item's stats and lights have their conditions hold.
#[derive(Component, Default)]
pub struct ActiveFeatures {
    is_worn: bool,
    holding: Vec<bool>,
}

/// Inserted again whenever a live item has moved or become another kind.
#[derive(Component)]
#[require(ActiveFeatures)]
pub struct Live;

/// A live item with a `Light`.
#[derive(Component)]
pub struct HasLight;

/// A live item with a trigger that goes by the clock.
#[derive(Component)]
pub(super) struct HasClock;

#[derive(Component)]
pub(super) struct ReadsSurroundings;

/// A live item with a condition on what else is worn, such as a piece of a set.
#[derive(Component)]
pub(super) struct ReadsOutfit;

/// A live item whose numbers read more than its level.
#[derive(Component)]
pub(super) struct HasInputs;

/// A live item that reads how much light is on someone.
#[derive(Component)]
pub struct ReadsLight;

/// The live items on the floor.
#[derive(Resource, Default)]
pub(super) struct AwakeItems(BTreeMap<Serial, Entity>);

impl ActiveFeatures {
    pub fn is_worn(&self) -> bool {
        self.is_worn
    }

    pub fn of<'a>(&'a self, item: &'a Item) -> impl Iterator<Item = &'a Feature> {
        item.def().features.iter().zip(&self.holding).filter_map(|(feature, &holds)| holds.then_some(feature))
    }
}

/// Notes whether an item is live. Needed whenever it has moved, been switched or become another kind.
pub fn refresh_live(world: &mut World, item: Entity) {
    note_items_handled(world);
    refresh_numbers(world, item);
    let has_inputs = !world.item(item).inputs().is_empty();
    let def = world.def(item).clone();
    let serial = world.serial(item);
    let is_awake = world.part::<At>(item).is_some() && can_act_on_floor(&def, is_on(world, item));
    let awake = &mut world.shared_mut::<AwakeItems>().into_inner().0;
    if is_awake {
        awake.insert(serial, item);
    } else {
        awake.remove(&serial);
    }
    let bearer = world.bearer(item).filter(|&bearer| uses_its_pack(world.creature(bearer)));
    if let Some(bearer) = bearer {
        answering::renew(world, bearer);
    }
    let is_live = is_awake || bearer.is_some();
    let entity = &mut world.entity_mut(item);
    if is_live {
        entity.insert(Live);
    } else if !entity.contains::<Live>() {
        return;
    } else {
        entity.remove::<(Live, ActiveFeatures)>();
    }
    mark(entity, HasLight, is_live && def.has::<Light>());
    let unlocked = || def.features.iter().filter(|feature| !feature.is_locked());
    mark(entity, HasClock, is_live && unlocked().any(has_clock));
    let followed = || unlocked().filter(|feature| is_followed(feature));
    mark(entity, ReadsSurroundings, is_live && followed().flat_map(Feature::when).any(reads_surroundings));
    mark(entity, ReadsOutfit, is_live && followed().flat_map(Feature::when).any(reads_outfit));
    mark(entity, HasInputs, is_live && has_inputs);
    mark(entity, ReadsLight, is_live && def.features.iter().any(reads_light));
}

/// The rest answer events and are asked at that moment, so there is no need to follow their conditions.
fn is_followed(feature: &Feature) -> bool {
    feature.is_stat() || matches!(feature, Feature::Light(_))
}

fn reads_light(feature: &Feature) -> bool {
    let is_light = |variable: &Variable| matches!(variable, Variable::Of(_, Attribute::Light));
    let tests_it = |part: &Condition| {
        *part == Condition::InGlare || matches!(part, Condition::Test(comparison) if comparison.reads(is_light))
    };
    feature.variables().iter().any(is_light) || feature.when().iter().any(|when| when.mentions(&tests_it))
}

/// A second round lets what reads a stat see the numbers that the first round changed, whatever the order.
pub(super) fn derive_numbers(world: &mut World, computed: &mut QueryState<Entity, With<HasInputs>>) {
    let items: Vec<Entity> = computed.iter(world).collect();
    let mut round = || items.iter().filter(|&&item| refresh_numbers(world, item)).count() > 0;
    if round() {
        round();
    }
}

fn mark<Marker: Component>(entity: &mut EntityWorldMut, marker: Marker, applies: bool) {
    match (entity.contains::<Marker>(), applies) {
        (false, true) => _ = entity.insert(marker),
        (true, false) => _ = entity.remove::<Marker>(),
        _ => {}
    }
}

/// A trader's stock is on the shelf, not in use.
fn uses_its_pack(creature: &Creature) -> bool {
    !creature.is_trader() && !creature.is_missing()
}

/// An unlit lamp, or anything that works only when worn or at a higher level, can do nothing until someone handles it.
fn can_act_on_floor(def: &ItemDef, is_on: bool) -> bool {
    let could_hold = |when: &[Condition]| !when.contains(&Condition::Worn) && (is_on || !when.contains(&Condition::On));
    let acts_alone = |feature: &&Feature| matches!(feature, Feature::Light(_)) || has_clock(feature);
    def.features.iter().filter(acts_alone).any(|feature| could_hold(feature.when()) && !feature.is_locked())
}

fn has_clock(feature: &Feature) -> bool {
    Trigger::of(feature).is_some_and(|trigger| trigger.period().is_some())
}

pub fn live_floor_items(world: &World) -> impl Iterator<Item = Entity> {
    world.shared::<AwakeItems>().0.values().copied()
}

/// Every live item, in the order that they act: pack by pack, and then those on the floor.
pub(super) fn live_items(world: &World) -> Vec<Entity> {
    let bearers = world.creatures().iter().filter(|&&creature| uses_its_pack(world.creature(creature)));
    bearers.flat_map(|&creature| world.contents(creature)).copied().chain(live_floor_items(world)).collect()
}

/// A query finds items in the order that they happen to be stored, which must not decide what happens first.
pub fn sort_by_acting_order<T>(world: &World, events: &mut [T], item_of: impl Fn(&T) -> Entity) {
    if events.len() > 1 {
        let places: HashMap<Entity, usize> = live_items(world).into_iter().zip(0..).collect();
        events.sort_by_key(|event| places.get(&item_of(event)));
    }
}

/// Evaluates the items whose conditions may have changed, and returns those for which they have.
pub(super) fn derive_active(
    world: &World,
    (exposed, touched, handled): (
        Query<Entity, With<ReadsSurroundings>>,
        Query<
            Entity,
            (
                With<Live>,
                Without<ReadsSurroundings>,
                Or<(Changed<Live>, Changed<Item>, Changed<Switch>, Changed<Examined>, Changed<Worn>)>,
            ),
        >,
        Res<ItemsHandled>,
    ),
    mut taken_off: RemovedComponents<Worn>,
    put_on: Query<(), (With<Worn>, Or<(Changed<Worn>, Changed<Live>)>)>,
    knowledge: Res<Knowledge>,
    readers: Query<Entity, With<ReadsOutfit>>,
    live: Query<(&Item, &ActiveFeatures, Has<Worn>)>,
) -> Vec<(Entity, ActiveFeatures)> {
    let evaluate = |entity: Entity| {
        let (item, before, is_worn) = live.get(entity).ok()?;
        let scope = Scope::of_item(world, entity).supposing_worn(is_worn);
        let holds = |feature: &Feature| is_followed(feature) && scope.all_hold(feature.when());
        let holding = || item.def().features.iter().map(holds);
        let is_same = is_worn == before.is_worn && holding().eq(before.holding.iter().copied());
        (!is_same).then(|| (entity, ActiveFeatures { is_worn, holding: holding().collect() }))
    };
    let has_outfit_changed =
        !taken_off.is_empty() || (handled.is_changed() && !put_on.is_empty()) || knowledge.is_changed();
    let mut changes = Vec::new();
    let mut look_at = |entity: Entity| {
        if let Some(change) = evaluate(entity) {
            changes.push(change);
        }
    };
    for item in &exposed {
        look_at(item);
    }
    if handled.is_changed() {
        touched.iter().for_each(&mut look_at);
    }
    if has_outfit_changed {
        readers.iter().chain(taken_off.read()).for_each(look_at);
    }
    changes
}

pub(super) fn store_active(In(changes): In<Vec<(Entity, ActiveFeatures)>>, world: &mut World) {
    for (item, now) in changes {
        *state_mut(world, item) = now;
        note_items_handled(world);
    }
}
