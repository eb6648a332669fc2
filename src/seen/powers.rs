//! Callings, paths and powers, and what stands between the player and each power.

use super::{
    Seen,
    describe::{Line, LineKind, line},
};
use crate::{
    content::{
        Ability, CallingDef, CallingId, Condition, CreatureDef, Effect, Feature, FeatureData, Gear, Kind, PathDef,
        PowerDef, PowerId, Shutter, State, StatusDef, StatusId, TerrainDef, TerrainId, describe_conditions, listed,
    },
    model::{Cell, Creatures, GameState, Icon, Refusal, capitalized},
    rules::{
        combat::can_kindle,
        identification::{ItemName, display_name},
        training::{check_learning, groundwork_for, has_power},
    },
};
use std::{collections::BTreeSet, sync::Arc};

#[derive(Clone, Debug, PartialEq)]
pub struct SeenPower {
    pub def: Arc<PowerDef>,
    pub icon: Icon,
    pub is_known: bool,
    /// Others of its path must come first.
    pub is_locked: bool,
    /// Why it cannot be learnt now.
    pub obstacle: Option<String>,
}

pub(super) fn icon_of_power(power: &PowerDef) -> Icon {
    Icon::mark(power.sprite.as_ref().map_or("icon_ability", |sprite| sprite.as_str()))
}

impl<'a> Seen<'a> {
    pub fn callings(&self) -> impl Iterator<Item = &'a Arc<CallingDef>> + use<'a> {
        self.world.catalog().callings.iter()
    }

    pub fn plain_calling(&self) -> Option<&'a CallingId> {
        self.world.catalog().rules.calling.as_ref()
    }

    pub fn paths(&self) -> impl Iterator<Item = &'a Arc<PathDef>> + use<'a> {
        self.world.catalog().paths.iter()
    }

    /// What the player's calling gives, and then all that is sold, path by path.
    pub fn powers(&self) -> Vec<SeenPower> {
        let world = self.world;
        let catalog = world.catalog();
        let given = world.creature(world.player()).training.powers(catalog).filter(|power| power.path.is_none());
        let sold =
            self.paths().flat_map(|path| catalog.powers.iter().filter(|power| power.path.as_ref() == Some(&path.id)));
        let seen = |def: &Arc<PowerDef>| SeenPower {
            def: def.clone(),
            icon: icon_of_power(def),
            is_known: has_power(world, &def.id),
            is_locked: !groundwork_for(world, def).is_empty(),
            obstacle: check_learning(world, def).err().map(|Refusal(reason)| capitalized(&reason)),
        };
        given.chain(sold).map(seen).collect()
    }

    pub fn can_learn(&self) -> bool {
        let sparks = self.world.run().sparks;
        let mut sold = self.world.catalog().powers.iter().filter(|power| power.path.is_some() && power.cost <= sparks);
        sold.any(|power| check_learning(self.world, power).is_ok())
    }

    /// With all that their powers add to it.
    pub fn own_kind(&self) -> &'a Arc<CreatureDef> {
        self.world.species(self.world.player())
    }

    /// Those that were bought.
    pub fn learnt_powers(&self) -> &'a [PowerId] {
        &self.world.creature(self.world.player()).training.learnt
    }

    pub fn describe_power(&self, power: &PowerDef) -> Vec<Line> {
        let names = |kind, id: &str| display_name(self.world.catalog(), kind, id);
        let feature = |feature: &Feature| {
            // On a power, a shutter is the bearer's own doing, and only the power's words can say how.
            let text =
                feature.describe(&names).filter(|_| Shutter::of(feature).is_none() || feature.text().is_some())?;
            let when: Vec<&Condition> = feature.when().iter().collect();
            let is_own_words = feature.text().is_some() && Ability::of(feature).is_none();
            Some(match when.is_empty() || is_own_words {
                true => format!("{text}."),
                false => format!("{text}. Only while {}.", describe_conditions(&when, &names)),
            })
        };
        let stats =
            power.stats.iter().map(|change| format!("{}.", change.stat.describe_change(&format!("{:+}", change.add))));
        let states = power.states.iter().filter_map(|state| self.describe_state(state, "you are"));
        let immune = power.immune.iter().map(|id| format!("You are never {}.", names(Kind::Status, id.as_str())));
        let swims = power.swims.then(|| "You swim in deep water.".into());
        let facts = power
            .features
            .iter()
            .filter_map(feature)
            .chain(stats)
            .chain(states)
            .chain(immune)
            .chain(swims)
            .chain(self.glossary(power));
        let flavor = (!power.description.is_empty()).then(|| line(LineKind::Flavor, &power.description));
        flavor.into_iter().chain(facts.map(|text| line(LineKind::Fact, text))).collect()
    }

    /// What each status that its effects give comes to.
    fn glossary(&self, power: &PowerDef) -> BTreeSet<String> {
        let explained = |effect: &Effect| {
            let Effect::Status(id, _) = effect else { return None };
            let status = self.status_def(id).filter(|status| !status.description.is_empty())?;
            Some(format!("{}: {}", status.name(), status.description))
        };
        power.features.iter().flat_map(Feature::all_effects).filter_map(explained).collect()
    }

    /// "While in darkness it is emboldened: +50% damage."
    pub(super) fn describe_state(&self, state: &State, subject: &str) -> Option<String> {
        let names = |kind, id: &str| display_name(self.world.catalog(), kind, id);
        let status = self.status_def(&state.status)?;
        let what = status
            .describe(&names)
            .map_or_else(|| format!(". {}", status.description), |numbers| format!(": {numbers}."));
        let when: Vec<&Condition> = state.when.iter().collect();
        let when = match &state.text {
            Some(text) => format!("{text} "),
            None if when.is_empty() => String::new(),
            None => format!("While {}, ", describe_conditions(&when, &names)),
        };
        Some(format!("{when}{subject} {}{}", names(Kind::Status, status.id.as_str()), what.trim_end()))
    }

    pub fn terrain_def(&self, id: &TerrainId) -> &'a Arc<TerrainDef> {
        self.world.catalog().terrain(id)
    }

    pub fn status_def(&self, id: &StatusId) -> Option<&'a Arc<StatusDef>> {
        self.world.catalog().statuses.get(id.as_str())
    }

    /// What a calling starts with, in words.
    pub fn describe_calling(&self, calling: &CallingDef) -> Vec<Line> {
        let catalog = self.world.catalog();
        let gear = calling.gear.as_ref().unwrap_or(&catalog.creature(&catalog.rules.player).gear);
        let name = |gear: &Gear| match catalog.items.get(gear.item.as_str()) {
            Some(def) => ItemName::known(def).indefinite(gear.count),
            None => display_name(catalog, Kind::ItemOrTag, gear.item.as_str()),
        };
        let kit: Vec<String> = gear.iter().map(name).collect();
        let mut lines = vec![line(LineKind::Flavor, &calling.description)];
        lines.extend((!kit.is_empty()).then(|| line(LineKind::Fact, format!("Starts with {}.", listed(&kit)))));
        let is_own =
            |id: &&PowerId| self.callings().count() == 1 || !self.callings().all(|other| other.powers.contains(id));
        for power in calling.powers.iter().filter(is_own).filter_map(|id| catalog.powers.get(id.as_str())) {
            lines.push(line(LineKind::Active, format!("{}. {}", power.name, power.description)));
        }
        lines
    }

    /// Those of [`Seen::spark_cells`] that are worth going to. With no flame, a lamp would only be walked into for ever.
    pub fn sparks_to_be_had(&self) -> Vec<Cell> {
        let mut sparks = self.spark_cells();
        sparks.retain(|&cell| self.terrain(cell).is_some_and(|terrain| !terrain.solid) || can_kindle(self.world));
        sparks
    }

    /// Where the player has seen a spark to be had. Each glimmers, which spares a search of the whole level.
    pub fn spark_cells(&self) -> Vec<Cell> {
        let has_one = |&cell: &Cell| self.terrain(cell).is_some_and(|terrain| terrain.sparks > 0);
        self.world.level().glowing.iter().copied().filter(has_one).collect()
    }
}
