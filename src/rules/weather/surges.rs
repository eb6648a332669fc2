//! When each of a level's surges comes. The fouler the weather, the shorter the lulls. What they do is in `elements`.

use super::forecast::Forecast;
use crate::{
    content::{Catalog, SurgeDef, SurgeId},
    model::{Cell, Content, GameState, Level, Lookup, Rng, Run, is_default},
};
use bevy::ecs::prelude::{Res, ResMut, Resource, World};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A lull is counted in shares, so that a change in the weather changes its pace at once.
const WHOLE_LULL: i32 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum SurgeStage {
    /// How much of it has passed.
    Lull(i32),
    /// Turns until it breaks.
    Coming(i32),
    /// Turns since it broke.
    Raging(i32),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cycle {
    pub id: SurgeId,
    pub stage: SurgeStage,
    /// Where it comes from, sorted. They are chosen with the warning, so that what is announced is what happens.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sources: Vec<Cell>,
    /// A script has called it, so it needs neither its region nor its weather.
    #[serde(default, skip_serializing_if = "is_default")]
    is_staged: bool,
    /// Its stage began on this turn.
    #[serde(skip)]
    pub is_fresh: bool,
}

/// Of the level in play. They wait with the level while the player is away.
#[derive(Resource, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Surges {
    /// False in an arena, and on a level from before there were surges, which stays as it was.
    follows_region: bool,
    cycles: Vec<Cycle>,
}

/// How much of its lull passes in a turn.
fn pace(def: &SurgeDef, foulness: f32) -> i32 {
    let turns = def.fair_lull + ((def.foul_lull - def.fair_lull) as f32 * foulness) as i32;
    (WHOLE_LULL + turns - 1) / turns.max(1)
}

impl Cycle {
    fn is_brewed_by(&self, def: &SurgeDef, foulness: f32) -> bool {
        self.is_staged || (def.least_foulness..=def.most_foulness).contains(&foulness)
    }

    /// Turns until it breaks, if the weather stays as it is. `None` if it has, or never would.
    pub fn turns_to_go(&self, def: &SurgeDef, foulness: f32) -> Option<i32> {
        let pace = pace(def, foulness);
        match self.stage {
            SurgeStage::Lull(passed) if passed >= WHOLE_LULL || self.is_brewed_by(def, foulness) => {
                Some(((WHOLE_LULL - passed + pace - 1) / pace).max(1) + def.warning)
            }
            SurgeStage::Coming(turns) => Some(turns),
            SurgeStage::Lull(_) | SurgeStage::Raging(_) => None,
        }
    }

    fn advance(&mut self, def: &SurgeDef, foulness: f32) {
        let gain = if self.is_brewed_by(def, foulness) { pace(def, foulness) } else { 0 };
        let next = match self.stage {
            SurgeStage::Lull(passed) if passed + gain >= WHOLE_LULL => SurgeStage::Coming(def.warning),
            SurgeStage::Lull(passed) => SurgeStage::Lull(passed + gain),
            SurgeStage::Coming(..=1) => SurgeStage::Raging(0),
            SurgeStage::Coming(turns) => SurgeStage::Coming(turns - 1),
            SurgeStage::Raging(turns) if turns + 1 >= def.lasts => SurgeStage::Lull(0),
            SurgeStage::Raging(turns) => SurgeStage::Raging(turns + 1),
        };
        self.is_fresh = std::mem::discriminant(&next) != std::mem::discriminant(&self.stage);
        self.stage = next;
    }
}

impl Surges {
    pub fn of_region() -> Surges {
        Surges { follows_region: true, cycles: Vec::new() }
    }

    pub fn cycles(&self) -> &[Cycle] {
        &self.cycles
    }

    /// Those whose definition is not missing.
    pub fn defined<'a>(&'a self, catalog: &'a Catalog) -> impl Iterator<Item = (&'a Arc<SurgeDef>, &'a Cycle)> {
        self.cycles.iter().filter_map(|cycle| Some((catalog.surges.get(cycle.id.as_str())?, cycle)))
    }

    pub fn raging<'a>(&'a self, catalog: &'a Catalog) -> impl Iterator<Item = (&'a Arc<SurgeDef>, &'a Cycle)> {
        self.defined(catalog).filter(|(_, cycle)| matches!(cycle.stage, SurgeStage::Raging(_)))
    }

    pub fn coming<'a>(&'a self, catalog: &'a Catalog) -> impl Iterator<Item = (&'a Arc<SurgeDef>, &'a Cycle)> {
        self.defined(catalog).filter(|(_, cycle)| matches!(cycle.stage, SurgeStage::Coming(_)))
    }

    pub fn is_any_coming(&self) -> bool {
        self.cycles.iter().any(|cycle| matches!(cycle.stage, SurgeStage::Coming(_)))
    }

    /// Whether any is raging, or has just reached a new stage.
    pub fn need_acting_out(&self) -> bool {
        self.cycles.iter().any(|cycle| cycle.is_fresh || matches!(cycle.stage, SurgeStage::Raging(_)))
    }

    pub fn set_sources(&mut self, id: &SurgeId, sources: Vec<Cell>) {
        if let Some(cycle) = self.cycles.iter_mut().find(|cycle| cycle.id == *id) {
            cycle.sources = sources;
        }
    }

    /// Has it announced on the next turn, wherever the player is.
    pub fn stage(&mut self, id: SurgeId) {
        self.cycles.retain(|cycle| cycle.id != id);
        let stage = SurgeStage::Lull(WHOLE_LULL);
        self.cycles.push(Cycle { id, stage, sources: Vec::new(), is_staged: true, is_fresh: false });
    }

    /// Whether those from a save are within what the rules take for granted.
    pub fn are_sound(&self, level: &Level) -> bool {
        self.cycles
            .iter()
            .all(|cycle| cycle.sources.is_sorted() && cycle.sources.iter().all(|&cell| level.contains(cell)))
    }
}

pub fn surges(world: &World) -> &Surges {
    world.shared()
}

/// Only lulls are changed, so nothing ever comes without its warning.
pub fn hasten(world: &mut World, turns: i32) {
    let catalog = world.catalog().clone();
    let foulness = world.shared::<Forecast>().foulness;
    for cycle in &mut world.shared_mut::<Surges>().cycles {
        if let (SurgeStage::Lull(passed), Some(def)) = (&mut cycle.stage, catalog.surges.get(cycle.id.as_str())) {
            let moved = i64::from(*passed) + i64::from(turns) * i64::from(pace(def, foulness));
            *passed = moved.clamp((-100 * WHOLE_LULL).into(), WHOLE_LULL.into()) as i32;
        }
    }
}

pub(super) fn advance(surges: &mut ResMut<Surges>, content: &Catalog, foulness: f32) {
    // Reading first leaves a level that has none unchanged.
    if !surges.cycles.is_empty() {
        for cycle in &mut surges.cycles {
            if let Some(def) = content.surges.get(cycle.id.as_str()) {
                cycle.advance(def, foulness);
            }
        }
    }
}

/// Gives the level the surges that its region and its vaults now list, each some way into its first lull.
pub(super) fn follow_region(mut surges: ResMut<Surges>, level: Res<Level>, run: Res<Run>, content: Res<Content>) {
    let region = content.region(level.depth).filter(|_| surges.follows_region);
    let escape = region.and_then(|region| region.escape.as_ref()).filter(|_| level.is_wrecked);
    let vaults = level.rooms.iter().filter_map(|room| content.vaults.get(room.vault.as_str()));
    let lists = region.map(|region| &region.surges).into_iter().chain(escape.map(|escape| &escape.surges));
    let listed: Vec<&SurgeId> = lists.chain(vaults.map(|vault| &vault.surges)).flatten().collect();
    for cycle in &mut surges.cycles {
        content.surges.follow(&mut cycle.id);
    }
    surges
        .cycles
        .retain(|cycle| cycle.is_staged || listed.contains(&&cycle.id) || !content.surges.contains(cycle.id.as_str()));
    for id in listed {
        if surges.cycles.iter().all(|cycle| cycle.id != *id) {
            let stage =
                SurgeStage::Lull(Rng::new(run.seed, id.as_str(), level.depth as u64).between(0, WHOLE_LULL * 2 / 3));
            surges.cycles.push(Cycle { id: id.clone(), stage, sources: Vec::new(), is_staged: false, is_fresh: false });
        }
    }
}
