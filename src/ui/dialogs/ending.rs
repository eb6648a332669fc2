//! The end of a run: its score, and either how the player died and with what, or who saw the lamp lit.

use super::entries;
use crate::{
    play::Dialog,
    seen::{Ending, Icon, Message},
    ui::{
        Gui,
        theme::{GOLD, GREEN, RED},
        widgets::Row,
    },
};
use bevy_egui::egui::{self, Color32, RichText, Sense, Ui, Vec2};

const LAST_TURNS: i32 = 5;
const MAX_MESSAGES: usize = 14;

pub fn show(ui: &mut Ui, gui: &mut Gui) {
    let story = |ui: &mut Ui, gui: &mut Gui| match gui.cache.status.ending {
        Some(Ending::Won) => epilogue(ui, gui),
        _ => last_turns(ui, gui),
    };
    if ui.available_width() < 600.0 {
        fate(ui, gui);
        story(ui, gui);
        entries(ui, gui, &Dialog::Ending);
        return left_in_pack(ui, gui);
    }
    ui.spacing_mut().item_spacing.x = 20.0;
    ui.columns(2, |columns| {
        columns[0].vertical(|ui| {
            ui.spacing_mut().item_spacing.x = 8.0;
            fate(ui, gui);
            entries(ui, gui, &Dialog::Ending);
        });
        columns[1].vertical(|ui| {
            ui.spacing_mut().item_spacing.x = 8.0;
            story(ui, gui);
            left_in_pack(ui, gui);
        });
    });
}

fn fate(ui: &mut Ui, gui: &mut Gui) {
    let status = &gui.cache.status;
    let has_won = status.ending == Some(Ending::Won);
    let score = gui.seen.score();
    ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(Vec2::splat(100.0), Sense::hover());
        let look = (gui.seen.face(), gui.emotions.of_player(gui.cache), &gui.cache.outfit);
        let tint = if has_won { Color32::WHITE } else { Color32::from_rgb(140, 150, 190) };
        gui.textures.portrait(ui, look, rect.shrink(2.0), tint);
        ui.vertical(|ui| {
            let fate = RichText::new(format!("{}.", status.fate())).size(17.0).color(if has_won { GOLD } else { RED });
            ui.add(egui::Label::new(fate).wrap());
            ui.label(RichText::new(format!("Score {score}")).size(17.0).color(GOLD));
            let best = gui.saves.past_runs.iter().filter(|run| !run.unscored).map(|run| run.score).max();
            let standing = match best {
                _ if status.unscored => ", unscored".into(),
                Some(best) if best > score => format!("; your best is {best}"),
                _ => "; your best".to_owned(),
            };
            gui.weak_text(
                ui,
                format!("Level {}, turn {}, seed {}{standing}", status.level, status.turn, status.seed.0),
            );
        });
    });
    let parts: Vec<String> = gui.seen.score_lines().into_iter().map(|line| line.text).collect();
    gui.weak_text(ui, parts.join("  ·  "));
    let feats: Vec<&str> = gui.seen.feats().filter(|_| !status.unscored).map(|feat| &*feat.name).collect();
    if !feats.is_empty() {
        ui.add(egui::Label::new(RichText::new(format!("Feats: {}.", feats.join(", "))).size(14.0).color(GREEN)).wrap());
    }
    ui.separator();
}

fn last_turns(ui: &mut Ui, gui: &mut Gui) {
    let end = gui.cache.status.turn;
    let mut recent: Vec<&Message> = gui.seen.log().rev().take(MAX_MESSAGES).collect();
    recent.retain(|message| end - message.turn < LAST_TURNS);
    recent.reverse();
    gui.caption(ui, "The last turns");
    for turn in recent.chunk_by(|one, next| one.turn == next.turn) {
        ui.horizontal_top(|ui| {
            ui.label(RichText::new(format!("{:>2}", turn[0].turn - end)).monospace().color(gui.colors.weak));
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for message in turn {
                    ui.add(egui::Label::new(gui.message(message, 1, false)).wrap());
                }
            });
        });
    }
    ui.add_space(6.0);
}

fn epilogue(ui: &mut Ui, gui: &mut Gui) {
    gui.caption(ui, "Afterwards");
    ui.scope(|ui| gui.messages(ui, 1));
    for villager in gui.seen.rescued().filter(|villager| !villager.epilogue.is_empty()) {
        ui.horizontal_top(|ui| {
            gui.icon(ui, &Icon::of_creature(gui.seen.catalog().creature(&villager.creature)), 32.0);
            ui.add(egui::Label::new(RichText::new(&*villager.epilogue).size(14.0)).wrap());
        });
    }
    ui.add_space(6.0);
}

fn left_in_pack(ui: &mut Ui, gui: &mut Gui) {
    let left = gui.seen.left_in_pack();
    if !left.is_empty() && gui.cache.status.ending != Some(Ending::Won) {
        gui.caption(ui, "Still in your pack");
        ui.spacing_mut().item_spacing.y = 0.0;
        for (icon, name) in &left {
            gui.row(ui, Row { icon: Some(icon), text: name, is_compact: true, ..Row::default() });
        }
    }
}
