//! The panels around the map, and what floats on it.

mod card;
mod guardian;
mod hints;
mod look;
pub(super) mod minimap;
mod roster;
mod shutter;
mod toolbar;
mod vitals;

use super::{
    Gui, NARROW,
    theme::WOOD,
    widgets::{Dragged, Row, item_state_text},
};
use crate::{
    play::{Button, Command, Dialog, Intent},
    seen::{Message, SeenItem},
};
use bevy_egui::egui::{self, Align, Align2, Context, Layout, Rect, RichText, Sense, Ui, pos2, vec2};

const SIDE_WIDTH: f32 = 288.0;
const LOG_LINE: f32 = 18.0;

#[derive(Default)]
pub struct HudState {
    hint: hints::ActiveHint,
}

/// Returns what is left for the map.
pub fn show(ui: &mut Ui, gui: &mut Gui, state: &mut HudState) -> Rect {
    if ui.available_width() < 100.0 {
        return ui.available_rect_before_wrap();
    }
    let frame = gui.colors.panel_frame();
    let height = ui.available_height();
    let has_side = ui.available_width() >= NARROW;
    if !has_side {
        egui::Panel::top("vitals").resizable(false).frame(frame).show(ui, |ui| vitals::strip(ui, gui));
    } else {
        egui::Panel::right("side").resizable(false).exact_size(SIDE_WIDTH).frame(frame).show(ui, |ui| side(ui, gui));
    }
    let log_height = LOG_LINE * if height < 500.0 { 2.0 } else { 4.0 };
    let bottom_height = log_height + toolbar::height(ui.available_width() - 16.0) + 20.0;
    egui::Panel::bottom("log").resizable(false).exact_size(bottom_height).frame(frame).show(ui, |ui| {
        log(ui, gui, log_height);
        toolbar::show(ui, gui);
    });
    let map = ui.available_rect_before_wrap();
    let pixels = map * ui.pixels_per_point();
    gui.viewport.area = bevy::math::Rect::new(pixels.min.x, pixels.min.y, pixels.max.x, pixels.max.y);
    if gui.ui_state.dialog().is_none() {
        let corner = minimap::corner(ui.ctx(), gui, map);
        let mut beside = if !has_side || map.width() < 560.0 {
            map.with_min_y(corner.bottom())
        } else {
            map.with_max_x(corner.left())
        };
        shutter::show(ui.ctx(), gui, map);
        guardian::show(ui.ctx(), gui, map);
        look::tooltip(ui.ctx(), gui, map);
        if let Some((card, age)) = gui.ui_state.card.clone() {
            card::show(ui.ctx(), gui, map, &card, age);
            return map;
        }
        if !has_side && gui.ui_state.cursor.is_none() {
            let room = Rect::from_min_max(
                map.min + vec2(6.0, 8.0),
                pos2(corner.left() - 6.0, map.top() + map.height() * 0.26),
            );
            beside.min.y = beside.min.y.max(roster::over_the_map(ui.ctx(), gui, room));
        }
        banner(ui.ctx(), gui, state, if gui.ui_state.cursor.is_some() { map } else { beside });
    }
    map
}

/// One thing at a time speaks over the map.
fn banner(ctx: &Context, gui: &mut Gui, state: &mut HudState, map: Rect) {
    let hint = state.hint.current(gui);
    if hint.is_none() && gui.ui_state.cursor.is_none() && !gui.autoplay.is_replaying() {
        return;
    }
    let area = egui::Area::new("banner".into()).order(egui::Order::Foreground).fade_in(false).pivot(Align2::CENTER_TOP);
    area.fixed_pos(map.center_top() + vec2(0.0, 6.0)).show(ctx, |ui| {
        gui.colors.card(WOOD).inner_margin(6).show(ui, |ui| {
            let (text, buttons) = match (&gui.ui_state.cursor, hint) {
                _ if gui.autoplay.is_replaying() => (
                    match gui.ui_state.device.is_keyboard() {
                        true => "Watching a replay. Enter skips to its end; Escape takes over.".into(),
                        false => "Watching a replay.".into(),
                    },
                    vec![("Skip", Some(Intent::FinishReplay)), ("Take over", Some(Intent::Cancel))],
                ),
                (Some(cursor), _) => (
                    look::prompt(cursor, gui),
                    vec![(look::verb(cursor), Some(Intent::Confirm)), ("Cancel", Some(Intent::Cancel))],
                ),
                (None, hint) => (hint.unwrap_or_default(), vec![("OK", None)]),
            };
            let width = (map.width() - 30.0).min(560.0);
            ui.allocate_ui_with_layout(vec2(width, 28.0), Layout::right_to_left(Align::Center), |ui| {
                ui.set_width(width);
                for (label, intent) in buttons.into_iter().rev() {
                    let button = if intent == Some(Intent::Cancel) { Button::East } else { Button::South };
                    let label = match gui.ui_state.device.lettering() {
                        // A hint goes by itself.
                        Some(_) if intent.is_none() => continue,
                        Some(lettering) => format!("{}: {label}", lettering.name(button)),
                        None => label.into(),
                    };
                    if ui.button(label).clicked() {
                        match intent {
                            Some(intent) => gui.send(intent),
                            None => state.hint.dismiss(gui.settings),
                        }
                    }
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(egui::Label::new(RichText::new(text).size(14.0)).wrap())
                });
            });
        });
    });
}

fn log(ui: &mut Ui, gui: &mut Gui, height: f32) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK);
    let recent: Vec<&Message> = gui.seen.log_since(gui.seen.log_total().saturating_sub(60)).collect();
    let mut shown = Vec::new();
    let mut room = height + 1.0;
    for same in recent.chunk_by(|a, b| a.text == b.text).rev() {
        let message = same[same.len() - 1];
        let mut job = gui.message(message, same.len(), message.turn + 1 < gui.cache.status.turn);
        job.wrap = egui::text::TextWrapping {
            max_width: rect.width(),
            max_rows: (height / LOG_LINE) as usize,
            ..Default::default()
        };
        let text = ui.painter().layout_job(job);
        room -= text.rows.len() as f32 * LOG_LINE;
        if room < 0.0 {
            break;
        }
        shown.push((rect.top() + room - 1.0, text));
    }
    for (top, text) in shown {
        ui.painter().galley(pos2(rect.left(), top), text, gui.colors.text);
    }
    gui.send_if_clicked(&response, Intent::Command(Command::Log));
}

fn side(ui: &mut Ui, gui: &mut Gui) {
    // The vitals stay put while the pack scrolls, unless they would leave it no room.
    let is_tall = ui.available_height() >= 450.0;
    if is_tall {
        vitals::column(ui, gui);
    }
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        if !is_tall {
            vitals::column(ui, gui);
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        roster::at_the_side(ui, gui);
        let cache = gui.cache;
        let status = &gui.cache.status;
        let letters = cache.pack.iter().filter(|item| item.letter.is_some()).count();
        let load = format!("pack  {letters}/26 · weight {:.0}/{}", status.burden, status.carry);
        for (caption, equipped) in [("equipped", true), (load.as_str(), false)] {
            ui.add_space(8.0);
            gui.caption(ui, caption);
            ui.add_space(2.0);
            for item in cache.pack.iter().filter(|item| item.equipped == equipped) {
                let state = item_state_text(&SeenItem { equipped: false, ..item.clone() });
                let response = gui.row(
                    ui,
                    Row {
                        is_compact: true,
                        is_draggable: gui.ui_state.device.is_keyboard(),
                        ..Row::of_item(item, &state)
                    },
                );
                response.dnd_set_drag_payload(Dragged(item.clone()));
                gui.item_tooltip(&response, item);
                if response.clicked() {
                    gui.ui_state.open(Dialog::Pack);
                    gui.ui_state.pack.item = Some(item.serial);
                    gui.ui_state.pack.chosen = true;
                    gui.ui_state.pack.opened = true;
                }
            }
        }
    });
}
