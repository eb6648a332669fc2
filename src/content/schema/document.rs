//! One RON file: its sections, and its mod's manifest.

use super::{
    AffixEntry, CallingEntry, ChallengeEntry, ClutterEntry, CreatureEntry, EmotionEntry, Entry, FeatEntry, FigureEntry,
    FilterEntry, HasSchema, InkEntry, ItemEntry, MusicEntry, NoiseEntry, PartEntry, PathEntry, PoolEntry, PowerEntry,
    ReactionEntry, RegionEntry, RulesEntry, SceneEntry, Schema, SkyEntry, SlotEntry, SpriteEntry, StatusEntry,
    SubstanceEntry, SurgeEntry, TemplateEntry, TerrainEntry, Text, ToneEntry, VaultEntry, VillagerEntry, WeatherEntry,
};

record! {
    /// What a mod says of itself.
    Manifest from ManifestEntry as "manifest" {
        name: Text = optional,
        version: Text = optional,
        description: Text = empty,
        /// Other mods, each by its manifest's name or that of its folder or zip.
        needs: Vec<Text> = empty,
    }
}

macro_rules! document {
    ($($variant:ident $section:ident $noun:literal: $entry:ty,)*) => {
        #[derive(Debug, Default, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct Document {
            $(pub $section: Vec<$entry>,)*
            pub manifest: Option<ManifestEntry>,
        }

        has_schema! {
            Document => Schema::Record(
                "Document",
                members![$($section: Vec<$entry> = empty,)* manifest: ManifestEntry = optional],
            ),
        }

        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Section { $($variant,)* }

        impl Section {
            pub const ALL: &[Section] = &[$(Section::$variant,)*];

            /// As a file has it.
            pub fn name(self) -> &'static str {
                match self { $(Section::$variant => stringify!($section),)* }
            }

            /// What one entry is called.
            pub fn noun(self) -> &'static str {
                match self { $(Section::$variant => $noun,)* }
            }

            /// Of one entry.
            pub fn schema(self) -> Schema {
                match self { $(Section::$variant => <$entry>::schema(),)* }
            }
        }

        impl Document {
            /// Those that have any entry.
            pub fn sections(&self) -> impl Iterator<Item = Section> {
                [$((Section::$variant, self.$section.len()),)*].into_iter().filter(|it| it.1 > 0).map(|it| it.0)
            }

            /// The id of each entry, in order.
            pub fn ids(&self, section: Section) -> Box<dyn Iterator<Item = Option<&str>> + '_> {
                match section { $(Section::$variant => Box::new(self.$section.iter().map(Entry::id)),)* }
            }
        }
    };
}

document! {
    Tags tags "tag": ItemEntry,
    Items items "item": ItemEntry,
    Affixes affixes "affix": AffixEntry,
    Slots slots "slot": SlotEntry,
    Pools pools "pool": PoolEntry,
    Filters filters "filter": FilterEntry,
    Creatures creatures "creature": CreatureEntry,
    Statuses statuses "status": StatusEntry,
    Paths paths "path": PathEntry,
    Powers powers "power": PowerEntry,
    Callings callings "calling": CallingEntry,
    Terrain terrain "terrain": TerrainEntry,
    Substances substances "substance": SubstanceEntry,
    Reactions reactions "reaction": ReactionEntry,
    Surges surges "surge": SurgeEntry,
    Regions regions "region": RegionEntry,
    Vaults vaults "room": VaultEntry,
    Villagers villagers "villager": VillagerEntry,
    Feats feats "feat": FeatEntry,
    Challenges challenges "challenge": ChallengeEntry,
    Weather weather "weather": WeatherEntry,
    Sky sky "sky": SkyEntry,
    Rules rules "rules": RulesEntry,
    Palette palette "colour": InkEntry,
    Sprites sprites "sprite": SpriteEntry,
    PortraitTemplates portrait_templates "portrait template": TemplateEntry,
    PortraitParts portrait_parts "portrait part": PartEntry,
    PortraitTones portrait_tones "portrait tone": ToneEntry,
    Emotions emotions "emotion": EmotionEntry,
    Figures figures "figure": FigureEntry,
    Clutter clutter "clutter": ClutterEntry,
    Scenes scenes "scene": SceneEntry,
    Music music "music": MusicEntry,
    Noises noises "noise": NoiseEntry,
}

impl Section {
    pub fn named(name: &str) -> Option<Section> {
        Section::ALL.iter().copied().find(|section| section.name() == name)
    }
}
