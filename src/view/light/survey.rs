//! All that the light is drawn from, read from `seen` once a turn.
//!
//! Shadows are cast from what the player knows, and then corrected cell by cell to the light that the rules give.
//! So haze and unknown lamps count, and nothing is drawn that the cells' own light does not tell.

use super::{
    lamps::{Bearer, Lamp, MAX_LAMPS, Rig},
    tone::Tone,
};
use crate::{
    content::{Form, Look},
    seen::{Attitude, Cell, Clarity, Seen, SeenCell, SeenCreature},
    view::{TILE, autotile::shows_face, cell_centre},
};
use bevy::math::{IVec2, UVec3, Vec2, Vec3, Vec4};

const HALF_PIXEL: f32 = 0.5 / TILE;
/// From the middle of a cell: its four middle pixels, and places all over it.
const MIDDLE: [(f32, f32); 4] =
    [(-HALF_PIXEL, -HALF_PIXEL), (HALF_PIXEL, -HALF_PIXEL), (-HALF_PIXEL, HALF_PIXEL), (HALF_PIXEL, HALF_PIXEL)];
const ALL_OVER: [(f32, f32); 8] =
    [(-0.3, -0.3), (0.0, -0.3), (0.3, -0.3), (-0.3, 0.0), (0.3, 0.0), (-0.3, 0.3), (0.0, 0.3), (0.3, 0.3)];
const LIGHT_THAT_SHOWS: f32 = 8.0 / 255.0;

/// One cell's light by the rules, in fractions of full.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct CellLight {
    pub lamps: Vec3,
    pub flicker: f32,
    /// Under the sky, whether in sight or only remembered.
    pub open: f32,
    pub visible: f32,
    pub known: f32,
    pub correction: Correction,
}

/// What brings the cast light to that of the rules. It is blended between the middles of cells.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Correction {
    /// The colour that is added to the lamps', and the share of the sky's light.
    pub added: Vec4,
    /// The share of the lamps' light that is kept; whether they show at all; whether it is seen without them; and
    /// whether the player's cast sight is overruled.
    pub switches: Vec4,
}

impl Correction {
    #[inline(always)]
    pub fn lerp(self, other: Correction, fraction: f32) -> Correction {
        Correction {
            added: self.added.lerp(other.added, fraction),
            switches: self.switches.lerp(other.switches, fraction),
        }
    }
}

impl CellLight {
    fn of(cell: SeenCell) -> CellLight {
        let mut lamps = UVec3::from(cell.lamplight).as_vec3() / 255.0;
        // What is clear with no light to speak of is seen by darkvision, and shows in a cold grey.
        if cell.clarity == Clarity::Clear && !cell.outdoors {
            lamps += Vec3::new(0.8, 0.95, 1.0) * (0.16 - lamps.max_element()).max(0.0);
        }
        let visible = f32::from(cell.is_visible());
        CellLight {
            lamps,
            flicker: cell.flicker,
            open: f32::from(cell.outdoors),
            visible,
            known: 1.0,
            ..Default::default()
        }
    }

    /// How it looks as a whole, when its lamps and the sky are at these shares of their light.
    pub fn look(self, tone: Tone, lamps: f32, sky: f32) -> Vec3 {
        tone.remembered(self.open)
            .lerp(tone.seen(self.lamps * lamps, tone.sky() * self.open, Vec3::splat(sky)), self.visible)
    }

    /// Says whether it has changed.
    pub fn approach(&mut self, target: CellLight, fraction: f32) -> bool {
        if *self == target {
            return false;
        }
        let gaps = [
            (self.lamps - target.lamps).abs().max_element(),
            (self.visible - target.visible).abs(),
            target.known - self.known,
            (self.correction.added - target.correction.added).abs().max_element(),
            (self.correction.switches - target.correction.switches).abs().max_element(),
        ];
        let toward = |from: f32, to: f32| from + (to - from) * fraction;
        *self = match gaps.iter().all(|&gap| gap < 0.03) {
            true => target,
            false => CellLight {
                lamps: self.lamps.lerp(target.lamps, fraction),
                flicker: toward(self.flicker, target.flicker),
                open: target.open,
                visible: toward(self.visible, target.visible),
                known: toward(self.known, target.known),
                correction: self.correction.lerp(target.correction, fraction),
            },
        };
        true
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Surface {
    #[default]
    Unknown,
    /// With how wet it is, from 0 to 1.
    Ground(f32),
    WallFace,
    WallTop,
}

/// What throws a shadow under the sky.
#[derive(Clone, Copy)]
pub struct Standing {
    pub at: Vec2,
    /// In cells.
    pub height: f32,
    /// `None` fills its cell.
    pub radius: Option<f32>,
}

#[derive(Default)]
pub struct Survey {
    pub size: IVec2,
    pub cells: Vec<CellLight>,
    pub surfaces: Vec<Surface>,
    /// The middles of the cells that are known to stop light.
    pub walls: Vec<Vec2>,
    /// The player comes first.
    pub bodies: Vec<(Bearer, Cell)>,
    pub lamps: Vec<Lamp>,
    pub standing: Vec<Standing>,
}

impl Survey {
    pub fn of(seen: Seen, creatures: &[SeenCreature]) -> Survey {
        let in_sight = creatures.iter().filter(|creature| creature.attitude != Attitude::Sensed);
        let others = in_sight.map(|creature| (Bearer::Creature(creature.serial), creature.cell));
        let bodies: Vec<_> = std::iter::once((Bearer::Player, seen.here())).chain(others).collect();
        let bearer = |cell: Cell| bodies.iter().find(|body| body.1 == cell).map_or(Bearer::Ground(cell), |body| body.0);
        let lamps = seen.lamps().into_iter().take(MAX_LAMPS);
        let lamps = lamps.map(|seen| Lamp { bearer: bearer(seen.cell), seen, strength: 1.0 }).collect();
        let mut survey = Survey { size: seen.size().into(), bodies, lamps, ..Survey::default() };
        for at in seen.cells() {
            survey.read_cell(seen, at);
        }
        for (cell, def, amount) in seen.substances() {
            let index = survey.index(cell);
            if def.form == Form::Liquid
                && amount >= def.threshold
                && matches!(survey.surfaces[index], Surface::Ground(_))
            {
                survey.surfaces[index] = Surface::Ground(1.0);
            }
        }
        survey.correct(seen);
        survey
    }

    /// Of the nearest cell on the map.
    #[inline(always)]
    pub fn index(&self, cell: Cell) -> usize {
        (cell.y.clamp(0, self.size.y - 1) * self.size.x + cell.x.clamp(0, self.size.x - 1)) as usize
    }

    fn read_cell(&mut self, seen: Seen, at: Cell) {
        let Some(cell) = seen.cell(at) else {
            self.cells.push(CellLight::default());
            return self.surfaces.push(Surface::Unknown);
        };
        let terrain = cell.terrain;
        // A wall that is out of sight is remembered by the sky that falls on its face.
        let faces_sky = terrain.opaque && !cell.is_visible() && seen.is_roofed(at + Cell::new(0, 1)) == Some(false);
        self.cells.push(CellLight::of(SeenCell { outdoors: cell.outdoors || faces_sky, ..cell }));
        self.surfaces.push(match terrain.look {
            Look::Wall if shows_face(seen, at) => Surface::WallFace,
            Look::Wall => Surface::WallTop,
            _ if terrain.wet => Surface::Ground(1.0),
            _ => Surface::Ground(if cell.outdoors { 0.6 * seen.sky().rain() } else { 0.0 }),
        });
        self.walls.extend(terrain.opaque.then(|| cell_centre(at)));
        let (height, radius) = match terrain.look {
            Look::Wall => (1.2, None),
            Look::Fixture if terrain.is_door() => (1.2, None),
            Look::Fixture if terrain.opaque => (1.1, Some(0.36)),
            Look::Fixture if terrain.solid => (0.5, Some(0.24)),
            _ => return,
        };
        self.standing.push(Standing { at: cell_centre(at), height, radius });
    }

    fn correct(&mut self, seen: Seen) {
        let rig = Rig::new(&self.walls, &self.bodies, &self.lamps, |_| None);
        let is_open =
            |cell: Cell| seen.terrain(cell).is_some_and(|terrain| !terrain.opaque && terrain.look != Look::Wall);
        let shows = |cell: Cell| seen.clarity(cell) >= Clarity::Faint && is_open(cell);
        let mut near_sight: Vec<Cell> =
            seen.cells().filter(|&cell| shows(cell)).flat_map(|cell| cell.square(1)).collect();
        near_sight.sort();
        near_sight.dedup();
        near_sight.retain(|&cell| seen.contains(cell));
        let mut borrowers = Vec::new();
        for cell in near_sight {
            let index = self.index(cell);
            let cast = CastLight::on(cell, &rig);
            self.cells[index].correction = match () {
                _ if shows(cell) => cast.raised_to(self.cells[index]),
                // Its own edge of sight, or what stands in it, hides its middle. The rest goes on from the cell beside it.
                _ if seen.terrain(cell).is_some() && !is_open(cell) || cast.in_sight.looks_empty() => {
                    borrowers.push(cell);
                    continue;
                }
                _ => cast.put_out(),
            };
        }
        for cell in borrowers {
            let brightness = |near: &Cell| {
                let light = self.cells[self.index(*near)];
                (-near.distance_squared(cell), ((light.lamps.max_element() + light.open) * 255.0) as i32)
            };
            if let Some(lender) = cell.neighbours().filter(|&near| shows(near)).max_by_key(brightness) {
                let lent = self.cells[self.index(lender)].correction;
                let index = self.index(cell);
                self.cells[index].correction = Correction { switches: lent.switches.with_w(0.0), ..lent };
            }
        }
    }
}

/// How much of a cell something covers, from 0 to 1.
#[derive(Clone, Copy)]
struct Cover {
    /// From the least to the most.
    middle: [f32; 4],
    all_over: f32,
}

impl Cover {
    fn of(cell: Cell, covers: impl Fn(Vec2) -> f32) -> Cover {
        let at = |offset: (f32, f32)| covers(cell_centre(cell) + Vec2::from(offset));
        let mut middle = MIDDLE.map(at);
        middle.sort_by(f32::total_cmp);
        Cover { middle, all_over: ALL_OVER.map(at).iter().sum::<f32>() / ALL_OVER.len() as f32 }
    }

    /// A cell is read by three of its four middle pixels, unless nearly all the rest of it says otherwise.
    fn looks_full(self) -> bool {
        self.middle[1] > 0.9 && self.all_over > 0.3
    }

    fn looks_empty(self) -> bool {
        self.middle[2] < 0.02 && self.all_over < 0.7
    }
}

/// What the known lamps would make of a cell by themselves.
struct CastLight {
    /// In its middle.
    light: Vec3,
    /// Both lit and in the player's sight.
    lit: Cover,
    in_sight: Cover,
}

impl CastLight {
    fn on(cell: Cell, rig: &Rig) -> CastLight {
        let middle = cell_centre(cell);
        let lamps: Vec<_> = rig.lamps.iter().filter(|lamp| lamp.may_reach(middle)).collect();
        let lit =
            |place: Vec2| lamps.iter().map(|lamp| lamp.shine(place).0).fold(0.0, f32::max) * rig.eye.reaches(place);
        CastLight {
            light: lamps.iter().map(|lamp| lamp.color * lamp.shine(middle).1).sum(),
            lit: Cover::of(cell, lit),
            in_sight: Cover::of(cell, |place| rig.eye.reaches(place)),
        }
    }

    fn raised_to(&self, rules: CellLight) -> Correction {
        let is_cast = self.lit.looks_full();
        let cast = if is_cast { self.light } else { Vec3::ZERO };
        // A beam is drawn brighter down its middle than the rules make it, and keeps that.
        let kept = (1.5 * rules.lamps.max_element() / self.light.max_element().max(0.001)).min(1.0);
        let added = (rules.lamps - cast * kept).max(Vec3::ZERO);
        let is_seen_anyway = !is_cast || rules.open > 0.0 || rules.lamps.max_element() < LIGHT_THAT_SHOWS;
        // To make up a small shortfall would only blur the edges of shadows.
        let is_from_elsewhere = added.max_element() > 0.25 * rules.lamps.max_element();
        let added = if is_from_elsewhere { added } else { Vec3::ZERO };
        let switches =
            [kept, 1.0, f32::from(is_seen_anyway || is_from_elsewhere), f32::from(!self.in_sight.looks_full())];
        Correction { added: added.extend(rules.open), switches: Vec4::from(switches) }
    }

    /// For a cell that the rules call dark. A sliver of light may cross it, dimmed.
    fn put_out(&self) -> Correction {
        Correction { added: Vec4::ZERO, switches: Vec4::new(0.75, f32::from(self.lit.looks_empty()), 0.0, 0.0) }
    }
}
