//! The panels around the map, and what floats on it.

mod hints;
mod look;
pub(super) mod minimap;
mod toolbar;
mod vitals;

use super::*;

const SIDE_WIDTH: f32 = 288.0;
const LOG_LINE: f32 = 18.0;

#[derive(Default)]
pub struct Kept {
    hint: hints::Showing,
}

/// Returns what is left for the map.
pub fn show(ui: &mut Ui, desk: &mut Desk, kept: &mut Kept) -> Rect {
    if ui.available_width() < 100.0 {
        return ui.available_rect_before_wrap();
    }
    let (frame, height) = (desk.colors.panel_frame(), ui.available_height());
    if ui.available_width() < NARROW {
        egui::Panel::top("vitals").resizable(false).frame(frame).show(ui, |ui| vitals::strip(ui, desk));
    } else {
        egui::Panel::right("side").resizable(false).exact_size(SIDE_WIDTH).frame(frame).show(ui, |ui| side(ui, desk));
    }
    let log_height = LOG_LINE * if height < 500.0 { 2.0 } else { 4.0 };
    let bottom_height = log_height + toolbar::height(ui.available_width() - 16.0) + 20.0;
    egui::Panel::bottom("log").resizable(false).exact_size(bottom_height).frame(frame).show(ui, |ui| {
        log(ui, desk, log_height);
        toolbar::show(ui, desk);
    });
    let map = ui.available_rect_before_wrap();
    let pixels = map * ui.pixels_per_point();
    desk.viewport.area = bevy::math::Rect::new(pixels.min.x, pixels.min.y, pixels.max.x, pixels.max.y);
    if desk.sitting.dialog().is_none() {
        let corner = minimap::corner(ui.ctx(), desk, map);
        let beside = if map.width() < 560.0 { map.with_min_y(corner.bottom()) } else { map.with_max_x(corner.left()) };
        look::tooltip(ui.ctx(), desk, map);
        banner(ui.ctx(), desk, kept, if desk.sitting.cursor.is_some() { map } else { beside });
    }
    map
}

/// One thing at a time speaks over the map.
fn banner(ctx: &Context, desk: &mut Desk, kept: &mut Kept, map: Rect) {
    let hint = kept.hint.current(desk);
    if hint.is_none() && desk.sitting.cursor.is_none() && !desk.driver.is_replaying() {
        return;
    }
    let area = egui::Area::new("banner".into()).order(egui::Order::Foreground).fade_in(false).pivot(Align2::CENTER_TOP);
    area.fixed_pos(map.center_top() + vec2(0.0, 6.0)).show(ctx, |ui| {
        desk.colors.card(WOOD).inner_margin(6).show(ui, |ui| {
            let (text, buttons) = match (desk.sitting.cursor, hint) {
                _ if desk.driver.is_replaying() => (
                    "Watching a replay. Enter skips to its end; Escape takes over.".into(),
                    vec![("Skip", Some(Intent::FinishReplay)), ("Take over", Some(Intent::Cancel))],
                ),
                (Some(cursor), _) => (
                    look::prompt(cursor, desk),
                    vec![(look::verb(cursor), Some(Intent::Confirm)), ("Cancel", Some(Intent::Cancel))],
                ),
                (None, hint) => (hint.unwrap_or_default(), vec![("OK", None)]),
            };
            let width = (map.width() - 30.0).min(560.0);
            ui.allocate_ui_with_layout(vec2(width, 28.0), Layout::right_to_left(Align::Center), |ui| {
                ui.set_width(width);
                for (label, intent) in buttons.into_iter().rev() {
                    if ui.button(label).clicked() {
                        intent.map_or_else(|| kept.hint.dismiss(desk.settings), |intent| desk.intents.push(intent));
                    }
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(egui::Label::new(RichText::new(text).size(14.0)).wrap())
                });
            });
        });
    });
}

fn log(ui: &mut Ui, desk: &mut Desk, height: f32) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK);
    let recent: Vec<&Message> = desk.seen.log_since(desk.seen.log_total().saturating_sub(60)).collect();
    let (mut shown, mut room) = (Vec::new(), height + 1.0);
    for same in recent.chunk_by(|a, b| a.text == b.text).rev() {
        let message = same[same.len() - 1];
        let mut job = desk.message(message, same.len(), message.turn + 1 < desk.glance.status.turn);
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
    shown.into_iter().for_each(|(top, text)| ui.painter().galley(pos2(rect.left(), top), text, desk.colors.text));
    desk.ask_if_clicked(&response, Intent::Command(Command::Log));
}

fn side(ui: &mut Ui, desk: &mut Desk) {
    // The vitals stay put while the pack scrolls, unless they would leave it no room.
    let is_tall = ui.available_height() >= 450.0;
    if is_tall {
        vitals::column(ui, desk);
    }
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        if !is_tall {
            vitals::column(ui, desk);
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let (glance, status) = (desk.glance, &desk.glance.status);
        let load = format!("pack  {}/26 · weight {:.0}/{}", glance.pack.len(), status.burden, status.carry);
        for (caption, equipped) in [("equipped", true), (load.as_str(), false)] {
            ui.add_space(8.0);
            desk.caption(ui, caption);
            ui.add_space(2.0);
            for item in glance.pack.iter().filter(|item| item.equipped == equipped) {
                let state = state_of(&SeenItem { equipped: false, ..item.clone() });
                let response =
                    desk.row(ui, Row { is_low: true, drags: !desk.sitting.touch, ..Row::of_item(item, &state) });
                response.dnd_set_drag_payload(Dragged(item.clone()));
                desk.item_tooltip(&response, item);
                if response.clicked() {
                    desk.sitting.open(Dialog::Pack);
                    (desk.sitting.pack.item, desk.sitting.pack.chosen, desk.sitting.pack.opened) =
                        (Some(item.serial), true, true);
                }
            }
        }
    });
}
