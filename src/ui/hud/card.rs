//! The card that brings in a region or a guardian, over the top of the map.

use crate::{
    content::{Look, RegionDef, TerrainId},
    play::Card,
    seen::{Icon, capitalized},
    ui::{
        Gui,
        theme::{GOLD, RED, WOOD},
    },
};
use bevy_egui::egui::{self, Align2, Color32, Context, Rect, RichText, Sense, Ui, Vec2, vec2};

const MAX_WIDTH: f32 = 620.0;
/// On a lower map than this there is room for the words alone.
const MIN_HEIGHT_FOR_PICTURE: f32 = 480.0;
const TILE: f32 = 32.0;

pub fn show(ctx: &Context, gui: &mut Gui, map: Rect, card: &Card, age: f32) {
    let area = egui::Area::new("card".into()).order(egui::Order::Foreground).fade_in(false).pivot(Align2::CENTER_TOP);
    let shown = area.sense(Sense::CLICK).fixed_pos(map.center_top() + vec2(0.0, 6.0)).show(ctx, |ui| {
        ui.set_opacity((age * 5.0).min((Card::SECONDS - age) * 2.0).clamp(0.0, 1.0));
        let (name, words, color) = match card {
            Card::Region(region) => (region.name.to_string(), &region.arrival, GOLD),
            Card::Guardian(kind) => (capitalized(&kind.name()), &kind.description, RED),
        };
        gui.colors.dialog_frame().stroke((2.0, if color == RED { RED } else { WOOD })).show(ui, |ui| {
            ui.set_width((map.width() - 40.0).min(MAX_WIDTH));
            ui.vertical_centered(|ui| {
                match card {
                    _ if map.height() < MIN_HEIGHT_FOR_PICTURE => {}
                    Card::Region(region) => frieze(ui, gui, region),
                    Card::Guardian(kind) => _ = gui.icon(ui, &Icon::of_creature(kind), 80.0),
                }
                gui.textures.heading(ui, &name, 3.0, color);
                ui.add(egui::Label::new(RichText::new(&**words).size(14.0).italics()).wrap());
            });
        });
    });
    if shown.response.clicked() {
        gui.ui_state.card = None;
    }
}

/// A stretch of the region's wall and floor, with what stands about in it, fading at both ends.
fn frieze(ui: &mut Ui, gui: &mut Gui, region: &RegionDef) {
    let catalog = gui.seen.catalog();
    let icon = |id: &TerrainId| {
        let terrain = catalog.terrain(id);
        Icon { sprite: terrain.sprite.clone(), glyph: terrain.glyph, color: terrain.color }
    };
    let is_scenery = |id: &&TerrainId| {
        let terrain = catalog.terrain(id);
        terrain.look == Look::Fixture && !terrain.hazard && terrain.sparks == 0
    };
    let scattered = region.scatter.iter().map(|scatter| &scatter.terrain);
    let fixtures: Vec<Icon> =
        scattered.chain(region.patches.iter().map(|patch| &patch.terrain)).filter(is_scenery).map(icon).collect();
    let count = (ui.available_width() / TILE) as usize;
    let (rect, _) = ui.allocate_exact_size(vec2(count as f32, 2.0) * TILE, Sense::hover());
    for column in 0..count {
        let from_middle = ((column as f32 + 0.5) / count as f32 - 0.5).abs() * 2.0;
        let tint = Color32::from_rgb(255, 226, 180).lerp_to_gamma(Color32::from_rgb(50, 54, 96), from_middle.powi(2));
        let fixture = fixtures.get(column / 2 % fixtures.len().max(1)).filter(|_| column % 2 == 1);
        for (row, icon) in [(0.0, &icon(&region.wall)), (1.0, &icon(&region.floor))]
            .into_iter()
            .chain(fixture.map(|icon| (0.85, icon)))
        {
            let corner = rect.min + vec2(column as f32, row) * TILE;
            gui.textures.icon(ui, icon, Rect::from_min_size(corner, Vec2::splat(TILE)), tint);
        }
    }
}
