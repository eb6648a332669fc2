//! Conditions in English, where their declared phrase is not enough.

use super::Names;
use crate::content::schema::{phrase::Phrase, vocabulary::Condition};

/// "the foe is stunned or confused", and not "the foe is stunned or the foe is confused".
fn joined(mut phrases: Vec<String>, last_word: &str) -> String {
    const SUBJECTS: [&str; 4] = ["the foe does not count as ", "the foe counts as ", "the foe is not ", "the foe is "];
    let subject_of = |phrase: &String| SUBJECTS.into_iter().find(|subject| phrase.starts_with(subject));
    let shared = phrases
        .first()
        .and_then(subject_of)
        .filter(|&first| phrases.iter().all(|each| subject_of(each) == Some(first)));
    for phrase in phrases.iter_mut().skip(1) {
        phrase.drain(..shared.map_or(0, str::len));
    }
    let last_word = if shared.is_some_and(|subject| subject.contains("not")) { "or" } else { last_word };
    match &phrases[..] {
        [most @ .., last] if !most.is_empty() => format!("{} {last_word} {last}", most.join(", ")),
        _ => phrases.concat(),
    }
}

/// Conditions that must all hold, to follow "while".
pub fn describe_conditions(conditions: &[&Condition], names: Names) -> String {
    let phrase = |condition: &&Condition| match condition {
        Condition::Any(_) if conditions.len() > 1 => format!("either {}", condition.phrase(names)),
        _ => condition.phrase(names),
    };
    joined(conditions.iter().map(phrase).collect(), "and")
}

impl Condition {
    pub fn special_phrase(&self, names: Names) -> Option<String> {
        match self {
            Condition::HpBelow(share) if share.0 >= 1.0 => Some("hurt".into()),
            Condition::Any(options) => Some(joined(options.iter().map(|option| option.phrase(names)).collect(), "or")),
            Condition::Other(inner) if matches!(**inner, Condition::Is(_)) => {
                Some(format!("the foe counts as {}", inner.phrase(names)))
            }
            Condition::Not(inner) => negation(inner, names),
            _ => None,
        }
    }

    /// Whether it holds, if that turns on nothing but a level that is known.
    pub fn settled(&self) -> Option<bool> {
        match self {
            Condition::Test(test) if !test.reads(|_| true) => Some(test.holds(&|_| 0)),
            Condition::Not(inner) => inner.settled().map(|holds| !holds),
            _ => None,
        }
    }
}

fn negation(condition: &Condition, names: Names) -> Option<String> {
    let phrase = condition.phrase(names);
    match condition {
        Condition::Raining => Some("it does not rain".into()),
        Condition::Night => Some("it is day".into()),
        Condition::InDarkness => Some("in the light".into()),
        Condition::Any(_) => Some(format!("neither {}", phrase.replace(" or ", " nor "))),
        Condition::Not(twice) => Some(twice.phrase(names)),
        _ if phrase.contains(" counts as ") => Some(phrase.replacen(" counts as ", " does not count as ", 1)),
        _ => phrase.contains(" is ").then(|| phrase.replacen(" is ", " is not ", 1)),
    }
}

/// A condition with a subject of its own, to follow "if".
pub(super) fn clause(condition: &Condition, names: Names) -> String {
    let phrase = condition.phrase(names);
    let is_of_item = condition
        .mentions(&|part| matches!(part, Condition::Worn | Condition::On | Condition::Cursed | Condition::OnFloor));
    match () {
        _ if phrase.contains(" is ")
            || ["it ", "the foe ", "you "].iter().any(|subject| phrase.starts_with(subject)) =>
        {
            phrase
        }
        _ if is_of_item => format!("it is {phrase}"),
        _ => format!("you are {phrase}"),
    }
}
