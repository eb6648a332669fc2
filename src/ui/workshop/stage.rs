//! Time, weather, the loose mods and the console.

use crate::{
    content::TimeOfDay,
    play::{Export, Intent, files},
    seen::{Cell, Tone},
    ui::{
        Gui,
        theme::{GOLD, code},
    },
};
use bevy_egui::egui::{self, RichText, Ui};

pub fn show(ui: &mut Ui, gui: &mut Gui, command: &mut String) {
    let session = gui.session;
    let sky = gui.seen.sky();
    let mut quarter = sky.time().0 / 15;
    ui.spacing_mut().slider_width = ui.available_width() - 110.0;
    if ui.add(egui::Slider::new(&mut quarter, 0..=95).show_value(false).text(format!("Time {}", sky.time()))).changed()
    {
        gui.send(Intent::Console(format!("time {}", TimeOfDay(quarter * 15))));
    }
    ui.horizontal_wrapped(|ui| {
        for id in session.catalog().weather.ids() {
            gui.send_if_clicked(
                &ui.add(egui::Button::new(id).selected(sky.weather().as_str() == id)),
                Intent::Console(format!("weather {id}")),
            );
        }
    });
    loose_mods(ui, gui);
    ui.add_space(6.0);
    gui.caption(ui, "console");
    let field = egui::TextEdit::singleline(command).font(code()).hint_text("give torch · spawn orc X Y · print sky");
    let field = ui.add(field.desired_width(f32::INFINITY).margin(5));
    if field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
        gui.ui_state.write_console(Tone::Warning, format!("> {command}"));
        gui.send(Intent::Console(std::mem::take(command)));
        field.request_focus();
    }
    let Cell { x, y } = gui.cache.status.cell;
    gui.weak_text(
        ui,
        format!(
            "You are at {x} {y}.{}",
            gui.ui_state.hovered.map_or(String::new(), |cell| format!(" The mouse is at {} {}.", cell.x, cell.y))
        ),
    );
    egui::ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true).show(ui, |ui| {
        for warning in &session.warnings {
            ui.add(egui::Label::new(RichText::new(warning.title()).font(code()).color(GOLD)).wrap());
        }
        for (tone, line) in &gui.ui_state.console {
            ui.add(
                egui::Label::new(RichText::new(line).font(code()).color(gui.colors.tone(*tone)))
                    .wrap()
                    .selectable(true),
            );
        }
    });
}

fn loose_mods(ui: &mut Ui, gui: &mut Gui) {
    ui.add_space(6.0);
    gui.caption(ui, "mods");
    for file in gui.session.library.sources().filter(|file| files::is_loose(file)) {
        ui.horizontal(|ui| {
            let export = if cfg!(target_arch = "wasm32") { "Download" } else { "Export" };
            gui.send_if_clicked(&ui.button(export), Intent::Export(Export::Mod(file.key.clone())));
            gui.send_if_clicked(&ui.button("Take out"), Intent::RemoveFile(file.key.clone()));
            ui.add(egui::Label::new(&file.name).truncate());
        });
    }
    #[cfg(target_arch = "wasm32")]
    gui.file_button(ui, "Pick a RON file");
    #[cfg(not(target_arch = "wasm32"))]
    gui.weak_text(
        ui,
        format!("Each folder in {} is loaded and watched.", gui.saves.store.folder.join("mods").display()),
    );
}
