//! Warnings: content that loads, but can never act or cannot be what was meant.
//!
//! Each holds for certain or very nearly, since a warning that cries wolf teaches modders to ignore the rest.

mod conditions;
mod damage_kinds;
mod ids;
mod items;
mod powers;
mod vaults;
mod world;

use super::{
    catalog::Catalog,
    merge::{EntryGroups, Report},
    problem::Problem,
    schema::ItemEntry,
    sections::Sections,
};

pub(super) fn all(catalog: &Catalog, sections: &Sections, tags: &EntryGroups<ItemEntry>) -> Vec<Problem> {
    let mut report = Report::default();
    for (def, group) in catalog.items.iter().zip(&sections.items.list) {
        items::check(catalog, def, group, tags, &mut report);
    }
    world::check(catalog, sections, &mut report);
    vaults::check(catalog, sections, &mut report);
    powers::check(catalog, sections, &mut report);
    ids::near_misses(sections, tags, &mut report);
    damage_kinds::near_misses(catalog, sections, &mut report);
    ids::former_ids(tags, &mut report);
    for section in sections.all() {
        ids::former_ids(section, &mut report);
    }
    report.0
}
