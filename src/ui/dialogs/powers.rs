//! The powers that sparks buy, a path at a time.

use super::entry_row;
use crate::ui::{
    Gui,
    theme::{GOLD, color32},
    widgets::{child_ui, scroll_area},
};
use crate::{
    content::PathId,
    play::{Dialog, MenuEntry, power_pages, powers_on},
    seen::{Icon, SeenPower, capitalized},
};
use bevy_egui::egui::{self, RichText, Ui, vec2};

pub fn show(ui: &mut Ui, gui: &mut Gui, page: &Option<PathId>, height: f32) {
    let top = ui.cursor().top();
    ui.horizontal_wrapped(|ui| tabs(ui, gui, page));
    let (_, whole) = ui.allocate_space(vec2(
        ui.available_width(),
        (height - (ui.cursor().top() - top)).clamp(40.0, if gui.is_narrow { 560.0 } else { 380.0 }),
    ));
    let (list, about) = match gui.is_narrow && whole.height() > whole.width() * 0.6 {
        true => whole.split_top_bottom_at_fraction(0.52),
        false => whole.split_left_right_at_fraction(0.42),
    };
    let entries = Dialog::Powers(page.clone()).choices(gui.seen, gui.saves);
    let highlighted = gui.ui_state.highlighted(entries.len());
    scroll_area("powers", list.height()).show(&mut child_ui(ui, list), |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (index, entry) in entries.iter().enumerate() {
            if entry_row(ui, gui, entry, index == highlighted).clicked() {
                gui.ui_state.highlight(index);
            }
        }
    });
    let about = about.shrink2(vec2(8.0, 4.0));
    scroll_area("power", about.height()).show(&mut child_ui(ui, about), |ui| {
        if let Some((power, entry)) = powers_on(gui.seen, page).get(highlighted).zip(entries.get(highlighted)) {
            describe(ui, gui, power, entry);
        }
        gui.follow_scrolling(ui);
    });
}

fn tabs(ui: &mut Ui, gui: &mut Gui, page: &Option<PathId>) {
    for other in power_pages(gui.seen) {
        let path = gui.seen.paths().find(|path| Some(&path.id) == other.as_ref());
        let name = path.map_or("Calling".into(), |path| capitalized(&path.name));
        let text = RichText::new(name).color(path.map_or(gui.colors.text, |path| color32(path.color)));
        let tab = ui.add(egui::Button::selectable(other == *page, text).min_size(vec2(56.0, 30.0)));
        if tab.clicked() {
            gui.ui_state.replace(Dialog::Powers(other));
        }
    }
    gui.icon(ui, &Icon::mark("icon_spark"), 16.0);
    ui.label(RichText::new(gui.cache.status.sparks.to_string()).color(GOLD));
}

fn describe(ui: &mut Ui, gui: &mut Gui, power: &SeenPower, entry: &MenuEntry) {
    ui.horizontal(|ui| {
        gui.icon(ui, &power.icon, 32.0);
        ui.add(egui::Label::new(RichText::new(&entry.label).size(17.0).color(GOLD)).wrap());
    });
    match &power.obstacle {
        None => {
            let learn = egui::Button::new(RichText::new(format!("Learn for {}", entry.detail)).color(GOLD))
                .fill(gui.colors.chosen);
            gui.send_if_clicked(&ui.add(learn.wrap().min_size(vec2(0.0, 32.0))), entry.intent.clone());
        }
        Some(obstacle) => gui.weak_text(ui, obstacle),
    }
    gui.lines(ui, &gui.seen.describe_power(&power.def));
    for path in gui.seen.paths().filter(|path| power.def.is_of(&path.id)) {
        ui.add_space(10.0);
        gui.caption(ui, &path.name);
        gui.weak_text(ui, &*path.description);
    }
}
