use super::*;
use crate::{
    model::{Cell, GameState, Items, Phase},
    rules::testing::{CLOSET, arena, arena_with, carry, catalog_with, component_tick, run_alone},
};
use bevy::ecs::prelude::Entity;

fn active_count(world: &World, item: Entity) -> usize {
    world.get::<ActiveFeatures>(item).map_or(0, |active| active.of(world.item(item)).count())
}

#[test]
fn features_follow_their_conditions_and_are_written_only_when_those_change() {
    let charm = r#"(items: [(id: "t_charm", features: [Modifier(stat: Power, add: 1, when: [Hungry])])])"#;
    let world = &mut arena_with(catalog_with(charm), 1, CLOSET);
    let (charm, _) = carry(world, "t_charm");
    run_alone(world, FeaturesSchedule, Phase::Settle);
    assert_eq!(active_count(world, charm), 0);
    world.run_mut().fed = 1;
    run_alone(world, FeaturesSchedule, Phase::Settle);
    assert_eq!(active_count(world, charm), 1);
    let derived = component_tick::<ActiveFeatures>(world, charm);
    run_alone(world, FeaturesSchedule, Phase::Tick);
    assert_eq!(component_tick::<ActiveFeatures>(world, charm), derived);
}

#[test]
fn on_the_floor_a_torch_is_live_only_while_it_is_lit() {
    let world = &mut arena(CLOSET);
    let (torch, _) = carry(world, "torch");
    crate::rules::inventory::put_on_floor(world, torch, Cell::new(1, 1));
    for is_lit in [false, true, false] {
        switch(world, torch, is_lit);
        assert_eq!(live::live_items(world).contains(&torch), is_lit);
        assert_eq!(world.get::<HasLight>(torch).is_some(), is_lit);
    }
}
