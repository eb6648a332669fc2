//! Finding a level's vaults, and coming to their prizes.

use crate::{
    content::{Deed, Role, TerrainDef},
    model::{At, Chronicle, Content, Level, Log, Player, Room, Run, Tone},
    rules::lighting::Sight,
};
use bevy::ecs::prelude::{DetectChangesMut, Res, ResMut, Single, With};

pub(super) fn find_rooms(
    mut level: ResMut<Level>,
    mut log: ResMut<Log>,
    mut chronicle: ResMut<Chronicle>,
    player: Single<&At, With<Player>>,
    sight: Res<Sight>,
    content: Res<Content>,
    run: Res<Run>,
) {
    let here = player.0;
    // Nothing is derived from what has been found.
    let level = level.bypass_change_detection();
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
            let vault = content.vaults.get(room.vault.as_str());
            if let Some((vault, name)) = vault.and_then(|vault| Some((vault, vault.name.as_ref()?))) {
                let tone = if matches!(vault.role, Role::Room | Role::Landmark) { Tone::Plain } else { Tone::Warning };
                log.push(run.turn, tone, format!("{name}. {}", vault.description).trim_end());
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
