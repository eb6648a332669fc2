//! Music, and the noises of creatures that are not seen.

use super::{
    ids::{CreatureOrTag, Label, RegionId},
    values::{Int, Share, Text},
};
use std::{fmt, str::FromStr, sync::Arc};

pub const MAX_VOICES: usize = 16;
const MAX_CHORD: usize = 4;
const MAX_WORDS: usize = 4000;

section! {
    /// The last piece that fits the occasion and the region is played, and one that names the region before one that names none.
    MusicDef from MusicEntry as "music" {
        id: Label = required,
        occasion: Occasion = empty,
        regions: Vec<RegionId> = empty,
        /// Beats a minute.
        tempo: Int<30, 240> = { 80 },
        voices: Vec<VoiceEntry> = required,
    }
}

choice! {
    Occasion {
        Exploring,
        Guardian,
        /// The goal is being carried back.
        Finale,
        Opening,
        Victory,
    }
}

choice! { Instrument { Pluck, Bell, Pad, Flute, Horn, Bass, Drum, Tick } }

record! {
    /// Each loops by itself.
    Voice from VoiceEntry as "voices" {
        instrument: Instrument = required,
        notes: Melody = required,
        /// Words to a beat.
        steps: Int<1, 8> = { 1 },
        volume: Share = { 0.4 },
        pan: Int<-100, 100> = empty,
        /// It sounds while danger is between these.
        from: Share = empty,
        until: Share = { 1.0 },
    }
}

section! {
    /// The last that fits a creature is used.
    NoiseDef from NoiseEntry as "noise" {
        id: Label = required,
        /// With none, it fits every creature.
        of: Vec<CreatureOrTag> = empty,
        caption: Text = required,
        instrument: Instrument = empty,
        notes: Melody = empty,
        /// Words a second.
        pace: Int<1, 30> = { 8 },
    }
}

/// Words such as `c4`, `f#3+a3`, `-` (hold) and `.` (rest). A `|` is only for the reader.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Melody {
    text: Arc<str>,
    steps: Arc<[Chord]>,
}

/// What begins on one step. A rest, or a step that only holds, has no keys.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chord {
    /// As MIDI counts them: 60 is middle C.
    pub keys: Vec<u8>,
    pub steps: u32,
}

impl Melody {
    pub fn steps(&self) -> &[Chord] {
        &self.steps
    }
}

fn key_of(note: &str) -> Option<u8> {
    let (letter, accidental, octave) = match *note.as_bytes() {
        [letter, octave] => (letter, 0, octave),
        [letter, b'#', octave] => (letter, 1, octave),
        [letter, b'b', octave] => (letter, -1, octave),
        _ => return None,
    };
    let degree = b"c.d.ef.g.a.b".iter().position(|&known| known != b'.' && known == letter.to_ascii_lowercase())?;
    (b'1'..=b'7').contains(&octave).then(|| (12 * (octave - b'0' + 1) + degree as u8).saturating_add_signed(accidental))
}

impl FromStr for Melody {
    type Err = String;
    fn from_str(text: &str) -> Result<Melody, String> {
        let mut steps: Vec<Chord> = Vec::new();
        let mut last_begun = 0;
        for word in text.split(|letter: char| letter.is_whitespace() || letter == '|').filter(|word| !word.is_empty()) {
            let number = steps.len() + 1;
            if number > MAX_WORDS {
                return Err(format!("these notes are more than the limit of {MAX_WORDS} words"));
            }
            let keys = match word {
                "-" | "." => Some(Vec::new()),
                _ => word.split('+').map(key_of).collect::<Option<Vec<u8>>>().filter(|keys| keys.len() <= MAX_CHORD),
            };
            let keys = keys.ok_or_else(|| {
                format!(
                    "word {number} of these notes, {word:?}, is not `-`, `.`, a note such as `c4` or `f#3` in octaves 1 to 7, or up to {MAX_CHORD} joined by `+`"
                )
            })?;
            if word != "-" {
                last_begun = steps.len();
            }
            steps.push(Chord { keys, steps: 0 });
            steps[last_begun].steps += 1;
        }
        Ok(Melody { text: text.into(), steps: steps.into() })
    }
}

impl fmt::Display for Melody {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

written_as_text!(Melody: "notes in quotes, like \"c4 - e4 .\"");
verbatim!(Melody);
has_schema! { Melody => super::Schema::Melody, }

#[cfg(test)]
mod tests {
    use super::Melody;

    #[test]
    fn notes_are_held_rested_and_joined() {
        let melody: Melody = "- c4 - -|Bb3+f#4 . -".parse().unwrap();
        let steps: Vec<_> = melody.steps().iter().map(|chord| (&chord.keys[..], chord.steps)).collect();
        assert_eq!(steps, [(&[][..], 1), (&[60], 3), (&[], 0), (&[], 0), (&[58, 66], 1), (&[], 2), (&[], 0)]);
    }

    #[test]
    fn a_bad_word_is_named_and_counted() {
        for word in ["h4", "c8", "c", "c4+", "é4", ".4", "c4+d4+e4+f4+g4"] {
            let error = format!("c4 | {word}").parse::<Melody>().unwrap_err();
            assert!(error.starts_with(&format!("word 2 of these notes, {word:?}")), "{error}");
        }
    }
}
