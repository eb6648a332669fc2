//! Vaults that are never built, or that lack what they are built for, and villagers who cannot be met or helped.

use super::world::report_useless;
use crate::content::{
    catalog::Catalog,
    merge::Report,
    schema::{Mark, Role, VaultDef},
    sections::Sections,
    source::Tier,
};

fn has_mark(vault: &VaultDef, mark: Mark) -> bool {
    vault.legend.iter().any(|entry| entry.mark == Some(mark))
}

fn is_built(catalog: &Catalog, vault: &VaultDef) -> bool {
    let id = &vault.id;
    (!vault.regions.is_empty() && vault.role != Role::Refuge)
        || catalog.regions.iter().any(|region| region.listed_vaults().contains(id) || region.openings.contains(id))
        || catalog.villagers.iter().any(|villager| villager.vault == *id)
        || catalog.terrain.iter().any(|terrain| terrain.climbs.as_ref() == Some(id))
}

pub fn check(catalog: &Catalog, sections: &Sections, report: &mut Report) {
    for (def, group) in catalog.vaults.iter().zip(&sections.vaults.list) {
        // A mod may well take the base game's vaults out of its regions.
        let is_modded = group.last_place().file.source.key.tier != Tier::BASE;
        if is_modded && !is_built(catalog, def) {
            let cause = format!("the vault `{}` is never built: no region lists it", def.id);
            report.field(group.last_place(), "id", cause);
        }
        if def.role == Role::Arena && !has_mark(def, Mark::Guardian) {
            report_useless(group, "role", "no glyph has `mark: Guardian`", report);
        }
    }
    for (def, group) in catalog.villagers.iter().zip(&sections.villagers.list) {
        if catalog.vaults.get(def.vault.as_str()).is_some_and(|vault| !has_mark(vault, Mark::Lost)) {
            report_useless(group, "vault", "no glyph of it has `mark: Lost`", report);
        }
        if def.choices.iter().all(|choice| choice.then.is_none()) {
            report_useless(group, "choices", "none has a `then`, so they stay lost", report);
        }
    }
}
