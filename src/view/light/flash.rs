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
    /// Whether it is at its brightest, as it never is with reduced effects.
    pub fn is_striking(&self) -> bool {
        self.brightness > AFTERGLOW + 0.01
    }

    pub fn advance(&mut self, seconds: f32, is_lightning: bool, is_reduced: bool) {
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
    }
}

/// The same for a surge that lights the level, which is drawn as lamps are and so is tamed by easing those slowly.
#[derive(Default)]
pub struct SurgeFlash {
    was_lit: bool,
    /// Seconds until another may be shown at once.
    cooldown: f32,
    /// Seconds for which light changes slowly.
    slow_for: f32,
}

impl SurgeFlash {
    /// Says whether light must change slowly just now.
    pub fn advance(&mut self, seconds: f32, is_lit: bool, is_reduced: bool) -> bool {
        self.cooldown -= seconds;
        self.slow_for -= seconds;
        if is_lit && !self.was_lit {
            if self.cooldown > 0.0 {
                self.slow_for = SECONDS_BETWEEN_FLASHES;
            }
            self.cooldown = SECONDS_BETWEEN_FLASHES;
        }
        if is_reduced && (is_lit || self.was_lit) {
            self.slow_for = 2.0 * SECONDS_BETWEEN_FLASHES;
        }
        self.was_lit = is_lit;
        self.slow_for > 0.0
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
            assert!(!(is_reduced && flash.is_striking()));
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
    fn of_surges_in_quick_succession_only_the_first_is_sudden_and_with_reduced_effects_none() {
        let sudden = |frames_apart: usize, is_reduced: bool| {
            let mut flash = SurgeFlash::default();
            let is_lit = |frame: usize| frame.is_multiple_of(frames_apart);
            (0..600).filter(|&frame| !flash.advance(1.0 / 60.0, is_lit(frame), is_reduced) && is_lit(frame)).count()
        };
        assert_eq!([sudden(10, false), sudden(60, false), sudden(60, true)], [1, 10, 0]);
    }

    #[test]
    fn reduced_effects_never_flash() {
        assert!(rises(true).iter().all(|&rise| rise < 0.01));
    }
}
