//! Gases and liquids, what they do to each other, and the surges by which the weather reaches a region.

use super::{
    Field, Missing,
    creature::GlowEntry,
    ids::{DamageType, Kind, Label, Matter, SpriteId, SubstanceId, SurgeId, TerrainId, TerrainOrTag},
    values::{Count, Distance, Int, Positive, Radius, Rgb, Share, Text},
    vocabulary::{Condition, Effect},
};
use serde::{Deserialize, Serialize};

/// The amount of a substance that fills one cell.
pub const FULL_CELL: i32 = 100;

type Percent = Int<0, 100>;
type Portion = Int<0, 100_000>;

section! {
    SubstanceDef from SubstanceEntry as "substance" {
        id: SubstanceId = required,
        name: Text = optional,
        description: Text = empty,
        /// Free words for reactions, `OnCell` and `Disperse`.
        tags: Vec<Label> = empty,
        form: Form = empty,
        color: Rgb = { Rgb([190, 190, 200]) },
        /// How freely it flows.
        spread: Percent = { 100 },
        /// So much stays in a cell, and only the rest flows on.
        clings: Portion = empty,
        /// The percent that is lost each turn.
        decay: Percent = empty,
        /// What half of all that decays turns into.
        leaves: SubstanceId = optional,
        /// The percent of sight and light that a full cell takes.
        haze: Int<0, 1000> = empty,
        /// The least amount that acts on anyone, shines, burns, wets or conducts.
        threshold: Int<1, 100_000> = { 20 },
        /// Each turn, on whoever is in it.
        effects: Vec<Effect> = empty,
        /// The same, in a full cell.
        full_effects: Vec<Effect> = empty,
        light: GlowEntry = optional,
        fire: bool = empty,
        wet: bool = empty,
        conducts: Vec<DamageType> = empty,
    }
}

choice! {
    Form { Gas, Liquid }
}

impl SubstanceDef {
    pub fn name(&self) -> String {
        self.name.as_deref().map_or_else(|| self.id.as_str().replace('_', " "), str::to_owned)
    }

    /// Whether `name` is this substance's id or one of its tags.
    pub fn is(&self, name: &str) -> bool {
        self.id.as_str() == name || self.tags.iter().any(|tag| tag.as_str() == name)
    }

    /// What so much of it does in a turn.
    pub fn effects_of(&self, amount: i32) -> impl Iterator<Item = &Effect> {
        let full = self.full_effects.iter().filter(move |_| amount >= FULL_CELL);
        self.effects.iter().chain(full).filter(move |_| amount >= self.threshold)
    }
}

section! {
    ReactionDef from ReactionEntry as "reaction" {
        id: Label = required,
        of: Matter = required,
        with: Agent = required,
        when: Vec<Condition> = empty,
        /// The least of `of` that reacts.
        least: Int<1, 100_000> = { 1 },
        /// The most of `of` that it takes from a cell; left out, all.
        uses: Portion = optional,
        /// The same of a substance that it is `Touching`.
        spends: Portion = empty,
        makes: SubstanceId = optional,
        /// How much it makes, in percent of what it used.
        yields: Int<0, 1000> = { 100 },
        becomes: TerrainId = optional,
        effects: Vec<Effect> = empty,
        /// It runs on at once through so many steps of `of`.
        chains: Distance = empty,
        /// Completes "Killed by".
        cause: Text = optional,
        message: Text = empty,
        /// Of a flash over the cells.
        color: Rgb = optional,
    }
}

/// What sets a reaction off.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub enum Agent {
    #[default]
    Flame,
    Rain,
    /// Another substance in the cell, or its terrain.
    Touching(Matter),
    /// Damage of this kind that reaches the cell.
    Harm(DamageType),
}

variants!(Agent { Flame, Rain, Touching(what: Matter), Harm(kind: DamageType), });

impl Field for Agent {
    type Value = Self;

    fn value(&self, _: &mut Vec<Missing>) -> Self {
        self.clone()
    }

    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        if let Agent::Touching(other) = self {
            other.references(see);
        }
    }
}

section! {
    /// Something that the weather does to a region, again and again, and always after a warning.
    SurgeDef from SurgeEntry as "surge" {
        id: SurgeId = required,
        name: Text = optional,
        description: Text = empty,
        sprite: SpriteId = optional,
        color: Rgb = { Rgb([148, 222, 232]) },
        /// Turns of lull in the fairest weather, and in the foulest.
        fair_lull: Positive = { 120 },
        foul_lull: Positive = { 40 },
        /// Outside these its lull stands still.
        least_foulness: Share = empty,
        most_foulness: Share = { 1.0 },
        warning: Int<1, 1000> = { 6 },
        lasts: Positive = { 20 },
        /// Said as the warning begins, as it breaks, and as it ends.
        omen: Text = empty,
        arrival: Text = empty,
        ending: Text = empty,
        /// It comes from each cell of this terrain.
        source: TerrainOrTag = optional,
        /// And from each open cell under the sky.
        from_sky: bool = empty,
        /// The share of those cells that it comes from.
        share: Share = { 1.0 },
        /// As it breaks, on whoever is within `radius` of a source.
        effects: Vec<Effect> = empty,
        radius: Radius = empty,
        /// Its effects spare whatever floats or swims.
        along_ground: bool = empty,
        outbreaks: Vec<OutbreakEntry> = empty,
        pours: Vec<PourEntry> = empty,
        /// Of each source, while it lasts.
        light: GlowEntry = optional,
        /// And during its warning.
        glimmer: GlowEntry = optional,
        /// Blows under every roof while it lasts.
        wind: Share = empty,
    }
}

impl SurgeDef {
    pub fn name(&self) -> String {
        self.name.as_deref().map_or_else(|| self.id.as_str().replace('_', " "), str::to_owned)
    }
}

record! {
    /// What happens at a few sources as a surge breaks.
    Outbreak from OutbreakEntry as "outbreaks" {
        effects: Vec<Effect> = required,
        count: Count = { 1 },
        chance: Share = { 1.0 },
    }
}

record! {
    /// What each source gives each turn.
    Pour from PourEntry as "pours" {
        substance: SubstanceId = required,
        amount: Portion = required,
        /// It adds nothing beyond this.
        up_to: Portion = { FULL_CELL },
        /// Only for the first so many turns.
        turns: Positive = optional,
    }
}

record! {
    /// What lies about on a new level.
    Spill from SpillEntry as "spills" {
        substance: SubstanceId = required,
        amount: Portion = required,
        count: Count = { 1 },
    }
}
