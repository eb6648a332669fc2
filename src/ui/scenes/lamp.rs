//! One frame of the opening or the victory: the lamp, its beam, the boats, and those who watch.

use super::lighthouse::{DARK, HEIGHT, HORIZON, LAMP, WIDTH, ground_row, hash_noise};
use crate::{
    content::{Picture, Rgb, SPRITE_SIZE},
    play::Scene,
};
use bevy::math::Vec2;
use std::f32::consts::PI;

const FLAME: Rgb = Rgb([255, 236, 170]);
const EMBER: Rgb = Rgb([255, 150, 60]);
const LEDGE_ROW: f32 = 140.0;
/// With reduced effects the beam is held here, out to sea.
const HELD_TURN: f32 = 0.86 * PI;

pub struct Moment {
    /// Each from 0 to 1.
    lamp: f32,
    /// How far the flame has sunk, while it is sinking.
    sunk: Option<f32>,
    homeward: f32,
    pub rain: f32,
    /// Of the beam: 0 is east, and a quarter turn is toward the viewer.
    turn: f32,
}

fn ramp(from: f32, to: f32, now: f32) -> f32 {
    ((now - from) / (to - from)).clamp(0.0, 1.0)
}

impl Moment {
    /// `progress` runs from 0 to 1.
    pub fn of(scene: Scene, progress: f32, is_reduced: bool) -> Moment {
        let turn = if is_reduced { HELD_TURN } else { 0.62 * PI + progress * scene.seconds() * 0.55 };
        match scene {
            Scene::Opening => {
                let failing = ramp(0.33, 0.5, progress);
                let gutter = if is_reduced { 1.0 } else { 1.0 - 0.4 * failing * (failing * 3.0 * PI).sin().abs() };
                let sunk = Some(ramp(0.48, 0.85, progress)).filter(|&sunk| sunk > 0.0 && sunk < 1.0);
                Moment { lamp: (1.0 - failing) * gutter, sunk, homeward: 0.0, rain: ramp(0.3, 0.7, progress), turn }
            }
            Scene::Victory => Moment {
                lamp: ramp(0.03, 0.2, progress),
                sunk: None,
                homeward: ramp(0.45, 1.0, progress),
                rain: 1.0 - ramp(0.2, 0.6, progress),
                turn: if is_reduced { turn } else { turn - 0.5 * PI },
            },
        }
    }

    /// `watchers` stand on a ledge in front, and face the sea.
    pub fn paint(&self, watchers: &[Picture]) -> Vec<Rgb> {
        let mut pixels = DARK.clone();
        let shores: Vec<f32> = (0..WIDTH).map(|x| ground_row(x as f32)).collect();
        for (index, pixel) in pixels.iter_mut().enumerate() {
            let (x, y) = (index % WIDTH, index / WIDTH);
            let place = Vec2::new(x as f32, y as f32);
            let dither = [[0.2, 0.6], [0.8, 0.4]][y % 2][x % 2];
            let banded = |light: f32| ((light * 10.0 + dither).floor() / 10.0).min(1.0);
            if self.lamp > 0.0 {
                let light = self.light_at(place, place.y >= HORIZON && place.y < shores[x]);
                *pixel = pixel.mixed(FLAME, banded(light * self.lamp));
            }
            if let Some(sunk) = self.sunk {
                let ember = Vec2::new(LAMP.0, LAMP.1 + sunk * 125.0);
                let glow = (1.0 - place.distance(ember) / 13.0).max(0.0).powi(3) * 1.4 * (1.0 - sunk * sunk);
                *pixel = pixel.mixed(EMBER, banded(glow));
            }
        }
        self.paint_boats(&mut pixels);
        self.paint_watchers(&mut pixels, watchers);
        pixels
    }

    fn light_at(&self, place: Vec2, is_sea: bool) -> f32 {
        let offset = place - Vec2::from(LAMP);
        let way = Vec2::from_angle(self.turn);
        let facing = way.y.max(0.0).powi(4);
        let halo = (1.0 - offset.length() / (20.0 + 26.0 * facing)).max(0.0).powi(3) * 1.5;
        // The beam dips to the water, and is foreshortened as it comes round.
        let end = Vec2::new(way.x * 260.0, 88.0 + way.y * 24.0);
        let along = offset.dot(end) / end.length_squared();
        let across = offset.perp_dot(end).abs() / end.length();
        let width = 2.5 + along * (24.0 + 14.0 * way.y);
        let is_behind_tower = way.y < 0.0 && offset.x.abs() < 7.0 + offset.y * 0.1;
        let strength = (way.x.abs() * 2.0).min(1.0) * (0.75 + 0.25 * way.y);
        let shaft = match along {
            0.0..1.15 if across < width && !is_behind_tower => {
                (1.0 - (across / width).powi(2)) * (0.62 - 0.46 * along) * strength
            }
            _ => 0.0,
        };
        let pool = (1.0 - ((offset - end * 0.97) / Vec2::new(62.0, 11.0)).length()).max(0.0) * f32::from(is_sea);
        let glitter = if pool > 0.0 { 0.3 + 0.9 * hash_noise((place.x / 4.0).floor(), place.y).powi(2) } else { 0.0 };
        halo + shaft + pool * glitter
    }

    fn paint_boats(&self, pixels: &mut [Rgb]) {
        const BOAT: [&str; 6] = ["...s....", "..ss....", ".sss.s..", "ssss.ss.", "hhhhhhhl", ".hhhhhh."];
        for (number, (x, y)) in [(118.0, 121), (62.0, 124), (150.0, 127), (16.0, 120)].into_iter().enumerate() {
            let shown = ramp(0.0, 0.25, self.homeward - 0.15 * number as f32);
            let left = (x + 12.0 * self.homeward) as usize;
            for (row, letters) in (y..).zip(BOAT) {
                for (pixel, letter) in pixels[row * WIDTH + left..].iter_mut().zip(letters.chars()) {
                    let color = match letter {
                        's' => Rgb([212, 214, 220]),
                        'h' => Rgb([54, 36, 36]),
                        'l' => FLAME,
                        _ => continue,
                    };
                    *pixel = pixel.mixed(color, shown);
                }
            }
        }
    }

    fn paint_watchers(&self, pixels: &mut [Rgb], watchers: &[Picture]) {
        const APART: usize = 12;
        if watchers.is_empty() {
            return;
        }
        let left = (LAMP.0 as usize).saturating_sub(APART * watchers.len() / 2 + 2);
        for x in 0..WIDTH {
            let beyond = (left as f32 - 8.0 - x as f32).max(0.0);
            let top = LEDGE_ROW + beyond * beyond / 14.0 + (x as f32 * 0.4).sin() * 0.6;
            for y in top as usize..HEIGHT {
                let is_turf = (y as f32) < top + 1.5 + 2.5 * hash_noise(x as f32, 0.0);
                let turf = Rgb([26, 58, 48]).mixed(Rgb([90, 148, 66]), 0.6 * self.lamp);
                pixels[y * WIDTH + x] = if is_turf { turf } else { Rgb([12, 11, 22]) };
            }
        }
        for (number, picture) in watchers.iter().enumerate() {
            let corner = (LEDGE_ROW as usize + 3 - SPRITE_SIZE) * WIDTH + left + number * APART;
            for (index, &[r, g, b, _]) in picture.pixels.iter().enumerate().filter(|(_, pixel)| pixel[3] > 200) {
                let mirrored = SPRITE_SIZE - 1 - index % SPRITE_SIZE;
                let color = Rgb([r, g, b]).mixed(Rgb([20, 22, 50]), 0.7 - 0.6 * self.lamp);
                pixels[corner + index / SPRITE_SIZE * WIDTH + mirrored] = color;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{DARK, Moment, Picture, Scene};

    fn brightness(scene: Scene, progress: f32, is_reduced: bool) -> f32 {
        let pixels = Moment::of(scene, progress, is_reduced).paint(&[]);
        pixels.iter().map(|pixel| pixel.strength() as f32).sum::<f32>() / pixels.len() as f32
    }

    #[test]
    fn the_lamp_goes_out_in_the_opening_and_with_reduced_effects_never_flares_up() {
        assert!(Moment::of(Scene::Opening, 1.0, false).paint(&[]) == *DARK);
        let fading: Vec<f32> = (0..=48).map(|step| brightness(Scene::Opening, step as f32 / 100.0, true)).collect();
        assert!(fading.is_sorted_by(|earlier, later| earlier >= later) && fading[0] > fading[48] + 3.0, "{fading:?}");
    }

    #[test]
    fn the_beam_sweeps_and_each_watcher_is_seen() {
        let at = |progress: f32, watchers: &[Picture]| Moment::of(Scene::Victory, progress, false).paint(watchers);
        assert!(at(0.25, &[]) != at(0.3, &[]));
        let watchers = vec![Picture { size: 16, pixels: vec![[255, 0, 255, 255]; 256] }; super::super::MAX_WATCHERS];
        let count = |some: &[Picture]| at(1.0, some).iter().filter(|pixel| pixel.0[0] > 200 && pixel.0[1] < 20).count();
        assert!((1..=watchers.len()).map(|number| count(&watchers[..number])).is_sorted_by(|fewer, more| fewer < more));
    }
}
