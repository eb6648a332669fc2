//! The game in a page.

use super::app;
use crate::{
    content::*,
    host,
    play::*,
    save::{Autosave, Store},
    seen::*,
};
use bevy::app::{App, Last};
use std::process::ExitCode;
use wasm_bindgen::closure::Closure;

/// Starts the game in the page's canvas.
pub fn run() -> ExitCode {
    let autosave = Autosave::new(Store::open());
    let last_save = autosave.clone();
    std::panic::set_hook(Box::new(move |panic| {
        last_save.flush();
        host::crashed(&panic.to_string(), &crash::replay());
    }));
    let asked = host::seed();
    let seed = asked.as_ref().and_then(|seed| seed.parse().ok()).map(Seed);
    let mut sitting = Sitting::at_title(seed);
    if let Some(asked) = asked.filter(|_| seed.is_none()) {
        sitting.notify(Tone::Bad, format!("The link's seed, “{asked}”, is not a whole number."));
    }
    // Under `cargo web` the page has already fetched the folders, and they take the place of the built-in content.
    let mut library = Library::default();
    for delivery in std::iter::from_fn(host::receive).filter(|delivery| delivery.kind() == "served") {
        files::put_served(&delivery, &mut library);
    }
    if library.sources().next().is_none() {
        library = Library::open(&[Root::Embedded]);
    }
    files::put_kept(&Store::open(), &mut library).unwrap_or_else(|cause| sitting.notify(Tone::Bad, cause));
    let Ok(session) = app::open_session(library, Seed(0)) else {
        host::crashed("The built-in content does not pass `emberwick check`.", "");
        return ExitCode::FAILURE;
    };
    let mut app = App::new();
    app::assemble(&mut app, session, sitting, autosave.clone());
    let save = Closure::<dyn Fn()>::new(move || autosave.flush());
    host::save_with(&save);
    save.forget();
    let wake = Closure::<dyn Fn()>::new(files::waker(&app));
    host::listen(&wake);
    wake.forget();
    app.add_systems(Last, bevy::ecs::schedule::IntoScheduleConfigs::run_if(host::started, bevy::prelude::run_once));
    app.run();
    ExitCode::SUCCESS
}
