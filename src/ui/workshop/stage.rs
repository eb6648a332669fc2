//! Time, weather, the loose mods and the console.

use super::*;

pub fn show(ui: &mut Ui, desk: &mut Desk, command: &mut String) {
    let (session, sky) = (desk.session, desk.seen.sky());
    let mut quarter = sky.time().0 / 15;
    ui.spacing_mut().slider_width = ui.available_width() - 110.0;
    if ui.add(egui::Slider::new(&mut quarter, 0..=95).show_value(false).text(format!("Time {}", sky.time()))).changed()
    {
        desk.ask(Intent::Console(format!("time {}", TimeOfDay(quarter * 15))));
    }
    ui.horizontal_wrapped(|ui| {
        for id in session.catalog().weather.ids() {
            desk.ask_if_clicked(
                &ui.add(egui::Button::new(id).selected(sky.outlook.weather.as_str() == id)),
                Intent::Console(format!("weather {id}")),
            );
        }
    });
    loose_mods(ui, desk);
    ui.add_space(6.0);
    desk.caption(ui, "console");
    let field = egui::TextEdit::singleline(command).font(code()).hint_text("give torch · spawn orc X Y · print sky");
    let field = ui.add(field.desired_width(f32::INFINITY).margin(5));
    if field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
        desk.sitting.write_console(Tone::Warning, format!("> {command}"));
        desk.ask(Intent::Console(std::mem::take(command)));
        field.request_focus();
    }
    let Cell { x, y } = desk.glance.status.cell;
    desk.aside(
        ui,
        format!(
            "You are at {x} {y}.{}",
            desk.sitting.hovered.map_or(String::new(), |cell| format!(" The mouse is at {} {}.", cell.x, cell.y))
        ),
    );
    egui::ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true).show(ui, |ui| {
        for warning in &session.warnings {
            ui.add(egui::Label::new(RichText::new(warning.title()).font(code()).color(GOLD)).wrap());
        }
        for (tone, line) in &desk.sitting.console {
            ui.add(
                egui::Label::new(RichText::new(line).font(code()).color(desk.colors.tone(*tone)))
                    .wrap()
                    .selectable(true),
            );
        }
    });
}

fn loose_mods(ui: &mut Ui, desk: &mut Desk) {
    ui.add_space(6.0);
    desk.caption(ui, "mods");
    for file in desk.session.library.sources().filter(|file| files::is_loose(file)) {
        ui.horizontal(|ui| {
            let export = if cfg!(target_arch = "wasm32") { "Download" } else { "Export" };
            desk.ask_if_clicked(&ui.button(export), Intent::Export(Export::Mod(file.key.clone())));
            desk.ask_if_clicked(&ui.button("Take out"), Intent::Forget(file.key.clone()));
            ui.add(egui::Label::new(&file.name).truncate());
        });
    }
    #[cfg(target_arch = "wasm32")]
    desk.file_button(ui, "Pick a RON file");
    #[cfg(not(target_arch = "wasm32"))]
    desk.aside(
        ui,
        format!("Each folder in {} is loaded and watched.", desk.keeper.store.folder.join("mods").display()),
    );
}
