use super::*;
use crate::{
    content::Stat,
    model::{Cell, Cost, Creatures, boost},
    rules::testing::{CLOSET, arena, carry, component_tick, settle, spawn, wear},
};

#[test]
fn a_slot_holds_one_thing_and_stats_follow_it() {
    let world = &mut arena(CLOSET);
    let (_, dagger) = carry(world, "dagger");
    let (_, sword) = carry(world, "sword");
    let bare = stat_of(world, world.player(), Stat::Power);
    for (item, bonus, worn) in [(dagger, 2, 1), (sword, 4, 1), (sword, 0, 0)] {
        assert_eq!(toggle(world, item), Ok(Cost::Turn));
        settle(world);
        assert_eq!(stat_of(world, world.player(), Stat::Power), bare + bonus);
        assert_eq!(worn_by(world, world.player()).len(), worn);
    }
}

#[test]
fn what_leaves_the_pack_by_any_way_gives_up_its_slot() {
    let world = &mut arena(CLOSET);
    let sword = wear(world, "sword");
    crate::rules::inventory::put_on_floor(world, sword, Cell::new(1, 1));
    assert_eq!((slot_of(world, sword), worn_by(world, world.player())), (None, Vec::new()));
}

#[test]
fn stats_are_derived_only_for_one_to_whom_something_has_happened() {
    let world = &mut arena(CLOSET);
    let player = world.player();
    let rat = spawn(world, "rat", Cell::new(1, 1));
    settle(world);
    // Wrong on purpose, so that deriving them again would show.
    let wrong = stats_of(world, player).clone();
    *world.get_mut::<Stats>(rat).unwrap() = wrong.clone();
    let before = component_tick::<Stats>(world, player);
    wear(world, "sword");
    settle(world);
    assert_ne!(component_tick::<Stats>(world, player), before);
    assert_eq!(*stats_of(world, rat), wrong);
    boost(world, rat, Stat::Power, 1);
    settle(world);
    assert_ne!(*stats_of(world, rat), wrong);
}
