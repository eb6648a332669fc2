//! Fits the first window to the screen.

use super::app::DEFAULT_SIZE;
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

pub fn fit_first_window(
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    monitors: Query<(&Monitor, Has<PrimaryMonitor>)>,
) {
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
    fn a_small_screen_gets_a_window_with_room_round_it() {
        assert_eq!(fitted(Vec2::new(1366.0, 768.0), 1.5), Some(Vec2::new(1318.0, 624.0)));
        assert_eq!(fitted(Vec2::new(1366.0, 768.0), 1.0), Some(Vec2::new(1280.0, 672.0)));
        assert_eq!(fitted(Vec2::new(2880.0, 1800.0), 2.0), None);
    }
}
