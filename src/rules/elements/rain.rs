//! What rain, standing water and lightning do each turn.

use crate::{
    content::{Dice, Effect, OnOff, Rgb, Roll, Trait},
    model::{
        At, Cell, Creatures, Cue, GameState, Items, Logging, QueuedEffects, Statuses, Tone, creatures_that, enqueue,
        is_wet, rng_streams, run_schedule, substances,
    },
    rules::{
        features::{HasLight, sort_by_acting_order},
        lighting::{put_out, shining, sight},
        statuses::{add_status, end_statuses},
        terrain::change_terrain,
        weather::{is_rained_on, roll_lightning, sky},
    },
};
use bevy::ecs::{
    prelude::{Entity, QueryState, With, World},
    schedule::ScheduleLabel,
};

/// The share of flashes that strike the level.
const STRIKE_CHANCE: f32 = 0.3;
const STRIKE_DAMAGE: Dice = Dice { count: 2, sides: 4, bonus: 0 };

pub fn soak(world: &mut World) {
    let catalog = world.catalog();
    for creature in creatures_that(world, |statuses: &Statuses| statuses.has_trait(catalog, Trait::Quenchable)) {
        let cell = world.cell(creature);
        if !world.is_missing(creature) && (is_rained_on(world, cell) || is_wet(world, cell)) {
            end_statuses(world, creature, |status| status.traits.contains(&Trait::Quenchable));
        }
    }
    wet_waders(world);
    if !sky(world).is_raining() {
        return;
    }
    run_schedule(world, RainSchedule);
    let level = world.level();
    let fires: Vec<_> = level
        .glowing
        .iter()
        .filter(|&&cell| level.is_outdoors(cell))
        .filter_map(|&cell| Some((cell, level.terrain(cell).snuffed.clone()?)))
        .collect();
    let chance = sky(world).rain() * 0.6;
    for (cell, snuffed) in fires {
        if rng_streams(world).weather.chance(chance) {
            change_terrain(world, cell, &snuffed);
        }
    }
}

fn wet_waders(world: &mut World) {
    const TURNS_TO_DRY: i32 = 10;
    let level = world.level();
    if !level.may_have(|terrain| terrain.wet) && !substances(world).defined().any(|(def, _)| def.wet) {
        return;
    }
    let Some(soaked) = world.catalog().rules.soaked.clone() else { return };
    let substances = substances(world);
    for creature in creatures_that(world, |&At(cell)| level.terrain(cell).wet || substances.has(cell, |def| def.wet)) {
        if !world.floats(creature) {
            add_status(world, creature, &soaked, TURNS_TO_DRY);
        }
    }
}

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct RainSchedule;

pub(super) fn drown_flames(world: &mut World, lights: &mut QueryState<Entity, With<HasLight>>) {
    let is_exposed = |&item: &Entity| is_rained_on(world, world.cell(item)) && world.def(item).has::<OnOff>();
    let mut exposed: Vec<Entity> = lights.iter(world).filter(is_exposed).collect();
    sort_by_acting_order(world, &mut exposed, |&item| item);
    for item in exposed {
        if shining(world, item).any(|light| light.flame) {
            put_out(world, item, "goes out in the rain");
        }
    }
}

pub fn lightning(world: &mut World) {
    if !roll_lightning(world) {
        return;
    }
    let (width, height) = world.level().size();
    let rng = &mut rng_streams(world).weather;
    let strike = rng.chance(STRIKE_CHANCE).then(|| Cell::new(rng.between(0, width - 1), rng.between(0, height - 1)));
    if sight(world).sees_sky() {
        world.cue(Cue::Thunder);
    }
    if let Some(cell) = strike.filter(|&cell| world.level().is_outdoors(cell)) {
        if sight(world).has_line_to(cell) {
            world.tell(Tone::Warning, "Lightning strikes!");
            world.cue(Cue::Bolt { from: cell - Cell::new(-2, 14), to: cell, color: Rgb([220, 230, 255]) });
        }
        enqueue(
            world,
            QueuedEffects::at(
                cell,
                &[Effect::Harm("shock".into(), Roll::Dice(STRIKE_DAMAGE)), Effect::Ignite],
                "lightning",
            )
            .of_ground(),
        );
    }
}
