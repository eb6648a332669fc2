//! What the picture is made from besides the cells: the lamps that the player knows of, roofs, rooms and the sun.

use super::Seen;
use crate::{
    content::{MINUTES_A_DAY, RegionDef, Rgb, VaultId},
    model::{Cell, Creatures, GameState},
    rules::lighting::{Clarity, LIGHT_TO_MAKE_OUT, LightField, clarity_of, sight},
};
use std::{collections::BTreeSet, sync::Arc};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SeenLamp {
    pub cell: Cell,
    pub range: i32,
    pub color: Rgb,
    /// It shines only in a quarter circle this way.
    pub beam: Option<Cell>,
    /// Otherwise it is terrain, as it is remembered.
    pub is_in_sight: bool,
}

impl<'a> Seen<'a> {
    /// Nearest first. The light of any other is known only by the cells that it falls on.
    pub fn lamps(&self) -> Vec<SeenLamp> {
        let world = self.world;
        let (width, height) = self.size();
        // An invisible creature's own light has no glow, but it does not put out that of what it stands on.
        let has_own_light = |cell: Cell| {
            self.terrain(cell).is_some_and(|terrain| terrain.light.is_some())
                || world.level().remembered_items.contains_key(&cell)
                || self.substances_at(cell).iter().any(|(def, _)| def.light.is_some())
        };
        let is_borne_unseen =
            |cell: Cell| world.occupant(cell).is_some_and(|bearer| clarity_of(world, bearer) < Clarity::Faint);
        let is_shown = |cell: Cell| sight(world).shows(cell) && (!is_borne_unseen(cell) || has_own_light(cell));
        let all = world.resource::<LightField>().lamps_near(self.here(), width.max(height));
        let in_sight = all.filter(|lamp| is_shown(lamp.cell)).map(|lamp| SeenLamp {
            cell: lamp.cell,
            range: lamp.range,
            color: lamp.color,
            beam: lamp.beam,
            is_in_sight: true,
        });
        let remembered = self.cells().filter_map(|cell| {
            let light = self.terrain(cell)?.light.as_ref().filter(|_| !sight(world).shows(cell))?;
            Some(SeenLamp { cell, range: light.range, color: light.color, beam: None, is_in_sight: false })
        });
        let mut lamps: Vec<SeenLamp> = in_sight.chain(remembered).filter(|lamp| lamp.range > 0).collect();
        lamps.sort_by_key(|lamp| lamp.cell.distance_squared(self.here()));
        lamps
    }

    /// The open cells in sight that the lights where the player stands show clearly, unless the sky does so too.
    pub fn cells_made_clear(&self) -> BTreeSet<Cell> {
        let world = self.world;
        let here = self.here();
        let field = world.resource::<LightField>();
        let is_day = self.sky().ambient().strength() >= LIGHT_TO_MAKE_OUT;
        let is_made_clear = |&cell: &Cell| {
            let own = field.lamps_on(cell).filter(|(lamp, _)| lamp.cell == here);
            let sum = own.fold([0; 3], |sum, (_, light)| [0, 1, 2].map(|channel| sum[channel] + light[channel]));
            Rgb(sum.map(|channel| channel.min(255) as u8)).strength() >= LIGHT_TO_MAKE_OUT
        };
        let is_open = |&cell: &Cell| {
            self.clarity(cell) == Clarity::Clear
                && self.terrain(cell).is_some_and(|terrain| !terrain.opaque)
                && !(is_day && world.level().is_outdoors(cell))
        };
        sight(world).in_line().iter().copied().filter(is_open).filter(is_made_clear).collect()
    }

    /// `None` for a cell that has never been seen.
    pub fn is_roofed(&self, cell: Cell) -> Option<bool> {
        Some(!(*self.world.level().memory.get(cell)?)?.sky)
    }

    /// The room that a known cell belongs to, which its floor shows.
    pub fn vault_at(&self, cell: Cell) -> Option<&'a VaultId> {
        self.terrain(cell)?;
        let level = self.world.level();
        let room = level.rooms.iter().find(|room| room.bounds().contains(cell));
        room.map(|room| &room.vault).or(level.whole_vault.as_ref())
    }

    pub fn region(&self) -> Option<&'a Arc<RegionDef>> {
        self.world.catalog().region(self.world.level().depth)
    }

    /// How far the sun has crossed the sky, or by night the moon, from 0 to 1.
    pub fn share_of_sky_crossed(&self) -> f32 {
        let sky = self.sky();
        let since = |minute: u32| (sky.time().0 + MINUTES_A_DAY - minute) % MINUTES_A_DAY;
        let ages = |is_night: bool| {
            self.world.catalog().sky.iter().filter(move |key| key.night == is_night).map(|key| since(key.at.0))
        };
        let other = || ages(!sky.is_night());
        let (Some(last_other), Some(next_other)) = (other().min(), other().max()) else {
            return since(0) as f32 / MINUTES_A_DAY as f32;
        };
        let gone = ages(sky.is_night()).filter(|&age| age < last_other).max().unwrap_or(0);
        gone as f32 / (gone + MINUTES_A_DAY - next_other) as f32
    }
}
