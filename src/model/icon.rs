//! How something is drawn.

use crate::content::{Art, CreatureDef, ItemDef, Picture, Rgb, SpriteId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Icon {
    pub sprite: Option<SpriteId>,
    pub glyph: char,
    pub color: Rgb,
}

impl Icon {
    pub fn named(sprite: &str, color: Rgb) -> Icon {
        Icon { sprite: Some(sprite.into()), glyph: '?', color }
    }

    /// A sprite that has no glyph, and so shows in glyph mode too.
    pub fn mark(sprite: &str) -> Icon {
        Icon { glyph: ' ', ..Icon::named(sprite, Rgb::WHITE) }
    }

    pub fn frames(&self, art: &Art) -> usize {
        self.sprite.as_ref().map_or(0, |sprite| art.frames(sprite.as_str())).max(1)
    }

    pub fn paint(&self, art: &Art, frame: usize, as_glyph: bool) -> Picture {
        let sprite =
            self.sprite.clone().filter(|sprite| art.frames(sprite.as_str()) > 0 && (!as_glyph || self.glyph == ' '));
        art.paint(sprite.unwrap_or_else(|| art.glyph_sprite(self.glyph)).as_str(), frame, self.color)
    }

    pub fn of_creature(def: &CreatureDef) -> Icon {
        Icon { sprite: def.sprite.clone(), glyph: def.glyph, color: def.color }
    }

    pub fn of_item(def: &ItemDef) -> Icon {
        Icon { sprite: def.sprite.clone(), glyph: def.glyph, color: def.color }
    }
}
