//! Where each of an entry's values came from.

use super::text::highlighted;
use crate::{
    content::{Explanation, Label},
    seen::Line,
    ui::{Gui, theme::small, widgets::append},
};
use bevy_egui::egui::{self, Ui};

/// `lines` say what holds of it now.
pub fn show(ui: &mut Ui, gui: &Gui, explanation: &Explanation, lines: &[Line]) {
    if !explanation.tags.is_empty() {
        gui.weak_text(ui, format!("Tags, in merging order: {}", explanation.tags.join(", ")));
    }
    if !lines.is_empty() {
        gui.caption(ui, "what holds now");
        gui.lines(ui, lines);
    }
    let features = explanation.counters.iter().chain(&explanation.features).map(|feature| {
        (format!("{} {}", feature.kind, feature.id.as_ref().map_or("", Label::as_str)), &feature.fields)
    });
    for (name, origins) in std::iter::once(("fields".into(), &explanation.fields)).chain(features) {
        ui.add_space(4.0);
        gui.caption(ui, &name);
        for origin in origins {
            let mut line = highlighted(&format!("{}: {}", origin.field, origin.text), gui.colors, &[]);
            let giver = origin.giver();
            let file = origin.file.rsplit(['/', '\\']).next().unwrap_or_default();
            append(&mut line, &format!("   {giver}, {file}:{}", origin.line), small(), gui.colors.weak);
            gui.tooltip(&ui.add(egui::Label::new(line).wrap()), &origin.file);
        }
    }
}
