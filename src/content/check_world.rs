//! Checks of vaults and regions that need more than one value.

use super::{
    catalog::Catalog,
    merge::{EntryGroup, Report},
    schema::{Legend, VaultDef, VaultEntry},
    sections::Sections,
};

const MAX_VAULT_SIDE: usize = 40;

pub(super) fn all(catalog: &Catalog, sections: &Sections, report: &mut Report) {
    for (def, group) in catalog.vaults.iter().zip(&sections.vaults.list) {
        if def.rows.len() > MAX_VAULT_SIDE || def.rows.iter().any(|row| row.chars().count() > MAX_VAULT_SIDE) {
            report.field(group.place_of("rows"), "rows", format!("a vault is at most {MAX_VAULT_SIDE} cells each way"));
        }
        if !group.is_damaged() {
            check_glyphs(def, group, report);
        }
    }
    for (def, group) in catalog.regions.iter().zip(&sections.regions.list) {
        if catalog.terrain(&def.floor).solid {
            let cause = format!("`{}` is solid, so it cannot be a floor", def.floor);
            report.field(group.place_of("floor"), "floor", cause);
        }
    }
}

fn check_glyphs(def: &VaultDef, group: &EntryGroup<VaultEntry>, report: &mut Report) {
    let is_known = |glyph: char| VaultDef::PLAIN_GLYPHS.contains(glyph) || def.entry(glyph).is_some();
    let unknown = |glyph: char| format!("the glyph {glyph:?} is not in the vault's `legend`");
    for row in &def.rows {
        if let Some(glyph) = row.chars().find(|&glyph| !is_known(glyph)) {
            report.value(group.place_of("rows"), &format!("{row:?}"), unknown(glyph));
        }
    }
    let is_dealt = |entry: &Legend| entry.dealt.is_some();
    for entry in &def.legend {
        let Some(options) = entry.one_of.as_ref().or(entry.dealt.as_ref()) else { continue };
        // Choices are made first and dealing second, so only a choice can lead on, and only to a deal.
        let varies_too_late = |&glyph: &char| {
            def.entry(glyph).is_some_and(|next| next.one_of.is_some() || (is_dealt(entry) && is_dealt(next)))
        };
        let cause = match () {
            _ if entry.one_of.is_some() && is_dealt(entry) => {
                format!("the glyph {:?} has both `one_of` and `dealt`; keep one", entry.glyph)
            }
            _ if options.is_empty() => format!("the glyph {:?} has nothing to become", entry.glyph),
            _ if let Some(glyph) = options.chars().find(|&glyph| !is_known(glyph)) => unknown(glyph),
            _ if let Some(glyph) = options.chars().find(varies_too_late) => {
                format!("the glyph {:?} cannot become {glyph:?}, which varies too", entry.glyph)
            }
            _ => continue,
        };
        report.value(group.place_of("legend"), &format!("{options:?}"), cause);
    }
}
