//! Stats are base values plus active features.

use super::slots::slot_of;
use crate::{
    content::{Affects, Aiming, Attack, Condition, CreatureDef, Feature, ItemDef, Roll, Shape, Stat, Wear},
    model::{
        Boosts, Content, Contents, Creature, Creatures, Inside, Item, Items, ItemsHandled, Lookup, MAX_COUNTER, Phase,
        Places, Statuses, Totals, add_to_stat,
    },
    rules::{
        features::{ActiveFeatures, Scope},
        inventory::Weights,
        lighting::Senses,
    },
};
use bevy::ecs::{
    prelude::{
        Changed, Component, DetectChanges, DetectChangesMut, Entity, Or, Query, RemovedComponents, Res, With, World,
    },
    system::SystemParam,
};
use std::borrow::{Borrow, Cow};

const SPEEDS: std::ops::RangeInclusive<i32> = 10..=400;

/// For each unit of weight above what can be carried.
const SPEED_LOST_A_WEIGHT: f32 = 2.0;
pub const SPEED_LOST_A_PENALTY: i32 = 5;

#[derive(Component, Clone, Debug, Default, PartialEq)]
pub struct Stats {
    values: [i32; Stat::COUNT],
    dice: Vec<Roll>,
    shape: Shape,
    affects: Affects,
    /// Some of its gear counts for more against one foe than another, in striking or in being struck.
    strikes_by_foe: bool,
    guards_by_foe: bool,
    reach: i32,
    shoots: bool,
    burden: f32,
}

impl Stats {
    fn bare(species: &CreatureDef, base: impl Iterator<Item = (Stat, i32)>) -> Stats {
        let mut stats =
            Stats { dice: species.damage.into_iter().map(Roll::Dice).collect(), reach: 1, ..Stats::default() };
        for (stat, amount) in base {
            stats.add(stat, amount);
        }
        stats
    }

    pub fn get(&self, stat: Stat) -> i32 {
        self.values[stat as usize]
    }

    /// Rolled and added to power.
    pub fn dice(&self) -> &[Roll] {
        &self.dice
    }

    /// How far its weapon shoots or reaches.
    pub fn reach(&self) -> i32 {
        self.reach
    }

    /// Whether what goes that far is a shot, and not the weapon itself.
    pub fn shoots(&self) -> bool {
        self.shoots
    }

    /// The cells that a blow covers.
    pub fn aiming(&self) -> Aiming {
        Aiming { shape: self.shape, affects: self.affects, pierces: true, ..Aiming::at_cell(self.reach) }
    }

    pub fn burden(&self) -> f32 {
        self.burden
    }

    /// Power and the mean of the dice.
    pub fn mean_blow(&self) -> f32 {
        self.get(Stat::Power) as f32 + self.dice.iter().map(|dice| dice.mean()).sum::<f32>()
    }

    fn add(&mut self, stat: Stat, amount: i32) {
        self.values[stat as usize] = add_to_stat(self.get(stat), amount);
    }

    pub fn add_attack(&mut self, attack: &Attack) {
        self.add(Stat::Power, attack.power);
        self.add(Stat::Hit, attack.hit);
        self.dice.extend(attack.damage.clone());
        if self.shape == Shape::Burst {
            self.shape = attack.shape;
            self.affects = attack.affects;
        }
        if attack.range > self.reach {
            self.reach = attack.range;
            self.shoots = !attack.reaches;
        }
    }

    /// Adds what the active features of one carried item do for its bearer.
    pub fn add_item(&mut self, def: &ItemDef, is_worn: bool, active: impl Iterator<Item = impl Borrow<Feature>>) {
        for feature in active {
            match feature.borrow() {
                Feature::Attack(attack) if attack.thrown => {}
                Feature::Attack(attack) => self.add_attack(attack),
                Feature::Armor(armor) => self.add(Stat::Defense, armor.bonus),
                Feature::Modifier(modifier) => self.add(modifier.stat, modifier.add),
                // These change no stat. The rule that each belongs to asks for it by its type.
                Feature::Wear(_)
                | Feature::Resist(_)
                | Feature::Shutter(_)
                | Feature::Ability(_)
                | Feature::OnOff(_)
                | Feature::Light(_)
                | Feature::Consume(_)
                | Feature::Container(_)
                | Feature::Ingredient(_)
                | Feature::Produce(_)
                | Feature::Trigger(_) => {}
            }
        }
        if is_worn {
            self.add(Stat::Speed, -SPEED_LOST_A_PENALTY * def.initiative_penalty);
        }
    }

    fn note_what_reads_foe(&mut self, def: &ItemDef, is_worn: bool) {
        let may_count = |feature: &&Feature| {
            feature.is_stat() && !feature.is_locked() && (is_worn || !feature.when().contains(&Condition::Worn))
        };
        for feature in def.features.iter().filter(may_count).filter(|feature| feature.reads_other()) {
            match feature {
                Feature::Armor(_) => self.guards_by_foe = true,
                Feature::Modifier(modifier) if matches!(modifier.stat, Stat::Defense | Stat::Evasion) => {
                    self.guards_by_foe = true
                }
                _ => self.strikes_by_foe = true,
            }
        }
    }

    fn apply_limits(&mut self, is_player: bool) {
        // Only a creature with a limit has one; the rest carry what they are given.
        let limit = self.get(Stat::Carry);
        if limit > 0 || is_player {
            let excess = (self.burden - limit as f32).max(0.0);
            self.add(Stat::Speed, -(excess * SPEED_LOST_A_WEIGHT).ceil().min(1000.0) as i32);
        }
        self.values[Stat::Speed as usize] = self.get(Stat::Speed).clamp(*SPEEDS.start(), *SPEEDS.end());
        self.values[Stat::MaxHp as usize] = self.get(Stat::MaxHp).max(1);
    }

    fn totals(&self) -> Totals {
        Totals(self.values)
    }

    fn senses(&self) -> Senses {
        Senses::new(self.get(Stat::Darkvision), self.get(Stat::Dusksight), self.get(Stat::Stealth))
    }
}

pub fn stats_of(world: &World, creature: Entity) -> &Stats {
    world.part(creature).expect("a creature")
}

/// A creature's stats when it is struck by `foe`.
pub fn guard_against(world: &World, creature: Entity, foe: Entity) -> Cow<'_, Stats> {
    let usual = stats_of(world, creature);
    if usual.guards_by_foe { Cow::Owned(stats_in_blow(world, creature, foe, 1)) } else { Cow::Borrowed(usual) }
}

/// A creature's stats when it strikes `foe`.
pub fn stats_against(world: &World, creature: Entity, foe: Entity) -> Cow<'_, Stats> {
    let usual = stats_of(world, creature);
    let distance = if usual.reach > 1 { world.cell(creature).steps_to(world.cell(foe)) } else { 1 };
    match usual.strikes_by_foe || distance > 1 {
        true => Cow::Owned(stats_in_blow(world, creature, foe, distance)),
        false => Cow::Borrowed(usual),
    }
}

fn stats_in_blow(world: &World, creature: Entity, foe: Entity, distance: i32) -> Stats {
    let mut stats = bare_stats(world, creature);
    for &item in world.contents(creature) {
        let scope = Scope::of_item(world, item).against(Some(foe));
        let def = world.def(item);
        let counts = |feature: &&Feature| {
            feature.is_stat()
                && scope.all_hold(feature.when())
                && !(matches!(feature, Feature::Attack(_)) && falls_short(world, item, distance))
        };
        stats.add_item(
            def,
            world.is_worn(item),
            def.features.iter().filter(counts).map(|feature| scope.resolve(feature)),
        );
    }
    stats
}

/// Whether an item is a second weapon that cannot reach as far as the first has, and so takes no part in the blow.
pub fn falls_short(world: &World, item: Entity, distance: i32) -> bool {
    let def = world.def(item);
    let is_second = || def.all::<Wear>().any(|wear| wear.also.is_some() && wear.also.as_ref() == slot_of(world, item));
    distance > 1
        && def.all::<Attack>().map(|attack| attack.range).max().is_some_and(|range| range < distance)
        && is_second()
}

pub fn stat_of(world: &World, creature: Entity, stat: Stat) -> i32 {
    stats_of(world, creature).get(stat)
}

pub fn health_share(world: &World, creature: Entity) -> f32 {
    world.creature(creature).hp as f32 / stat_of(world, creature, Stat::MaxHp).max(1) as f32
}

/// A creature's stats without its items.
pub fn bare_stats(world: &World, creature: Entity) -> Stats {
    Stats::bare(world.species(creature), world.base_stats(creature))
}

/// Gives a new creature stats to go on with until they are next derived.
pub fn init_stats(world: &mut World, creature: Entity) {
    let stats = bare_stats(world, creature);
    world.entity_mut(creature).insert((stats.senses(), stats.totals(), stats));
}

/// Finds the creatures for whom something has changed that their stats follow from.
#[derive(SystemParam)]
pub(super) struct StaleStats<'w, 's> {
    creatures: Query<'w, 's, Entity, (With<Creature>, Or<(Changed<Statuses>, Changed<Boosts>, Changed<Contents>)>)>,
    items: Query<'w, 's, Entity, (With<Inside>, Or<(Changed<Item>, Changed<ActiveFeatures>, Changed<Contents>)>)>,
    emptied: RemovedComponents<'w, 's, Contents>,
    handled: Res<'w, ItemsHandled>,
    places: Places<'w, 's>,
}

impl StaleStats<'_, '_> {
    /// They may include items, and entities that are gone.
    fn take(&mut self) -> Vec<Entity> {
        let mut stale = Vec::new();
        if self.handled.is_changed() {
            stale.extend(self.emptied.read().chain(&self.items).map(|item| self.places.outermost(item)));
        }
        self.creatures.iter().for_each(|creature| stale.push(creature));
        stale.sort_unstable();
        stale.dedup();
        stale
    }
}

pub(super) fn derive_stats(
    mut stale: StaleStats,
    creatures: Query<(Entity, &Creature, &Statuses, &Boosts, Option<&Contents>)>,
    carried: Query<(&Item, &ActiveFeatures)>,
    weights: Weights,
    content: Res<Content>,
    mut derived: Query<(&mut Stats, &mut Senses, &mut Totals)>,
) {
    let mut stale = stale.take();
    if weights.have_changed() {
        stale = creatures.iter().map(|(entity, ..)| entity).collect();
    }
    for (entity, creature, statuses, boosts, pack) in creatures.iter_many(stale) {
        let Some((mut current, mut senses, mut totals)) =
            derived.get_mut(entity).ok().filter(|_| !creature.is_missing())
        else {
            continue;
        };
        let mut stats = Stats::bare(creature.species(), creature.base_stats(statuses, boosts, &content));
        for &entity in Contents::or_empty(pack) {
            // A trader's stock has no active features, and is no burden.
            if let Ok((item, active)) = carried.get(entity) {
                stats.add_item(item.def(), active.is_worn(), active.of(item));
                if item.reads_other() {
                    stats.note_what_reads_foe(item.def(), active.is_worn());
                }
                stats.burden += weights.of(entity);
            }
        }
        stats.apply_limits(creature.is_player());
        senses.set_if_neq(stats.senses());
        totals.set_if_neq(stats.totals());
        current.set_if_neq(stats);
    }
}

/// Health above the maximum is lost, unless it is the content that has changed: a mod may be missing, and return.
/// Says whether anyone's health has changed.
pub(super) fn fit_health(mut creatures: Query<(&mut Creature, &Stats)>, phase: Res<Phase>) -> bool {
    let mut has_changed = false;
    for (mut creature, stats) in &mut creatures {
        let Creature { hp, withheld, .. } = *creature;
        let max_hp = stats.get(Stat::MaxHp);
        if hp <= max_hp && withheld.is_none() {
            continue;
        }
        let (owed, max_then) = withheld.unwrap_or((0, max_hp));
        let returned = if hp > 0 { (max_hp - max_then).clamp(0, owed) } else { 0 };
        if (hp > max_hp || returned > 0) && !creature.is_missing() {
            let cut = (hp + returned - max_hp).max(0);
            let owed = (owed - returned + if *phase == Phase::Rebind { cut } else { 0 }).min(MAX_COUNTER);
            creature.hp = hp + returned - cut;
            creature.withheld = (owed > 0).then_some((owed, max_hp));
            has_changed = true;
        }
    }
    has_changed
}
