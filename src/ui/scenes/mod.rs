//! What fills the screen: the title's picture, the opening and the victory.

mod lamp;
mod lighthouse;

use super::{Gui, textures, theme::INK};
use crate::{
    content::{Picture, Rgb},
    play::{Device, Intent, Scene},
    seen::Icon,
};
use bevy_egui::egui::{self, Align, Color32, Context, FontId, Sense, TextureHandle, Ui, pos2, vec2};
use lamp::Moment;
use lighthouse::{DARK, HEIGHT, WIDTH};

const MAX_WATCHERS: usize = 12;
/// Pictures a second. The scenes are slow, and each is painted whole.
const PACE: f32 = 24.0;

/// The last picture that was painted, and its number.
pub type LastFrame = Option<(u32, TextureHandle)>;

fn texture(ctx: &Context, pixels: &[Rgb]) -> TextureHandle {
    textures::texture(ctx, [WIDTH, HEIGHT], &lighthouse::opaque(pixels))
}

pub fn backdrop(ui: &Ui, gui: &mut Gui) {
    let screen = ui.max_rect();
    let picture = lighthouse::cover(ui, screen, gui.textures.backdrop.get_or_insert_with(|| texture(ui.ctx(), &DARK)));
    if !gui.settings.reduced_effects {
        lighthouse::rain(ui.painter(), screen, picture, ui.input(|input| input.time) as f32, 1.0);
    }
}

/// The player, and those whom they rescued.
fn watchers(gui: &Gui) -> Vec<Picture> {
    let art = gui.seen.art();
    let player = match &gui.cache.figure {
        Some(figure) => art.paint_figure(figure, 0),
        None => gui.seen.player_icon().paint(art, 0, false),
    };
    let rescued = gui.seen.rescued().map(|villager| Icon::of_creature(gui.seen.catalog().creature(&villager.creature)));
    std::iter::once(player).chain(rescued.map(|icon| icon.paint(art, 0, false))).take(MAX_WATCHERS).collect()
}

pub fn show(ctx: &Context, gui: &mut Gui, scene: Scene, last: &mut LastFrame) {
    let screen = ctx.viewport_rect();
    let age = gui.ui_state.scene_age;
    let progress = (age / scene.seconds()).min(1.0);
    let moment = Moment::of(scene, progress, gui.settings.reduced_effects);
    let number = (age * PACE) as u32;
    last.take_if(|(painted, _)| *painted != number);
    let (_, picture) = last.get_or_insert_with(|| {
        (number, texture(ctx, &moment.paint(&if scene == Scene::Victory { watchers(gui) } else { Vec::new() })))
    });
    let area = egui::Area::new("scene".into()).order(egui::Order::Foreground).fade_in(false).fixed_pos(screen.min);
    area.show(ctx, |ui| {
        let response = ui.allocate_rect(screen, Sense::CLICK);
        let covered = lighthouse::cover(ui, screen, picture);
        if !gui.settings.reduced_effects {
            lighthouse::rain(ui.painter(), screen, covered, age, moment.rain);
        }
        let lines = gui.seen.art().scenes.get(scene.id()).map_or(&[][..], |def| &def.lines);
        let line = lines.get((progress * lines.len() as f32) as usize).or(lines.last());
        let hint = match gui.ui_state.device {
            Device::Keyboard => "Press any key",
            Device::Touch => "Tap to go on",
            Device::Pad(_) => "Press any button",
        };
        let large = (screen.size().min_elem() / 28.0).clamp(15.0, 24.0);
        let mut bottom = screen.bottom() - 6.0;
        for (text, size, color) in
            [(hint, 13.0, gui.colors.weak), (line.map_or("", |line| line), large, Color32::WHITE)]
        {
            let mut job =
                egui::text::LayoutJob::simple(text.into(), FontId::proportional(size), color, screen.width() - 32.0);
            job.halign = Align::Center;
            let galley = ui.painter().layout_job(job);
            let top = pos2(screen.center().x, bottom - galley.size().y);
            ui.painter().rect_filled(
                galley.rect.translate(top.to_vec2()).expand2(vec2(8.0, 3.0)),
                4,
                INK.gamma_multiply(0.6),
            );
            ui.painter().galley(top, galley, color);
            bottom = top.y - 10.0;
        }
        gui.send_if_clicked(&response, Intent::Cancel);
    });
}
