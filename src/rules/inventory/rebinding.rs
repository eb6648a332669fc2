//! Fits items to content that has changed under them.

use crate::rules::prelude::*;
pub fn rouse_all(world: &mut World) {
    for item in world.every_item() {
        rouse(world, item);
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
                world.tell_of(
                    item,
                    Tone::Warning,
                    format!("{} {}.", item_does(world, container, "spills"), some(world, item)),
                );
            }
            hand_over(world, item, world.bearer(container), world.cell(container));
        }
    }
}
