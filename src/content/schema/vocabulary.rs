//! Conditions and effects. To add one, add a line here and an arm in `rules/features/conditions.rs` or
//! `rules/effects/apply.rs`; reading, checking and describing follow from the line.

use super::{
    Field, Missing,
    formula::{Comparison, ReadSome, Roll, Rolled, Variable},
    ids::{
        AffixId, CounterId, CreatureId, CreatureOrTag, DamageType, ItemId, ItemOrTag, Kind, Matter, StatusId,
        SubstanceId, TerrainId, TerrainOrTag, WeatherId,
    },
    phrase::{Phrase, listed},
    stat::Stat,
    values::{Count, Distance, Int, MILLION, Radius, Share, Text},
};

type Positive = Rolled<1, MILLION>;
type Signed = Rolled<{ -MILLION }, MILLION>;

vocabulary! {
    /// Something that holds or not, for an item and whoever carries it.
    Condition {
        Worn => "worn",
        On => "on",
        /// The item's curse has shown itself.
        Cursed => "cursed",
        /// The item lies on the floor.
        OnFloor => "on the ground",
        /// A terrain, or enough of a substance to act.
        OnCell(terrain: Matter) => "on {terrain}",
        NearCell { kind: Matter, range: Radius } => "within {range} cell(s) of {kind}",
        /// Such a terrain is in the same vault; outside any, on the level.
        InRoom(kind: TerrainOrTag) => "any {kind} is in the room",
        /// Of the cell: someone stands in it on foot, or what lies there weighs as much.
        Weighed(weight: Count) => "under a weight of {weight}",
        Lying(what: ItemOrTag) => "any {what} lies there",
        /// From a terrain that `projects`, or from a beam that a mirror has turned.
        InRay => "in a ray of light",
        NearCreature { kind: CreatureOrTag, range: Distance } => "within {range} cell(s) of any {kind}",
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
        /// A surge has been announced on this level.
        Brewing => "a surge is on its way",
        Surging => "a surge is upon you",
        InDarkness => "in darkness",
        /// Within two cells or so of a good lamp, or under the sun.
        InGlare => "in the glare, close to a light",
        /// How the holder's lights stand. With none lit, they count as closed.
        Shutter(setting: Shuttering) => "your light is {setting}",
        Test(comparison: Comparison) => "{comparison}",
        Is(kind: CreatureOrTag) => "{kind}",
        /// It has not noticed its foe, or sleeps.
        Unaware => "unaware",
        /// Asks of the other party what would be asked of the holder.
        Other(inner: Box<Condition>) => "the foe is {inner}",
        Not(inner: Box<Condition>) => "not {inner}",
        Any(options: Vec<Condition>) => "{options}",
    }
}

vocabulary! {
    /// Something that happens to the creatures or cells aimed at, or to the item that causes it.
    ///
    /// In a phrase, a tab stands for whoever is affected.
    Effect {
        // To each creature in the area.
        Heal(amount: Roll) => "heals \t for {amount}",
        /// Ignores defense.
        Damage(amount: Roll) => "deals {amount} damage to \t",
        /// `Harm` of the kind `fire`.
        Burn(amount: Roll) => "deals {amount} fire damage to \t",
        /// Damage that `Resist` lessens.
        Harm(kind: DamageType, amount: Roll) => "deals {amount} {kind} damage to \t",
        /// Damage that heals the user by as much.
        Drain(amount: Roll) => "drains {amount} health from \t",
        /// The user's own blow, at this percent.
        Strike(percent: Rolled<0, 10_000>) => "strikes \t with {percent}% of your blow",
        Status(status: StatusId, turns: Positive) => "leaves \t {status} for {turns} turn(s)",
        Cure(status: StatusId) => "stops \t being {status}",
        Feed(turns: Signed) => "feeds you for {turns} turn(s)",
        /// Changes a base stat for good.
        Boost(stat: Stat, add: Signed) => "gives \t {add} more {stat} for good",
        Teleport => "teleports \t",
        /// Away from the user, or from the middle of the blast. A negative distance pulls.
        Push(cells: Rolled<-30, 30>) => "shoves \t back {cells} cell(s)",
        /// The user and the target change places.
        Swap => "changes your place with \t",
        RemoveCurse => "lifts curses from \t",
        /// Applies item effects, such as `Repair`, to everything in the target's pack.
        OnPack(effects: Vec<Effect>) => "{effects} in everything carried by \t",
        Charm(turns: Positive) => "wins \t over for {turns} turn(s)",
        Discord(turns: Positive) => "sets \t against everyone for {turns} turn(s)",
        Polymorph => "turns \t into some other creature",
        Clone => "makes a double of \t",
        /// A `Clone` on the user's side.
        Mirror(turns: Positive) => "makes a double of \t, to fight for you for {turns} turn(s)",
        Dispel => "ends every spell on \t",
        /// It leaves no corpse, and gives no experience.
        Banish => "sends \t away for good",
        Steal => "steals an item from \t",
        /// One that is hunting has to search.
        Baffle => "makes \t lose track of you",
        /// Shortens every cooldown.
        Ready(turns: Positive) => "readies abilities {turns} turn(s) sooner",
        /// The player goes down a level.
        Fall => "drops you to the level below",

        // To each cell in the area.
        /// Burns what can burn, lights braziers, and sets creatures alight.
        Ignite => "sets fire to whatever will burn",
        /// Puts out fires, braziers, and every light that has a switch.
        Snuff => "puts out lights",
        /// Covers open ground with a terrain.
        Cover(terrain: TerrainId) => "spreads {terrain}",
        /// Shared among the cells of the area. From a single cell, it fills one for each 100, outward.
        Release(substance: SubstanceId, amount: Rolled<0, 100_000>) => "lets out {substance}",
        Disperse(what: Matter) => "clears away {what}",
        /// Walls and hazards too, but not stairs or the beacon.
        Replace(what: TerrainOrTag, with: TerrainId) => "turns any {what} into {with}",
        Fetch => "brings you what lies there",
        Dig => "digs through rock",
        /// Wakes creatures, and draws them to the middle of the area.
        Alarm => "makes a great noise",
        Chart => "maps the ground",
        Reveal => "shows traps, items and the invisible",
        /// Uses up one such item that lies in the area.
        Raise(what: ItemOrTag, creature: CreatureId, turns: Positive)
            => "raises {creature} from any {what} there, to fight for you for {turns} turn(s)",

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
        Ally(creature: CreatureId, turns: Positive) => "calls up {creature} to fight for you for {turns} turn(s)",
        Scatter(creature: CreatureId, count: Rolled<0, 100>) => "puts {creature} in {count} place(s) on the level",
        Strew(terrain: TerrainId, count: Rolled<0, 100>) => "puts {terrain} in {count} place(s) on the level",
        Discover(kinds: Rolled<0, 100>) => "teaches you {kinds} unknown kind(s) of item",
        CallWeather(weather: WeatherId, turns: Positive) => "changes the weather to {weather} for {turns} turn(s)",
        /// Brings each of the level's surges that much nearer. A negative number puts them off.
        Hasten(turns: Rolled<-1000, 1000>) => "brings the next surge {turns} turn(s) nearer",
        Gold(amount: Roll) => "yields {amount} gold",
        Experience(points: Positive) => "gives {points} experience",
        /// Into the user's pack, or onto the ground.
        Create(item: ItemId) => "creates {item}",
        /// From the user's pack.
        Spend(what: ItemOrTag) => "uses up one {what}",
        Message(text: Text) => "",
        /// To the item's own counter, or else to that of each creature in the area.
        Add(counter: CounterId, amount: Signed) => "adds {amount} to {counter}",
        Set(counter: CounterId, amount: Signed) => "sets {counter} to {amount}",

        // Other effects.
        /// Applies effects to the user, whatever the aim.
        OnUser(effects: Vec<Effect>) => "{effects}",
        /// Applies item effects to one that the player picks.
        Chosen(effects: Vec<Effect>) => "works on an item of your choice, and {effects}",
        /// Applies effects to the creature that was last called up.
        OnSummoned(effects: Vec<Effect>) => "{effects}",
        If(condition: Condition, then: Vec<Effect>, otherwise: Vec<Effect>) => "{then}",
        OneOf(options: Vec<Vec<Effect>>) => "either {options}",
        Repeat(times: Rolled<0, 20>, effects: Vec<Effect>) => "{effects}, {times} time(s) over",

        // To the item itself.
        TurnOn => "turns on",
        TurnOff => "turns off",
        Transform(item: ItemId) => "turns into {item}",
        Destroy => "is destroyed",
        Refuel(turns: Signed) => "adds {turns} turn(s) of fuel",
        Repair(points: Positive) => "repairs {points} wear",
        Recharge(charges: Positive) => "restores {charges} charge(s)",
        Upgrade(levels: Rolled<-99, 99>) => "adds {levels} level(s)",
        Imbue(affix: AffixId) => "makes it {affix}",
        Reroll => "turns into another of its sort",
        Strip => "takes away its affixes",
        Curse => "curses it",
        /// Back into the user's pack.
        Return => "comes back to you",
    }
}

choice! {
    Shuttering { Open, Closed, Beam }
}

impl Phrase for Shuttering {
    fn phrase(&self, _: &dyn Fn(Kind, &str) -> String) -> String {
        match self {
            Shuttering::Open => "open",
            Shuttering::Closed => "closed",
            Shuttering::Beam => "a beam",
        }
        .into()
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
    fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        (**self).variables(see);
    }
    fn bind(&mut self, read: ReadSome) {
        (**self).bind(read);
    }
}

impl Phrase for Vec<Condition> {
    fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
        self.iter().map(|option| option.phrase(names)).collect::<Vec<_>>().join(" or ")
    }
}

impl Phrase for Vec<Effect> {
    fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
        listed(&self.iter().map(|effect| effect.phrase(names)).filter(|phrase| !phrase.is_empty()).collect::<Vec<_>>())
    }
}

impl Phrase for Vec<Vec<Effect>> {
    fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
        let or_nothing = |phrase: String| if phrase.is_empty() { "does nothing".into() } else { phrase };
        self.iter().map(|option| or_nothing(option.phrase(names))).collect::<Vec<_>>().join(", or ")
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

impl Phrase for Text {
    fn phrase(&self, _: &dyn Fn(Kind, &str) -> String) -> String {
        self.0.to_string()
    }
}
