//! The English that descriptions are put together from.

use super::ids::Kind;

/// Wording for descriptions. `names` gives the name that the player knows for an id.
pub trait Phrase {
    fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String;
}

/// Resolves each "(s)" by the number before its noun: "1 turn(s)" becomes "1 turn", and "2 turn(s)" "2 turns".
pub fn agree_with_counts(text: &str) -> String {
    let mut agreed = String::new();
    for part in text.split_inclusive("(s)") {
        let Some(stem) = part.strip_suffix("(s)") else { return agreed + part };
        agreed += stem;
        let count = stem.rsplit(' ').skip(1).find(|&word| word != "more");
        if !matches!(count, Some("1" | "-1")) {
            agreed.push('s');
        }
    }
    agreed
}

/// "a", "a and b", "a, b and c".
pub fn listed(names: &[String]) -> String {
    match names {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => names.concat(),
    }
}
