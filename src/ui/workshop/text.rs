//! An entry's RON, with highlighting.

use crate::{
    content::outline::{Token, tokens},
    play::DraftProblem,
    ui::theme::{BLOOD, Colors, EMBER, GOLD, GREEN, ICE, RED, code},
};
use bevy_egui::egui::{self, Color32, FontId, RichText, Ui, text::LayoutJob};

const INDENT_SIZE: f32 = 5.0;

/// Says whether it was typed in.
pub fn show(ui: &mut Ui, colors: Colors, text: &mut String, problems: &[DraftProblem]) -> bool {
    let error_lines: Vec<usize> = problems.iter().filter_map(|(line, _)| *line).collect();
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let mut job = highlighted(text.as_str(), colors, &error_lines);
        job.wrap.max_width = width;
        ui.painter().layout_job(job)
    };
    let field = egui::TextEdit::multiline(text).id("draft".into()).code_editor();
    ui.add(field.desired_width(f32::INFINITY).desired_rows(10).layouter(&mut layouter)).changed()
}

pub fn list_problems(ui: &mut Ui, problems: &[DraftProblem]) {
    for (_, problem) in problems.iter().take(3) {
        ui.add(egui::Label::new(RichText::new(problem).font(code()).color(RED)).wrap());
    }
}

/// `error_lines` lines count from 1.
pub fn highlighted(text: &str, colors: Colors, error_lines: &[usize]) -> LayoutJob {
    let mut job = LayoutJob::default();
    let mut done = 0;
    let mut line = 1;
    for (token, span) in tokens(text) {
        let color = match token {
            Token::Comment => colors.weak,
            Token::Text => GREEN,
            Token::Number => EMBER,
            Token::Word if text[span.clone()].starts_with(char::is_uppercase) => GOLD,
            Token::Word => ICE,
            _ => colors.text,
        };
        line += text[done..span.start].matches('\n').count();
        let background = if error_lines.contains(&line) { BLOOD.gamma_multiply(0.45) } else { Color32::TRANSPARENT };
        let format = egui::TextFormat { background, ..egui::TextFormat::simple(code(), color) };
        // An entry lies deep in its file, and at full width its indents would wrap most of its lines.
        let indent = text[done..span.start].rfind('\n').map_or(span.start, |at| done + at + 1);
        job.append(&text[done..indent], 0.0, format.clone());
        job.append(&text[indent..span.start], 0.0, egui::TextFormat::simple(FontId::monospace(INDENT_SIZE), color));
        job.append(&text[span.clone()], 0.0, format);
        line += text[span.clone()].matches('\n').count();
        done = span.end;
    }
    job.append(&text[done..], 0.0, egui::TextFormat::simple(code(), colors.text));
    job
}
