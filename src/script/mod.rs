//! Floor 5: the command language of scenarios, the console and replays.

mod commands;
mod expect;
mod files;
mod print;
mod words;

#[cfg(test)]
pub use print::state_json;

use crate::{content::*, seen::*};
use serde_json::Value;
use std::{ops::Range, path::PathBuf};
use words::Words;

/// A fault in one line: the bytes of the line to underline, and the cause.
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
        let result = match words.next() {
            Some("arena") => words.end().map_err(|fault| (start, fault)).and_then(|()| self.arena(session, start)),
            Some(command) => self.command(command, &mut words, session).map_err(|fault| (start, fault)),
            None => Ok(()),
        };
        if let Some((span, cause)) = words.slip.take() {
            let warning = Problem::at(&self.name, &self.text, start + span.start..start + span.end, cause);
            self.warnings.push(warning.into_warning().to_string());
        }
        result.map_err(|(start, (span, cause))| {
            self.cursor = self.text.len();
            Problem::at(&self.name, &self.text, start + span.start..start + span.end, cause)
        })
    }

    fn next_line(&mut self) -> (usize, String) {
        let start = self.cursor.min(self.text.len());
        let line = self.text[start..].split('\n').next().unwrap_or_default();
        self.cursor = start + line.len() + 1;
        (start, line.into())
    }

    /// A fault comes with the start of the line that it is in.
    fn arena(&mut self, session: &mut Session, opening: usize) -> Result<(), (usize, Fault)> {
        let mut lines = Vec::new();
        loop {
            if self.is_done() {
                return Err((opening, (0..5, "this arena has no `end`".into())));
            }
            match self.next_line() {
                (_, line) if Words::new(&line).next() == Some("end") => break,
                (_, line) if line.trim().is_empty() => {}
                row => lines.push(row),
            }
        }
        fn indent_of((_, line): &(usize, String)) -> &str {
            &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
        }
        let shortest = lines.iter().map(indent_of).min_by_key(|indent| indent.len()).unwrap_or_default();
        let indent = shortest.len();
        // What is left of a longer indent becomes wall, which is right only if it is spaces after the same indent.
        let is_mixed = |own: &str| own.len() > indent && (!own.starts_with(shortest) || own[indent..].contains('\t'));
        if let Some(line) = lines.iter().find(|line| is_mixed(indent_of(line))) {
            let cause = "the rows of this arena are indented with a mix of tabs and spaces; indent them all alike";
            return Err((line.0, (0..indent_of(line).len(), cause.into())));
        }
        let rows: Vec<String> = lines.iter().map(|(_, line)| line[indent..].trim_end().into()).collect();
        let game =
            Game::arena(session.catalog().clone(), session.seen().status().seed, &rows).map_err(|(cell, cause)| {
                let column = rows
                    .get(cell.y as usize)
                    .and_then(|row| row.char_indices().nth(cell.x as usize))
                    .map_or(0, |(at, _)| indent + at);
                (lines.get(cell.y as usize).map_or(opening, |(start, _)| *start), (column..column, cause))
            })?;
        self.replace_game(session, game);
        Ok(())
    }

    fn replace_game(&mut self, session: &mut Session, game: Game) {
        session.game = game;
        self.printed = 0;
    }
}
