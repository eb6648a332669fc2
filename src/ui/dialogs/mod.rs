//! The screens that open over the map or the title.

mod new_run;
mod options;
mod pack;
mod reading;
mod talk;
mod title;

use super::*;
pub use title::backdrop;

#[derive(Default)]
pub struct Kept {
    new_run: Option<new_run::NewRun>,
    /// What is typed in the open dialog's one field.
    field: String,
    /// The dialog of the last frame.
    last: Option<Dialog>,
}

pub fn show(ctx: &Context, desk: &mut Desk, kept: &mut Kept) {
    let dialog = desk.sitting.dialog().cloned();
    let is_new = std::mem::replace(&mut kept.last, dialog.clone()) != dialog;
    if is_new {
        (kept.field, kept.new_run) = Default::default();
    }
    drag_ghost(ctx, desk);
    let Some(dialog) = dialog else { return };
    let (heading, width) = match &dialog {
        Dialog::Title => return title::menu(ctx, desk),
        Dialog::NewGame => ("New run", 720.0),
        Dialog::Menu => ("Menu", 380.0),
        Dialog::Pack => ("Pack", 960.0),
        Dialog::Pick(pick) => (pick.question(), 460.0),
        Dialog::Talk { with, .. } if talk::trades(desk, *with) => ("Trade", 800.0),
        Dialog::Talk { .. } => ("Talk", 480.0),
        Dialog::Gift => ("A new level", 380.0),
        Dialog::Call(_) => ("Name it", 380.0),
        Dialog::Map => ("Map", 860.0),
        Dialog::Log => ("Messages", 700.0),
        Dialog::Discoveries => ("Discoveries", 700.0),
        Dialog::Help => ("Help", 760.0),
        Dialog::Settings => ("Settings", 440.0),
        Dialog::Keys(_) => ("Keys", 520.0),
        Dialog::PastRuns => ("Past runs", 640.0),
        Dialog::Import => ("Import", 480.0),
        Dialog::Missing => ("Missing content", 480.0),
        Dialog::ConfirmWorkshop => ("Workshop", 420.0),
        Dialog::Ending if desk.glance.status.ending == Some(Ending::Won) => ("The lamp is lit", 460.0),
        Dialog::Ending => ("You have died", 460.0),
    };
    let room = ctx.viewport_rect().size() - Vec2::splat(36.0);
    let height = (room.y - 40.0).min(620.0);
    let id = egui::Id::new(heading);
    let modal = egui::Modal::new(id).area(egui::Modal::default_area(id).fade_in(false));
    let shown = modal.frame(desk.colors.dialog_frame()).backdrop_color(INK.gamma_multiply(0.55)).show(ctx, |ui| {
        ui.set_width(room.x.min(width));
        header(ui, desk, heading, Intent::Cancel);
        match &dialog {
            Dialog::Pack => pack::show(ui, desk, height),
            Dialog::Talk { with, line, selling } => talk::show(ui, desk, (*with, line, *selling), height),
            Dialog::NewGame => kept.new_run.get_or_insert_with(|| new_run::NewRun::of(desk)).show(ui, desk, height),
            Dialog::Map => hud::minimap::large(ui, desk, height),
            _ => {
                scrolling(heading, height).stick_to_bottom(dialog == Dialog::Log).show(ui, |ui| {
                    if desk.sitting.scroll != 0.0 {
                        ui.scroll_with_delta(vec2(0.0, -20.0 * desk.sitting.scroll));
                    }
                    contents(ui, desk, &dialog, &mut kept.field, is_new);
                });
            }
        }
    });
    if dialog != Dialog::NewGame && dialog != Dialog::Ending {
        desk.ask_if_clicked(&shown.backdrop_response, Intent::Cancel);
    }
}

pub fn header(ui: &mut Ui, desk: &mut Desk, heading: &str, close: Intent) {
    ui.horizontal(|ui| {
        desk.pictures.heading(ui, heading, 2.0, GOLD);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let (rect, response) = ui.allocate_exact_size(Vec2::splat(32.0), Sense::CLICK);
            desk.slot(ui, rect, &response, None, ["", ""]);
            desk.pictures.icon(ui, &Icon::mark("icon_close"), rect.shrink(8.0), Color32::WHITE);
            desk.ask_if_clicked(&response, close);
        });
    });
    ui.add_space(2.0);
}

fn contents(ui: &mut Ui, desk: &mut Desk, dialog: &Dialog, field: &mut String, is_new: bool) {
    match dialog {
        Dialog::Call(item) => return call(ui, desk, *item, field, is_new),
        Dialog::Log => return desk.messages(ui, 500),
        Dialog::Discoveries => return reading::discoveries(ui, desk),
        Dialog::Help => return reading::help(ui, desk),
        Dialog::PastRuns => return reading::past_runs(ui, desk),
        Dialog::Settings => return options::settings(ui, desk),
        Dialog::Keys(waiting) => return options::keys(ui, desk, *waiting),
        Dialog::Import => return options::import(ui, desk, field, is_new),
        Dialog::Ending => reading::ending(ui, desk),
        Dialog::Menu => {
            desk.aside(ui, format!("Seed {}", desk.glance.status.seed.0));
            storage_risk(ui, desk);
        }
        Dialog::Missing => {
            let missing = desk.keeper.incomplete.as_ref().and_then(Game::missing);
            ui.add(egui::Label::new(missing.map(MissingContent::to_string).unwrap_or_default()).wrap());
            desk.aside(ui, "If you play on, what is missing waits unchanged, and comes back when its mod does.");
        }
        Dialog::ConfirmWorkshop => {
            let warning = "The workshop shows hidden facts. Once it is opened, this run is unscored for good.";
            ui.add(egui::Label::new(warning).wrap());
        }
        Dialog::Gift => desk.aside(ui, format!("You are now level {}. Choose what grows.", desk.glance.status.level)),
        _ => {}
    }
    offers(ui, desk, dialog);
}

fn storage_risk(ui: &mut Ui, desk: &Desk) {
    if let Some(risk) = desk.keeper.store.risk() {
        let advice = format!("{risk} An exported save is safe.");
        ui.add(egui::Label::new(RichText::new(advice).font(small()).color(GOLD)).wrap());
    }
}

/// The list that the keys choose from too.
fn offers(ui: &mut Ui, desk: &mut Desk, dialog: &Dialog) {
    let offers = dialog.choices(desk.seen, desk.keeper);
    let highlighted = desk.sitting.highlighted(offers.len());
    ui.spacing_mut().item_spacing.y = 1.0;
    if offers.is_empty() {
        ui.label("You have nothing that would do.");
    }
    for (place, offer) in offers.iter().enumerate() {
        let response = offer_row(ui, desk, offer, place == highlighted);
        if let Some(item) = offer.item.as_ref().filter(|_| response.hovered() && !desk.sitting.touch) {
            card_beside(ui, desk, item);
        }
        desk.ask_if_clicked(&response, offer.intent.clone());
    }
}

/// Describes an item beside the dialog, where there is room. A tooltip would cover the list.
fn card_beside(ui: &Ui, desk: &mut Desk, item: &SeenItem) {
    const GAP: f32 = 28.0;
    let screen = ui.ctx().viewport_rect();
    let corner = pos2(ui.max_rect().right() + GAP, ui.clip_rect().top().max(ui.max_rect().top()));
    let width = (screen.right() - corner.x - GAP).min(300.0);
    if width >= 170.0 {
        let area = egui::Area::new("card".into()).order(egui::Order::Tooltip).interactable(false).fade_in(false);
        area.fixed_pos(corner).show(ui.ctx(), |ui| {
            desk.colors.card(WOOD).show(ui, |ui| {
                ui.set_width(width);
                desk.item_card(ui, item);
            })
        });
    }
}

fn offer_row(ui: &mut Ui, desk: &mut Desk, offer: &Offer, highlighted: bool) -> Response {
    let state = offer.item.as_ref().map(state_of).unwrap_or_default();
    let aside =
        [state.as_str(), &offer.aside].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
    let plain = Row { text: &offer.label, aside: &aside, ..Row::default() };
    desk.row(
        ui,
        Row { key: offer.key, highlighted, ..offer.item.as_ref().map_or(plain, |item| Row::of_item(item, &aside)) },
    )
}

/// A field that has the keyboard from the start. Returns whether it was sent, by Enter or by its button.
fn ask_for_text(ui: &mut Ui, desk: &mut Desk, field: egui::TextEdit, button: &str, is_new: bool) -> bool {
    let response = ui.add(field.desired_width(f32::INFINITY).margin(6));
    if is_new || ui.is_sizing_pass() || ui.memory(|memory| memory.focused().is_none()) && !response.lost_focus() {
        response.request_focus();
    }
    let pressed = |key| response.lost_focus() && ui.input(|input| input.key_pressed(key));
    let is_sent = pressed(egui::Key::Enter);
    if pressed(egui::Key::Escape) {
        desk.ask(Intent::Cancel);
    }
    ui.button(button).clicked() || is_sent
}

fn call(ui: &mut Ui, desk: &mut Desk, item: Serial, note: &mut String, is_new: bool) {
    desk.seen.item(item).into_iter().for_each(|item| desk.item_name(ui, &item));
    desk.aside(ui, "The name goes on everything that looks like this. Leave it empty to take a name off.");
    if ask_for_text(ui, desk, egui::TextEdit::singleline(note).char_limit(40), "Name it", is_new) {
        desk.ask(Intent::Act(Action::Call { item, note: note.trim().into() }));
    }
}

fn drag_ghost(ctx: &Context, desk: &mut Desk) {
    if let Some((dragged, at)) = egui::DragAndDrop::payload::<Dragged>(ctx).zip(ctx.pointer_latest_pos()) {
        let layer = egui::UiBuilder::new()
            .layer_id(egui::LayerId::new(egui::Order::Tooltip, "dragged".into()))
            .max_rect(ctx.viewport_rect());
        desk.pictures.icon(
            &Ui::new(ctx.clone(), "dragged".into(), layer),
            &dragged.0.icon,
            Rect::from_center_size(at, Vec2::splat(48.0)),
            Color32::WHITE,
        );
    }
}
