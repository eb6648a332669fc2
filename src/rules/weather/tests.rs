use super::*;
use crate::{
    content::{MINUTES_A_DAY, TimeOfDay},
    model::Phase,
    rules::testing::{CLOSET, arena, arena_with, catalog_with, resource_tick, run_alone},
};
use std::collections::BTreeSet;

/// The sky on each turn of four days.
fn skies(seed: u64) -> Vec<Sky> {
    let world = &mut arena_with(catalog_with(""), seed, CLOSET);
    world.insert_resource(Forecast::at(TimeOfDay(0)));
    let next = |turn: i32| {
        world.run_mut().turn = turn;
        run_alone(world, WeatherSchedule, Phase::Tick);
        roll_lightning(world);
        sky(world).clone()
    };
    (1..=4 * MINUTES_A_DAY as i32).map(next).collect()
}

#[test]
fn the_clock_runs_and_the_sky_is_derived_once_for_each_change() {
    let world = &mut arena(CLOSET);
    run_alone(world, WeatherSchedule, Phase::Tick);
    assert_eq!(sky(world).time().to_string(), "12:01");
    let noon = sky(world).clone();
    let derived = resource_tick::<Sky>(world);
    run_alone(world, WeatherSchedule, Phase::Settle);
    assert_eq!(resource_tick::<Sky>(world), derived);
    world.resource_mut::<Forecast>().set_time(TimeOfDay(0));
    run_alone(world, WeatherSchedule, Phase::Settle);
    assert!(sky(world).is_night() && !noon.is_night());
    assert!(sky(world).ambient().strength() < noon.ambient().strength() / 3);
}

#[test]
fn the_weather_never_jumps() {
    let measures = |sky: &Sky| {
        let [r, g, b] = sky.daylight().0.map(|channel| f32::from(channel) / 255.0);
        [sky.foulness(), sky.cloud(), sky.rain(), sky.wind()[0], sky.wind()[1], r, g, b]
    };
    let mut met = BTreeSet::new();
    for seed in 0..8 {
        for pair in skies(seed).windows(2) {
            let mut changes = measures(&pair[0]).into_iter().zip(measures(&pair[1]));
            assert!(changes.all(|(before, after)| (after - before).abs() < 0.04), "seed {seed}: {pair:?}");
            met.insert(pair[0].weather().clone());
        }
    }
    assert_eq!(met.len(), catalog_with("").weather.iter().len(), "only {met:?} ever came");
}

#[test]
fn lightning_comes_only_under_thick_cloud() {
    let flashes: Vec<Sky> = (0..8).flat_map(skies).filter(Sky::is_flashing).collect();
    assert!(flashes.len() > 20, "only {} flashes", flashes.len());
    assert_eq!(flashes.iter().find(|sky| sky.cloud() < 0.8), None);
}

#[test]
fn the_seed_decides_the_weather() {
    let [first, again, other] = [1, 1, 2].map(skies);
    assert!(first == again);
    assert!(first != other);
}
