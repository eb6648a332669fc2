//! `arena`, the one command that takes several lines.

use super::{Fault, Script, words::Words};
use crate::seen::{Cell, Game, Session};

impl Script {
    /// Reads the rows up to `end`. `opening` is the start of the `arena` line, which a fault's span counts from.
    pub(super) fn arena(&mut self, session: &mut Session, opening: usize) -> Result<(), Fault> {
        let mut lines = Vec::new();
        loop {
            if self.is_done() {
                return Err((0..5, "this arena has no `end`".into()));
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
            let start = line.0 - opening;
            return Err((start..start + indent_of(line).len(), cause.into()));
        }
        let rows: Vec<String> = lines.iter().map(|(_, line)| line[indent..].trim_end().into()).collect();
        let placed = |(cell, cause): (Cell, String)| {
            let column = rows
                .get(cell.y as usize)
                .and_then(|row| row.char_indices().nth(cell.x as usize))
                .map_or(0, |(at, _)| indent + at);
            let at = lines.get(cell.y as usize).map_or(0, |(start, _)| start - opening) + column;
            (at..at, cause)
        };
        if self.is_only_checked {
            return Game::check_arena(session.catalog(), &rows).map_err(placed);
        }
        let game = Game::arena(session.catalog().clone(), session.seen().status().seed, &self.outset, &rows);
        self.replace_game(session, game.map_err(placed)?);
        Ok(())
    }
}
