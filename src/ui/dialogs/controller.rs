//! What dialogs have only for a controller: the line of prompts, and a keyboard.

use crate::{
    play::{Button, Chord, Command, Dialog, Pick, TalkPage},
    ui::{
        Gui,
        theme::{GOLD, small},
        widgets::append,
    },
};
use bevy_egui::egui::{self, FontId, Ui, text::LayoutJob, vec2};

/// For two lines of them, and the space above.
pub const PROMPTS_HEIGHT: f32 = 38.0;
pub const DIGITS: &[&str] = &["12345", "67890"];
pub const LETTERS: &[&str] = &["abcdefghij", "klmnopqrst", "uvwxyz -?!", "1234567890"];

pub fn prompts(ui: &mut Ui, gui: &Gui, dialog: &Dialog) {
    let Some(lettering) = gui.ui_state.device.lettering() else { return };
    let name = |button| lettering.name(button).to_owned();
    let is_list = !dialog.choices(gui.seen, gui.saves).is_empty();
    let quick = gui.settings.chord_for(Command::Quick1).filter(|_| *dialog == Dialog::Pick(Pick::Ability));
    let is_waiting = matches!(dialog, Dialog::Buttons(Some(_)));
    let choose = match dialog {
        Dialog::Talk { page: TalkPage::Buy, .. } => "Buy",
        Dialog::Talk { page: TalkPage::Sell, .. } => "Sell",
        Dialog::Powers(_) => "Learn",
        _ => "Choose",
    };
    let prompts = [
        (is_list || dialog.is_form() || *dialog == Dialog::Pack).then(|| (name(Button::South), choose)),
        (*dialog == Dialog::Pack).then(|| (name(Button::West), "Use")),
        quick.map(|chord| (format!("{}…", chord.name(lettering)), "Quick slot")),
        matches!(dialog, Dialog::NewGame | Dialog::DailyRun).then(|| (name(Button::Start), "Begin")),
        dialog.has_pages().then(|| (format!("{}/{}", name(Button::LeftBumper), name(Button::RightBumper)), "Page")),
        matches!(dialog, Dialog::Pack | Dialog::Powers(_) | Dialog::Talk { .. } | Dialog::Ending)
            .then(|| (name(Button::RightStick), "Scroll")),
        (*dialog != Dialog::Title).then(|| (name(if is_waiting { Chord::MENU.button } else { Button::East }), "Back")),
    ];
    let mut job = LayoutJob::default();
    for (button, meaning) in prompts.into_iter().flatten() {
        append(&mut job, &format!("{button}\u{a0}"), FontId::monospace(14.0), GOLD);
        append(&mut job, &format!("{}    ", meaning.replace(' ', "\u{a0}")), small(), gui.colors.text);
    }
    ui.add_space(2.0);
    ui.add(egui::Label::new(job).wrap());
}

pub fn keyboard(ui: &mut Ui, gui: &Gui, rows: &[&str], text: &mut String, limit: usize) {
    if gui.ui_state.device.lettering().is_none() {
        return;
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 0.0;
        for row in rows {
            let size = vec2((ui.available_width() + 2.0) / row.len() as f32 - 2.5, 0.0);
            ui.horizontal(|ui| {
                for letter in row.chars() {
                    let is_pressed = ui.add(egui::Button::new(letter.to_string()).min_size(size)).clicked();
                    text.extend((is_pressed && text.chars().count() < limit).then_some(letter));
                }
            });
        }
    });
    if ui.button("Rub out").clicked() {
        text.pop();
    }
}
