//! Carries out what the player asks for, and walks errands and replays at a speed that can be watched.

use super::bindings::Command;
use super::{
    CueMessage, FrameStep, Play, crash,
    cursor::Cursor,
    redraw::Redraw,
    save_manager::Export,
    scenes::Scene,
    seen_cache::SeenCache,
    talking::talk_pages,
    ui_state::{Dialog, UiState},
};
use crate::{
    content::{Face, FileKey, Label, ModKey},
    save::Slot,
    script::Script,
    seen::{
        Action, AutoTask, Autopilot, Cell, Cue, Ending, Outset, QuickSlot, Seed, SeenCreature, Serial, Session,
        ShutterSetting, Status, Step, Tone, Verb,
    },
};
use bevy::{prelude::*, window::PrimaryWindow};

const STEP_SECONDS: f32 = 0.04;
const REST_SECONDS: f32 = 0.008;
const REPLAY_SECONDS: f32 = 0.05;
const GRACE_SECONDS: f64 = 0.3;
/// A slow frame does not become a long jump.
const MAX_FRAME: f32 = 0.2;

#[derive(Clone, Debug, PartialEq)]
pub enum Intent {
    Act(Action),
    Command(Command),
    Verb(Verb, Serial),
    /// A click or a tap on the map.
    ClickCell(Cell),
    Travel(Cell),
    /// Looks at a cell.
    Inspect(Cell),
    /// Shoots at the cursor, or travels to it.
    Confirm,
    /// Closes a dialog, puts the cursor away or stops an automatic task.
    Cancel,
    /// Takes everything out of a container.
    TakeAll(Serial),
    /// Aims it first, if it needs that.
    Ability(Label),
    AimBeam,
    /// Lights the light first, if it has gone out.
    SetShutter(ShutterSetting),
    SetQuickSlot(QuickSlot, usize),
    Open(Dialog),
    BeginRun(Seed, Face, Outset),
    Continue(Slot),
    Export(Export),
    /// Enters a saved run though some of its content is missing.
    ContinueIncomplete,
    /// Opens the workshop though that makes the run unscored.
    OpenWorkshop,
    #[cfg(not(target_arch = "wasm32"))]
    OpenFile(std::path::PathBuf),
    /// Takes loose files out of play.
    RemoveFiles(Vec<FileKey>),
    SwitchMod(ModKey),
    /// So many places later in the order.
    MoveMod(ModKey, isize),
    Console(String),
    FinishReplay,
    ToTitle,
    #[cfg(not(target_arch = "wasm32"))]
    Quit,
}

/// What the interface has asked for. Its pass can run twice in a frame, so turns are taken later, in `Update`.
#[derive(Resource, Default)]
pub struct Intents(pub Vec<Intent>);

/// Takes turns by itself while an automatic task or a replay lasts.
#[derive(Resource, Default)]
pub struct AutoPlay {
    task: Option<(Autopilot, f32)>,
    replay: Option<Script>,
    /// Seconds of task or replay that are due.
    due: f32,
    level_ups_offered: i32,
    interrupted_at: Option<f64>,
}

impl AutoPlay {
    pub fn replaying(script: Script) -> AutoPlay {
        AutoPlay { replay: Some(script), ..default() }
    }

    pub fn is_replaying(&self) -> bool {
        self.replay.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some() || self.replay.is_some()
    }

    pub(super) fn stop(&mut self) {
        self.task = None;
        self.replay = None;
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<AutoPlay>().init_resource::<Intents>();
    app.add_systems(
        Update,
        (handle_intents, advance_autoplay, refresh_cache, set_window_title).chain().in_set(FrameStep::Rules),
    );
    app.add_systems(PostStartup, |mut play: Play| {
        play.session.game.keep_trace();
        play.report_warnings();
        play.after_action();
        #[cfg(target_arch = "wasm32")]
        if crate::host::was_in_run() && play.saves.saved.is_some() {
            play.handle_intent(Intent::Continue(Slot::Save));
        }
    });
}

fn handle_intents(mut play: Play, mut intents: ResMut<Intents>) {
    for intent in intents.0.drain(..) {
        play.handle_intent(intent);
    }
}

fn advance_autoplay(mut play: Play) {
    if !play.autoplay.is_busy() {
        play.autoplay.due = 0.0;
        return;
    }
    play.redraw.request();
    play.autoplay.due += play.time.delta_secs().min(MAX_FRAME);
    while play.autoplay.due > 0.0 && play.autoplay.is_busy() {
        if let Some(mut replay) = play.autoplay.replay.take() {
            play.autoplay.due -= REPLAY_SECONDS;
            play.step_script(&mut replay);
            play.autoplay.replay = Some(replay).filter(|replay| !replay.is_done());
            play.after_action();
        } else {
            play.step_task();
        }
    }
}

fn refresh_cache(mut session: ResMut<Session>, mut cache: ResMut<SeenCache>, mut redraw: ResMut<Redraw>) {
    if cache.revision != session.game.revision() {
        cache.refresh(&mut session.game);
        // Whether or not the workshop is open, since it is after a surprise that one asks why.
        session.game.keep_trace();
        redraw.request();
    }
}

fn set_window_title(
    cache: Res<SeenCache>,
    ui_state: Res<UiState>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
) {
    let Status { place, turn, .. } = &cache.status;
    let title = if ui_state.in_run { format!("Emberwick: {place}, turn {turn}") } else { "Emberwick".into() };
    if window.title != title {
        window.title = title;
        #[cfg(target_arch = "wasm32")]
        crate::host::set_in_run(ui_state.in_run);
    }
}

impl Play<'_> {
    pub fn handle_intent(&mut self, intent: Intent) {
        self.redraw.request();
        self.ui_state.card = None;
        if intent != Intent::FinishReplay && self.autoplay.is_busy() {
            self.autoplay.stop();
            if matches!(intent, Intent::Cancel | Intent::ClickCell(_)) {
                return;
            }
        }
        match intent {
            Intent::Act(action) => self.act_from_dialog(action),
            Intent::Command(command) => self.command(command),
            Intent::Verb(verb, item) => self.verb(verb, item),
            Intent::Ability(id) => self.ability(&id),
            Intent::SetShutter(setting) => self.set_shutter(setting),
            Intent::AimBeam => self.aim_beam(),
            Intent::ClickCell(cell) => self.click_cell(cell),
            Intent::Travel(cell) => self.start(AutoTask::Travel(cell)),
            Intent::Inspect(cell) => {
                self.ui_state.cursor = Some(Cursor { cell, aim: None }).filter(|_| self.ui_state.cursor.is_none())
            }
            Intent::Confirm => self.confirm(),
            Intent::Cancel if self.ui_state.cursor.is_some() => self.ui_state.cursor = None,
            Intent::Cancel => self.ui_state.close(),
            Intent::TakeAll(container) => self.take_all(container),
            Intent::SetQuickSlot(item, slot) => self.set_quick_slot(item, slot),
            Intent::Open(dialog) => self.ui_state.open(dialog),
            Intent::BeginRun(seed, face, outset) => {
                self.begin_run(seed, face, &outset);
                if self.ui_state.in_run && self.ui_state.dialog().is_none() {
                    self.ui_state.open(Dialog::Scene(Scene::Opening));
                }
            }
            Intent::Continue(slot) => self.continue_from(slot),
            Intent::Export(what) => self.export(what),
            Intent::ContinueIncomplete => self.continue_incomplete(),
            Intent::OpenWorkshop => self.toggle_workshop(),
            #[cfg(not(target_arch = "wasm32"))]
            Intent::OpenFile(path) => self.open_file(&path),
            Intent::RemoveFiles(keys) => self.remove_files(&keys),
            Intent::SwitchMod(key) => self.switch_mod(key),
            Intent::MoveMod(key, places) => self.move_mod(&key, places),
            Intent::Console(text) => self.run_script(Script::new("console", text, console_folder())),
            Intent::FinishReplay => {
                if let Some(replay) = self.autoplay.replay.take() {
                    self.run_script(replay);
                }
            }
            Intent::ToTitle => self.leave_run(),
            #[cfg(not(target_arch = "wasm32"))]
            Intent::Quit => _ = self.exit.write(AppExit::Success),
        }
    }

    /// Exploring, travelling or resting; a replay goes on.
    pub fn stop_task(&mut self) {
        self.autoplay.task = None;
    }

    pub fn note_input(&mut self) {
        self.redraw.note_input(&self.time);
    }

    pub fn request_redraw(&mut self) {
        self.redraw.request();
    }

    /// Whether a dialog has only just opened by itself, so that a key is likely still meant for the map.
    pub fn was_just_interrupted(&self) -> bool {
        self.autoplay.interrupted_at.is_some_and(|at| self.time.elapsed_secs_f64() - at < GRACE_SECONDS)
    }

    /// Says whether the action was done. A refusal is in the log.
    pub(super) fn act(&mut self, action: Action) -> bool {
        crash::record(&self.session.game, Some(&action));
        let done = self.session.game.act(action).is_ok();
        self.after_action();
        done
    }

    /// The pack stays open for the next thing, unless there is danger to see.
    pub(super) fn act_from_dialog(&mut self, action: Action) {
        if matches!(
            self.ui_state.dialog(),
            Some(Dialog::Pick(_) | Dialog::NameItem(_) | Dialog::LevelUp | Dialog::ConfirmStep(_))
        ) {
            self.ui_state.close();
        }
        let is_inventory_action = !matches!(action, Action::Use { .. } | Action::Ability { .. });
        let dialog = self.ui_state.dialog().cloned();
        self.ui_state.pack.log_read = self.session.seen().log_total();
        let done = self.act(action);
        let is_safe = !self.session.seen().creatures().iter().any(SeenCreature::is_threat);
        self.ui_state.pack.chosen = false;
        self.ui_state.pack.opened &= !done;
        if done
            && dialog == Some(Dialog::Pack)
            && self.ui_state.dialog() == dialog.as_ref()
            && !(is_inventory_action && is_safe)
        {
            self.ui_state.close();
        }
    }

    pub(super) fn start(&mut self, task: AutoTask) {
        self.ui_state.close_all();
        let seen = self.session.seen();
        if let AutoTask::Step(way) = task
            && seen.warning_for(seen.here() + way.offset()).is_some()
        {
            self.autoplay.interrupted_at = Some(self.time.elapsed_secs_f64());
            return self.ui_state.open(Dialog::ConfirmStep(way));
        }
        let seconds = match task {
            AutoTask::Step(_) => 0.0,
            AutoTask::Rest => REST_SECONDS,
            _ => STEP_SECONDS,
        };
        self.autoplay.task = Some((Autopilot::new(task, self.settings.auto_pickup, self.session.seen()), seconds));
        self.step_task();
        // A single step is done at once, so that the next key finds it finished.
        while seconds == 0.0 && self.autoplay.task.is_some() {
            self.step_task();
        }
    }

    fn step_task(&mut self) {
        let Some((mut autopilot, seconds)) = self.autoplay.task.take() else { return };
        self.autoplay.due -= seconds;
        match autopilot.next(self.session.seen()) {
            Step::Do(action) => {
                let goes_on = self.act(action) && self.ui_state.dialog().is_none();
                self.autoplay.task = goes_on.then_some((autopilot, seconds));
            }
            Step::Stop(Some(reason)) => self.session.game.tell(Tone::Plain, reason),
            Step::Stop(None) => {}
        }
    }

    pub(super) fn run_script(&mut self, mut script: Script) {
        while !script.is_done() {
            self.step_script(&mut script);
        }
        self.after_action();
    }

    fn step_script(&mut self, script: &mut Script) {
        let run = self.session.game.identity();
        let problem_text = script.step(&mut self.session).err().map(|problem| problem.to_string());
        if run != self.session.game.identity() {
            self.adopt_scripted_run();
        }
        for line in script.output.drain(..).map(|line| line.to_string()) {
            print_line(&line);
            self.ui_state.write_console(Tone::Plain, line);
        }
        for error in script.warnings.drain(..).chain(problem_text) {
            if !self.ui_state.workshop {
                let tone = if error.starts_with("warning") { Tone::Warning } else { Tone::Bad };
                self.ui_state.notify(tone, error.lines().next().unwrap_or_default());
            }
            self.ui_state.write_console(Tone::Bad, error);
        }
    }

    /// Passes on the cues of what has just happened, and opens whatever dialog it calls for.
    pub(super) fn after_action(&mut self) {
        crash::record(&self.session.game, None);
        let status = self.session.seen().status();
        let is_watching = self.autoplay.is_replaying();
        let mut dialog = None;
        for cue in self.session.game.take_cues() {
            if let Cue::Talk { with, line } = &cue {
                let seen = self.session.seen();
                let is_free = matches!(self.ui_state.dialog(), None | Some(Dialog::Talk { .. }));
                let talk = || Dialog::Talk { with: *with, line: line.clone(), page: talk_pages(seen, *with)[0] };
                dialog = (is_free && seen.speaker(*with).is_some()).then(talk);
            }
            self.cues.write(CueMessage(cue));
        }
        if status.level_ups > self.autoplay.level_ups_offered && !is_watching {
            dialog = Some(Dialog::LevelUp);
        }
        self.autoplay.level_ups_offered = if is_watching { 0 } else { status.level_ups };
        if status.ending.is_some() && self.ui_state.in_run && !is_watching {
            dialog = self.end_run().then_some(Dialog::Ending);
        }
        if let Some(dialog) = dialog.filter(|_| !is_watching) {
            let has_won = dialog == Dialog::Ending && status.ending == Some(Ending::Won);
            self.ui_state.close_all();
            self.ui_state.open(dialog);
            if has_won {
                self.ui_state.open(Dialog::Scene(Scene::Victory));
            }
            self.autoplay.interrupted_at = Some(self.time.elapsed_secs_f64());
        }
    }
}

fn console_folder() -> Option<std::path::PathBuf> {
    cfg!(not(target_arch = "wasm32")).then(Default::default)
}

#[cfg(not(target_arch = "wasm32"))]
fn print_line(line: &str) {
    use std::io::Write;
    _ = writeln!(std::io::stdout(), "{line}");
}

#[cfg(target_arch = "wasm32")]
use crate::host::output as print_line;
