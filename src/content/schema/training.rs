//! Callings, and the powers that sparks buy.

use super::{
    counter::CounterEntry,
    creature::{ChangeEntry, CreatureDef, GearEntry, StateEntry},
    feature::FeatureEntry,
    ids::{CallingId, PathId, PowerId, SpriteId, StatusId},
    values::{Amount, Count, Rgb, Text},
};

section! {
    /// A heading under which powers are sold.
    PathDef from PathEntry as "path" {
        id: PathId = required,
        name: Text = required,
        description: Text = empty,
        color: Rgb = { Rgb::WHITE },
    }
}

section! {
    /// Something that the player becomes able to do. It is added to their kind, and means what it would there.
    PowerDef from PowerEntry as "power" {
        id: PowerId = required,
        name: Text = required,
        description: Text = empty,
        sprite: SpriteId = optional,
        /// Without one it cannot be bought, and only a calling gives it.
        path: PathId = optional,
        /// A second path that it is sold on, and counts for.
        joins: PathId = optional,
        /// In sparks.
        cost: Amount = { 1 },
        /// How many powers of each of its paths must be known first.
        needs: Count = empty,
        stats: Vec<ChangeEntry> = empty,
        states: Vec<StateEntry> = empty,
        immune: Vec<StatusId> = empty,
        swims: bool = empty,
        counters: Vec<CounterEntry> = keyed,
        features: Vec<FeatureEntry> = keyed,
    }
}

section! {
    CallingDef from CallingEntry as "calling" {
        id: CallingId = required,
        name: Text = required,
        description: Text = empty,
        /// Left out, the kit is the `gear` of the player's kind.
        gear: Vec<GearEntry> = optional,
        powers: Vec<PowerId> = empty,
    }
}

impl PowerDef {
    pub fn paths(&self) -> impl Iterator<Item = &PathId> {
        self.path.iter().flat_map(|path| [path].into_iter().chain(&self.joins))
    }

    pub fn is_of(&self, path: &PathId) -> bool {
        self.paths().any(|own| own == path)
    }
}

impl CreatureDef {
    pub fn add_power(&mut self, power: &PowerDef) {
        self.stats.extend_from_slice(&power.stats);
        self.states.extend_from_slice(&power.states);
        self.immune.extend_from_slice(&power.immune);
        self.counters.extend_from_slice(&power.counters);
        self.features.extend_from_slice(&power.features);
        self.swims |= power.swims;
    }
}
