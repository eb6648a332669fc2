//! Reads a script as running it would, for an editor: every faulty line is found, and nothing is played or written.

use super::{
    Script,
    commands::Command,
    print::TOPICS,
    words::{Expected, Words},
};
use crate::{
    content::{Kind, Problem},
    seen::Session,
};
use std::{ops::Range, sync::Arc};

const MAX_PROBLEMS: usize = 200;
const MANUAL: &str = include_str!("../../docs/scripts.md");

#[derive(Default)]
pub struct Review {
    pub problems: Vec<Problem>,
    /// Where it names ids.
    pub ids: Vec<(Range<usize>, Kind)>,
}

impl Script {
    /// The session's content is left as it was.
    pub fn review(mut self, session: &mut Session) -> Review {
        self.is_only_checked = true;
        let library = session.library.clone();
        let catalog = session.catalog().clone();
        let mut review = Review::default();
        while !self.is_done() {
            let (start, line) = self.next_line();
            let mut words = Words::new(&line);
            let fault = self.run_line(start, &mut words, session).err();
            if review.problems.len() < MAX_PROBLEMS {
                review.problems.extend(fault.map(|fault| self.problem(start, fault)));
                review.problems.extend(words.warning.map(|warning| self.problem(start, warning).into_warning()));
            }
            for (span, expected) in words.expected {
                if let Expected::Id(kind) = expected {
                    review.ids.push((start + span.start..start + span.end, kind));
                }
            }
        }
        session.library = library;
        if !Arc::ptr_eq(&catalog, session.catalog()) {
            session.game.rebind(catalog);
        }
        review
    }

    /// What the word after `before` has to be, if it is a name. `before` is a line up to the start of that word.
    pub fn expected_after(before: &str, session: &mut Session) -> Option<Expected> {
        let line = format!("{before}?");
        let mut words = Words::new(&line);
        _ = Script { is_only_checked: true, ..Script::new("", String::new(), None) }.run_line(0, &mut words, session);
        words.expected.pop().filter(|(span, _)| span.start == before.len()).map(|(_, expected)| expected)
    }

    /// The steps that can follow a path of `expect`, which may be empty.
    pub fn steps_after(path: &str, session: &mut Session) -> Vec<String> {
        let script = Script::new("", String::new(), None);
        let (json, others) = match path {
            "" => (super::print::state_json(session.seen(), 0), [&TOPICS[..], &["cell"]].concat()),
            _ => (script.follow(path, session).unwrap_or_default(), Vec::new()),
        };
        let fields = json.as_object().into_iter().flat_map(|fields| fields.keys().map(String::as_str));
        fields.chain(json.is_array().then_some("length")).chain(others).map(str::to_owned).collect()
    }

    /// Each command, with what the manual says of it, in Markdown.
    pub fn commands() -> impl Iterator<Item = (&'static str, String)> {
        Command::words().map(|word| {
            let is_it = |code: &str| code.split(' ').next() == Some(word);
            let names_it = |text: &str| text.split('`').skip(1).step_by(2).any(is_it);
            let manual = MANUAL.split_once("## Scripts").map_or("", |(_, scripts)| scripts);
            let rows =
                manual.lines().filter_map(|line| line.strip_prefix("| ")?.trim_end_matches(" |").split_once(" | "));
            let row = rows.filter(|(usage, _)| names_it(usage)).map(|(usage, does)| format!("{usage}: {does}")).next();
            let prose = || {
                manual.split("\n\n").find(|it| !it.starts_with(['|', '-']) && !it.starts_with("```") && names_it(it))
            };
            (word, row.or_else(|| prose().map(str::to_owned)).unwrap_or_default().replace("\\|", "|"))
        })
    }
}
