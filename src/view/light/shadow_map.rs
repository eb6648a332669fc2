//! How far light gets from a point, in every direction.
//!
//! What stands in a cell is a screen one cell wide, through its middle and square to the light, as it is to the rules'
//! shadowcasting. So the edge of a shadow that is drawn runs between the middles of the cells that it parts.

use bevy::math::Vec2;

/// To a quarter turn. At thirty cells, one is about a pixel wide.
const RAYS: usize = 1024;
/// A shadow deepens over this many cells, so that the screen itself does not show.
const ONSET: f32 = 0.35;
/// The rules light a cell whose very middle is on the edge of a shadow, so edges are drawn this far inside.
const GRAZE: f32 = 0.07;
/// Anything nearer than this is the lamp's own stand or bearer.
const OWN: f32 = 0.6;

pub struct ShadowMap {
    pub origin: Vec2,
    /// East, west, south and north, each by slope.
    depths: Box<[[f32; RAYS]; 4]>,
}

#[inline(always)]
fn ray(slope: f32) -> f32 {
    (slope + 1.0) * (RAYS as f32 / 2.0)
}

impl ShadowMap {
    pub fn new(origin: Vec2, reach: f32, screens: impl Iterator<Item = Vec2>) -> ShadowMap {
        let mut depths = Box::new([[f32::MAX; RAYS]; 4]);
        let matters = |offset: &Vec2| offset.abs().max_element() <= reach + 1.0 && offset.length_squared() > OWN * OWN;
        for Vec2 { x, y } in screens.map(|screen| screen - origin).filter(matters) {
            for (quarter, (depth, across)) in depths.iter_mut().zip([(x, y), (-x, y), (y, x), (-y, x)]) {
                if depth > 0.0 && across.abs() - 0.5 < depth {
                    let [first, end] =
                        [-0.5, 0.5].map(|edge| (ray((across + edge) / depth).round() as usize).min(RAYS));
                    for nearest in &mut quarter[first..end] {
                        *nearest = nearest.min(depth);
                    }
                }
            }
        }
        ShadowMap { origin, depths }
    }

    /// From 0 in shadow to 1.
    #[inline(always)]
    pub fn reaches(&self, place: Vec2) -> f32 {
        let Vec2 { x, y } = place - self.origin;
        let (quarter, depth, across) = if x.abs() >= y.abs() {
            (usize::from(x < 0.0), x.abs(), y)
        } else {
            (2 + usize::from(y < 0.0), y.abs(), x)
        };
        let per_cell = 1.0 / depth;
        let nearest = |across: f32| self.depths[quarter][(ray(across * per_cell) as usize).min(RAYS - 1)];
        let nearest = nearest(across - GRAZE).max(nearest(across + GRAZE));
        (1.0 - (depth - nearest) * (1.0 / ONSET)).clamp(0.0, 1.0)
    }
}
