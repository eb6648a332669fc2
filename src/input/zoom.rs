//! Turns wheels, touchpads and pinches into whole steps of zoom.

use bevy_egui::egui::{Event, InputState, MouseWheelUnit};

/// How far two fingers spread for one step, as a logarithm.
const PINCH_STEP: f32 = 0.3;
/// How far a touchpad scrolls for one step, in CSS pixels. A browser gives a wheel's notch as 50 to 120 of them.
const SCROLL_STEP: f32 = 40.0;
/// A pinch or a scroll that ends just short of a step still takes it.
const NEARLY_A_STEP: f32 = 0.9;

#[derive(Default)]
pub struct ZoomInput {
    /// What has been scrolled or pinched toward the next step.
    accumulated: f32,
    /// A notch of the last frame that has not come a second time.
    unechoed: Option<f32>,
}

impl ZoomInput {
    /// The steps that this frame's input makes; negative is out. egui's own smoothing is not used, since it spreads
    /// one notch over several frames.
    pub fn steps(&mut self, input: &InputState, pixel_ratio: f32) -> i32 {
        let pinch = input.multi_touch().map(|touch| touch.zoom_delta.ln() / PINCH_STEP);
        let scrolls = input.events.iter().filter_map(|event| match *event {
            Event::MouseWheel { unit, delta, .. } => Some(fraction_of_step(unit, delta.y, pixel_ratio)),
            _ => None,
        });
        let mut scrolls: Vec<f32> = scrolls.collect();
        if cfg!(target_os = "linux") {
            self.drop_echoes(&mut scrolls);
        }
        scrolls.into_iter().chain(pinch).map(|fraction| self.add(fraction)).sum()
    }

    /// Where X11 gives a wheel as buttons, as over VNC, winit reports a notch on the press and again on the release.
    /// No hand turns two notches that close together.
    fn drop_echoes(&mut self, scrolls: &mut Vec<f32>) {
        if scrolls.is_empty() {
            self.unechoed = None;
        }
        scrolls.retain(|&fraction| {
            let is_echo = self.unechoed == Some(fraction);
            self.unechoed = (!is_echo && fraction.abs() == 1.0).then_some(fraction);
            !is_echo
        });
    }

    /// No one event is more than a step, however many lines or pixels the system makes of a notch.
    fn add(&mut self, fraction: f32) -> i32 {
        self.accumulated = if self.accumulated * fraction < 0.0 { fraction } else { self.accumulated + fraction };
        if self.accumulated.abs() >= NEARLY_A_STEP { std::mem::take(&mut self.accumulated).signum() as i32 } else { 0 }
    }
}

fn fraction_of_step(unit: MouseWheelUnit, amount: f32, pixel_ratio: f32) -> f32 {
    match unit {
        MouseWheelUnit::Point => amount / pixel_ratio / SCROLL_STEP,
        MouseWheelUnit::Line | MouseWheelUnit::Page => amount,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn steps(unit: MouseWheelUnit, amount: f32, events: usize, pixel_ratio: f32) -> i32 {
        let mut zoom_input = ZoomInput::default();
        (0..events).map(|_| zoom_input.add(fraction_of_step(unit, amount, pixel_ratio))).sum()
    }

    #[test]
    fn one_notch_is_one_step_on_every_system() {
        use MouseWheelUnit::{Line, Point};
        for (unit, notch, ratio) in [(Line, 1.0, 1.0), (Line, 3.0, 2.0), (Point, 53.0, 1.0), (Point, 240.0, 2.0)] {
            assert_eq!([steps(unit, notch, 1, ratio), steps(unit, -notch, 3, ratio)], [1, -3], "{unit:?} {notch}");
        }
    }

    #[test]
    fn a_notch_that_is_reported_twice_counts_once() {
        let mut zoom_input = ZoomInput::default();
        let frames = [&[1.0, 1.0][..], &[1.0; 4], &[1.0], &[1.0], &[1.0], &[], &[1.0], &[-1.0], &[0.5, 0.5]];
        let kept = frames.map(|frame| {
            let mut scrolls = frame.to_vec();
            zoom_input.drop_echoes(&mut scrolls);
            scrolls.len()
        });
        assert_eq!(kept, [1, 2, 1, 0, 1, 0, 1, 1, 2]);
    }

    #[test]
    fn a_touchpad_adds_up() {
        assert_eq!([5, 10, 20].map(|events| steps(MouseWheelUnit::Point, 8.0, events, 2.0)), [0, 1, 2]);
    }
}
