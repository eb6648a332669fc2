//! What belongs to the run as a whole.

use super::{
    action::Refusal,
    creature::Creatures,
    grammar::creature_noun,
    grid::Cell,
    item::Items,
    log::{Cue, Logging, Tone},
    place::Serial,
    rng::Seed,
    state::GameState,
};
use crate::content::{
    Catalog, ChallengeDef, ChallengeId, Face, ItemId, Label, ModName, RulesDef, Stairs, agree_with_counts,
};
use bevy::ecs::prelude::{Entity, Resource, World};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeSet, sync::Arc};

/// Counters stop here, far below where a sum of two could overflow.
pub const MAX_COUNTER: i32 = 500_000_000;
const HUNGRY_BELOW: i32 = 400;

#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub seed: Seed,
    pub turn: i32,
    pub gold: i32,
    pub level: i32,
    pub xp: i32,
    /// Level-up choices not yet made.
    #[serde(rename = "gifts")]
    pub level_ups: i32,
    /// Turns of food, in hundredths.
    pub fed: i32,
    pub deepest: i32,
    pub kills: i32,
    /// Where the town portal leads back to.
    pub portal: Option<(i32, Cell)>,
    pub ending: Option<Ending>,
    /// A script's arena, with no hunger and no natural healing.
    pub arena: bool,
    /// Hidden facts were shown or the stage was set, so the run does not count.
    pub unscored: bool,
    pub face: Face,
    #[serde(default)]
    pub quick_slots: Vec<Option<QuickSlot>>,
    pub last_serial: u32,
    /// The goal has been picked up. Putting it down again does not undo that.
    #[serde(default)]
    pub hunted: bool,
    /// Kept with the run, so that it stands while the mod that set it is missing.
    #[serde(default)]
    pub quest: Option<Quest>,
    /// The mods that it is played with, and any missing ones that it still holds something of.
    #[serde(default)]
    pub mods: BTreeSet<ModName>,
    /// Kinds that the player has dropped the last of, and so does not want picked up unasked.
    #[serde(default)]
    pub junk: BTreeSet<ItemId>,
    /// Its levels were made with the supplies that are tied to `depths`. An older run is owed them.
    #[serde(default)]
    pub supplied: bool,
    /// What powers are bought with.
    #[serde(default)]
    pub sparks: i32,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub challenges: Vec<ChallengeId>,
    /// The number of the day whose run it is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub daily: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum QuickSlot {
    Item(Serial),
    Ability(Label),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Quest {
    pub goal: Option<ItemId>,
    pub last_depth: i32,
}

impl Quest {
    pub fn of(rules: &RulesDef) -> Quest {
        Quest { goal: rules.goal.clone(), last_depth: rules.last_depth }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ending {
    Won,
    /// Holds what did it: "an orc", "poison".
    Killed(String),
}

impl Run {
    /// Those that are in the content.
    pub fn challenges_in<'a>(&'a self, catalog: &'a Catalog) -> impl Iterator<Item = &'a Arc<ChallengeDef>> + Clone {
        self.challenges.iter().filter_map(|id| catalog.challenges.get(id.as_str()))
    }

    pub fn new(seed: Seed, Catalog { rules, mods, .. }: &Catalog) -> Run {
        Run {
            seed,
            gold: rules.gold,
            level: 1,
            fed: rules.stomach * 100,
            quest: Some(Quest::of(rules)),
            mods: mods.clone(),
            supplied: true,
            ..Run::default()
        }
    }

    pub fn is_over(&self) -> bool {
        self.ending.is_some()
    }

    pub fn is_hungry(&self) -> bool {
        self.fed < HUNGRY_BELOW * 100
    }

    pub fn earn(&mut self, gold: i64) {
        self.gold = (i64::from(self.gold) + gold).clamp(0, MAX_COUNTER.into()) as i32;
    }

    /// The experience at which `level` is reached.
    pub fn xp_for(level: i32, rules: &RulesDef) -> i64 {
        i64::from(rules.xp_step).saturating_mul(i64::from(level) * i64::from(level - 1) / 2)
    }
}

/// A change of level that has been asked for.
#[derive(Resource, Default)]
pub struct LevelChange(pub Option<(i32, Arrival)>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arrival {
    At(Stairs),
    Start,
    Cell(Cell),
    /// Anywhere that the stairs can be walked to from.
    Fallen,
    /// In the vault that the terrain of this cell `climbs` to, for good.
    Climbing(Cell),
}

pub fn challenges(world: &World) -> impl Iterator<Item = &Arc<ChallengeDef>> + Clone {
    world.run().challenges_in(world.catalog())
}

/// What formulas read as `depth`. The deep comes up with the goal, or powers and hazards would fade on the way back.
pub fn felt_depth(world: &World) -> i32 {
    let run = world.run();
    if run.hunted { run.deepest.max(world.level().depth) } else { world.level().depth }
}

pub fn way_keeper(world: &World) -> Option<Entity> {
    let holds_it = |&creature: &Entity| {
        let body = world.creature(creature);
        body.mind.holds_the_way && body.is_enemy()
    };
    world.creatures().iter().copied().find(holds_it)
}

/// `what` is that which a guardian would keep the player from.
pub fn ensure_way_is_open(world: &World, what: &str) -> Result<(), Refusal> {
    way_keeper(world).map_or(Ok(()), |keeper| {
        Err(format!("{} holds {what}, and must be slain first.", creature_noun(world.species(keeper))).into())
    })
}

pub fn goal(world: &World) -> Option<&ItemId> {
    world.run().quest.as_ref().map_or(&world.catalog().rules.goal, |quest| &quest.goal).as_ref()
}

pub fn last_depth(world: &World) -> i32 {
    world.run().quest.as_ref().map_or(world.catalog().rules.last_depth, |quest| quest.last_depth)
}

pub fn gain_sparks(world: &mut World, sparks: i32) {
    if sparks > 0 {
        let now = (world.run().sparks + sparks).min(MAX_COUNTER);
        world.run_mut().sparks = now;
        world.tell(Tone::Good, agree_with_counts(&format!("You gain {sparks} spark(s), and have {now}.")));
        world.cue(Cue::ItemGained { special: true });
    }
}

pub fn is_goal(world: &World, item: Entity) -> bool {
    goal(world) == Some(&world.item(item).id)
}

pub fn carries_goal(world: &World) -> bool {
    fn holds(world: &World, holder: Entity, id: &ItemId) -> bool {
        world.contents(holder).iter().any(|&item| world.item(item).id == *id || holds(world, item, id))
    }
    goal(world).is_some_and(|goal| holds(world, world.player(), goal))
}
