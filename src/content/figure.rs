//! Builds the player's sprite from layers, after their portrait and what they wear and hold.

use super::{
    art::{Art, Picture, SHADOW, opaque},
    portrait::{Face, Tones, tone},
    schema::{FigureDef, ItemDef, Label, Rgb, SPRITE_SIZE, SpriteId, Tint},
};
use std::sync::Arc;

/// In the second frame the rows above this one sink over it.
const CHEST_ROW: usize = 10;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Figure {
    /// In the order drawn, each with the colour of its cloth.
    layers: Vec<(Label, Rgb)>,
    tones: Tones,
}

impl Figure {
    pub const FRAMES: usize = 2;
}

impl Art {
    pub fn figure_showing(&self, item: &ItemDef) -> Option<&Arc<FigureDef>> {
        self.figures.iter().rfind(|figure| figure.shows.iter().any(|what| item.is(what.as_str())))
    }

    /// `None` if `sprite` is to be drawn as it is.
    pub fn figure<'a>(
        &self,
        sprite: &SpriteId,
        face: &Face,
        gear: impl Iterator<Item = (&'a ItemDef, Rgb)>,
    ) -> Option<Figure> {
        let is_own = |figure: &&Arc<FigureDef>| {
            let suits = figure.parts.is_empty() || face.parts.values().any(|part| figure.parts.contains(part));
            suits && figure.shows.is_empty()
        };
        let own = self.figures.iter().filter(is_own).map(|figure| (figure, tone(&face.tones, Tint::Cloth)));
        let worn = gear.filter_map(|(item, color)| Some((self.figure_showing(item)?, color)));
        let mut layers: Vec<_> = own.chain(worn).collect();
        layers.sort_by_key(|(figure, _)| figure.layer);
        self.is_figure(sprite).then(|| Figure {
            layers: layers.into_iter().map(|(figure, cloth)| (figure.id.clone(), cloth)).collect(),
            tones: face.tones.clone(),
        })
    }

    pub fn paint_figure(&self, figure: &Figure, frame: usize) -> Picture {
        let layers = || figure.layers.iter().filter_map(|(id, cloth)| Some((self.figures.get(id.as_str())?, *cloth)));
        let hairline = layers().map(|(layer, _)| layer.hides_hair_above as usize).max().unwrap_or(0);
        let mut picture = Picture::clear(SPRITE_SIZE);
        for (layer, cloth) in layers() {
            let letters = layer.rows.iter().flat_map(|row| row.chars());
            let hidden = if layer.is_hair { hairline * SPRITE_SIZE } else { 0 };
            for (pixel, letter) in picture.pixels.iter_mut().zip(letters).skip(hidden) {
                let [r, g, b, alpha] = *pixel;
                *pixel = match letter {
                    '.' => continue,
                    '_' | '*' if alpha < u8::MAX => SHADOW,
                    _ => opaque(self.ink(letter, &figure.tones, cloth, Rgb([r, g, b]))),
                };
            }
        }
        if frame % Figure::FRAMES == 1 {
            picture.pixels.copy_within(..CHEST_ROW * SPRITE_SIZE, SPRITE_SIZE);
            picture.pixels[..SPRITE_SIZE].fill([0; 4]);
        }
        picture
    }
}
