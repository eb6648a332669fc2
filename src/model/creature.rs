//! Creature entities, the player among them.

use super::{
    counters::{Counters, find_counter},
    grid::Cell,
    item_state::state_of,
    lookup::Lookup,
    mind::{AiState, Alertness},
    place::{EntityIndex, Serial, assign_serial, set_cell},
    run::MAX_COUNTER,
    side::{Loyalty, Side},
    state::GameState,
};
use crate::content::{
    CallingId, Catalog, CounterId, CreatureDef, CreatureId, Feature, Label, Plunge, PowerDef, PowerId, Standing, Stat,
    StatusDef, StatusId, TerrainDef, Trait, VillagerId,
};
use bevy::ecs::prelude::{Component, Entity, Mut, World};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, sync::Arc};

/// An action spends this much; each turn adds the creature's speed.
pub const ACTION_ENERGY: i32 = 100;
/// Half an action in debt, so that a speed near 100 gains or loses a turn only once the difference has added up.
pub const READY_ENERGY: i32 = -ACTION_ENERGY / 2;

/// On the scale of [`Creature::light`].
pub const GLARE: i32 = 170;
const MAX_STAT: i32 = 10_000_000;
/// Added to the turns left of a status for as long as a state holds it. Nothing else can give as many.
pub const HELD_TURNS: i32 = 100_000_000;

#[derive(Component, Clone, Debug)]
#[require(Statuses, Boosts, Totals)]
pub struct Creature {
    /// Changed only by [`Creature::set_kind`].
    pub id: CreatureId,
    species: Arc<CreatureDef>,
    is_player: bool,
    is_missing: bool,
    pub hp: i32,
    pub energy: i32,
    /// Progress toward the next point of natural healing.
    pub mending: i32,
    /// Whether it stood in darkness when this turn began.
    pub was_dark: bool,
    /// The light on it when this turn began.
    pub light: u8,
    pub loyalty: Loyalty,
    pub counters: Counters,
    /// Summoned, so that killing it earns nothing.
    pub conjured: bool,
    /// Health that a change of content has no room for, and the maximum then. It comes back with the room.
    pub withheld: Option<(i32, i32)>,
    pub mind: AiState,
    /// Changed only by [`Creature::set_training`].
    pub training: Training,
    /// Changed only by [`Creature::set_story`].
    pub story: Story,
}

/// How far it has come in a fight or a quest, which changes what its kind is like for it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Story {
    pub phases_begun: u8,
    pub villager: Option<(VillagerId, Standing)>,
    /// The replies that it has been given where it stands.
    pub heard: Vec<Label>,
}

#[derive(Component)]
pub struct Player;

/// Its stats, for the formulas that read them. Equipment sets them.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals(pub [i32; Stat::COUNT]);

/// Each with its turns left.
#[derive(Component, Clone, Debug, Default)]
pub struct Statuses(pub Vec<(StatusId, i32)>);

/// Lasting changes to a creature's base stats.
#[derive(Component, Clone, Debug, Default)]
pub struct Boosts(pub BTreeMap<Stat, i32>);

/// What the player has become. A power whose definition is missing does nothing, and waits for it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Training {
    pub calling: Option<CallingId>,
    /// Those that were bought, in that order.
    pub learnt: Vec<PowerId>,
}

impl Training {
    /// Those of the calling, and then those that were bought.
    pub fn powers<'a>(&'a self, catalog: &'a Catalog) -> impl Iterator<Item = &'a Arc<PowerDef>> {
        let calling = self.calling.as_ref().and_then(|id| catalog.callings.get(id.as_str()));
        let given = calling.map_or(&[][..], |calling| &calling.powers);
        let bought = self.learnt.iter().filter(|id| !given.contains(id));
        given.iter().chain(bought).filter_map(|id| catalog.powers.get(id.as_str()))
    }
}

impl Creature {
    pub fn set_kind(&mut self, id: CreatureId, catalog: &Catalog) {
        let is_defined = catalog.creatures.contains(id.as_str());
        // While the player's own kind is missing, the usual one stands in for it.
        self.species =
            catalog.creature(if self.is_player && !is_defined { &catalog.rules.player } else { &id }).clone();
        if !self.is_player && id == catalog.rules.player {
            self.species = Arc::new(CreatureDef { name: Some("double".into()), ..CreatureDef::clone(&self.species) });
        }
        for power in self.training.powers(catalog) {
            Arc::make_mut(&mut self.species).add_power(power);
        }
        if let Some(phase) = self.species.clone().phase(self.story.phases_begun) {
            Arc::make_mut(&mut self.species).take_on(phase);
        }
        if let Some((villager, standing)) = &self.story.villager {
            let villager = catalog.villagers.get(villager.as_str()).map(Arc::as_ref);
            Arc::make_mut(&mut self.species).play_villager(villager, *standing);
        }
        self.is_missing = !self.is_player && !is_defined;
        self.id = id;
    }

    pub fn set_training(&mut self, training: Training, catalog: &Catalog) {
        self.training = training;
        self.set_kind(self.id.clone(), catalog);
    }

    pub fn set_story(&mut self, story: Story, catalog: &Catalog) {
        self.story = story;
        self.set_kind(self.id.clone(), catalog);
    }

    pub fn species(&self) -> &Arc<CreatureDef> {
        &self.species
    }

    /// Its definition is missing from the content, so it does nothing and nothing happens to it.
    pub fn is_missing(&self) -> bool {
        self.is_missing
    }

    pub fn is_player(&self) -> bool {
        self.is_player
    }

    pub fn is_enemy(&self) -> bool {
        self.hp > 0 && self.side() == Side::Enemy
    }

    /// `None` if its kind has no such counter.
    pub fn counter(&self, id: &CounterId) -> Option<i32> {
        Some(self.counters.get(find_counter(&self.species.counters, id)?, 0))
    }

    pub fn set_counter(&mut self, id: &CounterId, value: i32) {
        if let Some(counter) = find_counter(&self.species.counters, id) {
            self.counters.set(counter, 0, value);
        }
    }

    pub fn is_trader(&self) -> bool {
        !self.is_player && !self.species.stock.is_empty()
    }

    /// What makes up its stats before any item, in the order that it is added.
    pub fn base_stats<'a>(
        &'a self,
        statuses: &'a Statuses,
        boosts: &'a Boosts,
        catalog: &'a Catalog,
    ) -> impl Iterator<Item = (Stat, i32)> + 'a {
        let def = &self.species;
        let base =
            [(Stat::Power, def.power), (Stat::Defense, def.defense), (Stat::MaxHp, def.hp), (Stat::Speed, def.speed)];
        let changes = def.stats.iter().chain(statuses.defs(catalog).flat_map(|status| &status.stats));
        let boosts = boosts.0.iter().map(|(&stat, &add)| (stat, add));
        base.into_iter().chain(changes.map(|change| (change.stat, change.add))).chain(boosts)
    }
}

impl Statuses {
    /// Of those that are in the content.
    pub fn defs<'a>(&'a self, catalog: &'a Catalog) -> impl Iterator<Item = &'a Arc<StatusDef>> {
        self.0.iter().filter_map(|(id, _)| catalog.statuses.get(id.as_str()))
    }

    pub fn has_trait(&self, catalog: &Catalog, wanted: Trait) -> bool {
        self.0.iter().any(|(id, _)| catalog.statuses.get(id.as_str()).is_some_and(|it| it.traits.contains(&wanted)))
    }
}

/// Whether a status with so many turns left is one that a state holds.
pub fn is_held(turns: i32) -> bool {
    turns >= HELD_TURNS
}

pub fn add_to_stat(value: i32, amount: i32) -> i32 {
    value.saturating_add(amount).clamp(-MAX_STAT, MAX_STAT)
}

/// A creature at full health with nothing on it. The first one added is the player.
pub fn add_creature(world: &mut World, id: CreatureId, cell: Cell, serial: Option<Serial>) -> Entity {
    let is_player = world.creatures().is_empty();
    let species = world.catalog().creature(&id).clone();
    let mut creature = Creature {
        id: id.clone(),
        hp: species.hp,
        species,
        is_player,
        is_missing: false,
        energy: 0,
        mending: 0,
        was_dark: false,
        light: 0,
        loyalty: Loyalty::default(),
        counters: Counters::default(),
        conjured: false,
        withheld: None,
        mind: AiState::default(),
        training: Training::default(),
        story: Story::default(),
    };
    creature.set_kind(id, world.catalog());
    let entity = world.spawn(creature).id();
    if is_player {
        world.entity_mut(entity).insert(Player);
    }
    assign_serial(world, entity, serial);
    world.shared_mut::<EntityIndex>().creatures.push(entity);
    set_cell(world, entity, cell);
    entity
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
    fn base_stats(&self, creature: Entity) -> impl Iterator<Item = (Stat, i32)>;
    fn statuses(&self, creature: Entity) -> impl Iterator<Item = &Arc<StatusDef>>;
    fn has_trait(&self, creature: Entity, wanted: Trait) -> bool;
    fn floats(&self, creature: Entity) -> bool;
    /// Whether it could be in a chasm or in deep water, and stay there.
    fn is_borne_by(&self, creature: Entity, terrain: &TerrainDef) -> bool;
    /// Whether being put on this terrain would plunge or wound it.
    fn is_imperilled_by(&self, creature: Entity, terrain: &TerrainDef) -> bool;
    /// An enemy that sleeps or has noticed no foe. One that a script has made `still` is on its guard.
    fn is_unaware(&self, creature: Entity) -> bool;
    /// The features of its kind and of its statuses.
    fn innate_features(&self, creature: Entity) -> impl Iterator<Item = &Feature>;
}

impl Creatures for World {
    fn player(&self) -> Entity {
        self.creatures()[0]
    }
    fn is_player(&self, entity: Entity) -> bool {
        self.creatures().first() == Some(&entity)
    }
    fn creatures(&self) -> &[Entity] {
        &self.shared::<EntityIndex>().creatures
    }
    fn creature(&self, creature: Entity) -> &Creature {
        self.part(creature).expect("a creature")
    }
    fn creature_mut(&mut self, creature: Entity) -> Mut<'_, Creature> {
        self.part_mut(creature).expect("a creature")
    }
    fn species(&self, creature: Entity) -> &Arc<CreatureDef> {
        self.creature(creature).species()
    }
    fn is_villager(&self, creature: Entity) -> bool {
        let body = self.creature(creature);
        !body.is_player && (body.species.talks() || (body.story.villager.is_some() && body.species.is_peaceful()))
    }
    fn is_missing(&self, creature: Entity) -> bool {
        self.creature(creature).is_missing
    }
    fn is_alive(&self, entity: Entity) -> bool {
        self.part::<Creature>(entity).is_some_and(|creature| creature.hp > 0)
    }
    fn is_enemy(&self, creature: Entity) -> bool {
        self.part::<Creature>(creature).is_some_and(Creature::is_enemy)
    }
    fn is_trader(&self, creature: Entity) -> bool {
        self.creature(creature).is_trader()
    }
    fn occupant(&self, cell: Cell) -> Option<Entity> {
        self.shared::<EntityIndex>().occupant(cell)
    }
    fn is_free(&self, cell: Cell) -> bool {
        self.level().is_open(cell) && self.occupant(cell).is_none()
    }
    fn base_stats(&self, creature: Entity) -> impl Iterator<Item = (Stat, i32)> {
        self.creature(creature).base_stats(state_of(self, creature), state_of(self, creature), self.catalog())
    }
    fn statuses(&self, creature: Entity) -> impl Iterator<Item = &Arc<StatusDef>> {
        let statuses = self.part::<Statuses>(creature).expect("a creature");
        statuses.0.iter().filter_map(|(id, _)| self.catalog().statuses.get(id.as_str()))
    }
    fn has_trait(&self, creature: Entity, wanted: Trait) -> bool {
        let statuses = state_of::<Statuses>(self, creature);
        !statuses.0.is_empty() && statuses.has_trait(self.catalog(), wanted)
    }
    fn floats(&self, creature: Entity) -> bool {
        self.species(creature).flies || self.has_trait(creature, Trait::Floating)
    }
    fn is_borne_by(&self, creature: Entity, terrain: &TerrainDef) -> bool {
        terrain
            .plunge()
            .is_some_and(|plunge| self.floats(creature) || (plunge == Plunge::Swept && self.species(creature).swims))
    }
    fn is_imperilled_by(&self, creature: Entity, terrain: &TerrainDef) -> bool {
        match terrain.plunge() {
            Some(_) => !self.is_borne_by(creature, terrain),
            None => terrain.wounds() && (terrain.lingers || !self.floats(creature)),
        }
    }

    fn is_unaware(&self, creature: Entity) -> bool {
        let body = self.creature(creature);
        let is_idle = !body.mind.still && body.mind.mood != Alertness::Hunting;
        body.side() == Side::Enemy && (is_idle || self.has_trait(creature, Trait::Asleep))
    }
    fn innate_features(&self, creature: Entity) -> impl Iterator<Item = &Feature> {
        self.species(creature).features.iter().chain(self.statuses(creature).flat_map(|status| &status.features))
    }
}

/// In the order that they act. `T` is a component that every creature has.
pub fn creatures_that<T: Component>(world: &World, test: impl Fn(&T) -> bool) -> Vec<Entity> {
    let mut found = Vec::new();
    for &creature in world.creatures() {
        if world.part(creature).is_some_and(&test) {
            found.push(creature);
        }
    }
    found
}

pub fn boost(world: &mut World, creature: Entity, stat: Stat, amount: i32) {
    let mut boosts = world.part_mut::<Boosts>(creature).expect("a creature");
    let total = boosts.0.entry(stat).or_default();
    *total = (*total + amount).clamp(-MAX_COUNTER, MAX_COUNTER);
    if stat == Stat::MaxHp {
        let mut body = world.creature_mut(creature);
        body.hp = (body.hp + amount.max(0)).min(MAX_COUNTER);
    }
}
