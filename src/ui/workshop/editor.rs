//! Edits one entry's RON, with highlighting, and with its problems as they are typed.

use crate::{
    content::{
        Library,
        outline::{Token, tokens},
    },
    play::Draft,
    ui::{
        Gui,
        theme::{BLOOD, Colors, EMBER, GOLD, GREEN, ICE, RED, code},
    },
};
use bevy_egui::egui::{self, Color32, RichText, Ui};
use egui::text::LayoutJob;

pub struct Editor {
    pub draft: Draft,
    /// The text that was last checked, and what was wrong with it.
    checked: Option<(String, Vec<(Option<usize>, String)>)>,
}

impl Editor {
    pub fn new(draft: Draft) -> Editor {
        Editor { draft, checked: None }
    }

    pub fn has_changes(&self) -> bool {
        self.draft.text != self.draft.original
    }

    pub fn is_valid(&mut self, library: &Library) -> bool {
        self.checked.take_if(|(text, _)| *text != self.draft.text);
        self.checked.get_or_insert_with(|| (self.draft.text.clone(), self.draft.problems(library))).1.is_empty()
    }

    pub fn show(&mut self, ui: &mut Ui, gui: &Gui) {
        let name = &self.draft.file.name;
        match self.draft.is_patch() {
            true => gui.weak_text(ui, format!("Applying adds this to {name}, as a patch over any entry with its id. To drop a feature, name it in `without`.")),
            false => gui.weak_text(ui, format!("Applying writes this entry back to {name}.")),
        }
        let problems = self.checked.as_ref().filter(|_| self.has_changes()).map_or(&[][..], |(_, problems)| problems);
        let error_lines: Vec<usize> = problems.iter().filter_map(|(line, _)| *line).collect();
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
            let mut job = highlighted(text.as_str(), gui.colors, &error_lines);
            job.wrap.max_width = width;
            ui.painter().layout_job(job)
        };
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let field = egui::TextEdit::multiline(&mut self.draft.text).id("draft".into()).code_editor();
            if ui.add(field.desired_width(f32::INFINITY).desired_rows(12).layouter(&mut layouter)).changed() {
                ui.ctx().request_repaint();
            }
            for (_, problem) in problems.iter().take(10) {
                ui.add(egui::Label::new(RichText::new(problem).font(code()).color(RED)).wrap());
            }
        });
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
        job.append(
            &text[done..span.end],
            0.0,
            egui::TextFormat { background, ..egui::TextFormat::simple(code(), color) },
        );
        line += text[span.clone()].matches('\n').count();
        done = span.end;
    }
    job.append(&text[done..], 0.0, egui::TextFormat::simple(code(), colors.text));
    job
}
