//! "Why did that happen?"

use crate::{
    seen::{Trace, TraceLine},
    ui::{
        Gui,
        theme::{EMBER, GOLD, GREEN, ICE, RED, code},
    },
};
use bevy_egui::egui::{Label, RichText, Ui};

#[derive(Default)]
pub struct Why {
    pub last_turn: Vec<TraceLine>,
    pub standing: Vec<TraceLine>,
}

impl Why {
    pub fn show(&self, ui: &mut Ui, gui: &Gui) {
        gui.caption(ui, "why did that happen?");
        match self.last_turn.len() {
            0 => gui.weak_text(ui, "In the last turn no trigger's moment came, and no effect happened."),
            Trace::MAX_LINES.. => {
                gui.weak_text(ui, "The last turn's triggers and effects, in order, as far as there was room.")
            }
            _ => gui.weak_text(ui, "The last turn's triggers and effects, in order."),
        }
        lines(ui, gui, &self.last_turn);
        if !self.standing.is_empty() {
            ui.add_space(10.0);
            gui.caption(ui, "what you carry, as it stands");
            lines(ui, gui, &self.standing);
        }
    }
}

fn lines(ui: &mut Ui, gui: &Gui, lines: &[TraceLine]) {
    for line in lines {
        if matches!(line, TraceLine::Feature(_) | TraceLine::Outcome(_)) {
            ui.add_space(3.0);
        }
        let text = match line {
            TraceLine::Feature(text) => RichText::new(text).size(14.0).color(GOLD),
            TraceLine::Outcome(text) => RichText::new(format!("→ {text}")).size(14.0).color(EMBER),
            TraceLine::Test(text, true) => RichText::new(format!("  ● held    {text}")).font(code()).color(GREEN),
            TraceLine::Test(text, false) => RichText::new(format!("  ○ failed  {text}")).font(code()).color(RED),
            TraceLine::Effect(text) => RichText::new(format!("  {text}")).font(code()).color(gui.colors.text),
            TraceLine::Number(text) => RichText::new(format!("    {text}")).font(code()).color(ICE),
        };
        ui.add(Label::new(text).wrap());
    }
}
