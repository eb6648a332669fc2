//! Talking to a villager, and trading.

use super::entry_row;
use crate::{
    play::{Dialog, Intent, MenuEntry, TalkPage, talk_pages},
    seen::{Icon, Serial, capitalized},
    ui::{
        Gui,
        theme::{GOLD, GREEN, RED},
        widgets::{child_ui, scroll_area},
    },
};
use bevy_egui::egui::{self, Color32, RichText, Sense, Ui, Vec2, vec2};

pub fn show(ui: &mut Ui, gui: &mut Gui, (with, line, page): (Serial, &str, TalkPage), height: f32) {
    let Some((name, face, outfit)) = gui.seen.speaker(with) else { return gui.send(Intent::Cancel) };
    let top = ui.cursor().top();
    ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(Vec2::splat(if height < 400.0 { 52.0 } else { 100.0 }), Sense::hover());
        let emotion = gui.emotions.of_villager(gui.seen, &gui.cache.status, with, line);
        gui.textures.portrait(ui, (&face, emotion, &outfit), rect.shrink(2.0), Color32::WHITE);
        ui.vertical(|ui| {
            ui.label(RichText::new(capitalized(&name)).size(17.0).color(GREEN));
            // After an answer, the log goes on to say what came of it.
            match gui.seen.log().next_back().filter(|message| !message.text.contains(line) && page != TalkPage::Say) {
                Some(news) => ui.add(egui::Label::new(gui.message(news, 1, false)).wrap()),
                None => ui.add(egui::Label::new(format!("“{line}”")).wrap()),
            };
        });
    });
    let pages = talk_pages(gui.seen, with);
    let dialog = |page| Dialog::Talk { with, line: line.into(), page };
    if pages.len() > 1 {
        ui.horizontal_wrapped(|ui| {
            for &other in &pages {
                let tab = egui::Button::new(format!("{other:?}")).selected(other == page).min_size(vec2(64.0, 30.0));
                if ui.add(tab).clicked() {
                    gui.ui_state.replace(dialog(other));
                }
            }
            gui.icon(ui, &Icon::mark("icon_gold"), 16.0);
            ui.label(RichText::new(format!("{} gold", gui.cache.status.gold)).color(GOLD));
            if gui.ui_state.device.is_keyboard() && !gui.is_narrow {
                gui.weak_text(ui, "   A letter or ↑↓ picks, Enter deals, ←→ turns the page.");
            }
        });
    }
    let entries = dialog(page).choices(gui.seen, gui.saves);
    let room = height - (ui.cursor().top() - top);
    match page {
        TalkPage::Say => _ = scroll_area("replies", room.max(30.0)).show(ui, |ui| replies(ui, gui, with, &entries)),
        TalkPage::Buy | TalkPage::Sell => wares(ui, gui, &entries, page == TalkPage::Sell, room),
    }
}

fn replies(ui: &mut Ui, gui: &mut Gui, with: Serial, entries: &[MenuEntry]) {
    let highlighted = gui.ui_state.highlighted(entries.len());
    for (index, entry) in entries.iter().enumerate() {
        if entry_row(ui, gui, entry, index == highlighted).clicked() {
            gui.ui_state.highlight(index);
        }
    }
    let offered = gui.seen.replies(with);
    if let Some(offered) = offered.get(highlighted) {
        gui.weak_text(ui, gui.seen.describe_reply(&offered.reply));
        if let Some(obstacle) = &offered.obstacle {
            ui.add(egui::Label::new(RichText::new(obstacle).size(14.0).color(RED)).wrap());
        }
    }
    ui.horizontal(|ui| {
        if let Some((entry, offered)) = entries.get(highlighted).zip(offered.get(highlighted)) {
            let say = egui::Button::new(RichText::new("Say it").color(GOLD)).fill(gui.colors.chosen);
            gui.send_if_clicked(&ui.add_enabled(offered.obstacle.is_none(), say), entry.intent.clone());
        }
        gui.send_if_clicked(&ui.button("Farewell"), Intent::Cancel);
    });
}

fn wares(ui: &mut Ui, gui: &mut Gui, entries: &[MenuEntry], selling: bool, height: f32) {
    let (_, whole) = ui.allocate_space(vec2(ui.available_width(), height));
    let (list, card) =
        if gui.is_narrow { whole.split_top_bottom_at_fraction(0.58) } else { whole.split_left_right_at_fraction(0.55) };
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
    scroll_area("ware", ui.available_height()).show(ui, |ui| {
        gui.item_card(ui, item);
        gui.follow_scrolling(ui);
    });
}
