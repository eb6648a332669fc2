//! What a run is judged by, and the rules that it may be played under.

use super::{
    creature::{GearEntry, StateEntry},
    ids::{CallingId, ChallengeId, CreatureId, ItemOrTag, Label, WeatherId},
    values::{Amount, Int, Positive, Signed, Text},
    vocabulary::Condition,
};

choice! {
    /// Something that is counted over a run.
    Deed {
        Kills,
        UnawareKills,
        GroundKills,
        Dazzles,
        Guardians,
        Rescues,
        SetPieces,
        Rooms,
        Reactions,
        GoldFound,
        GoldSpent,
        Deepest,
        Level,
        Powers,
        Turns,
        Challenges,
        GoalTaken,
        Won,
    }
}

impl Deed {
    pub fn label(self) -> &'static str {
        match self {
            Deed::Kills => "kills",
            Deed::UnawareKills => "kills unawares",
            Deed::GroundKills => "kills by the ground",
            Deed::Dazzles => "foes dazzled",
            Deed::Guardians => "guardians slain",
            Deed::Rescues => "villagers safe",
            Deed::SetPieces => "set pieces solved",
            Deed::Rooms => "rooms found",
            Deed::Reactions => "kinds of reaction seen",
            Deed::GoldFound => "gold found",
            Deed::GoldSpent => "gold spent",
            Deed::Deepest => "deepest level",
            Deed::Level => "level reached",
            Deed::Powers => "powers learnt",
            Deed::Turns => "turns",
            Deed::Challenges => "challenges",
            Deed::GoalTaken => "goal taken",
            Deed::Won => "lamp lit",
        }
    }
}

record! {
    Points from PointsEntry as "score" {
        deed: Deed = required,
        each: Signed = required,
    }
}

section! {
    /// It is earned at the first moment when all that it asks for holds.
    FeatDef from FeatEntry as "feat" {
        id: Label = required,
        name: Text = required,
        description: Text = empty,
        deeds: Vec<QuotaEntry> = empty,
        slain: Vec<CreatureId> = empty,
        calling: CallingId = optional,
        /// Asked of the player.
        when: Vec<Condition> = empty,
    }
}

record! {
    Quota from QuotaEntry as "deeds" {
        deed: Deed = required,
        at_least: Amount = empty,
        at_most: Amount = optional,
    }
}

section! {
    /// A change to the rules that is chosen before a run.
    ChallengeDef from ChallengeEntry as "challenge" {
        id: ChallengeId = required,
        name: Text = required,
        description: Text = empty,
        /// It makes the game easier, so the run earns no feats, and it is never the day's challenge.
        gentle: bool = empty,
        /// The percent of its score that the run gets.
        score: Int<0, 1000> = { 100 },
        states: Vec<StateEntry> = empty,
        /// Every enemy has these.
        foe_states: Vec<StateEntry> = empty,
        /// What the sky drifts to and stays at, until the goal is taken.
        weather: WeatherId = optional,
        /// Never lying on a new level.
        withholds: Vec<ItemOrTag> = empty,
        /// Laid out on every level below the island.
        supplies: Vec<GearEntry> = empty,
        /// The percent of a region's `creatures` that each level gets.
        crowding: Int<0, 1000> = { 100 },
        /// Below the island, something of that depth is sent after the player this often.
        hunter_turns: Positive = optional,
    }
}
