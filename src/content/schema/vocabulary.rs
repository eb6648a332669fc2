//! Conditions and effects. To add one, add a line here and an arm in `rules/features/conditions.rs` or
//! `rules/effects/apply.rs`; reading, checking and describing follow from the line.

use super::{
    Choice, Field, Missing,
    ids::{CreatureId, CreatureOrTag, ItemId, ItemOrTag, Kind, StatusId, TerrainId, TerrainOrTag, WeatherId},
    phrase::{Phrase, agree_with_counts},
    values::{Count, Dice, Distance, Int, Positive, Radius, Share, Signed, Text},
};

vocabulary! {
    /// Something that holds or not, for an item and whoever carries it.
    Condition {
        Worn => "worn",
        On => "on",
        /// The item's curse has shown itself.
        Cursed => "cursed",
        /// The item lies on the floor.
        OnFloor => "on the ground",
        OnCell(terrain: TerrainOrTag) => "on {terrain}",
        NearCell { kind: TerrainOrTag, range: Radius } => "within {range} of {kind}",
        NearCreature { kind: CreatureOrTag, range: Distance } => "within {range} of any {kind}",
        Carrying(what: ItemOrTag) => "carrying any {what}",
        Wearing(what: ItemOrTag) => "wearing any {what}",
        HasStatus(status: StatusId) => "{status}",
        HpBelow(share: Share) => "below {share} health",
        Hungry => "hungry",
        DepthAtLeast(depth: Count) => "at depth {depth} or deeper",
        Outdoors => "under the sky",
        Night => "it is night",
        /// It rains on the island, whether or not there is a roof overhead.
        Raining => "it rains",
        Windy => "the wind is strong",
        Weather(weather: WeatherId) => "the weather is {weather}",
        InDarkness => "in darkness",
        Not(inner: Box<Condition>) => "not ({inner})",
        Any(options: Vec<Condition>) => "({options})",
    }
}

vocabulary! {
    /// Something that happens to the creatures or cells aimed at, or to the item that causes it.
    Effect {
        // To each creature in the area.
        Heal(amount: Dice) => "heals {amount}",
        /// Ignores defense.
        Damage(amount: Dice) => "deals {amount} damage",
        /// Damage that `FireResist` lessens.
        Burn(amount: Dice) => "deals {amount} fire damage",
        /// Damage that heals the user by as much.
        Drain(amount: Dice) => "drains {amount} health",
        Status(status: StatusId, turns: Positive) => "causes {status} for {turns} turn(s)",
        Cure(status: StatusId) => "ends {status}",
        Feed(turns: Signed) => "feeds for {turns} turn(s)",
        /// Changes a base stat for good.
        Boost(stat: Stat, add: Signed) => "adds {add} to {stat} for good",
        Teleport => "teleports",
        /// Away from the user, or from the middle of the blast. A negative distance pulls.
        Push(cells: Int<-30, 30>) => "shoves by {cells}",
        /// The user and the target change places.
        Swap => "swaps places",
        RemoveCurse => "lifts curses",
        /// Applies item effects, such as `Repair`, to everything in the target's pack.
        OnPack(effects: Vec<Effect>) => "for all that is carried: {effects}",

        // To each cell in the area.
        /// Burns what can burn, lights braziers, and sets creatures alight.
        Ignite => "sets fire",
        /// Puts out fires, braziers, and every light that has a switch.
        Snuff => "puts out lights",
        /// Covers open ground with a terrain.
        Cover(terrain: TerrainId) => "spreads {terrain}",
        Dig => "digs through rock",
        /// Wakes creatures, and draws them to the middle of the area.
        Alarm => "makes a great noise",

        // Once.
        MapLevel => "maps the level",
        TownPortal => "carries you to the traders, or back",
        /// Identifies the item that the player chose, or else the first unknown one in the pack.
        Identify => "identifies an item",
        /// Tells good magic from bad, and shows curses, for the whole pack.
        SenseMagic => "senses good and bad magic in your pack",
        /// The user goes to the cell aimed at.
        Blink => "takes you there",
        Summon(creature: CreatureId) => "summons {creature}",
        CallWeather(weather: WeatherId, turns: Positive) => "brings {weather} weather for {turns} turn(s)",
        Gold(amount: Dice) => "yields {amount} gold",
        /// Into the user's pack, or onto the ground.
        Create(item: ItemId) => "creates {item}",
        Message(text: Text) => "",
        /// Applies effects to the user, whatever the aim.
        OnUser(effects: Vec<Effect>) => "for the user: {effects}",

        // To the item itself.
        TurnOn => "turns on",
        TurnOff => "turns off",
        Transform(item: ItemId) => "turns into {item}",
        Destroy => "is destroyed",
        Refuel(turns: Positive) => "adds {turns} turn(s) of fuel",
        Repair(points: Positive) => "repairs {points} wear",
        Recharge(charges: Positive) => "restores {charges} charge(s)",
    }
}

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
        }
    }
}

/// What an effect acts on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Creatures,
    Cells,
    Item,
    /// It happens once, wherever it is aimed.
    None,
}

impl Effect {
    pub fn subject(&self) -> Subject {
        match self {
            Self::Heal(_)
            | Self::Damage(_)
            | Self::Burn(_)
            | Self::Drain(_)
            | Self::Status(..)
            | Self::Cure(_)
            | Self::Feed(_)
            | Self::Boost(..)
            | Self::Teleport
            | Self::Push(_)
            | Self::Swap
            | Self::RemoveCurse
            | Self::OnPack(_) => Subject::Creatures,
            Self::Ignite | Self::Snuff | Self::Cover(_) | Self::Dig | Self::Alarm => Subject::Cells,
            Self::MapLevel
            | Self::TownPortal
            | Self::Identify
            | Self::SenseMagic
            | Self::Blink
            | Self::Summon(_)
            | Self::CallWeather(..)
            | Self::Gold(_)
            | Self::Create(_)
            | Self::Message(_)
            | Self::OnUser(_) => Subject::None,
            Self::TurnOn
            | Self::TurnOff
            | Self::Transform(_)
            | Self::Destroy
            | Self::Refuel(_)
            | Self::Repair(_)
            | Self::Recharge(_) => Subject::Item,
        }
    }
}

impl Condition {
    /// Whether this condition, or one inside it, passes `test`.
    pub fn mentions(&self, test: &dyn Fn(&Condition) -> bool) -> bool {
        match self {
            Condition::Not(inner) => inner.mentions(test),
            Condition::Any(options) => options.iter().any(|option| option.mentions(test)),
            plain => test(plain),
        }
    }
}

impl Field for Box<Condition> {
    type Value = Self;
    fn value(&self, _: &mut Vec<Missing>) -> Self {
        self.clone()
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        (**self).references(see);
    }
}

impl Phrase for Vec<Condition> {
    fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
        self.iter().map(|option| option.phrase(names)).collect::<Vec<_>>().join(" or ")
    }
}

impl Phrase for Vec<Effect> {
    fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
        let phrase = |effect: &Effect| match *effect {
            Effect::Push(Int(cells @ ..0)) => format!("pulls by {}", -cells),
            Effect::Feed(Int(turns @ ..0)) => agree_with_counts(&format!("takes away {} turn(s) of food", -turns)),
            Effect::Boost(stat, Int(add @ ..0)) => format!("takes {} from {} for good", -add, stat.label()),
            _ => effect.phrase(names),
        };
        let phrases = self.iter().map(phrase).filter(|phrase| !phrase.is_empty());
        phrases.collect::<Vec<_>>().join(", ")
    }
}

impl<const MIN: i32, const MAX: i32> Phrase for Int<MIN, MAX> {
    fn phrase(&self, _: &dyn Fn(Kind, &str) -> String) -> String {
        self.0.to_string()
    }
}

impl Phrase for Share {
    fn phrase(&self, _: &dyn Fn(Kind, &str) -> String) -> String {
        format!("{:.0}%", self.0 * 100.0)
    }
}

impl Phrase for Dice {
    fn phrase(&self, _: &dyn Fn(Kind, &str) -> String) -> String {
        self.to_string()
    }
}

impl Phrase for Text {
    fn phrase(&self, _: &dyn Fn(Kind, &str) -> String) -> String {
        self.0.to_string()
    }
}

impl Phrase for Stat {
    fn phrase(&self, _: &dyn Fn(Kind, &str) -> String) -> String {
        self.label().into()
    }
}
