//! Sprites, portrait parts and music, checked and ready to be painted or played. Holds no fact about the rules.

use super::{
    merge::{EntryGroup, Place, Report},
    parse::ParsedFile,
    schema::{
        ClutterDef, EmotionDef, FigureDef, MAX_VOICES, MusicDef, NoiseDef, PartDef, Rgb, SPRITE_SIZE, SceneDef,
        SpriteDef, SpriteEntry, SpriteId, TemplateDef, ToneDef,
    },
    sections::Sections,
    source::{FileKey, ReadError},
    table::Table,
};
use bevy::platform::collections::{HashMap, HashSet};
use std::{io::Cursor, sync::Arc};

const SPRITE_MARKS: &str = "._1234";
const PORTRAIT_MARKS: &str = "._1234567890+=*";
pub(super) const SHADOW: [u8; 4] = [8, 8, 20, 100];

/// Pixels in rows from the top, as sRGB with straight alpha.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub size: usize,
    pub pixels: Vec<[u8; 4]>,
}

impl Picture {
    pub fn clear(size: usize) -> Picture {
        Picture { size, pixels: vec![[0; 4]; size * size] }
    }

    pub fn bytes(&self) -> &[u8] {
        self.pixels.as_flattened()
    }
}

#[derive(Debug, Default)]
pub struct Art {
    pub sprites: Table<SpriteDef>,
    pub templates: Table<TemplateDef>,
    pub parts: Table<PartDef>,
    pub tones: Table<ToneDef>,
    pub emotions: Table<EmotionDef>,
    pub figures: Table<FigureDef>,
    pub clutter: Table<ClutterDef>,
    pub scenes: Table<SceneDef>,
    pub music: Table<MusicDef>,
    pub noises: Table<NoiseDef>,
    /// The sprites whose `foot`, `head` or `figure` was meant for an earlier picture.
    redrawn: HashSet<SpriteId>,
    pub(super) palette: HashMap<char, Rgb>,
    /// The palette's, in the order given.
    letters: String,

    /// The frames of each sprite that is a PNG.
    pngs: HashMap<SpriteId, Vec<Picture>>,
    /// The versions of the files that this was made from.
    pub(super) file_versions: Vec<u64>,
}

pub(super) fn opaque(Rgb([r, g, b]): Rgb) -> [u8; 4] {
    [r, g, b, 255]
}

impl Art {
    pub(super) fn bake(
        sections: &Sections,
        files: &[&ParsedFile],
        file_versions: Vec<u64>,
        report: &mut Report,
    ) -> Art {
        let mut art = Art {
            sprites: sections.sprites.to_table(report),
            templates: sections.portrait_templates.to_table(report),
            parts: sections.portrait_parts.to_table(report),
            tones: sections.portrait_tones.to_table(report),
            emotions: sections.emotions.to_table(report),
            figures: sections.figures.to_table(report),
            clutter: sections.clutter.to_table(report),
            scenes: sections.scenes.to_table(report),
            music: sections.music.to_table(report),
            noises: sections.noises.to_table(report),
            file_versions,
            ..Art::default()
        };
        for (ink, group) in sections.palette.to_table(report).iter().zip(&sections.palette.list) {
            match ink.id.as_str().parse::<char>() {
                Ok(letter) if !PORTRAIT_MARKS.contains(letter) => {
                    art.palette.insert(letter, ink.color);
                    art.letters.push(letter);
                }
                _ => report.field(
                    group.last_place(),
                    "id",
                    format!("a palette id is one letter, and not one of {PORTRAIT_MARKS}"),
                ),
            }
        }
        // With the palette unread, every letter would be called unknown.
        let palette_is_intact =
            !art.palette.is_empty() && !sections.palette.list.iter().any(|group| group.is_damaged());
        let check_letters = |row: &str, marks: &str, place: Place, report: &mut Report| {
            if let Some(letter) =
                row.chars().find(|c| palette_is_intact && !marks.contains(*c) && !art.palette.contains_key(c))
            {
                report.value(place, &format!("{row:?}"), format!("the letter {letter:?} is not in the palette"));
            }
        };
        let check_square = |rows: &[Arc<str>], marks: &str, place: Place, report: &mut Report| {
            for row in rows {
                check_letters(row, marks, place, report);
                if row.chars().count() != SPRITE_SIZE {
                    let cause = format!("a row has {SPRITE_SIZE} letters; this has {}", row.chars().count());
                    report.value(place, &format!("{row:?}"), cause);
                }
            }
        };
        let mut pngs = HashMap::default();
        let mut redrawn = HashSet::default();
        for (sprite, group) in art.sprites.iter().zip(&sections.sprites.list) {
            let place = group.last_place();
            redrawn.extend(is_redrawn(group).then(|| sprite.id.clone()));
            if let Some(path) = &sprite.png {
                let place = group.place_of("png");
                match read_png(path, &place.file.source.key, files) {
                    Ok(frames) => _ = pngs.insert(sprite.id.clone(), frames),
                    Err(cause) => report.field(place, "png", cause),
                }
                continue;
            }
            for rows in std::iter::once(&sprite.rows).chain(&sprite.more) {
                if rows.len() != SPRITE_SIZE && !group.is_damaged() {
                    report.field(
                        place,
                        "rows",
                        format!("a sprite has {SPRITE_SIZE} rows; `{}` has {}", sprite.id, rows.len()),
                    );
                }
                check_square(rows, SPRITE_MARKS, place, report);
            }
        }
        for (figure, group) in art.figures.iter().zip(&sections.figures.list) {
            if figure.rows.len() != SPRITE_SIZE && !group.is_damaged() {
                let cause = format!("a figure has {SPRITE_SIZE} rows; `{}` has {}", figure.id, figure.rows.len());
                report.field(group.place_of("rows"), "rows", cause);
            }
            check_square(&figure.rows, PORTRAIT_MARKS, group.place_of("rows"), report);
        }
        for (piece, group) in art.music.iter().zip(&sections.music.list) {
            if piece.voices.len() > MAX_VOICES {
                let cause =
                    format!("a piece has at most {MAX_VOICES} voices; `{}` has {}", piece.id, piece.voices.len());
                report.field(group.place_of("voices"), "voices", cause);
            }
        }
        for (part, group) in art.parts.iter().zip(&sections.portrait_parts.list) {
            for row in part.rows.iter().chain(&part.behind).chain(part.poses.iter().flat_map(|pose| &pose.rows)) {
                check_letters(row, PORTRAIT_MARKS, group.last_place(), report);
            }
        }
        art.pngs = pngs;
        art.redrawn = redrawn;
        art
    }

    /// How many variants or frames a sprite has; none if there is no such sprite.
    pub fn frames(&self, id: &str) -> usize {
        self.pngs.get(id).map_or_else(|| self.sprites.get(id).map_or(0, |sprite| 1 + sprite.more.len()), Vec::len)
    }

    /// The foot and the head that a fixture is drawn as, if it is tall.
    pub fn tall(&self, id: &SpriteId) -> Option<(&SpriteId, &SpriteId)> {
        let sprite = self.sprites.get(id.as_str()).filter(|_| !self.redrawn.contains(id))?;
        Some((sprite.foot.as_ref().unwrap_or(&sprite.id), sprite.head.as_ref()?))
    }

    pub(super) fn is_figure(&self, id: &SpriteId) -> bool {
        self.sprites.get(id.as_str()).is_some_and(|sprite| sprite.figure) && !self.redrawn.contains(id)
    }

    pub fn is_animated(&self, id: &str) -> bool {
        self.sprites.get(id).is_some_and(|sprite| sprite.animated)
    }

    /// The sprite that draws a character. Those that the font lacks are drawn as `?`.
    pub fn glyph_sprite(&self, glyph: char) -> SpriteId {
        let id = format!("glyph_{}", u32::from(glyph));
        if self.sprites.contains(&id) { id.as_str().into() } else { "glyph_63".into() }
    }

    pub fn paint(&self, id: &str, frame: usize, tint: Rgb) -> Picture {
        if let Some(frames) = self.pngs.get(id) {
            return frames[frame % frames.len()].clone();
        }
        let mut picture = Picture::clear(SPRITE_SIZE);
        let Some(sprite) = self.sprites.get(id) else { return picture };
        let rows = (frame % self.frames(id)).checked_sub(1).map_or(&sprite.rows, |later| &sprite.more[later]);
        for (pixel, letter) in picture.pixels.iter_mut().zip(rows.iter().flat_map(|row| row.chars())) {
            *pixel = self.sprite_ink(letter, tint);
        }
        picture
    }

    /// The pixel that a letter of a sprite stands for.
    pub fn sprite_ink(&self, letter: char, tint: Rgb) -> [u8; 4] {
        match letter {
            '_' => SHADOW,
            '1' => opaque(tint.scaled(0.42)),
            '2' => opaque(tint.scaled(0.7)),
            '3' => opaque(tint),
            '4' => opaque(tint.mixed(Rgb::WHITE, 0.5)),
            other => self.palette.get(&other).map_or([0; 4], |&color| opaque(color)),
        }
    }

    /// All that a sprite can be drawn with.
    pub fn letters(&self) -> impl Iterator<Item = char> {
        SPRITE_MARKS.chars().chain(self.letters.chars())
    }

    /// A sprite's first picture in letters. A PNG comes out in the nearest colours of the palette.
    pub fn rows(&self, id: &str) -> Vec<String> {
        if let Some(sprite) = self.sprites.get(id).filter(|sprite| sprite.png.is_none()) {
            return sprite.rows.iter().map(|row| row.to_string()).collect();
        }
        let nearest = |pixel: &[u8; 4]| {
            let distance = |letter: &char| {
                let ink = self.sprite_ink(*letter, Rgb::WHITE);
                ink.iter().zip(pixel).map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2)).sum::<u32>()
            };
            self.letters.chars().filter(|_| pixel[3] >= 128).min_by_key(distance).unwrap_or('.')
        };
        self.paint(id, 0, Rgb::WHITE).pixels.chunks(SPRITE_SIZE).map(|row| row.iter().map(nearest).collect()).collect()
    }
}

fn is_redrawn(group: &EntryGroup<SpriteEntry>) -> bool {
    group.entries().fold(false, |is_redrawn, (_, entry)| {
        let draws = entry.rows.is_some() || entry.png.is_some();
        (is_redrawn || draws) && entry.head.is_none() && entry.figure.is_none()
    })
}

/// Looks only among the files already found in the same mod, so no path can reach outside it.
fn read_png(path: &Arc<str>, from: &FileKey, files: &[&ParsedFile]) -> Result<Vec<Picture>, String> {
    const MAX_FRAMES: u32 = 16;
    let outside = || format!("`{path}` is not a PNG inside this mod's folder");
    let mut names: Vec<&str> = from.path.split('/').collect();
    names.pop();
    for name in path.split(['/', '\\']).filter(|&name| name != ".") {
        if name == ".." { _ = names.pop().ok_or_else(outside)? } else { names.push(name) }
    }
    let key = FileKey { tier: from.tier.clone(), path: names.join("/") };
    // In any letter case, so that a mod made on Windows or macOS works everywhere.
    let is_alike = |own: &FileKey| own.tier == key.tier && own.path.to_lowercase() == key.path.to_lowercase();
    let alike = files.iter().filter(|file| key.is_picture() && is_alike(&file.source.key));
    let file = alike.max_by_key(|file| file.source.key == key).ok_or_else(outside)?;
    let side = SPRITE_SIZE as u32;
    let wrong_size =
        || format!("`{path}` must be {side} pixels high and {side} wide for each of up to {MAX_FRAMES} frames");
    let mut reader = image::ImageReader::with_format(
        Cursor::new(file.source.contents().map_err(|(ReadError::Failed(cause) | ReadError::Skipped(cause))| cause)?),
        image::ImageFormat::Png,
    );
    let mut limits = image::Limits::default();
    limits.max_image_width = Some(side * MAX_FRAMES);
    limits.max_image_height = Some(side);
    reader.limits(limits);
    let image = match reader.decode() {
        Ok(image) if image.height() == side && image.width() % side == 0 => image.into_rgba8(),
        Ok(_) | Err(image::ImageError::Limits(_)) => return Err(wrong_size()),
        Err(error) => return Err(format!("cannot read `{path}`: {error}")),
    };
    let frame = |frame: u32| Picture {
        size: SPRITE_SIZE,
        pixels: (0..side * side).map(|at| image.get_pixel(frame * side + at % side, at / side).0).collect(),
    };
    Ok((0..image.width() / side).map(frame).collect())
}
