//! Items and tags, and the sections that serve them.

use super::{
    Field, Missing,
    counter::CounterEntry,
    feature::{Consume, FeatureData, FeatureEntry, Light, Moment, OnOff, Produce, Trigger},
    ids::{ItemId, Kind, Label, PoolId, SlotId, SpriteId, TagId},
    values::{Amount, Dice, Int, Offset, Positive, Rgb, Share, Text, Weight},
};
use serde::{Deserialize, Serialize};

section! {
    /// An item, or a tag, with all that it inherits merged in.
    ItemDef from ItemEntry as "item" {
        id: Label = required,
        name: Text = layered,
        /// The item that it starts from.
        base: ItemId = optional,
        /// For a name whose plural the usual rules get wrong.
        plural: Text = optional,
        /// In place of "a" or "an": "the", "some", "a pair of", or "" for a proper name.
        article: Text = optional,
        /// Whether the name of one takes a plural verb. Left out, that is judged from the name and its article.
        is_plural: bool = optional,
        description: Text = empty,
        /// What using it is called: "drink", "read", "eat".
        verb: Text = optional,
        /// Once merged, every tag that the item has, directly or not, in the order walked.
        tags: Vec<TagId> = layered,
        glyph: char = { '?' },
        sprite: SpriteId = optional,
        /// Of the glyph, and of the sprite's pixels `1` to `4`.
        color: Rgb = { Rgb([200, 200, 200]) },
        cost: Amount = empty,
        weight: Weight = empty,
        /// Blows dealt (a weapon), blows taken (armor) or tries (a tool) until it breaks.
        durability: Positive = optional,
        stackable: bool = empty,
        portable: bool = { true },
        /// Picked up, it becomes `cost` gold.
        money: bool = empty,
        /// Each point costs 5 speed while the item is worn.
        initiative_penalty: Int<-100, 100> = empty,
        magic: MagicEntry = optional,
        /// Sensed as bad magic.
        harmful: bool = empty,
        /// The share of those found that are cursed.
        curse_chance: Share = empty,
        spawn: Vec<SpawnEntry> = empty,
        /// How many are found together.
        amount: Dice = { Dice::ONE },
        features: Vec<FeatureEntry> = layered,
        counters: Vec<CounterEntry> = keyed,
        without: Vec<Label> = layered,
        inventory: bool = layered,
    }
}

impl ItemDef {
    pub fn all<'a, F: FeatureData + 'a>(&'a self) -> impl Iterator<Item = &'a F> {
        self.features.iter().filter_map(F::of)
    }

    pub fn first<'a, F: FeatureData + 'a>(&'a self) -> Option<&'a F> {
        self.all().next()
    }

    pub fn has<F: FeatureData>(&self) -> bool {
        self.first::<F>().is_some()
    }

    /// Whether `name` is this item's id or one of its tags.
    pub fn is(&self, name: &str) -> bool {
        self.id.as_str() == name || self.tags.iter().any(|tag| tag.as_str() == name)
    }

    pub fn item_id(&self) -> ItemId {
        self.id.as_str().into()
    }

    /// Turns of shining from full, if any of its lights burns fuel.
    pub fn duration(&self) -> Option<i32> {
        self.all::<Light>().filter_map(|light| light.duration).max()
    }

    pub fn naming(&self) -> Option<&Naming> {
        self.magic.as_ref()?.naming.as_ref()
    }

    pub fn pool(&self) -> Option<&PoolId> {
        if let Some(Naming::Pool(pool)) = self.naming() { Some(pool) } else { None }
    }

    pub fn is_usable(&self) -> bool {
        self.has::<Consume>()
            || self.has::<OnOff>()
            || self.has::<Produce>()
            || self.all::<Trigger>().any(|trigger| trigger.on == Moment::Use)
    }
}

record! {
    Magic from MagicEntry as "magic" {
        class: Rarity = empty,
        /// Left out, the item is known on sight.
        naming: Naming = optional,
    }
}

choice! { Rarity { Common, Rare, Legendary } }

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub enum Naming {
    Pool(PoolId),
    Like(ItemId),
}

variants!(Naming { Pool(pool: PoolId), Like(item: ItemId), });

impl Field for Naming {
    type Value = Self;
    fn value(&self, _: &mut Vec<Missing>) -> Self {
        self.clone()
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        match self {
            Naming::Pool(pool) => pool.references(see),
            Naming::Like(item) => item.references(see),
        }
    }
}

record! {
    Spawn from SpawnEntry as "spawn" {
        depth: Int<0, 1000> = required,
        weight: Amount = required,
    }
}

/// The weight of the deepest entry that `depth` has reached.
pub fn spawn_weight(table: &[Spawn], depth: i32) -> i32 {
    table.iter().filter(|entry| entry.depth <= depth).max_by_key(|entry| entry.depth).map_or(0, |entry| entry.weight)
}

section! {
    SlotDef from SlotEntry as "slot" {
        id: SlotId = required,
        name: Text = optional,
        count: Int<1, 10> = { 1 },
        /// The slot that a two-handed item worn here also fills.
        second_hand: SlotId = optional,
        /// Column and row on the paper doll. A slot with a `count` runs down from there.
        doll: (Offset, Offset) = optional,
        /// Shown while the slot is empty.
        sprite: SpriteId = optional,
    }
}

section! {
    /// The appearances that unknown kinds are dealt.
    PoolDef from PoolEntry as "pool" {
        id: PoolId = required,
        /// The tag whose sprite, weight, cost, verb and features an unknown item seems to have.
        face: TagId = optional,
        noun: Text = optional,
        adjectives: Vec<Text> = empty,
        /// Colours or materials. With none, appearances are nonsense titles.
        colors: Vec<ShadeEntry> = empty,
        consonants: Text = { "bcdfghklmnprstvxz".into() },
        vowels: Text = { "aeiou".into() },
    }
}

record! {
    Shade from ShadeEntry as "colors" {
        name: Text = required,
        color: Rgb = required,
    }
}

section! {
    /// A quick filter in the inventory.
    FilterDef from FilterEntry as "filter" {
        id: Label = required,
        tags: Vec<TagId> = required,
    }
}
