//! The clock, the sky, and what the weather does to things under it.

mod forecast;

use super::prelude::*;

/// The share of flashes that strike the level.
const STRIKE_CHANCE: f32 = 0.3;
const STRIKE_DAMAGE: Dice = Dice { count: 2, sides: 4, bonus: 0 };

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct WeatherSchedule;

pub fn plugin(app: &mut App) {
    let systems =
        (forecast::advance.run_if(on_tick), forecast::derive.run_if(derives), (soak, flash).chain().run_if(on_tick));
    add_schedule(app, WeatherSchedule).add_systems(WeatherSchedule, systems.chain());
}

fn flash(world: &mut World) {
    let (chance, (width, height)) = (world.sky().outlook.lightning_chance, world.level().size());
    let follows_a_flash = world.sky().lightning;
    let rng = &mut streams(world).weather;
    let flashes = rng.chance(chance) && !follows_a_flash;
    let strike = (flashes && rng.chance(STRIKE_CHANCE))
        .then(|| Cell::new(rng.between(0, width - 1), rng.between(0, height - 1)));
    world.resource_mut::<Sky>().lightning = flashes;
    if flashes && world.sight().in_line.iter().any(|&cell| world.level().is_outdoors(cell)) {
        world.cue(Cue::Thunder);
    }
    if let Some(cell) = strike.filter(|&cell| world.level().is_outdoors(cell)) {
        if world.sight().has_line_to(cell) {
            world.tell(Tone::Warning, "Lightning strikes!");
            world.cue(Cue::Bolt { from: cell - Cell::new(-2, 14), to: cell, color: Rgb([220, 230, 255]) });
        }
        queue(world, Job::at(cell, &[Effect::Damage(STRIKE_DAMAGE), Effect::Ignite], "lightning"));
    }
}

fn soak(world: &mut World) {
    for creature in world.creatures().to_vec() {
        let cell = world.cell(creature);
        if !world.creature(creature).statuses.is_empty()
            && !world.is_missing(creature)
            && (is_rained_on(world, cell) || world.level().terrain(cell).wet)
        {
            end_statuses(world, creature, |status| status.traits.contains(&Trait::Quenchable));
        }
    }
    if !world.sky().is_raining() {
        return;
    }
    for item in world.live_items() {
        if world.def(item).has::<OnOff>()
            && shining(world, item).any(|light| light.flame)
            && is_rained_on(world, world.cell(item))
        {
            put_out(world, item, "goes out in the rain");
        }
    }
    let level = world.level();
    let fires: Vec<_> = level
        .glowing
        .iter()
        .filter(|&&cell| level.is_outdoors(cell))
        .filter_map(|&cell| Some((cell, level.terrain(cell).snuffed.clone()?)))
        .collect();
    let chance = world.sky().outlook.rain * 0.6;
    for (cell, snuffed) in fires {
        if streams(world).weather.chance(chance) {
            change_terrain(world, cell, &snuffed);
        }
    }
}
