//! The desktop window.

use super::{app, arguments::Failure, commands, screen};
use crate::{content::*, play::*, save, script::Script, seen::*};
use bevy::app::App;
use std::{panic::PanicHookInfo, path::PathBuf};

/// Bevy can only panic at these, so they are told apart by their words.
const MISSING: [(&str, &str); 3] = [
    (
        "Failed to build event loop",
        "Emberwick could not open a window, because there is no display. `emberwick --help` lists what runs without one.",
    ),
    (
        "Unable to find a GPU",
        "Emberwick could not draw, because there is no Vulkan, Metal or DirectX 12 graphics driver.",
    ),
    (
        "libxkbcommon",
        "Emberwick could not open a window, because the keyboard library libxkbcommon-x11 is not installed.",
    ),
];

pub fn open(roots: Vec<Root>, seed: Option<Seed>, script: Option<PathBuf>) -> Result<(), Failure> {
    let library = Library::open(&roots);
    let mut script = script.as_deref().map(commands::read_script).transpose()?;
    let mut session = match &script {
        Some(_) => Session::open(library, seed.unwrap_or(Seed(0)))?,
        None => app::open_session(library, Seed(0))?,
    };
    session.problems.iter().for_each(|problem| eprintln!("{problem}\n"));
    for warning in session.library.reading_warnings() {
        eprintln!("{warning}\n");
    }
    if let Some(script) = script.as_mut().filter(|script| !script.is_replay()) {
        commands::run_to_end(script, &mut session)?;
        session.game.take_cues();
    }
    let mods = save::home().join("mods");
    _ = std::fs::create_dir_all(&mods);

    let autosave = save::Autosave::new(save::Store::open());
    let last_save = autosave.clone();
    let usual_report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        last_save.flush();
        explain_what_is_missing(panic);
        usual_report(panic);
        leave_replay();
        std::process::exit(101);
    }));
    let mut app = App::new();
    watch::register_sources(&mut app, &roots);
    app::assemble(&mut app, session, Sitting::at_title(seed), autosave.clone());
    app.add_systems(bevy::app::Startup, screen::fit_first_window);
    #[cfg(unix)]
    super::signals::save_on_signal(autosave.clone(), files::waker(&app));
    let wake = files::waker(&app);
    watch::start(&mut app, roots, wake);
    script.into_iter().for_each(|script| hand_over(&mut app, script));
    trace_if_asked(&mut app);
    app.add_systems(bevy::app::PostStartup, move || eprintln!("Mods in {} are loaded and watched.", mods.display()));
    let exit = app.run();
    // Losing the display ends the app with no last frame.
    autosave.flush();
    match exit.is_success() {
        true => Ok(()),
        false => Err(Failure::Input("Emberwick was stopped.".into())),
    }
}

fn hand_over(app: &mut App, script: Script) {
    app.world_mut()
        .resource_scope::<Keeper, _>(|world, mut keeper| keeper.adopt_scripted_run(&mut world.resource_mut()));
    if !script.is_done() {
        app.insert_resource(Driver::replaying(script));
    }
}

/// For the window benchmark: a line as each frame begins, with the hash of the content that the last one drew.
fn trace_if_asked(app: &mut App) {
    let Some(drawing) = std::env::var_os("EMBERWICK_TRACE") else { return };
    app.add_systems(bevy::app::First, |session: bevy::ecs::system::Res<Session>| commands::say(session.catalog().hash));
    if drawing == "unlit" {
        app.insert_resource(crate::view::Unlit);
    }
}

fn explain_what_is_missing(panic: &PanicHookInfo) {
    if let Some((_, sentence)) =
        MISSING.iter().find(|(sign, _)| panic.payload_as_str().is_some_and(|message| message.contains(sign)))
    {
        eprintln!("{sentence}");
        std::process::exit(1);
    }
}

fn leave_replay() {
    let path = save::home().join("crash.ew");
    if save::write_atomically(&path, crash::replay().as_bytes()).is_ok() {
        eprintln!("Emberwick has crashed. Your last autosave is whole. Please attach {} to a report.", path.display());
    }
}
