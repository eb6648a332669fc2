//! Features: the parts that items are built from. To add one, declare it here, word it in `describe`, and give it a rule.

use super::{
    Field, Keyed, Missing,
    aim::{Affects, Aim, Aiming, Shape, ShapeEntry},
    counter::Spends,
    formula::{Computed, ReadSome, Roll, Variable},
    ids::{DamageType, ItemId, ItemOrTag, Kind, Label, SlotId},
    stat::Stat,
    values::{MAX_LIGHT_RANGE, MILLION, Rgb, Share, Text},
    vocabulary::{Condition, Effect},
};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, sync::Arc};

type Amount = Computed<0, MILLION>;
type Positive = Computed<1, MILLION>;
type Signed = Computed<{ -MILLION }, MILLION>;
type Distance = Computed<0, 100>;
type Radius = Computed<0, MAX_LIGHT_RANGE>;

/// One kind of resolved feature.
pub trait FeatureData: Sized {
    /// Whether it also works while the item lies on the floor.
    const ON_FLOOR: bool;
    /// Whether it is a way to use the item, and so works for one that is fixed to the floor.
    const IS_A_USE: bool;
    fn of(feature: &Feature) -> Option<&Self>;
    fn when(&self) -> &[Condition];
}

/// Where an item must be for a feature to work.
enum Placement {
    Carried,
    /// The feature is a way to use the item, so it also works for one that is fixed to the floor.
    CarriedOrFixed,
    Anywhere,
}

features! {
    Wear: Carried {
        slot: SlotId = required,
        two_handed: bool = empty,
        /// A second slot, which the player may choose instead.
        also: SlotId = optional,
    }
    /// Counts in a blow while it is active, and whenever the item is thrown.
    Attack: Carried {
        power: Signed = empty,
        damage: Roll = optional,
        hit: Signed = empty,
        /// Above 1, the weapon shoots or reaches that far. It needs no ammunition.
        range: Distance = { 1 },
        /// At range it is thrust or swung, and does not shoot.
        reaches: bool = empty,
        /// Counts only when the item is thrown.
        thrown: bool = empty,
        shape: ShapeEntry = empty,
        affects: Affects = empty,
    }
    Armor: Carried {
        bonus: Signed = required,
    }
    Modifier: Carried {
        stat: Stat = required,
        add: Signed = required,
    }
    Resist: Carried {
        kind: DamageType = required,
        percent: Computed<-1000, 1000> = required,
    }
    /// Lets the item's light be closed, narrowed to a beam or opened.
    Shutter: Carried {}
    OnOff: CarriedOrFixed {
        starts_on: bool = empty,
    }
    Light: Anywhere {
        range: Radius = required,
        color: Rgb = { Rgb::WHITE },
        duration: Positive = optional,
        variation: Share = empty,
        /// An open flame: rain puts it out, wind burns it faster, and thrown it sets grass alight.
        flame: bool = empty,
    }
    Consume: CarriedOrFixed {
        effects: Vec<Effect> = required,
        range: Distance = { 6 },
        radius: Radius = empty,
        aim: Aim = empty,
        shape: ShapeEntry = empty,
        affects: Affects = empty,
        charges: Positive = { 1 },
        /// Of the bolt and the blast.
        color: Rgb = optional,
        /// The blast leaves out the user.
        spares_user: bool = empty,
        /// Thrown, it breaks and has its effects where it lands.
        shatters: bool = empty,
        /// The item stays when its charges are gone, and can be recharged.
        keep: bool = empty,
        through_walls: bool = empty,
    }
    /// A use that does not use its item up.
    Ability: Carried {
        name: Text = optional,
        effects: Vec<Effect> = required,
        cooldown: Amount = empty,
        spends: Spends = empty,
        /// A creature spends a turn marking the cells that it will strike, and strikes those whoever is in them.
        announced: bool = empty,
        through_walls: bool = empty,
        aim: Aim = empty,
        range: Distance = { 6 },
        radius: Radius = empty,
        shape: ShapeEntry = empty,
        affects: Affects = empty,
        color: Rgb = optional,
        spares_user: bool = empty,
    }
    Container: Carried {
        capacity: Amount = empty,
        accepts: Vec<ItemOrTag> = empty,
        /// It is locked until such an item is spent on it.
        key: ItemOrTag = optional,
        /// The share of its contents' weight that the bearer does not feel.
        lightens: Share = empty,
        /// In the pack it takes what it accepts by itself, and what is in it can be used from there.
        gathers: bool = empty,
    }
    /// Needs `makes` or `effects`.
    Ingredient: Carried {
        with: ItemOrTag = required,
        makes: ItemId = optional,
        count: Computed<1, 100> = { 1 },
        /// Without `makes`, only this item is used up, and these item effects act on the other.
        effects: Vec<Effect> = empty,
    }
    /// Each try wears the tool by one.
    Produce: CarriedOrFixed {
        item: ItemId = required,
        chance: Share = { 1.0 },
    }
    Trigger: Anywhere {
        on: Moment<Positive> = required,
        effects: Vec<Effect> = required,
        target: Target = empty,
        radius: Radius = empty,
        color: Rgb = optional,
        chance: Share = { 1.0 },
        /// Multiplies `chance`, and unlike that can be a formula.
        percent: Computed<0, 100> = { 100 },
        spares_user: bool = empty,
        shape: ShapeEntry = empty,
        affects: Affects = empty,
        /// Lengthens a line or a cone past the target.
        range: Distance = empty,
        /// The only kind of damage that `Harmed` answers.
        kind: DamageType = optional,
    }
}

choice! { Target { Holder, Other } }

/// When a trigger runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
pub enum Moment<Turns = i32> {
    #[default]
    Use,
    /// The holder lands a blow, or this item does when thrown.
    Hit,
    /// Another creature harms the holder, or a blast reaches the item on the floor.
    Struck,
    Kill,
    Equip,
    Unequip,
    Drop,
    /// The item comes down after a throw.
    Land,
    Break,
    BurnOut,
    /// Each time this trigger has been active for so many turns.
    Every(Turns),
    /// The holder walks into a cell.
    Step,
    PickUp,
    /// The holder is about to lose health, which its effects can change.
    Harmed,
    /// A blow misses the holder.
    Dodge,
    Wait,
    /// The holder's beam dazzles a creature.
    Dazzle,
}

variants!(Moment<Positive> {
    Use, Hit, Struck, Kill, Equip, Unequip, Drop, Land, Break, BurnOut, Every(turns: Positive), Step, PickUp, Harmed, Dodge,
    Wait, Dazzle,
});

impl Field for Moment<Positive> {
    type Value = Moment;
    fn value(&self, _: &mut Vec<Missing>) -> Moment {
        match self {
            Moment::Use => Moment::Use,
            Moment::Hit => Moment::Hit,
            Moment::Struck => Moment::Struck,
            Moment::Kill => Moment::Kill,
            Moment::Equip => Moment::Equip,
            Moment::Unequip => Moment::Unequip,
            Moment::Drop => Moment::Drop,
            Moment::Land => Moment::Land,
            Moment::Break => Moment::Break,
            Moment::BurnOut => Moment::BurnOut,
            Moment::Step => Moment::Step,
            Moment::PickUp => Moment::PickUp,
            Moment::Harmed => Moment::Harmed,
            Moment::Dodge => Moment::Dodge,
            Moment::Wait => Moment::Wait,
            Moment::Dazzle => Moment::Dazzle,
            Moment::Every(turns) => Moment::Every(turns.typical()),
        }
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        if let Moment::Every(turns) = self {
            turns.references(see);
        }
    }
    fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        if let Moment::Every(turns) = self {
            turns.variables(see);
        }
    }
    fn bind(&mut self, read: ReadSome) {
        if let Moment::Every(turns) = self {
            turns.bind(read);
        }
    }
}

impl Trigger {
    /// The turns between runs, if it goes by the clock.
    pub fn period(&self) -> Option<i32> {
        if let Moment::Every(turns) = self.on { Some(turns) } else { None }
    }

    /// The share of its moments at which it runs.
    pub fn odds(&self) -> f32 {
        self.chance * (self.percent as f32 / 100.0)
    }

    pub fn aiming(&self) -> Aiming {
        let Trigger { range, radius, shape, affects, spares_user, color, .. } = *self;
        Aiming {
            aim: Aim::Cell,
            range,
            radius,
            shape,
            affects,
            spares_user,
            color,
            pierces: true,
            through_walls: false,
        }
    }
}

impl Consume {
    /// Thrown, it breaks where it lands, and does nothing on the way there.
    pub fn shattering(&self) -> Aiming {
        let shape = if matches!(self.shape, Shape::Line | Shape::Cone) { Shape::Burst } else { self.shape };
        Aiming { shape, through_walls: false, ..self.aiming() }
    }

    pub fn aiming(&self) -> Aiming {
        let Consume { aim, range, radius, shape, affects, spares_user, color, through_walls, .. } = *self;
        Aiming { aim, range, radius, shape, affects, spares_user, color, through_walls, pierces: false }
    }
}

impl Wear {
    pub fn fits(&self, slot: &SlotId) -> bool {
        self.slot == *slot || self.also.as_ref() == Some(slot)
    }
}

impl Container {
    /// One that has a lock or conditions must be opened by hand.
    pub fn is_pouch(&self) -> bool {
        self.gathers && self.key.is_none() && self.when.is_empty()
    }
}

impl Ability {
    pub fn aiming(&self) -> Aiming {
        let Ability { aim, range, radius, shape, affects, spares_user, color, through_walls, .. } = *self;
        Aiming { aim, range, radius, shape, affects, spares_user, color, through_walls, pierces: false }
    }

    /// What it uses up from the pack, and cannot be used without, and how many of each.
    pub fn expends(&self) -> BTreeMap<&ItemOrTag, i32> {
        let mut counts = BTreeMap::new();
        for effect in &self.effects {
            if let Effect::Spend(what) = effect {
                *counts.entry(what).or_default() += 1;
            }
        }
        counts
    }

    /// Content with an ability that has no id is refused.
    pub fn ability_id(&self) -> Label {
        self.id.clone().unwrap_or_default()
    }

    pub fn name(&self) -> String {
        self.name.as_deref().map_or_else(|| self.ability_id().as_str().replace('_', " "), str::to_owned)
    }
}

/// A feature with formulas, as it was written.
#[derive(Debug, PartialEq)]
pub struct Source {
    entry: FeatureEntry,
    /// The names that its numbers read, each once.
    pub variables: Vec<Variable>,
}

impl FeatureEntry {
    fn bound(&self, read: ReadSome) -> FeatureEntry {
        let mut bound = self.clone();
        bound.bind(read);
        // A capacity of 0 means no limit, which a formula must not come to by shrinking.
        if let FeatureEntry::Container { capacity: Some(Amount::Formula(_)), .. } = self
            && let FeatureEntry::Container { capacity: Some(Amount::Plain(room)), .. } = &mut bound
        {
            *room = (*room).max(1);
        }
        bound
    }

    fn at_level_zero(&self, missing: &mut Vec<Missing>) -> Feature {
        if let FeatureEntry::Ability { id: None, .. } = self {
            missing.push(Missing { owner: "Ability", field: "id" });
        }
        let mut variables = Vec::new();
        self.variables(&mut |variable| {
            if !variables.contains(variable) {
                variables.push(variable.clone());
            }
        });
        if variables.is_empty() {
            return self.resolve(None, missing);
        }
        let bound = self.bound(&|variable| (*variable == Variable::Level).then_some(0));
        bound.resolve(Some(Arc::new(Source { entry: self.clone(), variables })), missing)
    }
}

impl Keyed for FeatureEntry {
    fn merge_into(&self, list: &mut Vec<FeatureEntry>) {
        match list.iter_mut().find(|earlier| earlier.key() == self.key()) {
            Some(earlier) => earlier.merge(self),
            None => list.push(self.clone()),
        }
    }
}

impl Feature {
    /// The names that its numbers read.
    pub fn variables(&self) -> &[Variable] {
        self.source().map_or(&[], |source| &source.variables)
    }

    pub fn grows(&self) -> bool {
        self.variables().contains(&Variable::Level)
    }

    /// Every effect that it can have, however deeply nested.
    pub fn all_effects(&self) -> impl Iterator<Item = &Effect> {
        let effects: &[Effect] = match self {
            Feature::Trigger(trigger) => &trigger.effects,
            Feature::Consume(consume) => &consume.effects,
            Feature::Ability(ability) => &ability.effects,
            Feature::Ingredient(recipe) => &recipe.effects,
            _ => &[],
        };
        effects.iter().flat_map(Effect::with_nested)
    }

    /// Whether its item's level shuts it off.
    pub fn is_locked(&self) -> bool {
        self.when().iter().any(|condition| condition.settled() == Some(false))
    }

    pub fn is_stat(&self) -> bool {
        matches!(self, Feature::Attack(_) | Feature::Armor(_) | Feature::Modifier(_))
    }

    /// Whether it may count for more against one foe than another.
    pub fn reads_other(&self) -> bool {
        self.variables().iter().any(Variable::is_of_other) || self.when().iter().any(Condition::reads_other)
    }

    /// Worked out afresh from its formulas, if it has any.
    pub fn resolved(&self, read: ReadSome) -> Option<Feature> {
        let source = self.source()?;
        Some(source.entry.bound(read).resolve(Some(source.clone()), &mut Vec::new()))
    }

    /// Each of its own numbers that is a formula: the field, the formula, and what it comes to.
    pub fn workings(&self, read: ReadSome) -> Vec<[String; 3]> {
        let fields = |entry: &FeatureEntry| serde_json::to_value(entry).unwrap_or_default()[self.key().0].take();
        let Some(source) = self.source() else { return Vec::new() };
        let written = fields(&source.entry);
        let bound = fields(&source.entry.bound(read));
        let numbers = written.as_object().into_iter().flatten().filter(|(field, _)| *field != "text");
        let worked_out = |(field, formula): (&String, &serde_json::Value)| {
            let value = bound[field].to_string().replace('"', "");
            Some([field.clone(), formula.as_str().filter(|formula| *formula != value)?.into(), value])
        };
        numbers.filter_map(worked_out).collect()
    }

    /// Whether it does anything while its item is merely carried, and not handled.
    pub fn is_passive(&self) -> bool {
        match self {
            Feature::Consume(_) | Feature::Ingredient(_) | Feature::Produce(_) => false,
            Feature::Attack(attack) => !attack.thrown,
            Feature::Trigger(trigger) => {
                !matches!(trigger.on, Moment::Use | Moment::Land | Moment::Drop | Moment::PickUp)
            }
            _ => true,
        }
    }
}
