//! Beginning, continuing and ending runs.

use super::{
    Play,
    intents::AutoPlay,
    journal::Journal,
    settings::Settings,
    ui_state::{Dialog, UiState},
};
use crate::{
    content::{Face, ModKey},
    save::{Autosave, RunLock, Slot, Snapshot, Store, Urgency},
    seen::{Ending, Game, Outset, Seed, Status, Tone},
};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

const MAX_RUNS: usize = 200;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PastRun {
    pub seed: Seed,
    pub fate: String,
    pub won: bool,
    pub unscored: bool,
    pub turns: i32,
    pub level: i32,
    pub deepest: i32,
    pub summary: String,
    pub score: i32,
    /// The number of the day, for a daily run.
    pub daily: Option<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Export {
    /// With the name and the description that it is given if it has no manifest.
    Mod(ModKey, String, String),
    Save,
    Replay,
    Summary,
}

#[derive(Resource)]
pub struct SaveManager {
    pub store: Store,
    pub(super) autosave: Autosave,
    /// Another window or tab has the run.
    pub is_locked_elsewhere: bool,
    /// Where the saved run stands, if there is one that opens.
    pub saved: Option<String>,
    /// The same for the backup, which is offered only when the save is refused or missing.
    pub backup: Option<String>,
    /// Why the save was refused.
    pub load_error: Option<String>,
    /// Oldest first.
    pub past_runs: Vec<PastRun>,
    pub journal: Journal,
    /// The run in play is a script's or a replay, and so adds nothing to the journal.
    pub(super) is_scripted: bool,
    /// A run that was opened without some of its content, until the player has said whether to play on.
    pub incomplete: Option<Game>,
    /// Held while the run in play may be written over the save. A scripted run never replaces one that was played.
    lock: Option<RunLock>,
    has_ended: bool,
    /// Why saving is failing, once the player has been told.
    pub(super) failure: Option<String>,
    pub(super) stored_settings: Settings,
}

impl SaveManager {
    pub fn open(store: Store, autosave: Autosave, ui_state: &mut UiState) -> (SaveManager, Settings) {
        let mut or_warn = |error: String| ui_state.notify(Tone::Bad, error);
        let settings = store.read_json::<Settings>(Slot::Settings).map_err(&mut or_warn).unwrap_or_default().clamped();
        let past_runs = store.read_json(Slot::PastRuns).map_err(&mut or_warn).unwrap_or_default();
        let journal = store.read_json(Slot::Journal).map_err(&mut or_warn).unwrap_or_default();
        let mut saves = SaveManager {
            store,
            autosave,
            is_locked_elsewhere: false,
            saved: None,
            backup: None,
            load_error: None,
            past_runs,
            journal,
            is_scripted: false,
            incomplete: None,
            lock: None,
            has_ended: false,
            failure: None,
            stored_settings: settings.clone(),
        };
        saves.refresh();
        (saves, settings)
    }

    pub(super) fn owns_save(&self) -> bool {
        self.lock.is_some()
    }

    /// Says whether this window has the run now.
    fn claim_save(&mut self) -> bool {
        self.lock = self.lock.take().or_else(|| self.store.lock_run());
        self.is_locked_elsewhere = self.lock.is_none();
        !self.is_locked_elsewhere
    }

    pub(super) fn refresh(&mut self) {
        self.is_locked_elsewhere = self.lock.is_none() && self.store.lock_run().is_none();
        // Another window may have ended a run since.
        if let Ok(past_runs) = self.store.read_json(Slot::PastRuns) {
            self.past_runs = past_runs;
        }
        if let Ok(journal) = self.store.read_json(Slot::Journal) {
            self.journal.absorb(journal);
        }
        let about = |slot| match self.store.read(slot)? {
            Some(text) => Snapshot::decode(&text).map(|saved| Some(saved.summary())).map_err(|error| error.to_string()),
            None => Ok(None),
        };
        let save: Result<Option<String>, String> = about(Slot::Save);
        self.backup = if matches!(save, Ok(Some(_))) { None } else { about(Slot::Backup).ok().flatten() };
        self.saved = save.clone().ok().flatten();
        self.load_error = save.err();
    }

    /// Takes over a run that a script began.
    pub fn adopt_scripted_run(&mut self, ui_state: &mut UiState) {
        self.autosave.flush();
        self.claim_save();
        self.refresh();
        self.lock.take_if(|_| self.saved.is_some() || self.backup.is_some() || self.load_error.is_some());
        self.has_ended = false;
        self.is_scripted = true;
        if !self.owns_save() {
            ui_state.notify(
                Tone::Warning,
                "This scripted run will not be autosaved, so that your saved run stays as it is.",
            );
        }
        ui_state.close_all();
        ui_state.in_run = true;
    }
}

impl Play<'_> {
    /// Says whether this window may play the saved run, and tells the player if not.
    fn claim_run(&mut self) -> bool {
        let is_ours = self.saves.claim_save();
        if !is_ours {
            self.ui_state.notify(Tone::Warning, Store::LOCKED_ELSEWHERE);
        }
        is_ours
    }

    fn enter(&mut self, game: Game) {
        if !self.claim_run() {
            return;
        }
        self.session.game = game;
        self.ui_state.close_all();
        self.ui_state.in_run = true;
        self.ui_state.workshop = false;
        self.saves.has_ended = false;
        self.saves.is_scripted = false;
        *self.autoplay = AutoPlay::default();
        self.post_save(Urgency::AtOnce);
        if let Some(risk) = self.saves.store.risk() {
            self.ui_state.notify(Tone::Warning, format!("{risk} The menu can export your save."));
        }
        self.after_action();
    }

    pub(super) fn begin_run(&mut self, seed: Seed, face: Face, outset: &Outset) {
        let mut game = Game::new_as(self.session.catalog().clone(), seed, outset);
        game.set_face(face);
        self.ui_state.requested_seed = None;
        self.enter(game);
    }

    pub(super) fn continue_from(&mut self, slot: Slot) {
        // Before it is read, or another window could play on between the reading and the claim.
        if !self.claim_run() {
            return;
        }
        match self.saves.store.read(slot) {
            Ok(text) => self.import(&text.unwrap_or_default()),
            Err(cause) => self.ui_state.notify(Tone::Bad, cause),
        }
    }

    /// Enters the run that lacks some of its content.
    pub(super) fn continue_incomplete(&mut self) {
        if let Some(game) = self.saves.incomplete.take() {
            self.enter(game);
        }
    }

    /// At the title, the lock is kept only while the player is being asked about a run.
    pub(super) fn release_lock_at_title(&mut self) {
        if !self.ui_state.in_run && self.ui_state.dialog() != Some(&Dialog::Missing) {
            self.saves.incomplete = None;
            self.saves.lock = None;
        }
    }

    pub(super) fn import(&mut self, text: &str) {
        match Game::restore(self.session.catalog().clone(), text) {
            Ok(game) if game.missing().is_some() => {
                self.saves.incomplete = Some(game);
                self.ui_state.open(Dialog::Missing);
            }
            Ok(game) => self.enter(game),
            Err(error) => self.ui_state.notify(Tone::Bad, format!("Not opened: {error}.")),
        }
    }

    pub(super) fn adopt_scripted_run(&mut self) {
        self.saves.adopt_scripted_run(&mut self.ui_state);
    }

    pub(super) fn export(&mut self, what: Export) {
        let game = &self.session.game;
        let Status { seed, turn, .. } = self.session.seen().status();
        let named = |extension| format!("emberwick-{}-{turn}.{extension}", seed.0);
        let file = match what {
            Export::Mod(key, name, description) => self.packed_mod(&key, &name, &description),
            Export::Save => Ok((named("save"), game.save().into())),
            Export::Replay => Ok((named("ew"), game.replay().to_string().into())),
            Export::Summary => Ok((named("txt"), game.seen().summary().into())),
        };
        match file.and_then(|(name, bytes)| self.saves.store.export(&name, &bytes)) {
            Ok(whereabouts) => self.ui_state.notify(Tone::Good, whereabouts),
            Err(cause) => self.ui_state.notify(Tone::Bad, format!("Not exported: {cause}")),
        }
    }

    /// A run that cannot be saved is not left, the first time that it is asked.
    pub(super) fn leave_run(&mut self) {
        let was_failing = self.saves.failure.is_some();
        if self.save_now().is_none() || was_failing {
            self.saves.autosave.discard();
            self.saves.lock = None;
            self.saves.refresh();
            self.ui_state.notices = std::mem::replace(&mut *self.ui_state, UiState::at_title(None)).notices;
        }
    }

    /// Records a run that is over, and says whether this is the first that is heard of it.
    pub(super) fn end_run(&mut self) -> bool {
        if std::mem::replace(&mut self.saves.has_ended, true) {
            return false;
        }
        let status = self.session.seen().status();
        let summary = self.session.seen().summary();
        let score = self.session.seen().score();
        let daily = self.session.seen().daily();
        // What is still to be saved would bring the run back.
        self.saves.autosave.discard();
        self.saves.refresh();
        let SaveManager { store, past_runs, lock, .. } = &mut *self.saves;
        let mut results = vec![
            store.write(Slot::LastSummary, &summary),
            store.write(Slot::LastReplay, &self.session.game.replay().to_string()),
        ];
        if let Some(_held_to_the_end) = lock.take() {
            let Status { seed, unscored, turn: turns, level, deepest, .. } = status;
            let won = status.ending == Some(Ending::Won);
            past_runs.push(PastRun {
                seed,
                fate: status.fate(),
                won,
                unscored,
                turns,
                level,
                deepest,
                summary,
                score,
                daily,
            });
            past_runs.drain(..past_runs.len().saturating_sub(MAX_RUNS));
            results.extend([
                store.write_json(Slot::PastRuns, past_runs),
                store.remove(Slot::Backup),
                store.remove(Slot::Save),
            ]);
        }
        if let Some(cause) = results.into_iter().find_map(Result::err) {
            self.ui_state.notify(Tone::Bad, format!("The run could not be recorded: {cause}"));
        }
        self.saves.refresh();
        true
    }
}
