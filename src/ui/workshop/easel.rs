//! The sprite editor. A stroke is an edit of the sprite's rows.

use crate::{
    content::{
        Art, Rgb, SPRITE_SIZE, Section,
        editing::{Edit, Typed, quoted, read_tolerantly},
    },
    ui::{
        Gui,
        theme::{GOLD, small},
    },
};
use bevy_egui::egui::{self, Color32, Pos2, Rect, RichText, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};

const CLEAR: char = '.';
const LAST: usize = SPRITE_SIZE - 1;

/// A column and a row.
type Pixel = (usize, usize);
type Grid = [[char; SPRITE_SIZE]; SPRITE_SIZE];

#[derive(Clone, Copy, Default, PartialEq)]
enum Tool {
    #[default]
    Pencil,
    Fill,
    Dropper,
}

pub struct Easel {
    tool: Tool,
    ink: char,
    is_mirrored: bool,
    frame: usize,
    /// Where the stroke has got to.
    last: Option<Pixel>,
}

impl Default for Easel {
    fn default() -> Easel {
        Easel { tool: Tool::Pencil, ink: '3', is_mirrored: false, frame: 0, last: None }
    }
}

fn color_of(art: &Art, letter: char, tint: Rgb) -> Color32 {
    let [r, g, b, a] = art.sprite_ink(letter, tint);
    Color32::from_rgba_unmultiplied(r, g, b, a)
}

fn grid_of(rows: Typed) -> Option<Grid> {
    let row = |row: Typed| row.string()?.chars().collect::<Vec<_>>().try_into().ok();
    rows.children().map(row).collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// With no gaps, however fast the pointer has moved.
fn line(from: Pixel, to: Pixel) -> impl Iterator<Item = Pixel> {
    let steps = from.0.abs_diff(to.0).max(from.1.abs_diff(to.1)).max(1);
    let along = move |a: usize, b: usize, step: usize| (a * (steps - step) + b * step + steps / 2) / steps;
    (0..=steps).map(move |step| (along(from.0, to.0, step), along(from.1, to.1, step)))
}

fn fill(grid: &mut Grid, start: Pixel, ink: char) {
    let old = grid[start.1][start.0];
    let mut waiting = vec![start];
    while let Some((x, y)) = waiting.pop().filter(|_| old != ink) {
        if grid[y][x] == old {
            grid[y][x] = ink;
            waiting.extend([
                (x.saturating_sub(1), y),
                ((x + 1).min(LAST), y),
                (x, y.saturating_sub(1)),
                (x, (y + 1).min(LAST)),
            ]);
        }
    }
}

impl Easel {
    /// `text` is a sprite's entry, and `tint` the colour of what it is for.
    pub fn show(&mut self, ui: &mut Ui, gui: &mut Gui, text: &str, tint: Rgb) -> Vec<Edit> {
        let root = read_tolerantly(text);
        let entry = Typed::new(text, &root, Section::Sprites.schema());
        let more = entry.field("more").into_iter().flat_map(Typed::children);
        let frames: Vec<Typed> = entry.field("rows").into_iter().chain(more).collect();
        self.frame = self.frame.min(frames.len().saturating_sub(1));
        let painted = frames.get(self.frame).filter(|_| entry.field("png").is_none());
        let Some((rows, before)) = painted.and_then(|&rows| Some((rows, grid_of(rows)?))) else {
            gui.weak_text(ui, "Only a sprite of 16 rows can be painted here. A PNG is for a paint program, and is reloaded as you save it.");
            return Vec::new();
        };
        let mut grid = before;
        self.tools(ui, &mut grid, frames.len());
        let art = &gui.session.catalog().art;
        self.canvas(ui, art, &mut grid, tint);
        self.palette(ui, gui, art, tint);
        gui.weak_text(ui, "The first four colours follow the owner's own. The right button rubs out.");
        let changed = rows.children().zip(grid.iter().zip(before)).filter(|(_, (now, before))| *now != before);
        changed.map(|(row, (now, _))| row.replaced(quoted(&String::from_iter(now)))).collect()
    }

    fn tools(&mut self, ui: &mut Ui, grid: &mut Grid, frames: usize) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().button_padding = vec2(6.0, 3.0);
            let word = |text: &str| RichText::new(text).font(small());
            for (tool, name) in [(Tool::Pencil, "Pencil"), (Tool::Fill, "Fill"), (Tool::Dropper, "Dropper")] {
                ui.selectable_value(&mut self.tool, tool, word(name));
            }
            ui.checkbox(&mut self.is_mirrored, word("Mirror"));
            if ui.button(word("Flip")).clicked() {
                grid.iter_mut().for_each(|row| row.reverse());
            }
            if ui.button(word("Clear")).clicked() {
                *grid = [[CLEAR; SPRITE_SIZE]; SPRITE_SIZE];
            }
            for frame in (0..frames).filter(|_| frames > 1) {
                ui.selectable_value(&mut self.frame, frame, word(&format!("Frame {}", frame + 1)));
            }
        });
    }

    fn canvas(&mut self, ui: &mut Ui, art: &Art, grid: &mut Grid, tint: Rgb) {
        let room = ui.available_width().min(ui.ctx().viewport_rect().height() - 330.0);
        let side = (room / SPRITE_SIZE as f32).floor().clamp(12.0, 32.0);
        let (rect, response) =
            ui.allocate_exact_size(Vec2::splat(side * SPRITE_SIZE as f32), Sense::CLICK | Sense::DRAG);
        let pixel_at = |at: Pos2| {
            let at = (at - rect.min) / side;
            ((at.x as usize).min(LAST), (at.y as usize).min(LAST))
        };
        let is_rubbing = response.secondary_clicked()
            || ui.input(|input| input.pointer.secondary_down() || input.pointer.secondary_released());
        if let Some(to) = response.interact_pointer_pos().map(pixel_at) {
            let from = self.last.or(ui.input(|input| input.pointer.press_origin()).map(pixel_at)).unwrap_or(to);
            self.stroke(grid, from, to, if is_rubbing { CLEAR } else { self.ink });
        }
        self.last = response.interact_pointer_pos().filter(|_| response.is_pointer_button_down_on()).map(pixel_at);
        let square = |(x, y): Pixel| Rect::from_min_size(rect.min + vec2(x as f32, y as f32) * side, Vec2::splat(side));
        for (x, y) in (0..SPRITE_SIZE).flat_map(|y| (0..SPRITE_SIZE).map(move |x| (x, y))) {
            ui.painter().rect_filled(square((x, y)), 0, Color32::from_gray(if (x + y) % 2 == 0 { 84 } else { 96 }));
            ui.painter().rect_filled(square((x, y)), 0, color_of(art, grid[y][x], tint));
        }
        if let Some(hovered) = response.hover_pos().map(pixel_at) {
            ui.painter().rect_stroke(square(hovered), 0, Stroke::new(1.5, GOLD), StrokeKind::Inside);
        }
    }

    fn stroke(&mut self, grid: &mut Grid, from: Pixel, to: Pixel, ink: char) {
        let is_mirrored = self.is_mirrored;
        let both_sides = |(x, y): Pixel| std::iter::once((x, y)).chain(is_mirrored.then_some((LAST - x, y)));
        match self.tool {
            Tool::Pencil => line(from, to).flat_map(both_sides).for_each(|(x, y)| grid[y][x] = ink),
            Tool::Fill if self.last.is_none() => both_sides(to).for_each(|start| fill(grid, start, ink)),
            Tool::Fill => {}
            Tool::Dropper => self.ink = grid[to.1][to.0],
        }
    }

    fn palette(&mut self, ui: &mut Ui, gui: &Gui, art: &Art, tint: Rgb) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = Vec2::splat(2.0);
            let mut letters: Vec<char> = art.letters().collect();
            letters.sort_by_key(|letter| !letter.is_ascii_digit());
            for letter in letters {
                let (rect, response) = ui.allocate_exact_size(Vec2::splat(26.0), Sense::CLICK);
                ui.painter().rect_filled(rect, 2, Color32::from_gray(90));
                ui.painter().rect_filled(rect, 2, color_of(art, letter, tint));
                if letter == CLEAR {
                    ui.painter().text(rect.center(), egui::Align2::CENTER_CENTER, "×", small(), gui.colors.text);
                }
                let border = if letter == self.ink {
                    Stroke::new(2.5, Color32::WHITE)
                } else {
                    Stroke::new(1.0, gui.colors.border)
                };
                ui.painter().rect_stroke(rect, 2, border, StrokeKind::Inside);
                gui.tooltip(&response, format!("The letter {letter}"));
                if response.clicked() {
                    self.ink = letter;
                    self.tool = if self.tool == Tool::Dropper { Tool::Pencil } else { self.tool };
                }
            }
        });
    }
}
