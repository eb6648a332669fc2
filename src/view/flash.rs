//! Lightning as the eye gets it: however fast the turns go, the screen brightens at most twice a second.

const SECONDS_BETWEEN_FLASHES: f32 = 0.5;
/// What is left of a flash while the game waits on its turn, so that the field can be read.
const AFTERGLOW: f32 = 0.45;
const FADE_A_SECOND: f32 = 2.5;
const GENTLE_CHANGE_A_SECOND: f32 = 0.3;

#[derive(Default)]
pub struct Flash {
    /// From 0 to 1.
    pub glare: f32,
    cooling: f32,
    /// The flash of this turn has been shown.
    is_shown: bool,
}

impl Flash {
    /// Says whether it is still changing.
    pub fn advance(&mut self, seconds: f32, is_lightning: bool, is_gentle: bool) -> bool {
        let rest = if is_lightning { AFTERGLOW } else { 0.0 };
        self.cooling -= seconds;
        self.is_shown &= is_lightning;
        if is_gentle {
            self.glare +=
                (rest - self.glare).clamp(-GENTLE_CHANGE_A_SECOND * seconds, GENTLE_CHANGE_A_SECOND * seconds);
        } else if is_lightning && !self.is_shown && self.cooling <= 0.0 {
            *self = Flash { glare: 1.0, cooling: SECONDS_BETWEEN_FLASHES, is_shown: true };
        } else {
            self.glare = (self.glare - FADE_A_SECOND * seconds).max(rest.min(self.glare));
        }
        (self.glare - rest).abs() > 0.001
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How much brighter each frame of ten seconds is than the last, with lightning on every other frame.
    fn rises(is_gentle: bool) -> Vec<f32> {
        let mut flash = Flash::default();
        let rise = |frame| {
            let before = flash.glare;
            flash.advance(1.0 / 60.0, frame % 2 == 0, is_gentle);
            flash.glare - before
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
