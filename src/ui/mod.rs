//! The panels and screens, in egui. They read `seen/` and ask for things with intents.

mod dialogs;
mod emotions;
mod fonts;
mod hud;
#[cfg(test)]
mod layout_tests;
#[cfg(test)]
mod mods_tests;
mod notices;
mod scenes;
mod steering;
#[cfg(test)]
pub mod testing;
mod textures;
mod theme;
mod widgets;
mod workshop;

use crate::{
    content::Problem,
    play::{AutoPlay, Dialog, FrameStep, Intent, Intents, SaveManager, SeenCache, Settings, UiState, Viewport},
    seen::{Seen, Session},
};
use bevy::{
    app::{App, PostUpdate, Update},
    asset::AssetEventSystems,
    ecs::{
        prelude::{IntoScheduleConfigs, Local, Res, ResMut},
        system::SystemParam,
    },
};
use bevy_egui::{
    EguiContexts, EguiPostUpdateSet, EguiPrimaryContextPass,
    egui::{self, Context, Response, Ui, Vec2, vec2},
};
use emotions::Emotions;
use textures::TextureCache;
use theme::Colors;

/// Below this width in points, the panels go above and below the map and not beside it.
const NARROW: f32 = 700.0;
const MIN_WIDTH: f32 = 350.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Emotions>().add_systems(Update, emotions::track_cues.in_set(FrameStep::Draw));
    app.add_systems(EguiPrimaryContextPass, (draw, workshop::apply_requests).chain().in_set(FrameStep::Draw));
    app.init_resource::<workshop::Workshop>();
    // Otherwise a new picture can reach the renderer a frame late, and the minimap blinks on every turn.
    app.configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems));
}

/// What every panel draws from, and where it leaves its requests.
struct Gui<'a> {
    session: &'a Session,
    seen: Seen<'a>,
    cache: &'a SeenCache,
    saves: &'a SaveManager,
    autoplay: &'a AutoPlay,
    emotions: &'a Emotions,
    ui_state: &'a mut UiState,
    settings: &'a mut Settings,
    viewport: &'a mut Viewport,
    intents: &'a mut Vec<Intent>,
    textures: &'a mut TextureCache,
    colors: Colors,
    is_narrow: bool,
    /// Those that the player has put out of the way. Any others bring the list back.
    hidden_problems: &'a mut Vec<Problem>,
    /// The widget that a controller has just moved the focus to.
    steered_to: Option<egui::Rect>,
    /// The button that opens the browser's file picker, if one is shown, and whether it has the keyboard.
    #[cfg(target_arch = "wasm32")]
    picker: Option<(egui::Rect, bool)>,
}

impl Gui<'_> {
    fn send(&mut self, intent: Intent) {
        self.intents.push(intent);
    }

    fn send_if_clicked(&mut self, response: &Response, intent: Intent) {
        if response.clicked() {
            self.send(intent);
        }
    }
}

/// What the interface keeps between frames.
#[derive(Default)]
struct LocalState {
    textures: TextureCache,
    fonts: fonts::Fonts,
    hud: hud::HudState,
    dialogs: dialogs::DialogState,
    hidden_problems: Vec<Problem>,
    /// Whether the theme that is set is the high-contrast one.
    theme: Option<bool>,
}

/// All that the interface reads and changes.
#[derive(SystemParam)]
struct UiParams<'w, 's> {
    session: Res<'w, Session>,
    cache: Res<'w, SeenCache>,
    saves: Res<'w, SaveManager>,
    autoplay: Res<'w, AutoPlay>,
    emotions: Res<'w, Emotions>,
    ui_state: ResMut<'w, UiState>,
    settings: ResMut<'w, Settings>,
    viewport: ResMut<'w, Viewport>,
    intents: ResMut<'w, Intents>,
    workshop: ResMut<'w, workshop::Workshop>,
    state: Local<'s, LocalState>,
}

fn draw(mut contexts: EguiContexts, params: UiParams) {
    if let Ok(ctx) = contexts.ctx_mut() {
        draw_screen(ctx, params);
    }
}

fn draw_screen(ctx: &Context, params: UiParams) {
    let UiParams {
        session,
        cache,
        saves,
        autoplay,
        emotions,
        mut ui_state,
        mut settings,
        mut viewport,
        mut intents,
        mut workshop,
        mut state,
    } = params;
    let state = &mut *state;
    let colors = Colors::of(settings.high_contrast);
    if state.theme.replace(settings.high_contrast) != Some(settings.high_contrast) {
        theme::apply(ctx, colors);
    }
    state.fonts.follow_mods(ctx, &session.catalog().fonts, &mut ui_state);
    if !ctx.egui_is_using_pointer() {
        ctx.set_zoom_factor(zoom_for(ctx.viewport_rect().size() * ctx.zoom_factor(), settings.scale));
    }
    viewport.pixels_per_point = ctx.pixels_per_point();
    state.textures.clear_if_stale(session.seen().art(), settings.glyphs);
    let gui = &mut Gui {
        session: &session,
        seen: session.seen(),
        cache: &cache,
        saves: &saves,
        autoplay: &autoplay,
        emotions: &emotions,
        ui_state: &mut ui_state,
        settings: &mut settings,
        viewport: &mut viewport,
        intents: &mut intents.0,
        textures: &mut state.textures,
        colors,
        is_narrow: ctx.viewport_rect().width() < NARROW,
        hidden_problems: &mut state.hidden_problems,
        steered_to: None,
        #[cfg(target_arch = "wasm32")]
        picker: None,
    };
    let screen = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(ctx.viewport_rect());
    let mut ui = Ui::new(ctx.clone(), "screen".into(), screen);
    let mut free = ctx.viewport_rect();
    let was_pointed = gui.ui_state.pointed.take();
    if gui.ui_state.in_run {
        if gui.ui_state.workshop {
            workshop.show(&mut ui, gui);
        }
        free = hud::show(&mut ui, gui, &mut state.hud);
    } else {
        scenes::backdrop(&ui, gui);
    }
    steering::steer(ctx, gui);
    dialogs::show(ctx, gui, &mut state.dialogs);
    steering::mark_focus(ctx, gui);
    notices::show(ctx, gui, free);
    #[cfg(target_arch = "wasm32")]
    {
        let (button, has_focus) = gui.picker.unwrap_or((egui::Rect::ZERO, false));
        let button = button * ctx.zoom_factor();
        crate::host::place_picker(button.left(), button.top(), button.width().max(0.0), button.height(), has_focus);
        let field = ctx.memory(|memory| memory.focused()).filter(|_| ctx.text_edit_focused());
        let field = field.and_then(|id| ctx.read_response(id)).map_or(egui::Rect::ZERO, |field| field.interact_rect);
        let field = field * ctx.zoom_factor();
        crate::host::place_field(field.left(), field.top(), field.width(), field.height());
        state.fonts.take_late_fonts(ctx);
    }

    #[cfg(not(target_arch = "wasm32"))]
    state.fonts.borrow_from_system(ctx);

    ui_state.typing = ctx.text_edit_focused() || (ui_state.workshop && egui::Popup::is_any_open(ctx));
    // A number that is clicked takes the focus a frame before it becomes a text field.
    let may_be_opening = ui_state.workshop && ctx.input(|input| input.pointer.any_click());
    let keeps_focus = |dialog: &Dialog| dialog.is_form() || matches!(dialog, Dialog::Buttons(_));
    if !ui_state.typing && !may_be_opening && !ui_state.dialog().is_some_and(keeps_focus) {
        ctx.memory_mut(|memory| memory.stop_text_input());
    }
    ui_state.focused = ctx.memory(|memory| memory.focused().is_some());
    ui_state.scroll_to_highlight = false;
    ui_state.submitted = false;
    ui_state.scroll = 0.0;
    if !intents.0.is_empty() || ui_state.pointed != was_pointed {
        ctx.request_repaint();
    }
}

/// Grows in quarter steps on large screens, and never makes the screen too narrow for its panels.
fn zoom_for(screen: Vec2, chosen: f32) -> f32 {
    let fitting = ((screen / vec2(1500.0, 850.0)).min_elem() * 4.0).floor() / 4.0;
    let most = (screen.min_elem() / MIN_WIDTH * 20.0).floor() / 20.0;
    (fitting.max(1.0) * chosen).min(most).max(0.5)
}
