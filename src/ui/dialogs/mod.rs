//! The screens that open over the map or the title.

mod controller;
mod ending;
mod journal;
mod mods;
mod new_run;
mod options;
mod pack;
mod pages;
mod powers;
mod talk;
mod title;

use super::{
    Gui, hud, scenes,
    theme::{GOLD, INK, WOOD, small},
    widgets::{Dragged, Row, item_state_text, scroll_area},
};
use crate::{
    play::{Dialog, Intent, MenuEntry, Pick, talk_pages},
    seen::{Action, Ending, Game, Icon, MissingContent, QuickSlot, SeenItem, Serial, capitalized},
};
use bevy_egui::egui::{self, Align, Color32, Context, Layout, Rect, Response, RichText, Sense, Ui, Vec2, pos2};

const MAX_NAME: usize = 40;

#[derive(Default)]
pub struct DialogState {
    new_run: Option<new_run::NewRun>,
    /// What is typed in the open dialog's one field.
    field: String,
    /// The dialog of the last frame.
    last: Option<Dialog>,
    scene: scenes::LastFrame,
    mods: mods::Listing,
}

pub fn show(ctx: &Context, gui: &mut Gui, state: &mut DialogState) {
    let dialog = gui.ui_state.dialog().cloned();
    let is_new = std::mem::replace(&mut state.last, dialog.clone()) != dialog;
    if is_new {
        (state.field, state.new_run, state.scene, state.mods) = Default::default();
    }
    drag_ghost(ctx, gui);
    let Some(dialog) = dialog else { return };
    let (heading, width) = match &dialog {
        Dialog::Title => return title::menu(ctx, gui),
        Dialog::Scene(scene) => return scenes::show(ctx, gui, *scene, &mut state.scene),
        Dialog::NewGame => ("New run", 720.0),
        Dialog::DailyRun => ("Daily run", 720.0),
        Dialog::Journal(_) => ("Journal", 720.0),
        Dialog::Menu => ("Menu", 380.0),
        Dialog::Commands => ("Commands", 420.0),
        Dialog::Pack => ("Pack", 960.0),
        Dialog::Pick(pick) => (pick.question(), 460.0),
        Dialog::Talk { with, .. } if talk_pages(gui.seen, *with).len() > 1 => ("Trade", 800.0),
        Dialog::Talk { .. } => ("Talk", 560.0),
        Dialog::LevelUp => ("A new level", 380.0),
        Dialog::Powers(_) => ("Powers", 720.0),
        Dialog::NameItem(_) => ("Name it", 380.0),
        Dialog::Map => ("Map", 860.0),
        Dialog::Log => ("Messages", 700.0),
        Dialog::Discoveries => ("Discoveries", 700.0),
        Dialog::Help => ("Help", 760.0),
        Dialog::Settings => ("Settings", 440.0),
        Dialog::Keys(_) => ("Keys", 520.0),
        Dialog::Buttons(_) => ("Controller", 520.0),
        Dialog::PastRuns => ("Past runs", 640.0),
        Dialog::Import => ("Import", 480.0),
        Dialog::Mods => ("Mods", 680.0),
        Dialog::Missing => ("Missing content", 480.0),
        Dialog::ConfirmWorkshop => ("Workshop", 420.0),
        Dialog::ConfirmStep(_) => ("Are you sure?", 420.0),
        Dialog::Ending if gui.cache.status.ending == Some(Ending::Won) => ("The lamp is lit", 820.0),
        Dialog::Ending => ("You have died", 820.0),
    };
    let room = ctx.viewport_rect().size() - Vec2::splat(36.0);
    let prompts = gui.ui_state.device.lettering().map_or(0.0, |_| controller::PROMPTS_HEIGHT);
    let height = (room.y - 40.0 - prompts).min(620.0);
    let id = egui::Id::new(heading);
    let modal = egui::Modal::new(id).area(egui::Modal::default_area(id).fade_in(false));
    let shown = modal.frame(gui.colors.dialog_frame()).backdrop_color(INK.gamma_multiply(0.55)).show(ctx, |ui| {
        ui.set_width(room.x.min(width));
        header(ui, gui, heading, Intent::Cancel);
        match &dialog {
            Dialog::Pack => pack::show(ui, gui, height),
            Dialog::Talk { with, line, page } => talk::show(ui, gui, (*with, line, *page), height),
            Dialog::Journal(page) => journal::show(ui, gui, *page, height),
            Dialog::DailyRun => state.new_run.get_or_insert_with(|| new_run::NewRun::daily(gui)).show(ui, gui, height),
            Dialog::NewGame => state.new_run.get_or_insert_with(|| new_run::NewRun::of(gui)).show(ui, gui, height),
            Dialog::Powers(page) => powers::show(ui, gui, page, height),
            Dialog::Mods => state.mods.show(ui, gui, height),
            Dialog::Map => hud::minimap::large(ui, gui, height),
            _ => {
                scroll_area(heading, height).stick_to_bottom(dialog == Dialog::Log).show(ui, |ui| {
                    contents(ui, gui, &dialog, &mut state.field, is_new);
                    gui.follow_scrolling(ui);
                });
            }
        }
        controller::prompts(ui, gui, &dialog);
    });
    if !matches!(dialog, Dialog::NewGame | Dialog::DailyRun | Dialog::Ending) {
        gui.send_if_clicked(&shown.backdrop_response, Intent::Cancel);
    }
}

pub fn header(ui: &mut Ui, gui: &mut Gui, heading: &str, close: Intent) {
    ui.horizontal(|ui| {
        gui.textures.heading(ui, heading, 2.0, GOLD);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let (rect, response) = ui.allocate_exact_size(Vec2::splat(32.0), Sense::CLICK);
            gui.slot(ui, rect, &response, None, ["", ""]);
            gui.textures.icon(ui, &Icon::mark("icon_close"), rect.shrink(8.0), Color32::WHITE);
            gui.send_if_clicked(&response, close);
        });
    });
    ui.add_space(2.0);
}

fn contents(ui: &mut Ui, gui: &mut Gui, dialog: &Dialog, field: &mut String, is_new: bool) {
    match dialog {
        Dialog::NameItem(item) => return name_item(ui, gui, *item, field, is_new),
        Dialog::Log => return gui.messages(ui, 500),
        Dialog::Discoveries => return pages::discoveries(ui, gui),
        Dialog::Help => return pages::help(ui, gui),
        Dialog::PastRuns => return pages::past_runs(ui, gui),
        Dialog::Settings => return options::settings(ui, gui),
        Dialog::Keys(waiting) => return options::keys(ui, gui, *waiting),
        Dialog::Buttons(waiting) => return options::buttons(ui, gui, *waiting),
        Dialog::Pick(Pick::Verb(item)) if let Some(item) = gui.seen.item(*item) => {
            gui.item_name(ui, &item);
            entries(ui, gui, dialog);
            return gui.lines(ui, &gui.seen.describe(item.serial));
        }
        Dialog::Import => return options::import(ui, gui, field, is_new),
        Dialog::Ending => return ending::show(ui, gui),
        Dialog::Menu => {
            gui.weak_text(ui, format!("Seed {}", gui.cache.status.seed.0));
            storage_risk(ui, gui);
        }
        Dialog::Missing => {
            let missing = gui.saves.incomplete.as_ref().and_then(Game::missing);
            ui.add(egui::Label::new(missing.map(MissingContent::to_string).unwrap_or_default()).wrap());
            gui.weak_text(ui, "If you play on, what is missing waits unchanged, and comes back when its mod does.");
        }
        Dialog::ConfirmWorkshop => {
            let warning = "The workshop shows hidden facts. Once it is opened, this run is unscored for good.";
            ui.add(egui::Label::new(warning).wrap());
        }
        Dialog::ConfirmStep(way) => {
            let cell = gui.cache.status.cell + way.offset();
            let name = gui.seen.terrain(cell).map(|terrain| capitalized(&terrain.name())).unwrap_or_default();
            ui.add(egui::Label::new(format!("{name}. {}", gui.seen.warning_for(cell).unwrap_or_default())).wrap());
        }
        Dialog::LevelUp => {
            gui.weak_text(ui, format!("You are now level {}. Choose what grows.", gui.cache.status.level))
        }
        _ => {}
    }
    entries(ui, gui, dialog);
}

fn storage_risk(ui: &mut Ui, gui: &Gui) {
    if let Some(risk) = gui.saves.store.risk() {
        let advice = format!("{risk} An exported save is safe.");
        ui.add(egui::Label::new(RichText::new(advice).font(small()).color(GOLD)).wrap());
    }
}

/// The list that the keys choose from too.
fn entries(ui: &mut Ui, gui: &mut Gui, dialog: &Dialog) {
    let mut entries = dialog.choices(gui.seen, gui.saves);
    for entry in entries.iter_mut().filter(|_| *dialog == Dialog::Commands) {
        if let Intent::Command(command) = entry.intent {
            entry.detail = options::ways_to_give(gui, command);
        }
    }
    let highlighted = gui.ui_state.highlighted(entries.len());
    ui.spacing_mut().item_spacing.y = 1.0;
    if entries.is_empty() {
        ui.label("You have nothing that would do.");
    }
    let mut pointed_at = None;
    for (index, entry) in entries.iter().enumerate() {
        let response = entry_row(ui, gui, entry, index == highlighted);
        if response.hovered() && gui.ui_state.device.is_keyboard() {
            pointed_at = Some(entry);
        }
        gui.send_if_clicked(&response, entry.intent.clone());
    }
    // Where an upgrade goes is chosen by what it would add, so that is shown without a mouse too.
    let weighs_items = matches!(dialog, Dialog::Pick(Pick::ChosenBy(_) | Pick::ForReply(..)));
    let is_described = weighs_items || pointed_at.is_some() || gui.ui_state.device.lettering().is_some();
    let described = pointed_at.or(entries.get(highlighted));
    if let Some(item) = described.and_then(|entry| entry.item.as_ref()).filter(|_| is_described) {
        card_beside(ui, gui, item);
    }
    if let Some(ability) = described.and_then(|entry| entry.ability.as_ref()) {
        ui.add_space(6.0);
        ui.add(egui::Label::new(gui.seen.describe_ability(ability)).wrap());
        if let Some(obstacle) = &ability.obstacle {
            gui.weak_text(ui, obstacle);
        }
        pack::quick_slot_buttons(ui, gui, "Quick slot", &QuickSlot::Ability(ability.id.clone()));
    }
}

/// Describes an item beside the dialog, where there is room. A tooltip would cover the list.
fn card_beside(ui: &Ui, gui: &mut Gui, item: &SeenItem) {
    const GAP: f32 = 28.0;
    let screen = ui.ctx().viewport_rect();
    let corner = pos2(ui.max_rect().right() + GAP, ui.clip_rect().top().max(ui.max_rect().top()));
    let width = (screen.right() - corner.x - GAP).min(300.0);
    if width >= 170.0 {
        let area = egui::Area::new("card".into()).order(egui::Order::Tooltip).interactable(false).fade_in(false);
        area.fixed_pos(corner).show(ui.ctx(), |ui| {
            gui.colors.card(WOOD).show(ui, |ui| {
                ui.set_width(width);
                gui.item_card(ui, item);
            })
        });
    }
}

fn entry_row(ui: &mut Ui, gui: &mut Gui, entry: &MenuEntry, highlighted: bool) -> Response {
    let state = entry.item.as_ref().map(item_state_text).unwrap_or_default();
    let detail =
        [state.as_str(), &entry.detail].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
    let plain = Row { icon: entry.icon.as_ref(), text: &entry.label, detail: &detail, ..Row::default() };
    gui.row(
        ui,
        Row { key: entry.key, highlighted, ..entry.item.as_ref().map_or(plain, |item| Row::of_item(item, &detail)) },
    )
}

/// A field that has the keyboard from the start. Returns whether it was sent, by Enter or by its button.
fn text_prompt(ui: &mut Ui, gui: &mut Gui, field: egui::TextEdit, button: &str, is_new: bool) -> bool {
    let response = ui.add(field.desired_width(f32::INFINITY).margin(6));
    if is_new || ui.is_sizing_pass() || ui.memory(|memory| memory.focused().is_none()) && !response.lost_focus() {
        response.request_focus();
    }
    let pressed = |key| response.lost_focus() && ui.input(|input| input.key_pressed(key));
    let is_sent = pressed(egui::Key::Enter);
    if pressed(egui::Key::Escape) {
        gui.send(Intent::Cancel);
    }
    ui.button(button).clicked() || is_sent
}

fn name_item(ui: &mut Ui, gui: &mut Gui, item: Serial, note: &mut String, is_new: bool) {
    if let Some(item) = gui.seen.item(item) {
        gui.item_name(ui, &item);
        let whose = if item.is_unknown() { "goes on everything that looks like this" } else { "is for this one alone" };
        gui.weak_text(ui, format!("The name {whose}. Leave it empty to take a name off."));
    }
    if text_prompt(ui, gui, egui::TextEdit::singleline(note).char_limit(MAX_NAME), "Name it", is_new)
        || gui.ui_state.submitted
    {
        gui.send(Intent::Act(Action::Call { item, note: note.trim().into() }));
    }
    controller::keyboard(ui, gui, controller::LETTERS, note, MAX_NAME);
}

fn drag_ghost(ctx: &Context, gui: &mut Gui) {
    if let Some((dragged, at)) = egui::DragAndDrop::payload::<Dragged>(ctx).zip(ctx.pointer_latest_pos()) {
        let layer = egui::UiBuilder::new()
            .layer_id(egui::LayerId::new(egui::Order::Tooltip, "dragged".into()))
            .max_rect(ctx.viewport_rect());
        gui.textures.icon(
            &Ui::new(ctx.clone(), "dragged".into(), layer),
            &dragged.0.icon,
            Rect::from_center_size(at, Vec2::splat(48.0)),
            Color32::WHITE,
        );
    }
}
