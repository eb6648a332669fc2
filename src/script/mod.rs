//! The command language of scenarios, the console and replays.

mod actions;
mod arena;
mod commands;
mod doing;
mod expect;
mod files;
mod lookup;
mod print;
#[cfg(not(target_arch = "wasm32"))]
mod review;
mod run;
#[cfg(test)]
pub mod testing;
mod words;

#[cfg(test)]
pub use print::state_json;
#[cfg(not(target_arch = "wasm32"))]
pub use {review::Review, words::Expected};

use crate::{
    content::{Problem, decode_file},
    seen::{Game, Outset, Session, Tone},
};
use serde_json::Value;
use std::{ops::Range, path::PathBuf};
use words::Words;

/// The bytes to underline, counted from the start of the command's line, and the cause.
type Fault = (Range<usize>, String);

/// A script, and how far it has been run.
pub struct Script {
    name: String,
    text: String,
    /// What `load`, `save` and `restore` are relative to. Without it, they are refused.
    folder: Option<PathBuf>,
    /// The byte at which the next line starts.
    cursor: usize,
    /// How many messages `print` has shown.
    printed: usize,
    /// A `content` line has been met, and with it what rules the script was recorded under.
    knows_rules: bool,
    /// The last calling and all the challenges that were named, which later games and arenas keep.
    outset: Outset,
    /// A command that is refused ends it.
    pub is_strict: bool,
    /// Why the command of this line was refused.
    refusal: Option<String>,
    /// Its lines are read for faults, and not carried out.
    is_only_checked: bool,
    /// Lines for standard output.
    pub output: Vec<Value>,
    /// Faults that did not stop the script.
    pub warnings: Vec<String>,
}

impl Script {
    pub fn new(name: &str, text: String, folder: Option<PathBuf>) -> Script {
        Script {
            name: name.into(),
            text,
            folder,
            cursor: 0,
            printed: 0,
            knows_rules: false,
            outset: Outset::default(),
            is_strict: false,
            refusal: None,
            is_only_checked: false,
            output: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Relative paths start from `folder`.
    pub fn from_bytes(name: &str, bytes: &[u8], folder: Option<PathBuf>) -> Script {
        let (text, guess) = decode_file(name, bytes);
        Script { warnings: guess.iter().map(Problem::to_string).collect(), ..Script::new(name, text, folder) }
    }

    /// Tells both the player and whoever runs the script.
    fn warn(&mut self, session: &mut Session, warning: &str) {
        session.game.tell(Tone::Warning, warning);
        self.warnings.push(format!("warning: {}: {warning}", self.name));
    }

    pub fn is_done(&self) -> bool {
        self.cursor >= self.text.len()
    }

    /// Whether it is a recorded run, which is worth watching at a pace.
    pub fn is_replay(&self) -> bool {
        self.text.starts_with("seed ") && self.text.lines().nth(1).is_some_and(|line| line.starts_with("content "))
    }

    #[cfg(test)]
    pub fn run(&mut self, session: &mut Session) -> Result<(), Problem> {
        while !self.is_done() {
            self.step(session)?;
        }
        Ok(())
    }

    /// Runs one command. After a fault the script is done.
    pub fn step(&mut self, session: &mut Session) -> Result<(), Problem> {
        let (start, line) = self.next_line();
        let mut words = Words::new(&line);
        let result = self.run_line(start, &mut words, session);
        if let Some(warning) = words.warning.take() {
            self.warnings.push(self.problem(start, warning).into_warning().to_string());
        }
        result.map_err(|fault| {
            self.cursor = self.text.len();
            self.problem(start, fault)
        })
    }

    fn run_line(&mut self, start: usize, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
        let Some(command) = words.command()? else { return Ok(()) };
        self.run_command(command, start, words, session)?;
        match self.refusal.take().filter(|_| self.is_strict) {
            Some(reason) => Err(words.fault_of_line(format!("this was refused, and the script is strict: {reason}"))),
            None => Ok(()),
        }
    }

    fn problem(&self, line_start: usize, (span, cause): Fault) -> Problem {
        Problem::at(&self.name, &self.text, line_start + span.start..line_start + span.end, cause)
    }

    fn next_line(&mut self) -> (usize, String) {
        let start = self.cursor.min(self.text.len());
        let line = self.text[start..].split('\n').next().unwrap_or_default();
        self.cursor = start + line.len() + 1;
        (start, line.into())
    }

    fn replace_game(&mut self, session: &mut Session, game: Game) {
        session.game = game;
        self.printed = 0;
    }
}
