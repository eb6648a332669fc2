//! The pages that are only read: help, discoveries and past runs.

use super::options;
use crate::{
    play::{Button, Command},
    seen::{Icon, NameClass},
    ui::{
        Gui,
        theme::{GOLD, code, small},
        widgets::Row,
    },
};
use bevy_egui::egui::{self, Align2, RichText, Ui, vec2};

const MAX_CANDIDATES: usize = 30;
const GUIDE: [(&str, &str); 8] = [
    (
        "The Ember",
        "Go down twelve levels, take the Ember, bring it back and carry it up to the great lamp of the lighthouse. You have one life.",
    ),
    (
        "Rooms and people",
        "Exploring stops at a set piece and leaves it to you: look at its parts, and find the means on the same level. Villagers that you rescue make camp between regions, and want gold.",
    ),
    (
        "Light",
        "You see what is lit. So does everything else: the brighter your own cell, the further off you are noticed. The shutter takes no turn. Open, you strike true and the things of the dark are weak. Closed, you creep and heal, but fight shapes. A sudden beam dazzles, once.",
    ),
    ("Sparks and oil", "Pick up stray sparks and kindle old lamps to buy powers. The strongest burn a flask of oil."),
    (
        "Weather",
        "Under open sky, rain puts out flames and shortens sight, wind carries fire, and lightning shows the whole field for a turn.",
    ),
    (
        "Unknown things",
        "Potions, scrolls, rings and wands look different in every run. Using, wearing or buying one teaches you its kind. Cursed gear will not come off.",
    ),
    ("Marks", "? unknown   • common magic   ♦ rare   ★ legendary"),
    (
        "Mouse and touch",
        "Choose a place to walk there, an enemy to attack it, or yourself to take stairs, pick up or wait. Right-click or hold to look. Scroll or pinch to zoom.",
    ),
];

pub fn help(ui: &mut Ui, gui: &mut Gui) {
    let guide = |ui: &mut Ui, gui: &Gui| {
        for (topic, text) in GUIDE {
            gui.caption(ui, topic);
            ui.add(egui::Label::new(RichText::new(text).size(14.0)).wrap());
            ui.add_space(6.0);
        }
    };
    let keys = |ui: &mut Ui, gui: &mut Gui| {
        let lettering = gui.ui_state.device.lettering();
        gui.caption(ui, if lettering.is_some() { "Controller" } else { "Keys" });
        if let Some(lettering) = lettering {
            let shift = lettering.name(Button::SHIFT);
            let sticks = format!(
                "The left stick or the cross walks, and with {shift} held only diagonally. The right stick points the beam."
            );
            ui.add(egui::Label::new(RichText::new(sticks).size(14.0)).wrap());
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let is_shown = |command: &&Command| lettering.is_none() || gui.settings.chord_for(**command).is_some();
        for &command in Command::ALL.iter().filter(is_shown) {
            let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 15.5));
            ui.painter().text(rect.left_center(), Align2::LEFT_CENTER, command.label(), small(), gui.colors.text);
            ui.painter().text(
                rect.right_center(),
                Align2::RIGHT_CENTER,
                options::ways_to_give(gui, command),
                code(),
                GOLD,
            );
        }
    };
    if gui.is_narrow {
        guide(ui, gui);
        keys(ui, gui);
    } else {
        ui.spacing_mut().item_spacing.x = 24.0;
        ui.columns(2, |columns| {
            columns[0].vertical(|ui| guide(ui, gui));
            keys(&mut columns[1], gui);
        });
    }
}

pub fn discoveries(ui: &mut Ui, gui: &mut Gui) {
    for pool in gui.seen.discoveries() {
        gui.caption(ui, &format!("{}: {} of {} known", pool.name, pool.known.len(), pool.kinds));
        for (name, name_class, icon, look) in &pool.known {
            gui.row(
                ui,
                Row { icon: Some(icon), text: name, name_class: Some(*name_class), detail: look, ..Row::default() },
            );
        }
        for unknown_kind in &pool.unknown_kinds {
            gui.row(
                ui,
                Row {
                    icon: Some(&unknown_kind.icon),
                    text: &unknown_kind.name,
                    name_class: Some(NameClass::Unknown),
                    ..Row::default()
                },
            );
            let odds = unknown_kind.candidates.iter().take(MAX_CANDIDATES).map(|(name, fraction)| {
                format!("{name}\u{a0}{}{:.0}%", if *fraction < 0.01 { "<" } else { "" }, (fraction * 100.0).max(1.0))
            });
            let more =
                unknown_kind.candidates.len().checked_sub(MAX_CANDIDATES + 1).map(|more| format!("{} more", more + 1));
            gui.weak_text(ui, format!("May be: {}.", odds.chain(more).collect::<Vec<_>>().join(", ")));
        }
        ui.add_space(8.0);
    }
}

pub fn past_runs(ui: &mut Ui, gui: &mut Gui) {
    if gui.saves.past_runs.is_empty() {
        ui.label("No run has ended yet.");
    }
    for (number, run) in gui.saves.past_runs.iter().enumerate().rev() {
        let id = egui::Id::new(("past run", number));
        let is_open = ui.data(|data| data.get_temp(id)).unwrap_or(false);
        let detail = format!(
            "{}level {}, deepest {}, {} turns, {}{}",
            if run.score > 0 { format!("score {}, ", run.score) } else { String::new() },
            run.level,
            run.deepest,
            run.turns,
            run.daily.map_or(format!("seed {}", run.seed.0), |day| format!("day {day}")),
            if run.unscored { ", unscored" } else { "" }
        );
        let icon = Icon::mark(if run.won { "icon_light" } else { "icon_moon" });
        let row = gui.row(
            ui,
            Row { icon: Some(&icon), text: &run.fate, detail: &detail, highlighted: is_open, ..Row::default() },
        );
        let is_clicked = row.clicked();
        ui.data_mut(|data| data.insert_temp(id, is_open != is_clicked));
        if is_open {
            ui.add(egui::Label::new(RichText::new(&run.summary).font(code())).wrap().selectable(true));
        }
    }
}
