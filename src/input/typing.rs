//! Gives egui its keys, but only for forms and text fields, so that Tab cannot move the focus somewhere that locks the map.

use super::modifiers::KeyStrokes;
use crate::play::{Dialog, UiState};
use bevy::{input::keyboard::Key, prelude::*};
use bevy_egui::{
    EguiGlobalSettings, EguiInput, EguiPreUpdateSet, egui,
    helpers::{bevy_to_egui_key, bevy_to_egui_physical_key},
    input::ModifierKeysState,
};

pub fn plugin(app: &mut App) {
    let mut settings = app.world_mut().resource_mut::<EguiGlobalSettings>();
    settings.input_system_settings.run_write_keyboard_input_messages_system = false;
    app.add_systems(PreUpdate, pass_keys.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass));
}

fn pass_keys(
    mut input: Single<&mut EguiInput>,
    (strokes, state, ui_state): (Res<KeyStrokes>, Res<ModifierKeysState>, Res<UiState>),
    mut last_modifiers: Local<egui::Modifiers>,
    #[cfg(not(target_arch = "wasm32"))] mut clipboard: ResMut<bevy_egui::EguiClipboard>,
) {
    for (stroke, held) in &strokes.0 {
        let pressed = stroke.state.is_pressed();
        let text = match &stroke.logical_key {
            Key::Character(text) if !text.contains(char::is_control) => text.as_str(),
            Key::Space => " ",
            _ => "",
        };
        if pressed && !text.is_empty() && held.allow_typing(&stroke.logical_key) {
            input.events.push(egui::Event::Text(text.into()));
        }
        let physical_key = bevy_to_egui_physical_key(&stroke.key_code);
        let Some(key) = bevy_to_egui_key(&stroke.logical_key).or(physical_key) else { continue };
        let modifiers = held.for_egui(*state);
        input.events.push(egui::Event::Key { key, pressed, repeat: false, modifiers, physical_key });
        // A page gets these from the browser's own clipboard events.
        #[cfg(not(target_arch = "wasm32"))]
        input.events.extend(match key {
            _ if !(pressed && modifiers.command) => None,
            egui::Key::C => Some(egui::Event::Copy),
            egui::Key::X => Some(egui::Event::Cut),
            egui::Key::V => clipboard.get_text().map(egui::Event::Text),
            _ => None,
        });
    }
    let wants_keys = ui_state.typing || ui_state.dialog().is_some_and(Dialog::is_form);
    input.events.retain(|event| match event {
        // The workshop's undo, redo and apply.
        egui::Event::Key { key: egui::Key::Z | egui::Key::Y | egui::Key::S, modifiers, .. } if modifiers.command => {
            true
        }
        egui::Event::Key { pressed: true, .. } | egui::Event::Text(_) => wants_keys,
        // One comes every frame, and any event makes egui ask for another frame.
        egui::Event::ModifiersChanged(now) => std::mem::replace(&mut *last_modifiers, *now) != *now,
        _ => true,
    });
}
