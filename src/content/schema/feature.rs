//! Features: the parts that items are built from. To add one, declare and describe it here, and give it a rule.

use super::{
    ids::{ItemId, ItemOrTag, Kind, SlotId},
    phrase::{Phrase, agree_with_counts, listed},
    values::{Amount, Dice, Distance, Int, Positive, Radius, Rgb, Share, Signed},
    vocabulary::{Condition, Effect, Stat},
};
use serde::{Deserialize, Serialize};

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
    }
    /// Counts in a blow while it is active, and whenever the item is thrown.
    Attack: Carried {
        power: Signed = empty,
        damage: Dice = optional,
        hit: Signed = empty,
        /// Above 1, the weapon shoots or reaches that far. It needs no ammunition.
        range: Distance = { 1 },
        /// At range it is thrust or swung, and does not shoot.
        reaches: bool = empty,
        /// Counts only when the item is thrown.
        thrown: bool = empty,
    }
    Armor: Carried {
        bonus: Signed = required,
    }
    Modifier: Carried {
        stat: Stat = required,
        add: Signed = required,
    }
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
        shape: Shape = empty,
        charges: Positive = { 1 },
        /// Of the bolt and the blast.
        color: Rgb = optional,
        /// The blast leaves out the user.
        spares_user: bool = empty,
        /// Thrown, it breaks and has its effects where it lands.
        shatters: bool = empty,
        /// The item stays when its charges are gone, and can be recharged.
        keep: bool = empty,
    }
    Container: Carried {
        capacity: Amount = empty,
        accepts: Vec<ItemOrTag> = empty,
        /// It is locked until such an item is spent on it.
        key: ItemOrTag = optional,
        /// The share of its contents' weight that the bearer does not feel.
        lightens: Share = empty,
    }
    /// Needs `makes` or `effects`.
    Ingredient: Carried {
        with: ItemOrTag = required,
        makes: ItemId = optional,
        count: Int<1, 100> = { 1 },
        /// Without `makes`, only this item is used up, and these item effects act on the other.
        effects: Vec<Effect> = empty,
    }
    /// Each try wears the tool by one.
    Produce: CarriedOrFixed {
        item: ItemId = required,
        chance: Share = { 1.0 },
    }
    Trigger: Anywhere {
        on: Moment = required,
        effects: Vec<Effect> = required,
        target: Target = empty,
        radius: Radius = empty,
        color: Rgb = optional,
        chance: Share = { 1.0 },
        spares_user: bool = empty,
    }
}

choice! { Aim { User, Cell, Nearest } }
choice! {
    /// The cells that an aimed use covers.
    Shape {
        /// The cell aimed at, and `radius` round it.
        Burst,
        /// Every cell on the way there as well.
        Line,
    }
}
choice! { Target { Holder, Other } }

/// When a trigger runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
pub enum Moment {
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
    Every(Positive),
}
verbatim!(Moment);

impl Trigger {
    /// The turns between runs, if it goes by the clock.
    pub fn period(&self) -> Option<i32> {
        if let Moment::Every(turns) = self.on { Some(turns.0) } else { None }
    }
}

impl Feature {
    /// What it does, less its conditions, if there is anything to say. `names` gives the name that the player knows.
    pub fn describe(&self, names: &dyn Fn(Kind, &str) -> String) -> Option<String> {
        let area = |radius: i32| if radius > 0 { format!(" in radius {radius}") } else { String::new() };
        let odds =
            |chance: f32| if chance < 1.0 { format!(" ({:.0}% of the time)", chance * 100.0) } else { String::new() };
        let some_effects = |effects: &Vec<Effect>| Some(effects.phrase(names)).filter(|phrase| !phrase.is_empty());
        Some(match self {
            Feature::Wear(wear) => {
                format!("Slot: {}{}", wear.slot.phrase(names), if wear.two_handed { ", two-handed" } else { "" })
            }
            Feature::Attack(attack) => {
                let parts = [
                    attack.damage.map(|dice| format!("{dice} damage")),
                    (attack.power != 0).then(|| format!("{:+} power", attack.power)),
                    (attack.hit != 0).then(|| format!("{:+} to hit", attack.hit)),
                    (attack.range > 1)
                        .then(|| format!("{} {}", if attack.reaches { "reach" } else { "range" }, attack.range)),
                ];
                parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
                    + if attack.thrown { " when thrown" } else { "" }
            }
            Feature::Armor(armor) => (armor.bonus != 0).then(|| format!("{:+} defense", armor.bonus))?,
            Feature::Modifier(modifier) => modifier.stat.describe_change(&format!("{:+}", modifier.add)),
            Feature::OnOff(_) => return None,
            Feature::Light(light) => {
                format!("{} to range {}", if light.flame { "An open flame that shines" } else { "Shines" }, light.range)
            }
            Feature::Consume(consume) => {
                let aim = match consume.aim {
                    Aim::User => "Used".into(),
                    Aim::Cell if consume.shape == Shape::Line => format!("Along a line of up to {}", consume.range),
                    Aim::Cell => format!("Aimed within {}", consume.range),
                    Aim::Nearest => format!("At the nearest enemy within {}", consume.range),
                };
                format!(
                    "{aim}{}: {}{}",
                    if consume.shatters { " or thrown" } else { "" },
                    some_effects(&consume.effects)?,
                    area(consume.radius)
                )
            }
            Feature::Container(bag) => {
                let kinds: Vec<String> = bag.accepts.iter().map(|what| what.phrase(names)).collect();
                let room = if bag.capacity == 0 { "any number of".into() } else { bag.capacity.to_string() };
                let only = if kinds.is_empty() { String::new() } else { format!(": {} only", listed(&kinds)) };
                let lighter = if bag.lightens > 0.0 {
                    format!(", which weigh {:.0}% less", bag.lightens * 100.0)
                } else {
                    String::new()
                };
                format!("{}{only}{lighter}", agree_with_counts(&format!("Holds {room} stack(s)")))
            }
            Feature::Ingredient(recipe) => {
                let result = recipe
                    .makes
                    .as_ref()
                    .map_or_else(|| recipe.effects.phrase(names), |made| format!("makes {}", made.phrase(names)));
                format!("With {}: {result}", recipe.with.phrase(names))
            }
            Feature::Produce(produce) => format!("Used: yields {}{}", produce.item.phrase(names), odds(produce.chance)),
            Feature::Trigger(trigger) => {
                let moment = match trigger.on {
                    Moment::Use => "Used".into(),
                    Moment::Hit => "On a hit".into(),
                    Moment::Struck => "When struck".into(),
                    Moment::Kill => "On a kill".into(),
                    Moment::Equip => "When put on".into(),
                    Moment::Unequip => "When taken off".into(),
                    Moment::Drop => "When dropped".into(),
                    Moment::Land => "When it lands".into(),
                    Moment::Break => "When it breaks".into(),
                    Moment::BurnOut => "When it burns out".into(),
                    Moment::Every(Int(1)) => "Each turn".into(),
                    Moment::Every(Int(turns)) => format!("Every {turns} turns"),
                };
                let whom = if trigger.target == Target::Other { ", to the foe" } else { "" };
                format!(
                    "{moment}{}{whom}: {}{}",
                    odds(trigger.chance),
                    some_effects(&trigger.effects)?,
                    area(trigger.radius)
                )
            }
        })
    }
}

impl Stat {
    /// "+2 power", or "+10% healing".
    pub fn describe_change(self, amount: &str) -> String {
        format!("{amount} {}", self.label()).replace(" %", "%")
    }
}
