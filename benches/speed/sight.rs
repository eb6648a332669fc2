//! One field of view, against the fastest peer's.

use crate::{
    maps::{LIGHTS, Map},
    peers,
    rules::lighting::Fov,
    scores::{Scores, Target, timed},
};
use std::hint::black_box;

pub fn measure(scores: &mut Scores) {
    for map in Map::all() {
        let blockers = map.blockers();
        let lights = map.lights();
        for radius in [4, 8, 20] {
            let subject = format!("sight, {}, radius {radius}", map.name);
            let ours = scores.time(&subject, "emberwick", 0.6, || {
                timed(|| {
                    for &light in &lights {
                        black_box(&Fov::new(&blockers, light, black_box(radius)));
                    }
                })
            });
            if let Some((peer, theirs)) = peers::fastest(scores, &subject, &map, radius) {
                let ours = ours.map(|time| time.per(LIGHTS));
                let theirs = Some(theirs.per(LIGHTS));
                scores.compare(&format!("{subject} / {peer}"), ours, theirs, Target::Faster(2.0));
            }
        }
    }
}
