//! Settings, keys, buttons and importing.

use crate::{
    play::{Button, Command, Device, Dialog, Intent, Settings},
    ui::{Gui, theme::GOLD},
};
use bevy_egui::egui::{self, Response, RichText, Ui, vec2};

pub fn settings(ui: &mut Ui, gui: &mut Gui) {
    let settings = &mut *gui.settings;
    ui.take_available_width();
    ui.spacing_mut().item_spacing.y = 8.0;
    ui.spacing_mut().slider_width = (ui.available_width() - 200.0).max(90.0);
    for (value, range, name) in [
        (&mut settings.scale, Settings::SCALES, "Interface scale"),
        (&mut settings.volume, 0.0..=1.0, "Volume"),
        (&mut settings.music_volume, 0.0..=1.0, "Music volume"),
        (&mut settings.effects_volume, 0.0..=1.0, "Effects volume"),
        (&mut settings.weather_volume, 0.0..=1.0, "Ambient volume"),
    ] {
        let text = format!("{name} {:.0}%", *value * 100.0);
        ui.add(egui::Slider::new(value, range).step_by(0.05).show_value(false).text(text));
    }
    for (value, name) in [
        (&mut settings.reduced_effects, "Reduced effects: no flashes or shaking"),
        (&mut settings.high_contrast, "High contrast"),
        (&mut settings.glyphs, "Glyphs in place of sprites"),
        (&mut settings.auto_pickup, "Pick up small things as you walk"),
        (&mut settings.hints, "Hints"),
    ] {
        ui.checkbox(value, name);
    }
    #[cfg(not(target_arch = "wasm32"))]
    ui.checkbox(&mut settings.full_screen, "Full screen");
    ui.horizontal_wrapped(|ui| {
        gui.send_if_clicked(&ui.button("Keys"), Intent::Open(Dialog::Keys(None)));
        gui.send_if_clicked(&ui.button("Controller"), Intent::Open(Dialog::Buttons(None)));
        #[cfg(target_arch = "wasm32")]
        if crate::host::can_fill_screen() && ui.button("Full screen").clicked() {
            crate::host::toggle_full_screen();
        }
        gui.send_if_clicked(&ui.button("Zoom in"), Intent::Command(Command::ZoomIn));
        gui.send_if_clicked(&ui.button("Zoom out"), Intent::Command(Command::ZoomOut));
        if ui.button("Show all hints again").clicked() {
            gui.settings.hints_seen.clear();
        }
    });
}

/// On the device that is in use.
pub fn ways_to_give(gui: &Gui, command: Command) -> String {
    match gui.ui_state.device {
        Device::Pad(lettering) => gui.settings.chord_name(command, lettering),
        Device::Keyboard | Device::Touch => key_list(gui.settings, command),
    }
}

fn key_list(settings: &Settings, command: Command) -> String {
    let keys: Vec<String> = settings.keys_for(command).into_iter().map(|key| key.0).collect();
    if keys.is_empty() { "no key".into() } else { keys.join("  ") }
}

pub fn keys(ui: &mut Ui, gui: &mut Gui, waiting: Option<Command>) {
    ui.horizontal_wrapped(|ui| {
        gui.weak_text(ui, "Choose a command, then press its new key.");
        if ui.button("Reset all").clicked() {
            gui.settings.keys.clear();
        }
    });
    for &command in Command::ALL {
        let keys = if waiting == Some(command) { "press a key".into() } else { key_list(gui.settings, command) };
        let response = binding_row(ui, command, keys, waiting == Some(command));
        if waiting.is_none() {
            gui.send_if_clicked(&response, Intent::Open(Dialog::Keys(Some(command))));
        }
    }
}

pub fn buttons(ui: &mut Ui, gui: &mut Gui, waiting: Option<Command>) {
    let lettering = gui.ui_state.device.lettering().unwrap_or_default();
    let shift = lettering.name(Button::SHIFT);
    gui.weak_text(ui, format!("Choose a command, then press its new button, alone or with {shift} held."));
    for &command in Command::ALL.iter().filter(|command| command.takes_a_button()) {
        let is_waiting = waiting == Some(command);
        let chord = if is_waiting { "press a button".into() } else { gui.settings.chord_name(command, lettering) };
        let response = binding_row(ui, command, chord, is_waiting);
        if waiting.is_none() {
            gui.send_if_clicked(&response, Intent::Open(Dialog::Buttons(Some(command))));
        }
    }
    if ui.button("Reset all").clicked() {
        gui.settings.buttons.clear();
    }
}

fn binding_row(ui: &mut Ui, command: Command, binding: String, is_waiting: bool) -> Response {
    let button = egui::Button::new(command.label()).right_text(RichText::new(binding).monospace().color(GOLD));
    let response = ui.add(button.selected(is_waiting).min_size(vec2(ui.available_width(), 0.0)));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    response
}

#[cfg(not(target_arch = "wasm32"))]
pub fn import(ui: &mut Ui, gui: &mut Gui, path: &mut String, is_new: bool) {
    let can_drop = crate::play::files::can_be_dropped();
    about_importing(
        ui,
        gui,
        if can_drop { "Drop a file on this window, or type its path." } else { "Type the file's path." },
    );
    if super::text_prompt(ui, gui, egui::TextEdit::singleline(path), "Open", is_new) {
        gui.send(Intent::OpenFile(path.trim().trim_matches(['"', '\'']).into()));
    }
}

#[cfg(target_arch = "wasm32")]
pub fn import(ui: &mut Ui, gui: &mut Gui, _: &mut String, _: bool) {
    about_importing(ui, gui, "Drop a file on this page, or pick one.");
    gui.file_button(ui, "Pick a file");
}

fn about_importing(ui: &mut Ui, gui: &Gui, how: &str) {
    ui.label(how);
    gui.weak_text(ui, "A .save file becomes your saved run, in place of any that you have. A .ew replay is played back. A .zip or a .ron file is loaded as a mod.");
}
