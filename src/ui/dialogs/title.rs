//! The first menu, over the dark lighthouse.

use super::{controller, entries, storage_risk};
use crate::{
    play::Dialog,
    ui::{
        Gui,
        theme::{EMBER, GOLD, RED},
        widgets::scroll_area,
    },
};
use bevy_egui::egui::{self, Align2, Context, RichText, pos2, vec2};

const MENU_WIDTH: f32 = 460.0;

pub fn menu(ctx: &Context, gui: &mut Gui) {
    let screen = ctx.viewport_rect();
    let (pivot, place) = match gui.is_narrow {
        true => (Align2::CENTER_BOTTOM, screen.center_bottom() - vec2(0.0, 20.0)),
        false => (Align2::CENTER_CENTER, pos2((screen.width() * 0.3).max(MENU_WIDTH / 2.0 + 12.0), screen.center().y)),
    };
    egui::Area::new("title".into()).pivot(pivot).fixed_pos(place).show(ctx, |ui| {
        ui.set_width((screen.width() - 24.0).min(MENU_WIDTH));
        ui.vertical_centered(|ui| {
            gui.textures.heading(ui, "EMBERWICK", if screen.height() < 500.0 { 3.0 } else { 6.0 }, EMBER);
            ui.label(RichText::new("The lighthouse is dark. Its flame lies twelve levels down.").size(14.0).italics());
            ui.add_space(10.0);
            ui.set_width(ui.available_width().min(340.0));
            let room = screen.height()
                - (ui.cursor().top() - ui.max_rect().top())
                - 56.0
                - gui.ui_state.device.lettering().map_or(0.0, |_| 24.0);
            gui.colors.dialog_frame().show(ui, |ui| {
                scroll_area("title", room).show(ui, |ui| {
                    if let Some(load_error) = &gui.saves.load_error {
                        ui.add(
                            egui::Label::new(
                                RichText::new(format!(
                                    "Your saved run was not opened: {load_error}. It has been left as it is."
                                ))
                                .color(RED),
                            )
                            .wrap(),
                        );
                    }
                    if gui.saves.is_locked_elsewhere {
                        ui.add(
                            egui::Label::new(RichText::new(crate::save::Store::LOCKED_ELSEWHERE).color(GOLD)).wrap(),
                        );
                    } else if gui.saves.saved.is_some() {
                        storage_risk(ui, gui);
                    }
                    entries(ui, gui, &Dialog::Title);
                });
                controller::prompts(ui, gui, &Dialog::Title);
            });
        });
    });
}
