//! What a key means on the map, under the cursor and in each dialog.

use super::{layout::key_name, modifiers::KeyStrokes};
use crate::play::{Command, *};
use bevy::prelude::*;

const PAGE_LINES: f32 = 12.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, read_keys.in_set(FrameStep::Input));
}

fn read_keys(mut play: Play, strokes: Res<KeyStrokes>) {
    let mut has_repeated = false;
    for (message, held) in &strokes.0 {
        let is_down = message.state.is_pressed();
        let is_shortcut = held.make_shortcut_of(&message.logical_key);
        // Repeats that pile up in a slow frame would carry the player on after the key is let go.
        let is_stale = message.repeat && std::mem::replace(&mut has_repeated, true);
        let name = key_name(&message.logical_key, message.key_code, held.shift);
        if let Some(key) = name.filter(|_| is_down && !is_shortcut && !is_stale) {
            play.stay_awake();
            // Keys in a text field may come from a keyboard on the screen.
            play.sitting.touch &= play.sitting.typing;
            play.sitting.pointer_has_cursor = false;
            Press { command: play.settings.command_for(&key), key, repeat: message.repeat }.obey(&mut play);
        }
    }
}

struct Press {
    key: KeyName,
    command: Option<Command>,
    repeat: bool,
}

impl Press {
    fn obey(&self, play: &mut Play) {
        let is_function_key = self.key.0.len() > 1 && self.key.0.starts_with('F');
        match play.sitting.dialog().cloned() {
            _ if play.sitting.typing && !is_function_key => {}
            Some(Dialog::Keys(Some(command))) => {
                if !self.key.is("Escape") {
                    play.settings.bind(command, self.key.clone());
                }
                play.sitting.close();
            }
            Some(_) if self.repeat && self.steps().is_none() => {}
            Some(Dialog::Gift | Dialog::Ending) if play.was_just_interrupted() => {}
            Some(Dialog::Pack) => self.in_pack(play),
            Some(dialog) => self.in_dialog(&dialog, play),
            None if self.repeat && !self.command.is_some_and(Command::repeats) => {}
            None if play.driver.is_replaying() && self.key.is("Enter") => play.obey(Intent::FinishReplay),
            None if self.key.is("Escape") && (play.driver.is_busy() || play.sitting.cursor.is_some()) => {
                play.obey(Intent::Cancel)
            }
            None if play.sitting.cursor.is_some() => self.under_cursor(play),
            None if self.key.is("Escape") => play.obey(Intent::Command(Command::Menu)),
            None => self.command.into_iter().for_each(|command| play.obey(Intent::Command(command))),
        }
    }

    /// How far it moves down a list. Letters never do, since they name the choices.
    fn steps(&self) -> Option<isize> {
        [("Up", -1), ("Num8", -1), ("Down", 1), ("Num2", 1)]
            .into_iter()
            .find(|(key, _)| self.key.is(key))
            .map(|(_, steps)| steps)
    }

    fn sideways(&self) -> Option<isize> {
        [("Left", -1), ("Num4", -1), ("Right", 1), ("Num6", 1), ("Tab", 1)]
            .into_iter()
            .find(|(key, _)| self.key.is(key))
            .map(|(_, steps)| steps)
    }

    fn under_cursor(&self, play: &mut Play) {
        match (self.command, self.command.and_then(Command::direction)) {
            (_, Some(direction)) => play.move_cursor(direction),
            _ if self.key.is("Tab") => play.next_target(),
            _ if self.key.is("Enter") => play.obey(Intent::Confirm),
            (Some(Command::Fire | Command::Throw | Command::Interact | Command::Wait), _) => play.obey(Intent::Confirm),
            (Some(command @ (Command::Look | Command::ZoomIn | Command::ZoomOut)), _) => {
                play.obey(Intent::Command(command))
            }
            _ => {}
        }
    }

    fn in_dialog(&self, dialog: &Dialog, play: &mut Play) {
        if self.key.is("Escape") {
            return play.obey(Intent::Cancel);
        }
        if dialog.is_form() {
            play.sitting.submitted = self.key.is("Enter") && !play.sitting.focused;
            return;
        }
        let choices = dialog.choices(play.session.seen(), &play.keeper);
        let place = play.sitting.highlighted(choices.len());
        let named = choices.iter().position(|choice| choice.key.is_some() && choice.key == self.key.letter());
        play.sitting.follow = true;
        match (dialog, named, self.steps()) {
            (Dialog::Talk { with, line, selling }, ..)
                if self.sideways().is_some()
                    && play.session.seen().stock().is_some_and(|(trader, _)| trader == *with) =>
            {
                play.sitting.replace(Dialog::Talk { with: *with, line: line.clone(), selling: !selling });
            }
            _ if choices.is_empty() => self.while_reading(dialog, play),
            // Gold changes hands only on Enter, after a look at the goods.
            (Dialog::Talk { .. }, Some(named), _) => play.sitting.highlight(named),
            (_, Some(named), _) => play.obey(choices[named].intent.clone()),
            (_, _, Some(steps)) => play.sitting.highlight(stepped(place, steps, choices.len())),
            _ if self.key.is("Enter") => play.obey(choices[place].intent.clone()),
            (Dialog::Title, ..) if self.command == Some(Command::Help) => play.obey(Intent::Open(Dialog::Help)),
            _ => {}
        }
    }

    fn while_reading(&self, dialog: &Dialog, play: &mut Play) {
        let pages = [("PageUp", -PAGE_LINES), ("PageDown", PAGE_LINES)].into_iter().find(|(key, _)| self.key.is(key));
        match pages.map(|(_, lines)| lines).or(self.steps().map(|steps| 2.0 * steps as f32)) {
            Some(lines) if !matches!(dialog, Dialog::Talk { .. }) => play.sitting.scroll += lines,
            _ if self.repeat => {}
            _ => play.obey(Intent::Cancel),
        }
    }

    fn in_pack(&self, play: &mut Play) {
        let (seen, view) = (play.session.seen(), &mut play.sitting.pack);
        let serials = view.items(seen);
        let place = serials.iter().position(|&serial| Some(serial) == view.item).unwrap_or(0);
        let item = serials.get(place).and_then(|&serial| seen.item(serial));
        let verbs = item
            .iter()
            .flat_map(|item| seen.verbs(item).into_iter().map(|verb| (verb, item.serial)))
            .collect::<Vec<_>>();
        let mut intent = None;
        if let Some(steps) = self.steps() {
            (view.item, view.chosen) = (serials.get(stepped(place, steps, serials.len())).copied(), true);
        } else if let Some(steps) = self.sideways() {
            let filters: Vec<_> = std::iter::once(None).chain(seen.filters().into_iter().map(Some)).collect();
            let now = filters.iter().position(|filter| *filter == view.filter).unwrap_or(0);
            (view.filter, view.chosen) = (filters[stepped(now, steps, filters.len())].clone(), false);
        } else if self.key.is("Escape") {
            intent = Some(Intent::Cancel);
        } else if self.key.is("Enter") {
            intent = item.and_then(|item| Some(Intent::Verb(usual_verb(seen, &item)?, item.serial)));
        } else if self.key.is("/") {
            view.wants_search = true;
        } else if let Some(slot) = self.command.and_then(Command::quick_slot) {
            intent = item.filter(|item| item.letter.is_some()).map(|item| Intent::Pin(item.serial, slot));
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
        play.sitting.follow = true;
        intent.into_iter().for_each(|intent| play.obey(intent));
    }
}

/// Round the ends of a list.
fn stepped(place: usize, steps: isize, count: usize) -> usize {
    (place as isize + steps).rem_euclid(count.max(1) as isize) as usize
}
