use crate::{
    content::Stat,
    model::{Action, Cell, Creatures, Side, boost},
    rules::{
        testing::{arena, settle, spawn},
        turn::perform,
    },
};
use bevy::ecs::prelude::World;

#[test]
fn a_creature_hunts_the_nearer_ally_and_then_the_player() {
    let world = &mut arena("########## #@.......# #..*...*.# ##########");
    let player = world.player();
    boost(world, player, Stat::MaxHp, 1000);
    spawn(world, "orc", Cell::new(4, 1));
    let rat = spawn(world, "rat", Cell::new(6, 1));
    world.creature_mut(rat).mind.still = true;
    world.creature_mut(rat).loyalty.side = Side::Ally;
    settle(world);
    let hp = world.creature(player).hp;
    let wait_until = |world: &mut World, is_done: &dyn Fn(&World) -> bool| {
        (0..40).any(|_| perform(world, &Action::Wait).is_ok() && is_done(world))
    };
    assert!(wait_until(world, &|world| !world.is_alive(rat)));
    assert_eq!(world.creature(player).hp, hp);
    assert!(wait_until(world, &|world| world.creature(player).hp < hp));
}
