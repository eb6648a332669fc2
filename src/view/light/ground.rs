//! Paints the light on the ground and the walls, at the pixels of the art.

use super::{
    canvas::Canvas,
    lamps::{CastLamp, Rig},
    sun::Sun,
    survey::{CellLight, Correction, Standing, Surface, Survey},
    tone::{Tone, texel},
};
use crate::{
    seen::{Bounds, Cell},
    view::cell_centre,
};
use bevy::math::{IVec2, Vec2, Vec3, Vec4Swizzles};

/// Of the light on a wall, the share that its face has whichever side that comes from.
const BOUNCED: f32 = 0.35;

/// The values of a cell and its eight neighbours, blended between their middles.
struct Patch<T>([[T; 3]; 3]);

impl<T: Copy + PartialEq> Patch<T> {
    fn around(cell: Cell, value: impl Fn(Cell) -> T) -> Patch<T> {
        Patch([-1, 0, 1].map(|y| [-1, 0, 1].map(|x| value(cell + Cell::new(x, y)))))
    }

    fn is_even(&self) -> bool {
        self.0.as_flattened().iter().all(|value| *value == self.0[1][1])
    }

    #[inline(always)]
    fn at(&self, offset: Vec2, lerp: impl Fn(T, T, f32) -> T) -> T {
        let column = if offset.x < 0.0 { 0 } else { 2 };
        let [own, other] = [&self.0[1], &self.0[if offset.y < 0.0 { 0 } else { 2 }]];
        lerp(lerp(own[1], own[column], offset.x.abs()), lerp(other[1], other[column], offset.x.abs()), offset.y.abs())
    }
}

/// Turns a blend between 0 and 1 into an edge, half-way between the cells.
#[inline(always)]
fn sharpened(blend: f32) -> f32 {
    ((blend - 0.5) * 4.0 + 0.5).clamp(0.0, 1.0)
}

pub struct Painter<'a> {
    pub survey: &'a Survey,
    /// As the survey's, or on the way there.
    pub cells: &'a [CellLight],
    pub rig: &'a Rig,
    pub tone: Tone,
    pub sun: Sun,
}

impl Painter<'_> {
    /// `part` lies on the map, and is no larger than the canvas.
    pub fn paint(&self, canvas: &mut Canvas, part: Bounds) {
        let (first, last) = part.corners();
        let size = IVec2::new(last.x - first.x + 1, last.y - first.y + 1) * canvas.grain;
        let has_sky = part.cells().any(|cell| self.light(cell).correction.added.w > 0.0) && self.sun.depth > 0.01;
        let shade = has_sky.then(|| {
            let bodies = self.rig.bodies.iter().map(|&at| Standing { at, height: 0.6, radius: Some(0.24) });
            let casters = self.survey.standing.iter().copied().chain(bodies);
            self.sun.shade(IVec2::new(first.x, first.y) * canvas.grain, size, canvas.grain as f32, casters)
        });
        let mut lamps = Vec::new();
        for cell in part.cells() {
            lamps.clear();
            lamps.extend(self.rig.lamps.iter().filter(|lamp| lamp.may_reach(cell_centre(cell))));
            let corner = IVec2::new(cell.x - first.x, cell.y - first.y) * canvas.grain;
            let is_shaded = |within: IVec2| {
                shade
                    .as_ref()
                    .is_some_and(|shade| shade[((corner.y + within.y) * size.x + corner.x + within.x) as usize])
            };
            match self.survey.surfaces[self.survey.index(cell)] {
                Surface::Unknown => {}
                Surface::Ground(wetness) => self.paint_ground(canvas, cell, &lamps, wetness, is_shaded),
                Surface::WallFace => self.paint_face(canvas, cell, &lamps),
                Surface::WallTop => self.paint_top(canvas, cell),
            }
        }
    }

    #[inline(always)]
    fn light(&self, cell: Cell) -> CellLight {
        self.cells[self.survey.index(cell)]
    }

    fn paint_ground(
        &self,
        canvas: &mut Canvas,
        cell: Cell,
        lamps: &[&CastLamp],
        wetness: f32,
        is_shaded: impl Fn(IVec2) -> bool,
    ) {
        let corrections = Patch::around(cell, |near| self.light(near).correction);
        let remembered = self.tone.remembered(self.light(cell).open);
        let is_even = corrections.is_even();
        let own = self.light(cell).correction;
        if is_even && own == Correction::default() {
            let plain = texel(remembered, 0.0);
            return canvas.fill(cell, plain);
        }
        let middle = cell_centre(cell);
        let sky = self.tone.sky();
        let shade = 1.0 - self.sun.depth * Vec3::new(1.0, 0.96, 0.86);
        canvas.paint(cell, |offset, within| {
            let place = middle + offset;
            let Correction { added, switches } = if is_even { own } else { corrections.at(offset, Correction::lerp) };
            let in_sight = self.rig.eye.reaches(place).max(sharpened(switches.w));
            if in_sight == 0.0 {
                return texel(remembered, 0.0);
            }
            let mut cast = Vec3::ZERO;
            let mut lit = 0.0f32;
            let mut sheen = 0.0;
            for lamp in lamps {
                let (cover, share) = lamp.shine(place);
                cast += lamp.color * share;
                lit = lit.max(cover);
                if wetness > 0.0 {
                    sheen += reflection(place - lamp.at()) * share.sqrt() * lamp.color.max_element();
                }
            }
            let shows = sharpened(switches.y);
            let kept = switches.x * shows;
            let from_sky = sky * added.w;
            let shade = if is_shaded(within) { shade } else { Vec3::ONE };
            let seen = in_sight * (lit * shows).max(sharpened(switches.z));
            let look = remembered.lerp(self.tone.seen(cast * kept + added.xyz(), from_sky, shade), seen);
            texel(look, (sheen * kept * seen * wetness * (1.0 - from_sky.max_element())).min(1.0))
        });
    }

    /// A face is lit as the ground at its foot is, and the more as the lamp stands square before it.
    fn paint_face(&self, canvas: &mut Canvas, cell: Cell, lamps: &[&CastLamp]) {
        let own = self.light(cell);
        let below = Patch::around(cell + Cell::new(0, 1), |near| self.light(near).correction);
        let remembered = self.tone.remembered(own.open);
        let sky = self.tone.sky() * own.open;
        let lit_column = |x: i32| {
            let across = (x as f32 + 0.5) / canvas.grain as f32 - 0.5;
            let foot = cell_centre(cell) + Vec2::new(across, 0.6);
            let Correction { added, switches } = below.at(Vec2::new(across, 0.0), Correction::lerp);
            let from = |lamp: &&CastLamp| {
                let square_on = (lamp.at() - foot + Vec2::Y * 0.3).normalize_or_zero().y;
                lamp.color * lamp.shine(foot).1 * (square_on * 4.0).clamp(0.0, 1.0) * (0.55 + 0.75 * square_on)
            };
            let cast = lamps.iter().map(from).sum::<Vec3>() * switches.x * sharpened(switches.y) + added.xyz();
            (cast * self.rig.eye.reaches(foot)).max(own.lamps * BOUNCED)
        };
        let columns: Vec<Vec3> = (0..canvas.grain).map(lit_column).collect();
        canvas.paint(cell, |offset, within| {
            let light = columns[within.x as usize] * (0.85 + 0.5 * offset.y);
            texel(remembered.lerp(self.tone.seen(light, sky, Vec3::ONE), own.visible), 0.0)
        });
    }

    /// No lamp shines on the top of a wall, so it has only what the rules give it, fading into the rock.
    fn paint_top(&self, canvas: &mut Canvas, cell: Cell) {
        let own = self.light(cell).look(self.tone, 1.0, 1.0);
        let is_on_map =
            |near: Cell| Bounds::sized(Cell::default(), self.survey.size.x, self.survey.size.y).contains(near);
        let looks = Patch::around(cell, |near| match self.survey.surfaces[self.survey.index(near)] {
            // So that it is black where the map ends, half-way there.
            _ if !is_on_map(near) => -own,
            Surface::WallTop | Surface::WallFace => self.light(near).look(self.tone, 1.0, 1.0),
            Surface::Unknown | Surface::Ground(_) => own,
        });
        let is_even = looks.is_even();
        canvas.paint(cell, |offset, _| texel(if is_even { own } else { looks.at(offset, Vec3::lerp) }, 0.0));
    }
}

/// A lamp is mirrored as a streak that runs toward the viewer, and widens.
#[inline(always)]
fn reflection(offset: Vec2) -> f32 {
    let down = (offset.y * 2.0).clamp(0.0, 1.0) * (1.0 - offset.y * 0.22).max(0.0);
    0.14 + 1.6 * down * (1.0 - offset.x.abs() / (0.35 + 0.1 * offset.y.abs())).max(0.0)
}
