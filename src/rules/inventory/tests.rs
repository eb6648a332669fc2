use super::*;
use crate::{
    model::{Cell, Cost, Creatures, Items, Phase, goal, make_item},
    rules::testing::{CLOSET, arena, carry, run_alone},
};

#[test]
fn an_item_is_dropped_picked_up_and_packed() {
    let world = &mut arena(CLOSET);
    let (dagger, item) = carry(world, "dagger");
    let (bag, into) = carry(world, "bag");
    let here = world.cell(world.player());
    assert_eq!(drop(world, item, 1), Ok(Cost::Turn));
    assert_eq!(pile_at(world, here), [dagger]);
    assert_eq!(get(world, None), Ok(Cost::Turn));
    assert_eq!((world.bearer(dagger), pack_letter(world, dagger)), (Some(world.player()), Some('a')));
    assert!(get(world, None).is_err());
    assert_eq!(put(world, item, into, 1), Ok(Cost::Turn));
    assert_eq!(world.contents(bag), [dagger]);
    assert!(put(world, into, into, 1).is_err());
}

#[test]
fn a_stack_is_split_and_merged_without_loss() {
    let world = &mut arena(CLOSET);
    let [stack, ..] = [(); 5].map(|()| carry(world, "dart").0);
    let part = split(world, stack, 2);
    assert_eq!([stack, part].map(|item| world.item(item).count), [3, 2]);
    assert_eq!(give(world, part, world.player()), stack);
    assert_eq!((world.item(stack).count, world.is_item(part)), (5, false));
}

#[test]
fn the_schedule_brings_the_goal_back_within_reach() {
    let world = &mut arena("####### #@.#.## #######");
    let ember = make_item(world, goal(world).unwrap().clone(), 1);
    put_on_floor(world, ember, Cell::new(4, 1));
    run_alone(world, InventorySchedule, Phase::Settle);
    assert_eq!(world.cell(ember), Cell::new(2, 1));
}
