//! The four kinds of level below ground.

use super::plan::{Area, Plan};
use crate::{
    content::{Catalog, Generator, RegionDef, TerrainDef, VaultDef},
    model::{Cell, Grid, Rng},
    rules::lighting::Fov,
};
use std::sync::Arc;

const SIZE: (i32, i32) = (56, 36);

pub fn draw(catalog: &Arc<Catalog>, region: &Arc<RegionDef>, depth: i32, leads_down: bool, rng: Rng) -> Plan {
    let mut plan = Plan::new(catalog, region, depth, SIZE, rng);
    let opening = (depth == region.depth).then(|| place_opening(&mut plan)).flatten();
    let way_up = plan.orders.iter().find(|(_, order)| order.start).map(|&(cell, _)| cell);
    place_vaults(&mut plan);
    match region.generator {
        Generator::Caves => caves(&mut plan),
        Generator::Hold => hold(&mut plan),
        Generator::Deep => deep(&mut plan),
        Generator::Rooms | Generator::Island => rooms(&mut plan),
    }
    plan.lay_patches(&region.floor);
    place_stairs(&mut plan, way_up, leads_down);
    open_sinkholes(&mut plan, opening);
    plan.scatter();
    plan
}

fn random_area(plan: &mut Plan, width: i32, height: i32, margin: i32) -> Area {
    let corner = Cell::new(
        plan.rng.between(margin, SIZE.0 - width - margin),
        plan.rng.between(margin, SIZE.1 - height - margin),
    );
    Area { corner, width, height }
}

fn place_opening(plan: &mut Plan) -> Option<Area> {
    let fits = |vault: &Arc<VaultDef>| {
        let Area { width, height, .. } = Area::of(vault, Cell::default());
        width + 4 <= SIZE.0 && height + 4 <= SIZE.1
    };
    let listed = plan.region.openings.iter().filter_map(|id| plan.catalog.vaults.get(id.as_str()).cloned());
    let openings: Vec<Arc<VaultDef>> = listed.filter(fits).collect();
    let vault = plan.rng.pick(&openings)?;
    let Area { width, height, .. } = Area::of(vault, Cell::default());
    let area = random_area(plan, width, height, 2);
    plan.draw_vault(vault, area.corner);
    Some(area)
}

fn place_vaults(plan: &mut Plan) {
    let mut vaults: Vec<_> =
        plan.region.vaults.iter().filter_map(|id| plan.catalog.vaults.get(id.as_str()).cloned()).collect();
    plan.rng.shuffle(&mut vaults);
    for vault in vaults.iter().take(plan.rng.between(1, 2) as usize) {
        let Area { width, height, .. } = Area::of(vault, Cell::default());
        for _ in 0..20 {
            let area = random_area(plan, width, height, 2);
            if area.grown(1).cells().all(|cell| plan.is_loose(cell)) {
                plan.draw_vault(vault, area.corner);
                break;
            }
        }
    }
}

/// Rooms apart from one another, joined by corridors with a few loops.
fn rooms(plan: &mut Plan) {
    const MOST_ROOMS: usize = 11;
    const LOOPS: usize = 3;
    let mut rooms: Vec<Area> = Vec::new();
    for _ in 0..300 {
        let width = plan.rng.between(5, 11);
        let height = plan.rng.between(4, 7);
        let room = random_area(plan, width, height, 1);
        let is_rock = |cell: Cell| !plan.level.contains(cell) || (!plan.fixed[cell] && !plan.is_passable(cell));
        if rooms.len() < MOST_ROOMS && room.grown(3).cells().all(is_rock) {
            for cell in room.cells() {
                plan.carve(cell);
            }
            rooms.push(room);
        }
    }
    let mut links: Vec<(Cell, Cell)> = Vec::new();
    for (done, room) in rooms.iter().enumerate().skip(1) {
        let nearest =
            rooms[..done].iter().map(|other| other.middle()).min_by_key(|other| other.distance_squared(room.middle()));
        links.extend(nearest.map(|other| (room.middle(), other)));
    }
    for _ in 0..LOOPS {
        links.extend(plan.rng.pick(&rooms).zip(plan.rng.pick(&rooms)).map(|(a, b)| (a.middle(), b.middle())));
    }
    let mut room_walls = Grid::new(SIZE.0, SIZE.1, false);
    for room in &rooms {
        for cell in room.grown(1).cells().filter(|&cell| room.steps_to(cell) == 1) {
            room_walls[cell] = true;
        }
    }
    let is_room_wall = |cell: Cell| room_walls[cell];
    for (from, to) in links {
        // Room walls are dear, so that corridors cross them once and do not run along them.
        let cost = |cell: Cell| {
            if plan.fixed[cell] {
                30
            } else if plan.is_passable(cell) {
                2
            } else if is_room_wall(cell) {
                14
            } else {
                3 + (cell.x % 2 + cell.y % 2)
            }
        };
        for cell in plan.route(from, |cell| cell == to, cost) {
            plan.carve(cell);
        }
    }
    hang_doors(plan, is_room_wall);
}

fn hang_doors(plan: &mut Plan, is_doorway: impl Fn(Cell) -> bool) {
    let Some(door) = plan.region.door.clone() else { return };
    for cell in plan.level.cells().filter(|&cell| is_doorway(cell)) {
        let open: Vec<bool> = cell.sides().into_iter().map(|side| plan.level.is_open(side)).collect();
        let is_gap = open == [true, false, true, false] || open == [false, true, false, true];
        let beside_door = cell.neighbours().any(|near| plan.level.is(near, TerrainDef::is_door));
        if plan.level.is_open(cell) && is_gap && !beside_door && plan.rng.chance(0.75) {
            plan.set(cell, &door);
        }
    }
}

/// A cellular automaton.
fn caves(plan: &mut Plan) {
    let mut open = Grid::new(SIZE.0, SIZE.1, false);
    for cell in open.cells() {
        open[cell] = plan.level.is_interior(cell) && plan.rng.chance(0.53);
    }
    for _ in 0..4 {
        let before = open.clone();
        let open_near = |cell: Cell| cell.square(1).filter(|&near| before.get(near) == Some(&true)).count();
        for cell in open.cells() {
            open[cell] = open_near(cell) >= 5;
        }
    }
    for cell in open.cells().filter(|&cell| open[cell]) {
        plan.carve(cell);
    }
}

/// Halls that share their walls, made by splitting the level again and again.
fn hold(plan: &mut Plan) {
    const SMALLEST: i32 = 5;
    let mut waiting = vec![Area { corner: Cell::new(2, 2), width: SIZE.0 - 4, height: SIZE.1 - 4 }];
    let mut partitions = Vec::new();
    let mut halls = Vec::new();
    while let Some(area) = waiting.pop() {
        let Area { corner, width, height } = area;
        let upright = width * 2 > height * 3;
        let length = if upright { width } else { height };
        if length < 2 * SMALLEST + 1 || (width * height < 190 && plan.rng.chance(0.4)) {
            halls.push(area);
            continue;
        }
        let cut = plan.rng.between(SMALLEST, length - SMALLEST - 1);
        let slice = |from: i32, span: i32| match upright {
            true => Area { corner: corner + Cell::new(from, 0), width: span, height },
            false => Area { corner: corner + Cell::new(0, from), width, height: span },
        };
        waiting.extend([slice(0, cut), slice(cut + 1, length - cut - 1)]);
        partitions.push(slice(cut, 1));
    }
    for hall in halls {
        // Some of the rock is left uncut, and great halls keep rows of it as columns.
        let is_uncut = plan.rng.chance(0.18);
        let has_columns = hall.width >= 9 && hall.height >= 7;
        let is_column =
            |Cell { x, y }: Cell| has_columns && x % 3 == 2 && x < hall.width - 2 && (y == 2 || y == hall.height - 3);
        for cell in hall.cells().filter(|&cell| !is_uncut && !is_column(cell - hall.corner)) {
            plan.carve(cell);
        }
    }
    for wall in &partitions {
        let mut gaps: Vec<Cell> = wall
            .cells()
            .filter(|&cell| cell.sides().into_iter().filter(|&side| plan.level.is_open(side)).count() == 2)
            .collect();
        plan.rng.shuffle(&mut gaps);
        for cell in gaps.into_iter().take(1 + (wall.width + wall.height) as usize / 14) {
            plan.carve(cell);
        }
    }
    hang_doors(plan, |cell| partitions.iter().any(|wall| wall.steps_to(cell) == 0));
}

/// Great ragged hollows, too wide for a torch to cross, joined by winding ways.
fn deep(plan: &mut Plan) {
    let ragged = plan.noise(3);
    let winding = plan.noise(3);
    let mut centres: Vec<Cell> = Vec::new();
    for _ in 0..60 {
        let centre = random_area(plan, 1, 1, 5).corner;
        if centres.iter().all(|other| !centre.is_within(13, *other)) {
            let radius = plan.rng.between(4, 7);
            for cell in centre.square(radius + 2) {
                if (cell.distance_squared(centre) as f32).sqrt() < radius as f32 + 1.8 * ragged(cell) {
                    plan.carve(cell);
                }
            }
            centres.push(centre);
        }
    }
    for (done, &centre) in centres.iter().enumerate() {
        let mut earlier = centres[..done].to_vec();
        earlier.sort_by_key(|other| other.distance_squared(centre));
        for to in earlier.into_iter().take(1 + done % 2) {
            for cell in plan.route(centre, |cell| cell == to, |cell| 1 + (winding(cell).abs() * 12.0) as i32) {
                for cell in [cell, cell + Cell::new(i32::from(ragged(cell) > 0.0), 0)] {
                    plan.carve(cell);
                }
            }
        }
    }
}

/// The way up goes anywhere roomy if it has no place yet, and the way down among the cells farthest from it.
fn place_stairs(plan: &mut Plan, way_up: Option<Cell>, leads_down: bool) {
    let is_roomy =
        |plan: &Plan, cell: Cell| cell.square(1).all(|near| plan.is_loose(near) && plan.level.is_plain(near));
    let roomy: Vec<Cell> = plan.level.cells().filter(|&cell| is_roomy(plan, cell)).collect();
    let start = way_up
        .or_else(|| plan.rng.pick(&roomy).copied())
        .or(plan.level.cells().find(|&cell| plan.is_loose(cell)))
        .unwrap_or_default();
    let rules = plan.catalog.rules.clone();
    let wall = plan.region.wall.clone();
    plan.fixed[start] = false;
    plan.carve(start);
    plan.level.start = start;
    plan.join_all(start, Some(&wall));
    let mut far: Vec<Cell> = plan.joined_to(start).into_iter().skip(1).filter(|&cell| plan.is_loose(cell)).collect();
    if far.iter().any(|&cell| is_roomy(plan, cell)) {
        far.retain(|&cell| is_roomy(plan, cell));
    }
    let end = plan.rng.pick(&far[far.len() * 2 / 3..]).copied().unwrap_or(start + Cell::new(1, 0));
    plan.carve(end);
    plan.far_end = Some(end);
    plan.set(start, &rules.stairs_up);
    if leads_down {
        plan.set(end, &rules.stairs_down);
    }
    plan.fixed[start] = true;
    plan.fixed[end] = true;
}

/// An `opening` keeps its roof, since what it teaches may need the dark.
fn open_sinkholes(plan: &mut Plan, opening: Option<Area>) {
    let ragged = plan.noise(2);
    let region = plan.region.clone();
    let roomy: Vec<Cell> =
        plan.level.cells().filter(|&cell| cell.square(1).all(|near| plan.level.is_open(near))).collect();
    for _ in 0..region.sinkholes {
        let Some(&centre) = plan.rng.pick(&roomy) else { return };
        let radius = plan.rng.between(2, 4);
        for cell in Fov::new(&plan.level.opaque, centre, radius + 1).cells() {
            let reach = (cell.distance_squared(centre) as f32).sqrt() + ragged(cell);
            if reach <= radius as f32 && plan.level.is_open(cell) && opening.is_none_or(|area| area.steps_to(cell) > 0)
            {
                plan.level.set_sky(cell, true);
                if let Some(growth) = region
                    .overgrowth
                    .as_ref()
                    .filter(|_| plan.level.terrain(cell).id == region.floor && reach < radius as f32 - 0.6)
                {
                    plan.set(cell, growth);
                }
            }
        }
    }
}
