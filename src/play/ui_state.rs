//! What is open on the screen.

use super::bindings::Command;
use super::{
    buttons::Lettering,
    choices::PackView,
    cursor::Cursor,
    journal::JournalPage,
    scenes::{Card, Scene},
    talking::TalkPage,
};
use crate::{
    content::{Label, PathId},
    seen::{Cell, Direction, QuickSlot, Seed, Serial, Tone, capitalized},
};
use bevy::prelude::*;
use std::collections::VecDeque;

const MAX_CONSOLE_LINES: usize = 200;
const MAX_NOTICES: usize = 3;
const LETTERS_PER_SECOND: f32 = 12.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Dialog {
    Title,
    NewGame,
    /// The same, with all but the face chosen by the date.
    DailyRun,
    Journal(JournalPage),
    Menu,
    /// Every command by its name, for those that have no button.
    Commands,
    Pack,
    Pick(Pick),
    Talk {
        with: Serial,
        line: String,
        page: TalkPage,
    },
    LevelUp,
    /// Holds the path that is shown. With none, it is the calling's own powers.
    Powers(Option<PathId>),
    NameItem(Serial),
    Map,
    Log,
    Discoveries,
    Help,
    Settings,
    /// Holds the command that is waiting for a key.
    Keys(Option<Command>),
    /// Holds the command that is waiting for a controller's button.
    Buttons(Option<Command>),
    PastRuns,
    Import,
    Mods,
    /// The saved run lacks some of its content.
    Missing,
    /// Asks before the workshop makes a run unscored.
    ConfirmWorkshop,
    /// Asks before a step into a chasm, deep water or ground that wounds.
    ConfirmStep(Direction),
    Ending,
    Scene(Scene),
}

/// What an item is being picked for.
#[derive(Clone, Debug, PartialEq)]
pub enum Pick {
    Use,
    Equip,
    Drop,
    Throw,
    Get,
    Ability,
    IdentifyWith(Serial),
    /// For the `Chosen` of an item, or of an ability.
    ChosenBy(QuickSlot),
    /// For the `Chosen` of a villager's service.
    ForReply(Serial, Label),
    CombineWith(Serial),
    ContainerFor(Serial),
    /// Not an item, but what to do with this one.
    Verb(Serial),
}

impl Dialog {
    /// A form's keys go to its widgets: Tab and the arrows move between them.
    pub fn is_form(&self) -> bool {
        matches!(
            self,
            Dialog::NewGame
                | Dialog::DailyRun
                | Dialog::Settings
                | Dialog::Keys(None)
                | Dialog::Buttons(None)
                | Dialog::Import
                | Dialog::Mods
                | Dialog::NameItem(_)
        )
    }

    pub fn has_pages(&self) -> bool {
        matches!(self, Dialog::Pack | Dialog::Talk { .. } | Dialog::Powers(_) | Dialog::Journal(_))
    }
}

/// What the player used last, which prompts follow.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Device {
    /// With its mouse.
    #[default]
    Keyboard,
    Touch,
    Pad(Lettering),
}

impl Device {
    pub fn is_keyboard(self) -> bool {
        self == Device::Keyboard
    }

    pub fn is_touch(self) -> bool {
        self == Device::Touch
    }

    /// `None` unless it is a controller.
    pub fn lettering(self) -> Option<Lettering> {
        if let Device::Pad(lettering) = self { Some(lettering) } else { None }
    }
}

/// What a controller asks of a form.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Steer {
    Toward(Direction),
    /// So many widgets on, in the order that Tab takes.
    Along(isize),
    Press,
    Back,
}

#[derive(Clone, Debug)]
pub struct Notice {
    pub tone: Tone,
    pub text: String,
    pub seconds_left: f32,
}

#[derive(Resource, Default)]
pub struct UiState {
    /// The last is on top. Each has the index of its highlighted choice.
    dialogs: Vec<(Dialog, usize)>,
    /// False while the game in the session is only a stand-in behind the title.
    pub in_run: bool,
    pub cursor: Option<Cursor>,
    /// The mouse or a finger moved the cursor last, so the view must not shift under it.
    pub pointer_has_cursor: bool,
    /// The cell under the mouse.
    pub hovered: Option<Cell>,
    /// The creature whose row the mouse is on.
    pub pointed: Option<Serial>,
    /// With the seconds that it has been shown.
    pub card: Option<(Card, f32)>,
    pub scene_age: f32,
    pub pack: PackView,
    pub workshop: bool,
    /// The seed that the command line or the page's address asked for.
    pub requested_seed: Option<Seed>,
    pub notices: Vec<Notice>,
    pub console: Vec<(Tone, String)>,
    /// A text field or an open list has the keyboard.
    pub typing: bool,
    /// A widget of a form has the keyboard.
    pub focused: bool,
    pub device: Device,
    /// For the interface to take.
    pub steering: VecDeque<Steer>,
    /// Lines that the keys have asked to scroll by, for the interface to take.
    pub scroll: f32,
    /// The keys have moved the highlight, which should be brought into view.
    pub scroll_to_highlight: bool,
    /// Enter was pressed in a form with no widget in focus.
    pub submitted: bool,
}

impl UiState {
    pub fn at_title(requested_seed: Option<Seed>) -> UiState {
        UiState { dialogs: vec![(Dialog::Title, 0)], requested_seed, ..default() }
    }

    pub fn dialog(&self) -> Option<&Dialog> {
        self.dialogs.last().map(|(dialog, _)| dialog)
    }

    pub fn open(&mut self, dialog: Dialog) {
        if dialog == Dialog::Pack {
            self.pack = PackView { log_read: usize::MAX, ..default() };
        }
        self.cursor = None;
        self.dialogs.push((dialog, 0));
    }

    pub fn replace(&mut self, dialog: Dialog) {
        self.dialogs.pop();
        self.open(dialog);
    }

    /// Closes the top dialog, unless it is the title.
    pub fn close(&mut self) {
        self.dialogs.pop_if(|(dialog, _)| *dialog != Dialog::Title);
    }

    pub fn close_all(&mut self) {
        self.dialogs.clear();
        self.cursor = None;
    }

    /// Among `count` choices.
    pub fn highlighted(&self, count: usize) -> usize {
        self.dialogs.last().map_or(0, |(_, index)| (*index).min(count.saturating_sub(1)))
    }

    pub fn highlight(&mut self, index: usize) {
        if let Some((_, highlighted)) = self.dialogs.last_mut() {
            *highlighted = index;
        }
    }

    pub fn notify(&mut self, tone: Tone, text: impl Into<String>) {
        let text = capitalized(&text.into());
        self.notices.retain(|notice| notice.text != text);
        self.notices.drain(..self.notices.len().saturating_sub(MAX_NOTICES - 1));
        let seconds_to_read = (text.len() as f32 / LETTERS_PER_SECOND).clamp(5.0, 15.0);
        self.notices.push(Notice { tone, text, seconds_left: if tone == Tone::Bad { 15.0 } else { seconds_to_read } });
    }

    pub fn write_console(&mut self, tone: Tone, line: impl Into<String>) {
        self.console.drain(..self.console.len().saturating_sub(MAX_CONSOLE_LINES - 1));
        self.console.push((tone, line.into()));
    }
}
