//! The pack: a paper doll, a tree of folders, and the description of one item.

use super::*;

const SLOT: f32 = 46.0;
const DOLL_WIDTH: f32 = 4.0 * SLOT;
const INDENT: f32 = 12.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, height: f32) {
    let serials = desk.sitting.pack.items(desk.seen);
    let view = &mut desk.sitting.pack;
    view.item = view.item.filter(|item| serials.contains(item)).or(serials.first().copied());
    let (item, opened) = (view.item.and_then(|serial| desk.seen.item(serial)), view.opened);
    let (_, whole) = ui.allocate_space(vec2(ui.available_width(), height));
    if whole.width() >= NARROW {
        let (left, rest) = whole.split_left_right_at_x(whole.left() + DOLL_WIDTH + 10.0);
        let (middle, right) = rest.split_left_right_at_fraction(0.56);
        let mut left = within(ui, left.with_max_x(left.right() - 10.0));
        scrolling("doll", height).show(&mut left, |ui| {
            doll(ui, desk);
            bearings(ui, desk);
        });
        list(&mut within(ui, middle.with_max_x(middle.right() - 12.0)), desk, false);
        item.into_iter().for_each(|item| details(&mut within(ui, right), desk, &item));
    } else if let Some(item) = item.filter(|_| opened) {
        let mut ui = within(ui, whole);
        desk.sitting.pack.opened = !ui.button("← All items").clicked();
        details(&mut ui, desk, &item);
    } else {
        list(&mut within(ui, whole), desk, true);
    }
}

fn choose(desk: &mut Desk, response: &Response, item: &SeenItem) {
    response.dnd_set_drag_payload(Dragged(item.clone()));
    if response.clicked() {
        let view = &mut desk.sitting.pack;
        (view.item, view.chosen, view.opened) = (Some(item.serial), true, true);
    }
    if let Some(verb) = response.double_clicked().then(|| usual_verb(desk.seen, item)).flatten() {
        desk.ask(Intent::Verb(verb, item.serial));
    }
}

/// Takes what is dropped on a widget, if `meaning` makes something of it.
fn accept(ui: &Ui, desk: &mut Desk, response: &Response, meaning: impl Fn(Seen, &SeenItem) -> Option<Intent>) {
    let Some(intent) =
        egui::DragAndDrop::payload::<Dragged>(ui.ctx()).and_then(|dragged| meaning(desk.seen, &dragged.0))
    else {
        return;
    };
    ui.painter().rect_stroke(
        response.rect,
        3,
        Stroke::new(if response.contains_pointer() { 2.0 } else { 1.0 }, GREEN),
        egui::StrokeKind::Inside,
    );
    desk.intents.extend(response.dnd_release_payload::<Dragged>().map(|_| intent));
}

fn first_of(seen: Seen, item: &SeenItem, wanted: &[Verb]) -> Option<Intent> {
    let offered = seen.verbs(item);
    wanted.iter().find(|verb| offered.contains(verb)).map(|&verb| Intent::Verb(verb, item.serial))
}

fn doll(ui: &mut Ui, desk: &mut Desk) {
    let slots = desk.seen.doll();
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
            .filter(|_| !desk.sitting.touch)
            .map(String::from)
            .unwrap_or_default();
        desk.slot(ui, rect, &response, icon, [&letter, ""]);
        let fits = |item: &SeenItem| item.face.first::<Wear>().is_some_and(|wear| wear.slot == slot.id);
        accept(ui, desk, &response, |seen, item| first_of(seen, item, &[Verb::Equip]).filter(|_| fits(item)));
        match &slot.item {
            Some(item) => choose(desk, &response, item),
            None if response.hovered() => pointed_at = capitalized(&slot.name),
            None => {}
        }
    }
    // Named here, since a tooltip would cover the slots beside it.
    let (_, caption) = ui.allocate_space(vec2(whole.width(), 14.0));
    ui.painter().text(caption.center(), Align2::CENTER_CENTER, pointed_at, small(), desk.colors.weak);
}

/// The numbers that gear changes, and the floor to drop things on.
fn bearings(ui: &mut Ui, desk: &mut Desk) {
    let status = &desk.glance.status;
    let is_overloaded = status.burden > status.carry as f32;
    let numbers = [
        format!("Power {}", status.power_text()),
        format!("Defense {}", status.defense),
        format!("Speed {}%", status.speed),
        format!("Gold {}", status.gold),
    ];
    numbers.into_iter().for_each(|number| _ = ui.label(RichText::new(number).size(14.0)));
    bar(
        ui,
        16.0,
        status.burden / status.carry.max(1) as f32,
        if is_overloaded { BLOOD } else { BLUE },
        &format!("Weight {:.1}/{}", status.burden, status.carry),
    );
    ui.add_space(4.0);
    let (rect, floor) = ui.allocate_exact_size(vec2(ui.available_width(), 32.0), Sense::hover());
    ui.painter().rect(rect, 3, INK, Stroke::new(1.0, desk.colors.border), egui::StrokeKind::Inside);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, "Drag here to drop", small(), desk.colors.weak);
    accept(ui, desk, &floor, |seen, item| first_of(seen, item, &[Verb::DropAll, Verb::Drop]));
    if !desk.sitting.touch && !desk.is_narrow {
        ui.add_space(4.0);
        desk.aside(ui, "A letter picks an item, and Enter uses it. ↑↓ walk the list, ←→ the filters, / searches. Drag items onto slots, bags or each other.");
    }
}

fn list(ui: &mut Ui, desk: &mut Desk, with_doll: bool) {
    let view = &mut desk.sitting.pack;
    ui.horizontal_wrapped(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (2.0, 6.0);
        for filter in std::iter::once(None).chain(desk.seen.filters().into_iter().map(Some)) {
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
    let tree = view.tree(desk.seen);
    let shown = scrolling("tree", ui.available_height()).auto_shrink(false).show(ui, |ui| {
        if with_doll && desk.sitting.pack.filter.is_none() && desk.sitting.pack.search.is_empty() {
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| doll(ui, desk));
                ui.vertical(|ui| bearings(ui, desk));
            });
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        if tree == Folder::default() {
            desk.aside(ui, "Nothing here.");
        }
        folder(ui, desk, &tree, 0.0);
    });
    let whole = ui.interact(shown.inner_rect, ui.id().with("into the pack"), Sense::hover());
    accept(ui, desk, &whole, |seen, item| first_of(seen, item, &[Verb::Take, Verb::Get, Verb::Unequip]));
}

fn folder(ui: &mut Ui, desk: &mut Desk, folder: &Folder, indent: f32) {
    items(ui, desk, &folder.items, (indent - INDENT).max(0.0));
    for inner in &folder.folders {
        let id = egui::Id::new(("folder", inner.id.as_str()));
        let is_shut = ui.data(|data| data.get_temp(id)).unwrap_or(false) && !desk.sitting.follow;
        let (rect, header) = ui.allocate_exact_size(vec2(ui.available_width(), 19.0), Sense::CLICK);
        let title = format!("{} {}", if is_shut { "▸" } else { "▾" }, capitalized(&inner.name));
        ui.painter().text(rect.left_center() + vec2(indent, 0.0), Align2::LEFT_CENTER, title, small(), EMBER);
        ui.data_mut(|data| data.insert_temp(id, is_shut != header.clicked()));
        if !is_shut {
            self::folder(ui, desk, inner, indent + INDENT);
        }
    }
}

fn items(ui: &mut Ui, desk: &mut Desk, items: &[SeenItem], indent: f32) {
    for item in items {
        let (state, highlighted) = (state_of(item), desk.sitting.pack.item == Some(item.serial));
        let response =
            desk.row(ui, Row { highlighted, indent, drags: !desk.sitting.touch, ..Row::of_item(item, &state) });
        choose(desk, &response, item);
        // A finger that drags a row scrolls the list, so it drags an item by its picture.
        if desk.sitting.touch {
            let picture = response.rect.with_max_x(response.rect.left() + indent + 42.0);
            choose(desk, &ui.interact(picture, response.id.with("picture"), Sense::CLICK | Sense::DRAG), item);
        }
        accept(ui, desk, &response, |seen, dragged| {
            let put = Action::Put { item: dragged.serial, into: item.serial, count: dragged.count };
            let holds = seen.containers_for(dragged.serial).iter().any(|bag| bag.serial == item.serial);
            let combines = seen.recipes(dragged.serial).iter().any(|(other, _)| other.serial == item.serial);
            holds.then_some(put).or(combines.then_some(Action::Combine(dragged.serial, item.serial))).map(Intent::Act)
        });
        self::items(ui, desk, &item.contents, indent + 2.0 * INDENT);
    }
}

fn details(ui: &mut Ui, desk: &mut Desk, item: &SeenItem) {
    desk.item_name(ui, item);
    ui.horizontal_wrapped(|ui| {
        for verb in desk.seen.verbs(item) {
            let mut label = egui::text::LayoutJob::default();
            if desk.sitting.pack.chosen && !desk.sitting.touch {
                append(&mut label, &format!("{} ", verb_key(verb)), FontId::monospace(13.0), GOLD);
            }
            append(&mut label, &verb_word(verb, item), body(), desk.colors.text);
            let button = egui::Button::new(label).wrap_mode(egui::TextWrapMode::Extend).min_size(vec2(0.0, 32.0));
            desk.ask_if_clicked(&ui.add(button), Intent::Verb(verb, item.serial));
        }
    });
    scrolling("details", ui.available_height()).show(ui, |ui| {
        ui.take_available_width();
        // The dialog hides the log, so a refusal is repeated here.
        if let Some(refusal) =
            desk.seen.log_since(desk.sitting.pack.log_read).last().filter(|message| message.tone == Tone::Refused)
        {
            ui.add(egui::Label::new(desk.message(refusal, 1, false)).wrap());
        }
        desk.lines(ui, &desk.seen.describe(item.serial));
        for (other, result) in desk.seen.recipes(item.serial) {
            desk.aside(ui, format!("With the {}: {result}.", other.name));
        }
        if item.letter.is_some() {
            ui.add_space(4.0);
            ui.horizontal_wrapped(|ui| {
                desk.aside(ui, "Quick slot");
                for (slot, pinned) in desk.glance.quick.iter().enumerate() {
                    let is_here = pinned.as_ref().is_some_and(|pinned| pinned.serial == item.serial);
                    desk.ask_if_clicked(
                        &ui.add(egui::Button::new((slot + 1).to_string()).selected(is_here)),
                        Intent::Pin(item.serial, slot),
                    );
                }
            });
        }
    });
}
