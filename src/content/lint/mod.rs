//! Warnings: content that loads, but can never act or cannot be what was meant.
//!
//! Each holds for certain or very nearly, since a warning that cries wolf teaches modders to ignore the rest.

mod conditions;
mod ids;
mod items;
mod world;

pub(super) use ids::former_ids;

use super::{
    Catalog, ItemEntry, Problem,
    library::Sections,
    merge::{Report, Stacks},
};

pub(super) fn all(catalog: &Catalog, sections: &Sections, tags: &Stacks<ItemEntry>) -> Vec<Problem> {
    let mut report = Report::default();
    for (def, stack) in catalog.items.iter().zip(&sections.items.list) {
        items::check(catalog, def, stack, tags, &mut report);
    }
    world::check(catalog, sections, &mut report);
    ids::near_misses(sections, tags, &mut report);
    ids::former_ids(tags, &mut report);
    sections.lint_former_ids(&mut report);
    report.0
}
