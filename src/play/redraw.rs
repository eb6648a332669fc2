//! Draws frames only while there is something new to draw, unless the scenery is animating and somebody is there.

use super::{settings::Settings, ui_state::UiState};
use bevy::{
    ecs::system::NonSendMarker,
    platform::time::Instant,
    prelude::*,
    time::{TimeSystems, TimeUpdateStrategy},
    window::RequestRedraw,
    winit::{RawWinitWindowEvent, UpdateMode, WINIT_WINDOWS, WinitSettings},
};
use std::time::Duration;
use winit::event::WindowEvent;

/// Panels size themselves, and pictures reach the screen, over a few frames.
const FRAMES_TO_SETTLE: u32 = 4;
const FRAMES_TO_START: u32 = 30;
/// Ctrl-C in the terminal is noticed only on a frame.
const MAX_SLEEP: Duration = Duration::from_secs(4);
/// With no input for this long, the scenery slows, and then stops.
const SLOW_AFTER: Duration = Duration::from_secs(20);
const STOP_AFTER: Duration = Duration::from_secs(180);
const SLOW_FRAME: Duration = Duration::from_millis(125);

#[derive(Resource, Default)]
pub struct Redraw {
    frames_left: u32,
    /// As `Time<Real>` counts.
    last_input: Duration,
    is_covered: bool,
    is_hidden: bool,
}

impl Redraw {
    pub fn request(&mut self) {
        self.frames_left = self.frames_left.max(FRAMES_TO_SETTLE);
    }

    /// For input that does not come through the window.
    pub(super) fn note_input(&mut self, time: &Time<Real>) {
        self.last_input = time.elapsed();
        self.request();
    }
}

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Redraw { frames_left: FRAMES_TO_START, ..default() })
        .add_systems(First, read_clock.before(TimeSystems))
        .add_systems(PreUpdate, watch_window)
        .add_systems(Last, (age_notices, set_update_mode).chain());
}

/// Bevy dates a frame by the end of the one before. A press that ends a sleep would seem to have lasted all through it,
/// and so be no click.
fn read_clock(mut strategy: ResMut<TimeUpdateStrategy>) {
    *strategy = TimeUpdateStrategy::ManualInstant(Instant::now());
}

fn watch_window(
    _: NonSendMarker,
    mut events: MessageReader<RawWinitWindowEvent>,
    mut redraw: ResMut<Redraw>,
    mut cameras: Query<&mut Camera>,
    time: Res<Time<Real>>,
) {
    for RawWinitWindowEvent { event, .. } in events.read() {
        match event {
            WindowEvent::RedrawRequested => {}
            WindowEvent::Occluded(is_covered) => redraw.is_covered = *is_covered,
            _ => redraw.last_input = time.elapsed(),
        }
    }
    let is_minimized =
        || WINIT_WINDOWS.with_borrow(|all| all.windows.values().any(|it| it.is_minimized() == Some(true)));
    let is_hidden = redraw.is_covered || is_minimized();
    if std::mem::replace(&mut redraw.is_hidden, is_hidden) != is_hidden {
        redraw.note_input(&time);
        cameras.iter_mut().for_each(|mut camera| camera.is_active = !is_hidden);
    }
}

/// The time between frames that nothing has asked for. `None` is as fast as the screen shows them.
fn pause(is_animated: bool, since_input: Duration) -> Option<Duration> {
    match is_animated {
        true if since_input < SLOW_AFTER => None,
        true if since_input < STOP_AFTER => Some(SLOW_FRAME),
        _ => Some(MAX_SLEEP),
    }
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
    time: Res<Time<Real>>,
    mut winit: ResMut<WinitSettings>,
    mut requests: MessageWriter<RequestRedraw>,
) {
    let pause = pause(!settings.reduced_effects && !redraw.is_hidden, time.elapsed().saturating_sub(redraw.last_input));
    winit.focused_mode = pause.map_or(UpdateMode::Continuous, UpdateMode::reactive_low_power);
    winit.unfocused_mode = UpdateMode::reactive_low_power(MAX_SLEEP);
    if redraw.frames_left > 0 && !redraw.is_hidden {
        redraw.frames_left -= 1;
        requests.write(RequestRedraw);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scenery_slows_and_then_stops_when_nobody_is_there() {
        let after = |seconds| pause(true, Duration::from_secs(seconds));
        assert_eq!([5, 60, 600].map(after), [None, Some(SLOW_FRAME), Some(MAX_SLEEP)]);
        assert_eq!(pause(false, Duration::ZERO), Some(MAX_SLEEP));
    }
}
