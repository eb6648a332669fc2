//! Creature entities, the player among them.

use super::*;

#[derive(Component, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[require(Stats)]
pub struct Creature {
    pub id: CreatureId,
    pub hp: i32,
    /// An action spends 100; each turn adds the creature's speed.
    pub energy: i32,
    /// Lasting changes to its base stats.
    pub boosts: BTreeMap<Stat, i32>,
    /// Each with its turns left.
    pub statuses: Vec<(StatusId, i32)>,
    /// Progress toward the next point of natural healing.
    pub mending: i32,
    /// Whether it stood in darkness when this turn began.
    pub was_dark: bool,
    /// Summoned, so that killing it earns nothing.
    pub conjured: bool,
    /// Health that a change of content has no room for, and the maximum then. It comes back with the room.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub withheld: Option<(i32, i32)>,
    pub mind: Mind,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Mind {
    pub mood: Mood,
    /// Never acts.
    pub still: bool,
    pub post: Cell,
    pub goal: Option<Cell>,
    /// The way to the goal, last step first.
    pub path: Vec<Cell>,
    /// Turns since it last saw the player.
    pub lost: i32,
    /// Turns until it can cast or tend again.
    pub cooldown: i32,
    pub has_stolen: bool,
    pub lines_said: u16,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Mood {
    Asleep,
    #[default]
    Wandering,
    Hunting,
}

/// Base stats plus active features and statuses. The equipment plugin keeps it current.
#[derive(Component, Clone, Debug, Default, PartialEq)]
pub struct Stats {
    pub values: [i32; Stat::COUNT],
    /// Rolled and added to power.
    pub dice: Vec<Dice>,
    /// How far its weapon shoots or reaches.
    pub reach: i32,
    /// Whether what goes that far is a shot, and not the weapon itself.
    pub shoots: bool,
    pub burden: f32,
}

impl Stats {
    pub fn get(&self, stat: Stat) -> i32 {
        self.values[stat as usize]
    }

    pub fn add(&mut self, stat: Stat, amount: i32) {
        self.values[stat as usize] = self.get(stat).saturating_add(amount).clamp(-10_000_000, 10_000_000);
    }

    /// Power and the mean of the dice.
    pub fn mean_blow(&self) -> f32 {
        self.get(Stat::Power) as f32 + self.dice.iter().map(|dice| dice.mean()).sum::<f32>()
    }
}

/// Reading creatures. Each method expects a creature entity unless it says otherwise.
pub trait Creatures {
    fn player(&self) -> Entity;
    fn is_player(&self, entity: Entity) -> bool;
    fn creatures(&self) -> &[Entity];
    fn creature(&self, creature: Entity) -> &Creature;
    fn creature_mut(&mut self, creature: Entity) -> Mut<'_, Creature>;
    fn species(&self, creature: Entity) -> &Arc<CreatureDef>;
    /// False for the dead, the gone, and anything that is not a creature.
    fn is_alive(&self, entity: Entity) -> bool;
    fn is_enemy(&self, creature: Entity) -> bool;
    fn is_trader(&self, creature: Entity) -> bool;
    /// Talks when walked into.
    fn is_villager(&self, creature: Entity) -> bool;
    /// Its definition is missing from the content, so it does nothing and nothing happens to it.
    fn is_missing(&self, creature: Entity) -> bool;
    fn occupant(&self, cell: Cell) -> Option<Entity>;
    /// Open, with nobody in it.
    fn is_free(&self, cell: Cell) -> bool;
    fn stats(&self, creature: Entity) -> &Stats;
    fn stat(&self, creature: Entity, stat: Stat) -> i32;
    fn statuses(&self, creature: Entity) -> impl Iterator<Item = &Arc<StatusDef>>;
    fn has_trait(&self, creature: Entity, wanted: Trait) -> bool;
    fn floats(&self, creature: Entity) -> bool;
    fn health_share(&self, creature: Entity) -> f32;
}

impl Creatures for World {
    fn player(&self) -> Entity {
        self.creatures()[0]
    }
    fn is_player(&self, entity: Entity) -> bool {
        self.creatures().first() == Some(&entity)
    }
    fn creatures(&self) -> &[Entity] {
        &self.resource::<Index>().creatures
    }
    fn creature(&self, creature: Entity) -> &Creature {
        self.get(creature).expect("a creature")
    }
    fn creature_mut(&mut self, creature: Entity) -> Mut<'_, Creature> {
        self.get_mut(creature).expect("a creature")
    }
    fn species(&self, creature: Entity) -> &Arc<CreatureDef> {
        let catalog = self.catalog();
        // While the player's own kind is missing, the usual one stands in for it.
        catalog.creatures.get(self.creature(creature).id.as_str()).unwrap_or_else(|| {
            catalog.creature(if self.is_player(creature) { &catalog.rules.player } else { &self.creature(creature).id })
        })
    }

    fn is_villager(&self, creature: Entity) -> bool {
        !self.is_player(creature) && self.species(creature).talks()
    }

    fn is_missing(&self, creature: Entity) -> bool {
        !self.is_player(creature) && !self.catalog().creatures.contains(self.creature(creature).id.as_str())
    }
    fn is_alive(&self, entity: Entity) -> bool {
        self.get::<Creature>(entity).is_some_and(|creature| creature.hp > 0)
    }
    fn is_enemy(&self, creature: Entity) -> bool {
        self.is_alive(creature) && !self.is_player(creature) && !self.species(creature).is_peaceful()
    }
    fn is_trader(&self, creature: Entity) -> bool {
        !self.is_player(creature) && !self.species(creature).stock.is_empty()
    }
    fn occupant(&self, cell: Cell) -> Option<Entity> {
        self.resource::<Index>().occupants.get(&cell).copied()
    }
    fn is_free(&self, cell: Cell) -> bool {
        self.level().is_open(cell) && self.occupant(cell).is_none()
    }
    fn stats(&self, creature: Entity) -> &Stats {
        self.get(creature).expect("a creature")
    }
    fn stat(&self, creature: Entity, stat: Stat) -> i32 {
        self.stats(creature).get(stat)
    }
    fn statuses(&self, creature: Entity) -> impl Iterator<Item = &Arc<StatusDef>> {
        self.creature(creature).statuses.iter().filter_map(|(id, _)| self.catalog().statuses.get(id.as_str()))
    }
    fn has_trait(&self, creature: Entity, wanted: Trait) -> bool {
        self.statuses(creature).any(|status| status.traits.contains(&wanted))
    }
    fn floats(&self, creature: Entity) -> bool {
        self.species(creature).flies || self.has_trait(creature, Trait::Floating)
    }
    fn health_share(&self, creature: Entity) -> f32 {
        self.creature(creature).hp as f32 / self.stat(creature, Stat::MaxHp).max(1) as f32
    }
}

pub fn any_creature_within(world: &World, range: i32, of: Cell, counts: impl Fn(Entity) -> bool) -> bool {
    let occupants = &world.resource::<Index>().occupants;
    // Through whichever is fewer: the cells in range, or the creatures on the level.
    if (2 * range as usize + 1).pow(2) < occupants.len() {
        of.square(range)
            .any(|cell| cell.is_within(range, of) && occupants.get(&cell).is_some_and(|&other| counts(other)))
    } else {
        occupants.iter().any(|(cell, &other)| cell.is_within(range, of) && counts(other))
    }
}

pub fn boost(world: &mut World, creature: Entity, stat: Stat, amount: i32) {
    let mut creature = world.creature_mut(creature);
    let total = creature.boosts.entry(stat).or_default();
    *total = (*total + amount).clamp(-CEILING, CEILING);
    if stat == Stat::MaxHp {
        creature.hp = (creature.hp + amount.max(0)).min(CEILING);
    }
}

/// Wakes a creature and sends it to look at a cell.
pub fn alert(world: &mut World, creature: Entity, to: Cell) {
    if world.is_enemy(creature) {
        let mind = &mut world.creature_mut(creature).into_inner().mind;
        (mind.mood, mind.goal, mind.lost) = (Mood::Hunting, Some(to), 0);
    }
}

pub const ACTION_ENERGY: i32 = 100;
/// Half an action in debt, so that a speed near 100 gains or loses a turn only once the difference has added up.
pub const READY_ENERGY: i32 = -ACTION_ENERGY / 2;
