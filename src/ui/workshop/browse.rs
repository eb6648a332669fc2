//! Finding an entry, or beginning a new one.

use super::picker::{Choices, icon_of, pick};
use crate::{
    content::{Catalog, Kind, Section},
    seen::Icon,
    ui::{
        Gui,
        theme::{GOLD, small},
        widgets::{ROW_HEIGHT, Row},
    },
};
use bevy_egui::egui::{self, Button, RichText, Ui, vec2};

const USUAL: [(Section, &str); 7] = [
    (Section::Items, "Items"),
    (Section::Tags, "Tags"),
    (Section::Creatures, "Creatures"),
    (Section::Affixes, "Affixes"),
    (Section::Substances, "Substances"),
    (Section::Powers, "Powers"),
    (Section::Vaults, "Rooms"),
];

pub struct Browser {
    section: Section,
    search: String,
}

pub enum Wish {
    Open(String, Section),
    /// With its name.
    New(String, Section),
}

impl Default for Browser {
    fn default() -> Browser {
        Browser { section: Section::Items, search: String::new() }
    }
}

/// Its name and its tags, for those that have any.
fn words_of(catalog: &Catalog, section: Section, id: &str) -> (String, Vec<String>) {
    let item = match section {
        Section::Items => catalog.items.get(id),
        Section::Tags => catalog.tags.get(id),
        _ => None,
    };
    match (item, catalog.creatures.get(id).filter(|_| section == Section::Creatures)) {
        (Some(def), _) => (def.name.to_string(), def.tags.iter().map(ToString::to_string).collect()),
        (_, Some(def)) => (def.name(), def.tags.iter().map(ToString::to_string).collect()),
        _ => Default::default(),
    }
}

fn icon(catalog: &Catalog, section: Section, id: &str) -> Icon {
    let of_kind = |kind| icon_of(catalog, kind, id);
    let own = match section {
        Section::Items => of_kind(Kind::Item),
        Section::Creatures => of_kind(Kind::Creature),
        Section::Powers => of_kind(Kind::Power),
        Section::Sprites => of_kind(Kind::Sprite),
        Section::Affixes => Some(Icon::mark("icon_ability")),
        Section::Substances => Some(Icon::mark("icon_fog")),
        Section::Vaults => Some(Icon::mark("icon_room")),
        _ => None,
    };
    own.unwrap_or_else(|| Icon::mark("icon_book"))
}

impl Browser {
    /// With `is_held_up`, an edit has to be settled first.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        gui: &mut Gui,
        chosen: Option<(&str, Section)>,
        is_held_up: bool,
    ) -> Option<Wish> {
        let mut wish = None;
        let noun = self.section.noun();
        ui.horizontal(|ui| {
            if ui.add_enabled(!is_held_up, Button::new(format!("New {noun}"))).clicked() {
                let name = Some(self.search.trim().to_owned()).filter(|name| !name.is_empty());
                wish = Some(Wish::New(name.unwrap_or(format!("new {noun}")), self.section));
                self.search.clear();
            }
            let field =
                egui::TextEdit::singleline(&mut self.search).hint_text("Search, or name a new one").char_limit(60);
            ui.add(field.desired_width(f32::INFINITY).margin(5));
        });
        self.sections(ui, gui);
        if is_held_up {
            ui.add(
                egui::Label::new(RichText::new("Apply or revert your edit before opening another.").color(GOLD)).wrap(),
            );
        }
        let section = self.section;
        let catalog = gui.session.catalog();
        let wanted = self.search.trim().to_lowercase();
        let mut found = gui.session.library.ids(section);
        found.retain(|(id, _)| {
            id.contains(&wanted) || {
                let (name, tags) = words_of(catalog, section, id);
                name.to_lowercase().contains(&wanted) || tags.iter().any(|tag| tag.contains(&wanted))
            }
        });
        found.sort_by_key(|&(id, is_built_in)| (id != wanted, is_built_in));
        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, found.len(), |ui, rows| {
            for &(id, _) in &found[rows] {
                let icon = icon(catalog, section, id);
                let (name, _) = words_of(catalog, section, id);
                let highlighted = chosen == Some((id, section));
                if gui
                    .row(ui, Row { icon: Some(&icon), text: id, detail: &name, highlighted, ..Row::default() })
                    .clicked()
                {
                    wish = Some(Wish::Open(id.into(), section));
                }
            }
        });
        wish
    }

    fn sections(&mut self, ui: &mut Ui, gui: &mut Gui) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().button_padding = vec2(5.0, 3.0);
            ui.spacing_mut().item_spacing.x = 3.0;
            for (section, name) in USUAL {
                ui.selectable_value(&mut self.section, section, RichText::new(name).font(small()));
            }
            let is_usual = |section: &Section| USUAL.iter().any(|(usual, _)| usual == section);
            let label = if is_usual(&self.section) { "More" } else { self.section.name() };
            let button = ui
                .add(Button::new(RichText::new(format!("{label} ▾")).font(small())).selected(!is_usual(&self.section)));
            let names = || Section::ALL.iter().filter(|it| !is_usual(it)).map(|it| it.name()).collect();
            let chosen = pick(&button, gui, || Choices { names: names(), ..Choices::default() });
            self.section = chosen.and_then(Section::named).unwrap_or(self.section);
        });
    }
}
