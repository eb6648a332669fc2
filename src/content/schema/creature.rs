//! Creatures and statuses.

use super::{
    Field, Missing,
    counter::CounterEntry,
    feature::FeatureEntry,
    ids::{CreatureId, CreatureOrTag, ItemId, ItemOrTag, Kind, Label, Matter, PartId, SpriteId, StatusId, TemplateId},
    item::SpawnEntry,
    stat::Stat,
    values::{Amount, Dice, Distance, Int, Positive, Radius, Rgb, Share, Signed, Text},
    vocabulary::{Condition, Effect},
};
use serde::{Deserialize, Serialize};

section! {
    CreatureDef from CreatureEntry as "creature" {
        id: CreatureId = required,
        name: Text = optional,
        /// A proper name takes no article.
        proper: bool = empty,
        description: Text = empty,
        /// Free words for `NearCreature`, such as "orc" or "undead".
        tags: Vec<Label> = empty,
        glyph: char = { '?' },
        sprite: SpriteId = optional,
        color: Rgb = { Rgb([200, 200, 200]) },
        hp: Positive = { 10 },
        power: Amount = empty,
        defense: Amount = empty,
        /// Rolled and added to power.
        damage: Dice = optional,
        speed: Int<10, 400> = { 100 },
        /// Other stats, such as `Evasion`, `Darkvision`, `Regen` or `FireResist`.
        stats: Vec<ChangeEntry> = empty,
        /// In "The orc hits you".
        verb: Text = { "hits".into() },
        xp: Amount = empty,
        /// Passes over water, fire and traps.
        flies: bool = empty,
        /// Deep water does not sweep it away.
        swims: bool = empty,
        /// It is found only in this, and will not leave it.
        habitat: Matter = optional,
        immune: Vec<StatusId> = empty,
        behaviours: Vec<Behaviour> = empty,
        /// What it carries. It wears, lights, shoots and drinks what it can, and drops it all on death.
        gear: Vec<GearEntry> = empty,
        light: GlowEntry = optional,
        on_hit: Vec<Effect> = empty,
        on_hit_chance: Share = { 1.0 },
        on_death: Vec<Effect> = empty,
        death_radius: Radius = empty,
        spawn: Vec<SpawnEntry> = empty,
        /// With any stock, it is a trader.
        stock: Vec<StockEntry> = empty,
        says: Vec<Text> = empty,
        portrait: TemplateId = optional,
        /// Always in its portrait.
        portrait_parts: Vec<PartId> = empty,
        /// Its stock is rolled as loot is, and stays in disguise.
        sells_unidentified: bool = empty,
        counters: Vec<CounterEntry> = keyed,
        features: Vec<FeatureEntry> = keyed,
        /// It fights these whatever their side.
        hates: Vec<CreatureOrTag> = empty,
        /// Proof against charm, discord, cloning and polymorph.
        steadfast: bool = empty,
        /// Statuses that it has for as long as their conditions hold. To these, the other party is the player.
        states: Vec<StateEntry> = empty,
        /// Those that it is found with. They keep near it, and one that notices the player calls the rest.
        band: Vec<MateEntry> = empty,
        /// It goes through these in order, and never back.
        phases: Vec<CreaturePhaseEntry> = empty,
        /// At a vault's `Guardian` mark, it bars the stairs down, the goal and the beacon while it lives.
        holds_the_way: bool = empty,
        corpse: ItemId = optional,
        corpse_chance: Share = { 1.0 },
    }
}

record! {
    CreaturePhase from CreaturePhaseEntry as "phases" {
        name: Text = required,
        description: Text = empty,
        /// It begins once health is at or below this share, and `when` holds. The first is in force from the start.
        below: Share = { 1.0 },
        when: Vec<Condition> = empty,
        /// These three are for its beginning; for the first, when the creature starts to hunt.
        message: Text = empty,
        effects: Vec<Effect> = empty,
        radius: Radius = empty,
        /// These are added to the creature's own while it lasts.
        stats: Vec<ChangeEntry> = empty,
        states: Vec<StateEntry> = empty,
        features: Vec<FeatureEntry> = empty,
        /// These take the place of its own.
        sprite: SpriteId = optional,
        color: Rgb = optional,
        light: GlowEntry = optional,
    }
}

impl CreatureDef {
    /// The one in force when so many have begun.
    pub fn phase(&self, begun: u8) -> Option<&CreaturePhase> {
        self.phases.get(usize::from(begun.saturating_sub(1))).or(self.phases.last())
    }

    pub fn take_on(&mut self, phase: &CreaturePhase) {
        self.stats.extend_from_slice(&phase.stats);
        self.states.extend_from_slice(&phase.states);
        self.features.extend_from_slice(&phase.features);
        self.sprite = phase.sprite.clone().or(self.sprite.take());
        self.color = phase.color.unwrap_or(self.color);
        self.light = phase.light.clone().or(self.light.take());
    }

    pub fn name(&self) -> String {
        self.name.as_deref().map_or_else(|| self.id.as_str().replace('_', " "), str::to_owned)
    }

    /// Whether `name` is this creature's id or one of its tags.
    pub fn is(&self, name: &str) -> bool {
        self.id.as_str() == name || self.tags.iter().any(|tag| tag.as_str() == name)
    }

    pub fn does(&self, behaviour: &Behaviour) -> bool {
        self.behaviours.contains(behaviour)
    }

    /// Whether walking into it starts a talk, where one would change places with a gull.
    pub fn talks(&self) -> bool {
        self.is_peaceful() && (self.portrait.is_some() || !self.stock.is_empty())
    }

    pub fn is_peaceful(&self) -> bool {
        self.behaviours.iter().any(|behaviour| matches!(behaviour, Behaviour::Peaceful)) || !self.stock.is_empty()
    }
}

/// With none of these, a creature chases the player once it notices them, and strikes.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub enum Behaviour {
    /// Comes in groups of this many, and alerts its kind.
    Pack(Int<2, 12>),
    /// Backs away from the player at times, to shoot or cast.
    KeepsDistance,
    /// Has effects on the player from afar. `verb` completes "The hexer …".
    Casts { verb: Text, effects: Vec<Effect>, range: Distance, radius: Radius, cooldown: Positive, color: Rgb },
    /// Has effects on a wounded ally nearby.
    Tends { verb: Text, effects: Vec<Effect>, cooldown: Positive },
    /// Its blow steals an item that is not worn; then it runs.
    Thief,
    /// Keeps out of bright light, and fights at half power in it.
    LightShy,
    /// Notices light from twice as far, and goes to the brightest one near it.
    LightDrawn,
    /// Puts out braziers, lights on the floor, and with its blow the player's.
    Snuffer,
    /// Lights cold braziers.
    Lamplighter,
    /// Runs when its health is below this share.
    Flees(Share),
    /// This share of its steps go anywhere.
    Erratic(Share),
    /// Never moves.
    Rooted,
    /// Waits until the player is within two cells.
    Ambusher,
    /// Cannot move while the player sees it clearly.
    Stalker,
    /// Picks things up, and uses them.
    Scavenger,
    /// Goes to such an item, and heals by eating it.
    Eats(ItemOrTag),
    /// Keeps to its post until it notices the player.
    Guards,
    /// Does not fight; walking into it starts a talk.
    Peaceful,
}

variants!(Behaviour {
    Pack(size: Int<2, 12>),
    KeepsDistance,
    Casts { verb: Text, effects: Vec<Effect>, range: Distance, radius: Radius, cooldown: Positive, color: Rgb },
    Tends { verb: Text, effects: Vec<Effect>, cooldown: Positive },
    Thief, LightShy, LightDrawn, Snuffer, Lamplighter, Flees(below: Share), Erratic(share: Share), Rooted, Ambusher, Stalker,
    Scavenger, Eats(food: ItemOrTag), Guards, Peaceful,
});

impl Field for Behaviour {
    type Value = Self;
    fn value(&self, _: &mut Vec<Missing>) -> Self {
        self.clone()
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        match self {
            Behaviour::Casts { effects, .. } | Behaviour::Tends { effects, .. } => effects.references(see),
            Behaviour::Eats(food) => food.references(see),
            _ => {}
        }
    }
}

record! {
    Change from ChangeEntry as "stats" {
        stat: Stat = required,
        add: Signed = required,
    }
}

record! {
    State from StateEntry as "states" {
        status: StatusId = required,
        when: Vec<Condition> = empty,
        /// Stands in descriptions for the conditions: "Beside a brazier".
        text: Text = optional,
    }
}

record! {
    Mate from MateEntry as "band" {
        creature: CreatureId = required,
        chance: Share = { 1.0 },
        /// The least depth at which it comes along.
        depth: Int<0, 1000> = empty,
    }
}

record! {
    Gear from GearEntry as "gear" {
        /// A tag gives one of its items, by their spawn weights at that depth.
        item: ItemOrTag = required,
        chance: Share = { 1.0 },
        count: Int<1, 100> = { 1 },
    }
}

record! {
    Stock from StockEntry as "stock" {
        /// A tag gives `count` picks among its items that have a cost, are found, and are not legendary.
        tag: ItemOrTag = required,
        count: Int<1, 100> = { 1 },
    }
}

record! {
    /// Light from something that is not an item.
    Glow from GlowEntry as "light" {
        range: Radius = required,
        color: Rgb = { Rgb::WHITE },
        variation: Share = empty,
    }
}

section! {
    StatusDef from StatusEntry as "status" {
        id: StatusId = required,
        /// Completes "You are …".
        name: Text = optional,
        description: Text = empty,
        color: Rgb = { Rgb::WHITE },
        harmful: bool = empty,
        /// It comes and goes too often to be told of.
        quiet: bool = empty,
        /// Statuses that cannot begin while it lasts.
        wards: Vec<StatusId> = empty,
        /// Completes "Killed by …".
        cause: Text = optional,
        stats: Vec<ChangeEntry> = empty,
        traits: Vec<Trait> = empty,
        each_turn: Vec<Effect> = empty,
        /// When it runs out, and not when it is cured.
        on_end: Vec<Effect> = empty,
        features: Vec<FeatureEntry> = keyed,
        light: GlowEntry = optional,
    }
}

impl StatusDef {
    /// Whether it makes its bearer's blows harder.
    pub fn adds_force(&self) -> bool {
        self.stats.iter().any(|change| change.stat == Stat::Force && change.add > 0)
    }

    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or(self.id.as_str())
    }

    /// "poison"; or from the name, "bleeding" or "being chilled".
    pub fn cause_of_death(&self) -> String {
        let name = self.name().replace('_', " ");
        match &self.cause {
            Some(cause) => cause.to_string(),
            None if name.split(' ').next().is_some_and(|word| word.ends_with("ing")) => name,
            None => format!("being {name}"),
        }
    }
}

choice! {
    /// What a status does that stats and effects cannot say.
    Trait {
        /// Steps go astray.
        Confused,
        /// Loses its turns.
        Stunned,
        /// Cannot step, but can strike.
        Rooted,
        /// Sees nothing.
        Blind,
        /// A creature runs from the player.
        Afraid,
        /// Noticed only from the next cell.
        Invisible,
        /// Passes over water, fire and traps.
        Floating,
        /// Ends in rain or water.
        Quenchable,
        /// Ends on taking damage.
        Fragile,
        /// An enemy is struck unawares.
        Asleep,
    }
}
