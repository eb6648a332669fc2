//! The interface's fonts: its own, then those that mods bring, then any of the system's that some text has called for.

#[cfg(not(target_arch = "wasm32"))]
use crate::content::read_face;
use crate::{content::Font, play::UiState, seen::Tone};
use bevy_egui::egui::{Context, FontData, FontDefinitions, FontFamily};
use epaint_default_fonts::{HACK_REGULAR, UBUNTU_LIGHT};
use std::sync::Arc;

/// The fonts of emoji and symbols. The page fetches them once it has started, since the title needs neither.
#[cfg_attr(target_arch = "wasm32", derive(Default))]
struct Symbols(Vec<Arc<FontData>>);

impl Symbols {
    fn of(emoji: FontData, icons: FontData) -> Symbols {
        // To match the height of the text.
        let scaled = |(mut data, scale): (FontData, f32)| {
            data.tweak.scale = scale;
            Arc::new(data)
        };
        Symbols([(emoji, 0.81), (icons, 0.9)].map(scaled).into())
    }
}

#[cfg(not(target_arch = "wasm32"))]
impl Default for Symbols {
    fn default() -> Symbols {
        use epaint_default_fonts::{EMOJI_ICON, NOTO_EMOJI_REGULAR};
        Symbols::of(FontData::from_static(NOTO_EMOJI_REGULAR), FontData::from_static(EMOJI_ICON))
    }
}

#[derive(Default)]
pub struct Fonts {
    symbols: Symbols,
    /// `None` until egui has been given any. Each is as egui has it, unless it was refused.
    of_mods: Option<Vec<(Font, Option<Arc<FontData>>)>>,
    of_system: Vec<Arc<FontData>>,
    /// The letters that have been looked for.
    #[cfg(not(target_arch = "wasm32"))]
    met: std::collections::BTreeSet<char>,
    #[cfg(not(target_arch = "wasm32"))]
    system: Option<fontdb::Database>,
}

impl Fonts {
    pub fn follow_mods(&mut self, ctx: &Context, fonts: &[Font], ui_state: &mut UiState) {
        let bytes = |font: &Font| Arc::as_ptr(&font.bytes).cast::<u8>();
        if self.of_mods.as_ref().is_some_and(|old| old.iter().map(|(font, _)| bytes(font)).eq(fonts.iter().map(bytes)))
        {
            return;
        }
        let mut usable = |font: &Font| {
            if !font.has_letters_of_sane_size() {
                ui_state.notify(
                    Tone::Warning,
                    format!("The font {} is not used: some of its letters are vast.", font.name),
                );
                return None;
            }
            let mut data = FontData::from_owned(font.bytes.to_vec());
            // Hints are a program, which could move the outlines that have just been measured.
            data.tweak.hinting = Some(false);
            Some(Arc::new(data))
        };
        self.of_mods = Some(fonts.iter().map(|font| (font.clone(), usable(font))).collect());
        #[cfg(not(target_arch = "wasm32"))]
        self.met.clear();
        ctx.set_fonts(self.definitions());
    }

    #[cfg(target_arch = "wasm32")]
    pub fn take_late_fonts(&mut self, ctx: &Context) {
        if self.symbols.0.is_empty()
            && let [Some(emoji), Some(icons)] = ["emoji.ttf", "icons.ttf"].map(crate::host::late_font)
        {
            self.symbols = Symbols::of(FontData::from_owned(emoji), FontData::from_owned(icons));
            ctx.set_fonts(self.definitions());
        }
    }

    fn definitions(&self) -> FontDefinitions {
        let mut fonts = FontDefinitions::empty();
        for (name, bytes) in [("text", UBUNTU_LIGHT), ("code", HACK_REGULAR)] {
            fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
        }
        // The monospaced font has arrows and shapes that the other lacks.
        fonts.families.insert(FontFamily::Proportional, vec!["text".into(), "code".into()]);
        fonts.families.insert(FontFamily::Monospace, vec!["code".into(), "text".into()]);
        let of_mods = self.of_mods.iter().flatten().rev().filter_map(|(_, data)| data.as_ref());
        for (number, data) in self.symbols.0.iter().chain(of_mods).chain(&self.of_system).enumerate() {
            let name = format!("fallback {number}");
            fonts.font_data.insert(name.clone(), data.clone());
            for family in fonts.families.values_mut() {
                family.push(name.clone());
            }
        }
        fonts
    }
}

#[cfg(not(target_arch = "wasm32"))]
impl Fonts {
    /// Goes by what this frame has drawn, so it serves mods, paths and what the player types alike.
    pub fn borrow_from_system(&mut self, ctx: &Context) {
        use bevy_egui::egui::{LayerId, Shape};
        let layers: Vec<LayerId> = ctx.memory(|memory| memory.layer_ids().chain([LayerId::background()]).collect());
        let mut lacking = Vec::new();
        ctx.graphics(|graphics| {
            for drawn in layers.iter().filter_map(|&layer| graphics.get(layer)).flat_map(|list| list.all_entries()) {
                if let Shape::Text(text) = &drawn.shape
                    && !text.galley.text().is_ascii()
                {
                    lacking.extend(text.galley.text().chars().filter(|c| !c.is_ascii() && self.met.insert(*c)));
                }
            }
        });
        if lacking.is_empty() {
            return;
        }
        for data in self.definitions().font_data.values() {
            lacking = lacked_by(&data.font, data.index, &lacking);
        }
        let count = self.of_system.len();
        while let Some(data) = self.best_of_system(&lacking) {
            lacking = lacked_by(&data.font, data.index, &lacking);
            self.of_system.push(Arc::new(data));
        }
        if self.of_system.len() > count {
            ctx.set_fonts(self.definitions());
            ctx.request_repaint();
        }
    }

    /// The one with most of these letters; and of those, the plainest.
    fn best_of_system(&mut self, letters: &[char]) -> Option<FontData> {
        letters.first()?;
        let system = self.system.get_or_insert_with(|| {
            let mut system = fontdb::Database::new();
            system.load_system_fonts();
            system
        });
        let rank = |face: &fontdb::FaceInfo| {
            let lacked = system.with_face_data(face.id, |bytes, index| lacked_by(bytes, index, letters).len())?;
            let is_sans = ["Sans", "Gothic", "Hei", "PingFang"].iter().any(|word| face.post_script_name.contains(word));
            let oddness = (face.style != fontdb::Style::Normal, face.weight.0.abs_diff(400), !is_sans, face.monospaced);
            (lacked < letters.len()).then_some(((lacked, oddness), face.id))
        };
        let (_, id) = system.faces().filter_map(rank).min_by_key(|&(rank, _)| rank)?;
        system.with_face_data(id, |bytes, index| FontData { index, ..FontData::from_owned(bytes.to_vec()) })
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn lacked_by(bytes: &[u8], index: u32, letters: &[char]) -> Vec<char> {
    use skrifa::MetadataProvider;
    let map = read_face(bytes, index).map(|face| face.charmap());
    letters.iter().copied().filter(|&letter| map.as_ref().is_none_or(|map| map.map(letter).is_none())).collect()
}
