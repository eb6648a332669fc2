//! Sprites, portraits and the pixel font, as egui textures.

use super::theme::WOOD;
use crate::{
    content::{Art, Face, Outfit, PORTRAIT_SIZE, Rgb, SPRITE_SIZE},
    seen::Icon,
};
use bevy_egui::egui::{self, Color32, Context, Rect, RichText, Stroke, Ui, pos2, vec2};
use std::{collections::HashMap, sync::Arc};

const MAX_ICONS: usize = 512;
const MAX_PORTRAITS: usize = 12;
/// The pixel font's letters stand this far apart.
const ADVANCE: usize = 8;

#[derive(Default)]
pub struct TextureCache {
    art: Arc<Art>,
    glyphs: bool,
    icons: HashMap<Icon, egui::TextureHandle>,
    headings: HashMap<String, egui::TextureHandle>,
    portraits: Vec<((Face, String, Outfit), egui::TextureHandle)>,
    pub backdrop: Option<egui::TextureHandle>,
}

pub fn texture(ctx: &Context, size: [usize; 2], pixels: &[[u8; 4]]) -> egui::TextureHandle {
    ctx.load_texture(
        "picture",
        egui::ColorImage::from_rgba_unmultiplied(size, pixels.as_flattened()),
        egui::TextureOptions::NEAREST,
    )
}

/// Screen pixels for each of a picture's. It may come out a little larger than asked, rather than a whole step smaller.
fn whole_zoom(asked: f32) -> f32 {
    (asked + 0.3).floor().max(1.0)
}

/// Paints on whole screen pixels, so that no row of a sprite comes out thicker than the next.
pub fn paint(ui: &Ui, texture: &egui::TextureHandle, bounds: Rect, tint: Color32) {
    let per_point = ui.pixels_per_point();
    let zoom = whole_zoom((bounds.size() * per_point / texture.size_vec2()).min_elem());
    let size = texture.size_vec2() * zoom / per_point;
    let corner = ((bounds.center() - size / 2.0) * per_point).round() / per_point;
    ui.painter().image(
        texture.id(),
        Rect::from_min_size(corner, size),
        Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
        tint,
    );
}

impl TextureCache {
    pub fn clear_if_stale(&mut self, art: &Arc<Art>, glyphs: bool) {
        if !Arc::ptr_eq(art, &self.art) || glyphs != self.glyphs || self.icons.len() + self.headings.len() > MAX_ICONS {
            *self =
                TextureCache { art: art.clone(), glyphs, backdrop: self.backdrop.take(), ..TextureCache::default() };
        }
    }

    pub fn icon(&mut self, ui: &Ui, icon: &Icon, bounds: Rect, tint: Color32) {
        if ui.is_rect_visible(bounds) {
            let picture = || icon.paint(&self.art, 0, self.glyphs).pixels;
            let texture =
                self.icons.entry(icon.clone()).or_insert_with(|| texture(ui.ctx(), [SPRITE_SIZE; 2], &picture()));
            paint(ui, texture, bounds, tint);
        }
    }

    pub fn portrait(&mut self, ui: &Ui, look: (&Face, &str, &Outfit), bounds: Rect, tint: Color32) {
        let (face, emotion, outfit) = look;
        let place = self.portraits.iter().position(|((a, b, c), _)| (a, b.as_str(), c) == look).unwrap_or_else(|| {
            self.portraits.truncate(MAX_PORTRAITS);
            let painted = texture(ui.ctx(), [PORTRAIT_SIZE; 2], &self.art.portrait(face, emotion, outfit).pixels);
            self.portraits.insert(0, ((face.clone(), emotion.into(), outfit.clone()), painted));
            0
        });
        ui.painter().rect_filled(bounds, 2, Color32::from_rgb(38, 44, 78) * tint);
        paint(ui, &self.portraits[place].1, bounds, tint);
        ui.painter().rect_stroke(bounds, 2, Stroke::new(2.0, WOOD), egui::StrokeKind::Outside);
    }

    /// Text in the pixel font, as large as fits up to `zoom`.
    pub fn heading(&mut self, ui: &mut Ui, text: &str, zoom: f32, color: Color32) {
        let width = text.chars().count() * ADVANCE + 2;
        let zoom = zoom.min((ui.available_width() / width as f32).floor());
        if zoom < 2.0 || !text.is_ascii() {
            ui.add(egui::Label::new(RichText::new(text).heading().color(color)).truncate());
            return;
        }
        let art = &self.art;
        let texture = self.headings.entry(text.into()).or_insert_with(|| {
            let mut pixels = vec![[0; 4]; width * SPRITE_SIZE];
            for (index, letter) in text.chars().enumerate().filter(|(_, letter)| *letter != ' ') {
                let glyph = art.paint(art.glyph_sprite(letter).as_str(), 0, Rgb([232; 3]));
                for (at, pixel) in glyph.pixels.into_iter().enumerate().filter(|(_, pixel)| pixel[3] > 0) {
                    if let Some(x) = (index * ADVANCE + at % SPRITE_SIZE).checked_sub(3).filter(|&x| x < width) {
                        // One letter's outline does not cover the stroke of the last.
                        let old = &mut pixels[at / SPRITE_SIZE * width + x];
                        *old = pixel.max(*old);
                    }
                }
            }
            texture(ui.ctx(), [width, SPRITE_SIZE], &pixels)
        });
        // As wide as it is painted, since over many letters a little larger is enough to cross the frame.
        let per_point = ui.pixels_per_point();
        let fitting = (ui.available_width() * per_point / width as f32).floor();
        let painted = whole_zoom(zoom * per_point).min(fitting) / per_point;
        let (_, rect) = ui.allocate_space(texture.size_vec2() * vec2(painted, zoom));
        paint(ui, texture, rect, color);
    }
}

#[cfg(test)]
mod tests {
    use super::TextureCache;
    use bevy_egui::egui::{self, Color32, Context, Rect, Shape};

    #[test]
    fn a_heading_stays_within_its_room_at_any_scale() {
        for (ratio, room) in (15..60).flat_map(|step| [135.0, 400.0].map(|room| (step as f32 / 20.0, room))) {
            let mut input = egui::RawInput::default();
            input.viewports.entry(egui::ViewportId::ROOT).or_default().native_pixels_per_point = Some(ratio);
            let mut bounds = Rect::NOTHING;
            let mut output = Context::default().run_ui(input, |ui| {
                ui.set_max_width(room);
                bounds = ui.max_rect().expand(1.0);
                TextureCache::default().heading(ui, "Workshop", 2.0, Color32::WHITE);
            });
            output.textures_delta.clear();
            let picture = output.shapes.iter().find(|it| matches!(it.shape, Shape::Mesh(_))).unwrap();
            let painted = picture.shape.visual_bounding_rect();
            assert!(bounds.left() <= painted.left() && painted.right() <= bounds.right(), "{ratio}: {painted}");
        }
    }
}
