//! Puts the first window where it last was, or fits it to the screen.

use super::app::DEFAULT_SIZE;
use crate::play::{Placement, Settings};
use bevy::{
    prelude::*,
    window::{Monitor, PrimaryMonitor, PrimaryWindow},
};

/// Room for the window's frame and title, and for a task bar.
const MARGIN: Vec2 = Vec2::new(32.0, 96.0);

/// The size in pixels, if the usual one is too large for the screen. One that just fits is left alone.
fn fitted(screen: Vec2, pixel_ratio: f32) -> Option<Vec2> {
    let usual = DEFAULT_SIZE * pixel_ratio;
    let room = screen - MARGIN * pixel_ratio;
    (usual != screen && usual.cmpgt(room).any()).then(|| usual.min(room).max(Vec2::splat(320.0)).floor())
}

/// The corner and the size in pixels. `None` if its screen has gone, or the settings were edited into nonsense.
fn restored(placement: Placement, screens: &[Rect], pixel_ratio: f32) -> Option<(Option<IVec2>, Vec2)> {
    let corner = placement.position.map(IVec2::from);
    // Enough of the title to take hold of.
    let handle = corner.map(|corner| corner.as_vec2() + Vec2::new(100.0, 16.0));
    let screen = screens.iter().find(|screen| handle.is_none_or(|handle| screen.contains(handle)))?;
    let size = (Vec2::from(placement.size) * pixel_ratio).min(screen.size()).round();
    (size.min_element() >= 300.0).then_some((corner, size))
}

pub fn place_first_window(
    settings: Res<Settings>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    monitors: Query<(&Monitor, Has<PrimaryMonitor>)>,
) {
    let area = |(monitor, _): (&Monitor, bool)| {
        let corner = monitor.physical_position.as_vec2();
        Rect::from_corners(corner, corner + monitor.physical_size().as_vec2())
    };
    let screens: Vec<Rect> = monitors.iter().map(area).collect();
    if settings.window.is_some_and(|placement| placement.maximized) {
        window.set_maximized(true);
    }
    if let Some((corner, size)) = settings.window.and_then(|it| restored(it, &screens, window.scale_factor())) {
        window.resolution.set_physical_resolution(size.x as u32, size.y as u32);
        window.position = corner.map_or(window.position, WindowPosition::At);
        return;
    }
    let Some((monitor, _)) = monitors.iter().max_by_key(|(_, is_primary)| *is_primary) else { return };
    let screen = monitor.physical_size().as_vec2();
    if let Some(size) = fitted(screen, window.scale_factor()) {
        window.resolution.set_physical_resolution(size.x as u32, size.y as u32);
        // Nearer the top, since most task bars are below.
        window.position =
            WindowPosition::At(monitor.physical_position + ((screen - size) * Vec2::new(0.5, 0.1)).as_ivec2());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_goes_back_to_its_place_only_while_a_screen_is_there() {
        let screens = [Rect::new(0.0, 0.0, 1920.0, 1080.0), Rect::new(-1280.0, 0.0, 0.0, 800.0)];
        let at = |position, size| Placement { size, position, maximized: false };
        let on_the_left = at(Some([-1200, 40]), [1000.0, 900.0]);
        assert_eq!(restored(on_the_left, &screens, 1.0), Some((Some(IVec2::new(-1200, 40)), Vec2::new(1000.0, 800.0))));
        assert_eq!(restored(on_the_left, &screens[..1], 1.0), None);
        assert_eq!(restored(at(None, [600.0, 1e30]), &screens, 2.0), Some((None, Vec2::new(1200.0, 1080.0))));
        assert_eq!(restored(at(None, [-5.0, 700.0]), &screens, 1.0), None);
    }

    #[test]
    fn a_small_screen_gets_a_window_with_room_round_it() {
        assert_eq!(fitted(Vec2::new(1366.0, 768.0), 1.5), Some(Vec2::new(1318.0, 624.0)));
        assert_eq!(fitted(Vec2::new(1366.0, 768.0), 1.0), Some(Vec2::new(1280.0, 672.0)));
        assert_eq!(fitted(Vec2::new(2880.0, 1800.0), 2.0), None);
    }
}
