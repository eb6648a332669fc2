//! Formulas as they are said to the player.

use super::{Formula, Node, Operator, Variable};
use crate::content::schema::ids::Kind;

type Names<'a> = &'a dyn Fn(Kind, &str) -> String;

impl Node {
    /// The commonest forms have words; the rest are left as arithmetic.
    fn phrase(&self, names: Names) -> String {
        let as_arithmetic = || self.text(3, &|variable| variable.phrase(names)).replace(" * ", " × ");
        let Node::Apply(operator, left, right) = self else { return as_arithmetic() };
        match (operator, &**left, &**right) {
            (Operator::Max, Node::Number(least), rest) | (Operator::Max, rest, Node::Number(least)) => {
                format!("{} (at least {least})", rest.phrase(names))
            }
            (Operator::Min, Node::Number(most), rest) | (Operator::Min, rest, Node::Number(most)) => {
                format!("{} (at most {most})", rest.phrase(names))
            }
            (Operator::Divide, Node::Apply(Operator::Multiply, whole, share), Node::Number(100))
                if matches!(**share, Node::Number(_)) =>
            {
                format!("{}% of {}", share.phrase(names), whole.phrase(names))
            }
            (Operator::Divide, whole, Node::Number(2)) => format!("half of {}", whole.phrase(names)),
            (Operator::Divide, whole, Node::Number(parts @ 3..)) => format!("1/{parts} of {}", whole.phrase(names)),
            _ => as_arithmetic(),
        }
    }
}

impl Formula {
    /// "half of your health".
    pub(super) fn phrase(&self, names: Names) -> String {
        self.0.phrase(names)
    }

    /// The words for a test of a single name against a number, if it has words of its own.
    pub(super) fn phrase_against(&self, sign: &str, other: &Formula, names: Names) -> Option<String> {
        let (Node::Variable(variable), &Node::Number(number)) = (&*self.0, &*other.0) else { return None };
        let least = match sign {
            ">" => Some(number.saturating_add(1)),
            ">=" => Some(number),
            _ => None,
        };
        Some(match (variable, sign, least) {
            (Variable::Distance, "<=" | "==", _) if number == 1 => "the foe is beside you".into(),
            (Variable::Distance, "<=", _) => format!("the foe is within {number} cell(s)"),
            (Variable::Distance, _, Some(least)) => format!("the foe is at least {least} cell(s) away"),
            (Variable::Worn(what), _, Some(least)) => {
                format!("you wear {least} piece(s) of {}", names(Kind::ItemOrTag, what.as_str()))
            }
            (Variable::ItemCharges, _, Some(least)) => format!("it has {least} charge(s) left"),
            (Variable::ItemFuel, ">", _) => format!("it has over {number} turn(s) of fuel"),
            (Variable::Counter(_), _, Some(1)) => format!("it has any {}", variable.phrase(names)),
            (Variable::Counter(_), _, Some(least)) => format!("it has {least} {} or more", variable.phrase(names)),
            _ => return None,
        })
    }
}
