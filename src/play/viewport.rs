//! Where the map lies on the screen.

use super::settings::Settings;
use crate::{content::SPRITE_SIZE, seen::Cell};
use bevy::prelude::*;

/// The default zoom shows at least this many on the map's shorter side, if the cells stay large enough to tap.
const CELLS_ACROSS_A_ROOM: f32 = 12.0;

/// Places on the screen are in physical pixels from the window's top left. Places on the map are in cells, with a
/// cell's middle at its whole coordinates.
#[derive(Resource)]
pub struct Viewport {
    /// What the panels leave free. The interface sets this and `pixels_per_point`.
    pub area: Rect,
    pub pixels_per_point: f32,
    /// The place on the map that is drawn in the middle of `area`. The view sets it.
    pub centre: Vec2,
}

impl Default for Viewport {
    fn default() -> Viewport {
        Viewport { area: Rect::new(0.0, 0.0, 1280.0, 720.0), pixels_per_point: 1.0, centre: Vec2::ZERO }
    }
}

impl Viewport {
    fn default_zoom(&self) -> i32 {
        let filling = self.area.size().min_element() / (CELLS_ACROSS_A_ROOM * SPRITE_SIZE as f32);
        (2.0 * self.pixels_per_point).round().max(filling).max(1.0) as i32
    }

    /// The limits of [`Settings::zoom`] on this screen.
    pub fn zoom_steps(&self) -> (i32, i32) {
        (1 - self.default_zoom(), 2 * self.default_zoom())
    }

    /// Screen pixels to a sprite's pixel; always a whole number.
    pub fn zoom(&self, settings: &Settings) -> f32 {
        let (min, max) = self.zoom_steps();
        (self.default_zoom() + settings.zoom.clamp(min, max)) as f32
    }

    pub fn cell_size(&self, settings: &Settings) -> f32 {
        self.zoom(settings) * SPRITE_SIZE as f32
    }

    pub fn cell_at(&self, on_screen: Vec2, settings: &Settings) -> Cell {
        let position = (self.centre + (on_screen - self.area.center()) / self.cell_size(settings)).round();
        Cell::new(position.x as i32, position.y as i32)
    }

    pub fn on_screen(&self, cell: Cell, settings: &Settings) -> Vec2 {
        self.area.center() + (Vec2::new(cell.x as f32, cell.y as f32) - self.centre) * self.cell_size(settings)
    }

    /// The part of the map that shows, with a margin.
    pub fn shown(&self, settings: &Settings) -> Rect {
        Rect::from_center_size(self.centre, self.area.size() / self.cell_size(settings)).inflate(2.0)
    }
}
