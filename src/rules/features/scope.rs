//! What the names in a formula stand for, and whom a condition asks.

use super::charges::charges_left;
use crate::{
    content::{Attribute, Condition, Consume, Feature, Party, Shuttering, Stat, Variable},
    model::{
        Cell, Creature, Creatures, GameState, Item, Items, Lookup, Occasion, Totals, add_to_stat, felt_depth, state_of,
    },
    rules::identification::apparent_def,
};
use bevy::ecs::prelude::{Component, Entity, Resource, World};
use std::borrow::Cow;

/// How much fuel an item has left. Lighting keeps the fuel, and provides this.
#[derive(Resource)]
pub struct FuelGauge(pub fn(&World, Entity) -> Option<i32>);

/// How a creature's lights stand. Lighting provides this too.
#[derive(Resource)]
pub struct ShutterGauge(pub fn(&World, Entity) -> Shuttering);

/// Whether a cell is in darkness, and whether it is in a glare. And this.
#[derive(Resource)]
pub struct LightGauge(pub fn(&World, Cell) -> (bool, bool));

/// What lies in a cell. Inventory keeps the piles, and provides this.
#[derive(Resource)]
pub struct PileGauge(pub fn(&World, Cell) -> &[Entity]);

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub(super) world: &'a World,
    pub(super) item: Option<Entity>,
    /// If it is not whoever holds the item.
    pub(super) holder: Option<Entity>,
    /// For terrain, which has neither.
    pub(super) cell: Option<Cell>,
    pub(super) occasion: Occasion,
    /// Supposes the item to be worn, or not to be.
    pub(super) as_worn: Option<bool>,
    /// Stats are read as they are before any feature that itself reads one, which could otherwise feed itself.
    pub(super) is_passive: bool,
}

impl<'a> Scope<'a> {
    /// For features that work of their own accord.
    pub fn of_item(world: &'a World, item: Entity) -> Scope<'a> {
        Scope {
            world,
            item: Some(item),
            holder: None,
            cell: None,
            occasion: Occasion::default(),
            as_worn: None,
            is_passive: true,
        }
    }

    /// For what answers an event.
    pub fn at_moment(world: &'a World, item: Option<Entity>, holder: Option<Entity>, occasion: Occasion) -> Scope<'a> {
        let occasion = Occasion { other: if_it_has::<Creature>(world, occasion.other), ..occasion };
        let (item, holder) = (if_it_has::<Item>(world, item), if_it_has::<Creature>(world, holder));
        Scope { world, item, holder, cell: None, occasion, as_worn: None, is_passive: false }
    }

    pub fn of_cell(world: &'a World, cell: Cell) -> Scope<'a> {
        Scope { cell: Some(cell), ..Scope::at_moment(world, None, None, Occasion::default()) }
    }

    pub fn held_by(self, holder: Entity) -> Scope<'a> {
        Scope { holder: Some(holder), ..self }
    }

    pub fn against(self, other: Option<Entity>) -> Scope<'a> {
        Scope { occasion: Occasion { other, ..self.occasion }, ..self }
    }

    pub fn supposing_worn(self, is_worn: bool) -> Scope<'a> {
        Scope { as_worn: Some(is_worn), ..self }
    }

    pub(super) fn holder(&self) -> Option<Entity> {
        self.holder.or_else(|| self.world.holder(self.item?))
    }

    pub(super) fn is_worn(&self) -> bool {
        self.as_worn.unwrap_or_else(|| self.item.is_some_and(|item| self.world.is_worn(item)))
    }

    pub fn read(&self, variable: &Variable) -> i32 {
        self.try_read(variable).unwrap_or(0)
    }

    fn try_read(&self, variable: &Variable) -> Option<i32> {
        let world = self.world;
        let item = || self.item.map(|item| world.item(item));
        match variable {
            Variable::Level | Variable::ItemLevel => Some(item()?.quality().level),
            Variable::Amount => Some(self.occasion.amount),
            Variable::Depth => Some(felt_depth(world)),
            Variable::Counter(id) => {
                item().and_then(|item| item.counter(id)).or_else(|| world.creature(self.holder()?).counter(id))
            }
            Variable::Of(Party::Holder, attribute) => self.attribute(self.holder()?, attribute),
            Variable::Of(Party::Other, attribute) => self.attribute(self.occasion.other?, attribute),
            Variable::Distance => {
                Some(world.cell(self.holder().or(self.item)?).steps_to(world.cell(self.occasion.other?)))
            }
            Variable::ItemCost => Some(apparent_def(world, self.item?).cost),
            Variable::ItemFuel => world.shared::<FuelGauge>().0(world, self.item?),
            Variable::ItemCharges => Some(charges_left(world, self.item?, item()?.def().first::<Consume>()?)),
            Variable::Worn(what) => {
                let others = world.worn_in(self.holder()?).filter(|&other| Some(other) != self.item);
                let worn = others.chain(self.item.filter(|_| self.is_worn()));
                Some(worn.filter(|&worn| apparent_def(world, worn).is(what.as_str())).count() as i32)
            }
        }
    }

    fn attribute(&self, creature: Entity, attribute: &Attribute) -> Option<i32> {
        let world = self.world;
        Some(match attribute {
            Attribute::Hp => world.creature(creature).hp,
            Attribute::Stat(stat) if self.is_passive => steady_stat(world, creature, *stat),
            Attribute::Stat(stat) => state_of::<Totals>(world, creature).0[*stat as usize],
            Attribute::Level => world.is_player(creature).then(|| world.run().level)?,
            Attribute::Light => world.creature(creature).light.into(),
            Attribute::Counter(id) => world.creature(creature).counter(id)?,
        })
    }

    /// A feature with its numbers as they are here and now.
    pub fn resolve<'f>(&self, feature: &'f Feature) -> Cow<'f, Feature> {
        self.resolve_at(self.item.map_or(0, |item| self.world.item(item).quality().level), feature)
    }

    /// The same for a feature that was worked out for `level`, which may be only what the item seems to have.
    pub fn resolve_at<'f>(&self, level: i32, feature: &'f Feature) -> Cow<'f, Feature> {
        let read = |variable: &Variable| match variable {
            Variable::Level => Some(level),
            _ if variable.is_of_other() && self.occasion.other.is_none() => None,
            _ => Some(self.read(variable)),
        };
        let is_stale = feature.variables().iter().any(|variable| *variable != Variable::Level);
        is_stale.then(|| feature.resolved(&read)).flatten().map_or(Cow::Borrowed(feature), Cow::Owned)
    }
}

#[inline(always)]
fn if_it_has<T: Component>(world: &World, entity: Option<Entity>) -> Option<Entity> {
    world.part::<T>(entity?).and(entity)
}

fn is_stat(variable: &Variable) -> bool {
    matches!(variable, Variable::Of(_, Attribute::Stat(_)))
}

/// A stat from everything that does not itself depend on one.
pub(super) fn steady_stat(world: &World, creature: Entity, stat: Stat) -> i32 {
    let reads_stat = |condition: &Condition| match condition {
        Condition::HpBelow(_) => true,
        Condition::Test(comparison) => comparison.reads(is_stat),
        _ => false,
    };
    let base = world.base_stats(creature).filter(|&(each, _)| each == stat).map(|(_, add)| add);
    let from_items = world.contents(creature).iter().flat_map(|&item| {
        world.def(item).features.iter().filter_map(move |feature| {
            let add = match feature {
                Feature::Attack(attack) if stat == Stat::Power && !attack.thrown => attack.power,
                Feature::Attack(attack) if stat == Stat::Hit && !attack.thrown => attack.hit,
                Feature::Armor(armor) if stat == Stat::Defense => armor.bonus,
                Feature::Modifier(modifier) if modifier.stat == stat => modifier.add,
                _ => return None,
            };
            let is_steady = !feature.variables().iter().any(is_stat)
                && !feature.when().iter().any(|when| when.mentions(&reads_stat));
            (is_steady && Scope::of_item(world, item).all_hold(feature.when())).then_some(add)
        })
    });
    base.chain(from_items).fold(0, add_to_stat)
}

/// Works an item's numbers out again if anything that they read has changed, and says whether it had.
pub fn refresh_numbers(world: &mut World, item: Entity) -> bool {
    let scope = Scope::of_item(world, item);
    let inputs = state_of::<Item>(world, item).inputs();
    if inputs.iter().all(|(variable, value)| scope.read(variable) == *value) {
        return false;
    }
    let now = inputs.iter().map(|(variable, _)| (variable.clone(), scope.read(variable))).collect();
    let catalog = world.catalog().clone();
    world.item_mut(item).set_inputs(now, &catalog);
    true
}
