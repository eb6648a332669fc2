//! `expect PATH OPERATOR VALUE`.

use super::{
    Fault, Script,
    print::{TOPICS, cell_json, state_json, topic_json},
    words::Words,
};
use crate::{
    content::did_you_mean,
    seen::{Cell, Session},
};
use serde_json::Value;
use std::cmp::Ordering;

#[derive(Clone, Copy)]
enum Operator {
    Equal(bool),
    Contains(bool),
    Order(&'static [Ordering]),
}

const OPERATORS: [(&str, Operator); 8] = [
    ("==", Operator::Equal(true)),
    ("!=", Operator::Equal(false)),
    ("<", Operator::Order(&[Ordering::Less])),
    (">", Operator::Order(&[Ordering::Greater])),
    ("<=", Operator::Order(&[Ordering::Less, Ordering::Equal])),
    (">=", Operator::Order(&[Ordering::Greater, Ordering::Equal])),
    ("contains", Operator::Contains(true)),
    ("lacks", Operator::Contains(false)),
];

impl Script {
    pub(super) fn expect(&mut self, words: &mut Words, session: &mut Session) -> Result<(), Fault> {
        let path = words.word("a path such as player.hp")?;
        let (span, _) = words.fault("");
        let followed = if self.is_only_checked { fixed_part(path) } else { path };
        let found = self.follow(followed, session).map_err(|cause| words.fault(cause));
        let symbol = words.peek().unwrap_or_default();
        let operator = words.one_of("operator", &OPERATORS)?;
        let (text, quoted) = words.text("a value")?;
        let wanted = serde_json::from_str(&text).ok().filter(|_| !quoted).unwrap_or_else(|| Value::from(text.as_str()));
        let found = found?;
        if self.is_only_checked {
            return Ok(());
        }
        let holds = match operator {
            Operator::Equal(sense) => equal(&found, &wanted) == sense,
            Operator::Contains(sense) => contains(&found, &wanted, &text) == sense,
            Operator::Order(allowed) => {
                let (found, wanted) = found.as_f64().zip(wanted.as_f64()).ok_or_else(|| {
                    words.fault(format!("`{symbol}` compares numbers, but {path} is {found} and the value is {wanted}"))
                })?;
                allowed.contains(&found.total_cmp(&wanted))
            }
        };
        let shown: String = found.to_string().chars().take(600).collect();
        if holds { Ok(()) } else { Err((span, format!("expected {path} {symbol} {wanted}, but it is {shown}"))) }
    }

    pub(super) fn follow(&self, path: &str, session: &mut Session) -> Result<Value, String> {
        let steps: Vec<&str> = path.split('.').collect();
        let (mut json, steps) = match &steps[..] {
            ["cell", x, y, rest @ ..] => {
                let cell =
                    x.parse().ok().zip(y.parse().ok()).and_then(|(x, y)| cell_json(&mut session.game, Cell::new(x, y)));
                (cell.ok_or("expected cell.X.Y, for a cell on the map")?, rest)
            }
            [topic, rest @ ..] if TOPICS.contains(topic) => {
                (topic_json(&session.game, topic).unwrap_or_default(), rest)
            }
            all => (state_json(session.seen(), self.printed), all),
        };
        for &step in steps {
            json = match json {
                Value::Array(list) if matches!(step, "length" | "len") => list.len().into(),
                Value::Array(list) => {
                    let length = list.len();
                    step.parse()
                        .ok()
                        .and_then(|index| list.into_iter().nth(index))
                        .ok_or(format!("`{step}` is not in a list of {length}, in {path}"))?
                }
                Value::Object(mut fields) => {
                    let hint = did_you_mean(step, fields.keys().map(String::as_str));
                    fields.remove(step).ok_or(format!("there is no `{step}` in {path}{hint}"))?
                }
                plain => return Err(format!("there is no `{step}` in {plain}, in {path}")),
            };
        }
        Ok(json)
    }
}

/// As much of a path as is there in every game.
fn fixed_part(path: &str) -> &str {
    let ends: Vec<usize> = path.match_indices('.').map(|(at, _)| at).chain([path.len()]).collect();
    match &path[..ends[0]] {
        "cell" => "turn",
        list @ ("pack" | "floor" | "creatures" | "log") => list,
        _ => &path[..ends[1.min(ends.len() - 1)]],
    }
}

/// 1 and 1.0 are equal.
fn equal(found: &Value, wanted: &Value) -> bool {
    match (found, wanted) {
        (Value::Number(a), Value::Number(b)) => a.as_f64() == b.as_f64(),
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| equal(a, b)),
        _ => found == wanted,
    }
}

/// Text contains its substrings. A list or an object contains what any of its values does.
fn contains(found: &Value, wanted: &Value, text: &str) -> bool {
    match found {
        Value::String(found) => found.contains(text),
        Value::Array(list) => list.iter().any(|each| contains(each, wanted, text)),
        Value::Object(fields) => fields.values().any(|each| contains(each, wanted, text)),
        plain => equal(plain, wanted),
    }
}
