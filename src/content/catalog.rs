//! All content, resolved. A reload makes a new catalog; none is ever changed.

use super::{
    art::Art,
    font::Font,
    schema::{
        AffixDef, AffixId, Behaviour, CallingDef, ChallengeDef, CreatureDef, CreatureId, Effect, FeatDef, FilterDef,
        ItemDef, ItemId, ItemOrTag, Naming, PathDef, PoolDef, PowerDef, ReactionDef, RegionDef, RulesDef, SkyDef,
        SlotDef, StatusDef, SubstanceDef, SurgeDef, TerrainDef, TerrainId, VaultDef, VillagerDef, WeatherDef,
    },
    source::ModName,
    table::Table,
};
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

#[derive(Debug, Default)]
pub struct Catalog {
    pub items: Table<ItemDef>,
    /// Each tag as if it were an item, though it may lack required fields.
    pub tags: Table<ItemDef>,
    pub affixes: Table<AffixDef>,
    pub slots: Table<SlotDef>,
    pub pools: Table<PoolDef>,
    pub filters: Table<FilterDef>,
    pub creatures: Table<CreatureDef>,
    pub statuses: Table<StatusDef>,
    pub paths: Table<PathDef>,
    pub powers: Table<PowerDef>,
    pub callings: Table<CallingDef>,
    pub terrain: Table<TerrainDef>,
    pub substances: Table<SubstanceDef>,
    pub reactions: Table<ReactionDef>,
    pub surges: Table<SurgeDef>,
    pub regions: Table<RegionDef>,
    pub vaults: Table<VaultDef>,
    pub villagers: Table<VillagerDef>,
    pub feats: Table<FeatDef>,
    pub challenges: Table<ChallengeDef>,
    pub weather: Table<WeatherDef>,
    pub sky: Table<SkyDef>,
    pub rules: Arc<RulesDef>,
    pub art: Arc<Art>,
    pub fonts: Vec<Font>,
    /// Of the text of every file that bears on the rules.
    pub hash: u32,
    /// Those that bear on the rules.
    pub mods: BTreeSet<ModName>,
    /// What some lock takes.
    pub(super) keys: BTreeSet<ItemOrTag>,
    /// For each thing that a creature `Eats`, the kinds of item that are it.
    pub meals: BTreeMap<ItemOrTag, Vec<ItemId>>,
    /// Whether any entry has a `was`.
    pub has_renames: bool,
    /// Whether any creature or status has a trigger that goes by the clock.
    pub has_innate_clocks: bool,
    /// For each item, what it was built from. An item whose fingerprint is unchanged is not merged again.
    pub(super) item_fingerprints: Vec<u64>,
    pub(super) placeholders: Placeholders,
}

/// Inert stand-ins for definitions that a save or a running game names but the content no longer has.
#[derive(Debug)]
pub(super) struct Placeholders {
    item: Arc<ItemDef>,
    creature: Arc<CreatureDef>,
    terrain: Arc<TerrainDef>,
}

impl Default for Placeholders {
    fn default() -> Self {
        let description = "Its definition is missing from the content. It will come back with it.";
        Placeholders {
            item: Arc::new(ItemDef {
                name: "missing item".into(),
                description: description.into(),
                sprite: Some("placeholder".into()),
                ..ItemDef::default()
            }),
            creature: Arc::new(CreatureDef {
                name: Some("missing creature".into()),
                description: description.into(),
                sprite: Some("placeholder".into()),
                behaviours: vec![Behaviour::Peaceful],
                ..CreatureDef::default()
            }),
            terrain: Arc::new(TerrainDef { name: Some("missing terrain".into()), ..TerrainDef::default() }),
        }
    }
}

impl Catalog {
    pub fn item(&self, id: &ItemId) -> &Arc<ItemDef> {
        self.items.get(id.as_str()).unwrap_or(&self.placeholders.item)
    }

    pub fn creature(&self, id: &CreatureId) -> &Arc<CreatureDef> {
        self.creatures.get(id.as_str()).unwrap_or(&self.placeholders.creature)
    }

    pub fn terrain(&self, id: &TerrainId) -> &Arc<TerrainDef> {
        self.terrain.get(id.as_str()).unwrap_or(&self.placeholders.terrain)
    }

    pub fn is_key(&self, def: &ItemDef) -> bool {
        self.keys.iter().any(|key| def.is(key.as_str()))
    }

    /// What an unidentified item of this kind seems to be.
    pub fn disguise(&self, def: &ItemDef) -> Option<&Arc<ItemDef>> {
        Some(match def.naming()? {
            Naming::Like(other) => self.item(other),
            Naming::Pool(pool) => {
                let face = self.pools.get(pool.as_str()).and_then(|pool| pool.face.as_ref());
                face.and_then(|tag| self.tags.get(tag.as_str())).unwrap_or(&self.placeholders.item)
            }
        })
    }

    /// An affix that is not defined fits nothing.
    pub fn affix_fits(&self, id: &AffixId, def: &ItemDef) -> bool {
        self.affixes.get(id.as_str()).is_some_and(|affix| affix.fits(def))
    }

    pub fn region(&self, depth: i32) -> Option<&Arc<RegionDef>> {
        self.regions.iter().filter(|region| region.depth <= depth).max_by_key(|region| region.depth)
    }

    /// Where stairs up from `depth` lead someone who carries the goal.
    pub fn way_back_from(&self, depth: i32) -> i32 {
        let is_crossed = |&depth: &i32| {
            self.region(depth).is_none_or(|region| {
                region.escape.as_ref().is_none_or(|escape| depth - region.depth + 1 == escape.level)
            })
        };
        (1..depth).rev().find(is_crossed).unwrap_or(0)
    }
}

impl Effect {
    /// Whether someone would rather not stand where it happens.
    pub fn is_unwelcome(&self, catalog: &Catalog) -> bool {
        match self {
            Self::Damage(_)
            | Self::Burn(_)
            | Self::Drain(_)
            | Self::Ignite
            | Self::Snuff
            | Self::Alarm
            | Self::Teleport
            | Self::TownPortal
            | Self::Push(_)
            | Self::Harm(..)
            | Self::Strike(_)
            | Self::Charm(_)
            | Self::Discord(_)
            | Self::Polymorph
            | Self::Banish
            | Self::Steal
            | Self::Baffle
            | Self::Fall
            | Self::Summon(_) => true,
            Self::Status(status, _) => catalog.statuses.get(status.as_str()).is_some_and(|status| status.harmful),
            // Only one step is followed, since a substance may release itself.
            Self::Release(id, _) => substance_effects(catalog, id.as_str()).any(|effect| {
                !effect.with_nested().iter().any(|inner| matches!(inner, Self::Release(..)))
                    && effect.is_unwelcome(catalog)
            }),
            Self::Feed(amount) | Self::Boost(_, amount) => amount.typical() < 0,
            Self::OnPack(effects) => {
                effects.iter().any(|effect| matches!(effect, Self::Destroy | Self::Transform(_) | Self::TurnOff))
            }
            _ => self.branches().flatten().any(|inner| inner.is_unwelcome(catalog)),
        }
    }
}

fn substance_effects<'a>(catalog: &'a Catalog, id: &str) -> impl Iterator<Item = &'a Effect> {
    catalog.substances.get(id).into_iter().flat_map(|def| def.effects_of(i32::MAX))
}
