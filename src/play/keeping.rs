//! Beginning, continuing and ending runs.

use super::*;
use serde::{Deserialize, Serialize};

const KEPT_RUNS: usize = 200;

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
}

#[derive(Clone, Debug, PartialEq)]
pub enum Export {
    Mod(FileKey),
    Save,
    Replay,
    Summary,
}

#[derive(Resource)]
pub struct Keeper {
    pub store: Store,
    pub(super) autosave: Autosave,
    /// Another window or tab has the run.
    pub is_taken: bool,
    /// Where the saved run stands, if there is one that opens.
    pub saved: Option<String>,
    /// The same for the backup, which is offered only when the save is refused or missing.
    pub backup: Option<String>,
    /// Why the save was refused.
    pub refusal: Option<String>,
    /// Oldest first.
    pub past_runs: Vec<PastRun>,
    /// A run that was opened without some of its content, until the player has said whether to play on.
    pub incomplete: Option<Game>,
    /// Held while the run in play may be written over the save. A scripted run never replaces one that was played.
    lock: Option<RunLock>,
    has_ended: bool,
    /// Why saving is failing, once the player has been told.
    pub(super) failure: Option<String>,
    pub(super) stored_settings: Settings,
}

impl Keeper {
    pub fn open(store: Store, autosave: Autosave, sitting: &mut Sitting) -> (Keeper, Settings) {
        let mut or_warn = |trouble: String| sitting.notify(Tone::Bad, trouble);
        let settings =
            store.read_json::<Settings>(Slot::Settings).map_err(&mut or_warn).unwrap_or_default().within_limits();
        let past_runs = store.read_json(Slot::PastRuns).map_err(&mut or_warn).unwrap_or_default();
        let mut keeper = Keeper {
            store,
            autosave,
            is_taken: false,
            saved: None,
            backup: None,
            refusal: None,
            past_runs,
            incomplete: None,
            lock: None,
            has_ended: false,
            failure: None,
            stored_settings: settings.clone(),
        };
        keeper.look_at_saves();
        (keeper, settings)
    }

    pub(super) fn owns_save(&self) -> bool {
        self.lock.is_some()
    }

    /// Says whether this window has the run now.
    fn claim_save(&mut self) -> bool {
        self.lock = self.lock.take().or_else(|| self.store.lock_run());
        self.is_taken = self.lock.is_none();
        !self.is_taken
    }

    pub(super) fn look_at_saves(&mut self) {
        self.is_taken = self.lock.is_none() && self.store.lock_run().is_none();
        // Another window may have ended a run since.
        if let Ok(past_runs) = self.store.read_json(Slot::PastRuns) {
            self.past_runs = past_runs;
        }
        let about = |slot| match self.store.read(slot)? {
            Some(text) => {
                Snapshot::decode(&text).map(|saved| Some(saved.standing())).map_err(|error| error.to_string())
            }
            None => Ok(None),
        };
        let save: Result<Option<String>, String> = about(Slot::Save);
        self.backup = if matches!(save, Ok(Some(_))) { None } else { about(Slot::Backup).ok().flatten() };
        (self.saved, self.refusal) = (save.clone().ok().flatten(), save.err());
    }

    /// Takes over a run that a script began.
    pub fn adopt_scripted_run(&mut self, sitting: &mut Sitting) {
        self.autosave.flush();
        self.claim_save();
        self.look_at_saves();
        self.lock.take_if(|_| self.saved.is_some() || self.backup.is_some() || self.refusal.is_some());
        self.has_ended = false;
        if !self.owns_save() {
            sitting.notify(
                Tone::Warning,
                "This scripted run will not be autosaved, so that your saved run stays as it is.",
            );
        }
        sitting.close_all();
        sitting.in_run = true;
    }
}

impl Play<'_> {
    /// Says whether this window may play the saved run, and tells the player if not.
    fn claim_run(&mut self) -> bool {
        let is_ours = self.keeper.claim_save();
        if !is_ours {
            self.sitting.notify(Tone::Warning, Store::TAKEN);
        }
        is_ours
    }

    fn enter(&mut self, game: Game) {
        if !self.claim_run() {
            return;
        }
        self.session.game = game;
        self.sitting.close_all();
        (self.sitting.in_run, self.sitting.workshop) = (true, false);
        self.keeper.has_ended = false;
        *self.driver = Driver::default();
        self.post_save(Urgency::AtOnce);
        if let Some(risk) = self.keeper.store.risk() {
            self.sitting.notify(Tone::Warning, format!("{risk} The menu can export your save."));
        }
        self.follow_up();
    }

    pub(super) fn begin(&mut self, seed: Seed, face: Face) {
        let mut game = Game::new(self.session.catalog().clone(), seed);
        game.set_face(face);
        self.sitting.asked_seed = None;
        self.enter(game);
    }

    pub(super) fn continue_from(&mut self, slot: Slot) {
        // Before it is read, or another window could play on between the reading and the claim.
        if !self.claim_run() {
            return;
        }
        match self.keeper.store.read(slot) {
            Ok(text) => self.import(&text.unwrap_or_default()),
            Err(cause) => self.sitting.notify(Tone::Bad, cause),
        }
    }

    /// Enters the run that lacks some of its content.
    pub(super) fn play_on(&mut self) {
        if let Some(game) = self.keeper.incomplete.take() {
            self.enter(game);
        }
    }

    /// At the title, the lock is kept only while the player is being asked about a run.
    pub(super) fn let_go_at_title(&mut self) {
        if !self.sitting.in_run && self.sitting.dialog() != Some(&Dialog::Missing) {
            self.keeper.incomplete = None;
            self.keeper.lock = None;
        }
    }

    pub(super) fn import(&mut self, text: &str) {
        match Game::restore(self.session.catalog().clone(), text) {
            Ok(game) if game.missing().is_some() => {
                self.keeper.incomplete = Some(game);
                self.sitting.open(Dialog::Missing);
            }
            Ok(game) => self.enter(game),
            Err(error) => self.sitting.notify(Tone::Bad, format!("Not opened: {error}.")),
        }
    }

    pub(super) fn adopt_scripted_run(&mut self) {
        self.keeper.adopt_scripted_run(&mut self.sitting);
    }

    pub(super) fn export(&mut self, what: Export) {
        let (game, Status { seed, turn, .. }) = (&self.session.game, self.session.seen().status());
        let named = |extension| format!("emberwick-{}-{turn}.{extension}", seed.0);
        let (name, text) = match what {
            Export::Mod(key) => (key.path.clone(), self.session.library.text(&key).unwrap_or_default().into()),
            Export::Save => (named("save"), game.save()),
            Export::Replay => (named("ew"), game.replay().into()),
            Export::Summary => (named("txt"), game.seen().summary()),
        };
        match self.keeper.store.export(&name, &text) {
            Ok(whereabouts) => self.sitting.notify(Tone::Good, whereabouts),
            Err(cause) => self.sitting.notify(Tone::Bad, format!("Not exported: {cause}")),
        }
    }

    /// A run that cannot be saved is not left, the first time that it is asked.
    pub(super) fn leave_run(&mut self) {
        let was_failing = self.keeper.failure.is_some();
        if self.save_now().is_none() || was_failing {
            self.keeper.autosave.discard();
            self.keeper.lock = None;
            self.keeper.look_at_saves();
            self.sitting.notices = std::mem::replace(&mut *self.sitting, Sitting::at_title(None)).notices;
        }
    }

    /// Records a run that is over, and says whether this is the first that is heard of it.
    pub(super) fn end_run(&mut self) -> bool {
        if std::mem::replace(&mut self.keeper.has_ended, true) {
            return false;
        }
        let (status, summary) = (self.session.seen().status(), self.session.seen().summary());
        // What is still to be saved would bring the run back.
        self.keeper.autosave.discard();
        self.keeper.look_at_saves();
        let Keeper { store, past_runs, lock, .. } = &mut *self.keeper;
        let mut results =
            vec![store.write(Slot::LastSummary, &summary), store.write(Slot::LastReplay, self.session.game.replay())];
        if let Some(_held_to_the_end) = lock.take() {
            let Status { seed, unscored, turn: turns, level, deepest, .. } = status;
            let won = status.ending == Some(Ending::Won);
            past_runs.push(PastRun { seed, fate: status.fate(), won, unscored, turns, level, deepest, summary });
            past_runs.drain(..past_runs.len().saturating_sub(KEPT_RUNS));
            results.extend([
                store.write_json(Slot::PastRuns, past_runs),
                store.remove(Slot::Backup),
                store.remove(Slot::Save),
            ]);
        }
        if let Some(cause) = results.into_iter().find_map(Result::err) {
            self.sitting.notify(Tone::Bad, format!("The run could not be recorded: {cause}"));
        }
        self.keeper.look_at_saves();
        true
    }
}
