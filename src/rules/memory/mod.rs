//! What the player takes in of what is in sight: the ground, traps, rooms and piles. It is kept with the level.

mod rooms;

use crate::{
    model::{
        At, Cell, Chronicle, Content, Item, ItemsHandled, Level, Log, Player, RememberedItem, Run, Tone, add_schedule,
        terrain_noun,
    },
    rules::{
        identification::Knowledge,
        inventory::{Handling, Piles},
        lighting::{BRIGHT_LIGHT, Clarity, Illumination, LightField, Sight},
        weather::Sky,
    },
};
use bevy::{
    app::App,
    ecs::{
        prelude::{
            DetectChanges, DetectChangesMut, IntoScheduleConfigs, Query, Res, ResMut, Single, With, resource_changed,
        },
        schedule::ScheduleLabel,
    },
};

/// Bright light shows a trap from this near.
const TRAP_SPOTTING_RANGE: i32 = 2;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct MemorySchedule;

pub(super) fn plugin(app: &mut App) {
    let ground = take_in_ground.run_if(resource_changed::<Sight>);
    add_schedule(app, MemorySchedule, (ground, remember_piles.run_if(may_piles_differ)).chain());
}

fn take_in_ground(
    mut level: ResMut<Level>,
    (mut log, mut chronicle): (ResMut<Log>, ResMut<Chronicle>),
    player: Single<&At, With<Player>>,
    sight: Res<Sight>,
    (field, sky): (Res<LightField>, Res<Sky>),
    content: Res<Content>,
    run: Res<Run>,
) {
    for &cell in sight.hidden_in_line() {
        if cell.steps_to(player.0) <= TRAP_SPOTTING_RANGE
            && level.tile(cell).hidden
            && sight.clarity(cell) == Clarity::Clear
            && !run.is_over()
            && Illumination::new(&field, &level, &sky).strength(cell) >= BRIGHT_LIGHT
        {
            level.reveal_trap(cell);
            level.remember(cell);
            log.push(run.turn, Tone::Warning, &format!("Your light shows {}.", terrain_noun(level.terrain(cell))));
        }
    }
    // Nothing is derived from what is remembered or found.
    let level = level.bypass_change_detection();
    remember_terrain(level, player.0, &sight);
    rooms::find_rooms(level, player.0, &sight, &content, &mut chronicle, |tone, text| log.push(run.turn, tone, text));
}

fn remember_terrain(level: &mut Level, here: Cell, sight: &Sight) {
    for &cell in sight.newly_shown() {
        level.remember(cell);
    }
    // What is beside you can be felt, so even utter darkness can be crossed.
    for cell in here.neighbours() {
        if level.contains(cell) {
            level.remember(cell);
        }
    }
}

fn may_piles_differ(level: Res<Level>, sight: Res<Sight>, handled: Res<ItemsHandled>) -> bool {
    level.is_changed() || sight.is_changed() || handled.is_changed()
}

fn remember_piles(
    mut level: ResMut<Level>,
    mut knowledge: ResMut<Knowledge>,
    sight: Res<Sight>,
    piles: Res<Piles>,
    items: Query<(&Item, &Handling)>,
    content: Res<Content>,
    run: Res<Run>,
) {
    let remembered = &mut level.bypass_change_detection().remembered_items;
    remembered.retain(|&cell, _| !sight.shows(cell) || !piles.at(cell).is_empty());
    let mut seen_item = |cell: Cell| {
        let mut top = None;
        let mut is_new = false;
        for (item, handling) in items.iter_many(piles.at(cell)) {
            Knowledge::meet(&mut knowledge, &content, item);
            is_new |= !handling.is_passed_over() && !run.junk.contains(&item.id);
            top = Some(item);
        }
        if let Some(top) = top {
            remembered.insert(cell, RememberedItem { id: top.id.clone(), count: top.count, new: is_new });
        }
    };
    // Through whichever is fewer: the piles on the level, or the cells in sight.
    if piles.iter().len() < sight.in_line().len() {
        for (cell, _) in piles.iter().filter(|&(cell, _)| sight.shows(cell)) {
            seen_item(cell);
        }
    } else {
        for &cell in sight.in_line().iter().filter(|&&cell| sight.shows(cell)) {
            seen_item(cell);
        }
    }
}
