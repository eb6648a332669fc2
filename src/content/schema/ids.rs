//! Ids, each typed by what it names so that the checker can follow it.

use super::{Field, Missing, Schema, phrase::Phrase};
use serde::{Deserialize, Deserializer, Serialize, de::Error};
use smol_str::SmolStr;
use std::{borrow::Borrow, fmt};

const MAX_ID_LENGTH: usize = 100;

/// What an id names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Item,
    Tag,
    ItemOrTag,
    Affix,
    /// Of an item or a creature.
    Counter,
    CreatureCounter,
    Slot,
    Pool,
    Creature,
    CreatureOrTag,
    Status,
    Terrain,
    TerrainOrTag,
    Substance,
    /// A substance or a terrain, or a tag of either.
    Matter,
    Surge,
    Path,
    Power,
    Calling,
    Vault,
    Region,
    Villager,
    Challenge,
    Emotion,
    Weather,
    Sprite,
    Template,
    Part,
}

impl Kind {
    pub fn label(self) -> &'static str {
        match self {
            Kind::Item => "item",
            Kind::Tag => "tag",
            Kind::ItemOrTag => "item or tag",
            Kind::Affix => "affix",
            Kind::Counter => "name or counter",
            Kind::CreatureCounter => "number or counter of a creature",
            Kind::Slot => "slot",
            Kind::Pool => "pool",
            Kind::Creature => "creature",
            Kind::CreatureOrTag => "creature or creature tag",
            Kind::Status => "status",
            Kind::Terrain => "terrain",
            Kind::TerrainOrTag => "terrain or terrain tag",
            Kind::Substance => "substance",
            Kind::Matter => "terrain, substance or tag",
            Kind::Surge => "surge",
            Kind::Path => "path",
            Kind::Power => "power",
            Kind::Calling => "calling",
            Kind::Vault => "vault",
            Kind::Region => "region",
            Kind::Villager => "villager",
            Kind::Challenge => "challenge",
            Kind::Emotion => "emotion",
            Kind::Weather => "weather",
            Kind::Sprite => "sprite",
            Kind::Template => "portrait template",
            Kind::Part => "portrait part",
        }
    }
}

fn read_id<'de, D: Deserializer<'de>>(deserializer: D) -> Result<SmolStr, D::Error> {
    let id = SmolStr::deserialize(deserializer)?;
    if id.is_empty() || id.len() > MAX_ID_LENGTH {
        return Err(D::Error::custom(format!(
            "an id has from 1 to {MAX_ID_LENGTH} bytes, and this has {}; a letter that is not ASCII takes 2 to 4",
            id.len()
        )));
    }
    // Scripts split on spaces, and give `#` and `@` meanings of their own.
    match id.chars().find(|&c| c.is_whitespace() || c.is_control() || c == '#' || c == '@') {
        Some(bad) => Err(D::Error::custom(format!("an id cannot contain {bad:?}; try `_`"))),
        None => Ok(id),
    }
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident => $schema:expr,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
        #[serde(transparent)]
        pub struct $name(SmolStr);

        impl $name {
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }
        impl From<&str> for $name {
            fn from(id: &str) -> Self {
                Self(id.into())
            }
        }
        impl Borrow<str> for $name {
            fn borrow(&self) -> &str {
                &self.0
            }
        }
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(&self.0)
            }
        }
        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                read_id(deserializer).map(Self)
            }
        }
        impl Field for $name {
            type Value = Self;
            fn value(&self, _: &mut Vec<Missing>) -> Self {
                self.clone()
            }
            fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
                if let Some(kind) = const { $schema.kind() } {
                    see(kind, self.as_str());
                }
            }
        }
        has_schema! { $name => $schema, }
        impl Phrase for $name {
            fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
                $schema.kind().map_or_else(|| self.to_string(), |kind| names(kind, self.as_str()))
            }
        }
    )*};
}

ids! {
    /// A name that is being given, and so refers to nothing.
    Label => Schema::Label,
    ItemId => Schema::Id(Kind::Item),
    TagId => Schema::Id(Kind::Tag),
    ItemOrTag => Schema::Id(Kind::ItemOrTag),
    AffixId => Schema::Id(Kind::Affix),
    CounterId => Schema::Id(Kind::Counter),
    /// A kind of damage, which is any word.
    DamageType => Schema::DamageKind,
    SlotId => Schema::Id(Kind::Slot),
    PoolId => Schema::Id(Kind::Pool),
    CreatureId => Schema::Id(Kind::Creature),
    CreatureOrTag => Schema::Id(Kind::CreatureOrTag),
    StatusId => Schema::Id(Kind::Status),
    TerrainId => Schema::Id(Kind::Terrain),
    TerrainOrTag => Schema::Id(Kind::TerrainOrTag),
    SubstanceId => Schema::Id(Kind::Substance),
    Matter => Schema::Id(Kind::Matter),
    SurgeId => Schema::Id(Kind::Surge),
    PathId => Schema::Id(Kind::Path),
    PowerId => Schema::Id(Kind::Power),
    CallingId => Schema::Id(Kind::Calling),
    VaultId => Schema::Id(Kind::Vault),
    RegionId => Schema::Id(Kind::Region),
    VillagerId => Schema::Id(Kind::Villager),
    ChallengeId => Schema::Id(Kind::Challenge),
    EmotionId => Schema::Id(Kind::Emotion),
    WeatherId => Schema::Id(Kind::Weather),
    SpriteId => Schema::Id(Kind::Sprite),
    TemplateId => Schema::Id(Kind::Template),
    PartId => Schema::Id(Kind::Part),
}

impl DamageType {
    pub const BLOW: &str = "blow";
    pub const FIRE: &str = "fire";
}

impl CounterId {
    /// What `Add` and `Set` call the damage that a `Harmed` trigger is answering.
    pub const AMOUNT: &str = "amount";
}
