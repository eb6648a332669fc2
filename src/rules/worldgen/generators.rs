//! The four kinds of level below ground. Each carves the rock round the vaults.

use super::plan::{Area, Plan};
use crate::{
    content::Generator,
    model::{Bounds, Cell, Grid},
};

pub fn carve(plan: &mut Plan) {
    match plan.region.generator {
        Generator::Caves => caves(plan),
        Generator::Hold => hold(plan),
        Generator::Deep => deep(plan),
        Generator::Rooms | Generator::Island => rooms(plan),
    }
}

fn random_area(plan: &mut Plan, width: i32, height: i32, margin: i32) -> Area {
    let size = plan.level.size();
    let corner = Cell::new(
        plan.rng.between(margin, size.0 - width - margin),
        plan.rng.between(margin, size.1 - height - margin),
    );
    Area { corner, width, height }
}

/// Rooms with a wall between, each joined to the nearest of those before it.
fn rooms(plan: &mut Plan) {
    const CELLS_A_ROOM: i32 = 130;
    let (width, height) = plan.level.size();
    let mut rooms: Vec<Area> = Vec::new();
    for tries in 0..400 {
        // The later ones are small, to fill what is left.
        let room_width = plan.rng.between(4, if tries < 150 { 10 } else { 5 });
        let room_height = plan.rng.between(3, if tries < 150 { 7 } else { 4 });
        let room = random_area(plan, room_width, room_height, 1);
        let is_rock = |cell: Cell| !plan.is_passable(cell);
        if (rooms.len() as i32) < width * height / CELLS_A_ROOM
            && room.cells().all(|cell| plan.is_loose(cell))
            && room.grown(1).cells().all(|cell| is_rock(cell) || plan.fixed[cell])
        {
            for cell in room.cells() {
                plan.carve(cell);
            }
            rooms.push(room);
        }
    }
    let mut room_walls = Grid::new(width, height, false);
    for room in &rooms {
        for cell in room.grown(1).cells().filter(|&cell| room.steps_to(cell) == 1) {
            room_walls[cell] = true;
        }
    }
    for (done, room) in rooms.iter().enumerate() {
        let earlier = rooms[..done].iter().map(|other| other.middle());
        let Some(to) = earlier.min_by_key(|other| other.distance_squared(room.middle())) else { continue };
        // Room walls are dear, so that corridors cross them once and do not run along them.
        let cost = |cell: Cell| match () {
            _ if plan.is_passable(cell) => 2,
            _ if room_walls[cell] => 14,
            _ => 3 + (cell.x % 2 + cell.y % 2),
        };
        for cell in plan.route(room.middle(), |cell| cell == to, cost) {
            plan.carve(cell);
        }
    }
    plan.hang_doors(|cell| room_walls[cell]);
}

/// A cellular automaton.
fn caves(plan: &mut Plan) {
    let (width, height) = plan.level.size();
    let mut open = Grid::new(width, height, false);
    for cell in open.cells() {
        open[cell] = plan.level.is_interior(cell) && plan.rng.chance(0.53);
    }
    for _ in 0..4 {
        let before = open.clone();
        for cell in Bounds::sized(Cell::new(1, 1), width - 2, height - 2).cells() {
            let in_row = |y: i32| {
                let place = Cell::new(cell.x, y).place_in(width);
                let row = &before.values()[place - 1..place + 2];
                u8::from(row[0]) + u8::from(row[1]) + u8::from(row[2])
            };
            open[cell] = in_row(cell.y - 1) + in_row(cell.y) + in_row(cell.y + 1) >= 5;
        }
    }
    for cell in open.cells().filter(|&cell| open[cell]) {
        plan.carve(cell);
    }
}

/// Halls that share their walls, made by splitting the level again and again.
fn hold(plan: &mut Plan) {
    const SMALLEST: i32 = 5;
    let (width, height) = plan.level.size();
    let mut waiting = vec![Area { corner: Cell::new(1, 1), width: width - 2, height: height - 2 }];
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
    plan.hang_doors(|cell| partitions.iter().any(|wall| wall.steps_to(cell) == 0));
}

/// Great ragged hollows, too wide for a torch to cross, joined by winding ways.
fn deep(plan: &mut Plan) {
    let ragged = plan.noise(3);
    let winding = plan.noise(3);
    let mut centres: Vec<Cell> = Vec::new();
    for _ in 0..60 {
        let centre = random_area(plan, 1, 1, 4).corner;
        if plan.is_loose(centre) && centres.iter().all(|other| !centre.is_within(10, *other)) {
            let radius = plan.rng.between(4, 6);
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
