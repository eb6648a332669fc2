//! What the rules tell the player: messages, and cues for sights and sounds.

use super::{grammar::capitalized, grid::Cell, icon::Icon, lookup::Lookup, place::Serial, state::GameState};
use crate::content::{ItemDef, Rarity, Rgb};
use bevy::ecs::prelude::{Resource, World};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;

const MAX_MESSAGES: usize = 2000;
const MAX_CUES: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tone {
    Plain,
    Good,
    Bad,
    Warning,
    /// Why an action was not done.
    Refused,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    pub turn: i32,
    pub tone: Tone,
    pub text: String,
    /// Item names in the text, with their colours.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<(String, NameClass)>,
}

/// How a name is coloured and marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum NameClass {
    Mundane,
    Common,
    Rare,
    Legendary,
    Unknown,
}

impl NameClass {
    pub fn of_known(def: &ItemDef) -> NameClass {
        def.magic.as_ref().map_or(NameClass::Mundane, |magic| match magic.class {
            Rarity::Common => NameClass::Common,
            Rarity::Rare => NameClass::Rare,
            Rarity::Legendary => NameClass::Legendary,
        })
    }

    pub fn color(self) -> Rgb {
        Rgb(match self {
            NameClass::Mundane => [0xff, 0xff, 0xff],
            NameClass::Common => [0x80, 0xff, 0x80],
            NameClass::Rare => [0x00, 0xff, 0xff],
            NameClass::Legendary => [0xb5, 0x26, 0xed],
            NameClass::Unknown => [0xe0, 0xc2, 0x8a],
        })
    }

    /// For those who cannot tell the colours apart.
    pub fn mark(self) -> &'static str {
        match self {
            NameClass::Mundane => "",
            NameClass::Common => "•",
            NameClass::Rare => "♦",
            NameClass::Legendary => "★",
            NameClass::Unknown => "?",
        }
    }
}

#[derive(Resource, Default)]
pub struct Log {
    pub messages: VecDeque<Message>,
    /// How many there have ever been, so that a reader can tell which are new.
    pub total: usize,
}

impl Log {
    pub fn push(&mut self, turn: i32, tone: Tone, text: &str) {
        if self.messages.len() >= MAX_MESSAGES {
            self.messages.pop_front();
        }
        self.messages.push_back(Message { turn, tone, text: capitalized(text), names: Vec::new() });
        self.total += 1;
    }
}

/// Something to show or to play. Cues are made only for what the player can see or hear.
#[derive(Clone, Debug, PartialEq)]
pub enum Cue {
    Blow { from: Cell, to: Cell },
    Bolt { from: Cell, to: Cell, color: Rgb },
    Thrown { from: Cell, to: Cell, icon: Icon },
    Blast { centre: Cell, cells: Vec<Cell>, color: Rgb },
    Hurt { at: Cell, amount: i32, is_player: bool },
    Healed { at: Cell, amount: i32 },
    Missed(Cell),
    Died { at: Cell, color: Rgb },
    Talk { with: Serial, line: String },
    Step { wet: bool },
    Door,
    ItemGained { special: bool },
    Used,
    Traded,
    Cursed,
    NewLevel,
    Thunder,
    Arrived,
}

#[derive(Resource, Default)]
pub struct Cues(pub VecDeque<Cue>);

pub trait Logging {
    fn tell(&mut self, tone: Tone, text: impl Into<String>);

    /// Warns of a limit, which may be met thousands of times in a turn, unless that was the last thing said.
    fn tell_once(&mut self, text: impl Into<String>);
    fn cue(&mut self, cue: Cue);
}

impl Logging for World {
    fn tell(&mut self, tone: Tone, text: impl Into<String>) {
        let turn = self.run().turn;
        self.shared_mut::<Log>().push(turn, tone, &text.into());
    }

    fn tell_once(&mut self, text: impl Into<String>) {
        let text = text.into();
        if self.shared::<Log>().messages.back().is_none_or(|last| last.text != text) {
            self.tell(Tone::Warning, text);
        }
    }

    fn cue(&mut self, cue: Cue) {
        let mut cues = self.shared_mut::<Cues>();
        if cues.0.len() >= MAX_CUES {
            cues.0.pop_front();
        }
        cues.0.push_back(cue);
    }
}
