//! Time, weather and the console; and the buttons that bring an entry into the game.

use crate::{
    content::{Catalog, Section, TimeOfDay, Wear},
    play::Intent,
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

/// Each way to bring an entry into the game, as a label and a script. `spot` is a free cell nearby.
pub fn scripts_for(catalog: &Catalog, id: &str, section: Section, spot: Option<Cell>) -> Vec<(&'static str, String)> {
    let there =
        |label, command: &str, more: &str| spot.map(|Cell { x, y }| (label, format!("{command} {id} {x} {y}{more}")));
    let plain = |label, command: &str| Some((label, format!("{command} {id}")));
    let scripts = match section {
        Section::Items => {
            let def = catalog.item(&id.into());
            let equip = if def.has::<Wear>() { format!("\nequip {id}") } else { String::new() };
            let give = Some(("Give", format!("identify {id}\ngive {id}{equip}")));
            vec![give, there("Place", "place", ""), plain("+1", "upgrade").filter(|_| def.grows())]
        }
        Section::Creatures => vec![there("Pose", "spawn", " still"), there("Spawn", "spawn", "")],
        Section::Substances => vec![there("Pour", "pour", " 400")],
        Section::Statuses => vec![Some(("Take on", format!("status {id} 30")))],
        Section::Powers => vec![plain("Grant", "grant")],
        Section::Vaults => vec![plain("Enter", "vault")],
        Section::Surges => vec![plain("Bring on", "surge")],
        Section::Weather => vec![plain("Call", "weather")],
        _ => Vec::new(),
    };
    scripts.into_iter().flatten().collect()
}

pub fn buttons(ui: &mut Ui, gui: &mut Gui, id: &str, section: Section, spot: Option<Cell>) {
    let catalog = gui.session.catalog();
    for (label, script) in scripts_for(catalog, id, section, spot) {
        gui.send_if_clicked(&ui.button(label), Intent::Console(script));
    }
    if let Some(affix) = catalog.affixes.get(id).filter(|_| section == Section::Affixes)
        && let Some(item) =
            gui.cache.pack.iter().filter(|item| affix.fits(&item.apparent)).min_by_key(|item| !item.equipped)
    {
        let button = ui.add(egui::Button::new(format!("Put on the {}", item.apparent.name)).truncate());
        gui.send_if_clicked(&button, Intent::Console(format!("affix {} {id}", item.serial)));
    }
}
