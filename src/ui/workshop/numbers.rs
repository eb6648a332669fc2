//! Sliders for numbers whose limits may be a million apart.

use bevy_egui::egui::{self, SliderClamping, Ui};
use std::ops::RangeInclusive;

/// The room that a slider's number and the buttons after it take.
const ROOM_BESIDE: f32 = 118.0;

/// As much of `limits` as is of use near `value`. More can be typed.
fn span_for(value: f64, limits: RangeInclusive<f64>) -> RangeInclusive<f64> {
    let (min, max) = limits.into_inner();
    let steps = (1..7).flat_map(|power| [1.0, 3.0].map(|digit| digit * 10f64.powi(power)));
    let reach = steps.into_iter().find(|&reach| reach >= value.abs() * 1.25 + 2.0).unwrap_or(max);
    match max - min {
        ..=100.0 => min..=max,
        _ => min.max(if value < 0.0 { -reach } else { -reach / 2.0 })..=max.min(reach),
    }
}

/// The new value, if it was moved.
pub fn slider(ui: &mut Ui, mut value: f64, limits: RangeInclusive<f64>, decimals: usize) -> Option<f64> {
    // The span is held while it is dragged, or it would run away from the pointer.
    let memory = ui.id().with("span");
    let span = ui.data(|data| data.get_temp(memory)).unwrap_or_else(|| span_for(value, limits.clone()));
    ui.spacing_mut().slider_width = (ui.available_width() - ROOM_BESIDE).max(30.0);
    let before = value;
    let slider = egui::Slider::new(&mut value, span.clone()).clamping(SliderClamping::Never).smart_aim(false);
    let response = ui.add(slider.max_decimals(decimals).update_while_editing(false));
    ui.data_mut(|data| match response.is_pointer_button_down_on() {
        true => _ = data.insert_temp(memory, span),
        false => data.remove::<RangeInclusive<f64>>(memory),
    });
    let scale = 10f64.powi(decimals as i32);
    let value = ((value * scale).round() / scale).clamp(*limits.start(), *limits.end());
    // Adding zero makes a negative zero a plain one.
    (response.changed() && value.is_finite() && value != before).then_some(value + 0.0)
}
