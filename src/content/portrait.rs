//! Builds a portrait from layers.

use super::{
    art::{Art, Picture, opaque},
    schema::{Choice, Layer, PORTRAIT_SIZE, PartDef, PartId, Rgb, TemplateId, Tint},
};
use rand_pcg::{Pcg32, rand_core::Rng};
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap, sync::Arc};

const BLUSH: Rgb = Rgb([236, 84, 96]);

/// The choices that make one person's face.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Face {
    pub template: TemplateId,
    pub parts: BTreeMap<Layer, PartId>,
    pub tones: BTreeMap<Tint, Rgb>,
    pub eye_spread: i8,
    pub eye_drop: i8,
    pub nose_drop: i8,
    pub mouth_drop: i8,
}

/// The `Worn` parts to show, each with its item's colour.
pub type Outfit = Vec<(PartId, Rgb)>;

impl Face {
    /// The layers that a face chooses a part for, and whether it may go without.
    pub const LAYERS: [(Layer, bool); 11] = [
        (Layer::Face, false),
        (Layer::Hair, false),
        (Layer::Eyes, false),
        (Layer::Pupils, false),
        (Layer::Brows, false),
        (Layer::Nose, false),
        (Layer::Mouth, false),
        (Layer::Clothes, false),
        (Layer::FacialHair, true),
        (Layer::Jewels, true),
        (Layer::Marks, true),
    ];

    pub fn random(art: &Art, seed: u64, template: Option<&TemplateId>) -> Face {
        let mut rng = Pcg32::new(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15), 0xface);
        let mut below = |count: usize| ((u64::from(rng.next_u32()) * count as u64) >> 32) as usize;
        let any = art.templates.iter().nth(below(art.templates.iter().len()));
        let Some(def) = template.and_then(|id| art.templates.get(id.as_str())).or(any) else { return Face::default() };
        let mut face = Face { template: def.id.clone(), ..Face::default() };
        for (layer, _) in Face::LAYERS {
            let chance = match layer {
                Layer::FacialHair => def.facial_hair,
                Layer::Jewels => def.jewels,
                Layer::Marks => def.marks,
                _ => 1.0,
            };
            let options = art.parts_for(&def.id, layer);
            if let Some(part) = options.get(below(options.len())).filter(|_| (below(1000) as f32) < chance * 1000.0) {
                face.parts.insert(layer, part.id.clone());
            }
        }
        for &tint in Tint::ALL {
            let options = art.tones_for(&def.id, tint);
            face.tones.extend(options.get(below(options.len())).map(|&color| (tint, color)));
        }
        // Most faces keep the template's own proportions.
        let mut nudge = || [-1, 0, 0, 0, 0, 1][below(6)];
        face.eye_spread = nudge().max(0);
        face.eye_drop = nudge();
        face.nose_drop = nudge();
        face.mouth_drop = face.nose_drop;
        face
    }
}

pub(super) type Tones = BTreeMap<Tint, Rgb>;

pub(super) fn tone(tones: &Tones, tint: Tint) -> Rgb {
    tones.get(&tint).copied().unwrap_or(Rgb([160, 160, 160]))
}

impl Art {
    pub fn parts_for(&self, template: &TemplateId, layer: Layer) -> Vec<&Arc<PartDef>> {
        self.parts.iter().filter(|part| part.layer == layer && suits(&part.templates, template)).collect()
    }

    pub fn tones_for(&self, template: &TemplateId, tint: Tint) -> Vec<Rgb> {
        self.tones
            .iter()
            .filter(|tone| tone.of == tint && suits(&tone.templates, template))
            .map(|tone| tone.color)
            .collect()
    }

    /// The colour of a letter in a portrait or a figure, when it is drawn on `under`.
    pub(super) fn ink(&self, letter: char, tones: &Tones, cloth: Rgb, under: Rgb) -> Rgb {
        let skin = tone(tones, Tint::Skin);
        let hair = tone(tones, Tint::Hair);
        let shaded = |by: [f32; 3]| Rgb([0, 1, 2].map(|i| (f32::from(skin.0[i]) * by[i]) as u8));
        match letter {
            '1' => shaded([0.48, 0.36, 0.36]),
            '2' => shaded([0.84, 0.74, 0.72]),
            '3' => skin,
            '4' => skin.mixed(Rgb::WHITE, 0.22),
            '5' => hair.scaled(0.55),
            '6' => hair,
            '7' => hair.mixed(Rgb::WHITE, 0.28),
            '8' => tone(tones, Tint::Iris),
            '9' => cloth.scaled(0.58),
            '0' => cloth,
            '+' => cloth.mixed(Rgb::WHITE, 0.28),
            '=' => shaded([0.86, 0.56, 0.58]),
            '*' => under.mixed(BLUSH, 0.4),
            '_' => under.scaled(0.7),
            other => self.palette.get(&other).copied().unwrap_or_default(),
        }
    }

    pub fn portrait(&self, face: &Face, emotion: &str, outfit: &Outfit) -> Picture {
        let template = self.templates.get(face.template.as_str()).cloned().unwrap_or_default();
        let emotion = self.emotions.get(emotion).cloned().unwrap_or_default();
        let cloth = tone(&face.tones, Tint::Cloth);
        let own = face.parts.values().chain(&emotion.adds).map(|id| (id, cloth));
        let chosen = own.chain(outfit.iter().map(|(id, color)| (id, *color)));
        let mut parts: Vec<_> = chosen.filter_map(|(id, cloth)| Some((self.parts.get(id.as_str())?, cloth))).collect();
        parts.sort_by_key(|(part, _)| part.layer);
        let hairline = parts.iter().map(|(part, _)| part.hides_hair_above).max().unwrap_or(0);
        let mut canvas = Canvas {
            art: self,
            face,
            hairline,
            picture: Picture::clear(PORTRAIT_SIZE),
            letters: vec!['.'; PORTRAIT_SIZE.pow(2)],
        };

        let eyes = (template.eyes.0 - i32::from(face.eye_spread), template.eyes.1 + i32::from(face.eye_drop));
        let mouth = (template.mouth.0, template.mouth.1 + i32::from(face.mouth_drop));
        let anchor_and_pose = |layer| match layer {
            Layer::Eyes => (eyes, &emotion.eyes),
            Layer::Pupils => (eyes, &emotion.pupils),
            Layer::Brows => ((eyes.0, eyes.1 - emotion.brow_lift), &emotion.brows),
            Layer::Feeling => (eyes, &None),
            Layer::Nose => ((template.nose.0, template.nose.1 + i32::from(face.nose_drop)), &None),
            Layer::FacialHair => (mouth, &None),
            Layer::Mouth => ((mouth.0, mouth.1 + emotion.mouth_drop), &emotion.mouth),
            _ => ((0, 0), &None),
        };
        for &(part, cloth) in &parts {
            canvas.draw(part, &part.behind, anchor_and_pose(part.layer).0, (0, 0), cloth);
        }
        for &(part, cloth) in &parts {
            let (anchor, pose) = anchor_and_pose(part.layer);
            let rows =
                part.poses.iter().find(|known| Some(&known.id) == pose.as_ref()).map_or(&part.rows, |pose| &pose.rows);
            canvas.draw(part, rows, anchor, if part.layer == Layer::Pupils { emotion.gaze } else { (0, 0) }, cloth);
        }
        canvas.picture
    }
}

fn suits(templates: &[TemplateId], template: &TemplateId) -> bool {
    templates.is_empty() || templates.contains(template)
}

struct Canvas<'a> {
    art: &'a Art,
    face: &'a Face,
    hairline: i32,
    picture: Picture,
    /// The letter that painted each pixel, since pupils keep to the whites and marks to the skin.
    letters: Vec<char>,
}

impl Canvas<'_> {
    fn draw(&mut self, part: &PartDef, rows: &[Arc<str>], anchor: (i32, i32), shift: (i32, i32), cloth: Rgb) {
        let side = PORTRAIT_SIZE as i32;
        for (y, row) in (anchor.1 + part.at.1 + shift.1..).zip(rows) {
            for (x, letter) in (anchor.0 + part.at.0..).zip(row.chars()) {
                for x in [Some(x), part.mirror.then_some(side - 1 - x)].into_iter().flatten().map(|x| x + shift.0) {
                    if letter != '.'
                        && (0..side).contains(&x)
                        && (0..side).contains(&y)
                        && (part.layer != Layer::Hair || y >= self.hairline)
                    {
                        self.paint((y * side + x) as usize, letter, part.layer, cloth);
                    }
                }
            }
        }
    }

    fn paint(&mut self, at: usize, letter: char, layer: Layer, cloth: Rgb) {
        let allowed = match layer {
            Layer::Pupils => self.letters[at] == 'w',
            Layer::Marks => ('1'..='4').contains(&self.letters[at]),
            _ => true,
        };
        let [r, g, b, alpha] = self.picture.pixels[at];
        let see_through = matches!(letter, '*' | '_');
        if !allowed || (see_through && alpha == 0) {
            return;
        }
        self.picture.pixels[at] = opaque(self.art.ink(letter, &self.face.tones, cloth, Rgb([r, g, b])));
        if !see_through {
            self.letters[at] = if layer == Layer::Eyes || letter != 'w' { letter } else { '.' };
        }
    }
}
