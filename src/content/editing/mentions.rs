//! Where a file defines ids, and where it names them.

use super::typed::Typed;
use crate::content::schema::{CounterEntry, Kind, Schema, Section, Variable};
use std::ops::Range;

/// The ids that must differ from each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Namespace {
    Entries(Section),
    /// Words that a section's entries are tagged with, and that need no declaring.
    TagsOf(Section),
    Counters,
    DamageKinds,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    Defines(Namespace),
    Names(Kind),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mention {
    /// Of the id alone.
    pub span: Range<usize>,
    pub meaning: Meaning,
    pub is_in_formula: bool,
}

impl Kind {
    /// Where such an id is looked for, in order.
    pub fn namespaces(self) -> &'static [Namespace] {
        use Namespace::{Counters, Entries, TagsOf};
        match self {
            Kind::Item => &[Entries(Section::Items)],
            Kind::Tag => &[Entries(Section::Tags)],
            Kind::ItemOrTag => &[Entries(Section::Items), Entries(Section::Tags)],
            Kind::Affix => &[Entries(Section::Affixes)],
            Kind::Counter | Kind::CreatureCounter => &[Counters],
            Kind::Slot => &[Entries(Section::Slots)],
            Kind::Pool => &[Entries(Section::Pools)],
            Kind::Creature => &[Entries(Section::Creatures)],
            Kind::CreatureOrTag => &[Entries(Section::Creatures), TagsOf(Section::Creatures)],
            Kind::Status => &[Entries(Section::Statuses)],
            Kind::Terrain => &[Entries(Section::Terrain)],
            Kind::TerrainOrTag => &[Entries(Section::Terrain), TagsOf(Section::Terrain)],
            Kind::Substance => &[Entries(Section::Substances)],
            Kind::Matter => &[
                Entries(Section::Terrain),
                Entries(Section::Substances),
                TagsOf(Section::Terrain),
                TagsOf(Section::Substances),
            ],
            Kind::Surge => &[Entries(Section::Surges)],
            Kind::Path => &[Entries(Section::Paths)],
            Kind::Power => &[Entries(Section::Powers)],
            Kind::Calling => &[Entries(Section::Callings)],
            Kind::Vault => &[Entries(Section::Vaults)],
            Kind::Region => &[Entries(Section::Regions)],
            Kind::Villager => &[Entries(Section::Villagers)],
            Kind::Challenge => &[Entries(Section::Challenges)],
            Kind::Emotion => &[Entries(Section::Emotions)],
            Kind::Weather => &[Entries(Section::Weather)],
            Kind::Sprite => &[Entries(Section::Sprites)],
            Kind::Template => &[Entries(Section::PortraitTemplates)],
            Kind::Part => &[Entries(Section::PortraitParts)],
        }
    }
}

impl Meaning {
    pub fn namespaces(&self) -> &[Namespace] {
        match self {
            Meaning::Defines(namespace) => std::slice::from_ref(namespace),
            Meaning::Names(kind) => kind.namespaces(),
        }
    }
}

/// In the order of the text. `document` is a whole file.
pub fn mentions(document: Typed) -> Vec<Mention> {
    let mut found = Vec::new();
    document.walk(&mut Vec::new(), &mut |holders, value| {
        let Some(span) = value.in_quotes() else { return };
        if let Some(meaning) = meaning_of(holders, value) {
            found.push(Mention { span, meaning, is_in_formula: false });
        } else if value.schema.has_formulas() {
            found.extend(formula_words(value).filter_map(|word| {
                let variable = Variable::named(&value.text[word.clone()])?;
                let (kind, id) = variable.reference()?;
                Some(Mention {
                    span: word.end - id.len()..word.end,
                    meaning: Meaning::Names(kind),
                    is_in_formula: true,
                })
            }));
        }
    });
    found
}

fn meaning_of(holders: &[Typed], value: Typed) -> Option<Meaning> {
    let section = || Section::named(holders.get(1)?.name()?);
    let namespace = match (holders, value.name(), value.schema) {
        ([_, _, _], Some("id"), _) => Namespace::Entries(section()?),
        (_, _, Schema::Id(kind)) => return Some(Meaning::Names(kind)),
        ([.., counter], Some("id"), _) if counter.schema.is::<CounterEntry>() => Namespace::Counters,
        ([_, _, _, list], _, Schema::Label) if list.name() == Some("tags") => Namespace::TagsOf(section()?),
        (_, _, Schema::DamageKind) => Namespace::DamageKinds,
        _ => return None,
    };
    Some(Meaning::Defines(namespace))
}

fn is_part_of_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

/// The name that touches `offset` in a formula, which is empty between names. `None` outside a formula.
pub fn formula_word(value: Typed, offset: usize) -> Option<Range<usize>> {
    let span =
        value.in_quotes().filter(|span| value.schema.has_formulas() && (span.start..=span.end).contains(&offset))?;
    let before = &value.text[span.start..offset];
    let after = &value.text[offset..span.end];
    let is_prose = matches!(value.schema, Schema::Template) && before.rfind('{') <= before.rfind('}');
    let start = span.start + before.trim_end_matches(is_part_of_name).len();
    (!is_prose).then(|| start..span.end - after.trim_start_matches(is_part_of_name).len())
}

fn formula_words(value: Typed) -> impl Iterator<Item = Range<usize>> {
    /// A longer string is refused anyway, and would be slow to go through.
    const MAX_LENGTH: usize = 4000;
    let span = value.in_quotes().filter(|span| span.len() <= MAX_LENGTH).unwrap_or_default();
    let starts = value.text[span.clone()].char_indices().map(move |(at, c)| (span.start + at, c));
    let starts =
        starts.filter(move |&(at, c)| (c.is_alphabetic() || c == '_') && !value.text[..at].ends_with(is_part_of_name));
    starts.filter_map(move |(at, _)| formula_word(value, at)).filter(move |word| {
        let is_die = value.text[word.clone()].trim_end_matches(|c: char| c.is_ascii_digit()) == "d";
        !is_die && !value.text[word.end..].trim_start().starts_with('(')
    })
}
