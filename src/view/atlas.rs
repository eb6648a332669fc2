//! The tile sheet, filled as tiles are first needed.
//!
//! It is one flat texture that the material reads, because WebGL2 promises only 256 layers to the tilemap's own.

use super::{
    autotile::{Autotile, Cap},
    srgb_image,
};
use crate::content::{Art, Picture, Rgb, SPRITE_SIZE, SpriteId};
use bevy::{platform::collections::HashMap, prelude::*};

/// `lit.wgsl` has the same number.
const COLUMNS: usize = 64;
const ROWS: usize = 64;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum AtlasKey {
    Sprite(SpriteId, Rgb),
    /// A plain cell, behind a glyph.
    Fill(Rgb),
    Autotile(Autotile),
    Cap(Cap),
}

/// Where a key's pictures are in the atlas.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Frames {
    pub first: u32,
    pub count: u32,
    pub animated: bool,
}

#[derive(Resource)]
pub struct Atlas {
    pub texture: Handle<Image>,
    placed: HashMap<AtlasKey, Frames>,
    used: usize,
    pending: Vec<(usize, Picture)>,
}

impl FromWorld for Atlas {
    fn from_world(world: &mut World) -> Atlas {
        let size = UVec2::new(COLUMNS as u32, ROWS as u32) * SPRITE_SIZE as u32;
        let texture = world.add_asset(srgb_image(size, vec![0; size.element_product() as usize * 4]));
        Atlas { texture, placed: default(), used: 0, pending: Vec::new() }
    }
}

impl Atlas {
    pub fn clear(&mut self) {
        self.placed.clear();
        self.used = 0;
    }

    pub fn is_nearly_full(&self) -> bool {
        self.used > COLUMNS * ROWS * 3 / 4
    }

    /// `None` if there is no room.
    pub fn frames(&mut self, key: AtlasKey, art: &Art) -> Option<Frames> {
        if let Some(&frames) = self.placed.get(&key) {
            return Some(frames);
        }
        let pictures: Vec<Picture> = match &key {
            AtlasKey::Sprite(id, tint) => {
                (0..art.frames(id.as_str()).max(1)).map(|frame| art.paint(id.as_str(), frame, *tint)).collect()
            }
            AtlasKey::Fill(Rgb([r, g, b])) => {
                vec![Picture { size: SPRITE_SIZE, pixels: vec![[*r, *g, *b, 255]; SPRITE_SIZE * SPRITE_SIZE] }]
            }
            AtlasKey::Autotile(autotile) => vec![autotile.paint(art)],
            AtlasKey::Cap(cap) => vec![cap.paint(art)],
        };
        if self.used + pictures.len() > COLUMNS * ROWS {
            return None;
        }
        let animated = matches!(&key, AtlasKey::Sprite(id, _) if art.is_animated(id.as_str()));
        let frames = Frames { first: self.used as u32, count: pictures.len() as u32, animated };
        self.pending.extend((self.used..).zip(pictures));
        self.used += frames.count as usize;
        self.placed.insert(key, frames);
        Some(frames)
    }

    pub fn upload(&mut self, images: &mut Assets<Image>) {
        if self.pending.is_empty() {
            return;
        }
        let Some(mut texture) = images.get_mut(&self.texture) else { return };
        let texels = texture.data.get_or_insert_default().as_chunks_mut::<4>().0;
        for (index, picture) in self.pending.drain(..) {
            for (y, row) in picture.pixels.chunks(SPRITE_SIZE).enumerate() {
                let start = ((index / COLUMNS * SPRITE_SIZE + y) * COLUMNS + index % COLUMNS) * SPRITE_SIZE;
                texels[start..start + SPRITE_SIZE].copy_from_slice(row);
            }
        }
    }
}
