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
    // The span is held while it is dragged and then while it serves, or the knob would jump from under the pointer.
    let memory = ui.id().with(("span", limits.start().to_bits(), limits.end().to_bits()));
    let fresh = span_for(value, limits.clone());
    let serves =
        |span: &RangeInclusive<f64>| *span.start() < value && value < *span.end() && *span.end() < fresh.end() * 4.0;
    let held = ui.data(|data| data.get_temp(memory)).filter(|(span, is_dragged)| *is_dragged || serves(span));
    let span = held.map_or(fresh, |(span, _)| span);
    ui.spacing_mut().slider_width = (ui.available_width() - ROOM_BESIDE).max(30.0);
    let before = value;
    let slider = egui::Slider::new(&mut value, span.clone()).clamping(SliderClamping::Never).smart_aim(false);
    let response = ui.add(slider.max_decimals(decimals).update_while_editing(false));
    let is_dragged = response.is_pointer_button_down_on();
    ui.data_mut(|data| _ = data.insert_temp(memory, (span, is_dragged)));
    let scale = 10f64.powi(decimals as i32);
    let value = ((value * scale).round() / scale).clamp(*limits.start(), *limits.end());
    // Adding zero makes a negative zero a plain one.
    (response.changed() && value.is_finite() && value != before).then_some(value + 0.0)
}
