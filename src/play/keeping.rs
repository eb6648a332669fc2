//! Beginning, saving, continuing and ending runs.

use super::*;
use serde::{Deserialize, Serialize};

const TURNS_BETWEEN_SAVES: i32 = 100;
/// A page gets no frame when it is closed, so the browser saves whenever the player pauses.
const PAUSE_SECONDS: f32 = 0.4;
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
    /// Where the saved run stands, if there is one that opens.
    pub saved: Option<String>,
    /// The same for the backup, which is offered only when the save is refused or missing.
    pub backup: Option<String>,
    /// Why the save was refused.
    pub refusal: Option<String>,
    /// Oldest first.
    pub past_runs: Vec<PastRun>,
    /// Whether the run in play may be written over the save. A scripted run never replaces one that was played.
    owns_save: bool,
    has_ended: bool,
    /// The game's revision, turn and depth when it was last saved.
    last_saved: (u64, i32, i32),
    is_failing: bool,
    stored_settings: Settings,
}

impl Keeper {
    pub fn open(store: Store, sitting: &mut Sitting) -> (Keeper, Settings) {
        let mut or_warn = |trouble: String| sitting.notify(Tone::Bad, trouble);
        let settings =
            store.read_json::<Settings>(Slot::Settings).map_err(&mut or_warn).unwrap_or_default().within_limits();
        let past_runs = store.read_json(Slot::PastRuns).map_err(&mut or_warn).unwrap_or_default();
        let mut keeper = Keeper {
            store,
            saved: None,
            backup: None,
            refusal: None,
            past_runs,
            owns_save: false,
            has_ended: false,
            last_saved: default(),
            is_failing: false,
            stored_settings: settings.clone(),
        };
        keeper.look_at_saves();
        (keeper, settings)
    }

    fn look_at_saves(&mut self) {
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
        self.look_at_saves();
        self.owns_save = self.saved.is_none() && self.backup.is_none() && self.refusal.is_none();
        self.has_ended = false;
        if !self.owns_save {
            sitting.notify(
                Tone::Warning,
                "This scripted run will not be autosaved, so that your saved run stays as it is.",
            );
        }
        sitting.close_all();
        sitting.in_run = true;
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, (autosave, store_settings).after(FrameStep::Rules));
    app.add_systems(Last, save_on_closing.after(bevy::window::ExitSystems));
}

fn autosave(mut play: Play, glance: Res<Glance>, mut paused: Local<f32>) {
    let (revision, turn, depth) = play.keeper.last_saved;
    if revision == glance.revision || !play.sitting.in_run || play.driver.is_replaying() {
        return;
    }
    *paused = if glance.is_changed() { 0.0 } else { *paused + play.time.delta_secs() };
    let saves_on_pause = cfg!(target_arch = "wasm32");
    if saves_on_pause {
        play.pace.stay_awake();
    }
    if depth != glance.status.depth
        || (glance.status.turn - turn).abs() >= TURNS_BETWEEN_SAVES
        || (saves_on_pause && *paused > PAUSE_SECONDS)
    {
        play.save();
    }
}

fn store_settings(mut play: Play, buttons: Res<ButtonInput<MouseButton>>) {
    // Not on every frame of a slider's drag.
    if *play.settings != play.keeper.stored_settings && !buttons.pressed(MouseButton::Left) {
        play.keeper.stored_settings = play.settings.clone();
        if let Err(cause) = play.keeper.store.write_json(Slot::Settings, &*play.settings) {
            play.sitting.notify(Tone::Bad, format!("The settings could not be stored: {cause}"));
        }
    }
}

fn save_on_closing(mut both: ParamSet<(MessageReader<AppExit>, Play)>) {
    if both.p0().read().count() > 0 {
        let mut play = both.p1();
        if !play.save() {
            play.sitting.notices.last().into_iter().for_each(|notice| error!("{}", notice.text));
        }
    }
}

impl Play<'_> {
    /// Says whether nothing is left unsaved that should be saved.
    pub(super) fn save(&mut self) -> bool {
        let (game, status) = (&self.session.game, self.session.seen().status());
        self.keeper.last_saved = (game.revision(), status.turn, status.depth);
        if !self.sitting.in_run || !self.keeper.owns_save || status.ending.is_some() {
            return true;
        }
        let written = self.keeper.store.write(Slot::Save, &game.save());
        if let Some(cause) = written.as_ref().err().filter(|_| !self.keeper.is_failing) {
            self.sitting.notify(
                Tone::Bad,
                format!("The game could not be saved: {cause}. Play goes on; the menu can export the save."),
            );
        }
        self.keeper.is_failing = written.is_err();
        written.is_ok()
    }

    fn enter(&mut self, game: Game) {
        self.session.game = game;
        self.sitting.close_all();
        (self.sitting.in_run, self.sitting.workshop) = (true, false);
        (self.keeper.owns_save, self.keeper.has_ended) = (true, false);
        *self.driver = Driver::default();
        self.save();
        self.follow_up();
    }

    pub(super) fn begin(&mut self, seed: Seed, face: Face) {
        let mut game = Game::new(self.session.catalog().clone(), seed);
        game.set_face(face);
        self.sitting.asked_seed = None;
        self.enter(game);
    }

    pub(super) fn continue_from(&mut self, slot: Slot) {
        match self.keeper.store.read(slot) {
            Ok(text) => self.import(&text.unwrap_or_default()),
            Err(cause) => self.sitting.notify(Tone::Bad, cause),
        }
    }

    pub(super) fn import(&mut self, text: &str) {
        match Game::restore(self.session.catalog().clone(), text) {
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
        let was_failing = self.keeper.is_failing;
        if self.save() || was_failing {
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
        let Keeper { store, past_runs, owns_save, .. } = &mut *self.keeper;
        let mut results =
            vec![store.write(Slot::LastSummary, &summary), store.write(Slot::LastReplay, self.session.game.replay())];
        if *owns_save {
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
