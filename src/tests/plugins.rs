//! Each of the five plugins does its job alone, in its own schedule.

use super::*;
use crate::rules::{
    equipment::{self, EquipmentSchedule},
    identification::{self, IdentificationSchedule},
    inventory::{self, InventorySchedule},
    lighting::{self, LightingSchedule},
    weather::{self, WeatherSchedule},
};
use bevy::ecs::prelude::Entity;

const DONE: Option<Outcome> = Some(Ok(Cost::Turn));

/// `None` if the schedule leaves the action to another.
fn offer(world: &mut World, schedule: impl ScheduleLabel, action: Action) -> Option<Outcome> {
    *world.resource_mut::<Pending>() = Pending { action: Some(action), outcome: None };
    run_phase(world, schedule, Phase::Act);
    std::mem::take(&mut *world.resource_mut::<Pending>()).outcome
}

fn carry(world: &mut World, id: &str) -> (Entity, Serial) {
    let (item, player) = (make_item(world, Item::new(id.into(), 1)), world.player());
    let item = give(world, item, player);
    (item, world.serial(item))
}

#[test]
fn inventory_drops_picks_up_and_packs() {
    let world = &mut alone_in(inventory::plugin, 1, CLOSET);
    let ((dagger, item), (bag, into)) = (carry(world, "dagger"), carry(world, "bag"));
    let here = world.cell(world.player());

    assert_eq!(offer(world, InventorySchedule, Action::Drop { item, count: 1 }), DONE);
    assert_eq!(world.pile(here), [dagger]);
    assert_eq!(offer(world, InventorySchedule, Action::Get(None)), DONE);
    assert_eq!((world.bearer(dagger), world.item(dagger).letter), (Some(world.player()), Some('a')));
    assert!(matches!(offer(world, InventorySchedule, Action::Get(None)), Some(Err(_))));
    assert_eq!(offer(world, InventorySchedule, Action::Equip(item)), None);
    assert_eq!(offer(world, InventorySchedule, Action::Put { item, into, count: 1 }), DONE);
    assert_eq!(world.contents(bag), [dagger]);
}

#[test]
fn equipment_fills_a_slot_and_derives_stats() {
    let world = &mut alone_in(equipment::plugin, 1, CLOSET);
    let ((_, dagger), (_, sword)) = (carry(world, "dagger"), carry(world, "sword"));
    let bare = world.stat(world.player(), Stat::Power);

    for (action, bonus) in [(Action::Equip(dagger), 2), (Action::Equip(sword), 4), (Action::Unequip(sword), 0)] {
        assert_eq!(offer(world, EquipmentSchedule, action), DONE);
        run_phase(world, EquipmentSchedule, Phase::Settle);
        assert_eq!(world.stat(world.player(), Stat::Power), bare + bonus);
    }
    assert_eq!(offer(world, EquipmentSchedule, Action::Get(None)), None);
}

#[test]
fn lighting_shows_the_room_and_burns_fuel() {
    let world = &mut alone_in(lighting::plugin, 1, "####### #@..#.# #######");
    let (torch, _) = carry(world, "torch");
    let (near, beyond) = (Cell::new(3, 1), Cell::new(5, 1));
    run_phase(world, LightingSchedule, Phase::Settle);
    assert_eq!(world.sight().clarity(near), Clarity::Dark);

    switch(world, torch, true);
    run_phase(world, LightingSchedule, Phase::Settle);
    assert_eq!(world.sight().clarity(near), Clarity::Clear);
    assert_eq!((world.sight().clarity(beyond), light_level(world, beyond)), (Clarity::Blocked, 0));
    assert_eq!(world.item(torch).state.burnt, 0);

    run_phase(world, LightingSchedule, Phase::Tick);
    assert_eq!(world.item(torch).state.burnt, 1);
}

#[test]
fn weather_keeps_time_colours_the_sky_and_puts_out_flames() {
    let world = &mut alone_in(weather::plugin, 1, ",,, ,&, ,,,");
    run_phase(world, WeatherSchedule, Phase::Tick);
    assert_eq!(world.sky().time().to_string(), "12:01");
    assert!(strength(world.sky().ambient()) >= BRIGHT_LIGHT && !world.sky().outlook.night);

    world.resource_mut::<Sky>().minute = 0;
    run_phase(world, WeatherSchedule, Phase::Settle);
    assert!(strength(world.sky().ambient()) < LIGHT_TO_MAKE_OUT && world.sky().outlook.night);

    let lights = ["torch", "lantern"].map(|id| carry(world, id).0);
    for light in lights {
        switch(world, light, true);
    }
    call_weather(world, &"rain".into(), None);
    run_phase(world, WeatherSchedule, Phase::Tick);
    assert_eq!(lights.map(|light| world.item(light).is_on(world.def(light))), [false, true]);
}

#[test]
fn identification_disguises_takes_notes_and_deduces() {
    let world = &mut alone_in(identification::plugin, 1, CLOSET);
    run_phase(world, IdentificationSchedule, Phase::Rebind);
    let (id, (_, item)) = (ItemId::from("health_potion"), carry(world, "health_potion"));
    let disguise = ItemName::of(world, &id).singular;
    assert!(disguise.ends_with(" potion") && disguise != "health potion", "{disguise}");

    let call = Action::Call { item, note: "tasty".into() };
    assert_eq!(offer(world, IdentificationSchedule, call), Some(Ok(Cost::Free)));
    assert_eq!(world.knowledge().notes[&disguise], "tasty");

    let catalog = base();
    for other in catalog.items.iter().filter(|def| def.pool() == catalog.item(&id).pool() && def.item_id() != id) {
        learn(world, &other.item_id());
    }
    assert!(is_unknown(world, &id));
    run_phase(world, IdentificationSchedule, Phase::Settle);
    assert_eq!(ItemName::of(world, &id).singular, "health potion");
}
