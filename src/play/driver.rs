//! Carries out what the player asks for, and walks errands and replays at a pace that can be watched.

use super::*;
use crate::script::Script;
use bevy::window::PrimaryWindow;

const STEP_SECONDS: f32 = 0.04;
const REST_SECONDS: f32 = 0.008;
const REPLAY_SECONDS: f32 = 0.05;
const GRACE_SECONDS: f64 = 0.3;
/// A slow frame does not become a long jump.
const LONGEST_FRAME: f32 = 0.2;

#[derive(Clone, Debug, PartialEq)]
pub enum Intent {
    Act(Action),
    Command(Command),
    Verb(Verb, Serial),
    /// A click or a tap on the map.
    Point(Cell),
    Travel(Cell),
    /// Looks at a cell.
    Inspect(Cell),
    /// Shoots at the cursor, or travels to it.
    Confirm,
    /// Closes a dialog, puts the cursor away or stops an errand.
    Cancel,
    /// Takes everything out of a container.
    Empty(Serial),
    Pin(Serial, usize),
    Open(Dialog),
    Begin(Seed, Face),
    Continue(Slot),
    Export(Export),
    /// Enters a saved run though some of its content is missing.
    PlayOn,
    /// Opens the workshop though that makes the run unscored.
    OpenWorkshop,
    #[cfg(not(target_arch = "wasm32"))]
    OpenFile(std::path::PathBuf),
    /// Takes a loose file out of play.
    Forget(FileKey),
    Console(String),
    FinishReplay,
    ToTitle,
    #[cfg(not(target_arch = "wasm32"))]
    Quit,
}

/// What the interface has asked for. Its pass can run twice in a frame, so turns are taken later, in `Update`.
#[derive(Resource, Default)]
pub struct Intents(pub Vec<Intent>);

#[derive(Resource, Default)]
pub struct Driver {
    errand: Option<(Autopilot, f32)>,
    replay: Option<Script>,
    /// Seconds of errand or replay that are due.
    due: f32,
    gifts_offered: i32,
    interrupted_at: Option<f64>,
}

impl Driver {
    pub fn replaying(script: Script) -> Driver {
        Driver { replay: Some(script), ..default() }
    }

    pub fn is_replaying(&self) -> bool {
        self.replay.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.errand.is_some() || self.replay.is_some()
    }

    pub(super) fn stop(&mut self) {
        (self.errand, self.replay) = (None, None);
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Driver>().init_resource::<Intents>();
    app.add_systems(Update, (obey, walk_on, glance, name_window).chain().in_set(FrameStep::Rules));
    app.add_systems(PostStartup, |mut play: Play| {
        play.report_warnings();
        play.follow_up();
    });
}

fn obey(mut play: Play, mut intents: ResMut<Intents>) {
    intents.0.drain(..).for_each(|intent| play.obey(intent));
}

fn walk_on(mut play: Play) {
    if !play.driver.is_busy() {
        play.driver.due = 0.0;
        return;
    }
    play.pace.stay_awake();
    play.driver.due += play.time.delta_secs().min(LONGEST_FRAME);
    while play.driver.due > 0.0 && play.driver.is_busy() {
        if let Some(mut replay) = play.driver.replay.take() {
            play.driver.due -= REPLAY_SECONDS;
            play.step_script(&mut replay);
            play.driver.replay = Some(replay).filter(|replay| !replay.is_done());
            play.follow_up();
        } else {
            play.step_errand();
        }
    }
}

fn glance(mut session: ResMut<Session>, mut glance: ResMut<Glance>, mut pace: ResMut<Pace>) {
    if glance.revision != session.game.revision() {
        *glance = Glance::tidied(&mut session.game);
        pace.stay_awake();
    }
}

fn name_window(glance: Res<Glance>, sitting: Res<Sitting>, mut window: Single<&mut Window, With<PrimaryWindow>>) {
    let Status { place, turn, .. } = &glance.status;
    let title = if sitting.in_run { format!("Emberwick: {place}, turn {turn}") } else { "Emberwick".into() };
    if window.title != title {
        window.title = title;
    }
}

impl Play<'_> {
    pub fn obey(&mut self, intent: Intent) {
        self.pace.stay_awake();
        if intent != Intent::FinishReplay && self.driver.is_busy() {
            self.driver.stop();
            if matches!(intent, Intent::Cancel | Intent::Point(_)) {
                return;
            }
        }
        match intent {
            Intent::Act(action) => self.act_from_dialog(action),
            Intent::Command(command) => self.command(command),
            Intent::Verb(verb, item) => self.verb(verb, item),
            Intent::Point(cell) => self.point(cell),
            Intent::Travel(cell) => self.start(Errand::Travel(cell)),
            Intent::Inspect(cell) => {
                self.sitting.cursor = Some(Cursor { cell, aim: None }).filter(|_| self.sitting.cursor.is_none())
            }
            Intent::Confirm => self.confirm(),
            Intent::Cancel if self.sitting.cursor.is_some() => self.sitting.cursor = None,
            Intent::Cancel => self.sitting.close(),
            Intent::Empty(container) => self.empty(container),
            Intent::Pin(item, slot) => self.pin(item, slot),
            Intent::Open(dialog) => self.sitting.open(dialog),
            Intent::Begin(seed, face) => self.begin(seed, face),
            Intent::Continue(slot) => self.continue_from(slot),
            Intent::Export(what) => self.export(what),
            Intent::PlayOn => self.play_on(),
            Intent::OpenWorkshop => self.toggle_workshop(),
            #[cfg(not(target_arch = "wasm32"))]
            Intent::OpenFile(path) => self.open_file(&path),
            Intent::Forget(key) => self.forget_file(&key),
            Intent::Console(text) => self.run_script(Script::new("console", text, console_folder())),
            Intent::FinishReplay => self.driver.replay.take().into_iter().for_each(|replay| self.run_script(replay)),
            Intent::ToTitle => self.leave_run(),
            #[cfg(not(target_arch = "wasm32"))]
            Intent::Quit => _ = self.exit.write(AppExit::Success),
        }
    }

    pub fn stay_awake(&mut self) {
        self.pace.stay_awake();
    }

    /// Whether a dialog has only just opened by itself, so that a key is likely still meant for the map.
    pub fn was_just_interrupted(&self) -> bool {
        self.driver.interrupted_at.is_some_and(|at| self.time.elapsed_secs_f64() - at < GRACE_SECONDS)
    }

    /// Says whether the action was done. A refusal is in the log.
    pub(super) fn act(&mut self, action: Action) -> bool {
        crash::note(self.session.game.replay(), Some(&action));
        let done = self.session.game.act(action).is_ok();
        self.follow_up();
        done
    }

    /// The pack stays open for the next thing, unless there is danger to see.
    pub(super) fn act_from_dialog(&mut self, action: Action) {
        if matches!(self.sitting.dialog(), Some(Dialog::Pick(_) | Dialog::Call(_) | Dialog::Gift)) {
            self.sitting.close();
        }
        let is_housekeeping = !matches!(action, Action::Use { .. });
        let dialog = self.sitting.dialog().cloned();
        self.sitting.pack.log_read = self.session.seen().log_total();
        let done = self.act(action);
        let is_safe = !self.session.seen().creatures().iter().any(SeenCreature::is_threat);
        self.sitting.pack.chosen = false;
        self.sitting.pack.opened &= !done;
        if done
            && dialog == Some(Dialog::Pack)
            && self.sitting.dialog() == dialog.as_ref()
            && !(is_housekeeping && is_safe)
        {
            self.sitting.close();
        }
    }

    pub(super) fn start(&mut self, errand: Errand) {
        self.sitting.close_all();
        let seconds = match errand {
            Errand::Step(_) => 0.0,
            Errand::Rest => REST_SECONDS,
            _ => STEP_SECONDS,
        };
        self.driver.errand = Some((Autopilot::new(errand, self.settings.auto_pickup, self.session.seen()), seconds));
        self.step_errand();
        // A single step is done at once, so that the next key finds it finished.
        while seconds == 0.0 && self.driver.errand.is_some() {
            self.step_errand();
        }
    }

    fn step_errand(&mut self) {
        let Some((mut autopilot, seconds)) = self.driver.errand.take() else { return };
        self.driver.due -= seconds;
        match autopilot.next(self.session.seen()) {
            Step::Do(action) => {
                let goes_on = self.act(action) && self.sitting.dialog().is_none();
                self.driver.errand = goes_on.then_some((autopilot, seconds));
            }
            Step::Stop(reason) => reason.into_iter().for_each(|reason| self.session.game.tell(Tone::Plain, reason)),
        }
    }

    pub(super) fn run_script(&mut self, mut script: Script) {
        while !script.is_done() {
            self.step_script(&mut script);
        }
        self.follow_up();
    }

    fn step_script(&mut self, script: &mut Script) {
        let run = self.session.game.identity();
        let fault = script.step(&mut self.session).err().map(|problem| problem.to_string());
        if run != self.session.game.identity() {
            self.adopt_scripted_run();
        }
        for line in script.output.drain(..).map(|line| line.to_string()) {
            print_line(&line);
            self.sitting.write_console(Tone::Plain, line);
        }
        for trouble in script.warnings.drain(..).chain(fault) {
            if !self.sitting.workshop {
                let tone = if trouble.starts_with("warning") { Tone::Warning } else { Tone::Bad };
                self.sitting.notify(tone, trouble.lines().next().unwrap_or_default());
            }
            self.sitting.write_console(Tone::Bad, trouble);
        }
    }

    /// Passes on the cues of what has just happened, and opens whatever dialog it calls for.
    pub(super) fn follow_up(&mut self) {
        crash::note(self.session.game.replay(), None);
        let (status, is_watching) = (self.session.seen().status(), self.driver.is_replaying());
        let mut dialog = None;
        for cue in self.session.game.take_cues() {
            if let Cue::Talk { with, line } = &cue {
                let is_there = self.session.seen().speaker(*with).is_some() && self.sitting.dialog().is_none();
                dialog = is_there.then(|| Dialog::Talk { with: *with, line: line.clone(), selling: false });
            }
            self.cues.write(Cued(cue));
        }
        if status.gifts > self.driver.gifts_offered && !is_watching {
            dialog = Some(Dialog::Gift);
        }
        self.driver.gifts_offered = if is_watching { 0 } else { status.gifts };
        if status.ending.is_some() && self.sitting.in_run && !is_watching {
            dialog = self.end_run().then_some(Dialog::Ending);
        }
        if let Some(dialog) = dialog.filter(|_| !is_watching) {
            self.sitting.close_all();
            self.sitting.open(dialog);
            self.driver.interrupted_at = Some(self.time.elapsed_secs_f64());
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
