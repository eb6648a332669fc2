//! The quick slots and a button for each common command, so that a mouse or a finger is enough.

use crate::{
    play::{Command, Device, Intent, Pinned},
    seen::{Icon, QuickSlot, SeenAbility, Tone},
    ui::{Gui, theme::EMBER, widgets::Dragged},
};
use bevy_egui::egui::{Align2, Color32, FontId, Rect, Response, Sense, Stroke, StrokeKind, Ui, vec2};

const SIDE: f32 = 42.0;
const GAP: f32 = 3.0;
const BUTTONS: [(Command, &str); 12] = [
    (Command::Abilities, "icon_ability"),
    (Command::Light, "icon_light"),
    (Command::Shoot, "icon_fire"),
    (Command::Get, "icon_get"),
    (Command::Pack, "icon_pack"),
    (Command::Explore, "icon_explore"),
    (Command::Descend, "icon_stairs"),
    (Command::Wait, "icon_wait"),
    (Command::Rest, "icon_rest"),
    (Command::Look, "icon_look"),
    (Command::Help, "icon_book"),
    (Command::Menu, "icon_menu"),
];
const COUNT: usize = Command::QUICK.len() + BUTTONS.len();

fn rows(width: f32) -> usize {
    if width >= COUNT as f32 * (SIDE - 4.0 + GAP) { 1 } else { 2 }
}

pub fn height(width: f32) -> f32 {
    rows(width) as f32 * (SIDE + GAP) - GAP
}

pub fn show(ui: &mut Ui, gui: &mut Gui) {
    let (_, whole) = ui.allocate_space(vec2(ui.available_width(), height(ui.available_width())));
    let columns = COUNT.div_ceil(rows(whole.width()));
    let pitch = ((whole.width() + GAP) / columns as f32).min(SIDE + 8.0);
    // On one row, what is to spare parts the quick slots from the buttons.
    let spare = if columns == COUNT { whole.width() + GAP - pitch * COUNT as f32 } else { 0.0 };
    let place = |index: usize| {
        let x = (index % columns) as f32 * pitch + if index < Command::QUICK.len() { 0.0 } else { spare };
        Rect::from_min_size(whole.min + vec2(x, (index / columns) as f32 * (SIDE + GAP)), vec2(pitch - GAP, SIDE))
    };
    for slot in 0..Command::QUICK.len() {
        quick_slot(ui, gui, slot, place(slot));
    }
    for (index, (command, sprite)) in (Command::QUICK.len()..).zip(BUTTONS) {
        button(ui, gui, command, sprite, place(index));
    }
}

pub(super) fn key_label(gui: &Gui, command: Command) -> String {
    match gui.ui_state.device {
        Device::Keyboard => gui.settings.key_for(command).chars().take(3).collect(),
        Device::Touch => String::new(),
        Device::Pad(lettering) => {
            let name = gui.settings.chord_name(command, lettering);
            let lines = if name.chars().count() > 5 { name.replace('+', "+\n") } else { name };
            Vec::from_iter(lines.lines().map(|line| String::from_iter(line.chars().take(6)))).join("\n")
        }
    }
}

pub fn quick_slot(ui: &mut Ui, gui: &mut Gui, slot: usize, rect: Rect) {
    let command = Command::QUICK[slot];
    let response = ui.interact(rect, ui.id().with(command.label()), Sense::CLICK);
    gui.send_if_clicked(&response, Intent::Command(command));
    if let Some(dragged) = response.dnd_release_payload::<Dragged>() {
        gui.send(Intent::SetQuickSlot(QuickSlot::Item(dragged.0.serial), slot));
    }
    let item = match gui.cache.quick.get(slot).and_then(Option::as_ref) {
        Some(Pinned::Ability(ability)) => return ability_slot(ui, gui, ability, &response, command),
        Some(Pinned::Item(item)) => Some(item),
        None => None,
    };
    let amount = item.and_then(|item| item.charges.map(|(left, _)| left).or((item.count > 1).then_some(item.count)));
    let labels = [key_label(gui, command), amount.map_or(String::new(), |amount| amount.to_string())];
    gui.slot(ui, rect, &response, item.map(|item| (&item.icon, Color32::WHITE)), [&labels[0], &labels[1]]);
    if let Some(item) = item {
        gui.item_tooltip(&response, item);
    }
}

/// A rim tells it from the item that it comes from, and a shade draws back as its cooldown runs out.
fn ability_slot(ui: &mut Ui, gui: &mut Gui, ability: &SeenAbility, response: &Response, command: Command) {
    let rect = response.rect;
    let is_ready = ability.obstacle.is_none();
    let tint = if is_ready { Color32::WHITE } else { Color32::from_gray(130) };
    let uses = ability.uses_left.map_or(String::new(), |uses| uses.to_string());
    gui.slot(ui, rect, response, Some((&ability.icon, tint)), [&key_label(gui, command), &uses]);
    if ability.ready_in > 0 {
        let share = (ability.ready_in as f32 / ability.ability.cooldown.max(1) as f32).min(1.0);
        ui.painter().rect_filled(
            rect.with_min_y(rect.bottom() - rect.height() * share),
            3,
            Color32::from_black_alpha(150),
        );
        ui.painter().text(
            rect.center(),
            Align2::CENTER_CENTER,
            ability.ready_in,
            FontId::proportional(18.0),
            Color32::WHITE,
        );
    }
    let rim = if is_ready { EMBER } else { gui.colors.border };
    ui.painter().rect_stroke(rect, 3, Stroke::new(1.5, rim), StrokeKind::Inside);
    if response.hovered() || response.long_touched() {
        let text = [Some(gui.seen.describe_ability(ability)), ability.obstacle.clone()].into_iter().flatten();
        let text = text.collect::<Vec<_>>().join("\n");
        if response.long_touched() { gui.ui_state.notify(Tone::Plain, text) } else { gui.tooltip(response, text) }
    }
}

fn button(ui: &mut Ui, gui: &mut Gui, command: Command, sprite: &str, rect: Rect) {
    let cache = gui.cache;
    let status = &gui.cache.status;
    // A controller reaches the help, and all else that has no button, through the list.
    let command =
        if command == Command::Help && gui.ui_state.device.lettering().is_some() { Command::List } else { command };
    // With the Ember in hand, the way on is up.
    let command = if command == Command::Descend && status.carries_goal { Command::Ascend } else { command };
    let is_active = match command {
        Command::Abilities => cache.has_shutter || cache.abilities.iter().any(|ability| ability.obstacle.is_none()),
        Command::Shoot => status.reach > 1,
        Command::Light => cache.light.as_ref().is_some_and(|light| light.on),
        _ => true,
    };
    let fuel = cache.light.as_ref().and_then(|light| light.fuel).filter(|_| command == Command::Light);
    let response = ui.interact(rect, ui.id().with(sprite), Sense::CLICK);
    let tint = if is_active { Color32::WHITE } else { Color32::from_gray(130) };
    gui.slot(ui, rect, &response, Some((&Icon::mark(sprite), tint)), [&key_label(gui, command), ""]);
    if let Some((left, full)) = fuel {
        let width = (rect.width() - 6.0) * left as f32 / full.max(1) as f32;
        ui.painter().rect_filled(Rect::from_min_size(rect.left_bottom() + vec2(3.0, -5.0), vec2(width, 2.0)), 0, EMBER);
    }
    gui.send_if_clicked(&response, Intent::Command(command));
    if response.long_touched() {
        gui.ui_state.notify(Tone::Plain, command.label());
    } else if gui.ui_state.device.is_keyboard() {
        gui.tooltip(&response, command.label());
    }
}
