//! What a key means on the map, under the cursor and in each dialog.

use super::{layout::key_name, modifiers::KeyStrokes};
use crate::{
    play::{
        Command, Device, Dialog, FrameStep, Intent, JournalPage, KeyName, PackView, Pick, Play, default_verb,
        power_pages, talk_pages, verb_key, wrap_index,
    },
    seen::QuickSlot,
};
use bevy::prelude::*;

const PAGE_LINES: f32 = 12.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, read_keys.in_set(FrameStep::Input));
}

fn read_keys(mut play: Play, strokes: Res<KeyStrokes>) {
    let mut has_repeated = false;
    for (message, held) in &strokes.0 {
        let is_down = message.state.is_pressed();
        let is_shortcut = held.is_shortcut(&message.logical_key);
        // Repeats that pile up in a slow frame would carry the player on after the key is let go.
        let is_stale = message.repeat && std::mem::replace(&mut has_repeated, true);
        let name = key_name(&message.logical_key, message.key_code, held.shift);
        if let Some(key) = name.filter(|_| is_down && !is_shortcut && !is_stale) {
            play.request_redraw();
            // Keys in a text field may come from a keyboard on the screen.
            if !(play.ui_state.typing && play.ui_state.device.is_touch()) {
                play.ui_state.device = Device::Keyboard;
            }
            play.ui_state.pointer_has_cursor = false;
            KeyPress { command: play.settings.command_for(&key), key, repeat: message.repeat }.handle(&mut play);
        }
    }
}

pub struct KeyPress {
    key: KeyName,
    command: Option<Command>,
    repeat: bool,
}

impl KeyPress {
    pub fn named(key: &str) -> KeyPress {
        KeyPress { key: KeyName(key.into()), command: None, repeat: false }
    }

    pub fn of(command: Command) -> KeyPress {
        KeyPress { command: Some(command), ..KeyPress::named("") }
    }

    pub fn repeated(self, repeat: bool) -> KeyPress {
        KeyPress { repeat, ..self }
    }

    fn handle(&self, play: &mut Play) {
        let is_function_key = self.key.0.len() > 1 && self.key.0.starts_with('F');
        let is_rebinding = matches!(play.ui_state.dialog(), Some(Dialog::Keys(Some(_))));
        play.ui_state.card = None;
        // A browser acts on F11 itself.
        if self.key.is("F11") && self.command.is_none() && !is_rebinding {
            play.settings.full_screen ^= !self.repeat && cfg!(not(target_arch = "wasm32"));
        } else if !play.ui_state.typing || is_function_key {
            self.in_screen(play);
        }
    }

    pub fn in_screen(&self, play: &mut Play) {
        match play.ui_state.dialog().cloned() {
            Some(Dialog::Keys(Some(command))) => {
                if !self.key.is("Escape") {
                    play.settings.bind(command, self.key.clone());
                }
                play.ui_state.close();
            }
            Some(Dialog::Scene(_)) if self.repeat || play.was_just_interrupted() => {}
            Some(Dialog::Scene(_)) => play.ui_state.close(),
            Some(_) if self.repeat && self.vertical_steps().is_none() => {}
            Some(Dialog::LevelUp | Dialog::Ending) if play.was_just_interrupted() => {}
            Some(Dialog::Pack) => self.in_pack(play),
            Some(dialog) => self.in_dialog(&dialog, play),
            None if self.repeat && !self.command.is_some_and(Command::repeats) => {}
            None if play.autoplay.is_replaying() && self.key.is("Enter") => play.handle_intent(Intent::FinishReplay),
            None if self.key.is("Escape") && (play.autoplay.is_busy() || play.ui_state.cursor.is_some()) => {
                play.handle_intent(Intent::Cancel)
            }
            None if play.ui_state.cursor.is_some() => self.under_cursor(play),
            None if self.key.is("Escape") => play.handle_intent(Intent::Command(Command::Menu)),
            None => {
                if let Some(command) = self.command {
                    play.handle_intent(Intent::Command(command));
                }
            }
        }
    }

    /// How far it moves down a list. Letters never do, since they name the choices.
    fn vertical_steps(&self) -> Option<isize> {
        [("Up", -1), ("Num8", -1), ("Down", 1), ("Num2", 1)]
            .into_iter()
            .find(|(key, _)| self.key.is(key))
            .map(|(_, steps)| steps)
    }

    fn horizontal_steps(&self) -> Option<isize> {
        [("Left", -1), ("Num4", -1), ("Right", 1), ("Num6", 1), ("Tab", 1)]
            .into_iter()
            .find(|(key, _)| self.key.is(key))
            .map(|(_, steps)| steps)
    }

    fn under_cursor(&self, play: &mut Play) {
        match (self.command, self.command.and_then(Command::direction)) {
            (_, Some(direction)) => play.move_cursor(direction),
            _ if self.key.is("Tab") => play.next_target(1),
            _ if self.key.is("Enter") => play.handle_intent(Intent::Confirm),
            (Some(Command::Shoot | Command::Throw | Command::Beam | Command::Interact | Command::Wait), _) => {
                play.handle_intent(Intent::Confirm)
            }
            (Some(command @ (Command::Look | Command::ZoomIn | Command::ZoomOut)), _) => {
                play.handle_intent(Intent::Command(command))
            }
            _ => {}
        }
    }

    fn in_dialog(&self, dialog: &Dialog, play: &mut Play) {
        if self.key.is("Escape") {
            return play.handle_intent(Intent::Cancel);
        }
        if dialog.is_form() {
            play.ui_state.submitted = self.key.is("Enter") && !play.ui_state.focused;
            return;
        }
        let choices = dialog.choices(play.session.seen(), &play.saves);
        let index = play.ui_state.highlighted(choices.len());
        let named = choices.iter().position(|choice| choice.key.is_some() && choice.key == self.key.letter());
        play.ui_state.scroll_to_highlight = true;
        match (dialog, named, self.vertical_steps()) {
            (Dialog::Talk { with, line, page }, ..)
                if let Some(page) = self.turn_page(&talk_pages(play.session.seen(), *with), page) =>
            {
                play.ui_state.replace(Dialog::Talk { with: *with, line: line.clone(), page });
            }
            (Dialog::Powers(page), ..) if let Some(page) = self.turn_page(&power_pages(play.session.seen()), page) => {
                play.ui_state.replace(Dialog::Powers(page));
            }
            (Dialog::Journal(page), ..) if let Some(page) = self.turn_page(&JournalPage::ALL, page) => {
                play.ui_state.replace(Dialog::Journal(page));
            }
            (Dialog::Pick(Pick::Ability), ..) if let Some(slot) = self.command.and_then(Command::quick_slot) => {
                if let Some(ability) = choices.get(index).and_then(|choice| choice.ability.as_ref()) {
                    play.handle_intent(Intent::SetQuickSlot(QuickSlot::Ability(ability.id.clone()), slot));
                }
            }
            _ if choices.is_empty() => self.in_text_page(dialog, play),
            // Gold and sparks are spent only on Enter, after a look at what they buy.
            (Dialog::Talk { .. } | Dialog::Powers(_), Some(named), _) => play.ui_state.highlight(named),
            (_, Some(named), _) => play.handle_intent(choices[named].intent.clone()),
            (_, _, Some(steps)) => play.ui_state.highlight(wrap_index(index, steps, choices.len())),
            _ if self.key.is("Enter") => play.handle_intent(choices[index].intent.clone()),
            (Dialog::Title, ..) if self.command == Some(Command::Help) => {
                play.handle_intent(Intent::Open(Dialog::Help))
            }
            _ => {}
        }
    }

    /// The page that a sideways key leads to, if there is another.
    fn turn_page<Page: Clone + PartialEq>(&self, pages: &[Page], page: &Page) -> Option<Page> {
        let now = pages.iter().position(|other| other == page).unwrap_or(0);
        Some(pages[wrap_index(now, self.horizontal_steps().filter(|_| pages.len() > 1)?, pages.len())].clone())
    }

    fn in_text_page(&self, dialog: &Dialog, play: &mut Play) {
        let pages = [("PageUp", -PAGE_LINES), ("PageDown", PAGE_LINES)].into_iter().find(|(key, _)| self.key.is(key));
        match pages.map(|(_, lines)| lines).or(self.vertical_steps().map(|steps| 2.0 * steps as f32)) {
            Some(lines) if !matches!(dialog, Dialog::Talk { .. }) => play.ui_state.scroll += lines,
            _ if self.repeat => {}
            _ => play.handle_intent(Intent::Cancel),
        }
    }

    fn in_pack(&self, play: &mut Play) {
        let seen = play.session.seen();
        let view = &mut play.ui_state.pack;
        let serials = view.items(seen);
        let index = serials.iter().position(|&serial| Some(serial) == view.item).unwrap_or(0);
        let item = serials.get(index).and_then(|&serial| seen.item(serial));
        let verbs: Vec<_> = match &item {
            Some(item) => seen.verbs(item).into_iter().map(|verb| (verb, item.serial)).collect(),
            None => Vec::new(),
        };
        let mut intent = None;
        if let Some(steps) = self.vertical_steps() {
            view.item = serials.get(wrap_index(index, steps, serials.len())).copied();
            view.chosen = true;
        } else if let Some(steps) = self.horizontal_steps() {
            let filters: Vec<_> = std::iter::once(None).chain(seen.filters().into_iter().map(Some)).collect();
            let now = filters.iter().position(|filter| *filter == view.filter).unwrap_or(0);
            view.filter = filters[wrap_index(now, steps, filters.len())].clone();
            view.chosen = false;
        } else if self.key.is("Escape") {
            intent = Some(Intent::Cancel);
        } else if self.key.is("Enter") {
            intent = item.and_then(|item| Some(Intent::Verb(default_verb(seen, &item)?, item.serial)));
        } else if self.key.is("/") {
            view.wants_search = true;
        } else if let Some(slot) = self.command.and_then(Command::quick_slot) {
            intent =
                item.filter(|item| item.carried).map(|item| Intent::SetQuickSlot(QuickSlot::Item(item.serial), slot));
        } else if let Some(&(verb, item)) =
            verbs.iter().find(|(verb, _)| view.chosen && Some(verb_key(*verb)) == self.key.letter())
        {
            intent = Some(Intent::Verb(verb, item));
        } else if let Some(named) =
            seen.pack().iter().find(|item| item.letter.is_some() && item.letter == self.key.letter())
        {
            *view =
                PackView { item: Some(named.serial), chosen: true, opened: true, log_read: usize::MAX, ..default() };
        } else if self.command == Some(Command::Pack) {
            intent = Some(Intent::Cancel);
        }
        play.ui_state.scroll_to_highlight = true;
        if let Some(intent) = intent {
            play.handle_intent(intent);
        }
    }
}
