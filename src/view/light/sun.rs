//! The shadows that the sun, the moon and lightning throw.

use super::survey::Standing;
use crate::view::hash_noise;
use bevy::math::{IVec2, Rect, Vec2};
use std::f32::consts::PI;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Sun {
    /// Where the shadow of a point one cell high falls.
    pub throw: Vec2,
    /// The share of the sky's light that a shadow takes.
    pub depth: f32,
}

impl Sun {
    /// `crossed` runs from its rising to its setting. Cloud all but smothers its shadows.
    pub fn at(crossed: f32, cloud: f32) -> Sun {
        let risen = (crossed.min(1.0 - crossed) * 14.0).min(1.0);
        let eastward = -(crossed * PI).cos();
        let throw = Vec2::new(eastward * (1.0 + 1.2 * eastward * eastward), 0.55);
        Sun { throw, depth: 0.72 * risen * (1.0 - 0.85 * cloud * cloud) }
    }

    /// Each turn's strikes somewhere else.
    pub fn lightning(turn: i32, brightness: f32) -> Sun {
        Sun { throw: Vec2::from_angle(hash_noise(turn, 5) * 2.0 * PI) * 2.4, depth: (1.6 * brightness).min(0.95) }
    }

    /// Whether each texel of a part of the map is in shadow. `corner` is in texels.
    pub fn shade(self, corner: IVec2, size: IVec2, grain: f32, casters: impl Iterator<Item = Standing>) -> Vec<bool> {
        let mut shade = vec![false; size.element_product() as usize];
        for Standing { at, height, radius } in casters {
            let throw = self.throw * height;
            // A round thing stands on the lower part of its cell.
            let foot = at + Vec2::Y * radius.map_or(0.0, |_| 0.25);
            let bounds = Rect::from_corners(foot, foot + throw).inflate(0.5);
            let first = (((bounds.min + 0.5) * grain).as_ivec2() - corner).max(IVec2::ZERO);
            let end = (((bounds.max + 0.5) * grain).ceil().as_ivec2() - corner).min(size);
            let along = throw / throw.length_squared();
            let half_width = 0.5 * throw.abs().element_sum();
            for y in first.y..end.y {
                for x in first.x..end.x {
                    let offset = (Vec2::new((corner.x + x) as f32, (corner.y + y) as f32) + 0.5) / grain - 0.5 - foot;
                    shade[(y * size.x + x) as usize] |= match radius {
                        None => offset.perp_dot(throw).abs() <= half_width,
                        // It swells toward the crown or the head.
                        Some(radius) => {
                            let share = offset.dot(along).clamp(0.0, 1.0);
                            (offset - throw * share).length_squared() <= (radius * (0.55 + 0.6 * share)).powi(2)
                        }
                    };
                }
            }
        }
        shade
    }
}
