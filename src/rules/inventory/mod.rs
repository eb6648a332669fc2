//! Picking up, dropping, packing, combining and throwing.

mod crafting;
mod handling;
mod rebinding;
mod recovery;
mod throwing;

use super::prelude::*;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct InventorySchedule;

pub fn plugin(app: &mut App) {
    let rebind = (rebinding::rouse_all, rebinding::spill_misfits).chain().run_if(on_rebind);
    let systems = (handles(handle), rebind, recovery::recover_landed.run_if(derives));
    add_schedule(app, InventorySchedule).add_systems(InventorySchedule, systems.chain());
}

fn handle(world: &mut World, action: &Action) -> Option<Outcome> {
    let is_chest = |serial| world.find(serial).is_some_and(|item| world.is_item(item) && is_locked(world, item));
    Some(match *action {
        Action::Get(which) => handling::get(world, which),
        Action::Drop { item, count } => handling::drop(world, item, count),
        Action::Put { item, into, count } => handling::put(world, item, into, count),
        Action::Take(item) => handling::take(world, item),
        Action::Use { item, .. } if is_chest(item) => handling::unlock(world, item),
        Action::Combine(a, b) => crafting::combine(world, a, b),
        Action::Throw { item, at } => throwing::throw(world, item, at),
        _ => return None,
    })
}
