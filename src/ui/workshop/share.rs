//! Packs what the workshop has made for a friend.

use crate::{
    content::ModKey,
    play::{Dialog, Export, Intent},
    ui::Gui,
};
use bevy_egui::egui::{TextEdit, Ui};

#[derive(Default)]
pub struct Parcel {
    name: String,
    description: String,
}

impl Parcel {
    pub fn show(&mut self, ui: &mut Ui, gui: &mut Gui) {
        gui.weak_text(ui, "All that you have made here goes into one zip, pictures included. A friend drops that on their game, in a window or in a browser.");
        let name = TextEdit::singleline(&mut self.name).hint_text("The mod's name").char_limit(60);
        ui.add(name.desired_width(f32::INFINITY).margin(5));
        let description = TextEdit::multiline(&mut self.description).hint_text("What it is").char_limit(600);
        ui.add(description.desired_rows(3).desired_width(f32::INFINITY).margin(5));
        let export =
            Export::Mod(ModKey::installed(ModKey::WORKSHOP), self.name.clone(), self.description.trim().into());
        ui.horizontal_wrapped(|ui| {
            gui.send_if_clicked(&ui.button("Export as a zip"), Intent::Export(export));
            gui.send_if_clicked(&ui.button("Mods"), Intent::Open(Dialog::Mods));
        });
        gui.weak_text(ui, "An edit of another mod's entry is written into that mod, which the Mods screen can export.");
    }
}
