//! Floor 7: the panels and screens, in egui. They read `seen/` and ask for things with intents.

mod dialogs;
mod hud;
mod mood;
mod notices;
mod pictures;
#[cfg(test)]
mod sweep;
mod theme;
mod widgets;
mod workshop;

use crate::{content::*, play::*, seen::*};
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
    egui::{
        self, Align, Align2, Color32, Context, FontId, Layout, Rect, Response, RichText, Sense, Stroke, Ui, Vec2, pos2,
        vec2,
    },
};
use {mood::Moods, pictures::Pictures, theme::*, widgets::*};

/// Below this width in points, the panels go above and below the map and not beside it.
const NARROW: f32 = 700.0;
const NARROWEST: f32 = 350.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Moods>().add_systems(Update, mood::react.in_set(FrameStep::Draw));
    app.add_systems(EguiPrimaryContextPass, (draw, workshop::carry_out).chain().in_set(FrameStep::Draw));
    app.init_resource::<workshop::Workshop>();
    // Otherwise a new picture can reach the renderer a frame late, and the minimap blinks on every turn.
    app.configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems));
}

/// What every panel draws from, and where it leaves its requests.
struct Desk<'a> {
    session: &'a Session,
    seen: Seen<'a>,
    glance: &'a Glance,
    keeper: &'a Keeper,
    driver: &'a Driver,
    moods: &'a Moods,
    sitting: &'a mut Sitting,
    settings: &'a mut Settings,
    viewport: &'a mut Viewport,
    intents: &'a mut Vec<Intent>,
    pictures: &'a mut Pictures,
    colors: Colors,
    is_narrow: bool,
    /// The button that opens the browser's file picker, if one is shown, and whether it has the keyboard.
    #[cfg(target_arch = "wasm32")]
    picker: Option<(Rect, bool)>,
}

impl Desk<'_> {
    fn ask(&mut self, intent: Intent) {
        self.intents.push(intent);
    }

    fn ask_if_clicked(&mut self, response: &Response, intent: Intent) {
        self.intents.extend(response.clicked().then_some(intent));
    }
}

/// What the interface keeps between frames.
#[derive(Default)]
struct Kept {
    pictures: Pictures,
    hud: hud::Kept,
    dialogs: dialogs::Kept,
    hidden_problems: Vec<crate::content::Problem>,
    /// Whether the theme that is set is the high-contrast one.
    theme: Option<bool>,
}

/// All that the interface reads and changes.
#[derive(SystemParam)]
struct Screen<'w, 's> {
    session: Res<'w, Session>,
    glance: Res<'w, Glance>,
    keeper: Res<'w, Keeper>,
    driver: Res<'w, Driver>,
    moods: Res<'w, Moods>,
    sitting: ResMut<'w, Sitting>,
    settings: ResMut<'w, Settings>,
    viewport: ResMut<'w, Viewport>,
    intents: ResMut<'w, Intents>,
    workshop: ResMut<'w, workshop::Workshop>,
    kept: Local<'s, Kept>,
}

fn draw(mut contexts: EguiContexts, screen: Screen) {
    if let Ok(ctx) = contexts.ctx_mut() {
        draw_screen(ctx, screen);
    }
}

fn draw_screen(ctx: &Context, screen: Screen) {
    let Screen {
        session,
        glance,
        keeper,
        driver,
        moods,
        mut sitting,
        mut settings,
        mut viewport,
        mut intents,
        mut workshop,
        mut kept,
    } = screen;
    let kept = &mut *kept;
    let colors = Colors::of(settings.high_contrast);
    if kept.theme.replace(settings.high_contrast) != Some(settings.high_contrast) {
        theme::apply(ctx, colors);
    }
    if !ctx.egui_is_using_pointer() {
        ctx.set_zoom_factor(zoom_for(ctx.viewport_rect().size() * ctx.zoom_factor(), settings.scale));
    }
    viewport.pixels_per_point = ctx.pixels_per_point();
    kept.pictures.keep_up_with(session.seen().art(), settings.glyphs);
    let desk = &mut Desk {
        session: &session,
        seen: session.seen(),
        glance: &glance,
        keeper: &keeper,
        driver: &driver,
        moods: &moods,
        sitting: &mut sitting,
        settings: &mut settings,
        viewport: &mut viewport,
        intents: &mut intents.0,
        pictures: &mut kept.pictures,
        colors,
        is_narrow: ctx.viewport_rect().width() < NARROW,
        #[cfg(target_arch = "wasm32")]
        picker: None,
    };
    let screen = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(ctx.viewport_rect());
    let mut ui = Ui::new(ctx.clone(), "screen".into(), screen);
    let mut free = ctx.viewport_rect();
    if desk.sitting.in_run {
        if desk.sitting.workshop {
            workshop.show(&mut ui, desk);
        }
        free = hud::show(&mut ui, desk, &mut kept.hud);
    } else {
        dialogs::backdrop(&ui, desk);
    }
    dialogs::show(ctx, desk, &mut kept.dialogs);
    notices::show(ctx, desk, free, &mut kept.hidden_problems);
    #[cfg(target_arch = "wasm32")]
    {
        let (button, has_focus) = desk.picker.unwrap_or((Rect::ZERO, false));
        let button = button * ctx.zoom_factor();
        crate::host::place_picker(button.left(), button.top(), button.width().max(0.0), button.height(), has_focus);
    }

    sitting.typing = ctx.text_edit_focused();
    if !sitting.typing && !sitting.dialog().is_some_and(Dialog::is_form) {
        ctx.memory_mut(|memory| memory.stop_text_input());
    }
    sitting.focused = ctx.memory(|memory| memory.focused().is_some());
    (sitting.follow, sitting.submitted, sitting.scroll) = (false, false, 0.0);
    if !intents.0.is_empty() {
        ctx.request_repaint();
    }
}

/// Grows in quarter steps on large screens, and never makes the screen too narrow for its panels.
fn zoom_for(screen: Vec2, chosen: f32) -> f32 {
    let fitting = ((screen / vec2(1500.0, 850.0)).min_elem() * 4.0).floor() / 4.0;
    let most = (screen.min_elem() / NARROWEST * 20.0).floor() / 20.0;
    (fitting.max(1.0) * chosen).min(most).max(0.5)
}
