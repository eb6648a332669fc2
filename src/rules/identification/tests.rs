use super::*;
use crate::{
    content::ItemId,
    model::{Cost, GameState, Phase},
    rules::testing::{CLOSET, arena, carry, run_alone},
};

#[test]
fn an_unknown_kind_has_a_disguise_and_takes_a_note() {
    let world = &mut arena(CLOSET);
    let (potion, _) = carry(world, "health_potion");
    let disguise = ItemName::of(world, &"health_potion".into()).singular;
    assert!(disguise.ends_with(" potion") && disguise != "health potion", "{disguise}");
    assert_eq!(call(world, potion, "tasty"), Ok(Cost::Free));
    assert_eq!(knowledge(world).note_on(&disguise), Some("tasty"));
}

#[test]
fn the_schedule_notes_what_is_met_and_deduces_the_last_of_a_pool() {
    let world = &mut arena(CLOSET);
    let id = ItemId::from("health_potion");
    carry(world, "health_potion");
    run_alone(world, IdentificationSchedule, Phase::Settle);
    assert!(knowledge(world).has_met(&id));
    let catalog = world.catalog().clone();
    for other in catalog.items.iter().filter(|def| def.pool() == catalog.item(&id).pool() && def.item_id() != id) {
        learn(world, &other.item_id());
    }
    assert!(is_unknown(world, &id));
    run_alone(world, IdentificationSchedule, Phase::Settle);
    assert_eq!(ItemName::of(world, &id).singular, "health potion");
}
