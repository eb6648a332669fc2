//! Which pictures make up a cell: its surface, clutter, fixture, and whatever rises into it from the cell below.

use super::{
    Style,
    atlas::AtlasKey,
    autotile::{Autotile, Cap, shows_face, surface},
    hash_noise,
};
use crate::{
    content::{ClutterDef, Look, Rgb, SpriteId, TerrainDef},
    seen::{Cell, Direction, Seen, SeenCell},
};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub enum TileLayer {
    Surface,
    Joins,
    /// Clutter, or a fixture that can be walked over.
    Flat,
    Standing,
    /// The top of a wall or a tall fixture, in front of whoever stands behind it.
    Raised,
}

impl TileLayer {
    pub const ALL: [TileLayer; 5] = [Self::Surface, Self::Joins, Self::Flat, Self::Standing, Self::Raised];

    /// Among those of the liquids, the draw list and the gases.
    pub fn height(self) -> f32 {
        if matches!(self, Self::Raised) { 48.0 } else { f32::from(self as u8) }
    }

    /// `None` for a layer that takes the shadows on the ground.
    pub fn rows_to_its_light(self) -> Option<f32> {
        match self {
            Self::Surface | Self::Joins | Self::Flat => None,
            Self::Standing => Some(0.0),
            Self::Raised => Some(1.0),
        }
    }
}

pub struct Tile {
    pub key: AtlasKey,
    /// How far through its variants it is, from 0 to under 1.
    pub variant: f32,
}

impl Tile {
    /// The first variant is the plain one, and the commonest.
    fn at(cell: Cell, key: AtlasKey) -> Tile {
        Tile { key, variant: hash_noise(cell.x, cell.y).powi(2) }
    }

    fn sprite(cell: Cell, id: &SpriteId, of: &TerrainDef) -> Tile {
        Tile::at(cell, AtlasKey::Sprite(id.clone(), of.color))
    }
}

/// One for each of [`TileLayer::ALL`].
pub fn tiles_of(seen: Seen, at: Cell, style: &Style) -> [Option<Tile>; TileLayer::ALL.len()] {
    let Some(cell) = seen.cell(at) else { return Default::default() };
    let terrain = &**cell.terrain;
    let ground = surface(cell);
    let fill = Tile::at(at, AtlasKey::Fill(ground.color.scaled(if ground.look == Look::Ground { 0.2 } else { 0.4 })));
    let Some(sprite) = terrain.sprite.as_ref().filter(|_| !style.glyphs) else {
        let glyph = AtlasKey::Sprite(style.art.glyph_sprite(terrain.glyph), terrain.color.mixed(Rgb::WHITE, 0.2));
        return [Some(fill), None, None, Some(Tile::at(at, glyph)), None];
    };
    let shows_top = ground.look == Look::Wall && !shows_face(seen, at);
    let base = ground.top.as_ref().filter(|_| shows_top).or(ground.sprite.as_ref());
    let foot = style.art.tall(sprite).map_or(sprite, |(foot, _)| foot);
    let fixture = (terrain.look == Look::Fixture).then(|| Tile::sprite(at, foot, terrain));
    // A hazard is never half in shadow, where it could be missed.
    let stands = terrain.solid || terrain.opaque || terrain.hazard || terrain.light.is_some() || foot != sprite;
    let (flat, standing) = if stands { (None, fixture) } else { (fixture.or_else(|| clutter(seen, at, cell)), None) };
    [
        Some(base.map_or(fill, |id| Tile::sprite(at, id, ground))),
        Autotile::of(seen, at, ground).map(|autotile| Tile::at(at, AtlasKey::Autotile(autotile))),
        flat,
        standing,
        raised_into(seen, at, style),
    ]
}

fn raised_into(seen: Seen, at: Cell, style: &Style) -> Option<Tile> {
    let below = at + Direction::S.offset();
    let terrain = seen.terrain(below)?;
    match style.art.tall(terrain.sprite.as_ref()?).filter(|_| terrain.look == Look::Fixture) {
        Some((_, head)) => Some(Tile::sprite(below, head, terrain)),
        None => Cap::in_cell(seen, at).map(|cap| Tile::at(at, AtlasKey::Cap(cap))),
    }
}

fn clutter(seen: Seen, at: Cell, cell: SeenCell) -> Option<Tile> {
    let terrain = cell.terrain;
    if terrain.look != Look::Ground || terrain.wet || !terrain.effects.is_empty() {
        return None;
    }
    let all = || seen.art().clutter.iter();
    let of_room = seen.vault_at(at).and_then(|vault| all().rfind(|def| def.vaults.contains(vault)));
    let is_of_region = |def: &&Arc<ClutterDef>| {
        def.regions.iter().any(|id| seen.region().is_some_and(|region| region.id.as_str() == id.as_str()))
    };
    let def = of_room.or_else(|| all().rfind(is_of_region))?;
    let draw = |salt: i32| hash_noise(at.x + 1000 * salt, at.y);
    let suits = def.on.is_empty() || def.on.iter().any(|ground| terrain.is(ground.as_str()));
    let sprite =
        def.sprites.get((draw(1) * def.sprites.len() as f32) as usize).filter(|_| suits && draw(2) < def.share)?;
    Some(Tile { variant: draw(3), ..Tile::sprite(at, sprite, terrain) })
}
