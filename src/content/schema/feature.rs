//! Features: the parts that items are built from.

use super::*;
use serde::{Deserialize, Serialize};

/// One kind of settled feature.
pub trait FeatureData: Sized {
    /// Whether it also works while the item lies on the floor.
    const ON_FLOOR: bool;
    /// Whether it is a way to use the item, and so works for one that is fixed to the floor.
    const IS_A_USE: bool;
    fn of(feature: &Feature) -> Option<&Self>;
    fn when(&self) -> &[Condition];
}

macro_rules! features {
    ($($(#[$doc:meta])* $kind:ident { $($(#[$field_doc:meta])* $field:ident: $wire:ty = $mode:tt,)* })*) => {
        /// A feature as a file gives it.
        #[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
        #[serde(deny_unknown_fields)]
        pub enum FeatureEntry {
            $($kind { id: Option<Label>, when: Option<Vec<Condition>>, $($field: Option<$wire>,)* },)*
        }

        #[derive(Clone, Debug, PartialEq)]
        pub enum Feature { $($kind($kind),)* }

        $(
            $(#[$doc])*
            #[derive(Clone, Debug, PartialEq)]
            pub struct $kind {
                pub id: Option<Label>,
                pub when: Vec<Condition>,
                $($(#[$field_doc])* pub $field: value_type!($wire, $mode),)*
            }

            impl FeatureData for $kind {
                const ON_FLOOR: bool = matches!(stringify!($kind).as_bytes(), b"Light" | b"Trigger");
                const IS_A_USE: bool = matches!(stringify!($kind).as_bytes(), b"Consume" | b"Produce" | b"OnOff");
                fn of(feature: &Feature) -> Option<&Self> {
                    if let Feature::$kind(data) = feature { Some(data) } else { None }
                }
                fn when(&self) -> &[Condition] {
                    &self.when
                }
            }
        )*

        impl Feature {
            pub fn when(&self) -> &[Condition] {
                match self { $(Feature::$kind(data) => &data.when,)* }
            }

            pub fn key(&self) -> (&'static str, Option<&Label>) {
                match self { $(Feature::$kind(data) => (stringify!($kind), data.id.as_ref()),)* }
            }

            /// Whether it works while its item lies on the floor.
            pub fn works_on_floor(&self, is_fixed: bool) -> bool {
                match self { $(Feature::$kind(_) => $kind::ON_FLOOR || ($kind::IS_A_USE && is_fixed),)* }
            }
        }

        impl FeatureEntry {
            pub const KINDS: &[&str] = &[$(stringify!($kind)),*];

            /// Features merge when their keys are equal.
            pub fn key(&self) -> (&'static str, Option<&Label>) {
                match self { $(FeatureEntry::$kind { id, .. } => (stringify!($kind), id.as_ref()),)* }
            }

            pub fn merge(&mut self, later: &FeatureEntry) {
                match self {$(
                    FeatureEntry::$kind { when, $($field,)* .. } => {
                        if let FeatureEntry::$kind { when: Some(given), .. } = later {
                            *when = Some(given.clone());
                        }
                        $(if let FeatureEntry::$kind { $field: given @ Some(_), .. } = later {
                            $field.clone_from(given);
                        })*
                    }
                )*}
            }
        }

        impl Field for FeatureEntry {
            type Value = Feature;
            fn value(&self, missing: &mut Vec<Missing>) -> Feature {
                match self {$(
                    FeatureEntry::$kind { id, when, $($field,)* } => Feature::$kind($kind {
                        id: id.clone(),
                        when: when.clone().unwrap_or_default(),
                        $($field: settle!($field, missing, stringify!($kind), $field, $mode),)*
                    }),
                )*}
            }
            fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
                match self {$(
                    FeatureEntry::$kind { when, $($field,)* .. } => {
                        when.iter().for_each(|when| when.references(see));
                        $(if let Some(wire) = $field { wire.references(see); })*
                    }
                )*}
            }
        }
    };
}

features! {
    Wear {
        slot: SlotId = required,
        two_handed: bool = empty,
    }
    /// Counts in a blow while it is active, and whenever the item is thrown.
    Attack {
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
    Armor {
        bonus: Signed = required,
    }
    Modifier {
        stat: Stat = required,
        add: Signed = required,
    }
    OnOff {
        starts_on: bool = empty,
    }
    Light {
        range: Radius = required,
        color: Rgb = { Rgb::WHITE },
        duration: Positive = optional,
        variation: Share = empty,
        /// An open flame: rain puts it out, wind burns it faster, and thrown it sets grass alight.
        flame: bool = empty,
    }
    Consume {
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
    Container {
        capacity: Amount = empty,
        accepts: Vec<ItemOrTag> = empty,
        /// It is locked until such an item is spent on it.
        key: ItemOrTag = optional,
        /// The share of its contents' weight that the bearer does not feel.
        lightens: Share = empty,
    }
    /// Needs `makes` or `effects`.
    Ingredient {
        with: ItemOrTag = required,
        makes: ItemId = optional,
        count: Int<1, 100> = { 1 },
        /// Without `makes`, only this item is used up, and these item effects act on the other.
        effects: Vec<Effect> = empty,
    }
    /// Each try wears the tool by one.
    Produce {
        item: ItemId = required,
        chance: Share = { 1.0 },
    }
    Trigger {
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

/// When a trigger fires.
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
    /// The turns between firings, if it goes by the clock.
    pub fn period(&self) -> Option<i32> {
        if let Moment::Every(turns) = self.on { Some(turns.0) } else { None }
    }
}
