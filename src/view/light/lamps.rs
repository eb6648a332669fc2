//! The known lamps, each with its shadows, at one moment of the glide from one turn to the next.

use super::shadow_map::ShadowMap;
use crate::{
    seen::{Cell, SeenLamp, Serial},
    view::{cell_centre, rgb_to_vec3},
};
use bevy::math::{Vec2, Vec3};
use std::f32::consts::FRAC_1_SQRT_2;

/// Any more are drawn only by the light that the rules put on each cell.
pub const MAX_LAMPS: usize = 14;

#[derive(Clone, Copy, PartialEq)]
pub enum Bearer {
    Player,
    Creature(Serial),
    Ground(Cell),
}

#[derive(Clone, Copy)]
pub struct Lamp {
    pub bearer: Bearer,
    pub seen: SeenLamp,
    /// From 0 to 1, as it is lit or put out.
    pub strength: f32,
}

impl Lamp {
    /// Its colour may have changed, as its fuel runs low.
    pub fn is_still(&self, other: &Lamp) -> bool {
        (self.bearer, self.seen.range, self.seen.beam) == (other.bearer, other.seen.range, other.seen.beam)
    }
}

pub struct CastLamp {
    shadows: ShadowMap,
    pub color: Vec3,
    reach: f32,
    /// The share of its light that is lost in a cell.
    falloff: f32,
    beam: Option<Vec2>,
    strength: f32,
}

impl CastLamp {
    pub fn new(lamp: &Lamp, at: Vec2, screens: impl Iterator<Item = Vec2>) -> CastLamp {
        // The nearest cell that is out of range is only a sliver further.
        let reach = if lamp.seen.range == 1 { 1.6 } else { lamp.seen.range as f32 + 0.02 };
        CastLamp {
            shadows: ShadowMap::new(at, reach, screens),
            color: rgb_to_vec3(lamp.seen.color),
            reach,
            falloff: 1.0 / (lamp.seen.range + 1) as f32,
            beam: lamp.seen.beam.map(|way| cell_centre(way).normalize_or_zero()),
            strength: lamp.strength,
        }
    }

    pub fn at(&self) -> Vec2 {
        self.shadows.origin
    }

    pub fn may_reach(&self, cell_centre: Vec2) -> bool {
        self.at().distance(cell_centre) < self.reach + 1.0
    }

    /// How fully a place is in its light, and the share of its colour that gets there. That falls off as in the rules.
    #[inline(always)]
    pub fn shine(&self, place: Vec2) -> (f32, f32) {
        let offset = place - self.shadows.origin;
        let distance = offset.length();
        let mut cover = ((self.reach - distance) * 24.0).min(1.0);
        let mut core = 1.0;
        if let Some(way) = self.beam {
            // The cone opens from just behind its bearer, so that the cells along its edges are inside it.
            let inside = (offset.dot(way) - offset.perp_dot(way).abs()) * FRAC_1_SQRT_2 + 0.12;
            cover = cover.min(inside * 12.0);
            let slope = offset.perp_dot(way) / (offset.dot(way) + 0.5).max(0.5);
            let streak = ((slope * 3.5).abs().fract() - 0.5).abs();
            core = 1.0 + 0.3 * streak + 0.35 * (1.0 - 2.5 * slope.abs()).max(0.0);
        }
        if cover <= 0.0 {
            return (0.0, 0.0);
        }
        let cover = cover * self.shadows.reaches(place) * self.strength;
        let near = (1.0 - distance * self.falloff).max(0.0);
        (cover, cover * core * (12.0 + 122.0 * near * (1.0 + near)) * (1.0 / 256.0))
    }
}

/// The lamps, and the player's own sight, which has shadows too.
pub struct Rig {
    pub lamps: Vec<CastLamp>,
    pub eye: ShadowMap,
    /// Where those who cast a shadow stand.
    pub bodies: Vec<Vec2>,
}

impl Rig {
    /// `place` says where a bearer is drawn, if not in its cell's middle.
    pub fn new(
        walls: &[Vec2],
        bodies: &[(Bearer, Cell)],
        lamps: &[Lamp],
        place: impl Fn(Bearer) -> Option<Vec2>,
    ) -> Rig {
        let at = |bearer: Bearer, cell: Cell| place(bearer).unwrap_or(cell_centre(cell));
        let eye = bodies.first().map_or(Vec2::ZERO, |&(player, cell)| at(player, cell));
        let bodies: Vec<Vec2> = bodies.iter().map(|&(bearer, cell)| at(bearer, cell)).collect();
        let cast =
            |lamp: &Lamp| CastLamp::new(lamp, at(lamp.bearer, lamp.seen.cell), walls.iter().chain(&bodies).copied());
        Rig {
            lamps: lamps.iter().map(cast).collect(),
            eye: ShadowMap::new(eye, f32::MAX, walls.iter().copied()),
            bodies,
        }
    }
}
