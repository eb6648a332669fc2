//! A level that is one vault: the climb to the lamp, or whatever a script asks for.

use super::{
    layout::Layout,
    plan::{Area, Plan},
};
use crate::{
    content::{Catalog, RegionDef, VaultDef},
    model::{Cell, Rng},
};
use std::sync::Arc;

/// One that has a `start` stands in the region's lowest band, if there is any. Otherwise it has a passage all round.
pub fn draw(catalog: &Arc<Catalog>, region: &Arc<RegionDef>, depth: i32, vault: &Arc<VaultDef>, mut rng: Rng) -> Plan {
    const MARGIN: i32 = 2;
    let layout = Layout::upright(vault, &mut rng);
    let area = Area::of(&layout, Cell::new(MARGIN, MARGIN));
    let Area { width, height, .. } = area.grown(MARGIN);
    let mut plan = Plan::new(catalog, region, depth, (width, height), rng);
    let has_start = vault.legend.iter().any(|entry| entry.start);
    match region.bands.iter().min_by(|a, b| a.above.total_cmp(&b.above)).filter(|_| has_start) {
        Some(band) => {
            for cell in plan.level.cells() {
                plan.level.set(cell, &band.terrain, catalog);
                plan.level.set_sky(cell, true);
            }
        }
        None => {
            for cell in area.grown(1).cells() {
                plan.carve(cell);
            }
        }
    }
    plan.level.start = Cell::new(1, 1);
    plan.draw_vault(&layout, area.corner);
    if let Some(&(_, outside)) = plan.entrances.first().filter(|_| !has_start) {
        plan.level.start = outside;
    }
    plan.level.whole_vault = Some(vault.id.clone());
    plan.villager = catalog.villagers.iter().find(|villager| villager.vault == vault.id).cloned();
    plan.has_guardian = true;
    plan
}
