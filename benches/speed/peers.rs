//! Other libraries' fields of view. Each light has its own window, cut beforehand, so a peer never pays for the size
//! of the map, and its result stays in the form that it comes in.

use crate::{
    maps::Map,
    model::Cell,
    scores::{Figure, Scores, timed},
};
use bracket_pathfinding::prelude::{Algorithm2D, BaseMap, FieldOfViewAlg, Point};
use doryen_fov::{FovAlgorithm, FovRecursiveShadowCasting, FovRestrictive, MapData};
use std::hint::black_box;

/// The square around one light.
struct Window(MapData);

impl Window {
    fn new(map: &Map, light: Cell, radius: i32) -> Window {
        let side = 2 * radius as usize + 1;
        let transparent = light.square(radius).map(|cell| !map.is_wall(cell)).collect();
        Window(MapData { transparent, ..MapData::new(side, side) })
    }

    fn doryen(&mut self, algorithm: &mut impl FovAlgorithm) {
        let radius = self.0.width / 2;
        self.0.fov.fill(false);
        algorithm.compute_fov(&mut self.0, radius, radius, radius, true);
        black_box(&self.0.fov);
    }

    fn bracket(&self, algorithm: FieldOfViewAlg) {
        let radius = self.0.width as i32 / 2;
        black_box(algorithm.field_of_view_set(Point::new(radius, radius), radius, self));
    }
}

impl BaseMap for Window {
    fn is_opaque(&self, index: usize) -> bool {
        !self.0.transparent[index]
    }
}

impl Algorithm2D for Window {
    fn dimensions(&self) -> Point {
        Point::new(self.0.width as i32, self.0.height as i32)
    }
}

/// The peer that is quickest to find what all the map's lights see, and its time.
pub fn fastest(scores: &mut Scores, subject: &str, map: &Map, radius: i32) -> Option<(&'static str, Figure)> {
    let mut windows: Vec<Window> = map.lights().into_iter().map(|light| Window::new(map, light, radius)).collect();
    let mut shadowcasting = FovRecursiveShadowCasting::new();
    let mut restrictive = FovRestrictive::new();
    let mut times: Vec<(&'static str, Figure)> = Vec::new();
    let mut race = |name: &'static str, look: &mut dyn FnMut(&mut Window)| {
        let time = scores.time(subject, name, 0.6, || {
            timed(|| {
                for window in windows.iter_mut() {
                    look(window);
                }
            })
        });
        times.extend(time.map(|time| (name, time)));
    };
    race("doryen shadowcasting", &mut |window: &mut Window| window.doryen(&mut shadowcasting));
    race("doryen restrictive", &mut |window: &mut Window| window.doryen(&mut restrictive));
    race("bracket shadowcasting", &mut |window: &mut Window| window.bracket(FieldOfViewAlg::RecursiveShadowcasting));
    race("bracket symmetric", &mut |window: &mut Window| window.bracket(FieldOfViewAlg::SymmetricShadowcasting));
    times.into_iter().min_by(|a, b| a.1.value().total_cmp(&b.1.value()))
}
