//! One versioned snapshot of everything in a run: a header line with the version and a checksum, then JSON.

use super::replay::Replay;
use crate::{
    content::Face,
    model::{
        ACTION_ENERGY, Chronicle, Creatures, GameState, Log, MAX_COUNTER, MAX_STACK, Message, RngStreams, Run,
        chronicle,
    },
    rules::{
        identification::{Knowledge, knowledge},
        storage::{CreatureRecord, ItemRecord, OtherLevels, StoredCreature, StoredItem, StoredLevel},
        weather::Forecast,
    },
};
use bevy::ecs::prelude::World;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::{collections::BTreeSet, fmt, sync::Arc};

const MAGIC: &str = "emberwick-save";
/// A new field takes a serde default. Any other change needs a new version, and a migration in `decode`.
const VERSION: u32 = 1;
const SAVED_MESSAGES: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub enum SaveError {
    NotASave,
    Newer(u32),
    Damaged(String),
}

impl fmt::Display for SaveError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            SaveError::NotASave => write!(f, "this is not an Emberwick save, or its start is damaged"),
            SaveError::Newer(version) => {
                write!(f, "this save is from a newer Emberwick (format {version}; this one reads up to {VERSION})")
            }
            SaveError::Damaged(cause) => write!(f, "this save is damaged: {cause}"),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Snapshot {
    /// The hash of the content that it was played with.
    pub content: u32,
    pub run: Run,
    #[serde(rename = "sky")]
    forecast: Forecast,
    streams: RngStreams,
    knowledge: Knowledge,
    #[serde(default)]
    chronicle: Chronicle,
    player: StoredCreature,
    level: StoredLevel,
    other_levels: Vec<Arc<StoredLevel>>,
    log: Vec<Message>,
    replay: Replay,
}

impl Snapshot {
    pub fn of(world: &World, replay: Replay) -> Snapshot {
        let log = &world.resource::<Log>().messages;
        Snapshot {
            content: world.catalog().hash,
            run: world.run().clone(),
            forecast: world.resource::<Forecast>().clone(),
            streams: world.resource::<RngStreams>().clone(),
            knowledge: knowledge(world).clone(),
            chronicle: chronicle(world).clone(),
            player: StoredCreature::of(world, world.player()),
            level: StoredLevel::of(world),
            other_levels: world.resource::<OtherLevels>().0.values().cloned().collect(),
            log: log.iter().skip(log.len().saturating_sub(SAVED_MESSAGES)).cloned().collect(),
            replay,
        }
    }

    /// Fills a world that has no player yet, and returns the replay so far.
    pub fn restore(self, world: &mut World) -> Replay {
        world.insert_resource(self.run);
        world.insert_resource(self.forecast);
        world.insert_resource(self.streams);
        world.insert_resource(self.knowledge);
        world.insert_resource(self.chronicle);
        world.insert_resource(Log { total: self.log.len(), messages: self.log.into() });
        world.insert_resource(OtherLevels(
            self.other_levels.into_iter().map(|stored| (stored.level.depth, stored)).collect(),
        ));
        self.player.restore(world);
        self.level.restore(world);
        self.replay
    }

    /// Where the run stands, in a few words.
    pub fn summary(&self) -> String {
        format!("level {}, depth {}, turn {}", self.run.level, self.level.level.depth, self.run.turn)
    }

    fn json(&self) -> String {
        serde_json::to_string(self).expect("a snapshot has only text keys")
    }

    pub fn digest(mut self) -> u32 {
        self.log = Vec::new();
        self.content = 0;
        self.run.face = Face::default();
        self.run.quick_slots.clear();
        self.run.unscored = false;
        self.run.daily = None;
        self.run.mods.clear();
        crc32fast::hash(self.json().as_bytes())
    }

    pub fn encode(&self) -> String {
        Snapshot::seal(&self.json())
    }

    pub fn seal(json: &str) -> String {
        format!("{MAGIC} {VERSION} {:08x}\n{json}\n", crc32fast::hash(json.as_bytes()))
    }

    /// Checks the header and the checksum, and returns the JSON.
    pub fn unseal(text: &str) -> Result<&str, SaveError> {
        let (header, json) = text.trim().split_once('\n').unwrap_or((text, ""));
        let [MAGIC, version, checksum] = header.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err(SaveError::NotASave);
        };
        match version.parse().map_err(|_| SaveError::NotASave)? {
            newer if newer > VERSION => Err(SaveError::Newer(newer)),
            _ if u32::from_str_radix(checksum, 16) == Ok(crc32fast::hash(json.as_bytes())) => Ok(json),
            _ => Err(SaveError::Damaged("its checksum does not match, so it was cut short or changed".into())),
        }
    }

    pub fn decode(text: &str) -> Result<Snapshot, SaveError> {
        let damaged = |error: serde_json::Error| SaveError::Damaged(error.to_string());
        let json: Value = serde_json::from_str(Snapshot::unseal(text)?).map_err(damaged)?;
        if let Some(field) = wild_number(&json) {
            return Err(SaveError::Damaged(format!("`{field}` is out of range")));
        }
        let mut snapshot = Snapshot::deserialize(&json).map_err(damaged)?;
        snapshot.check().map_err(|cause| SaveError::Damaged(cause.into()))?;
        Ok(snapshot)
    }

    /// What the rules take for granted, and so what a save that was edited and sealed again could break.
    fn check(&mut self) -> Result<(), &'static str> {
        let require = |holds: bool, cause| if holds { Ok(()) } else { Err(cause) };
        let Run { level, deepest, fed, turn, level_ups, portal, last_serial, ref quest, .. } = self.run;
        require(
            quest.as_ref().is_none_or(|quest| (1..=100).contains(&quest.last_depth)),
            "the last depth is out of range",
        )?;
        let is_depth = |depth: i32| (0..=1000).contains(&depth);
        let is_sane =
            (1..=1000).contains(&level) && is_depth(deepest) && fed.min(turn).min(level_ups).min(self.run.sparks) >= 0;
        require(is_sane && portal.is_none_or(|(depth, _)| is_depth(depth)), "the run's counters are out of range")?;
        require(self.forecast.is_sound(), "the weather is out of range")?;
        require(self.level.level.contains(self.player.cell), "the player is off the map")?;
        require(self.level.creatures.iter().all(|other| other.cell != self.player.cell), "two creatures share a cell")?;
        require(self.player.creature.hp > 0 || self.run.ending.is_some(), "the player has no health")?;
        let mut serials = vec![self.player.serial];
        let mut depths = BTreeSet::new();
        let mut items_are_sound = true;
        let mut check_item = |stored: &mut StoredItem| {
            let ItemRecord { count, cursed, age, ref clocks, ref state, .. } = stored.item;
            let least = clocks
                .values()
                .copied()
                .fold(age, i32::min)
                .min(state.burnt)
                .min(state.life)
                .min(state.wear)
                .min(state.charges_spent);
            items_are_sound &= (1..=MAX_STACK).contains(&count) && (0..=count).contains(&cursed) && least >= 0;
            serials.push(stored.serial);
        };
        for item in &mut self.player.pack {
            item.each(&mut check_item);
        }
        for stored in std::iter::once(&mut self.level).chain(self.other_levels.iter_mut().map(Arc::make_mut)) {
            stored.each_item(&mut check_item);
        }
        require(items_are_sound, "an item's count or state is out of range")?;
        let is_sound = |stored: &StoredCreature| {
            let CreatureRecord { energy, mending, withheld, ref loyalty, .. } = stored.creature;
            loyalty.discord >= 0
                && energy.abs() <= 100 * ACTION_ENERGY
                && mending >= 0
                && withheld.is_none_or(|(hp, max_hp)| hp.min(max_hp) >= 0)
        };
        require(
            is_sound(&self.player)
                && self.player.creature.loyalty.discord == 0
                && self.player.creature.loyalty.lifetime.is_none(),
            "the player's state is out of range",
        )?;
        for StoredLevel { level, creatures, floor, substances, surges, fallen } in
            std::iter::once(&self.level).chain(self.other_levels.iter().map(Arc::as_ref))
        {
            require(
                level.is_sound() && is_depth(level.depth) && depths.insert(level.depth),
                "a level's map does not hold together",
            )?;
            require(
                substances.iter().all(|layer| layer.is_sound(level)) && surges.are_sound(level),
                "a level's gases, liquids or surges are out of range",
            )?;
            let mut cells = BTreeSet::new();
            require(creatures.iter().all(|stored| cells.insert(stored.cell)), "two creatures share a cell")?;
            require(creatures.iter().chain(&fallen.creatures).all(is_sound), "a creature's state is out of range")?;
            require(
                cells.iter().chain(floor.iter().map(|(cell, _)| cell)).all(|&cell| level.contains(cell)),
                "something is off the map",
            )?;
            serials.extend(creatures.iter().chain(&fallen.creatures).map(|stored| stored.serial));
        }
        let mut seen = BTreeSet::new();
        require(
            serials.into_iter().all(|serial| serial.0 <= last_serial && seen.insert(serial)),
            "two things share a serial number",
        )
    }
}

/// The field that holds a number too large for the rules to add safely, if any does.
fn wild_number(json: &Value) -> Option<&str> {
    match json {
        Value::Number(number) => {
            number.as_f64().is_none_or(|number| number.abs() > f64::from(MAX_COUNTER)).then_some("")
        }
        Value::Array(values) => values.iter().find_map(wild_number),
        Value::Object(fields) => fields
            .iter()
            .filter(|(name, _)| !["seed", "streams", "content"].contains(&name.as_str()))
            .find_map(|(name, value)| wild_number(value).map(|inner| if inner.is_empty() { name } else { inner })),
        _ => None,
    }
}
