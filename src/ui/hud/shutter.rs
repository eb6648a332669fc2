//! The shutter's three settings and the sparks, which float on the map so that each is one click or tap.

use super::toolbar::key_label;
use crate::{
    content::Shuttering,
    play::{Command, Intent},
    seen::{Icon, ShutterSetting, Tone},
    ui::{
        Gui,
        theme::{GOLD, INK},
    },
};
use bevy_egui::egui::{
    self, Align2, Color32, Context, FontId, Rect, Response, Sense, Stroke, StrokeKind, Ui, Vec2, vec2,
};

const SIDE: f32 = 42.0;
const GAP: f32 = 3.0;

pub fn show(ctx: &Context, gui: &mut Gui, map: Rect) {
    let status = &gui.cache.status;
    let has_powers = status.calling.is_some() || status.sparks > 0;
    let has_room = map.width() >= 4.0 * (SIDE + GAP) + 12.0 && map.height() >= SIDE + 12.0;
    if !has_room || gui.ui_state.cursor.is_some() || !(gui.cache.has_shutter || has_powers) {
        return;
    }
    let area = egui::Area::new("shutter".into()).fade_in(false).pivot(Align2::LEFT_BOTTOM);
    area.fixed_pos(map.left_bottom() + vec2(6.0, -6.0)).show(ctx, |ui| {
        ui.spacing_mut().item_spacing.x = GAP;
        ui.horizontal(|ui| {
            settings(ui, gui);
            if has_powers {
                let sparks = gui.cache.status.sparks.to_string();
                let response =
                    button(ui, gui, "icon_spark", gui.cache.can_learn, [&key_label(gui, Command::Powers), &sparks]);
                gui.tooltip(&response, "Powers, and the sparks that buy them");
                gui.send_if_clicked(&response, Intent::Command(Command::Powers));
            }
        });
    });
}

fn settings(ui: &mut Ui, gui: &mut Gui) {
    let now = gui.cache.status.shuttering;
    let toggles_to = if now == Shuttering::Closed { Shuttering::Open } else { Shuttering::Closed };
    let settings = [
        (
            Shuttering::Open,
            "icon_shutter_open",
            Intent::SetShutter(ShutterSetting::Open),
            "Open: you see and strike true, and are seen",
        ),
        (
            Shuttering::Closed,
            "icon_shutter_closed",
            Intent::SetShutter(ShutterSetting::Closed),
            "Closed: you creep and heal, but fight shapes",
        ),
        (
            Shuttering::Beam,
            "icon_shutter_beam",
            Intent::Command(Command::Beam),
            "Beam: it lights one way, and dazzles eyes that are used to the dark",
        ),
    ];
    for (setting, sprite, intent, meaning) in settings {
        let key = match setting {
            Shuttering::Beam => key_label(gui, Command::Beam),
            _ if setting == toggles_to => key_label(gui, Command::Shutter),
            _ => String::new(),
        };
        let would_dazzle = setting == Shuttering::Beam
            && gui.cache.creatures.iter().any(|creature| gui.seen.would_dazzle(creature.cell, creature));
        let response = button(ui, gui, sprite, setting == now, [&key, ""]);
        if would_dazzle {
            let middle = response.rect.right_top() + vec2(-8.0, 2.0);
            ui.painter().circle_filled(middle, 9.0, GOLD);
            ui.painter().text(middle, Align2::CENTER_CENTER, "!", FontId::monospace(16.0), INK);
        }
        gui.send_if_clicked(&response, intent);
        if response.long_touched() {
            gui.ui_state.notify(Tone::Plain, meaning);
        } else if gui.ui_state.device.is_keyboard() {
            gui.tooltip(&response, meaning);
        }
    }
}

fn button(ui: &mut Ui, gui: &mut Gui, sprite: &str, is_lit: bool, labels: [&str; 2]) -> Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(SIDE), Sense::CLICK);
    let tint = if is_lit { Color32::WHITE } else { Color32::from_gray(150) };
    gui.slot(ui, rect, &response, Some((&Icon::mark(sprite), tint)), labels);
    if is_lit {
        ui.painter().rect_stroke(rect, 3, Stroke::new(2.0, GOLD), StrokeKind::Inside);
    }
    response
}
