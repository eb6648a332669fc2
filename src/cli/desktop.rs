//! The desktop window.

use super::{app, commands, failure::Failure, installed, output::print_line, screen, window};
use crate::{
    content::{Library, Root, loading::finish_loading, watch::Scanner},
    play::{AutoPlay, SaveManager, UiState, crash, files},
    save,
    script::Script,
    seen::{Seed, Session},
};
use bevy::{app::App, tasks::block_on};
use std::{panic::PanicHookInfo, path::PathBuf};

/// Bevy can only panic at these, so they are told apart by their words.
const STARTUP_PANICS: [(&str, &str); 4] = [
    (
        "Failed to build event loop",
        "Emberwick could not open a window, because there is no display. `emberwick --help` lists what runs without one.",
    ),
    (
        "Unable to find a GPU",
        "Emberwick could not draw, because there is no Vulkan, Metal or DirectX 12 graphics driver.",
    ),
    (
        "RequestDeviceError",
        "Emberwick could not draw, because the graphics driver would not start. Update it, or choose another by setting WGPU_BACKEND to vulkan or dx12.",
    ),
    (
        "libxkbcommon",
        "Emberwick could not open a window, because the keyboard library libxkbcommon-x11 is not installed.",
    ),
];

/// X11 comes first, since only there can files be dropped.
pub fn choose_display(wants_wayland: bool) {
    if cfg!(target_os = "linux") && !wants_wayland && std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty()) {
        for name in files::WAYLAND_VARIABLES.into_iter().filter(|name| std::env::var_os(name).is_some()) {
            // SAFETY: the game has started no other thread yet.
            unsafe { std::env::remove_var(name) };
        }
    }
}

pub fn open(roots: Vec<Root>, seed: Option<Seed>, script: Option<PathBuf>) -> Result<(), Failure> {
    #[cfg(windows)]
    super::console::close_if_own();
    let (mut app, server) = app::begin();
    let mut library = Library::of(&roots);
    library.choices = installed::choices();
    let scanner = Scanner::load_all(roots, server.clone());
    block_on(finish_loading(app.world_mut(), &mut library));
    let mut script = script.as_deref().map(commands::read_script).transpose()?;
    let mut session = match &script {
        Some(_) => Session::open(library, seed.unwrap_or(Seed(0)))?,
        None => app::open_session(library, Seed(0))?,
    };
    for problem in &session.problems {
        eprintln!("{problem}\n");
    }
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
    let default_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        last_save.flush();
        explain_startup_panic(panic);
        default_hook(panic);
        write_crash_replay();
        std::process::exit(101);
    }));

    app::assemble(&mut app, session, UiState::at_title(seed), autosave.clone());
    app.add_systems(bevy::app::Startup, screen::place_first_window).add_plugins(window::plugin);
    #[cfg(unix)]
    super::signals::save_on_signal(autosave.clone(), files::waker(&app));
    server.wake_with(files::waker(&app));
    scanner.start_watching();
    if let Some(script) = script {
        start_scripted_run(&mut app, script);
    }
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

fn start_scripted_run(app: &mut App, script: Script) {
    app.world_mut()
        .resource_scope::<SaveManager, _>(|world, mut saves| saves.adopt_scripted_run(&mut world.resource_mut()));
    if !script.is_done() {
        app.insert_resource(AutoPlay::replaying(script));
    }
}

/// For the window benchmark: a line as each frame begins, with the hash of the content that the last one drew.
fn trace_if_asked(app: &mut App) {
    let Some(drawing) = std::env::var_os("EMBERWICK_TRACE") else { return };
    app.add_systems(bevy::app::First, |session: bevy::ecs::system::Res<Session>| print_line(session.catalog().hash));
    if drawing == "unlit" {
        app.insert_resource(crate::view::Unlit);
    }
}

fn explain_startup_panic(panic: &PanicHookInfo) {
    if let Some((_, sentence)) =
        STARTUP_PANICS.iter().find(|(sign, _)| panic.payload_as_str().is_some_and(|message| message.contains(sign)))
    {
        last_words(sentence);
        std::process::exit(1);
    }
}

fn write_crash_replay() {
    let path = save::home().join("crash.ew");
    if save::write_atomically(&path, crash::replay().as_bytes()).is_ok() {
        let path = path.display();
        last_words(&format!("Emberwick has crashed. Your last autosave is whole. Please attach {path} to a report."));
    }
}

fn last_words(words: &str) {
    eprintln!("{words}");
    #[cfg(windows)]
    super::console::show_if_closed(words);
}
