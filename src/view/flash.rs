//! Lightning as the eye gets it: however fast the turns go, the screen brightens at most twice a second.

const SECONDS_BETWEEN_FLASHES: f32 = 0.5;
/// What is left of a flash while the game waits on its turn, so that the field can be read.
const AFTERGLOW: f32 = 0.45;
const FADE_PER_SECOND: f32 = 2.5;
const REDUCED_CHANGE_PER_SECOND: f32 = 0.3;

#[derive(Default)]
pub struct Flash {
    /// From 0 to 1.
    pub brightness: f32,
    cooldown: f32,
    /// The flash of this turn has been shown.
    is_shown: bool,
}

impl Flash {
    /// Says whether it is still changing.
    pub fn advance(&mut self, seconds: f32, is_lightning: bool, is_reduced: bool) -> bool {
        let rest = if is_lightning { AFTERGLOW } else { 0.0 };
        self.cooldown -= seconds;
        self.is_shown &= is_lightning;
        if is_reduced {
            self.brightness += (rest - self.brightness)
                .clamp(-REDUCED_CHANGE_PER_SECOND * seconds, REDUCED_CHANGE_PER_SECOND * seconds);
        } else if is_lightning && !self.is_shown && self.cooldown <= 0.0 {
            *self = Flash { brightness: 1.0, cooldown: SECONDS_BETWEEN_FLASHES, is_shown: true };
        } else {
            self.brightness = (self.brightness - FADE_PER_SECOND * seconds).max(rest.min(self.brightness));
        }
        (self.brightness - rest).abs() > 0.001
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How much brighter each frame of ten seconds is than the last, with lightning on every other frame.
    fn rises(is_reduced: bool) -> Vec<f32> {
        let mut flash = Flash::default();
        let rise = |frame| {
            let before = flash.brightness;
            flash.advance(1.0 / 60.0, frame % 2 == 0, is_reduced);
            flash.brightness - before
        };
        (0..600).map(rise).collect()
    }

    #[test]
    fn no_second_has_more_than_three_flashes() {
        let most = rises(false).windows(60).map(|second| second.iter().filter(|&&rise| rise > 0.0).count()).max();
        assert!(matches!(most, Some(1..=3)), "{most:?}");
    }

    #[test]
    fn reduced_effects_never_flash() {
        assert!(rises(true).iter().all(|&rise| rise < 0.01));
    }
}
