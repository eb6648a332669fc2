//! The island: its buildings are sited first, and the land is raised around them.

use super::{
    layout::Layout,
    plan::{Area, Plan},
};
use crate::{
    content::{Catalog, RegionDef, Site},
    model::{Cell, Rng},
};
use std::sync::Arc;

const SIZE: (i32, i32) = (76, 56);

pub fn draw(catalog: &Arc<Catalog>, region: &Arc<RegionDef>, depth: i32, rng: Rng) -> Plan {
    let mut plan = Plan::new(catalog, region, depth, SIZE, rng);
    plan.level.start = Cell::new(SIZE.0 / 2, SIZE.1 / 2);
    let sites = choose_sites(&mut plan);
    raise_land(&mut plan, &sites);
    for (vault, area) in sites.iter() {
        plan.draw_vault(vault, area.corner);
    }
    let ground =
        region.bands.iter().max_by(|a, b| a.above.total_cmp(&b.above)).map_or(&region.floor, |band| &band.terrain);
    plan.lay_patches(&region.patches, ground);
    plan.scatter(&region.scatter);
    let rough = plan.noise(4);
    let road = region.road.as_ref().unwrap_or(ground);
    for (_, area) in &sites {
        let open = area.cells().filter(|&cell| plan.level.is_plain(cell));
        let Some(from) = open.min_by_key(|cell| cell.distance_squared(area.middle())) else { continue };
        let cost = |cell: Cell| match plan.level.terrain(cell) {
            terrain if terrain.id == *road => 1,
            terrain if terrain.wet => 30,
            _ => 4 + (rough(cell).abs() * 6.0) as i32,
        };
        let start = plan.level.start;
        for cell in plan.route(from, |cell| cell == start, cost) {
            plan.set(cell, road);
        }
    }
    plan
}

fn choose_sites(plan: &mut Plan) -> Vec<(Layout, Area)> {
    let mut sites: Vec<(Layout, Area)> = Vec::new();
    for vault in plan
        .region
        .clone()
        .listed_vaults()
        .iter()
        .filter_map(|id| plan.catalog.vaults.get(id.as_str()).cloned())
        .collect::<Vec<_>>()
    {
        let layout = Layout::upright(&vault, &mut plan.rng);
        let (width, height) = layout.size();
        let wanted = match vault.site {
            Site::Middle => 0.0,
            Site::Coast => 0.76,
            Site::Anywhere => 0.62,
        };
        let centred_on = |cell: Cell| Area { corner: cell - Cell::new(width / 2, height / 2), width, height };
        let mut cells: Vec<Cell> = plan.level.cells().collect();
        plan.rng.shuffle(&mut cells);
        cells.sort_by_key(|&cell| {
            ((from_middle(cell) - wanted).abs() * if wanted == 0.0 { 1000.0 } else { 20.0 }) as i32
        });
        let is_clear = |area: &Area| {
            area.grown(3)
                .cells()
                .all(|cell| plan.is_loose(cell) && sites.iter().all(|(_, other)| other.steps_to(cell) > 0))
        };
        let site = cells.into_iter().map(centred_on).find(is_clear);
        sites.extend(site.map(|area| (layout, area)));
    }
    sites
}

/// 0 in the middle of the map, and 1 at the middle of each edge.
fn from_middle(cell: Cell) -> f32 {
    let [x, y] = [(cell.x, SIZE.0), (cell.y, SIZE.1)].map(|(at, side)| 2.0 * at as f32 / (side - 1) as f32 - 1.0);
    (x * x + y * y).sqrt()
}

fn raise_land(plan: &mut Plan, sites: &[(Layout, Area)]) {
    let broad = plan.noise(11);
    let fine = plan.noise(4);
    let region = plan.region.clone();
    for cell in plan.level.cells() {
        let rough = 0.13 * broad(cell) + 0.04 * fine(cell);
        // Firm under a building, and the more ragged the further from it.
        let footing =
            sites.iter().map(|(_, area)| 0.47 - area.distance_to(cell) * (0.065 - 0.12 * rough - 0.02 * fine(cell)));
        let to_edge = cell.x.min(cell.y).min(SIZE.0 - 1 - cell.x).min(SIZE.1 - 1 - cell.y);
        let height = footing.fold(1.04 - from_middle(cell) * 0.96 + rough, f32::max).min(0.1 * to_edge as f32).max(0.0);
        let band = region.bands.iter().filter(|band| band.above <= height).max_by(|a, b| a.above.total_cmp(&b.above));
        plan.level.set(cell, band.map_or(&region.floor, |band| &band.terrain), &plan.catalog);
        plan.level.set_sky(cell, true);
    }
}
