//! The journal: feats, and all that has been met in any run.

use crate::{
    content::{Agent, Catalog, ReactionDef, Role},
    play::{Dialog, Journal, JournalPage},
    seen::{Icon, capitalized},
    ui::{Gui, theme::GOLD, widgets::scroll_area},
};
use bevy_egui::egui::{self, Color32, RichText, Sense, Ui, Vec2, vec2};

struct Entry {
    icon: Icon,
    name: String,
    text: String,
    is_met: bool,
}

pub fn show(ui: &mut Ui, gui: &mut Gui, page: JournalPage, height: f32) {
    let top = ui.cursor().top();
    ui.horizontal_wrapped(|ui| {
        for other in JournalPage::ALL {
            if ui
                .add(egui::Button::selectable(other == page, format!("{other:?}")).min_size(vec2(56.0, 30.0)))
                .clicked()
            {
                gui.ui_state.replace(Dialog::Journal(other));
            }
        }
    });
    let mut entries = entries_of(page, gui.seen.catalog(), &gui.saves.journal);
    let met = entries.iter().filter(|entry| entry.is_met).count();
    gui.weak_text(ui, format!("{met} of {}", entries.len()));
    // Only a feat is shown before it is had.
    entries.retain(|entry| entry.is_met || page == JournalPage::Feats);
    let room = (height - (ui.cursor().top() - top)).max(30.0);
    scroll_area(&format!("{page:?}"), room).auto_shrink(false).show(ui, |ui| {
        gui.follow_scrolling(ui);
        for entry in &entries {
            ui.horizontal_top(|ui| show_entry(ui, gui, entry));
        }
    });
}

fn show_entry(ui: &mut Ui, gui: &mut Gui, entry: &Entry) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(32.0), Sense::hover());
    if ui.is_rect_visible(rect) {
        gui.textures.icon(ui, &entry.icon, rect, if entry.is_met { Color32::WHITE } else { Color32::from_gray(60) });
    }
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let name = RichText::new(capitalized(&entry.name)).color(if entry.is_met { GOLD } else { gui.colors.weak });
        ui.add(egui::Label::new(name).wrap());
        gui.weak_text(ui, &entry.text);
    });
}

fn entries_of(page: JournalPage, catalog: &Catalog, journal: &Journal) -> Vec<Entry> {
    match page {
        JournalPage::Feats => Vec::from_iter(catalog.feats.iter().map(|def| {
            let is_met = journal.feats.contains(&def.id);
            let name = format!("{}{}", def.name, if is_met { " (earned)" } else { "" });
            Entry { icon: Icon::mark("icon_feat"), name, text: def.description.to_string(), is_met }
        })),
        JournalPage::Creatures => {
            Vec::from_iter(catalog.creatures.iter().filter(|def| def.id != catalog.rules.player).map(|def| {
                let name = format!("{}{}", def.name(), if journal.slain.contains(&def.id) { " (slain)" } else { "" });
                let is_met = journal.creatures.contains(&def.id);
                Entry { icon: Icon::of_creature(def), name, text: def.description.to_string(), is_met }
            }))
        }
        JournalPage::Items => Vec::from_iter(catalog.items.iter().map(|def| Entry {
            icon: Icon::of_item(def),
            name: def.name.to_string(),
            text: def.description.to_string(),
            is_met: journal.items.contains(def.id.as_str()),
        })),
        JournalPage::Reactions => Vec::from_iter(catalog.reactions.iter().map(|def| Entry {
            icon: Icon::mark("icon_fog"),
            name: def.id.as_str().replace('_', " "),
            text: describe_reaction(catalog, def),
            is_met: journal.reactions.contains(&def.id),
        })),
        JournalPage::Rooms => Vec::from_iter(catalog.vaults.iter().filter_map(|def| {
            let name =
                format!("{}{}", def.name.as_ref()?, if def.role == Role::SetPiece { " (set piece)" } else { "" });
            let is_met = journal.rooms.contains(&def.id);
            Some(Entry { icon: Icon::mark("icon_room"), name, text: def.description.to_string(), is_met })
        })),
    }
}

/// "Water with flame makes steam."
fn describe_reaction(catalog: &Catalog, reaction: &ReactionDef) -> String {
    let name = |id: &str| {
        let defined =
            catalog.substances.get(id).map(|def| def.name()).or_else(|| Some(catalog.terrain.get(id)?.name()));
        defined.unwrap_or_else(|| id.replace('_', " "))
    };
    let agent = match &reaction.with {
        Agent::Flame => "flame".into(),
        Agent::Rain => "rain".into(),
        Agent::Touching(other) => name(other.as_str()),
        Agent::Harm(kind) => kind.to_string(),
    };
    let made = reaction.makes.as_ref().map(|id| id.as_str()).or(reaction.becomes.as_ref().map(|id| id.as_str()));
    let result = made.map_or_else(String::new, |id| format!(" makes {}", name(id)));
    capitalized(format!("{} with {agent}{result}. {}", name(reaction.of.as_str()), reaction.message).trim_end())
}
