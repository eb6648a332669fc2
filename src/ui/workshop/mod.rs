//! The workshop: make and change content in the running game, try it, and hand it on.

mod bench;
mod browse;
mod controls;
mod easel;
mod editor;
mod numbers;
mod picker;
mod proving;
mod resolved;
mod share;
mod stage;
#[cfg(test)]
mod tests;
mod text;
mod why;

use super::{
    Gui, MIN_WIDTH, dialogs,
    theme::{GOLD, small},
};
use crate::{
    content::{Kind, Section},
    play::{Command, Intent, Play},
    seen::Icon,
};
use bench::Bench;
use bevy::ecs::prelude::{ResMut, Resource};
use bevy_egui::egui::{self, Button, Key, Modifiers, RichText, ScrollArea, Ui, vec2};
use browse::Wish;
use editor::{Editor, Hands};

const WIDTH: f32 = 540.0;
/// On a screen this wide the text stands beside the controls, and not under them.
const WIDE_SCREEN: f32 = 1480.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Browse,
    Edit,
    Sprite,
    Prove,
    Why,
    Resolved,
    Stage,
    Share,
}

const TABS: [(Tab, &str); 8] = [
    (Tab::Browse, "Browse"),
    (Tab::Edit, "Edit"),
    (Tab::Sprite, "Sprite"),
    (Tab::Prove, "Prove"),
    (Tab::Why, "Why"),
    (Tab::Resolved, "Resolved"),
    (Tab::Stage, "Stage"),
    (Tab::Share, "Share"),
];

#[derive(Resource, Default)]
pub struct Workshop {
    tab: Tab,
    browser: browse::Browser,
    bench: Option<Bench>,
    easel: easel::Easel,
    ground: proving::Ground,
    /// With the revision of the game that it is of.
    why: (u64, why::Why),
    parcel: share::Parcel,
    command: String,
    wish: Option<Wish>,
    wants_own_sprite: bool,
    hands: Hands,
}

/// Does what needs the whole session, after the panels have let go of it.
pub fn apply_requests(mut workshop: ResMut<Workshop>, mut play: Play) {
    let Workshop { bench, wish, ground, why, tab, hands, wants_own_sprite, .. } = &mut *workshop;
    let hands = std::mem::take(hands);
    match wish.take() {
        Some(Wish::Open(id, section)) => *bench = Bench::open(&play, id, section),
        Some(Wish::New(name, section)) => *bench = Some(Bench::begin(&mut play, &name, section)),
        None => {}
    }
    if let Some(bench) = bench {
        if std::mem::take(wants_own_sprite) {
            bench.give_own_sprite(&mut play);
        }
        bench.tend(&mut play, hands);
    }
    if !play.ui_state.workshop {
        return;
    }
    if *tab == Tab::Why && why.0 != play.session.game.revision() {
        let cheats = play.session.game.cheats();
        why.1 = why::Why { last_turn: cheats.last_turn(), standing: cheats.standing_features() };
        why.0 = play.session.game.revision();
        play.request_redraw();
    }
    if ground.fight_on() {
        play.request_redraw();
    }
}

fn scrolled(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().id_salt(name).auto_shrink(false).min_scrolled_height(24.0).show(ui, contents);
}

impl Workshop {
    pub(super) fn show(&mut self, ui: &mut Ui, gui: &mut Gui) {
        let is_wide = ui.available_width() >= WIDE_SCREEN;
        let width = match () {
            _ if ui.available_width() < WIDTH + MIN_WIDTH => ui.available_width(),
            _ if is_wide => ui.available_width() * 0.54,
            _ => WIDTH,
        };
        egui::Panel::left("workshop").resizable(false).exact_size(width).frame(gui.colors.panel_frame()).show(
            ui,
            |ui| {
                dialogs::header(ui, gui, "Workshop", Intent::Command(Command::Workshop));
                ui.horizontal_wrapped(|ui| {
                    ui.spacing_mut().button_padding.x = 7.0;
                    ui.spacing_mut().item_spacing.x = 3.0;
                    for (tab, name) in TABS {
                        ui.selectable_value(&mut self.tab, tab, name);
                    }
                });
                ui.separator();
                self.show_tab(ui, gui, is_wide);
            },
        );
        self.hands =
            Hands { is_dragging: ui.input(|input| input.pointer.any_down()), is_typing: ui.ctx().text_edit_focused() };
    }

    fn show_tab(&mut self, ui: &mut Ui, gui: &mut Gui, is_wide: bool) {
        let chosen = self.bench.as_ref().map(|bench| (bench.id.as_str(), bench.section));
        match self.tab {
            Tab::Browse => {
                let is_held_up = self.bench.as_ref().is_some_and(|bench| bench.editor.is_unsettled());
                if let Some(wish) = self.browser.show(ui, gui, chosen, is_held_up) {
                    let (Wish::Open(_, section) | Wish::New(_, section)) = wish;
                    self.tab = if section == Section::Sprites && !is_held_up { Tab::Sprite } else { Tab::Edit };
                    self.wish = (!is_held_up).then_some(wish);
                }
            }
            Tab::Prove => scrolled(ui, "prove", |ui| self.ground.show(ui, gui, chosen)),
            Tab::Why => scrolled(ui, "why", |ui| self.why.1.show(ui, gui)),
            Tab::Stage => stage::show(ui, gui, &mut self.command),
            Tab::Share => scrolled(ui, "share", |ui| self.parcel.show(ui, gui)),
            Tab::Edit | Tab::Sprite | Tab::Resolved => {
                let Some(bench) = &mut self.bench else {
                    return gui.weak_text(ui, "Choose something under Browse, or make a new one there.");
                };
                match self.tab {
                    Tab::Edit => edit(ui, gui, bench, is_wide),
                    Tab::Sprite => {
                        scrolled(ui, "sprite", |ui| self.wants_own_sprite |= paint(ui, gui, bench, &mut self.easel))
                    }
                    _ => scrolled(ui, "resolved", |ui| {
                        ui.horizontal_wrapped(|ui| heading(ui, gui, bench));
                        if let Some(merged) = &bench.merged {
                            resolved::show(ui, gui, merged, &bench.lines);
                        }
                    }),
                }
            }
        }
    }
}

/// The entry's picture and id, and the buttons that bring it into the game.
fn heading(ui: &mut Ui, gui: &mut Gui, bench: &Bench) {
    ui.spacing_mut().button_padding = vec2(7.0, 3.0);
    let kinds = [(Section::Items, Kind::Item), (Section::Creatures, Kind::Creature), (Section::Sprites, Kind::Sprite)];
    let kind = kinds.into_iter().find(|(section, _)| *section == bench.section);
    if let Some(icon) = kind.and_then(|(_, kind)| picker::icon_of(gui.session.catalog(), kind, &bench.id)) {
        gui.icon(ui, &icon, 32.0);
    }
    ui.add(egui::Label::new(RichText::new(&bench.id).size(16.0).color(GOLD)).truncate());
    stage::buttons(ui, gui, &bench.id, bench.section, bench.spot);
}

fn shortcut_name(ui: &Ui, key: Key) -> String {
    let held = match ui.ctx().os() {
        egui::os::OperatingSystem::Mac => "Cmd",
        egui::os::OperatingSystem::Unknown => "Ctrl or Cmd",
        _ => "Ctrl",
    };
    format!("{held}+{}", key.name())
}

/// A text field that has the keyboard has its own.
fn undo_buttons(ui: &mut Ui, gui: &Gui, editor: &mut Editor) {
    let is_free = !ui.ctx().text_edit_focused();
    let is_pressed = |modifiers, key| is_free && ui.input_mut(|input| input.consume_key(modifiers, key));
    let redo = is_pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || is_pressed(Modifiers::COMMAND, Key::Y);
    let undo = is_pressed(Modifiers::COMMAND, Key::Z);
    for (label, key, can, is_pressed, steps) in
        [("Undo", Key::Z, editor.can_undo(), undo, -1), ("Redo", Key::Y, editor.can_redo(), redo, 1)]
    {
        let button = ui.add_enabled(can, Button::new(label));
        gui.tooltip(&button, shortcut_name(ui, key));
        if can && (button.clicked() || is_pressed) {
            editor.travel(steps);
        }
    }
}

fn edit(ui: &mut Ui, gui: &mut Gui, bench: &mut Bench, is_wide: bool) {
    let controls = |ui: &mut Ui, gui: &mut Gui, bench: &mut Bench| {
        let edits =
            ui.push_id(&bench.id, |ui| controls::show(ui, gui, &bench.editor.draft, bench.merged.as_ref())).inner;
        bench.editor.change(edits);
    };
    let top = |ui: &mut Ui, gui: &mut Gui, bench: &mut Bench| {
        ui.horizontal_wrapped(|ui| {
            heading(ui, gui, bench);
            undo_buttons(ui, gui, &mut bench.editor);
        });
    };
    if ui.available_height() < 400.0 {
        return scrolled(ui, "all", |ui| {
            top(ui, gui, bench);
            ui.scope(|ui| controls(ui, gui, bench));
            text_header(ui, gui, &mut bench.editor);
            // In a scope of its own, so that the text keeps its place in egui's count whether or not there are any.
            ui.scope(|ui| text::list_problems(ui, bench.editor.problems()));
            text_area(ui, gui, &mut bench.editor);
        });
    }
    top(ui, gui, bench);
    let panel = match is_wide {
        true => egui::Panel::right("text").exact_size(ui.available_width() * 0.48),
        false => egui::Panel::bottom("text below").exact_size(ui.available_height() * 0.36),
    };
    panel.resizable(false).frame(egui::Frame::new().inner_margin(4)).show(ui, |ui| {
        text_header(ui, gui, &mut bench.editor);
        let problems = ScrollArea::vertical().id_salt("problems").max_height(ui.available_height() / 2.0);
        problems.min_scrolled_height(0.0).show(ui, |ui| text::list_problems(ui, bench.editor.problems()));
        scrolled(ui, "text", |ui| text_area(ui, gui, &mut bench.editor))
    });
    scrolled(ui, "controls", |ui| controls(ui, gui, bench));
}

fn text_header(ui: &mut Ui, gui: &Gui, editor: &mut Editor) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().button_padding = vec2(6.0, 2.0);
        let is_unsettled = editor.is_unsettled();
        let apply = ui.add_enabled(
            is_unsettled && editor.problems().is_empty(),
            Button::new(RichText::new("Apply").font(small())),
        );
        gui.tooltip(
            &apply,
            format!("{}. What you type waits for this; the controls do not.", shortcut_name(ui, Key::S)),
        );
        if apply.clicked() || ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::S)) {
            editor.apply();
        }
        if ui.add_enabled(is_unsettled, Button::new(RichText::new("Revert").font(small()))).clicked() {
            editor.revert();
        }
        let draft = &editor.draft;
        let file = draft.file.key.path.as_str();
        let fate = if draft.is_added() && draft.is_patch {
            format!("Changes go to {file}, as a patch")
        } else {
            format!("In {file}")
        };
        gui.tooltip(&ui.label(RichText::new(fate).font(small()).color(gui.colors.weak)), &draft.file.name);
    });
}

fn text_area(ui: &mut Ui, gui: &Gui, editor: &mut Editor) {
    let problems = editor.problems().to_vec();
    if text::show(ui, gui.colors, &mut editor.draft.text, &problems) {
        editor.note_typing();
    }
}

/// Says whether the entry is to be given a sprite of its own.
fn paint(ui: &mut Ui, gui: &mut Gui, bench: &mut Bench, easel: &mut easel::Easel) -> bool {
    ui.horizontal_wrapped(|ui| {
        heading(ui, gui, bench);
        if let Some(editor) = bench.sprite_editor() {
            undo_buttons(ui, gui, editor);
        }
    });
    let tint = bench.tint();
    if let Some(editor) = bench.sprite_editor() {
        let edits = easel.show(ui, gui, &editor.draft.text, tint);
        editor.change(edits);
        text::list_problems(ui, editor.problems());
        return false;
    }
    if !bench.can_have_sprite() {
        gui.weak_text(ui, "This has no picture. Items and creatures do, and every sprite is under Browse, More.");
        return false;
    }
    if let Some(id) = bench.sprite_id() {
        gui.icon(ui, &Icon { glyph: ' ', ..Icon::named(&id, tint) }, 96.0);
        gui.weak_text(ui, format!("It is drawn as “{id}”, which is the base game's and may be shared."));
    }
    ui.add_enabled(!bench.editor.is_unsettled(), Button::new("Give it a picture of its own")).clicked()
}
