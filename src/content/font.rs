//! Fonts, for the letters that the game's own lack. egui panics on one that it cannot read or fit, so they are tried first.

use skrifa::{
    FontRef, MetadataProvider,
    instance::{LocationRef, Size},
    outline::pen::ControlBoundsPen,
};
use std::sync::Arc;

/// In ems. The widest letters in use take about ten.
const MAX_LETTER_SIZE: f32 = 12.0;

/// One that a mod brings.
#[derive(Clone, Debug)]
pub struct Font {
    pub name: String,
    pub bytes: Arc<[u8]>,
}

/// The face at `index`, if it has letters and their outlines.
pub fn read_face(bytes: &[u8], index: u32) -> Option<FontRef<'_>> {
    let face = FontRef::from_index(bytes, index).ok()?;
    let has_size = face.metrics(Size::unscaled(), LocationRef::default()).units_per_em > 0;
    (has_size && face.charmap().has_map() && face.outline_glyphs().format().is_some()).then_some(face)
}

impl Font {
    /// This draws every letter, so it is asked only of a font that is about to be used.
    pub fn has_letters_of_sane_size(&self) -> bool {
        let Some(face) = read_face(&self.bytes, 0) else { return false };
        const PIXELS_TO_THE_EM: f32 = 16.0;
        face.outline_glyphs().iter().all(|(_, glyph)| {
            let mut pen = ControlBoundsPen::default();
            _ = glyph.draw(Size::new(PIXELS_TO_THE_EM), &mut pen);
            pen.bounding_box()
                .is_none_or(|it| (it.x_max - it.x_min).max(it.y_max - it.y_min) <= MAX_LETTER_SIZE * PIXELS_TO_THE_EM)
        })
    }
}
