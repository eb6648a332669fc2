//! The roofs of buildings. One lifts when the player is in it or at its door, or has reason to look inside.

use super::{
    ShownLevel, Style, TILE, ViewStep,
    autotile::WALL_RISE,
    cell_centre,
    draw_list::{DrawLayer, DrawList, Quad},
    easing, hash_noise, in_run,
    light::Lighting,
    srgb_image,
};
use crate::{
    content::{Art, Look, Rgb, SPRITE_SIZE, SpriteId},
    play::{Redraw, SeenCache, UiState},
    seen::{Bounds, Cell, Clarity, Direction, Seen, Session},
};
use bevy::prelude::*;
use std::collections::BTreeSet;

const LIFTING_SECONDS: f32 = 0.09;
/// Anything larger is no building, but the rock round a level.
const MAX_CELLS: usize = 400;
const SIDE: i32 = SPRITE_SIZE as i32;

struct Roof {
    /// All of the building, its front wall too.
    building: BTreeSet<Cell>,
    /// The part that the roof hides.
    covered: BTreeSet<Cell>,
    bounds: Bounds,
    picture: Handle<Image>,
    must_lift: bool,
    is_in_sight: bool,
    /// Each from 0 to 1.
    lifted: f32,
    visible: f32,
}

#[derive(Resource, Default)]
pub(super) struct Roofs(Vec<Roof>);

impl Roofs {
    pub fn hides(&self, cell: Cell) -> bool {
        self.0.iter().any(|roof| roof.lifted < 0.5 && roof.covered.contains(&cell))
    }
}

pub(super) fn plugin(app: &mut App) {
    let systems =
        (find_roofs.run_if(resource_changed::<SeenCache>.or_else(resource_changed::<Style>)), draw.run_if(in_run));
    app.init_resource::<Roofs>().add_systems(Update, systems.chain().in_set(ViewStep::Queue));
}

/// Each stretch of cells that is not under the sky, is known to have sky all round it, and has a wall that names a roof.
fn buildings<'a>(seen: Seen<'a>, art: &'a Art) -> Vec<(BTreeSet<Cell>, &'a SpriteId)> {
    let roof_of = |cell: Cell| art.sprites.get(seen.terrain(cell)?.sprite.as_ref()?.as_str())?.roof.as_ref();
    let is_roofed = |cell: &Cell| seen.is_roofed(*cell) == Some(true);
    let mut visited = BTreeSet::new();
    let mut found = Vec::new();
    for wall in seen.cells().filter(is_roofed) {
        let Some(roof) = roof_of(wall).filter(|_| !visited.contains(&wall)) else { continue };
        let cells: BTreeSet<Cell> =
            pathfinding::directed::bfs::bfs_reach(wall, |cell| cell.sides().into_iter().filter(is_roofed)).collect();
        visited.extend(cells.iter().copied());
        let has_floor = cells.iter().any(|&cell| seen.terrain(cell).is_some_and(|terrain| !terrain.solid));
        let is_whole = cells.iter().flat_map(|cell| cell.sides()).all(|side| seen.terrain(side).is_some());
        if cells.len() <= MAX_CELLS && has_floor && is_whole {
            found.push((cells, roof));
        }
    }
    found
}

fn find_roofs(
    (session, cache, style, shown_level): (Res<Session>, Res<SeenCache>, Res<Style>, Res<ShownLevel>),
    mut roofs: ResMut<Roofs>,
    mut images: ResMut<Assets<Image>>,
) {
    let seen = session.seen();
    let mut earlier = std::mem::take(&mut roofs.0);
    earlier.retain(|_| !style.is_changed() && !shown_level.is_changed());
    for (building, sprite) in buildings(seen, &style.art).into_iter().filter(|_| !style.glyphs) {
        let is_way_in = |cell: &Cell| {
            building.contains(cell) && seen.terrain(*cell).is_some_and(|terrain| !terrain.solid || !terrain.opaque)
        };
        let must_lift = building.contains(&seen.here())
            || seen.here().sides().iter().any(is_way_in)
            || cache.creatures.iter().any(|creature| creature.is_threat() && building.contains(&creature.cell))
            || cache.announced.iter().any(|cell| building.contains(cell));
        let is_in_sight = building.iter().any(|&cell| seen.clarity(cell) >= Clarity::Faint);
        if let Some(index) = earlier.iter().position(|old| old.building == building) {
            roofs.0.push(Roof { must_lift, is_in_sight, ..earlier.swap_remove(index) });
            continue;
        }
        let is_front = |cell: Cell| {
            !building.contains(&(cell + Direction::S.offset()))
                && seen.terrain(cell).is_some_and(|terrain| terrain.look != Look::Ground)
        };
        let covered: BTreeSet<Cell> = building.iter().copied().filter(|&cell| !is_front(cell)).collect();
        let Some(bounds) = covered.iter().map(|&cell| Bounds::of(cell)).reduce(Bounds::union) else { continue };
        let picture = images.add(paint(&covered, bounds.grown(1), &style.art, sprite));
        let (lifted, visible) = (f32::from(must_lift), f32::from(is_in_sight));
        roofs.0.push(Roof {
            building,
            covered,
            bounds: bounds.grown(1),
            picture,
            must_lift,
            is_in_sight,
            lifted,
            visible,
        });
    }
}

/// A hipped roof: each pixel belongs to the slope whose eave is nearest.
fn paint(covered: &BTreeSet<Cell>, bounds: Bounds, art: &Art, sprite: &SpriteId) -> Image {
    const EAVE: i32 = 2;
    /// North, west, east and south.
    const SLOPES: [(IVec2, f32); 4] = [(IVec2::NEG_Y, 0.95), (IVec2::NEG_X, 1.25), (IVec2::X, 1.08), (IVec2::Y, 1.5)];
    let (first, last) = bounds.corners();
    let size = IVec2::new(last.x - first.x + 1, last.y - first.y + 1) * SIDE;
    let cell_of = |pixel: IVec2| first + Cell::new(pixel.x.div_euclid(SIDE), pixel.y.div_euclid(SIDE));
    let pixels = || (0..size.y).flat_map(|y| (0..size.x).map(move |x| IVec2::new(x, y)));
    let overhangs =
        [(-EAVE, -EAVE - 1), (EAVE, -EAVE - 1), (-EAVE, WALL_RISE as i32 + 1), (EAVE, WALL_RISE as i32 + 1)];
    let inside: Vec<bool> =
        pixels().map(|pixel| overhangs.iter().any(|&by| covered.contains(&cell_of(pixel + IVec2::from(by))))).collect();
    let index = |pixel: IVec2| (pixel.y * size.x + pixel.x) as usize;
    // For each slope, the pixels from its eave. The border of the picture is never inside.
    let runs = SLOPES.map(|(way, _)| {
        let mut run = vec![0; inside.len()];
        let is_backward = way.element_sum() > 0;
        for pixel in pixels()
            .map(|pixel| if is_backward { size - 1 - pixel } else { pixel })
            .filter(|&pixel| inside[index(pixel)])
        {
            run[index(pixel)] = run[index(pixel + way)] + 1;
        }
        run
    });
    let tiles: Vec<_> =
        (0..art.frames(sprite.as_str()).max(1)).map(|frame| art.paint(sprite.as_str(), frame, Rgb::WHITE)).collect();
    let color = |pixel: IVec2| {
        let mut slopes = [0, 1, 2, 3].map(|slope| (runs[slope][index(pixel)], slope));
        slopes.sort();
        let [(height, slope), (next, _), ..] = slopes;
        let cell = cell_of(pixel);
        let tile = &tiles[(hash_noise(cell.x, cell.y).powi(2) * tiles.len() as f32) as usize];
        // The courses run along each eave.
        let within = if SLOPES[slope].0.x == 0 { pixel } else { pixel.yx() } % SIDE;
        let [r, g, b, _] = tile.pixels[(within.y * SIDE + within.x) as usize];
        let plain = Rgb([r, g, b]);
        let Rgb([r, g, b]) = match height {
            0 => return [0; 4],
            1 => Rgb([16, 14, 28]),
            _ if next - height <= 1 => plain.mixed(Rgb::WHITE, 0.4),
            2 => plain.mixed(Rgb::WHITE, 0.2).scaled(SLOPES[slope].1),
            _ => plain.scaled(SLOPES[slope].1),
        };
        [r, g, b, 255]
    };
    srgb_image(size.as_uvec2(), pixels().flat_map(color).collect())
}

fn draw(
    (lighting, ui_state, time): (Res<Lighting>, Res<UiState>, Res<Time>),
    mut roofs: ResMut<Roofs>,
    mut draw_list: ResMut<DrawList>,
    mut redraw: ResMut<Redraw>,
) {
    let pointed = ui_state.cursor.as_ref().map(|cursor| cursor.cell).or(ui_state.hovered);
    for roof in &mut roofs.0 {
        let lifts = roof.must_lift || pointed.is_some_and(|cell| roof.covered.contains(&cell));
        for (value, target) in [(&mut roof.lifted, f32::from(lifts)), (&mut roof.visible, f32::from(roof.is_in_sight))]
        {
            if *value != target {
                *value = if (*value - target).abs() < 0.03 {
                    target
                } else {
                    value.lerp(target, easing(&time, LIFTING_SECONDS))
                };
                redraw.request();
            }
        }
        if roof.lifted < 1.0 {
            let (first, last) = roof.bounds.corners();
            let at = cell_centre(first).midpoint(cell_centre(last)) - Vec2::Y * roof.lifted * 8.0 / TILE;
            let quad = Quad::image(roof.picture.clone(), at, cell_centre(last - first) + 1.0, DrawLayer::Roofs);
            draw_list.push(quad.tinted(lighting.under_sky(roof.visible).min(Vec3::ONE), 1.0 - roof.lifted));
        }
    }
}
