//! Edits one entry's RON, with highlighting, and with its problems as they are typed.

use super::*;
use crate::content::outline::{Token, tokens};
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

    pub fn is_sound(&mut self, library: &Library) -> bool {
        self.checked.take_if(|(text, _)| *text != self.draft.text);
        self.checked.get_or_insert_with(|| (self.draft.text.clone(), self.draft.problems(library))).1.is_empty()
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &Desk) {
        let name = &self.draft.file.name;
        match self.draft.is_patch() {
            true => desk.aside(ui, format!("Applying adds this to {name}, as a patch over any entry with its id. To drop a feature, name it in `without`.")),
            false => desk.aside(ui, format!("Applying writes this entry back to {name}.")),
        }
        let problems = self.checked.as_ref().filter(|_| self.has_changes()).map_or(&[][..], |(_, problems)| problems);
        let faulty: Vec<usize> = problems.iter().filter_map(|(line, _)| *line).collect();
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
            let mut job = highlighted(text.as_str(), desk.colors, &faulty);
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

/// `faulty` lines count from 1.
pub fn highlighted(text: &str, colors: Colors, faulty: &[usize]) -> LayoutJob {
    let (mut job, mut done, mut line) = (LayoutJob::default(), 0, 1);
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
        let background = if faulty.contains(&line) { BLOOD.gamma_multiply(0.45) } else { Color32::TRANSPARENT };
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
