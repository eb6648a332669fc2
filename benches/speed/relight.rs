//! Relighting, colour and creatures' shadows included, against the fastest peer's sight alone for every light. The
//! peer always starts from nothing. We are timed both ways: redoing only what a turn has changed, and from nothing.

use crate::{
    content::Rgb,
    maps::{Map, rng},
    model::{Blockers, Cell, Rng},
    peers,
    rules::lighting::{LightField, LightSource},
    scores::{Scores, Target, timed},
};
use std::hint::black_box;

const RADIUS: i32 = 8;
/// The player, who carries one of the lights, and ten creatures.
const WALKERS: usize = 11;

pub fn measure(scores: &mut Scores) {
    for map in Map::all() {
        let subject = format!("relight, {}", map.name);
        let mut scene = Scene::new(&map);
        let ours = scores.time(&subject, "emberwick", 1.0, || {
            scene.walk(&map);
            timed(|| scene.relight())
        });
        let afresh = scores.time(&subject, "emberwick from nothing", 1.0, || {
            scene.field = LightField::default();
            timed(|| scene.relight())
        });
        if let Some((peer, theirs)) = peers::fastest(scores, &subject, &map, RADIUS) {
            let theirs = Some(theirs);
            scores.compare(&format!("{subject}, what a turn changes / {peer}"), ours, theirs, Target::Faster(10.0));
            scores.compare(&format!("{subject}, from nothing / {peer}"), afresh, theirs, Target::Faster(1.5));
        }
    }
}

struct Scene {
    walls: Blockers,
    /// The last is the player's.
    lamps: Vec<LightSource>,
    walkers: Vec<Cell>,
    field: LightField,
    rng: Rng,
}

impl Scene {
    fn new(map: &Map) -> Scene {
        let mut rng = rng("relight");
        let lamp = |cell: Cell| {
            let color = Rgb([(); 3].map(|()| rng.between(80, 255) as u8));
            LightSource { cell, range: RADIUS, color, flicker: 100, needs_dark: false, beam: None, is_weathered: false }
        };
        let mut lamps: Vec<LightSource> = map.lights().into_iter().map(lamp).collect();
        // The lighting plugin finds a level's fixed lamps in this order.
        lamps.sort();
        let walkers = map.open_cells("walkers")[..WALKERS].to_vec();
        let mut scene = Scene { walls: map.blockers(), lamps, walkers, field: LightField::default(), rng };
        scene.relight();
        scene
    }

    fn walk(&mut self, map: &Map) {
        for walker in &mut self.walkers {
            let ways: Vec<Cell> = walker.neighbours().filter(|&cell| !map.is_wall(cell)).collect();
            *walker = self.rng.pick(&ways).copied().unwrap_or(*walker);
        }
    }

    /// Starts from the bare walls and a whole list of lamps, as the lighting plugin does.
    fn relight(&mut self) {
        let mut blockers = self.walls.clone();
        let mut lamps = self.lamps.clone();
        for &cell in self.walkers.iter() {
            blockers.set(cell, true);
        }
        if let Some(carried) = lamps.last_mut() {
            carried.cell = self.walkers[0];
        }
        self.field.relight(&blockers, lamps);
        black_box(&self.field);
    }
}
