//! The desktop window's icon, and keeping its place and full screen in step with the settings.

use crate::play::{Placement, Redraw, Settings};
use bevy::{
    ecs::system::NonSendMarker,
    prelude::*,
    window::{PrimaryWindow, WindowMode},
    winit::WINIT_WINDOWS,
};
use image::imageops::FilterType;

const ICON: &[u8] = include_bytes!("../../packaging/icon.png");
const ICON_SIDE: u32 = 64;
/// A window passes through odd places while it is dragged, or on its way to full screen.
const SECONDS_TO_SETTLE: f32 = 0.5;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, set_icon).add_systems(PostUpdate, (follow_full_screen, remember_place));
}

/// Wayland and macOS take none from a window, but from a `.desktop` file or a bundle.
fn set_icon(_: NonSendMarker) {
    let Ok(picture) = image::load_from_memory(ICON) else { return };
    let pixels = picture.resize(ICON_SIDE, ICON_SIDE, FilterType::Nearest).into_rgba8().into_raw();
    let icon = winit::window::Icon::from_rgba(pixels, ICON_SIDE, ICON_SIDE).ok();
    WINIT_WINDOWS.with_borrow(|all| all.windows.values().for_each(|window| window.set_window_icon(icon.clone())));
}

fn follow_full_screen(settings: Res<Settings>, mut window: Single<&mut Window, With<PrimaryWindow>>) {
    let mode = match settings.full_screen {
        true => WindowMode::BorderlessFullscreen(MonitorSelection::Current),
        false => WindowMode::Windowed,
    };
    if window.mode != mode {
        window.mode = mode;
    }
}

/// `last` is what the window was last seen as, and since when if that has yet to be remembered.
fn remember_place(
    _: NonSendMarker,
    window: Single<(Entity, &Window), With<PrimaryWindow>>,
    (mut settings, mut redraw): (ResMut<Settings>, ResMut<Redraw>),
    time: Res<Time<Real>>,
    mut last: Local<Option<((Vec2, WindowPosition), Option<f32>)>>,
) {
    let (entity, window) = *window;
    let now = (window.size(), window.position);
    let (seen, changed_at) = last.get_or_insert((now, None));
    if std::mem::replace(seen, now) != now {
        *changed_at = Some(time.elapsed_secs());
    }
    if changed_at.is_some() {
        redraw.request();
    }
    if changed_at.take_if(|at| time.elapsed_secs() - *at >= SECONDS_TO_SETTLE).is_none() || settings.full_screen {
        return;
    }
    WINIT_WINDOWS.with_borrow(|all| {
        let Some(real) = all.get_window(entity) else { return };
        if real.fullscreen().is_some() || real.is_minimized() == Some(true) {
            return;
        }
        let here = Placement {
            size: window.size().into(),
            position: real.outer_position().ok().map(|corner| [corner.x, corner.y]),
            maximized: false,
        };
        let unmaximized = settings.window.unwrap_or(Placement { size: super::app::DEFAULT_SIZE.into(), ..here });
        settings.window = Some(if real.is_maximized() { Placement { maximized: true, ..unmaximized } } else { here });
    });
}
