//! The numbers that describe a creature.

use super::{Choice, ids::Kind, phrase::Phrase};

choice! {
    /// A number that features and statuses can change.
    Stat {
        Power,
        Defense,
        MaxHp,
        /// 100 is one action a turn.
        Speed,
        /// Each point takes a cell from the distance at which creatures notice you.
        Stealth,
        /// Each point is 5% more to hit.
        Hit,
        /// Each point is 5% less to be hit.
        Evasion,
        /// Percent added to natural healing.
        Regen,
        /// The weight that can be carried at full speed.
        Carry,
        /// Cells seen without light.
        Darkvision,
        /// Cells within which creatures are sensed, even through walls.
        Sense,
        /// Percent taken off fire damage.
        FireResist,
        /// Percent added to the rate of hunger.
        Appetite,
        /// Percent more blows in the same time.
        AttackSpeed,
        /// Turns before its warning that a surge shows in the forecast.
        Foresight,
        /// Percent added to what its blows do, after defense.
        Force,
        /// Cells within which creatures show as shapes without light.
        Dusksight,
    }
}

impl Stat {
    pub const COUNT: usize = Stat::ALL.len();

    pub fn label(self) -> &'static str {
        match self {
            Stat::Power => "power",
            Stat::Defense => "defense",
            Stat::MaxHp => "maximum health",
            Stat::Speed => "speed",
            Stat::Stealth => "stealth",
            Stat::Hit => "to hit",
            Stat::Evasion => "evasion",
            Stat::Regen => "% healing",
            Stat::Carry => "carrying weight",
            Stat::Darkvision => "darkvision",
            Stat::Sense => "creature sense",
            Stat::FireResist => "% fire resistance",
            Stat::Appetite => "% appetite",
            Stat::AttackSpeed => "% attack speed",
            Stat::Foresight => "foresight",
            Stat::Force => "% damage",
            Stat::Dusksight => "dusksight",
        }
    }
}

impl Phrase for Stat {
    fn phrase(&self, _: &dyn Fn(Kind, &str) -> String) -> String {
        self.label().into()
    }
}
