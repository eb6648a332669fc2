//! A button that opens a list to search and choose from.

use crate::{
    content::{Catalog, Kind, Rgb},
    seen::Icon,
    ui::{Gui, widgets::Row},
};
use bevy_egui::egui::{self, Popup, PopupCloseBehavior, Response};

const ROW_HEIGHT: f32 = 21.0;
/// A shorter list needs no searching.
const SEARCHED_FROM: usize = 12;

#[derive(Default)]
pub struct Choices<'a> {
    pub names: Vec<&'a str>,
    /// For ids, which may have pictures.
    pub kind: Option<Kind>,
    /// What the reference says of a name.
    pub about: Option<&'a dyn Fn(&str) -> Option<String>>,
}

impl<'a> Choices<'a> {
    pub fn of_ids(catalog: &'a Catalog, kind: Kind) -> Choices<'a> {
        let mut names = catalog.ids(kind);
        names.retain(|id| kind != Kind::Sprite || !id.starts_with("glyph_"));
        names.sort_unstable();
        names.dedup();
        Choices { names, kind: Some(kind), about: None }
    }
}

pub fn icon_of(catalog: &Catalog, kind: Kind, id: &str) -> Option<Icon> {
    match kind {
        Kind::Sprite => Some(Icon { glyph: ' ', ..Icon::named(id, Rgb([190, 198, 212])) }),
        Kind::Item | Kind::ItemOrTag => catalog.items.get(id).or(catalog.tags.get(id)).map(|def| Icon::of_item(def)),
        Kind::Tag => catalog.tags.get(id).map(|def| Icon::of_item(def)),
        Kind::Creature | Kind::CreatureOrTag => catalog.creatures.get(id).map(|def| Icon::of_creature(def)),
        Kind::Power => icon_of(catalog, Kind::Sprite, catalog.powers.get(id)?.sprite.as_ref()?.as_str()),
        _ => None,
    }
}

/// The reference is Markdown.
pub fn plain(markdown: &str) -> String {
    markdown.replace(['`', '*'], "")
}

/// `choices` is asked only while the list is open.
pub fn pick<'a>(button: &Response, gui: &mut Gui, choices: impl FnOnce() -> Choices<'a>) -> Option<&'a str> {
    let memory = button.id.with("search");
    let popup = Popup::from_toggle_button_response(button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let shown = popup.show(|ui| {
        let Choices { mut names, kind, about } = choices();
        ui.set_width(230.0);
        let mut search: String =
            ui.data(|data| data.get_temp(memory)).filter(|_| !button.clicked()).unwrap_or_default();
        let mut is_entered = false;
        if names.len() >= SEARCHED_FROM {
            let field = ui.add(egui::TextEdit::singleline(&mut search).hint_text("Search").margin(4));
            is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            if !gui.ui_state.device.is_touch() && !field.lost_focus() && !field.has_focus() {
                field.request_focus();
            }
        }
        let wanted = search.trim().to_lowercase();
        names.retain(|name| name.to_lowercase().contains(&wanted));
        names.sort_by_key(|name| (name.to_lowercase() != wanted, !name.to_lowercase().starts_with(&wanted)));
        ui.data_mut(|data| data.insert_temp(memory, search));
        let mut chosen = names.first().copied().filter(|_| is_entered);
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = (ui.ctx().viewport_rect().height() * 0.4).min(ROW_HEIGHT * names.len() as f32);
        let list = egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        list.show_rows(ui, ROW_HEIGHT, names.len(), |ui, rows| {
            for &name in &names[rows] {
                let icon = kind.and_then(|kind| icon_of(gui.session.catalog(), kind, name));
                let row = gui.row(ui, Row { icon: icon.as_ref(), text: name, is_compact: true, ..Row::default() });
                if let Some(text) = about.filter(|_| row.hovered()).and_then(|about| about(name)) {
                    row.clone().on_hover_text(plain(&text));
                }
                chosen = chosen.or(row.clicked().then_some(name));
            }
        });
        if chosen.is_some() {
            ui.close();
        }
        chosen
    });
    shown?.inner
}
