//! A level below ground, from its vaults to its stairs.

use super::{
    dealing::Floor,
    generators,
    passages::{add_loops, fill_dead_ends, open_entrances},
    plan::Plan,
    siting::site,
};
use crate::{
    content::{Legend, Mark},
    model::{Cell, Rng},
};

/// The way up is no nearer than this to a vault's creatures, if that can be helped.
const BREATHING_SPACE: i32 = 6;

pub fn draw(floor: Floor, mut rng: Rng) -> Plan {
    let Floor { catalog, region, depth, .. } = floor;
    let hand = floor.deal(&mut rng);
    let siting = site(catalog, &hand, (region.width, region.height), &mut rng);
    let mut plan = Plan::new(catalog, region, depth, siting.size, rng);
    plan.villager = hand.villager;
    plan.has_guardian = floor.ends_region();
    for (layout, corner) in &siting.sites {
        plan.draw_vault(layout, *corner);
    }
    generators::carve(&mut plan);
    open_entrances(&mut plan);
    plan.lay_patches(&region.patches, &region.floor);
    let is_opening = |cell: Cell| plan.level.room_at(cell).is_some_and(|room| region.openings.contains(&room.vault));
    let way_up = plan.orders.iter().find(|(cell, order)| order.start && is_opening(*cell)).map(|&(cell, _)| cell);
    join_up(&mut plan, way_up);
    place_stairs(&mut plan, way_up, depth < floor.last_depth);
    plan.open_sinkholes(region.sinkholes);
    plan.scatter(&region.scatter);
    plan
}

fn join_up(plan: &mut Plan, way_up: Option<Cell>) {
    let is_open = |&cell: &Cell| plan.is_loose(cell) && plan.is_passable(cell);
    let origin = way_up.or_else(|| plan.level.cells().find(is_open));
    let origin = origin.or_else(|| plan.level.cells().find(|&cell| plan.is_loose(cell))).unwrap_or_default();
    plan.carve(origin);
    plan.join_all(origin, Some(&plan.region.wall.clone()));
    fill_dead_ends(plan);
    add_loops(plan);
}

/// One of the cells farthest from `origin`, and a roomy one if there is any.
fn far_from(plan: &mut Plan, origin: Cell, prefers: impl Fn(Cell) -> bool) -> Option<Cell> {
    let is_roomy = |cell: Cell| cell.square(1).all(|near| plan.is_loose(near) && plan.level.is_plain(near));
    let is_bare = |cell: Cell| plan.is_loose(cell) && plan.level.is_plain(cell);
    let mut cells: Vec<Cell> = plan.joined_to(origin).into_iter().skip(1).filter(|&cell| is_bare(cell)).collect();
    let is_doorstep = |cell: Cell| cell.neighbours().any(|near| plan.is_set_apart(near) && plan.is_passable(near));
    if !cells.iter().all(|&cell| is_doorstep(cell)) {
        cells.retain(|&cell| !is_doorstep(cell));
    }
    cells.drain(..cells.len() * 2 / 3);
    for test in [&prefers as &dyn Fn(Cell) -> bool, &is_roomy] {
        if cells.iter().any(|&cell| test(cell)) {
            cells.retain(|&cell| test(cell));
        }
    }
    plan.rng.pick(&cells).copied()
}

/// Where no vault has a place for them, the two ways are far apart.
fn place_stairs(plan: &mut Plan, way_up: Option<Cell>, leads_down: bool) {
    let exit = plan.marked(Mark::Exit).next();
    let is_lair = |order: &Legend| order.creature.is_some() || order.monster || order.mark == Some(Mark::Guardian);
    let lairs: Vec<Cell> = plan.orders.iter().filter(|(_, order)| is_lair(order)).map(|&(cell, _)| cell).collect();
    let is_quiet = |cell: Cell| lairs.iter().all(|&lair| !cell.is_within(BREATHING_SPACE, lair));
    let open: Vec<Cell> = plan.level.cells().filter(|&cell| plan.is_loose(cell) && plan.is_passable(cell)).collect();
    let anywhere = plan.rng.pick(&open).copied();
    let start = way_up.or_else(|| far_from(plan, exit.or(anywhere)?, is_quiet)).or(anywhere).unwrap_or(Cell::new(1, 1));
    let end = exit.or_else(|| far_from(plan, start, |_| true)).unwrap_or(start + Cell::new(1, 0));
    let rules = plan.catalog.rules.clone();
    for (cell, stairs) in [(start, Some(&rules.stairs_up)), (end, Some(&rules.stairs_down).filter(|_| leads_down))] {
        plan.fixed[cell] = false;
        if !plan.level.is_plain(cell) {
            plan.carve(cell);
        }
        if let Some(stairs) = stairs {
            plan.set(cell, stairs);
        }
        plan.fixed[cell] = true;
    }
    plan.level.start = start;
    plan.far_end = Some(end);
}
