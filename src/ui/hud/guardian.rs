//! A guardian's health and phase, at the foot of the map.

use crate::{
    seen::{SeenCreature, capitalized},
    ui::{
        Gui,
        theme::{INK, RED, WOOD},
        widgets::bar,
    },
};
use bevy_egui::egui::{self, Align2, Context, Rect, Stroke, vec2};

/// On a lower map than this it would hide the fight.
const MIN_MAP_HEIGHT: f32 = 240.0;

pub fn show(ctx: &Context, gui: &mut Gui, map: Rect) {
    let has_phases = |creature: &&SeenCreature| creature.known_kind().is_some_and(|kind| !kind.phases.is_empty());
    let Some(guardian) = gui.cache.creatures.iter().find(has_phases).filter(|_| map.height() >= MIN_MAP_HEIGHT) else {
        return;
    };
    let area = egui::Area::new("guardian".into()).interactable(false).fade_in(false).pivot(Align2::CENTER_BOTTOM);
    // A narrow map has the shutter's buttons along its foot.
    area.fixed_pos(map.center_bottom() - vec2(0.0, if map.width() < 800.0 { 64.0 } else { 6.0 })).show(ctx, |ui| {
        gui.colors.card(WOOD).inner_margin(6).show(ui, |ui| {
            ui.set_width((map.width() - 40.0).min(400.0));
            let name = capitalized(&guardian.name);
            let Some((kind, (hp, max_hp))) = guardian.species.as_ref().zip(guardian.health) else {
                bar(ui, 18.0, 0.0, RED, &format!("{name}: too dark to tell"));
                return;
            };
            let rect = bar(
                ui,
                18.0,
                hp as f32 / max_hp.max(1) as f32,
                RED.gamma_multiply(0.7),
                &format!("{name}  {hp}/{max_hp}"),
            )
            .rect;
            for phase in kind.phases.iter().skip(1) {
                let x = rect.left() + rect.width() * phase.below;
                for span in [rect.top()..=rect.top() + 4.0, rect.bottom() - 4.0..=rect.bottom()] {
                    ui.painter().vline(x, span, Stroke::new(2.0, INK));
                }
            }
            if let Some(phase) = kind.phase(guardian.phases_begun) {
                gui.weak_text(ui, format!("{}. {}", phase.name, phase.description));
            }
        });
    });
}
