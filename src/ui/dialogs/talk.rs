//! Talking to a villager, and trading.

use super::entry_row;
use crate::{
    play::{Dialog, Intent},
    seen::{Icon, Serial, capitalized},
    ui::{
        Gui,
        theme::{GOLD, GREEN},
        widgets::{child_ui, scroll_area},
    },
};
use bevy_egui::egui::{self, Color32, RichText, Sense, Ui, Vec2, vec2};

pub fn trades(gui: &Gui, with: Serial) -> bool {
    gui.seen.stock().is_some_and(|(trader, _)| trader == with)
}

pub fn show(ui: &mut Ui, gui: &mut Gui, (with, line, selling): (Serial, &str, bool), height: f32) {
    let Some((name, face, outfit)) = gui.seen.speaker(with) else { return gui.send(Intent::Cancel) };
    let top = ui.cursor().top();
    ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(Vec2::splat(if height < 400.0 { 52.0 } else { 100.0 }), Sense::hover());
        let emotion = gui.emotions.of_villager(gui.seen, &gui.cache.status, line);
        gui.textures.portrait(ui, (&face, emotion, &outfit), rect.shrink(2.0), Color32::WHITE);
        ui.vertical(|ui| {
            ui.label(RichText::new(capitalized(&name)).size(17.0).color(GREEN));
            match gui.seen.log().next_back().filter(|message| !message.text.contains(line)) {
                Some(news) => ui.add(egui::Label::new(gui.message(news, 1, false)).wrap()),
                None => ui.add(egui::Label::new(format!("“{line}”")).wrap()),
            };
        });
    });
    if !trades(gui, with) {
        return gui.send_if_clicked(&ui.button("Farewell"), Intent::Cancel);
    }
    let dialog = |selling| Dialog::Talk { with, line: line.into(), selling };
    ui.horizontal(|ui| {
        for (label, side) in [("Buy", false), ("Sell", true)] {
            if ui.add(egui::Button::new(label).selected(side == selling).min_size(vec2(64.0, 30.0))).clicked() {
                gui.ui_state.replace(dialog(side));
            }
        }
        gui.icon(ui, &Icon::mark("icon_gold"), 16.0);
        ui.label(RichText::new(format!("{} gold", gui.cache.status.gold)).color(GOLD));
        if !gui.ui_state.touch && !gui.is_narrow {
            gui.weak_text(ui, "   A letter or ↑↓ picks, Enter deals, ←→ changes sides.");
        }
    });
    let (_, whole) = ui.allocate_space(vec2(ui.available_width(), height - (ui.cursor().top() - top)));
    let (list, card) =
        if gui.is_narrow { whole.split_top_bottom_at_fraction(0.58) } else { whole.split_left_right_at_fraction(0.55) };
    let entries = dialog(selling).choices(gui.seen, gui.saves);
    let highlighted = gui.ui_state.highlighted(entries.len());
    scroll_area("wares", list.height() - 8.0).show(&mut child_ui(ui, list.shrink2(vec2(0.0, 4.0))), |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (index, entry) in entries.iter().enumerate() {
            let response = entry_row(ui, gui, entry, index == highlighted);
            if response.clicked() {
                gui.ui_state.highlight(index);
            }
        }
    });
    let Some((entry, item)) = entries.get(highlighted).and_then(|entry| Some((entry, entry.item.as_ref()?))) else {
        return;
    };
    let ui = &mut child_ui(ui, card.with_min_x(card.left() + if gui.is_narrow { 0.0 } else { 12.0 }));
    let deal = format!(
        "{} {}for {}",
        if selling { "Sell" } else { "Buy" },
        if item.count > 1 { "one " } else { "" },
        entry.detail
    );
    gui.send_if_clicked(
        &ui.add(egui::Button::new(deal).min_size(vec2(ui.available_width(), 34.0))),
        entry.intent.clone(),
    );
    scroll_area("ware", ui.available_height()).show(ui, |ui| gui.item_card(ui, item));
}
