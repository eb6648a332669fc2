//! What the rules tell the player: messages, and cues for sights and sounds.

use super::*;
use std::collections::VecDeque;

const KEPT_MESSAGES: usize = 2000;
const KEPT_CUES: usize = 512;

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
    pub names: Vec<(String, Standing)>,
}

#[derive(Resource, Default)]
pub struct Log {
    pub messages: VecDeque<Message>,
    /// How many there have ever been, so that a reader can tell which are new.
    pub total: usize,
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
    Found { special: bool },
    Used,
    Traded,
    Cursed,
    NewLevel,
    Thunder,
    Arrived,
}

#[derive(Resource, Default)]
pub struct Cues(pub VecDeque<Cue>);

pub trait Telling {
    fn tell(&mut self, tone: Tone, text: impl Into<String>);
    /// Tells of an item; its name in the text takes the colour of its standing.
    fn tell_of(&mut self, item: Entity, tone: Tone, text: impl Into<String>);
    /// Warns of a limit, which may be met thousands of times in a turn, unless that was the last thing said.
    fn tell_once(&mut self, text: impl Into<String>);
    fn cue(&mut self, cue: Cue);
}

impl Telling for World {
    fn tell(&mut self, tone: Tone, text: impl Into<String>) {
        let message = Message { turn: self.run().turn, tone, text: capitalized(&text.into()), names: Vec::new() };
        let mut log = self.resource_mut::<Log>();
        if log.messages.len() >= KEPT_MESSAGES {
            log.messages.pop_front();
        }
        log.messages.push_back(message);
        log.total += 1;
    }

    fn tell_of(&mut self, item: Entity, tone: Tone, text: impl Into<String>) {
        let id = &self.item(item).id;
        let (naming, standing) = (ItemName::of(self, id), standing(self, id));
        self.tell(tone, text);
        if let Some(message) = self.resource_mut::<Log>().messages.back_mut().filter(|_| standing != Standing::Mundane)
        {
            let name = [naming.plural, naming.singular].into_iter().find(|name| message.text.contains(name));
            message.names.extend(name.map(|name| (name, standing)));
        }
    }

    fn tell_once(&mut self, text: impl Into<String>) {
        let text = text.into();
        if self.resource::<Log>().messages.back().is_none_or(|last| last.text != text) {
            self.tell(Tone::Warning, text);
        }
    }

    fn cue(&mut self, cue: Cue) {
        let mut cues = self.resource_mut::<Cues>();
        if cues.0.len() >= KEPT_CUES {
            cues.0.pop_front();
        }
        cues.0.push_back(cue);
    }
}
