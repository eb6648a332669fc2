//! A level drawn in a script.

use crate::{
    content::{Catalog, TimeOfDay},
    model::{Cell, Creatures, GameState, Level, Lookup, MAX_MAP_SIDE, set_cell},
    rules::weather::{Forecast, call_weather},
};
use bevy::ecs::prelude::World;

/// An error gives the row and column of the fault.
pub fn read_arena(catalog: &Catalog, rows: &[String]) -> Result<Level, (Cell, String)> {
    let width = rows.iter().map(|row| row.chars().count()).max().unwrap_or(0);
    if width == 0 || width.max(rows.len()) > MAX_MAP_SIDE as usize {
        return Err((Cell::default(), format!("an arena is from 1 to {MAX_MAP_SIDE} cells each way")));
    }
    let legend =
        |glyph: char| catalog.rules.arena.iter().find(|entry| entry.glyph == if glyph == ' ' { '#' } else { glyph });
    let wall = legend('#').and_then(|entry| entry.terrain.clone()).unwrap_or_default();
    let mut level = Level::filled(0, width as i32, rows.len() as i32, &wall, catalog);
    let mut start = None;
    for (y, row) in (0..).zip(rows) {
        for (x, glyph) in (0..).zip(row.chars()) {
            let cell = Cell::new(x, y);
            let known =
                || catalog.rules.arena.iter().map(|entry| entry.glyph.to_string()).collect::<Vec<_>>().join(" ");
            let entry = legend(glyph)
                .ok_or_else(|| (cell, format!("unknown glyph {glyph:?} in the arena; expected one of: {}", known())))?;
            for terrain in entry.under.iter().chain(&entry.terrain) {
                level.set(cell, terrain, catalog);
            }
            level.set_sky(cell, entry.sky);
            if entry.start && start.replace(cell).is_some() {
                return Err((cell, "the arena has more than one player".into()));
            }
        }
    }
    level.start = start.ok_or((Cell::default(), "the arena needs a player: `@` or `&`".into()))?;
    Ok(level)
}

/// Builds an arena in a world that has only a player.
pub fn build_arena(world: &mut World, rows: &[String]) -> Result<(), (Cell, String)> {
    let catalog = world.catalog().clone();
    let level = read_arena(&catalog, rows)?;
    let start = level.start;
    world.insert_resource(level);
    set_cell(world, world.player(), start);
    *world.shared_mut::<Forecast>() = Forecast::at(TimeOfDay(12 * 60));
    let fairest = catalog.weather.iter().min_by(|a, b| a.foulness.total_cmp(&b.foulness));
    if let Some(weather) = fairest {
        call_weather(world, &weather.id, None);
    }
    let mut run = world.run_mut();
    run.arena = true;
    run.unscored = true;
    run.gold = 0;
    Ok(())
}
