//! What there is to hear where the player stands, from what they know of the place.

use super::ambience::{Heard, Surroundings};
use crate::{
    content::{Form, MusicDef, Occasion},
    play::{Dialog, Scene, SeenCache, UiState},
    seen::{Cell, Clarity, Ending, Seen},
    view::cell_centre,
};
use std::sync::Arc;

const EARSHOT: i32 = 9;
/// A source this many cells off is half as loud as one at hand.
const HALVING: f32 = 3.0;

/// The share of a sound that arrives from a cell, and its pan.
pub fn arriving(from: Cell, here: Cell) -> (f32, f32) {
    let offset = cell_centre(from - here);
    (1.0 / (1.0 + offset.length_squared() / HALVING.powi(2)), 0.8 * offset.x / (offset.length() + 1.0))
}

/// `enough` is how many cells of it, at hand, would be half as loud as it gets.
fn gather(seen: Seen, enough: f32, is_source: impl Fn(Cell) -> bool) -> Heard {
    let here = seen.here();
    let mut sum = Heard::default();
    for cell in here.square(EARSHOT).filter(|&cell| is_source(cell)) {
        let (share, pan) = arriving(cell, here);
        let is_walled_off = seen.clarity(cell) == Clarity::Blocked;
        let share = share * share * if is_walled_off { 0.4 } else { 1.0 };
        sum.level += share;
        sum.pan += share * pan;
        sum.muffled += share * f32::from(is_walled_off);
    }
    let all = sum.level.max(f32::EPSILON);
    Heard { level: (sum.level / (sum.level + enough)).sqrt(), pan: sum.pan / all, muffled: sum.muffled / all }
}

pub fn surroundings(seen: Seen) -> Surroundings {
    let sky = seen.sky();
    let is_under_roof = seen.is_roofed(seen.here()) != Some(false);
    let open = gather(seen, 4.0, |cell| seen.is_roofed(cell) == Some(false));
    let open = Heard { muffled: if is_under_roof { 0.75 + 0.25 * open.muffled } else { 0.0 }, ..open };
    let speed = |[x, y]: [f32; 2]| x.hypot(y);
    let [wind, draught] = [open.level * speed(sky.wind()), speed(sky.draught())];
    let lies_in = |cell: Cell, is_it: &dyn Fn(Form, bool) -> bool| {
        seen.substances_at(cell).iter().any(|(def, amount)| *amount >= def.threshold && is_it(def.form, def.fire))
    };
    Surroundings {
        rain: Heard { level: open.level * sky.rain(), ..open },
        // It is heard from the side that it comes from.
        wind: match draught > wind {
            true => Heard { level: draught.min(1.0), pan: -0.6 * sky.draught()[0], muffled: 0.0 },
            false => Heard { level: wind.min(1.0), pan: -0.6 * sky.wind()[0], ..open },
        },
        water: gather(seen, 9.0, |cell| {
            seen.terrain(cell).is_some_and(|terrain| terrain.wet)
                || lies_in(cell, &|form, burns| form == Form::Liquid && !burns)
        }),
        fire: gather(seen, 2.0, |cell| {
            seen.terrain(cell).is_some_and(|terrain| terrain.fire || terrain.flame) || lies_in(cell, &|_, burns| burns)
        }),
    }
}

/// From 0 to 1. It tells nothing that the list of creatures does not.
pub fn danger(cache: &SeenCache) -> f32 {
    let threats = || cache.creatures.iter().filter(|creature| creature.is_threat());
    // On the island, a wandering shape is most likely a villager at dusk.
    let is_wary =
        !cache.noises.is_empty() || threats().any(|creature| cache.status.depth > 0 || creature.known_kind().is_some());
    match threats().filter(|creature| creature.is_hunting()).count() {
        0 if is_wary => 0.3,
        0 => 0.0,
        _ if 3 * i64::from(cache.status.hp) < i64::from(cache.status.max_hp) => 1.0,
        1 => 0.6,
        _ => 0.8,
    }
}

/// `None` for silence.
pub fn occasion(cache: &SeenCache, ui_state: &UiState) -> Option<Occasion> {
    let mut known = cache.creatures.iter().chain(&cache.lost).filter_map(|creature| creature.known_kind());
    Some(match &cache.status.ending {
        _ if !ui_state.in_run => return None,
        _ if ui_state.dialog() == Some(&Dialog::Scene(Scene::Opening)) => Occasion::Opening,
        Some(Ending::Won) => Occasion::Victory,
        Some(Ending::Killed(_)) => return None,
        None if cache.status.carries_goal => Occasion::Finale,
        None if known.any(|kind| !kind.phases.is_empty()) => Occasion::Guardian,
        None => Occasion::Exploring,
    })
}

pub fn piece_for<'a>(seen: Seen<'a>, occasion: Occasion) -> Option<&'a Arc<MusicDef>> {
    let fitting = || seen.art().music.iter().filter(|piece| piece.occasion == occasion);
    let is_local = |piece: &&Arc<MusicDef>| {
        seen.region().is_some_and(|region| piece.regions.iter().any(|id| id.as_str() == region.id.as_str()))
    };
    fitting().rfind(is_local).or_else(|| fitting().rfind(|piece| piece.regions.is_empty()))
}
