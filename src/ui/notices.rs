//! What lies over everything: the faults in the content, and passing notices.

use super::*;

const MOST_PROBLEMS: usize = 20;

pub fn show(ctx: &Context, desk: &mut Desk, free: Rect) {
    let problems = &desk.session.problems;
    if problems.is_empty() && desk.sitting.notices.is_empty() {
        return;
    }
    let free = if free.width() < 300.0 || free.height() < 100.0 { ctx.viewport_rect() } else { free };
    let area = egui::Area::new("notices".into()).order(egui::Order::Tooltip).interactable(!problems.is_empty());
    area.pivot(Align2::CENTER_BOTTOM).fixed_pos(free.center_bottom() - vec2(0.0, 8.0)).show(ctx, |ui| {
        ui.set_width(free.width().min(if problems.is_empty() { 560.0 } else { 860.0 }) - 16.0);
        if !problems.is_empty() {
            desk.colors.card(RED).show(ui, |ui| list_problems(ui, desk, free.height() * 0.3));
        }
        ui.vertical_centered(|ui| {
            for Notice { tone, text, .. } in &desk.sitting.notices {
                let color = desk.colors.tone(*tone);
                desk.colors
                    .card(color)
                    .show(ui, |ui| ui.add(egui::Label::new(RichText::new(text).color(color)).wrap()));
            }
        });
    });
}

fn list_problems(ui: &mut Ui, desk: &mut Desk, height: f32) {
    let session = desk.session;
    let count = session.problems.len();
    let heading = format!(
        "{count} {} in the content. The last good version stays in play.",
        if count == 1 { "problem" } else { "problems" }
    );
    ui.add(egui::Label::new(RichText::new(heading).color(RED)).wrap());
    egui::ScrollArea::both().max_height(height).min_scrolled_height(height).auto_shrink([false, true]).show(ui, |ui| {
        let width = ui.available_width();
        for problem in session.problems.iter().take(MOST_PROBLEMS) {
            let text = problem.to_string();
            let (cause, excerpt) = text.split_once('\n').unwrap_or((&text, ""));
            ui.label(ui.painter().layout(cause.trim_start_matches("error: ").into(), code(), desk.colors.text, width));
            ui.add(egui::Label::new(RichText::new(excerpt).font(code()).color(GOLD)).extend());
        }
    });
    let is_at_fault =
        |file: &&SourceFile| files::is_loose(file) && session.problems.iter().any(|problem| problem.file == file.name);
    for file in session.library.sources().filter(is_at_fault) {
        desk.ask_if_clicked(&ui.button(format!("Take out {}", file.name)), Intent::Forget(file.key.clone()));
    }
}
