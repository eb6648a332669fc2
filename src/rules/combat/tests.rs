use super::*;
use crate::{
    content::Stat,
    model::{Alertness, Cell, Creatures, GameState, boost},
    rules::testing::{CLOSET, arena, settle, spawn},
};
use bevy::ecs::prelude::{Entity, World};

fn hurt(world: &mut World, victim: Entity, amount: i32, kind: DamageKind) -> i32 {
    deal_damage(world, Damage { victim, amount, kind, by: None, cause: "a test", report: DamageReport::Silent }).lost
}

#[test]
fn damage_is_lessened_only_by_resistance_to_its_kind() {
    let world = &mut arena(CLOSET);
    let player = world.player();
    for (stat, amount) in [(Stat::MaxHp, 100), (Stat::FireResist, 50)] {
        boost(world, player, stat, amount);
    }
    settle(world);
    let lost =
        [DamageKind::Of("cold"), DamageKind::Of("fire"), DamageKind::Direct].map(|kind| hurt(world, player, 10, kind));
    assert_eq!(lost, [10, 5, 10]);
}

#[test]
fn damage_wakes_then_kills_and_takes_no_more_than_there_is() {
    let world = &mut arena(CLOSET);
    let rat = spawn(world, "rat", Cell::new(1, 1));
    world.creature_mut(rat).mind.mood = Alertness::Asleep;
    let hp = world.creature(rat).hp;
    hurt(world, rat, 1, DamageKind::Direct);
    assert_eq!(world.creature(rat).mind.mood, Alertness::Hunting);
    assert_eq!(hurt(world, rat, 1000, DamageKind::Direct), hp - 1);
    settle(world);
    assert_eq!((world.creatures().len(), world.run().kills), (1, 1));
}
