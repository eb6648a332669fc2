//! English articles and plurals.

use crate::content::{CreatureDef, Look, TerrainDef};

pub fn with_article(name: &str) -> String {
    let begins = |start: &&str| name.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
    let sounds_like_vowel = match name.bytes().next().map(|first| first.to_ascii_lowercase()) {
        Some(b'a' | b'i') => true,
        Some(b'e' | b'o' | b'u') => !["unic", "unif", "unio", "uniq", "unit", "use", "eu", "one"].iter().any(begins),
        Some(b'h') => ["hour", "honest", "heir"].iter().any(begins),
        _ => false,
    };
    [if sounds_like_vowel { "an " } else { "a " }, name].concat()
}

/// The words up to the head noun, and the rest.
fn split_after_head(name: &str) -> (&str, &str) {
    const TAILS: [&str; 6] = [" of ", " titled ", " marked ", " +", " -", " ("];
    let mut spaces = name.match_indices(' ').map(|(at, _)| at);
    let head_end = spaces.find(|&at| TAILS.iter().any(|tail| name[at..].starts_with(tail)));
    name.split_at(head_end.unwrap_or(name.len()))
}

pub fn sounds_plural(name: &str) -> bool {
    let (head, _) = split_after_head(name);
    head.ends_with('s') && !["ss", "us", "is", "as", "'s"].iter().any(|ending| head.ends_with(ending))
}

/// Pluralises the head noun: "potions of fire", "scrolls titled …", "Longswords +1".
pub fn plural(name: &str) -> String {
    let (head, tail) = split_after_head(name);
    let irregular = [
        ("knife", "knives"),
        ("staff", "staves"),
        ("leaf", "leaves"),
        ("loaf", "loaves"),
        ("tooth", "teeth"),
        ("fish", "fish"),
    ];
    let ends = |endings: &[&str]| endings.iter().any(|ending| head.ends_with(ending));
    let head = match irregular.iter().find_map(|(one, many)| Some(format!("{}{many}", head.strip_suffix(one)?))) {
        Some(irregular) => irregular,
        None if ends(&["ss", "us", "x", "z", "ch", "sh"]) => format!("{head}es"),
        None if ends(&["s"]) => head.into(),
        None if ends(&["y"]) && !ends(&["ay", "ey", "oy", "uy"]) => format!("{}ies", &head[..head.len() - 1]),
        None => format!("{head}s"),
    };
    head + tail
}

pub fn capitalized(text: &str) -> String {
    let mut rest = text.chars();
    let mut capitalized = String::with_capacity(text.len());
    capitalized.extend(rest.next().into_iter().flat_map(char::to_uppercase));
    capitalized + rest.as_str()
}

/// "a dart trap", "caltrops", "lava".
pub fn terrain_noun(terrain: &TerrainDef) -> String {
    let name = terrain.name();
    let is_countable = terrain.hidden || (terrain.look == Look::Fixture && !terrain.fire);
    if is_countable && !sounds_plural(&name) { with_article(&name) } else { name }
}

/// "an orc", or a proper name alone.
pub fn creature_noun(species: &CreatureDef) -> String {
    if species.proper { species.name() } else { with_article(&species.name()) }
}
