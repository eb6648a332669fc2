//! The mods, in the order that they are loaded.

use crate::{
    content::{ModChoices, ModSummary, Problem, Section, agree_with_counts, listed},
    play::{Export, Intent},
    ui::{
        Gui, notices,
        theme::{GOLD, GREEN, RED, WOOD, small},
        widgets::scroll_area,
    },
};
use bevy_egui::egui::{self, Button, Label, RichText, Ui};

const MAX_PROBLEMS: usize = 8;
const MAX_OVERRIDES: usize = 12;

#[derive(Default)]
pub struct Listing {
    mods: Vec<ModSummary>,
    /// The revision of the game, the faults and the choices that it was made from.
    made_from: Option<(u64, Vec<Problem>, ModChoices)>,
}

impl Listing {
    pub fn show(&mut self, ui: &mut Ui, gui: &mut Gui, height: f32) {
        let session = gui.session;
        let now = Some((session.game.revision(), session.problems.clone(), session.library.choices.clone()));
        if self.made_from != now {
            self.mods = session.library.summaries(&[&session.problems[..], &session.warnings].concat());
            self.made_from = now;
        }
        scroll_area("mods", height).show(ui, |ui| {
            notices::hiding_switch(ui, gui);
            if self.mods.is_empty() {
                ui.label("You have no mods yet.");
            }
            for (place, summary) in self.mods.iter().enumerate() {
                let border = if summary.is_in_play { WOOD } else { gui.colors.border };
                let can_move = [place > 0, place + 1 < self.mods.len()];
                ui.scope_builder(egui::UiBuilder::new().id(egui::Id::new(&summary.place)), |ui| {
                    gui.colors.card(border).show(ui, |ui| card(ui, gui, summary, can_move))
                });
            }
            if self.mods.len() > 1 {
                gui.weak_text(
                    ui,
                    "Where two change the same thing, the lower one wins. A mod stays below those that it needs.",
                );
            }
            how_to_install(ui, gui);
            gui.follow_scrolling(ui);
        });
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn how_to_install(ui: &mut Ui, gui: &mut Gui) {
    let folder = gui.saves.store.folder.join("mods");
    let how = if crate::play::files::can_be_dropped() {
        "drop its zip on this window"
    } else {
        "import its zip at the title"
    };
    gui.weak_text(ui, format!("To install one, {how}, or put its zip or folder in {}", folder.display()));
}

#[cfg(target_arch = "wasm32")]
fn how_to_install(ui: &mut Ui, gui: &mut Gui) {
    gui.weak_text(ui, "To install one, drop its zip or its RON file on this page. The browser keeps it.");
    gui.file_button(ui, "Pick a file");
}

fn card(ui: &mut Ui, gui: &mut Gui, summary: &ModSummary, can_move: [bool; 2]) {
    let ModSummary { key, title, manifest, .. } = summary;
    ui.set_width(ui.available_width());
    ui.horizontal_wrapped(|ui| {
        let name = RichText::new(title).size(17.0).color(if summary.is_in_play { GOLD } else { gui.colors.weak });
        let switch = ui.checkbox(&mut summary.is_on.clone(), name);
        gui.send_if_clicked(&switch, Intent::SwitchMod(key.clone()));
        if let Some(version) = &manifest.version {
            ui.label(RichText::new(&**version).font(small()).color(gui.colors.weak));
        }
        let (state, color) = match summary {
            ModSummary { is_on: false, .. } => ("off", gui.colors.weak),
            ModSummary { is_in_play: false, .. } => ("not loaded", RED),
            _ if summary.problems.iter().any(Problem::is_error) => {
                ("holds up every mod until it is mended or off", RED)
            }
            _ => ("on", GREEN),
        };
        ui.label(RichText::new(state).font(small()).color(color));
    });
    if !manifest.description.is_empty() {
        ui.add(Label::new(RichText::new(&*manifest.description).size(14.0)).wrap());
    }
    for line in facts(summary) {
        gui.weak_text(ui, line);
    }
    for problem in summary.problems.iter().take(MAX_PROBLEMS) {
        let file = problem.file.rsplit(['/', '\\']).next().unwrap_or_default();
        let (word, color) = if problem.is_error() { ("Error", RED) } else { ("Warning", GOLD) };
        let text = format!("{word} in {file}, line {}: {}", problem.line, problem.cause);
        ui.add(Label::new(RichText::new(text).font(small()).color(color)).wrap());
    }
    if summary.problems.len() > MAX_PROBLEMS {
        gui.weak_text(
            ui,
            agree_with_counts(&format!("And {} more problem(s).", summary.problems.len() - MAX_PROBLEMS)),
        );
    }
    ui.horizontal_wrapped(|ui| {
        let mut buttons = vec![
            ("▲ Up", can_move[0], Intent::MoveMod(key.clone(), -1)),
            ("▼ Down", can_move[1], Intent::MoveMod(key.clone(), 1)),
            ("Export", true, Intent::Export(Export::Mod(key.clone(), title.clone(), String::new()))),
        ];
        // What the workshop has made is not thrown away by one click.
        let can_remove = !summary.loose_files.is_empty();
        let remove = Intent::RemoveFiles(summary.loose_files.clone());
        buttons.extend((can_remove && !summary.is_on).then_some(("Remove for good", true, remove)));
        for (label, is_enabled, intent) in buttons {
            let response = ui.add_enabled(is_enabled, Button::new(RichText::new(label).font(small())));
            if response.gained_focus() {
                response.scroll_to_me(None);
            }
            gui.send_if_clicked(&response, intent);
        }
    });
}

fn facts(summary: &ModSummary) -> Vec<String> {
    let counted = |&(section, count): &(Section, usize)| match (count, section) {
        (1, _) => format!("1 {}", section.noun()),
        (_, Section::Vaults) => format!("{count} rooms"),
        _ => format!("{count} {}", section.name().replace('_', " ")),
    };
    let mut overrides = summary.overrides.iter().collect::<Vec<_>>();
    // Where two mods meet is what decides their order.
    overrides.sort_by_key(|entry| entry.of_mod.is_none());
    let mut named: Vec<String> = overrides
        .iter()
        .take(MAX_OVERRIDES)
        .map(|it| {
            format!(
                "{} {}{}",
                it.section.noun(),
                it.id,
                it.of_mod.as_ref().map(|of| format!(" (from {of})")).unwrap_or_default()
            )
        })
        .collect();
    named.extend((overrides.len() > MAX_OVERRIDES).then(|| format!("{} more", overrides.len() - MAX_OVERRIDES)));
    let lists = [
        ("Needs", summary.manifest.needs.iter().map(|need| need.to_string()).collect()),
        ("Adds", summary.adds.iter().map(counted).collect()),
        ("Overrides", named),
    ];
    let lists =
        lists.into_iter().filter(|(_, list)| !list.is_empty()).map(|(verb, list)| format!("{verb} {}.", listed(&list)));
    let lasts = if summary.key.is_installed() { "" } else { ", for this launch only" };
    lists.chain([format!("From {}{lasts}", summary.place)]).collect()
}
