//! The light as it would be after a step or a turn of the shutter, so that the player can be told beforehand.

use super::{
    field::{LightField, LightSource, LightSum},
    fov::Fov,
    levels::{light_from, light_level},
    shutter::{Aperture, shuttered_lights},
    stealth::notice_range_under,
};
use crate::{
    content::{Light, Rgb},
    model::{Cell, Creatures, GameState, Items, Lookup},
    rules::{features::active, weather::sky},
};
use bevy::ecs::prelude::World;

/// How the player would stand in a cell beside them.
pub struct Prospect {
    pub cell: Cell,
    pub light: i32,
    pub notice_range: i32,
    beams: Vec<LightSource>,
}

impl Prospect {
    pub fn of_step(world: &World, cell: Cell) -> Prospect {
        let player = world.player();
        let here = world.cell(player);
        let field = world.shared::<LightField>();
        let carried = || field.lamps_near(here, 0).map(|&lamp| LightSource { cell, ..lamp });
        let mut lamps: Vec<LightSource> =
            field.lamps_on(cell).map(|(lamp, _)| lamp).filter(|lamp| lamp.cell != here).collect();
        // The cell may be in the player's own shadow, which goes with them.
        for (lamp, _) in field.lamps_on(here) {
            let reaches =
                || covers(lamp, cell) && Fov::new(&world.level().opaque, lamp.cell, lamp.range).contains(cell);
            if lamp.cell != here && !lamps.contains(&lamp) && reaches() {
                lamps.push(lamp);
            }
        }
        lamps.extend(carried().filter(|lamp| lamp.beam.is_none()));
        let shines = || lamps.iter().map(|&lamp| (lamp, lamp.light_at(cell - lamp.cell)));
        let light = strength_of(world, cell, shines().map(|(_, shine)| shine));
        Prospect {
            cell,
            light,
            notice_range: notice_range_under(world, player, cell, light, shines()),
            beams: carried().filter(|lamp| lamp.beam.is_some()).collect(),
        }
    }

    /// Whether a beam would fall on a cell that is in a clear line.
    pub fn has_beam_on(&self, cell: Cell) -> bool {
        self.beams.iter().any(|&beam| covers(beam, cell))
    }
}

/// Walls and shadows aside.
fn covers(lamp: LightSource, cell: Cell) -> bool {
    cell.is_within(lamp.range, lamp.cell) && lamp.beam.is_none_or(|way| (cell - lamp.cell).is_in_cone(way))
}

fn strength_of(world: &World, cell: Cell, shines: impl Iterator<Item = LightSum>) -> i32 {
    let sum = shines.fold([0; 4], |sum: LightSum, shine| [0, 1, 2, 3].map(|at| sum[at] + shine[at]));
    light_from(sum, world.level().is_outdoors(cell), sky(world).ambient()).strength()
}

/// The light on a cell in a clear line, were the player's shutter set so.
pub fn light_with(world: &World, aperture: Aperture, cell: Cell) -> i32 {
    let player = world.player();
    let here = world.cell(player);
    let shuttered = shuttered_lights(world);
    if shuttered.is_empty() {
        return light_level(world, cell);
    }
    let is_shaded = here.line_to(cell).any(|between| between != cell && world.occupant(between).is_some());
    let mut own = Vec::new();
    let mut add = |range: i32, color: Rgb, aperture: Aperture| {
        let (range, beam) = aperture.focus(range);
        let lamp = LightSource { cell: here, range, color, flicker: 0, needs_dark: false, beam, is_weathered: false };
        if aperture != Aperture::Closed && !is_shaded && covers(lamp, cell) {
            own.push(lamp.light_at(cell - here));
        }
    };
    for &item in world.contents(player) {
        for light in active::<Light>(world, item) {
            add(light.range, light.color, if shuttered.contains(&item) { aperture } else { Aperture::Open });
        }
    }
    for glow in world.statuses(player).filter_map(|status| status.light.as_ref()) {
        add(glow.range, glow.color, Aperture::Open);
    }
    let others = world.shared::<LightField>().lamps_on(cell).filter(|(lamp, _)| lamp.cell != here);
    strength_of(world, cell, others.map(|(_, shine)| shine).chain(own))
}
