use super::*;
use crate::{
    model::{Cell, Phase, set_cell},
    rules::{
        features::{FeaturesSchedule, switch},
        testing::{arena, carry, resource_tick, run_alone, settle, spawn},
    },
};
use bevy::ecs::prelude::World;

#[test]
fn a_lit_torch_shows_the_room_and_burns_fuel() {
    let world = &mut arena("####### #@..#.# #######");
    let (torch, _) = carry(world, "torch");
    let near = Cell::new(3, 1);
    let beyond = Cell::new(5, 1);
    assert_eq!(sight(world).clarity(near), Clarity::Dark);
    switch(world, torch, true);
    run_alone(world, FeaturesSchedule, Phase::Settle);
    run_alone(world, LightingSchedule, Phase::Settle);
    assert_eq!(sight(world).clarity(near), Clarity::Clear);
    assert_eq!((sight(world).clarity(beyond), light_level(world, beyond)), (Clarity::Blocked, 0));
    let full = fuel_left(world, torch).unwrap();
    run_alone(world, LightingSchedule, Phase::Tick);
    assert_eq!(fuel_left(world, torch), Some(full - 1));
}

#[test]
fn light_and_sight_are_derived_once_for_each_change() {
    let world = &mut arena("####### #@...*# #.....# #######");
    let rat = spawn(world, "rat", Cell::new(3, 2));
    let ticks = |world: &World| (resource_tick::<LightField>(world), resource_tick::<Sight>(world));
    settle(world);
    let before = ticks(world);
    settle(world);
    assert_eq!(ticks(world), before);
    set_cell(world, rat, Cell::new(4, 1));
    settle(world);
    assert!(ticks(world).0 != before.0 && ticks(world).1 != before.1);
    assert_eq!(sight(world).clarity(Cell::new(2, 1)), Clarity::Dark, "the rat's shadow");
}
