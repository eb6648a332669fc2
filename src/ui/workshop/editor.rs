//! One entry being changed: its history, and the way from each change to the game and to its file.

use crate::{
    content::{Catalog, editing::Edit},
    play::{Draft, DraftProblem, Play},
};
use std::sync::Arc;

const MAX_STEPS: usize = 500;

/// What is to become of a draft that differs from its file.
#[derive(Clone, Copy, Default, PartialEq)]
enum Fate {
    /// It has been typed, and an id that is half there must not become an item.
    #[default]
    Waits,
    /// A control has changed it. It is in play at once, and is written when the control is let go.
    Live,
    Applied,
}

pub struct Editor {
    pub draft: Draft,
    fate: Fate,
    /// The text that was last tried, with the revision of the game then, and how that went.
    tried: Option<(String, u64, Result<Arc<Catalog>, Vec<DraftProblem>>)>,
    /// The text that is in play without being in any file.
    previewed: Option<String>,
    history: Vec<String>,
    /// Where in the history the text is, or last was.
    step: usize,
}

/// What the player's hands are doing.
#[derive(Clone, Copy, Default)]
pub struct Hands {
    pub is_dragging: bool,
    pub is_typing: bool,
}

impl Editor {
    pub fn new(draft: Draft) -> Editor {
        Editor { history: vec![draft.text.clone()], draft, fate: Fate::Waits, tried: None, previewed: None, step: 0 }
    }

    pub fn has_changes(&self) -> bool {
        self.draft.text != self.draft.original
    }

    /// Whether it holds something that only the player can put in play or give up.
    pub fn is_unsettled(&self) -> bool {
        self.has_changes() && (self.fate == Fate::Waits || !self.problems().is_empty())
    }

    pub fn problems(&self) -> &[DraftProblem] {
        match &self.tried {
            Some((_, _, Err(problems))) if self.has_changes() => problems,
            _ => &[],
        }
    }

    /// The edits must not overlap.
    pub fn change(&mut self, mut edits: Vec<Edit>) {
        edits.sort_by_key(|edit| std::cmp::Reverse(edit.span.start));
        for edit in edits {
            edit.apply(&mut self.draft.text);
            self.fate = Fate::Live;
        }
    }

    pub fn note_typing(&mut self) {
        self.fate = Fate::Waits;
    }

    pub fn apply(&mut self) {
        self.fate = Fate::Applied;
    }

    pub fn revert(&mut self) {
        self.note_step();
        self.draft.text.clone_from(&self.draft.original);
    }

    /// Takes up the entry as its file now has it, unless it has been changed here.
    pub fn follow(&mut self, draft: Draft) {
        if !self.has_changes() {
            self.draft = draft;
        }
    }

    fn note_step(&mut self) {
        if self.history[self.step] != self.draft.text {
            self.history.truncate(self.step + 1);
            self.history.drain(..self.history.len().saturating_sub(MAX_STEPS));
            self.step = self.history.len();
            self.history.push(self.draft.text.clone());
        }
    }

    pub fn can_undo(&self) -> bool {
        self.step > 0 || self.history[0] != self.draft.text
    }

    pub fn can_redo(&self) -> bool {
        self.step + 1 < self.history.len() && self.history[self.step] == self.draft.text
    }

    /// Back through the history, or on through it.
    pub fn travel(&mut self, steps: isize) {
        self.note_step();
        self.step = self.step.saturating_add_signed(steps).min(self.history.len() - 1);
        self.draft.text.clone_from(&self.history[self.step]);
        self.fate = Fate::Live;
    }

    /// Tries what has changed, and puts it in play if it is to be. Says whether the file was written.
    pub fn tend(&mut self, play: &mut Play, hands: Hands) -> bool {
        // A drag, a stroke or a word is one step.
        if !hands.is_dragging && !hands.is_typing {
            self.note_step();
        }
        let catalog = self.has_changes().then(|| self.trial(play)).flatten();
        match (catalog, self.fate) {
            (Some(catalog), Fate::Live) if hands.is_dragging => {
                if self.previewed.replace(self.draft.text.clone()).as_ref() != Some(&self.draft.text) {
                    play.preview(catalog);
                    self.tried.iter_mut().for_each(|(_, revision, _)| *revision = play.session.game.revision());
                }
            }
            (Some(_), Fate::Live | Fate::Applied) => return self.write(play),
            (None, Fate::Live) if hands.is_dragging && self.has_changes() => {}
            (_, fate) => {
                self.fate = if fate == Fate::Applied { Fate::Waits } else { fate };
                self.end_preview(play);
            }
        }
        false
    }

    fn trial(&mut self, play: &mut Play) -> Option<Arc<Catalog>> {
        let now = play.session.game.revision();
        self.tried.take_if(|(text, revision, _)| *text != self.draft.text || *revision != now);
        let (_, _, outcome) = self.tried.get_or_insert_with(|| {
            play.request_redraw();
            (self.draft.text.clone(), now, self.draft.trial(&play.session.library))
        });
        outcome.clone().ok()
    }

    fn write(&mut self, play: &mut Play) -> bool {
        let is_written = play.apply_draft(&self.draft, self.fate == Fate::Applied);
        self.fate = Fate::Waits;
        if is_written {
            self.previewed = None;
            self.draft.original.clone_from(&self.draft.text);
            let written = self
                .draft
                .id()
                .and_then(|id| Draft::of(&play.session.library, &play.saves.store, id, self.draft.section));
            self.draft = written.unwrap_or_else(|| self.draft.clone());
        }
        self.end_preview(play);
        is_written
    }

    fn end_preview(&mut self, play: &mut Play) {
        if self.previewed.take().is_some() {
            play.reload_quietly();
        }
    }
}
