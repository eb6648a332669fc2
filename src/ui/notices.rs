//! What lies over everything: the problems in the content, and passing notices.

use super::{
    Gui,
    theme::{GOLD, RED, code},
};
use crate::{
    content::{Problem, SourceFile, agree_with_counts},
    play::{Intent, Notice},
};
use bevy_egui::egui::{self, Align2, Context, Rect, Response, RichText, Ui, vec2};

const MAX_PROBLEMS: usize = 20;

pub fn show(ctx: &Context, gui: &mut Gui, free: Rect) {
    let problems = &gui.session.problems;
    if gui.hidden_problems != problems {
        gui.hidden_problems.clear();
    }
    let is_listed = !problems.is_empty() && gui.hidden_problems.is_empty();
    let free = if free.width() < 300.0 || free.height() < 100.0 { ctx.viewport_rect() } else { free };
    if !gui.hidden_problems.is_empty() {
        let area = egui::Area::new("hidden problems".into()).order(egui::Order::Middle);
        area.pivot(Align2::LEFT_TOP).fixed_pos(free.left_top() + vec2(8.0, 8.0)).show(ctx, |ui| {
            if ui.button(RichText::new(counted(problems)).color(RED)).clicked() {
                gui.hidden_problems.clear();
            }
        });
    }
    if !is_listed && gui.ui_state.notices.is_empty() {
        return;
    }
    // A narrow title has its menu at the bottom.
    let edge = if gui.is_narrow && !gui.ui_state.in_run { Align2::CENTER_TOP } else { Align2::CENTER_BOTTOM };
    let area = egui::Area::new("notices".into()).order(egui::Order::Tooltip).interactable(is_listed);
    area.pivot(edge).fixed_pos(edge.pos_in_rect(&free.shrink(8.0))).show(ctx, |ui| {
        ui.set_width(free.width().min(if is_listed { 860.0 } else { 560.0 }) - 16.0);
        if is_listed {
            gui.colors.card(RED).show(ui, |ui| {
                if heading(ui, problems).clicked() {
                    gui.hidden_problems.clone_from(problems);
                }
                list_problems(ui, gui, free.height() * 0.3);
            });
        }
        ui.vertical_centered(|ui| {
            for Notice { tone, text, .. } in &gui.ui_state.notices {
                let color = gui.colors.tone(*tone);
                gui.colors.card(color).show(ui, |ui| ui.add(egui::Label::new(RichText::new(text).color(color)).wrap()));
            }
        });
    });
}

/// For a form, since neither keys nor a controller can reach the list's own button.
pub fn hiding_switch(ui: &mut Ui, gui: &mut Gui) {
    let problems = &gui.session.problems;
    let mut is_hidden = gui.hidden_problems == problems;
    if !problems.is_empty() && ui.checkbox(&mut is_hidden, "Hide the list of problems").changed() {
        *gui.hidden_problems = if is_hidden { problems.clone() } else { Vec::new() };
    }
}

fn counted(problems: &[Problem]) -> String {
    agree_with_counts(&format!("{} problem(s)", problems.len()))
}

/// Returns its button, since on a small screen the list may cover what the player needs.
fn heading(ui: &mut Ui, problems: &[Problem]) -> Response {
    let words = format!("{} in the content. The last good version stays in play.", counted(problems));
    let label = |ui: &mut Ui| ui.add(egui::Label::new(RichText::new(words).color(RED)).wrap());
    egui::Sides::new().shrink_left().wrap().show(ui, label, |ui| ui.button("Hide")).1
}

fn list_problems(ui: &mut Ui, gui: &mut Gui, height: f32) {
    let session = gui.session;
    egui::ScrollArea::both().max_height(height).min_scrolled_height(height).auto_shrink([false, true]).show(ui, |ui| {
        let width = ui.available_width();
        for problem in session.problems.iter().take(MAX_PROBLEMS) {
            let text = problem.to_string();
            let (cause, excerpt) = text.split_once('\n').unwrap_or((&text, ""));
            ui.label(ui.painter().layout(cause.trim_start_matches("error: ").into(), code(), gui.colors.text, width));
            ui.add(egui::Label::new(RichText::new(excerpt).font(code()).color(GOLD)).extend());
        }
    });
    let has_problems =
        |file: &&SourceFile| file.is_loose() && session.problems.iter().any(|problem| problem.file == file.name);
    for file in session.library.outer_sources().filter(has_problems) {
        gui.send_if_clicked(&ui.button(format!("Take out {}", file.name)), Intent::RemoveFiles(vec![file.key.clone()]));
    }
}
