//! Appearances for unknown kinds, the player's notes on them, and what can be deduced.

mod dealing;

use super::prelude::*;

const MAX_NOTE_LENGTH: usize = 40;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct IdentificationSchedule;

pub fn plugin(app: &mut App) {
    let systems = (
        handles(handle),
        dealing::deal_appearances.run_if(on_rebind),
        (deduce_last_of_pool, meet_pack).chain().run_if(derives),
    );
    add_schedule(app, IdentificationSchedule).add_systems(IdentificationSchedule, systems.chain());
}

pub use dealing::deal_appearances;

fn handle(world: &mut World, action: &Action) -> Option<Outcome> {
    let Action::Call { item, note } = action else { return None };
    Some(from_pack(world, *item).and_then(|item| call(world, item, note)))
}

fn call(world: &mut World, item: Entity, note: &str) -> Outcome {
    let id = &world.item(item).id;
    ensure(is_unknown(world, id), || format!("You already know {}.", the(world, item)))?;
    let appearance = ItemName::of(world, id).singular;
    let note: String = note.trim().chars().filter(|c| !c.is_control()).take(MAX_NOTE_LENGTH).collect();
    world.tell(
        Tone::Plain,
        if note.is_empty() {
            "You forget your note.".into()
        } else {
            format!("You call {} “{note}”.", the(world, item))
        },
    );
    let notes = &mut world.resource_mut::<Knowledge>().into_inner().notes;
    _ = if note.is_empty() { notes.remove(&appearance) } else { notes.insert(appearance, note) };
    Ok(Cost::Free)
}

fn deduce_last_of_pool(world: &mut World) {
    let catalog = world.catalog().clone();
    for learned in std::mem::take(&mut world.resource_mut::<Knowledge>().fresh) {
        let Some(pool) = catalog.item(&learned).pool().filter(|_| !world.run().is_over()) else { continue };
        let mut unknown = catalog
            .items
            .iter()
            .filter(|def| def.pool() == Some(pool))
            .map(|def| def.item_id())
            .filter(|id| is_unknown(world, id));
        if let (Some(last), None) = (unknown.next(), unknown.next()) {
            world.tell(Tone::Good, "That leaves only one possibility.");
            learn(world, &last);
        }
    }
}

fn meet_pack(world: &mut World) {
    let is_new = |id: &&ItemId| !world.knowledge().met.contains(*id) && is_unknown(world, id);
    let new: Vec<ItemId> =
        world.contents(world.player()).iter().map(|&item| &world.item(item).id).filter(is_new).cloned().collect();
    world.resource_mut::<Knowledge>().met.extend(new);
}
