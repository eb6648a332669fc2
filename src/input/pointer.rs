//! The mouse and fingers on the map.
//!
//! The map is a widget under every panel, so egui's own hit test keeps a click on a panel from reaching it.

use super::zoom::ZoomInput;
use crate::play::{Command, Device, FrameStep, Intent, Intents, Settings, UiState, Viewport};
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass, egui};

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, point_at_map.after(FrameStep::Draw));
}

fn point_at_map(
    mut contexts: EguiContexts,
    (viewport, settings): (Res<Viewport>, Res<Settings>),
    mut ui_state: ResMut<UiState>,
    mut intents: ResMut<Intents>,
    mut zoom_input: Local<ZoomInput>,
) {
    let Ok(ctx) = contexts.ctx_mut() else { return };
    let is_touched = ctx.input(|input| {
        input.any_touches() || input.events.iter().any(|event| matches!(event, egui::Event::Touch { .. }))
    });
    let has_moved = ctx.input(|input| input.events.iter().any(|event| matches!(event, egui::Event::PointerMoved(_))));
    if is_touched || has_moved {
        ui_state.device = if is_touched { Device::Touch } else { Device::Keyboard };
    }
    ui_state.pointer_has_cursor |= has_moved;
    if !ui_state.in_run || ui_state.dialog().is_some() {
        ui_state.hovered = None;
        return;
    }
    let point = |pixels: Vec2| egui::pos2(pixels.x, pixels.y) / viewport.pixels_per_point;
    let area = egui::Rect::from_min_max(point(viewport.area.min), point(viewport.area.max));
    let ui = egui::Ui::new(
        ctx.clone(),
        "map".into(),
        egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(area),
    );
    let map = ui.interact(area, "map pointer".into(), egui::Sense::CLICK);
    let cell_at = |at: egui::Pos2| viewport.cell_at(Vec2::new(at.x, at.y) * viewport.pixels_per_point, &settings);

    // A mouse that lies still does not point at whatever scrolls under it.
    let hovered = map.hover_pos().filter(|_| ui_state.device.is_keyboard()).map(cell_at);
    if has_moved || hovered != ui_state.hovered {
        ui_state.hovered = hovered.filter(|_| has_moved);
    }
    if let (Some(cell), Some(cursor)) = (hovered.filter(|_| has_moved), &mut ui_state.cursor) {
        cursor.cell = cell;
    }
    match map.interact_pointer_pos().map(cell_at) {
        Some(cell) if map.secondary_clicked() => intents.0.push(Intent::Inspect(cell)),
        Some(cell) if map.clicked() => intents.0.push(Intent::ClickCell(cell)),
        _ => {}
    }
    if map.contains_pointer() {
        let pixel_ratio = ctx.native_pixels_per_point().unwrap_or(1.0);
        let steps = ctx.input(|input| zoom_input.steps(input, pixel_ratio));
        let command = if steps > 0 { Command::ZoomIn } else { Command::ZoomOut };
        intents.0.extend(std::iter::repeat_n(Intent::Command(command), steps.unsigned_abs() as usize));
    }
}
