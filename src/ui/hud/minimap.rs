//! The known part of the level, one dot a cell.

use crate::{
    content::Rgb,
    play::{Command, Intent},
    seen::Cell,
    ui::{
        Gui, textures,
        theme::{INK, color32},
    },
};
use bevy_egui::egui::{self, Align2, Color32, Context, Rect, Sense, Stroke, Ui, Vec2, vec2};

const MARGIN: i32 = 2;

/// The picture of the map, kept in egui's memory until the game changes.
#[derive(Clone)]
struct Minimap {
    revision: u64,
    /// The cell at the top left.
    origin: Cell,
    texture: egui::TextureHandle,
}

impl Minimap {
    fn current(ctx: &Context, gui: &Gui) -> Minimap {
        let old: Option<Minimap> = ctx.data(|data| data.get_temp(egui::Id::NULL));
        old.filter(|minimap| minimap.revision == gui.cache.revision).unwrap_or_else(|| {
            let minimap = Minimap::draw(ctx, gui);
            ctx.data_mut(|data| data.insert_temp(egui::Id::NULL, minimap.clone()));
            minimap
        })
    }

    fn draw(ctx: &Context, gui: &Gui) -> Minimap {
        let seen = gui.seen;
        let (width, height) = gui.seen.size();
        let origin = Cell::new(-MARGIN, -MARGIN);
        let size = [width, height].map(|side| (side + 2 * MARGIN) as usize);
        let mut pixels = vec![[0; 4]; size[0] * size[1]];
        let mut dot = |cell: Cell, Rgb([r, g, b])| {
            pixels[(cell - origin).y as usize * size[0] + (cell - origin).x as usize] = [r, g, b, 255]
        };
        for (at, cell) in seen.cells().filter_map(|at| Some((at, seen.cell(at)?))) {
            dot(
                at,
                cell.terrain.color.scaled(if cell.is_visible() || cell.terrain.stairs.is_some() { 1.0 } else { 0.62 }),
            );
        }
        for (cell, ..) in seen.piles() {
            dot(cell, Rgb([148, 222, 232]));
        }
        for creature in &gui.cache.creatures {
            dot(creature.cell, if creature.is_threat() { Rgb([255, 60, 50]) } else { Rgb([128, 255, 128]) });
        }
        Minimap { revision: gui.cache.revision, origin, texture: textures::texture(ctx, size, &pixels) }
    }

    /// Returns the cell that was clicked.
    fn show(&self, ui: &mut Ui, gui: &Gui, room: Vec2) -> Option<Cell> {
        let per_point = ui.pixels_per_point();
        let fitting = (room * per_point / self.texture.size_vec2()).min_elem();
        let dot = if fitting >= 1.0 { fitting.floor() } else { fitting } / per_point;
        let (rect, response) = ui.allocate_exact_size(self.texture.size_vec2() * dot, Sense::CLICK);
        ui.painter().rect(
            rect,
            3,
            INK.gamma_multiply(0.88),
            Stroke::new(1.0, gui.colors.border),
            egui::StrokeKind::Outside,
        );
        egui::Image::new(&self.texture).paint_at(ui, rect);
        let middle = |cell: Cell| {
            rect.min + (vec2((cell - self.origin).x as f32, (cell - self.origin).y as f32) + Vec2::splat(0.5)) * dot
        };
        for (cell, terrain) in gui.seen.cells().filter_map(|cell| {
            Some((cell, gui.seen.terrain(cell).filter(|terrain| terrain.stairs.is_some() || terrain.beacon)?))
        }) {
            ui.painter().circle_stroke(middle(cell), dot + 1.5, Stroke::new(1.0, color32(terrain.color)));
        }
        ui.painter().circle(middle(gui.cache.status.cell), dot * 0.5 + 1.5, Color32::WHITE, Stroke::new(1.0, INK));
        let clicked = (response.interact_pointer_pos().filter(|_| response.clicked())? - rect.min) / dot;
        Some(self.origin + Cell::new(clicked.x as i32, clicked.y as i32))
    }
}

/// Returns the room that it takes.
pub fn corner(ctx: &Context, gui: &mut Gui, map: Rect) -> Rect {
    let area = egui::Area::new("minimap".into())
        .fade_in(false)
        .pivot(Align2::RIGHT_TOP)
        .fixed_pos(map.right_top() + vec2(-8.0, 8.0));
    let shown =
        area.show(ctx, |ui| Minimap::current(ctx, gui).show(ui, gui, (map.size() * 0.3).min(Vec2::splat(200.0))));
    if shown.inner.is_some() {
        gui.send(Intent::Command(Command::Map));
    }
    shown.response.rect
}

pub fn large(ui: &mut Ui, gui: &mut Gui, height: f32) {
    ui.vertical_centered(|ui| {
        let clicked = Minimap::current(ui.ctx(), gui).show(ui, gui, vec2(ui.available_width(), height - 60.0));
        if let Some(cell) = clicked {
            gui.send(Intent::Travel(cell));
        }
        gui.weak_text(ui, "Choose a place to travel there. Stairs are ringed.");
    });
    ui.horizontal_wrapped(|ui| {
        for (label, command) in
            [("Stairs down", Command::Descend), ("Stairs up", Command::Ascend), ("Shut doors", Command::Close)]
        {
            gui.send_if_clicked(&ui.button(label), Intent::Command(command));
        }
    });
}
