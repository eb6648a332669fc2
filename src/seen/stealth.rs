//! What the player can tell of who will notice them, of what the shutter would do, and of blows that are on their way.

use super::{
    Seen,
    describe::{Line, LineKind, line},
    map::{Attitude, SeenCreature},
};
use crate::{
    content::{CreatureDef, Light, MAX_LIGHT_RANGE, OnOff, agree_with_counts},
    model::{Alertness, Cell, Creatures, GameState, Items, ShutterSetting},
    rules::{
        creatures::{announced_by, would_notice},
        features::is_on,
        identification::apparent_def,
        lighting::{Aperture, Fov, LIGHT_TO_MAKE_OUT, Prospect, aperture, light_with, shuttered_lights},
    },
};
use bevy::ecs::prelude::Entity;
use std::collections::BTreeSet;

impl Seen<'_> {
    /// The cells beside the player from which one of those that they know of, and that is not hunting, could notice them.
    pub fn telltale_steps(&self) -> Vec<Cell> {
        let world = self.world;
        let is_idle =
            |creature: &SeenCreature| creature.is_threat() && creature.notices_from > Some(0) && !creature.is_hunting();
        let watchers: Vec<Entity> =
            self.creatures().into_iter().filter(is_idle).filter_map(|seen| world.find(seen.serial)).collect();
        if watchers.is_empty() {
            return Vec::new();
        }
        let walls = world.level().remembered_walls();
        let gives_away = |&cell: &Cell| {
            let step = Prospect::of_step(world, cell);
            let view = Fov::new(&walls, cell, MAX_LIGHT_RANGE);
            watchers.iter().any(|&watcher| view.contains(world.cell(watcher)) && would_notice(world, watcher, &step))
        };
        let is_step =
            |&cell: &Cell| self.terrain(cell).is_some_and(|terrain| !terrain.solid) && world.occupant(cell).is_none();
        self.here().neighbours().filter(is_step).filter(gives_away).collect()
    }

    /// The cells in sight or at hand that an announced blow is about to strike, whether or not the striker is seen.
    pub fn announced_cells(&self) -> BTreeSet<Cell> {
        let world = self.world;
        let is_winding_up =
            |&&creature: &&Entity| world.creature(creature).mind.windup.is_some() && world.is_enemy(creature);
        let struck =
            world.creatures().iter().filter(is_winding_up).filter_map(|&creature| announced_by(world, creature));
        let is_shown =
            |&cell: &Cell| self.can_tell_what_is_in(cell) && self.terrain(cell).is_some_and(|terrain| !terrain.solid);
        struck.flat_map(|(_, cells)| cells).filter(is_shown).collect()
    }

    /// The light that would be on the player, or on a creature that they know of, were the shutter set so.
    pub fn light_with(&self, setting: ShutterSetting, cell: Cell) -> i32 {
        light_with(self.world, Aperture::of(setting, self.here()), cell)
    }

    /// Whether no beam can dazzle its kind.
    pub fn is_eyeless(&self, species: &CreatureDef) -> bool {
        self.world.catalog().rules.dazzled.as_ref().is_none_or(|status| species.immune.contains(status))
    }

    /// Whether that would change any light that is lit.
    pub fn can_set_shutter(&self, setting: ShutterSetting) -> bool {
        let world = self.world;
        let is_lit = |item: Entity| is_on(world, item) || !apparent_def(world, item).has::<OnOff>();
        shuttered_lights(world)
            .into_iter()
            .any(|item| is_lit(item) && aperture(world, item) != Aperture::of(setting, self.here()))
    }

    /// How far the player's beam would carry.
    pub fn beam_range(&self) -> Option<i32> {
        let lights = shuttered_lights(self.world);
        let ranges = lights.iter().filter_map(|&item| apparent_def(self.world, item).first::<Light>());
        ranges.map(|light| Aperture::beam_range(light.range)).max()
    }

    /// Of a beam that was aimed at `at`, as far as the player can tell.
    pub fn would_dazzle(&self, at: Cell, creature: &SeenCreature) -> bool {
        let here = self.here();
        creature.can_be_dazzled
            && (creature.cell - here).is_in_cone(at - here)
            && self.can_set_shutter(ShutterSetting::Beam(at))
            && self.light_with(ShutterSetting::Beam(at), creature.cell) >= LIGHT_TO_MAKE_OUT
    }

    /// What a creature is about, what light does to it, and what it can do.
    pub fn describe_creature(&self, creature: &SeenCreature) -> Vec<Line> {
        let mut lines = Vec::new();
        let species = creature.known_kind();
        lines.extend(
            species.filter(|def| !def.description.is_empty()).map(|def| line(LineKind::Flavor, &def.description)),
        );
        if let Some((def, phase)) =
            creature.species.as_ref().and_then(|def| Some((def, def.phase(creature.phases_begun)?)))
        {
            let number = creature.phases_begun.max(1);
            let text = format!("{}, phase {number} of {}. {}", phase.name, def.phases.len(), phase.description);
            lines.push(line(LineKind::Active, text.trim_end()));
        }
        let sight = match creature.attitude {
            Attitude::Peaceful => Some("Means you no harm."),
            Attitude::Ally => Some("On your side. Walk into it to change places."),
            Attitude::Shape if species.is_some() => Some("You know its shape, but the light is too faint for more."),
            Attitude::Shape => Some("The light is too faint to make it out."),
            Attitude::Sensed => Some("You sense it, but cannot see it."),
            Attitude::Asleep | Attitude::Unaware | Attitude::Hunting => None,
        };
        lines.extend(sight.map(|text| line(LineKind::Fact, text)));
        if let Some((alertness, range)) = creature.alertness.zip(creature.notices_from) {
            let text = match alertness {
                Alertness::Asleep if range == 0 => "Fast asleep. No light will wake it.".into(),
                Alertness::Asleep => {
                    format!("Asleep. With your light as it is, it may wake within {range} cell(s) of you.")
                }
                Alertness::Wandering => {
                    format!("Wandering. With your light as it is, it notices you from {range} cell(s).")
                }
                Alertness::Searching => {
                    format!("Searching. With your light as it is, it notices you from {range} cell(s).")
                }
                Alertness::Hunting => "Hunting you.".into(),
            };
            lines.push(line(LineKind::Fact, agree_with_counts(&text)));
        }
        lines.extend(
            creature
                .windup
                .iter()
                .map(|name| line(LineKind::Worse, format!("About to strike with {name}. Leave the marked cells."))),
        );
        match (creature.health, creature.blows) {
            (Some((hp, max_hp)), Some((its, yours))) => {
                let text =
                    format!("Health {hp} of {max_hp}. It hits you for about {its}; you hit it for about {yours}.");
                lines.push(line(LineKind::Fact, text));
            }
            (Some((hp, max_hp)), None) if creature.attitude == Attitude::Ally => {
                lines.push(line(LineKind::Fact, format!("Health {hp} of {max_hp}.")));
            }
            _ => {}
        }
        if creature.can_be_dazzled {
            let text = match species {
                Some(_) => "Its eyes are used to the dark: a sudden beam will dazzle it.",
                None => "It is used to the dark: a sudden beam will dazzle it, if it has eyes.",
            };
            lines.push(line(LineKind::Better, text));
        } else if creature.is_threat() && species.is_some_and(|def| self.is_eyeless(def)) {
            lines.push(line(LineKind::Worse, "No beam will dazzle it."));
        }
        let states = species.map_or(&[][..], |def| &def.states);
        for state in states {
            let holds = creature.statuses.iter().any(|status| status.id == state.status);
            let kind = match (holds, &creature.species) {
                (true, _) => LineKind::Active,
                (false, Some(_)) => LineKind::Dormant,
                (false, None) => LineKind::Fact,
            };
            lines.extend(self.describe_state(state, "it is").map(|text| line(kind, text)));
        }
        lines.extend(creature.loyalty.iter().map(|text| line(LineKind::Active, text)));
        let passing = creature.statuses.iter().filter(|status| states.iter().all(|state| state.status != status.id));
        lines.extend(passing.map(|status| line(LineKind::Active, status.name())));
        lines
    }
}
