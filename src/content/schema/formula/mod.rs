//! Formulas: read once into a tree, which is then evaluated without allocating.

mod parse;
mod phrase;
mod quantity;
mod template;
#[cfg(test)]
mod tests;
mod variable;

pub use {
    parse::FormulaError,
    quantity::{Comparison, Computed, Quantity, Roll, Rolled},
    template::Template,
    variable::{Attribute, Party, Variable},
};

use super::{
    ids::Kind,
    values::{Dice, MAX_DICE, MAX_SIDES},
};
use std::{fmt, sync::Arc};

/// Every step is held to this, so that the next cannot overflow.
const MAX_VALUE: i64 = 1_000_000_000;

/// Gives the value of each name.
pub type Read<'a> = &'a dyn Fn(&Variable) -> i32;
/// Gives the values of some names, and leaves the rest for later.
pub type ReadSome<'a> = &'a dyn Fn(&Variable) -> Option<i32>;

#[derive(Clone, Debug, PartialEq)]
pub struct Formula(Arc<Node>);

#[derive(Clone, Debug, PartialEq)]
enum Node {
    Number(i32),
    Variable(Variable),
    Apply(Operator, Box<Node>, Box<Node>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
    Dice,
}

impl Operator {
    fn apply(self, left: i32, right: i32, roll: &mut dyn FnMut(Dice) -> i32) -> i32 {
        let [a, b] = [left, right].map(i64::from);
        let exact = match self {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide => a.checked_div(b).unwrap_or(0),
            Operator::Min => a.min(b),
            Operator::Max => a.max(b),
            Operator::Dice => roll(dice(left, right)).into(),
        };
        within_limit(exact)
    }

    /// How tightly it holds its operands.
    fn rank(self) -> u8 {
        match self {
            Operator::Add | Operator::Subtract => 1,
            Operator::Multiply | Operator::Divide => 2,
            Operator::Dice => 3,
            Operator::Min | Operator::Max => 4,
        }
    }
}

fn within_limit(value: i64) -> i32 {
    value.clamp(-MAX_VALUE, MAX_VALUE) as i32
}

/// With no sides there is nothing to roll.
fn dice(count: i32, sides: i32) -> Dice {
    Dice { count: if sides < 1 { 0 } else { count.clamp(0, MAX_DICE) }, sides: sides.clamp(1, MAX_SIDES), bonus: 0 }
}

impl Node {
    fn of(operator: Operator, left: Node, right: Node) -> Node {
        Node::Apply(operator, Box::new(left), Box::new(right))
    }

    fn evaluate(&self, read: Read, roll: &mut dyn FnMut(Dice) -> i32) -> i32 {
        match self {
            Node::Number(number) => *number,
            Node::Variable(variable) => read(variable),
            Node::Apply(operator, left, right) => {
                operator.apply(left.evaluate(read, roll), right.evaluate(read, roll), roll)
            }
        }
    }

    fn bind(&self, read: ReadSome) -> Node {
        use Operator::{Add, Divide, Multiply, Subtract};
        let Node::Apply(operator, left, right) = self else {
            let value = if let Node::Variable(variable) = self { read(variable) } else { None };
            return value.map_or_else(|| self.clone(), |value| Node::Number(within_limit(value.into())));
        };
        match (*operator, left.bind(read), right.bind(read)) {
            (operator, Node::Number(a), Node::Number(b)) if operator != Operator::Dice => {
                Node::Number(operator.apply(a, b, &mut |_| 0))
            }
            (Add | Subtract, kept, Node::Number(0)) | (Add, Node::Number(0), kept) => kept,
            (Multiply | Divide, kept, Node::Number(1)) | (Multiply, Node::Number(1), kept) => kept,
            (operator, left, right) => Node::of(operator, left, right),
        }
    }

    fn as_dice(&self) -> Option<Dice> {
        let Node::Apply(operator, left, right) = self else {
            return if let Node::Number(bonus) = *self { Some(Dice::plain(bonus)) } else { None };
        };
        let plus = |dice: Dice, add: i32| Dice { bonus: Operator::Add.apply(dice.bonus, add, &mut |_| 0), ..dice };
        match (operator, &**left, &**right) {
            (Operator::Dice, &Node::Number(count), &Node::Number(sides)) => Some(dice(count, sides)),
            (Operator::Add, rest, &Node::Number(add)) | (Operator::Add, &Node::Number(add), rest) => {
                Some(plus(rest.as_dice()?, add))
            }
            (Operator::Subtract, rest, &Node::Number(take)) => Some(plus(rest.as_dice()?, -take)),
            _ => None,
        }
    }

    fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        match self {
            Node::Number(_) => {}
            Node::Variable(variable) => see(variable),
            Node::Apply(_, left, right) => {
                left.variables(see);
                right.variables(see);
            }
        }
    }

    /// In brackets if it holds together less tightly than `least_rank`.
    fn text(&self, least_rank: u8, name: &dyn Fn(&Variable) -> String) -> String {
        let (rank, text) = match self {
            Node::Number(number) => (if *number < 0 { 2 } else { 4 }, number.to_string()),
            Node::Variable(variable) => (3, name(variable)),
            Node::Apply(operator, left, right) => {
                let rank = operator.rank();
                let infix = |sign| format!("{} {sign} {}", left.text(rank, name), right.text(rank + 1, name));
                let call = |word| format!("{word}({}, {})", left.text(0, name), right.text(0, name));
                let text = match operator {
                    Operator::Subtract if **left == Node::Number(0) => format!("-{}", right.text(3, name)),
                    Operator::Add => infix('+'),
                    Operator::Subtract => infix('-'),
                    Operator::Multiply => infix('*'),
                    Operator::Divide => infix('/'),
                    Operator::Min => call("min"),
                    Operator::Max => call("max"),
                    Operator::Dice => format!("{}d{}", left.text(4, name), right.text(4, name)),
                };
                (if matches!(operator, Operator::Min | Operator::Max) { 3 } else { rank }, text)
            }
        };
        if rank < least_rank { format!("({text})") } else { text }
    }
}

impl Formula {
    pub fn roll(&self, read: Read, roll: &mut dyn FnMut(Dice) -> i32) -> i32 {
        self.0.evaluate(read, roll)
    }

    /// With any dice at their mean, rounded down.
    pub fn evaluate(&self, read: Read) -> i32 {
        self.roll(read, &mut |dice| dice.mean() as i32)
    }

    /// With numbers in place of the names that `read` knows, and the arithmetic done that then can be.
    pub fn bind(&self, read: ReadSome) -> Formula {
        Formula(Arc::new(self.0.bind(read)))
    }

    /// The same as plain dice, if it is no more than that.
    fn as_dice(&self) -> Option<Dice> {
        self.0.as_dice()
    }

    pub fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        self.0.variables(see);
    }

    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        self.variables(&mut |variable| {
            if let Some((kind, id)) = variable.reference() {
                see(kind, id);
            }
        });
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.text(0, &Variable::to_string))
    }
}
