//! The game in a page.

use super::app;
use crate::{
    content::{
        FileKey, Library, Root, SourceFile, Tier,
        loading::{ContentServer, finish_loading},
    },
    host,
    play::{UiState, crash, files},
    save::{Autosave, Slot, Store},
    seen::{Seed, Tone},
};
use bevy::{prelude::*, tasks::IoTaskPool};
use std::process::ExitCode;
use wasm_bindgen::closure::Closure;

/// Starts the game in the page's canvas, once its content has loaded.
pub fn run() -> ExitCode {
    let autosave = Autosave::new(Store::open());
    let last_save = autosave.clone();
    std::panic::set_hook(Box::new(move |panic| {
        last_save.flush();
        host::crashed(&panic.to_string(), &crash::replay());
    }));
    let (app, server) = app::begin();
    IoTaskPool::get().spawn_local(start(app, server, autosave)).detach();
    ExitCode::SUCCESS
}

async fn start(mut app: App, server: ContentServer, autosave: Autosave) {
    let asked = host::seed();
    let seed = asked.as_ref().and_then(|seed| seed.parse().ok()).map(Seed);
    let mut ui_state = UiState::at_title(seed);
    if let Some(asked) = asked.filter(|_| seed.is_none()) {
        ui_state.notify(Tone::Bad, format!("The link's seed, “{asked}”, is not a whole number."));
    }
    // Under `cargo web` the page has already fetched the folders, and they take the place of the built-in content.
    if !load_served(&server) {
        server.load(Root::Embedded.read(Tier::BASE), Vec::new());
    }
    for stored in files::stored(&Store::open()) {
        match stored {
            Ok(stored) => server.load(stored, Vec::new()),
            Err(cause) => ui_state.notify(Tone::Bad, cause),
        }
    }
    let mut library = Library::default();
    match Store::open().read_json(Slot::Mods) {
        Ok(choices) => library.choices = choices,
        Err(cause) => ui_state.notify(Tone::Bad, cause),
    }
    finish_loading(app.world_mut(), &mut library).await;
    let Ok(session) = app::open_session(library, Seed(0)) else {
        return host::crashed("The built-in content does not pass `emberwick check`.", "");
    };
    app::assemble(&mut app, session, ui_state, autosave.clone());
    let save = Closure::<dyn Fn()>::new(move || autosave.flush());
    host::save_with(&save);
    save.forget();
    server.wake_with(files::waker(&app));
    let wake = files::waker(&app);
    let on_delivery = Closure::<dyn Fn()>::new(move || {
        if !load_served(&server) {
            wake();
        }
    });
    host::listen(&on_delivery);
    on_delivery.forget();
    app.add_systems(Last, host::started.run_if(run_once));
    app.run();
}

/// Asks for the files that the page has fetched, as one batch. Says whether there were any.
fn load_served(server: &ContentServer) -> bool {
    let mut files = Vec::new();
    let mut removed = Vec::new();
    while let Some(delivery) = host::receive_served() {
        let tier = Tier::of_root(delivery.root());
        let path = delivery.path();
        files.retain(|earlier: &SourceFile| earlier.key.tier != tier || earlier.key.path != path);
        match delivery.bytes() {
            Some(bytes) => {
                files.push(SourceFile { name: delivery.name(), ..SourceFile::in_memory(tier, &path, &bytes) })
            }
            None => removed.push(FileKey { tier, path }),
        }
    }
    let has_any = !files.is_empty() || !removed.is_empty();
    server.load(files, removed);
    has_any
}
