//! English articles and plurals.

use crate::content::{CreatureDef, Look, TerrainDef};

pub fn with_article(name: &str) -> String {
    let lower = name.to_lowercase();
    let sounds_like_consonant =
        ["unic", "unif", "unio", "uniq", "unit", "use", "eu", "one"].iter().any(|start| lower.starts_with(start));
    let sounds_like_vowel = lower.starts_with(['a', 'e', 'i', 'o', 'u'])
        || ["hour", "honest", "heir"].iter().any(|start| lower.starts_with(start));
    format!("{} {name}", if sounds_like_vowel && !sounds_like_consonant { "an" } else { "a" })
}

/// The words up to the head noun, and the rest.
fn split_after_head(name: &str) -> (&str, &str) {
    let head_end = [" of ", " titled ", " marked ", " +", " -", " ("].iter().filter_map(|tail| name.find(tail)).min();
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
    let mut chars = text.chars();
    chars.next().map_or_else(String::new, |first| first.to_uppercase().chain(chars).collect())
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
