//! The pack: a paper doll, a tree of folders, and the description of one item.

use crate::{
    content::{Label, Wear},
    play::{Intent, default_verb, verb_key, verb_label},
    seen::{Action, Folder, QuickSlot, Seen, SeenItem, Tone, Verb, capitalized},
    ui::{
        Gui, NARROW,
        theme::{BLOOD, BLUE, EMBER, GOLD, GREEN, INK, body, small},
        widgets::{Dragged, Row, append, bar, child_ui, item_state_text, scroll_area},
    },
};
use bevy_egui::egui::{self, Align2, Color32, FontId, Rect, Response, RichText, Sense, Stroke, Ui, Vec2, vec2};

const SLOT: f32 = 46.0;
const DOLL_WIDTH: f32 = 4.0 * SLOT;
const INDENT: f32 = 12.0;

pub fn show(ui: &mut Ui, gui: &mut Gui, height: f32) {
    let serials = gui.ui_state.pack.items(gui.seen);
    let view = &mut gui.ui_state.pack;
    view.item = view.item.filter(|item| serials.contains(item)).or(serials.first().copied());
    let item = view.item.and_then(|serial| gui.seen.item(serial));
    let opened = view.opened;
    let (_, whole) = ui.allocate_space(vec2(ui.available_width(), height));
    if whole.width() >= NARROW {
        let (left, rest) = whole.split_left_right_at_x(whole.left() + DOLL_WIDTH + 10.0);
        let (middle, right) = rest.split_left_right_at_fraction(0.56);
        let mut left = child_ui(ui, left.with_max_x(left.right() - 10.0));
        scroll_area("doll", height).show(&mut left, |ui| {
            doll(ui, gui);
            gear_stats(ui, gui);
        });
        list(&mut child_ui(ui, middle.with_max_x(middle.right() - 12.0)), gui, false);
        if let Some(item) = item {
            details(&mut child_ui(ui, right), gui, &item);
        }
    } else if let Some(item) = item.filter(|_| opened) {
        let mut ui = child_ui(ui, whole);
        gui.ui_state.pack.opened = !ui.button("← All items").clicked();
        details(&mut ui, gui, &item);
    } else {
        list(&mut child_ui(ui, whole), gui, true);
    }
}

fn choose(gui: &mut Gui, response: &Response, item: &SeenItem) {
    response.dnd_set_drag_payload(Dragged(item.clone()));
    if response.clicked() {
        let view = &mut gui.ui_state.pack;
        view.item = Some(item.serial);
        view.chosen = true;
        view.opened = true;
    }
    if let Some(verb) = response.double_clicked().then(|| default_verb(gui.seen, item)).flatten() {
        gui.send(Intent::Verb(verb, item.serial));
    }
}

/// Takes what is dropped on a widget, if `meaning` makes something of it.
fn drop_target(ui: &Ui, gui: &mut Gui, response: &Response, meaning: impl Fn(Seen, &SeenItem) -> Option<Intent>) {
    let Some(intent) =
        egui::DragAndDrop::payload::<Dragged>(ui.ctx()).and_then(|dragged| meaning(gui.seen, &dragged.0))
    else {
        return;
    };
    ui.painter().rect_stroke(
        response.rect,
        3,
        Stroke::new(if response.contains_pointer() { 2.0 } else { 1.0 }, GREEN),
        egui::StrokeKind::Inside,
    );
    if response.dnd_release_payload::<Dragged>().is_some() {
        gui.send(intent);
    }
}

fn first_allowed_verb(seen: Seen, item: &SeenItem, wanted: &[Verb]) -> Option<Intent> {
    let offered = seen.verbs(item);
    wanted.iter().find(|verb| offered.contains(verb)).map(|&verb| Intent::Verb(verb, item.serial))
}

fn doll(ui: &mut Ui, gui: &mut Gui) {
    let slots = gui.seen.doll();
    let (columns, rows) =
        slots.iter().fold((4, 1), |(columns, rows), slot| (columns.max(slot.place.0 + 1), rows.max(slot.place.1 + 1)));
    let pitch = (DOLL_WIDTH - 8.0) / columns as f32;
    let (_, whole) = ui.allocate_space(vec2(columns as f32, rows as f32) * pitch);
    let mut pointed_at = String::new();
    for (index, slot) in slots.iter().enumerate() {
        let rect = Rect::from_min_size(
            whole.min + vec2(slot.place.0 as f32, slot.place.1 as f32) * pitch,
            Vec2::splat(pitch - 3.0),
        );
        let response = ui.interact(rect, ui.id().with(index), Sense::CLICK | Sense::DRAG);
        let icon = slot
            .item
            .as_ref()
            .map(|item| (&item.icon, Color32::WHITE))
            .or(slot.empty_icon.as_ref().map(|icon| (icon, Color32::from_gray(190))));
        let letter = slot
            .item
            .as_ref()
            .and_then(|item| item.letter)
            .filter(|_| gui.ui_state.device.is_keyboard())
            .map(String::from)
            .unwrap_or_default();
        gui.slot(ui, rect, &response, icon, [&letter, ""]);
        let fits = |item: &SeenItem| item.apparent.first::<Wear>().is_some_and(|wear| wear.slot == slot.id);
        drop_target(ui, gui, &response, |seen, item| {
            let aside =
                first_allowed_verb(seen, item, &[Verb::EquipAside]).filter(|_| item.second_slot() == Some(&slot.id));
            first_allowed_verb(seen, item, &[Verb::Equip]).filter(|_| fits(item)).or(aside)
        });
        match &slot.item {
            Some(item) => choose(gui, &response, item),
            None if response.hovered() => pointed_at = capitalized(&slot.name),
            None => {}
        }
    }
    // Named here, since a tooltip would cover the slots beside it.
    let (_, caption) = ui.allocate_space(vec2(whole.width(), 14.0));
    ui.painter().text(caption.center(), Align2::CENTER_CENTER, pointed_at, small(), gui.colors.weak);
}

/// The numbers that gear changes, and the floor to drop things on.
fn gear_stats(ui: &mut Ui, gui: &mut Gui) {
    let status = &gui.cache.status;
    let is_overloaded = status.burden > status.carry as f32;
    let numbers = [
        format!("Power {}", status.power_text()),
        format!("Defense {}", status.defense),
        format!("Speed {}%", status.speed),
        format!("Gold {}", status.gold),
    ];
    for number in numbers {
        ui.label(RichText::new(number).size(14.0));
    }
    bar(
        ui,
        16.0,
        status.burden / status.carry.max(1) as f32,
        if is_overloaded { BLOOD } else { BLUE },
        &format!("Weight {:.1}/{}", status.burden, status.carry),
    );
    if gui.ui_state.device.lettering().is_some() {
        return;
    }
    ui.add_space(4.0);
    let (rect, floor) = ui.allocate_exact_size(vec2(ui.available_width(), 32.0), Sense::hover());
    ui.painter().rect(rect, 3, INK, Stroke::new(1.0, gui.colors.border), egui::StrokeKind::Inside);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, "Drag here to drop", small(), gui.colors.weak);
    drop_target(ui, gui, &floor, |seen, item| first_allowed_verb(seen, item, &[Verb::DropAll, Verb::Drop]));
    if gui.ui_state.device.is_keyboard() && !gui.is_narrow {
        ui.add_space(4.0);
        gui.weak_text(ui, "A letter picks an item, and Enter uses it. ↑↓ walk the list, ←→ the filters, / searches. Drag items onto slots, bags or each other.");
    }
}

fn list(ui: &mut Ui, gui: &mut Gui, with_doll: bool) {
    let view = &mut gui.ui_state.pack;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 6.0;
        for filter in std::iter::once(None).chain(gui.seen.filters().into_iter().map(Some)) {
            let name =
                RichText::new(capitalized(&filter.as_ref().map_or("all", Label::as_str).replace('_', " "))).size(14.0);
            ui.selectable_value(&mut view.filter, filter, name);
        }
    });
    let search =
        ui.add(egui::TextEdit::singleline(&mut view.search).hint_text("Search").desired_width(f32::INFINITY).margin(4));
    if std::mem::take(&mut view.wants_search) {
        search.request_focus();
    }
    let tree = view.tree(gui.seen);
    let shown = scroll_area("tree", ui.available_height()).auto_shrink(false).show(ui, |ui| {
        if with_doll && gui.ui_state.pack.filter.is_none() && gui.ui_state.pack.search.is_empty() {
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| doll(ui, gui));
                ui.vertical(|ui| gear_stats(ui, gui));
            });
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        if tree == Folder::default() {
            gui.weak_text(ui, "Nothing here.");
        }
        folder(ui, gui, &tree, 0.0);
    });
    let whole = ui.interact(shown.inner_rect, ui.id().with("into the pack"), Sense::hover());
    drop_target(ui, gui, &whole, |seen, item| first_allowed_verb(seen, item, &[Verb::Take, Verb::Get, Verb::Unequip]));
}

fn folder(ui: &mut Ui, gui: &mut Gui, folder: &Folder, indent: f32) {
    items(ui, gui, &folder.items, (indent - INDENT).max(0.0));
    for inner in &folder.folders {
        let id = egui::Id::new(("folder", inner.id.as_str()));
        let is_shut = ui.data(|data| data.get_temp(id)).unwrap_or(false) && !gui.ui_state.scroll_to_highlight;
        let (rect, header) = ui.allocate_exact_size(vec2(ui.available_width(), 19.0), Sense::CLICK);
        let title = format!("{} {}", if is_shut { "▸" } else { "▾" }, capitalized(&inner.name));
        ui.painter().text(rect.left_center() + vec2(indent, 0.0), Align2::LEFT_CENTER, title, small(), EMBER);
        // Asked first, since `clicked` would wait for ever on the lock that `data_mut` holds.
        let is_clicked = header.clicked();
        ui.data_mut(|data| data.insert_temp(id, is_shut != is_clicked));
        if !is_shut {
            self::folder(ui, gui, inner, indent + INDENT);
        }
    }
}

fn items(ui: &mut Ui, gui: &mut Gui, items: &[SeenItem], indent: f32) {
    for item in items {
        let state = item_state_text(item);
        let highlighted = gui.ui_state.pack.item == Some(item.serial);
        let response = gui.row(
            ui,
            Row { highlighted, indent, is_draggable: gui.ui_state.device.is_keyboard(), ..Row::of_item(item, &state) },
        );
        choose(gui, &response, item);
        // A finger that drags a row scrolls the list, so it drags an item by its picture.
        if gui.ui_state.device.is_touch() {
            let picture = response.rect.with_max_x(response.rect.left() + indent + 42.0);
            choose(gui, &ui.interact(picture, response.id.with("picture"), Sense::CLICK | Sense::DRAG), item);
        }
        drop_target(ui, gui, &response, |seen, dragged| {
            let put = Action::Put { item: dragged.serial, into: item.serial, count: dragged.count };
            let holds = seen.containers_for(dragged.serial).iter().any(|bag| bag.serial == item.serial);
            let combines = seen.recipes(dragged.serial).iter().any(|(other, _)| other.serial == item.serial);
            holds.then_some(put).or(combines.then_some(Action::Combine(dragged.serial, item.serial))).map(Intent::Act)
        });
        self::items(ui, gui, &item.contents, indent + 2.0 * INDENT);
    }
}

fn details(ui: &mut Ui, gui: &mut Gui, item: &SeenItem) {
    gui.item_name(ui, item);
    ui.horizontal_wrapped(|ui| {
        for verb in gui.seen.verbs(item) {
            let mut label = egui::text::LayoutJob::default();
            if gui.ui_state.pack.chosen && gui.ui_state.device.is_keyboard() {
                append(&mut label, &format!("{} ", verb_key(verb)), FontId::monospace(13.0), GOLD);
            }
            append(&mut label, &verb_label(verb, item), body(), gui.colors.text);
            let button = egui::Button::new(label).wrap_mode(egui::TextWrapMode::Extend).min_size(vec2(0.0, 32.0));
            gui.send_if_clicked(&ui.add(button), Intent::Verb(verb, item.serial));
        }
    });
    scroll_area("details", ui.available_height()).show(ui, |ui| {
        ui.take_available_width();
        // The dialog hides the log, so a refusal is repeated here.
        if let Some(refusal) =
            gui.seen.log_since(gui.ui_state.pack.log_read).last().filter(|message| message.tone == Tone::Refused)
        {
            ui.add(egui::Label::new(gui.message(refusal, 1, false)).wrap());
        }
        gui.lines(ui, &gui.seen.describe(item.serial));
        for (other, result) in gui.seen.recipes(item.serial) {
            gui.weak_text(ui, format!("With the {}: {result}.", other.name));
        }
        if item.carried {
            quick_slot_buttons(ui, gui, "Quick slot", &QuickSlot::Item(item.serial));
        }
        for ability in gui.cache.abilities.iter().filter(|ability| ability.item == Some(item.serial)) {
            quick_slot_buttons(ui, gui, &ability.name, &QuickSlot::Ability(ability.id.clone()));
        }
        gui.follow_scrolling(ui);
    });
}

pub(super) fn quick_slot_buttons(ui: &mut Ui, gui: &mut Gui, label: &str, what: &QuickSlot) {
    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        gui.weak_text(ui, label);
        for (slot, pinned) in gui.seen.quick_slots().iter().enumerate() {
            let button = egui::Button::new((slot + 1).to_string()).selected(pinned.as_ref() == Some(what));
            gui.send_if_clicked(&ui.add(button), Intent::SetQuickSlot(what.clone(), slot));
        }
    });
}
