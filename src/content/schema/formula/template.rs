//! A modder's own words for a feature, with formulas in braces.

use super::{Formula, FormulaError, ReadSome, Variable, parse::Parser};
use crate::content::schema::{Field, Missing, ids::Kind, phrase::Phrase};
use std::{fmt, str::FromStr, sync::Arc};

/// "Ignores {2 + level} of the foe's defense".
#[derive(Clone, Debug, PartialEq)]
pub struct Template(Arc<[(String, Option<Formula>)]>);

impl FromStr for Template {
    type Err = FormulaError;
    fn from_str(text: &str) -> Result<Template, FormulaError> {
        let mut parts = Vec::new();
        let mut rest = text;
        while let Some((words, opened)) = rest.split_once('{') {
            let start = text[..text.len() - opened.len()].chars().count();
            let unclosed = || FormulaError { character: start - 1, cause: "this `{` has no `}`".into() };
            let (formula, after) = opened.split_once('}').ok_or_else(unclosed)?;
            let placed = |error: FormulaError| FormulaError { character: start + error.character, ..error };
            parts.push((words.to_owned(), Some(Parser::whole(formula, true).map_err(placed)?)));
            rest = after;
        }
        parts.push((rest.to_owned(), None));
        Ok(Template(parts.into()))
    }
}

impl Template {
    fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.0.iter().filter_map(|(_, formula)| formula.as_ref())
    }

    fn filled(&self, fill: impl Fn(&Formula) -> String) -> String {
        self.0.iter().map(|(words, formula)| words.clone() + &formula.as_ref().map(&fill).unwrap_or_default()).collect()
    }
}

impl fmt::Display for Template {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.filled(|formula| format!("{{{formula}}}")))
    }
}

impl Phrase for Template {
    fn phrase(&self, names: &dyn Fn(Kind, &str) -> String) -> String {
        self.filled(|formula| formula.as_dice().map_or_else(|| formula.phrase(names), |dice| dice.to_string()))
    }
}

impl Field for Template {
    type Value = Self;
    fn value(&self, _: &mut Vec<Missing>) -> Self {
        self.clone()
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        for formula in self.formulas() {
            formula.references(see);
        }
    }
    fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        for formula in self.formulas() {
            formula.variables(see);
        }
    }
    fn bind(&mut self, read: ReadSome) {
        if self.formulas().next().is_some() {
            let bind = |(words, formula): &(String, Option<Formula>)| {
                (words.clone(), formula.as_ref().map(|formula| formula.bind(read)))
            };
            self.0 = self.0.iter().map(bind).collect();
        }
    }
}

written_as_text!(Template: "text in quotes");
