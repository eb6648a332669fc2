//! Assembles the windowed game, the same on the desktop and in the browser.

use crate::{
    content::{
        Library, Problem, Root,
        loading::{self, ContentServer},
    },
    input,
    play::{self, SaveManager, SeenCache, UiState},
    save::{Autosave, Store},
    seen::{Seed, Session},
    ui, view,
};
use bevy::{
    log::{Level, LogPlugin},
    prelude::*,
    render::RenderPlugin,
};

/// Of the first window, in points.
pub const DEFAULT_SIZE: Vec2 = Vec2::new(1280.0, 720.0);

/// An app that can load content, and do nothing else until it is assembled.
pub fn begin() -> (App, ContentServer) {
    let mut app = App::new();
    app.add_plugins(loading::plugin);
    let server = app.world().resource::<ContentServer>().clone();
    (app, server)
}

/// Broken content does not keep the window shut: the built-in game stands in for it, and the window says what is wrong.
pub fn open_session(mut library: Library, seed: Seed) -> Result<Session, Vec<Problem>> {
    match library.build() {
        Ok(_) => Session::open(library, seed),
        Err(problems) => Ok(Session { library, problems, ..Session::open(Library::open(&[Root::Embedded]), seed)? }),
    }
}

pub fn assemble(app: &mut App, mut session: Session, mut ui_state: UiState, autosave: Autosave) {
    // In a page a least size would not keep the frame from being smaller, but only cut off what is in it.
    let min_size = if cfg!(target_arch = "wasm32") { 1.0 } else { 300.0 };
    let window = Window {
        title: "Emberwick".into(),
        // What a Linux desktop matches with `emberwick.desktop`.
        name: cfg!(target_os = "linux").then(|| "emberwick".into()),
        resolution: DEFAULT_SIZE.as_uvec2().into(),
        resize_constraints: WindowResizeConstraints { min_width: min_size, min_height: min_size, ..default() },
        canvas: Some("#game".into()),
        fit_canvas_to_parent: true,
        // Bevy's capture of every key would block pasting; the page holds back only the keys that the game needs.
        prevent_default_event_handling: false,
        ..default()
    };
    // Each platform sets a panic hook of its own, and loading has added the task pools and the asset server.
    let plugins = DefaultPlugins
        .build()
        .disable::<bevy::app::PanicHandlerPlugin>()
        .disable::<TaskPoolPlugin>()
        .disable::<AssetPlugin>()
        .set(WindowPlugin { primary_window: Some(window), ..default() })
        .set(ImagePlugin::default_nearest())
        .set(LogPlugin { level: Level::ERROR, ..default() })
        // A window that draws only on demand must not draw a frame without its shaders.
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() });
    // Drawing a frame behind the game would add a frame to every key and every reload.
    #[cfg(not(target_arch = "wasm32"))]
    let plugins = plugins.disable::<bevy::render::pipelined_rendering::PipelinedRenderingPlugin>();
    let (saves, settings) = SaveManager::open(Store::open(), autosave, &mut ui_state);
    app.insert_resource(SeenCache::build(&mut session.game)).insert_resource(session).insert_resource(ui_state);
    app.insert_resource(saves).insert_resource(settings);
    app.add_plugins((plugins, bevy_egui::EguiPlugin { bindless_mode_array_size: None }));
    app.add_plugins((play::plugin, input::plugin, view::plugin, ui::plugin));
}
