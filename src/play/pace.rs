//! Draws frames only while there is something new to draw, unless the scenery is animating.

use super::*;
use bevy::{
    window::RequestRedraw,
    winit::{UpdateMode, WinitSettings},
};
use std::time::Duration;

/// Panels size themselves, and pictures reach the screen, over a few frames.
const FRAMES_TO_SETTLE: u32 = 4;
const FRAMES_TO_START: u32 = 30;
/// Ctrl-C in the terminal is noticed only on a frame.
const LONGEST_SLEEP: Duration = Duration::from_secs(4);

#[derive(Resource)]
pub struct Pace {
    frames_owed: u32,
}

impl Pace {
    pub fn stay_awake(&mut self) {
        self.frames_owed = self.frames_owed.max(FRAMES_TO_SETTLE);
    }
}

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Pace { frames_owed: FRAMES_TO_START }).add_systems(Last, (age_notices, choose_pace).chain());
}

fn age_notices(mut sitting: ResMut<Sitting>, mut pace: ResMut<Pace>, time: Res<Time>) {
    sitting.notices.retain_mut(|notice| {
        pace.stay_awake();
        notice.seconds_left -= time.delta_secs();
        notice.seconds_left > 0.0
    });
}

fn choose_pace(
    mut pace: ResMut<Pace>,
    settings: Res<Settings>,
    mut winit: ResMut<WinitSettings>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let asleep = UpdateMode::reactive_low_power(LONGEST_SLEEP);
    winit.focused_mode = if settings.reduced_effects { asleep } else { UpdateMode::Continuous };
    winit.unfocused_mode = asleep;
    if pace.frames_owed > 0 {
        pace.frames_owed -= 1;
        redraw.write(RequestRedraw);
    }
}
