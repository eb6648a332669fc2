//! The level and its creatures, as far as they are seen or remembered.

use super::Seen;
use crate::{
    content::{
        Affects, Aiming, Condition, CreatureDef, DamageType, Effect, Face, Layer, Moment, Outfit, Rgb, Shape, Standing,
        Stat, State, StatusDef, TerrainDef, Tint, Trait, Trigger, agree_with_counts,
    },
    model::{
        Alertness, Cell, Creatures, GameState, Icon, Items, Loyalty, MAX_COUNTER, Seed, Serial, Side, are_hostile,
        goal, with_article,
    },
    rules::{
        aiming::Coverage,
        combat::{damage_after, is_cowed, with_force},
        creatures::{announced_by, can_be_dazzled, has_dark_eyes, name_as_seen, noticing_range},
        equipment::{guard_against, resistance, stat_of, stats_against, stats_of},
        features::{all_hold, live_floor_items},
        identification::{ItemName, apparent_def, icon_of},
        lighting::{Clarity, Fov, LightField, clarity_of, notice_range, sight},
    },
};
use bevy::ecs::prelude::Entity;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SeenCell<'a> {
    /// As last seen.
    pub terrain: &'a Arc<TerrainDef>,
    pub ground: &'a Arc<TerrainDef>,
    pub clarity: Clarity,
    /// Whether the sky lights it.
    pub outdoors: bool,
    /// From lamps, not capped at white. Zero unless the cell is visible.
    pub lamplight: [u32; 3],
    /// How much of that light flickers, from 0 to 1.
    pub flicker: f32,
}

impl SeenCell<'_> {
    pub fn is_visible(&self) -> bool {
        self.clarity >= Clarity::Faint
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attitude {
    Peaceful,
    Ally,
    Asleep,
    Unaware,
    Hunting,
    /// A shape in faint light.
    Shape,
    /// Not seen at all, but felt in the next cell or sensed by magic.
    Sensed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SeenCreature {
    pub serial: Serial,
    pub cell: Cell,
    pub name: String,
    pub icon: Icon,
    pub attitude: Attitude,
    /// A shape shows these four by how it moves, and so does what is felt in the next cell.
    pub alertness: Option<Alertness>,
    /// The distance at which it would notice the player, which is 0 for one that has been put to sleep.
    pub notices_from: Option<i32>,
    pub can_be_dazzled: bool,
    /// The name of what it has announced.
    pub windup: Option<String>,
    /// What a shape was when it was last made out. Only a [`super::Recollection`] can say.
    pub recalled: Option<Arc<CreatureDef>>,
    /// The rest is known only in good light.
    pub health: Option<(i32, i32)>,
    pub species: Option<Arc<CreatureDef>>,
    pub phases_begun: u8,
    /// Of a lost villager, who is known in any light.
    pub standing: Option<Standing>,
    pub side: Option<Side>,
    /// What it is doing on that side: "charmed for 5 turns".
    pub loyalty: Vec<String>,
    pub statuses: Vec<Arc<StatusDef>>,
    /// The mean damage of its blow on the player, and of the player's on it.
    pub blows: Option<(i32, i32)>,
}

impl SeenCreature {
    pub fn is_threat(&self) -> bool {
        !matches!(self.attitude, Attitude::Peaceful | Attitude::Ally)
            && !self.recalled.as_ref().is_some_and(|kind| kind.is_peaceful())
    }

    /// The status, if any, by which light, darkness or the weather makes its blows harder.
    pub fn boost(&self) -> Option<&Arc<StatusDef>> {
        self.statuses.iter().find(|status| status.adds_force())
    }

    pub fn known_kind(&self) -> Option<&Arc<CreatureDef>> {
        self.species.as_ref().or(self.recalled.as_ref())
    }

    /// Those that its kind is known to take on in a glare, whether that is on it or on the player.
    pub fn states_of_glare(&self) -> impl Iterator<Item = &State> {
        fn is_glare(condition: &Condition) -> bool {
            match condition {
                Condition::Other(inner) => is_glare(inner),
                Condition::Any(options) => options.iter().any(is_glare),
                own => *own == Condition::InGlare,
            }
        }
        let states = self.known_kind().into_iter().flat_map(|kind| &kind.states);
        states.filter(move |state| state.when.iter().any(is_glare))
    }

    pub fn is_fed_by_glare(&self) -> bool {
        self.states_of_glare().any(|state| self.boost().is_some_and(|status| status.id == state.status))
    }

    pub fn is_hunting(&self) -> bool {
        self.alertness == Some(Alertness::Hunting)
    }

    fn is_reached_by(&self, aiming: Aiming) -> bool {
        match aiming.affects {
            Affects::Everyone => true,
            Affects::Enemies => self.is_threat(),
            Affects::Allies => self.attitude == Attitude::Ally,
        }
    }

    /// "an orc", "an unknown shape".
    pub fn indefinite(&self) -> String {
        if self.known_kind().is_some_and(|kind| kind.proper) { self.name.clone() } else { with_article(&self.name) }
    }
}

fn describe_loyalty(loyalty: &Loyalty) -> Vec<String> {
    let parts = [
        loyalty.charm.map(|charm| format!("Charmed for {} more turn(s).", charm.turns)),
        (loyalty.discord > 0).then(|| format!("Fights everyone for {} more turn(s).", loyalty.discord)),
        loyalty.lifetime.map(|turns| format!("Gone in {turns} turn(s).")),
    ];
    parts.into_iter().flatten().map(|part| agree_with_counts(&part)).collect()
}

impl<'a> Seen<'a> {
    pub fn size(&self) -> (i32, i32) {
        self.world.level().size()
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        self.world.level().cells()
    }

    pub fn contains(&self, cell: Cell) -> bool {
        self.world.level().contains(cell)
    }

    pub fn clarity(&self, cell: Cell) -> Clarity {
        sight(self.world).clarity(cell)
    }

    /// The terrain remembered in a cell.
    pub fn terrain(&self, cell: Cell) -> Option<&'a Arc<TerrainDef>> {
        let level = self.world.level();
        Some(level.def((*level.memory.get(cell)?)?.kind))
    }

    /// `None` for a cell that has never been seen.
    pub fn cell(&self, cell: Cell) -> Option<SeenCell<'a>> {
        let level = self.world.level();
        let sight = sight(self.world);
        let tile = (*level.memory.get(cell)?)?;
        let lit_from = sight.lit_from(cell).filter(|_| sight.shows(cell));
        let [r, g, b, wavering] = lit_from.map_or([0; 4], |from| self.world.resource::<LightField>().at(from));
        Some(SeenCell {
            terrain: level.def(tile.kind),
            ground: level.def(tile.under),
            clarity: sight.clarity(cell),
            outdoors: lit_from.map_or(tile.sky, |from| level.is_outdoors(from)),
            lamplight: [r, g, b],
            flicker: wavering as f32 / r.max(g).max(b).max(1) as f32,
        })
    }

    /// The top of each pile as last seen, and whether anything in it has yet to be looked over.
    pub fn piles(&self) -> impl Iterator<Item = (Cell, Icon, bool)> + use<'a> {
        let world = self.world;
        world.level().remembered_items.iter().map(move |(&cell, item)| (cell, icon_of(world, &item.id), item.new))
    }

    pub fn has_new_pile(&self, cell: Cell) -> bool {
        self.world.level().remembered_items.get(&cell).is_some_and(|pile| pile.new)
    }

    /// Where the goal was last seen on top of a pile.
    pub fn goal_cell(&self) -> Option<Cell> {
        let goal = goal(self.world)?;
        self.world.level().remembered_items.iter().find(|(_, item)| item.id == *goal).map(|(&cell, _)| cell)
    }

    pub fn remembered_item(&self, cell: Cell) -> Option<String> {
        let item = self.world.level().remembered_items.get(&cell)?;
        Some(ItemName::of(self.world, &item.id).indefinite(item.count))
    }

    pub fn player_icon(&self) -> Icon {
        let def = self.world.species(self.world.player());
        Icon {
            sprite: def.sprite.clone(),
            glyph: def.glyph,
            color: self.face().tones.get(&Tint::Cloth).map_or(def.color, |cloth| cloth.mixed(Rgb::WHITE, 0.1)),
        }
    }

    /// Nearest first.
    pub fn creatures(&self) -> Vec<SeenCreature> {
        self.creatures_where(|_| true)
    }

    pub fn creature_at(&self, cell: Cell) -> Option<SeenCreature> {
        self.creatures_where(|creature| self.world.cell(creature) == cell).pop()
    }

    /// `test` comes first, since it is dear to work out all that is seen of a creature.
    pub(super) fn creatures_where(&self, test: impl Fn(Entity) -> bool) -> Vec<SeenCreature> {
        let world = self.world;
        let here = self.here();
        let sense = stat_of(world, world.player(), Stat::Sense).max(1);
        let is_noticed = |&&creature: &&Entity| {
            let cell = world.cell(creature);
            cell.is_within(sense, here)
                || clarity_of(world, creature) >= Clarity::Faint
                || (sight(world).has_line_to(cell) && world.creature(creature).is_companion())
        };
        let mut creatures: Vec<_> = world.creatures()[1..]
            .iter()
            .filter(|&&creature| test(creature))
            .filter(is_noticed)
            .map(|&creature| self.seen_creature(creature))
            .collect();
        creatures.sort_by_key(|creature| (creature.cell.distance_squared(here), creature.cell));
        creatures
    }

    fn seen_creature(&self, creature: Entity) -> SeenCreature {
        let world = self.world;
        let clarity = clarity_of(self.world, creature);
        let body = world.creature(creature);
        let player = world.player();
        let is_made_out = clarity == Clarity::Clear || body.is_companion() || body.story.villager.is_some();
        let is_at_hand = clarity == Clarity::Faint || world.cell(creature).steps_to(self.here()) <= 1;
        // A shape does not show that it is harmless.
        let is_watched = if is_made_out { body.is_enemy() } else { is_at_hand };
        let is_drugged = world.has_trait(creature, Trait::Asleep);
        let range =
            || if is_drugged { 0 } else { noticing_range(world, creature, player, notice_range(world, player)) };
        let alertness = if is_drugged { Alertness::Asleep } else { body.mind.mood };
        let windup = announced_by(world, creature).filter(|_| is_watched);
        let shape = SeenCreature {
            serial: world.serial(creature),
            cell: world.cell(creature),
            name: "unknown shape".into(),
            icon: Icon::named("shape", Rgb([150, 150, 170])),
            attitude: if clarity == Clarity::Faint { Attitude::Shape } else { Attitude::Sensed },
            recalled: None,
            health: None,
            species: None,
            phases_begun: 0,
            standing: None,
            side: None,
            loyalty: Vec::new(),
            alertness: is_watched.then_some(alertness),
            notices_from: is_watched.then(range),
            can_be_dazzled: is_watched
                && if is_made_out { can_be_dazzled(world, creature) } else { has_dark_eyes(world, creature) },
            windup: windup.map(|(ability, _)| name_as_seen(world, creature, &ability)),
            statuses: Vec::new(),
            blows: None,
        };
        // The player knows their own allies in any light.
        if !is_made_out {
            return shape;
        }
        let def = world.species(creature);
        let blow = |by: Entity, on: Entity| {
            let raw = stats_against(world, by, on).mean_blow() as i32;
            let raw = if is_cowed(world, by) { (raw + 1) / 2 } else { raw };
            let dealt = with_force(world, by, damage_after(raw, guard_against(world, on, by).get(Stat::Defense)));
            let taken = 100 - resistance(world, on, DamageType::BLOW, Some(by));
            ((i64::from(dealt) * i64::from(taken) + 50) / 100).min(MAX_COUNTER.into()) as i32
        };
        SeenCreature {
            name: def.name(),
            icon: Icon::of_creature(def),
            attitude: match world.creature(creature).mind.mood {
                _ if def.is_peaceful() => Attitude::Peaceful,
                _ if body.is_companion() => Attitude::Ally,
                _ if is_drugged => Attitude::Asleep,
                Alertness::Asleep => Attitude::Asleep,
                Alertness::Wandering | Alertness::Searching => Attitude::Unaware,
                Alertness::Hunting => Attitude::Hunting,
            },
            health: Some((world.creature(creature).hp, stat_of(world, creature, Stat::MaxHp))),
            species: Some(def.clone()),
            statuses: world.statuses(creature).cloned().collect(),
            phases_begun: body.story.phases_begun,
            standing: body.story.villager.as_ref().map(|&(_, standing)| standing),
            side: Some(body.side()),
            loyalty: describe_loyalty(&body.loyalty),
            blows: are_hostile(world, player, creature).then(|| (blow(creature, player), blow(player, creature))),
            ..shape
        }
    }

    /// The name, face and headgear of someone who is being talked to, even in the dark. Faces come from the seed,
    /// but a lost villager's is the same in every run.
    pub fn speaker(&self, serial: Serial) -> Option<(String, Face, Outfit)> {
        let world = self.world;
        let creature = self.in_earshot(serial)?;
        let villager = world.creature(creature).story.villager.as_ref();
        let def = Some(world.species(creature)).filter(|def| def.is_peaceful() || villager.is_some())?;
        let lot = match villager {
            Some((id, _)) => Seed(0).derive(id.as_str(), 0),
            None => world.run().seed.derive("face", serial.0.into()),
        };
        let mut face = Face::random(self.art(), lot, def.portrait.as_ref());
        let parts = def.portrait_parts.iter().filter_map(|id| self.art().parts.get(id.as_str()));
        let (worn, features): (Vec<_>, Vec<_>) = parts.partition(|part| part.layer == Layer::Worn);
        face.parts.extend(features.into_iter().map(|part| (part.layer, part.id.clone())));
        Some((def.name(), face, worn.into_iter().map(|part| (part.id.clone(), def.color)).collect()))
    }

    /// The cells that aiming at `at` would cover, going by the walls that the player knows.
    pub fn blast(&self, at: Cell, aiming: Aiming) -> Vec<Cell> {
        let is_clear = |cell: Cell| self.terrain(cell).is_none_or(|terrain| !terrain.solid) && self.contains(cell);
        let coverage = Coverage::aimed(self.here(), at, aiming, self.terrain(at).map(Arc::as_ref), is_clear);
        if aiming.is_one_cell() && self.contains(at) {
            return vec![at];
        }
        let links = if matches!(aiming.shape, Shape::Chain(_)) { self.creatures() } else { Vec::new() };
        let conducts = |cell: Cell| {
            links
                .iter()
                .any(|link| link.cell == cell && link.attitude != Attitude::Peaceful && link.is_reached_by(aiming))
        };
        if self.contains(at) { coverage.cells(&self.world.level().remembered_walls(), conducts) } else { Vec::new() }
    }

    /// Whom aiming at `at` would reach, of those that the player knows of, and whether the player is among them.
    pub fn caught(&self, at: Cell, aiming: Aiming) -> (Vec<SeenCreature>, bool) {
        let cells = self.blast(at, aiming);
        let mut creatures = self.creatures_where(|creature| cells.contains(&self.world.cell(creature)));
        creatures.retain(|creature| creature.is_reached_by(aiming));
        (creatures, cells.contains(&self.here()) && !aiming.spares_user && aiming.affects != Affects::Enemies)
    }

    /// What a shot or a thrust of the weapon in hand covers. One that goes all round is shown as the one blow.
    pub fn weapon_aim(&self) -> Aiming {
        let aiming = stats_of(self.world, self.world.player()).aiming();
        Aiming { shape: if aiming.shape == Shape::Around { Shape::Burst } else { aiming.shape }, ..aiming }
    }

    pub fn is_unwelcome(&self, effect: &Effect) -> bool {
        effect.is_unwelcome(self.world.catalog())
    }

    /// Whether the player would rather not step on a terrain. Creatures go by `hazard` alone, and so do step on caltrops.
    pub fn is_hazard(&self, terrain: &TerrainDef) -> bool {
        terrain.hazard || terrain.fire || terrain.effects.iter().any(|effect| effect.is_unwelcome(self.world.catalog()))
    }

    /// The cells within reach of what lies in sight and is known to do harm of its own accord.
    pub(super) fn endangered_cells(&self) -> Vec<Cell> {
        let world = self.world;
        let is_in_sight = |&item: &Entity| sight(world).shows(world.cell(item));
        let mut cells = Vec::new();
        for item in live_floor_items(world).filter(is_in_sight) {
            let does_harm = |trigger: &&Trigger| {
                matches!(trigger.on, Moment::Every(_) | Moment::BurnOut)
                    && trigger.effects.iter().any(|effect| effect.is_unwelcome(world.catalog()))
                    && all_hold(world, item, &trigger.when)
            };
            if let Some(radius) =
                apparent_def(world, item).all::<Trigger>().filter(does_harm).map(|trigger| trigger.radius).max()
            {
                cells.extend(Fov::new(&world.level().remembered_walls(), world.cell(item), radius).cells());
            }
        }
        cells
    }
}
