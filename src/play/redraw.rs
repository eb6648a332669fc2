//! Draws frames only while there is something new to draw, unless the scenery is animating.

use super::{settings::Settings, ui_state::UiState};
use bevy::{
    platform::time::Instant,
    prelude::*,
    time::{TimeSystems, TimeUpdateStrategy},
    window::RequestRedraw,
    winit::{UpdateMode, WinitSettings},
};
use std::time::Duration;

/// Panels size themselves, and pictures reach the screen, over a few frames.
const FRAMES_TO_SETTLE: u32 = 4;
const FRAMES_TO_START: u32 = 30;
/// Ctrl-C in the terminal is noticed only on a frame.
const MAX_SLEEP: Duration = Duration::from_secs(4);

#[derive(Resource, Default)]
pub struct Redraw {
    frames_left: u32,
}

impl Redraw {
    pub fn request(&mut self) {
        self.frames_left = self.frames_left.max(FRAMES_TO_SETTLE);
    }
}

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Redraw { frames_left: FRAMES_TO_START })
        .add_systems(First, read_clock.before(TimeSystems))
        .add_systems(Last, (age_notices, set_update_mode).chain());
}

/// Bevy dates a frame by the end of the one before. A press that ends a sleep would seem to have lasted all through it,
/// and so be no click.
fn read_clock(mut strategy: ResMut<TimeUpdateStrategy>) {
    *strategy = TimeUpdateStrategy::ManualInstant(Instant::now());
}

fn age_notices(mut ui_state: ResMut<UiState>, mut redraw: ResMut<Redraw>, time: Res<Time>) {
    ui_state.notices.retain_mut(|notice| {
        redraw.request();
        notice.seconds_left -= time.delta_secs();
        notice.seconds_left > 0.0
    });
}

fn set_update_mode(
    mut redraw: ResMut<Redraw>,
    settings: Res<Settings>,
    mut winit: ResMut<WinitSettings>,
    mut requests: MessageWriter<RequestRedraw>,
) {
    let asleep = UpdateMode::reactive_low_power(MAX_SLEEP);
    winit.focused_mode = if settings.reduced_effects { asleep } else { UpdateMode::Continuous };
    winit.unfocused_mode = asleep;
    if redraw.frames_left > 0 {
        redraw.frames_left -= 1;
        requests.write(RequestRedraw);
    }
}
