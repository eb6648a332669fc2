//! The known part of the level, one dot a cell.

use super::*;

const MARGIN: i32 = 2;

/// The picture of the map, kept in egui's memory until the game changes.
#[derive(Clone)]
struct Chart {
    revision: u64,
    /// The cell at the top left.
    origin: Cell,
    texture: egui::TextureHandle,
}

impl Chart {
    fn current(ctx: &Context, desk: &Desk) -> Chart {
        let old: Option<Chart> = ctx.data(|data| data.get_temp(egui::Id::NULL));
        old.filter(|chart| chart.revision == desk.glance.revision).unwrap_or_else(|| {
            let chart = Chart::draw(ctx, desk);
            ctx.data_mut(|data| data.insert_temp(egui::Id::NULL, chart.clone()));
            chart
        })
    }

    fn draw(ctx: &Context, desk: &Desk) -> Chart {
        let (seen, (width, height)) = (desk.seen, desk.seen.size());
        let (origin, size) = (Cell::new(-MARGIN, -MARGIN), [width, height].map(|side| (side + 2 * MARGIN) as usize));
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
        seen.piles().for_each(|(cell, ..)| dot(cell, Rgb([148, 222, 232])));
        for creature in &desk.glance.creatures {
            dot(creature.cell, if creature.is_threat() { Rgb([255, 60, 50]) } else { Rgb([128, 255, 128]) });
        }
        Chart { revision: desk.glance.revision, origin, texture: pictures::texture(ctx, size, &pixels) }
    }

    /// Returns the cell that was clicked.
    fn show(&self, ui: &mut Ui, desk: &Desk, room: Vec2) -> Option<Cell> {
        let per_point = ui.pixels_per_point();
        let fitting = (room * per_point / self.texture.size_vec2()).min_elem();
        let dot = if fitting >= 1.0 { fitting.floor() } else { fitting } / per_point;
        let (rect, response) = ui.allocate_exact_size(self.texture.size_vec2() * dot, Sense::CLICK);
        ui.painter().rect(
            rect,
            3,
            INK.gamma_multiply(0.88),
            Stroke::new(1.0, desk.colors.border),
            egui::StrokeKind::Outside,
        );
        egui::Image::new(&self.texture).paint_at(ui, rect);
        let middle = |cell: Cell| {
            rect.min + (vec2((cell - self.origin).x as f32, (cell - self.origin).y as f32) + Vec2::splat(0.5)) * dot
        };
        for (cell, terrain) in desk.seen.cells().filter_map(|cell| {
            Some((cell, desk.seen.terrain(cell).filter(|terrain| terrain.stairs.is_some() || terrain.beacon)?))
        }) {
            ui.painter().circle_stroke(middle(cell), dot + 1.5, Stroke::new(1.0, color32(terrain.color)));
        }
        ui.painter().circle(middle(desk.glance.status.cell), dot * 0.5 + 1.5, Color32::WHITE, Stroke::new(1.0, INK));
        let clicked = (response.interact_pointer_pos().filter(|_| response.clicked())? - rect.min) / dot;
        Some(self.origin + Cell::new(clicked.x as i32, clicked.y as i32))
    }
}

/// Returns the room that it takes.
pub fn corner(ctx: &Context, desk: &mut Desk, map: Rect) -> Rect {
    let area = egui::Area::new("minimap".into())
        .fade_in(false)
        .pivot(Align2::RIGHT_TOP)
        .fixed_pos(map.right_top() + vec2(-8.0, 8.0));
    let shown =
        area.show(ctx, |ui| Chart::current(ctx, desk).show(ui, desk, (map.size() * 0.3).min(Vec2::splat(200.0))));
    desk.intents.extend(shown.inner.map(|_| Intent::Command(Command::Map)));
    shown.response.rect
}

pub fn large(ui: &mut Ui, desk: &mut Desk, height: f32) {
    ui.vertical_centered(|ui| {
        let clicked = Chart::current(ui.ctx(), desk).show(ui, desk, vec2(ui.available_width(), height - 60.0));
        desk.intents.extend(clicked.map(Intent::Travel));
        desk.aside(ui, "Choose a place to travel there. Stairs are ringed.");
    });
    ui.horizontal_wrapped(|ui| {
        for (label, command) in
            [("Stairs down", Command::Descend), ("Stairs up", Command::Ascend), ("Shut doors", Command::Close)]
        {
            desk.ask_if_clicked(&ui.button(label), Intent::Command(command));
        }
    });
}
