//! Reads a formula's text, or says at which character it goes wrong.

use super::{Attribute, Formula, MAX_VALUE, Node, Operator, Variable};
use crate::content::{
    problem::did_you_mean,
    schema::values::{MAX_DICE, MAX_SIDES},
};
use std::{fmt, sync::Arc};

const MAX_LENGTH: usize = 400;
const MAX_NESTING: usize = 32;
const PREFIX: &str = "bad formula at character ";

#[derive(Clone, Debug, PartialEq)]
pub struct FormulaError {
    /// Counted from 0.
    pub character: usize,
    pub cause: String,
}

impl fmt::Display for FormulaError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{PREFIX}{}: {}", self.character + 1, self.cause)
    }
}

impl FormulaError {
    /// Serde passes on only an error's text, so the place is read back from that.
    pub fn from_message(message: &str) -> Option<FormulaError> {
        let (character, cause) = message.strip_prefix(PREFIX)?.split_once(": ")?;
        Some(FormulaError { character: character.parse::<usize>().ok()?.checked_sub(1)?, cause: cause.into() })
    }
}

pub(super) struct Parser<'a> {
    text: &'a str,
    at: usize,
    nesting: usize,
    allows_dice: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, allows_dice: bool) -> Result<Parser<'a>, FormulaError> {
        let parser = Parser { text, at: 0, nesting: 0, allows_dice };
        if text.len() > MAX_LENGTH {
            return Err(parser.error(0, format!("it is longer than the limit of {MAX_LENGTH} bytes")));
        }
        Ok(parser)
    }

    pub fn whole(text: &str, allows_dice: bool) -> Result<Formula, FormulaError> {
        let mut parser = Parser::new(text, allows_dice)?;
        let formula = parser.formula()?;
        parser.end()?;
        Ok(formula)
    }

    pub fn formula(&mut self) -> Result<Formula, FormulaError> {
        Ok(Formula(Arc::new(self.sum()?)))
    }

    pub fn end(&mut self) -> Result<(), FormulaError> {
        if self.rest().is_empty() { Ok(()) } else { Err(self.expected("one of + - * /, or the end")) }
    }

    pub fn accept(&mut self, sign: &str) -> bool {
        let is_next = self.rest().starts_with(sign);
        self.at += if is_next { sign.len() } else { 0 };
        is_next
    }

    pub fn expected(&mut self, what: &str) -> FormulaError {
        let cause = match self.rest().chars().next() {
            Some(found) => format!("expected {what}, and not `{found}`"),
            None => format!("it ends where {what} should come"),
        };
        self.error(self.at, cause)
    }

    fn error(&self, at: usize, cause: String) -> FormulaError {
        FormulaError { character: self.text[..at].chars().count(), cause }
    }

    /// Skips any spaces.
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn sum(&mut self) -> Result<Node, FormulaError> {
        self.chain([("+", Operator::Add), ("-", Operator::Subtract)], Parser::product)
    }

    fn product(&mut self) -> Result<Node, FormulaError> {
        self.chain([("*", Operator::Multiply), ("/", Operator::Divide)], Parser::signed)
    }

    fn chain(
        &mut self,
        operators: [(&str, Operator); 2],
        operand: fn(&mut Self) -> Result<Node, FormulaError>,
    ) -> Result<Node, FormulaError> {
        let mut node = operand(self)?;
        while let Some((_, operator)) = operators.into_iter().find(|(sign, _)| self.accept(sign)) {
            node = Node::of(operator, node, operand(self)?);
        }
        Ok(node)
    }

    fn signed(&mut self) -> Result<Node, FormulaError> {
        let mut is_negative = false;
        while let Some(sign) = ["-", "+"].into_iter().find(|sign| self.accept(sign)) {
            is_negative ^= sign == "-";
        }
        Ok(match self.dice()? {
            Node::Number(number) if is_negative => Node::Number(-number),
            node if is_negative => Node::of(Operator::Subtract, Node::Number(0), node),
            node => node,
        })
    }

    fn is_at_dice_sign(&mut self) -> bool {
        let sides = self.rest().strip_prefix(['d', 'D']);
        sides.is_some_and(|sides| sides.starts_with(|c: char| c.is_ascii_digit() || c == '('))
    }

    fn dice(&mut self) -> Result<Node, FormulaError> {
        let start = self.text.len() - self.rest().len();
        let count = if self.is_at_dice_sign() { Node::Number(1) } else { self.atom()? };
        if !self.is_at_dice_sign() {
            return Ok(count);
        }
        if !self.allows_dice {
            return Err(self.error(start, "nothing is rolled here, so there can be no dice".into()));
        }
        self.at += 1;
        let sides = self.atom()?;
        let is_beyond = |node: &Node, most: i32| matches!(*node, Node::Number(n) if !(1..=most).contains(&n));
        if is_beyond(&count, MAX_DICE) || is_beyond(&sides, MAX_SIDES) {
            let cause = format!("these dice are out of range: 1 to {MAX_DICE} dice of 1 to {MAX_SIDES} sides");
            return Err(self.error(start, cause));
        }
        Ok(Node::of(Operator::Dice, count, sides))
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let word = &rest[..rest.find(|c| !belongs(c)).unwrap_or(rest.len())];
        self.at += word.len();
        word
    }

    fn atom(&mut self) -> Result<Node, FormulaError> {
        let rest = self.rest();
        let start = self.at;
        if self.accept("(") {
            return self.bracketed(None);
        }
        if rest.starts_with(|c: char| c.is_ascii_digit()) {
            let number = self.take_while(|c| c.is_ascii_digit()).parse::<i64>().ok();
            return match number.filter(|&number| number <= MAX_VALUE) {
                _ if self.text[self.at..].starts_with('.') => {
                    Err(self.error(start, "there are only whole numbers; for a half, divide by 2 last".into()))
                }
                Some(number) => Ok(Node::Number(number as i32)),
                None => Err(self.error(start, format!("this number is over the limit of {MAX_VALUE}"))),
            };
        }
        let name = self.take_while(|c| c.is_alphanumeric() || c == '_' || c == '.');
        match name {
            "" => Err(self.expected("a number, a name or `(`")),
            "min" if self.accept("(") => self.bracketed(Some(Operator::Min)),
            "max" if self.accept("(") => self.bracketed(Some(Operator::Max)),
            _ if self.accept("(") => {
                let hint = did_you_mean(name, ["min", "max"]);
                Err(self.error(start, format!("unknown function `{name}`: there are only `min` and `max`{hint}")))
            }
            _ => Variable::named(name).map(Node::Variable).ok_or_else(|| self.error(start, unknown_name(name))),
        }
    }

    /// What follows an opening bracket: one value, or for a function two or more.
    fn bracketed(&mut self, function: Option<Operator>) -> Result<Node, FormulaError> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(self.error(self.at - 1, format!("brackets nest at most {MAX_NESTING} deep")));
        }
        let mut node = self.sum()?;
        if let Some(function) = function {
            if !self.rest().starts_with(',') {
                return Err(self.expected("a comma and a second value"));
            }
            while self.accept(",") {
                node = Node::of(function, node, self.sum()?);
            }
        }
        self.nesting -= 1;
        if self.accept(")") { Ok(node) } else { Err(self.expected("`)`")) }
    }
}

fn unknown_name(name: &str) -> String {
    let (_, last) = name.split_once('.').unwrap_or_default();
    let endings = || Attribute::names().map(|name| name as &str).chain((!last.is_empty()).then_some(last));
    let of_parties =
        ["holder", "other"].into_iter().flat_map(|party| endings().map(move |end| format!("{party}.{end}")));
    let known: Vec<String> = Variable::names().map(String::from).chain(of_parties).collect();
    format!("unknown name `{name}`{}", did_you_mean(name, known.iter().map(String::as_str)))
}
