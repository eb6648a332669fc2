//! The entries of all files, gathered by section and by id.

use super::{
    merge::{EntryGroup, EntryGroups, Place, Report},
    parse::ParsedFile,
    schema::{
        AffixEntry, CallingEntry, ChallengeEntry, ClutterEntry, CreatureEntry, EmotionEntry, Entry, FeatEntry,
        FigureEntry, FilterEntry, InkEntry, ItemEntry, Kind, Label, MusicEntry, NoiseEntry, PartEntry, PathEntry,
        PoolEntry, PowerEntry, ReactionEntry, RegionEntry, RulesEntry, SceneEntry, SkyEntry, SlotEntry, SpriteEntry,
        StatusEntry, SubstanceEntry, SurgeEntry, TemplateEntry, TerrainEntry, ToneEntry, VaultEntry, VillagerEntry,
        WeatherEntry,
    },
};

macro_rules! sections {
    ($($section:ident: $entry:ty,)*) => {
        /// Every section but `tags`, which the tag graph holds.
        pub(super) struct Sections<'a> { $(pub $section: EntryGroups<'a, $entry>,)* }

        impl<'a> Sections<'a> {
            pub fn gather(files: &[&'a ParsedFile], report: &mut Report) -> Self {
                Sections {$(
                    $section: EntryGroups::gather(files, stringify!($section), |document| &document.$section, report),
                )*}
            }

            pub fn all(&self) -> Vec<&dyn AnySection> {
                vec![$(&self.$section as &dyn AnySection,)*]
            }
        }
    };
}

sections! {
    items: ItemEntry,
    affixes: AffixEntry,
    slots: SlotEntry,
    pools: PoolEntry,
    filters: FilterEntry,
    creatures: CreatureEntry,
    statuses: StatusEntry,
    paths: PathEntry,
    powers: PowerEntry,
    callings: CallingEntry,
    terrain: TerrainEntry,
    substances: SubstanceEntry,
    reactions: ReactionEntry,
    surges: SurgeEntry,
    regions: RegionEntry,
    vaults: VaultEntry,
    villagers: VillagerEntry,
    feats: FeatEntry,
    challenges: ChallengeEntry,
    weather: WeatherEntry,
    sky: SkyEntry,
    rules: RulesEntry,
    palette: InkEntry,
    sprites: SpriteEntry,
    portrait_templates: TemplateEntry,
    portrait_parts: PartEntry,
    portrait_tones: ToneEntry,
    emotions: EmotionEntry,
    figures: FigureEntry,
    clutter: ClutterEntry,
    scenes: SceneEntry,
    music: MusicEntry,
    noises: NoiseEntry,
}

/// What can be asked of a section without knowing the type of its entries.
pub(super) trait AnySection {
    fn contains(&self, id: &str) -> bool;
    /// Calls `see` with every id that an entry names.
    fn references(&self, see: &mut dyn FnMut(Place, Kind, &str));
    fn renames(&self) -> Vec<Rename<'_>>;
}

/// One id in an entry's `was`.
pub(super) struct Rename<'a> {
    pub place: Place<'a>,
    pub former: &'a Label,
    pub id: &'a str,
}

impl<E: Entry> AnySection for EntryGroups<'_, E> {
    fn contains(&self, id: &str) -> bool {
        self.get(id).is_some()
    }

    fn references(&self, see: &mut dyn FnMut(Place, Kind, &str)) {
        for (place, entry) in self.list.iter().flat_map(EntryGroup::entries) {
            entry.references(&mut |kind, name| see(place, kind, name));
        }
    }

    fn renames(&self) -> Vec<Rename<'_>> {
        let mut renames = Vec::new();
        for group in &self.list {
            for (place, former) in group.former_ids() {
                renames.push(Rename { place, former, id: group.id });
            }
        }
        renames
    }
}
