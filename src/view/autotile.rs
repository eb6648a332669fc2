//! What joins a cell to its neighbours: the rims and caps of walls, banks with foam, fringes of grass, and shadows.

use super::{TILE, cell_centre, hash_noise};
use crate::{
    content::{Art, Look, Picture, Rgb, SPRITE_SIZE, SpriteId, TerrainDef},
    seen::{Cell, Direction, Seen, SeenCell},
};
use bevy::prelude::*;

/// The pixels by which the top of a wall overlaps the cell behind it.
pub const WALL_RISE: usize = 5;
/// Over the top of a wall, so that it is not taken for floor.
const TOP_SHADE: [u8; 4] = [6, 6, 18, 175];

/// One bit for each of [`Direction::ALL`].
type NeighbourMask = u8;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Autotile {
    rim: Option<(NeighbourMask, Rgb)>,
    /// The neighbouring ground that reaches into this cell.
    overlap: Option<(NeighbourMask, SpriteId, Rgb)>,
    foam: Option<Rgb>,
    shadow: bool,
    is_top: bool,
    /// To the west and to the east, a cap meets this wall, and its rim stops there.
    meets_cap: [bool; 2],
}

/// The strip of a wall's top, or of the lintel of a door, that lies over the cell behind it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Cap {
    top: SpriteId,
    color: Rgb,
    rim: Option<Rgb>,
    /// To the west and to the east.
    ends: [bool; 2],
}

/// The wall whose top is over a cell.
fn wall_over<'a>(seen: Seen<'a>, cell: Cell) -> Option<&'a TerrainDef> {
    let terrain = seen.terrain(cell)?;
    let wall = |cell: Cell| seen.terrain(cell).filter(|terrain| terrain.look == Look::Wall && terrain.top.is_some());
    let is_doorway = terrain.is_door() || terrain.closed.is_some();
    let lintel = || wall(cell + Direction::W.offset()).and(wall(cell + Direction::E.offset())).filter(|_| is_doorway);
    wall(cell).or_else(lintel).map(|wall| &**wall)
}

impl Cap {
    pub fn in_cell(seen: Seen, cell: Cell) -> Option<Cap> {
        let below = cell + Direction::S.offset();
        let wall = wall_over(seen, below).filter(|_| is_wall(seen, cell) == Some(false))?;
        let ends = [-1, 1]
            .map(|x| below + Cell::new(x, 0))
            .map(|side| seen.terrain(side).is_some() && wall_over(seen, side).is_none());
        Some(Cap { top: wall.top.clone()?, color: wall.color, rim: wall.edge, ends })
    }

    pub fn paint(&self, art: &Art) -> Picture {
        let mut picture = art.paint(self.top.as_str(), 0, self.color);
        for (index, pixel) in picture.pixels.iter_mut().enumerate() {
            let x = index % SPRITE_SIZE;
            let Some(from_top) = (index / SPRITE_SIZE).checked_sub(SPRITE_SIZE - WALL_RISE) else {
                *pixel = [0; 4];
                continue;
            };
            let from_ends = [x, SPRITE_SIZE - 1 - x].into_iter().zip(self.ends).filter(|&(_, ends)| ends);
            let [r, g, b, shade] = TOP_SHADE;
            let Rgb([r, g, b]) = match (from_ends.map(|(gap, _)| gap).fold(from_top, usize::min), self.rim) {
                (0, Some(rim)) => rim,
                (1, Some(rim)) => rim.scaled(0.55),
                // The shade on a top is blended in linear light, which makes it weaker than its alpha says.
                _ => Rgb([pixel[0], pixel[1], pixel[2]]).mixed(Rgb([r, g, b]), 0.62 * f32::from(shade) / 255.0),
            };
            *pixel = [r, g, b, 255];
        }
        picture
    }
}

/// What covers the whole of a cell: its terrain, or the ground that a fixture stands on.
pub fn surface<'a>(cell: SeenCell<'a>) -> &'a TerrainDef {
    if cell.terrain.look == Look::Fixture { cell.ground } else { cell.terrain }
}

fn is_wall(seen: Seen, cell: Cell) -> Option<bool> {
    seen.terrain(cell).map(|terrain| terrain.look == Look::Wall)
}

/// A wall shows its face where the cell to its south is known to be open.
pub fn shows_face(seen: Seen, cell: Cell) -> bool {
    is_wall(seen, cell + Direction::S.offset()) == Some(false)
}

/// A corner matters only when neither side beside it does, which keeps the atlas small.
fn sides(cell: Cell, holds: impl Fn(Cell) -> bool) -> NeighbourMask {
    let counts = |direction: Direction| {
        let Cell { x, y } = direction.offset();
        holds(cell + direction.offset())
            && (x * y == 0 || !(holds(cell + Cell::new(x, 0)) || holds(cell + Cell::new(0, y))))
    };
    Direction::ALL.into_iter().filter(|&direction| counts(direction)).map(|direction| 1 << direction as u8).sum()
}

/// Which ground lays its edge over which: the higher over the lower.
fn rank(terrain: &TerrainDef) -> u8 {
    match terrain.look {
        Look::Liquid => u8::from(!terrain.solid),
        _ => 2 + u8::from(terrain.edge.is_some()),
    }
}

impl Autotile {
    pub fn of(seen: Seen, cell: Cell, here: &TerrainDef) -> Option<Autotile> {
        let mut autotile = Autotile::default();
        if here.look == Look::Wall {
            let is_face = shows_face(seen, cell);
            autotile.is_top = !is_face && here.top.is_some();
            let is_lower = |near: Cell| match is_wall(seen, near) {
                _ if is_face => {
                    near.y <= cell.y && near.distance_squared(cell) == 1 && is_wall(seen, near) == Some(false)
                }
                Some(true) => near.y >= cell.y && shows_face(seen, near),
                known => known.is_some(),
            };
            // To the north, the cap has the rim.
            let is_lower = |near: Cell| is_lower(near) && (near.y >= cell.y || here.top.is_none());
            autotile.meets_cap = [-1, 1].map(|x| Cap::in_cell(seen, cell + Cell::new(x, 0)).is_some() && !is_face);
            autotile.rim = Some(sides(cell, is_lower)).filter(|&sides| sides != 0).zip(here.edge);
        } else {
            let higher = |near: Cell| {
                seen.cell(near).map(surface).filter(|other| other.look != Look::Wall && rank(other) > rank(here))
            };
            let neighbour_count =
                |ground: &TerrainDef| cell.neighbours().filter_map(higher).filter(|near| near.id == ground.id).count();
            if let Some((other, sprite)) = cell
                .neighbours()
                .filter_map(higher)
                .max_by_key(|other| (other.look != Look::Liquid, neighbour_count(other), rank(other)))
                .and_then(|other| Some((other, other.sprite.clone()?)))
            {
                let is_alike =
                    |near| higher(near).is_some_and(|near| (near.look == Look::Liquid) == (other.look == Look::Liquid));
                autotile.overlap = Some((sides(cell, is_alike), sprite, other.color));
                autotile.foam = here.edge.filter(|_| here.look == Look::Liquid && other.look != Look::Liquid);
            }
            autotile.shadow = is_wall(seen, cell + Direction::N.offset()) == Some(true);
        }
        (autotile != Autotile::default()).then_some(autotile)
    }

    pub fn paint(&self, art: &Art) -> Picture {
        let mut picture = Picture::clear(SPRITE_SIZE);
        let ground = self.overlap.as_ref().map(|(sides, sprite, tint)| (*sides, art.paint(sprite.as_str(), 0, *tint)));
        let with = |Rgb([r, g, b]): Rgb, alpha| [r, g, b, alpha];
        for (index, pixel) in picture.pixels.iter_mut().enumerate() {
            let x = (index % SPRITE_SIZE) as i32;
            let y = (index / SPRITE_SIZE) as i32;
            let at = Vec2::new(x as f32, y as f32) + 0.5;
            if self.is_top {
                *pixel = TOP_SHADE;
            }
            let is_under_cap =
                self.meets_cap[2 * x as usize / SPRITE_SIZE] && y as usize >= SPRITE_SIZE - WALL_RISE + 2;
            if let Some((sides, color)) = self.rim.filter(|_| !is_under_cap) {
                match gaps(sides, at).fold(f32::MAX, f32::min) {
                    ..1.0 => *pixel = with(color, 255),
                    1.0..2.0 => *pixel = with(color.scaled(0.55), 255),
                    _ => {}
                }
            }
            if let Some((sides, ground)) = &ground {
                // A soft minimum rounds the corner between two banks. The wobble repeats every tile, so banks join.
                let gap = -2.5 * gaps(*sides, at).map(|gap| (-gap / 2.5).exp()).sum::<f32>().ln();
                let wobble = (at * std::f32::consts::TAU / TILE).map(f32::sin).element_sum() * 0.5;
                let ragged = if self.foam.is_some() { 0.0 } else { hash_noise(x, y) * 2.6 - 0.8 };
                match (gap - 2.2 - wobble - ragged, self.foam) {
                    (..0.0, _) => *pixel = ground.pixels[index],
                    (0.0..1.0, Some(foam)) => *pixel = with(foam, 210),
                    (1.0..2.5, Some(foam)) => *pixel = with(foam, 40),
                    _ => {}
                }
            }
            if self.shadow && y < 4 {
                let strength = [0.55, 0.45, 0.3, 0.15][y as usize];
                let [r, g, b, alpha] = *pixel;
                *pixel = if alpha > 128 {
                    with(Rgb([r, g, b]).scaled(1.0 - strength * 0.7), alpha)
                } else {
                    [6, 6, 18, (strength * 255.0) as u8]
                };
            }
        }
        picture
    }
}

/// How far a point in a tile is from each of the neighbours in `sides`.
fn gaps(sides: NeighbourMask, at: Vec2) -> impl Iterator<Item = f32> {
    Direction::ALL.into_iter().filter(move |&direction| sides & (1 << direction as u8) != 0).map(move |direction| {
        let corner = cell_centre(direction.offset()) * TILE;
        at.distance(at.clamp(corner, corner + TILE))
    })
}
