//! Effects in English, where their declared phrase is not enough.

use super::{Names, WHOM, conditions::clause};
use crate::content::schema::{
    formula::Rolled,
    ids::{CounterId, DamageType},
    phrase::{Phrase, listed},
    values::MILLION,
    vocabulary::{Condition, Effect},
};

/// "deals 2d6 damage to the foe and leaves them burning for 3 turns".
pub fn describe_effects(effects: &Vec<Effect>, whom: &str, names: Names) -> String {
    name_whom(&effects.phrase(names), whom)
}

pub(super) fn name_whom(phrase: &str, whom: &str) -> String {
    phrase.replacen(WHOM, whom, 1).replace(WHOM, if whom == "you" { "you" } else { "them" })
}

/// "leaves you strong for 5 turns and hasted for 3 turns", with the verb once.
pub(super) fn with_statuses_joined(phrases: Vec<String>) -> Vec<String> {
    let verb = format!("leaves {WHOM} ");
    let is_status = |phrase: &String| phrase.starts_with(&verb) && !phrase.contains([',', '(']);
    let join = |run: &[String]| match run {
        [only] => only.clone(),
        _ => verb.clone() + &listed(&run.iter().map(|phrase| phrase[verb.len()..].to_owned()).collect::<Vec<_>>()),
    };
    phrases.chunk_by(|one, next| is_status(one) && is_status(next)).map(join).collect()
}

impl Effect {
    pub fn special_phrase(&self, names: Names) -> Option<String> {
        let is_damage = |counter: &CounterId| counter.as_str() == CounterId::AMOUNT;
        Some(match self {
            Effect::Harm(kind, roll) if kind.as_str() == DamageType::BLOW => Effect::Damage(roll.clone()).phrase(names),
            Effect::Cure(status) if status.phrase(names).ends_with("ing") => {
                format!("stops {WHOM} {}", status.phrase(names))
            }
            Effect::Push(Rolled::Plain(cells @ ..0)) => format!("pulls {WHOM} {} cell(s) closer", -cells),
            Effect::Feed(Rolled::Plain(turns @ ..0)) => format!("takes away {} turn(s) of food", -turns),
            Effect::Refuel(Rolled::Plain(turns @ ..0)) => format!("burns {} turn(s) of fuel", -turns),
            Effect::Refuel(Rolled::Plain(MILLION)) => "fills it with fuel".into(),
            Effect::Repair(Rolled::Plain(MILLION)) => "mends it".into(),
            Effect::Recharge(Rolled::Plain(MILLION)) => "restores all its charges".into(),
            Effect::Upgrade(Rolled::Plain(levels @ ..0)) => format!("takes away {} level(s)", -levels),
            Effect::Strike(Rolled::Plain(100)) => format!("strikes {WHOM}"),
            Effect::Release(substance, Rolled::Plain(..100)) => {
                format!("lets out a little {}", substance.phrase(names))
            }
            Effect::Release(substance, Rolled::Plain(amount)) => {
                format!("lets out {} cell(s) of {}", (amount + 99) / 100, substance.phrase(names))
            }
            Effect::Hasten(Rolled::Plain(turns @ ..0)) => format!("puts off the next surge by {} turn(s)", -turns),
            Effect::Hasten(Rolled::Plain(1000)) => "calls the next surge at once".into(),
            Effect::Boost(stat, Rolled::Plain(add @ ..0)) => {
                format!("takes {} {} from {WHOM} for good", -add, stat.label())
            }
            Effect::Set(counter, Rolled::Plain(0)) if is_damage(counter) => "stops all the damage".into(),
            Effect::Set(counter, amount) if is_damage(counter) => {
                format!("makes that {}", amount.phrase(names))
            }
            Effect::Add(counter, _) | Effect::Set(counter, _) if counter.phrase(names).is_empty() => String::new(),
            Effect::Set(counter, Rolled::Plain(0)) => format!("loses all {}", counter.phrase(names)),
            Effect::Add(counter, Rolled::Plain(less @ ..0)) => {
                format!("takes {} from {}", -less, counter.phrase(names))
            }
            Effect::OnUser(effects) => effects.phrase(names).replace(WHOM, "you"),
            Effect::OnSummoned(effects) => effects.phrase(names).replace(WHOM, "it"),
            Effect::If(condition, then, otherwise) => {
                either(condition, then.phrase(names), otherwise.phrase(names), names)
            }
            Effect::Repeat(Rolled::Plain(0), _) => String::new(),
            Effect::Repeat(Rolled::Plain(1), effects) => effects.phrase(names),
            Effect::OneOf(options) if options.iter().flatten().all(|effect| matches!(effect, Effect::Imbue(_))) => {
                "gives it an affix at random".into()
            }
            Effect::OneOf(options) if options.len() > 5 => format!("does one of {} things", options.len()),
            _ => return None,
        })
    }
}

fn either(condition: &Condition, then: String, otherwise: String, names: Names) -> String {
    let only = |effects: String, condition: &Condition| format!("{effects} (if {})", clause(condition, names));
    match (condition.settled(), then.is_empty(), otherwise.is_empty()) {
        (Some(true), ..) | (None, true, true) => then,
        (Some(false), ..) => otherwise,
        (None, false, true) => only(then, condition),
        (None, true, false) => only(otherwise, &Condition::Not(Box::new(condition.clone()))),
        (None, false, false) => format!("{then} if {}, or else {otherwise}", clause(condition, names)),
    }
}
