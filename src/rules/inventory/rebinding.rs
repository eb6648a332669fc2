//! Fits items to content that has changed under them.

use crate::rules::prelude::*;
use std::collections::BTreeMap;

pub fn follow_renames(world: &mut World) {
    let catalog = world.catalog().clone();
    let rename = |id: &mut ItemId| *id = catalog.current_id(id).clone();
    let rename_memory = |level: &mut Level| level.remembered_items.values_mut().for_each(|item| rename(&mut item.id));
    for item in world.every_item() {
        rename(&mut world.item_mut(item).id);
        rouse(world, item);
    }
    rename_memory(&mut world.level_mut());
    for stored in world.resource_mut::<OtherLevels>().0.values_mut() {
        stored.each_item(&mut |stored| rename(&mut stored.item.id));
        rename_memory(&mut stored.level);
    }
    let Knowledge { appearances, disguised, known, met, sensed, .. } = world.resource_mut::<Knowledge>().into_inner();
    for set in [disguised, known, met, sensed] {
        *set = set.iter().map(|id| catalog.current_id(id).clone()).collect();
    }
    let moved: BTreeMap<_, _> = appearances.keys().map(|old| (old.clone(), catalog.current_id(old).clone())).collect();
    for (old, new) in moved {
        if !appearances.contains_key(&new) {
            let appearance = appearances.remove(&old);
            appearances.extend(appearance.map(|appearance| (new, appearance)));
        }
    }
}

/// Empties out what a container no longer has room for or no longer accepts. A placeholder keeps its contents, since
/// its definition may come back.
pub fn spill_misfits(world: &mut World) {
    for container in world.every_item() {
        if !world.is_item(container) || !world.catalog().items.contains(world.item(container).id.as_str()) {
            continue;
        }
        let mut room = capacity(world, container).unwrap_or(usize::MAX);
        for item in world.contents(container).to_vec() {
            let is_placeholder = !world.catalog().items.contains(world.item(item).id.as_str());
            let is_accepted = is_placeholder
                || accepts(world, container, item)
                || accepts_kind(world.def(container), world.def(item));
            if room > 0 && is_accepted {
                room -= 1;
                continue;
            }
            if is_witnessed(world, container) && !is_locked(world, container) {
                world.tell_of(item, Tone::Warning, format!("{} spills {}.", the(world, container), some(world, item)));
            }
            hand_over(world, item, world.bearer(container), world.cell(container));
        }
    }
}
