//! The cells that the player sees, and how well.

use super::{
    eyes::{Clarity, Eyes, Senses, clarity_for},
    field::LightField,
    fov::cast_sight,
    haze::{BLINDING, BLURRING, Haze, aslant_share, blend, nearer},
    levels::Illumination,
};
use crate::{
    content::Rgb,
    model::{At, Bounds, Cell, Content, Grid, Level, Lookup, Player, Statuses},
    rules::weather::Sky,
};
use bevy::ecs::prelude::{DetectChanges, Ref, Res, ResMut, Resource, Single, With, World};

/// One cell as the player's eyes meet it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct CellSight {
    clarity: Clarity,
    /// The cell whose light shows this one: itself, or for a wall its brightest neighbour on the player's side.
    lit_from: Option<Cell>,
    /// The strength of the light in it.
    light: u8,
    is_opaque: bool,
    is_outdoors: bool,
    is_blurred: bool,
    /// It has been shown since the level last changed.
    was_shown: bool,
    /// The haze on the line to its far side, while that is being worked out.
    beyond: Option<u16>,
}

#[derive(Resource, Default)]
pub struct Sight {
    cells: Grid<CellSight>,
    /// Every cell that is not `Blocked`.
    in_line: Vec<Cell>,
    /// Those that were shown when sight was last derived, for the first time since the level changed.
    newly_shown: Vec<Cell>,
    /// All that have been since then.
    ever_shown: Vec<Cell>,
    /// Those in line, haze aside, that held a hidden trap when the lines were found, in reading order.
    hidden_in_line: Vec<Cell>,
    /// Whether any cell in line is under the sky.
    sees_sky: bool,
    /// Around all the cells in line.
    bounds: Bounds,
    /// The cells that would be in line but for the haze, in the order that they were found. Empty in clear air.
    unveiled: Vec<Cell>,
    /// The revision of the haze that the lines were found in, if any was near them.
    veiled_by: Option<u32>,
    /// The eyes that clarity was last found with, and the light of the sky if they saw any.
    found_with: Option<(Eyes, Option<Rgb>)>,
}

impl Sight {
    pub fn in_line(&self) -> &[Cell] {
        &self.in_line
    }

    pub fn newly_shown(&self) -> &[Cell] {
        &self.newly_shown
    }

    pub fn hidden_in_line(&self) -> &[Cell] {
        &self.hidden_in_line
    }

    pub fn sees_sky(&self) -> bool {
        self.sees_sky
    }

    /// The cell whose light shows this one.
    pub fn lit_from(&self, cell: Cell) -> Option<Cell> {
        self.cells.get(cell).filter(|seen| seen.clarity != Clarity::Blocked)?.lit_from
    }

    #[inline(always)]
    pub fn clarity(&self, cell: Cell) -> Clarity {
        self.cells.get(cell).map_or(Clarity::Blocked, |seen| seen.clarity)
    }

    /// `None` off the map, and until sight has been derived.
    pub(super) fn blurs(&self, cell: Cell) -> Option<bool> {
        self.cells.get(cell).map(|seen| seen.is_blurred)
    }

    /// Sight is symmetric, so this is also whether `cell` has a clear line to the player.
    pub fn has_line_to(&self, cell: Cell) -> bool {
        self.clarity(cell) > Clarity::Blocked
    }

    #[inline(always)]
    pub fn shows(&self, cell: Cell) -> bool {
        self.clarity(cell) >= Clarity::Faint
    }
}

pub fn sight(world: &World) -> &Sight {
    world.shared()
}

/// On arriving somewhere, nothing is in sight until it has been derived.
pub fn forget_sight(world: &mut World) {
    *world.shared_mut::<Sight>() = Sight::default();
}

pub(super) fn derive_sight(
    mut sight: ResMut<Sight>,
    level: Res<Level>,
    field: Res<LightField>,
    sky: Res<Sky>,
    content: Res<Content>,
    player: Single<(Ref<At>, Ref<Statuses>, Ref<Senses>), With<Player>>,
) {
    let (at, statuses, senses) = &*player;
    let have_eyes_changed = at.is_changed() || statuses.is_changed() || senses.is_changed();
    if !(have_eyes_changed || level.is_changed() || field.is_changed() || (sky.is_changed() && sight.sees_sky)) {
        return;
    }
    let eyes = Eyes::new((at, statuses, senses), &content, &sky);

    let has_new_lines = level.is_changed() || at.is_changed();
    if level.is_changed() {
        sight.forget_what_was_shown();
    }
    if has_new_lines {
        sight.find_lines(&level, at.0);
    }
    let is_veil_stale = has_new_lines || sight.veiled_by != sight.veil_of(field.haze());
    // Haze also dims the light of the sky.
    let has_new_veil = is_veil_stale && (sight.veil(field.haze(), at.0) || sight.sees_sky);
    let now = Some((eyes, sight.sees_sky.then(|| sky.ambient())));
    let light = Illumination::new(&field, &level, &sky);
    if has_new_lines || has_new_veil || sight.found_with != now {
        sight.find_clarity(None, light, &eyes);
        sight.found_with = now;
    } else if field.is_changed()
        && let Some(area) = field.changed_in(sight.bounds)
    {
        // One more, for the walls that show by the light on those cells.
        sight.find_clarity(Some(area.grown(1)), light, &eyes);
    }
}

impl Sight {
    fn forget_what_was_shown(&mut self) {
        for cell in self.ever_shown.drain(..) {
            self.cells[cell].was_shown = false;
        }
    }

    fn find_lines(&mut self, level: &Level, from: Cell) {
        if self.cells.size() != level.size() {
            let (width, height) = level.size();
            *self = Sight { cells: Grid::new(width, height, CellSight::default()), ..Sight::default() };
        }
        let Sight { cells, in_line, hidden_in_line, .. } = self;
        for &cell in &*in_line {
            cells[cell].clarity = Clarity::Blocked;
        }
        in_line.clear();
        hidden_in_line.clear();
        let mut sees_sky = false;
        let mut bounds = Bounds::of(from);
        cast_sight(
            &level.opaque,
            from,
            #[inline(always)]
            |cell| {
                let seen = &mut cells[cell];
                if seen.clarity == Clarity::Blocked {
                    let tile = level.tile(cell);
                    seen.clarity = Clarity::Dark;
                    seen.is_opaque = level.def(tile.kind).opaque;
                    seen.is_outdoors = tile.sky;
                    seen.is_blurred = false;
                    in_line.push(cell);
                    if tile.hidden {
                        hidden_in_line.push(cell);
                    }
                    sees_sky |= tile.sky;
                    bounds = bounds.union(Bounds::of(cell));
                }
            },
        );
        self.hidden_in_line.sort_by_key(|cell| (cell.y, cell.x));
        self.unveiled.clear();
        self.sees_sky = sees_sky;
        self.bounds = bounds;
    }

    fn veil_of(&self, haze: &Haze) -> Option<u32> {
        haze.overlaps(self.bounds).then(|| haze.revision())
    }

    /// Takes out of line what thick haze hides, and marks what thinner haze blurs. Says whether any of that has changed.
    fn veil(&mut self, haze: &Haze, from: Cell) -> bool {
        self.veiled_by = self.veil_of(haze);
        if self.veiled_by.is_none() && self.unveiled.is_empty() {
            return false;
        }
        let Sight { cells, in_line, unveiled, .. } = self;
        if unveiled.is_empty() {
            std::mem::swap(in_line, unveiled);
        }
        in_line.clear();
        let at_eyes = haze.at(from);
        let mut has_changed = false;
        let width = cells.size().0;
        let (cells, middle) = (cells.values_mut(), from.place_in(width));
        // Sight is cast outward, so the nearer cells that a line runs between have come before it, if they come at all.
        for &cell in &*unveiled {
            let place = cell.place_in(width);
            let offset = cell - from;
            let (straight, aslant) = nearer(offset);
            let beyond = |nearer: Cell| cells[middle.wrapping_add(nearer.place_in(width))].beyond;
            let on_the_way = match (beyond(straight), beyond(aslant)) {
                (Some(straight), Some(aslant)) if straight != aslant => {
                    blend(straight.into(), aslant.into(), aslant_share(offset))
                }
                (Some(only), _) | (None, Some(only)) => only.into(),
                (None, None) => haze.between(from, cell),
            };
            let seen = &mut cells[place];
            let own = if cell == from { 0 } else { haze.at(cell) };
            seen.beyond = Some((on_the_way + own) as u16);
            let is_blurred = cell != from && on_the_way + (at_eyes + own) / 2 >= BLURRING;
            let is_hidden = on_the_way >= BLINDING;
            has_changed |= is_blurred != seen.is_blurred || is_hidden != (seen.clarity == Clarity::Blocked);
            seen.is_blurred = is_blurred;
            if is_hidden {
                seen.clarity = Clarity::Blocked;
            } else {
                seen.clarity = seen.clarity.max(Clarity::Dark);
                in_line.push(cell);
            }
        }
        for &cell in &*unveiled {
            cells[cell.place_in(width)].beyond = None;
        }
        has_changed
    }

    /// With `relit_area`, only the light may differ, and only there; a cell whose light does not is left alone.
    fn find_clarity(&mut self, relit_area: Option<Bounds>, light: Illumination, eyes: &Eyes) {
        let is_only_relit = relit_area.is_some();
        let Sight { cells, in_line, newly_shown, ever_shown, .. } = self;
        newly_shown.clear();
        let width = cells.size().0;
        let cells = cells.values_mut();
        let mut set_clarity = |cell: Cell, seen: &mut CellSight, clarity: Clarity| {
            let clarity = if seen.is_blurred { clarity.min(Clarity::Faint) } else { clarity };
            if !seen.was_shown && clarity >= Clarity::Faint {
                seen.was_shown = true;
                newly_shown.push(cell);
            }
            seen.clarity = clarity;
        };
        let mut walls = Vec::with_capacity(in_line.len());
        let mut relit: Option<Bounds> = None;
        for &cell in &*in_line {
            if let Some(area) = relit_area
                && !area.contains(cell)
            {
                continue;
            }
            let seen = &mut cells[cell.place_in(width)];
            if seen.is_opaque && cell != eyes.at {
                walls.push(cell);
            } else {
                let strength = light.color_under(cell, seen.is_outdoors).strength();
                if is_only_relit {
                    if seen.light == strength as u8 {
                        continue;
                    }
                    let around = Bounds::of(cell).grown(1);
                    relit = Some(relit.unwrap_or(around).union(around));
                }
                seen.light = strength as u8;
                set_clarity(cell, seen, clarity_for(eyes, cell, strength, seen.is_outdoors));
                seen.lit_from = Some(cell);
            }
        }
        // A wall shows by the light on the floor before it, so light on its far side counts for nothing.
        for &wall in &walls {
            if is_only_relit && !relit.is_some_and(|relit| relit.contains(wall)) {
                continue;
            }
            let near = wall + (eyes.at - wall).signum();
            let mut brightest = Glimpse::default();
            brightest.consider(Cell::new(near.x, wall.y), cells, width);
            brightest.consider(Cell::new(wall.x, near.y), cells, width);
            brightest.consider(near, cells, width);
            let seen = &mut cells[wall.place_in(width)];
            set_clarity(wall, seen, clarity_for(eyes, wall, brightest.light.into(), brightest.is_outdoors));
            seen.lit_from = brightest.cell;
        }
        let own = &mut cells[eyes.at.place_in(width)];
        set_clarity(eyes.at, own, own.clarity.max(Clarity::Faint));
        ever_shown.extend_from_slice(newly_shown);
    }
}

/// The brightest floor that has been found before a wall.
#[derive(Default)]
struct Glimpse {
    cell: Option<Cell>,
    light: u8,
    is_outdoors: bool,
}

impl Glimpse {
    #[inline(always)]
    fn consider(&mut self, cell: Cell, cells: &[CellSight], width: i32) {
        let floor = &cells[cell.place_in(width)];
        if !floor.is_opaque && floor.clarity != Clarity::Blocked && floor.light >= self.light {
            *self = Glimpse { cell: Some(cell), light: floor.light, is_outdoors: floor.is_outdoors };
        }
    }
}
