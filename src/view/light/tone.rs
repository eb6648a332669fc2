//! How an amount of light looks. Light is in fractions of full, and a look multiplies a sprite's colours.

use bevy::math::Vec3;

/// Textures hold looks up to this many times full, so that flames can glare. The shaders have the same number.
pub const HEADROOM: f32 = 1.5;
const REMEMBERED: Vec3 = Vec3::new(0.2, 0.24, 0.4);
const REMEMBERED_HIGH_CONTRAST: Vec3 = Vec3::new(0.42, 0.44, 0.58);
/// The least that anything in sight gets.
const FAINTEST: Vec3 = Vec3::new(0.45, 0.46, 0.54);
const FAINTEST_HIGH_CONTRAST: f32 = 0.75;
const LIGHTNING: Vec3 = Vec3::new(1.5, 1.6, 1.9);
/// The eye opens to lamplight.
const LAMP_GAIN: f32 = 2.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Tone {
    pub daylight: Vec3,
    /// Of lightning, from 0 to 1.
    pub flash: f32,
    pub is_high_contrast: bool,
}

impl Tone {
    pub fn sky(self) -> Vec3 {
        // A low sun is red, but the sky above it is still blue. Without that the sea would turn grey at dawn.
        let sun = self.daylight + Vec3::new(0.0, 0.15, 0.42) * (self.daylight.x - self.daylight.z).max(0.0);
        (sun * 0.95).lerp(LIGHTNING, self.flash)
    }

    /// Lifts dim light and tames bright light, keeping its hue. `shade` is the share of the sky's that gets there.
    #[inline(always)]
    pub fn seen(self, lamps: Vec3, sky: Vec3, shade: Vec3) -> Vec3 {
        // A lamp makes little difference by day, even in the shade. To lightning the eye has no time to close.
        let drowned = 1.05 * sky.max_element() * (1.0 - 0.65 * self.flash);
        let light = sky * shade + lamps * (LAMP_GAIN * (1.0 - drowned).max(0.04));
        let strongest = light.max_element();
        let factor = 1.9 / (strongest.max(0.0) + 0.85).max(1.9 * strongest / HEADROOM);
        let look = light * factor + FAINTEST * (1.0 - 1.15 * strongest * factor).max(0.0);
        look.max(Vec3::splat(if self.is_high_contrast { FAINTEST_HIGH_CONTRAST } else { 0.0 }))
    }

    /// By day, open land that is out of sight is only in shade.
    #[inline(always)]
    pub fn remembered(self, open: f32) -> Vec3 {
        (if self.is_high_contrast { REMEMBERED_HIGH_CONTRAST } else { REMEMBERED }) + self.daylight * (open * 0.2)
    }
}

#[inline(always)]
pub fn texel(look: Vec3, alpha: f32) -> [u8; 4] {
    let scaled = look * (255.0 / HEADROOM) + 0.5;
    [scaled.x as u8, scaled.y as u8, scaled.z as u8, (alpha * 255.0 + 0.5) as u8]
}
