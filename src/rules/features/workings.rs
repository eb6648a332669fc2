//! Puts conditions and formulas into words for the trace, as a file would have them and with the values that they read.

use super::scope::Scope;
use crate::{
    content::{Condition, Feature, FeatureData, Field, Trigger, Variable},
    model::{Creatures, Items, TraceLine},
};
use serde::Serialize;

/// As RON, on one line.
pub fn as_written(value: &impl Serialize) -> String {
    ron::ser::to_string_pretty(value, ron::ser::PrettyConfig::new().depth_limit(0)).unwrap_or_default()
}

/// ", with level = 2 and souls = 3", or nothing if no name was read.
pub fn with_values(variables: &[Variable], read: impl Fn(&Variable) -> i32) -> String {
    let mut values: Vec<String> = variables.iter().map(|name| format!("{name} = {}", read(name))).collect();
    values.sort();
    values.dedup();
    if values.is_empty() { String::new() } else { format!(", with {}", values.join(", ")) }
}

fn names_read(condition: &Condition, names: &mut Vec<Variable>) {
    match condition {
        Condition::Test(comparison) => comparison.variables(&mut |name| names.push(name.clone())),
        Condition::Not(inner) => names_read(inner, names),
        Condition::Any(options) => options.iter().for_each(|option| names_read(option, names)),
        _ => {}
    }
}

impl Scope<'_> {
    pub fn test_line(&self, condition: &Condition) -> TraceLine {
        let mut names = Vec::new();
        names_read(condition, &mut names);
        TraceLine::Test(as_written(condition) + &with_values(&names, |name| self.read(name)), self.holds(condition))
    }

    /// Whose it is, each of its conditions, and each of its formulas.
    pub fn workings(&self, feature: &Feature) -> Vec<TraceLine> {
        let world = self.world;
        let holder = self.holder().map(|holder| match world.is_player(holder) {
            true => "you".to_owned(),
            false => world.species(holder).name(),
        });
        let owner = match (self.item, holder) {
            (Some(item), Some(holder)) => format!("{} (on {holder})", world.def(item).name),
            (Some(item), None) => world.def(item).name.to_string(),
            (None, holder) => holder.unwrap_or_default(),
        };
        let (kind, id) = feature.key();
        let id = id.map(|id| format!(" \"{id}\"")).unwrap_or_default();
        let moment = Trigger::of(feature).map(|trigger| format!(" on {}", as_written(&trigger.on))).unwrap_or_default();
        let mut lines = vec![TraceLine::Feature(format!("{owner}: {kind}{id}{moment}"))];
        lines.extend(feature.when().iter().map(|condition| self.test_line(condition)));
        let workings = feature.workings(&|name| Some(self.read(name)));
        lines.extend(
            workings.iter().map(|[field, formula, value]| TraceLine::Number(format!("{field}: {formula} = {value}"))),
        );
        if !feature.variables().is_empty() {
            lines.push(TraceLine::Number(with_values(feature.variables(), |name| self.read(name))[2..].into()));
        }
        lines
    }
}
