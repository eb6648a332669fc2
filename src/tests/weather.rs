//! The weather drifts, follows from the seed, and keeps its lightning for thick cloud.

use super::*;
use crate::rules::weather::{WeatherSchedule, plugin};

/// The sky on each turn of four days.
fn skies(seed: u64) -> Vec<Sky> {
    let mut world = alone_in(plugin, seed, CLOSET);
    world.resource_mut::<Sky>().held = None;
    let next = |turn: i32| {
        world.run_mut().turn = turn;
        run_phase(&mut world, WeatherSchedule, Phase::Tick);
        world.sky().clone()
    };
    (1..=4 * MINUTES_A_DAY as i32).map(next).collect()
}

#[test]
fn the_weather_never_jumps() {
    let measures = |Sky { foulness, outlook, .. }: &Sky| {
        let [r, g, b] = outlook.daylight.0.map(|channel| f32::from(channel) / 255.0);
        [*foulness, outlook.cloud, outlook.rain, outlook.wind[0], outlook.wind[1], r, g, b]
    };
    let mut met = BTreeSet::new();
    for seed in 0..8 {
        for pair in skies(seed).windows(2) {
            let mut changes = measures(&pair[0]).into_iter().zip(measures(&pair[1]));
            assert!(changes.all(|(before, after)| (after - before).abs() < 0.04), "seed {seed}: {pair:?}");
            met.insert(pair[0].outlook.weather.clone());
        }
    }
    assert_eq!(met.len(), base().weather.iter().len(), "only {met:?} ever came");
}

#[test]
fn lightning_comes_only_under_thick_cloud() {
    let flashes: Vec<Sky> = (0..8).flat_map(skies).filter(|sky| sky.lightning).collect();
    assert!(flashes.len() > 20, "only {} flashes", flashes.len());
    assert_eq!(flashes.iter().find(|sky| sky.outlook.cloud < 0.8), None);
}

#[test]
fn the_seed_decides_the_weather() {
    let [first, again, other] = [1, 1, 2].map(skies);
    assert!(first == again);
    assert!(first != other);
}
