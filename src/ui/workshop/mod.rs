//! The workshop: browse the content, see where each value came from, edit it live, and set the stage.

mod editor;
mod stage;

use super::{
    Gui, MIN_WIDTH, dialogs,
    theme::{GOLD, small},
    widgets::{ROW_HEIGHT, Row, append},
};
use crate::{
    content::{Explanation, ItemDef, Label},
    play::{Command, Draft, Intent, Play, Section},
    seen::{Cell, Icon, Line},
};
use bevy::ecs::prelude::{ResMut, Resource};
use bevy_egui::egui::{self, RichText, Ui};
use editor::Editor;
use std::sync::Arc;

const WIDTH: f32 = 540.0;
const NEW_ITEM: &str = "(id: \"my_item\", name: \"my item\", glyph: '*', color: (255, 200, 80), weight: 1,\n         features: [Light(range: 4, color: (255, 200, 80))])";

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Browse,
    Resolved,
    Edit,
    Stage,
}

#[derive(Resource, Default)]
pub struct Workshop {
    tab: Tab,
    search: String,
    chosen: Option<(String, Section)>,
    /// What is shown of the chosen entry, and the revision of the game that it was worked out for.
    resolved: Option<(Explanation, Vec<Line>)>,
    resolved_for: u64,
    editor: Option<Editor>,
    /// The editor's draft is to be put in play.
    applying: bool,
    command: String,
}

/// Does what needs the whole session, after the panels have let go of it.
pub fn apply_requests(mut workshop: ResMut<Workshop>, mut play: Play) {
    let workshop = &mut *workshop;
    if let Some(draft) =
        workshop.editor.as_ref().map(|editor| editor.draft.clone()).filter(|_| std::mem::take(&mut workshop.applying))
        && play.apply_draft(&draft)
    {
        workshop.chosen = draft.id().map(|id| (id.into(), draft.section));
        workshop.editor = None;
    }
    let is_stale = workshop.resolved_for != play.session.game.revision();
    let Some((id, section)) = workshop.chosen.as_ref().filter(|_| play.ui_state.workshop && is_stale) else { return };
    let lines = if *section == Section::Items {
        play.session.game.cheats().describe_kind(&id.as_str().into())
    } else {
        Vec::new()
    };
    workshop.resolved = section.explain(&play.session.library, id).map(|explanation| (explanation, lines));
    workshop.resolved_for = play.session.game.revision();
    // An entry that has not been touched here follows its file.
    if workshop.editor.as_ref().is_none_or(|editor| !editor.has_changes()) {
        workshop.editor = Draft::of(&play.session.library, &play.saves.store, id, *section).map(Editor::new);
    }
    play.request_redraw();
}

impl Workshop {
    pub(super) fn show(&mut self, ui: &mut Ui, gui: &mut Gui) {
        let width = if ui.available_width() < WIDTH + MIN_WIDTH { ui.available_width() } else { WIDTH };
        egui::Panel::left("workshop").resizable(false).exact_size(width).frame(gui.colors.panel_frame()).show(
            ui,
            |ui| {
                dialogs::header(ui, gui, "Workshop", Intent::Command(Command::Workshop));
                ui.horizontal_wrapped(|ui| {
                    for (tab, name) in [
                        (Tab::Browse, "Browse"),
                        (Tab::Resolved, "Resolved"),
                        (Tab::Edit, "Edit"),
                        (Tab::Stage, "Stage"),
                    ] {
                        ui.selectable_value(&mut self.tab, tab, name);
                    }
                });
                ui.separator();
                match self.tab {
                    Tab::Browse => self.browse(ui, gui),
                    Tab::Stage => stage::show(ui, gui, &mut self.command),
                    Tab::Resolved => self.resolved(ui, gui),
                    Tab::Edit => self.edit(ui, gui),
                }
            },
        );
    }

    fn browse(&mut self, ui: &mut Ui, gui: &mut Gui) {
        let catalog = gui.session.catalog();
        let has_changes = self.editor.as_ref().is_some_and(Editor::has_changes);
        ui.horizontal(|ui| {
            if ui.add_enabled(!has_changes, egui::Button::new("New item")).clicked() {
                let mut draft = Draft::new(&gui.saves.store, NEW_ITEM.into(), Section::Items);
                draft.original.clear();
                self.editor = Some(Editor::new(draft));
                self.chosen = None;
                self.resolved = None;
                self.tab = Tab::Edit;
            }
            ui.add(
                egui::TextEdit::singleline(&mut self.search)
                    .hint_text("Search ids, names and tags")
                    .desired_width(f32::INFINITY)
                    .margin(5),
            );
        });
        if has_changes {
            ui.colored_label(GOLD, "Apply or revert your edit before opening another entry.");
        }
        let wanted = self.search.trim().to_lowercase();
        let is_found = |def: &&Arc<ItemDef>| {
            def.id.as_str().contains(&wanted)
                || def.name.to_lowercase().contains(&wanted)
                || def.tags.iter().any(|tag| tag.as_str().contains(&wanted))
        };
        let items = catalog.items.iter().filter(is_found).map(|def| (def.id.as_str(), Section::Items));
        let tags = catalog.tags.iter().filter(is_found).map(|def| (def.id.as_str(), Section::Tags));
        let affixes = catalog.affixes.ids().filter(|id| id.contains(&wanted) || wanted == "affix");
        let mut found: Vec<_> = items.chain(tags).chain(affixes.map(|id| (id, Section::Affixes))).collect();
        found.sort_by_key(|&(id, _)| id != wanted);
        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, found.len(), |ui, rows| {
            for &(id, section) in &found[rows] {
                let (icon, detail) = match (section, catalog.items.get(id)) {
                    (Section::Items, Some(def)) => (Icon::of_item(def), &*def.name),
                    (Section::Affixes, _) => (Icon::mark("icon_ability"), "affix"),
                    _ => (Icon::mark("icon_book"), "tag"),
                };
                let highlighted =
                    self.chosen.as_ref().is_some_and(|chosen| (chosen.0.as_str(), chosen.1) == (id, section));
                if gui.row(ui, Row { icon: Some(&icon), text: id, detail, highlighted, ..Row::default() }).clicked() {
                    self.tab = if has_changes { Tab::Edit } else { Tab::Resolved };
                    if !has_changes {
                        self.chosen = Some((id.into(), section));
                        self.resolved = None;
                        self.resolved_for = 0;
                    }
                }
            }
        });
    }

    fn spawn_buttons(&self, ui: &mut Ui, gui: &mut Gui) {
        if let Some((id, Section::Items)) = &self.chosen {
            let Cell { x, y } = gui.cache.status.cell;
            gui.send_if_clicked(&ui.button("Give"), Intent::Console(format!("give {id}")));
            gui.send_if_clicked(&ui.button("Place"), Intent::Console(format!("place {id} {x} {y}")));
            gui.send_if_clicked(&ui.button("Identify"), Intent::Console(format!("identify {id}")));
            if gui.session.catalog().items.get(id).is_some_and(|def| def.grows()) {
                gui.send_if_clicked(&ui.button("+1"), Intent::Console(format!("upgrade {id} 1")));
            }
        }
        if let Some((id, Section::Affixes)) = &self.chosen
            && let Some(affix) = gui.session.catalog().affixes.get(id)
            && let Some(item) =
                gui.cache.pack.iter().filter(|item| affix.fits(&item.apparent)).min_by_key(|item| !item.equipped)
        {
            let button = ui.button(format!("Put on the {}", item.apparent.name));
            gui.send_if_clicked(&button, Intent::Console(format!("affix {} {id}", item.serial)));
        }
    }

    fn resolved(&mut self, ui: &mut Ui, gui: &mut Gui) {
        let Some((explanation, lines)) = &self.resolved else {
            return gui.weak_text(ui, "Choose an item or a tag under Browse.");
        };
        ui.horizontal_wrapped(|ui| {
            ui.label(RichText::new(&explanation.id).size(17.0).color(GOLD));
            self.spawn_buttons(ui, gui);
        });
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            gui.weak_text(
                ui,
                format!(
                    "Tags, in merging order: {}",
                    if explanation.tags.is_empty() { "none".into() } else { explanation.tags.join(", ") }
                ),
            );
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
                    let mut line = editor::highlighted(&format!("{}: {}", origin.field, origin.text), gui.colors, &[]);
                    let giver = origin.giver();
                    let file = origin.file.rsplit(['/', '\\']).next().unwrap_or_default();
                    append(&mut line, &format!("   {giver}, {file}:{}", origin.line), small(), gui.colors.weak);
                    gui.tooltip(&ui.add(egui::Label::new(line).wrap()), &origin.file);
                }
            }
        });
    }

    fn edit(&mut self, ui: &mut Ui, gui: &mut Gui) {
        let Some(editor) = &mut self.editor else {
            return gui.weak_text(ui, "Choose an item or a tag under Browse, or make a new one.");
        };
        let has_changes = editor.has_changes();
        let can_apply = editor.has_changes() && editor.is_valid(&gui.session.library);
        let shortcut = ui.input_mut(|input| input.consume_key(egui::Modifiers::COMMAND, egui::Key::S));
        ui.horizontal_wrapped(|ui| {
            let apply = ui.add_enabled(can_apply, egui::Button::new("Apply"));
            gui.tooltip(&apply, "Ctrl+S");
            self.applying = can_apply && (apply.clicked() || shortcut);
            if ui.add_enabled(has_changes, egui::Button::new("Revert")).clicked() {
                self.editor = None;
                self.resolved_for = 0;
            }
            self.spawn_buttons(ui, gui);
        });
        if let Some(editor) = &mut self.editor {
            editor.show(ui, gui);
        }
    }
}
