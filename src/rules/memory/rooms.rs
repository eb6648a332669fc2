//! Finding a level's vaults, and coming to their prizes.

use crate::{
    content::{Catalog, Deed, Role, TerrainDef},
    model::{Cell, Chronicle, Level, Room, Tone},
    rules::lighting::Sight,
};

pub(super) fn find_rooms(
    level: &mut Level,
    here: Cell,
    sight: &Sight,
    catalog: &Catalog,
    chronicle: &mut Chronicle,
    mut tell: impl FnMut(Tone, &str),
) {
    for index in 0..level.rooms.len() {
        let room = &level.rooms[index];
        let is_noticed = |room: &Room| {
            let bounds = room.bounds();
            let is_way_in = |cell| bounds.contains(cell) && level.is(cell, TerrainDef::is_passable);
            let inside = bounds.grown(-1);
            (bounds.grown(1).contains(here) && here.square(1).any(is_way_in))
                || sight.newly_shown().iter().any(|&cell| inside.contains(cell))
        };
        if !room.is_found && is_noticed(room) {
            let vault = catalog.vaults.get(room.vault.as_str());
            if let Some((vault, name)) = vault.and_then(|vault| Some((vault, vault.name.as_ref()?))) {
                let tone = if matches!(vault.role, Role::Room | Role::Landmark) { Tone::Plain } else { Tone::Warning };
                tell(tone, format!("{name}. {}", vault.description).trim_end());
                chronicle.add(Deed::Rooms, 1);
            }
            level.rooms[index].is_found = true;
        }
        if level.rooms[index].prizes.contains(&here) {
            level.rooms[index].prizes.clear();
            chronicle.add(Deed::SetPieces, 1);
        }
    }
}
