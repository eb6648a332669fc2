//! What joins a cell to its neighbours: the rims of walls, banks with foam, fringes of grass, and shadows.

use super::{TILE, cell_centre, hash_noise};
use crate::{
    content::{Art, Look, Picture, Rgb, SPRITE_SIZE, SpriteId, TerrainDef},
    seen::{Cell, Direction, Seen, SeenCell},
};
use bevy::prelude::*;

/// One bit for each of [`Direction::ALL`].
type NeighbourMask = u8;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Autotile {
    rim: Option<(NeighbourMask, Rgb)>,
    /// The neighbouring ground that reaches into this cell.
    overlap: Option<(NeighbourMask, SpriteId, Rgb)>,
    foam: Option<Rgb>,
    shadow: bool,
    /// The top of a wall, which is shaded so that it is not taken for floor.
    is_top: bool,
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
                *pixel = [6, 6, 18, 175];
            }
            if let Some((sides, color)) = self.rim {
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
