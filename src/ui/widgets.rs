//! The pieces that several panels share.

use super::{
    Gui,
    theme::{EMBER, GOLD, GREEN, ICE, INK, RED, body, color32, small},
};
use crate::{
    content::{Light, OnOff},
    play::Dialog,
    seen::{Aperture, Icon, Line, LineKind, Message, NameClass, SeenItem, capitalized},
};
use bevy_egui::egui::{
    self, Align, Align2, Color32, FontId, Layout, Rect, Response, RichText, Sense, Stroke, Ui, Vec2, pos2, vec2,
};
use egui::text::LayoutJob;

pub const ROW_HEIGHT: f32 = 34.0;

/// An item that is being dragged.
#[derive(Clone)]
pub struct Dragged(pub SeenItem);

pub fn append(job: &mut LayoutJob, text: &str, font: FontId, color: Color32) {
    job.append(text, 0.0, egui::TextFormat { valign: Align::Center, ..egui::TextFormat::simple(font, color) });
}

/// In the colour of its class, with the mark that says the same.
pub fn append_name(job: &mut LayoutJob, name: &str, name_class: NameClass, font: FontId) {
    append(job, format!("{name} {}", name_class.mark()).trim_end(), font, color32(name_class.color()));
}

/// What is worth knowing of an item at a glance.
pub fn item_state_text(item: &SeenItem) -> String {
    let percent = |(left, full): (i32, i32)| {
        format!("{}%", (i64::from(left) * 100 + i64::from(full) - 1) / i64::from(full.max(1)))
    };
    let words = [
        (item.cursed == Some(true)).then(|| "cursed".into()),
        item.equipped.then(|| "equipped".into()),
        item.locked.then(|| "locked".into()),
        (item.on && item.apparent.has::<OnOff>()).then(|| {
            match item.aperture {
                Aperture::Closed => "closed",
                Aperture::Beam(_) => "beam",
                Aperture::Open if item.apparent.has::<Light>() => "lit",
                Aperture::Open => "on",
            }
            .into()
        }),
        item.fuel.filter(|(left, full)| left < full).map(percent),
        item.charges.map(|(left, full)| format!("{left}/{full}")),
        item.counters
            .iter()
            .flatten()
            .find(|counter| !counter.name.is_empty())
            .map(|counter| format!("{} {}", counter.name, counter.amount())),
        item.durability.filter(|(left, full)| left * 3 <= *full).map(|_| "worn thin".into()),
    ];
    words.into_iter().flatten().collect::<Vec<String>>().join(", ")
}

pub fn bar(ui: &mut Ui, height: f32, fraction: f32, color: Color32, text: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let filled = Rect::from_min_size(rect.min, vec2(rect.width() * fraction.clamp(0.0, 1.0), height));
    ui.painter().rect(rect, 2, INK, ui.visuals().widgets.inactive.bg_stroke, egui::StrokeKind::Outside);
    ui.painter().rect_filled(filled, 2, color);
    ui.painter().rect_filled(filled.with_max_y(filled.min.y + height / 3.0), 2, Color32::from_white_alpha(14));
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, small(), Color32::WHITE);
    response
}

/// A part of a panel, laid out on its own.
pub fn child_ui(ui: &mut Ui, rect: Rect) -> Ui {
    let mut inner = ui.new_child(egui::UiBuilder::new().max_rect(rect).layout(Layout::top_down(Align::Min)));
    inner.shrink_clip_rect(rect.expand(2.0));
    inner
}

pub fn scroll_area(name: &str, height: f32) -> egui::ScrollArea {
    egui::ScrollArea::vertical().id_salt(name).max_height(height).min_scrolled_height(height).auto_shrink([false, true])
}

/// One line of a list.
#[derive(Default)]
pub struct Row<'a> {
    pub key: Option<char>,
    pub icon: Option<&'a Icon>,
    pub text: &'a str,
    pub name_class: Option<NameClass>,
    pub detail: &'a str,
    pub highlighted: bool,
    pub indent: f32,
    pub is_compact: bool,
    pub is_draggable: bool,
}

impl<'a> Row<'a> {
    pub fn of_item(item: &'a SeenItem, detail: &'a str) -> Row<'a> {
        Row {
            key: item.letter,
            icon: Some(&item.icon),
            text: &item.label,
            name_class: Some(item.name_class),
            detail,
            ..Row::default()
        }
    }
}

impl Gui<'_> {
    pub(super) fn row(&mut self, ui: &mut Ui, row: Row) -> Response {
        let height = if row.is_compact { 21.0 } else { ROW_HEIGHT };
        let sense = if row.is_draggable { Sense::CLICK | Sense::DRAG } else { Sense::CLICK };
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), sense);
        if row.highlighted && self.ui_state.scroll_to_highlight {
            response.scroll_to_me(None);
        }
        if !ui.is_rect_visible(rect) {
            return response;
        }
        if row.highlighted {
            ui.painter().rect(rect, 2, self.colors.chosen, Stroke::new(1.0, EMBER), egui::StrokeKind::Inside);
        } else if response.contains_pointer() && self.ui_state.device.is_keyboard() {
            ui.painter().rect_filled(rect, 2, self.colors.hovered);
        }
        let mut left = rect.left() + 4.0 + row.indent;
        let middle = rect.center().y;
        if let Some(key) = row.key.filter(|_| self.ui_state.device.is_keyboard()) {
            ui.painter().text(pos2(left + 6.0, middle), Align2::CENTER_CENTER, key, FontId::monospace(13.0), GOLD);
        }
        left += if self.ui_state.device.is_keyboard() { 17.0 } else { 2.0 };
        if let Some(icon) = row.icon {
            let side = if row.is_compact { 16.0 } else { 32.0 };
            self.textures.icon(
                ui,
                icon,
                Rect::from_center_size(pos2(left + side / 2.0, middle), Vec2::splat(side)),
                Color32::WHITE,
            );
            left += side + 5.0;
        }
        let font = if row.is_compact { FontId::proportional(14.0) } else { body() };
        let room = rect.right() - 6.0 - left;
        let mut name = LayoutJob::default();
        let mut detail = LayoutJob::default();
        match row.name_class {
            Some(name_class) => append_name(&mut name, row.text, name_class, font),
            None => append(&mut name, row.text, font, self.colors.text),
        }
        append(&mut detail, row.detail, small(), if row.detail.starts_with("cursed") { RED } else { self.colors.weak });
        // A tall row has room for two lines, so that long names are not cut short.
        let fitted = |mut job: LayoutJob, max_width| {
            job.wrap = egui::text::TextWrapping {
                max_width,
                max_rows: if row.is_compact { 1 } else { 2 },
                break_anywhere: row.is_compact,
                ..Default::default()
            };
            ui.painter().layout_job(job)
        };
        let detail = fitted(detail, room * 0.62);
        let name = fitted(name, room - detail.size().x - 6.0);
        ui.painter().galley(
            pos2(rect.right() - 6.0 - detail.size().x, middle - detail.size().y / 2.0),
            detail,
            self.colors.weak,
        );
        ui.painter().galley(pos2(left, middle - name.size().y / 2.0), name, self.colors.text);
        response
    }

    /// A square button or place for an item, with a small label in each of two corners.
    pub(super) fn slot(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        response: &Response,
        icon: Option<(&Icon, Color32)>,
        labels: [&str; 2],
    ) {
        let is_pointed_at =
            response.contains_pointer() && (self.ui_state.device.is_keyboard() || response.is_pointer_button_down_on());
        let (fill, border) =
            if is_pointed_at { (self.colors.hovered, EMBER) } else { (self.colors.raised, self.colors.border) };
        ui.painter().rect(rect, 3, fill, Stroke::new(1.0, border), egui::StrokeKind::Inside);
        if let Some((icon, tint)) = icon {
            self.textures.icon(ui, icon, Rect::from_center_size(rect.center(), Vec2::splat(32.0)), tint);
        }
        for (label, corner, color) in
            [(labels[0], Align2::LEFT_TOP, GOLD), (labels[1], Align2::RIGHT_BOTTOM, self.colors.text)]
        {
            let text = ui.painter().layout_no_wrap(label.into(), FontId::monospace(10.5), color);
            let place = corner.align_size_within_rect(text.size(), rect.shrink(2.0));
            ui.painter().rect_filled(place, 2, INK.gamma_multiply(0.75));
            ui.painter().galley(place.min, text, color);
        }
    }

    pub(super) fn icon(&mut self, ui: &mut Ui, icon: &Icon, side: f32) -> Response {
        let (rect, response) = ui.allocate_exact_size(Vec2::splat(side), Sense::hover());
        self.textures.icon(ui, icon, rect, Color32::WHITE);
        response
    }

    pub(super) fn caption(&self, ui: &mut Ui, text: &str) {
        ui.label(RichText::new(text.to_uppercase()).size(11.5).extra_letter_spacing(1.2).color(EMBER));
    }

    pub(super) fn weak_text(&self, ui: &mut Ui, text: impl Into<String>) {
        ui.add(egui::Label::new(RichText::new(text).font(small()).color(self.colors.weak)).wrap());
    }

    pub(super) fn lines(&self, ui: &mut Ui, lines: &[Line]) {
        for line in lines {
            // The marks say what the colours do.
            let (mark, color) = match line.kind {
                LineKind::Flavor => ("", self.colors.weak),
                LineKind::Fact => ("", self.colors.text),
                LineKind::Active => ("● ", GOLD),
                LineKind::Dormant => ("○ ", self.colors.weak),
                LineKind::Better => ("▲ ", GREEN),
                LineKind::Worse => ("▼ ", RED),
                LineKind::Next => ("→ ", ICE),
            };
            let text = RichText::new(format!("{mark}{}", line.text)).size(14.0).color(color);
            ui.add(egui::Label::new(if line.kind == LineKind::Flavor { text.italics() } else { text }).wrap());
        }
    }

    pub(super) fn item_name(&mut self, ui: &mut Ui, item: &SeenItem) {
        ui.horizontal(|ui| {
            self.icon(ui, &item.icon, 32.0);
            let mut name = LayoutJob::default();
            append_name(&mut name, &capitalized(&item.label), item.name_class, FontId::proportional(17.0));
            ui.add(egui::Label::new(name).wrap());
        });
    }

    pub(super) fn item_card(&mut self, ui: &mut Ui, item: &SeenItem) {
        self.item_name(ui, item);
        self.lines(ui, &self.seen.describe(item.serial));
    }

    pub(super) fn item_tooltip(&mut self, response: &Response, item: &SeenItem) {
        if self.has_tooltips()
            && self.ui_state.device.is_keyboard()
            && !egui::DragAndDrop::has_any_payload(&response.ctx)
        {
            response.clone().on_hover_ui(|ui| self.item_card(ui, item));
        }
    }

    /// egui keeps an open tooltip up even when a dialog opens under it.
    fn has_tooltips(&self) -> bool {
        self.ui_state.dialog().is_none()
    }

    pub(super) fn tooltip(&self, response: &Response, text: impl Into<egui::WidgetText>) {
        if self.has_tooltips() {
            response.clone().on_hover_text(text);
        }
    }

    /// The page lays its own file picker over this; see `web/picker.js`.
    #[cfg(target_arch = "wasm32")]
    pub(super) fn file_button(&mut self, ui: &mut Ui, label: &str) {
        let response = ui.button(label);
        let is_on_top = ui.ctx().layer_id_at(response.rect.center()).is_none_or(|top| top == ui.layer_id());
        self.picker = is_on_top.then(|| (response.interact_rect, response.has_focus()));
    }

    pub(super) fn message(&self, message: &Message, repeats: usize, is_old: bool) -> LayoutJob {
        let mut job = LayoutJob::default();
        let mut rest = message.text.as_str();
        let font = FontId::proportional(14.5);
        let color = self.colors.tone(message.tone).gamma_multiply(if is_old && !self.settings.high_contrast {
            0.62
        } else {
            1.0
        });
        for (name, name_class) in &message.names {
            if let Some((before, after)) = rest.split_once(name.as_str()) {
                append(&mut job, before, font.clone(), color);
                match name_class {
                    // In a sentence its mark would read as a question.
                    NameClass::Unknown => append(&mut job, name, font.clone(), color32(name_class.color())),
                    _ => append_name(&mut job, name, *name_class, font.clone()),
                }
                rest = after;
            }
        }
        append(&mut job, rest, font, color);
        if repeats > 1 {
            append(&mut job, &format!(" ×{repeats}"), small(), self.colors.weak);
        }
        job
    }

    /// The last messages, oldest first, with repeats counted.
    pub(super) fn messages(&self, ui: &mut Ui, most: usize) {
        let recent: Vec<&Message> = self.seen.log_since(self.seen.log_total().saturating_sub(most)).collect();
        ui.spacing_mut().item_spacing.y = 1.0;
        for same in recent.chunk_by(|a, b| a.text == b.text) {
            let message = same[same.len() - 1];
            let is_old = message.turn + 1 < self.cache.status.turn && self.ui_state.dialog() != Some(&Dialog::Log);
            ui.add(egui::Label::new(self.message(message, same.len(), is_old)).wrap());
        }
    }
}
