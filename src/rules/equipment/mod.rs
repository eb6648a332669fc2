//! Wearing things, and the stats that follow from what is worn and carried.

mod stats;

use super::prelude::*;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct EquipmentSchedule;

pub fn plugin(app: &mut App) {
    let systems = (handles(handle), shed_misfits.run_if(on_rebind), stats::derive_stats.run_if(derives));
    add_schedule(app, EquipmentSchedule).add_systems(EquipmentSchedule, systems.chain());
}

fn handle(world: &mut World, action: &Action) -> Option<Outcome> {
    match *action {
        // The effects plugin has already taken the uses of anything that has one.
        Action::Equip(item) | Action::Use { item, .. } => Some(
            from_pack(world, item)
                .and_then(|item| if world.is_worn(item) { unequip(world, item) } else { equip(world, item) }),
        ),
        Action::Unequip(item) => Some(from_pack(world, item).and_then(|item| unequip(world, item))),
        _ => None,
    }
}

fn equip(world: &mut World, item: Entity) -> Outcome {
    for displaced in put_on(world, world.player(), item)? {
        world.tell_of(displaced, Tone::Plain, format!("You take off {}.", the(world, displaced)));
    }
    world.tell_of(item, Tone::Plain, format!("You equip {}.", the(world, item)));
    learn_item(world, item);
    world.cue(Cue::Used);
    if world.item(item).cursed > 0 {
        world.tell_of(item, Tone::Bad, item_does(world, item, "is cursed, and will not come off!"));
        world.cue(Cue::Cursed);
    }
    Ok(Cost::Turn)
}

fn unequip(world: &mut World, item: Entity) -> Outcome {
    ensure(world.is_worn(item), || item_does(world, item, "is not equipped."))?;
    ensure_not_stuck(world, item)?;
    world.tell_of(item, Tone::Plain, format!("You take off {}.", the(world, item)));
    take_off(world, item);
    restack(world, item);
    Ok(Cost::Turn)
}

/// Takes off what no longer fits its slot. A placeholder stays on, inert, since its definition may come back.
fn shed_misfits(world: &mut World) {
    for creature in world.creatures().to_vec() {
        let mut filled: Vec<SlotId> = Vec::new();
        for item in world.worn(creature) {
            let (catalog, slots) = (world.catalog(), slots_of(world, item));
            let places = |slot: &SlotId| catalog.slots.get(slot.as_str()).map_or(0, |def| def.count as usize);
            let has_room = slots.iter().all(|slot| filled.iter().filter(|&other| other == slot).count() < places(slot));
            let is_placeholder = !catalog.items.contains(world.item(item).id.as_str());
            if is_placeholder
                || (has_room && world.def(item).all::<Wear>().any(|wear| Some(&wear.slot) == slots.first()))
            {
                filled.extend(slots);
                continue;
            }
            if world.is_player(creature) {
                world.tell_of(item, Tone::Warning, item_does(world, item, "will no longer stay on."));
            }
            world.entity_mut(item).remove::<(WornBy, InSlot)>();
        }
    }
}
