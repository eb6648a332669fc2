//! What can be seen, by the player and by any other eyes.

use super::{
    field::LightField,
    fov::{Fov, cast_sight},
    haze::{BLINDING, BLURRING, Haze, aslant_share, blend, nearer},
    levels::{BRIGHT_LIGHT, Illumination, LIGHT_TO_MAKE_OUT, LIGHT_TO_SEE},
    stealth::is_in_beam_of,
};
use crate::{
    content::{Catalog, Rgb, Trait},
    model::{At, Bounds, Cell, Content, Creatures, GameState, Grid, Items, Level, Lookup, Player, Statuses, state_of},
    rules::weather::{Sky, sky},
};
use bevy::ecs::prelude::{Component, DetectChanges, Entity, Ref, Res, ResMut, Resource, Single, With, World};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clarity {
    #[default]
    Blocked,
    /// In a clear line, but unlit or lost in rain.
    Dark,
    /// Creatures are only shapes.
    Faint,
    Clear,
}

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

/// The stats that bear on seeing and being seen. Equipment sets them with the rest.
#[derive(Component, Clone, Copy, Default, PartialEq)]
pub struct Senses {
    darkvision: i32,
    dusksight: i32,
    pub(super) stealth: i32,
}

impl Senses {
    pub fn new(darkvision: i32, dusksight: i32, stealth: i32) -> Senses {
        Senses { darkvision, dusksight, stealth }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Eyes {
    at: Cell,
    blind: bool,
    darkvision: i32,
    dusksight: i32,
    rain_limit: Option<i32>,
}

impl Eyes {
    fn new((at, statuses, senses): (&At, &Statuses, &Senses), catalog: &Catalog, sky: &Sky) -> Eyes {
        Eyes {
            at: at.0,
            blind: statuses.has_trait(catalog, Trait::Blind),
            darkvision: senses.darkvision,
            dusksight: senses.dusksight,
            rain_limit: sky.sight_limit(),
        }
    }
}

/// How well `viewer` sees a cell that is in a clear line and has this much light. One rule for all eyes.
#[inline(always)]
fn clarity_for(viewer: &Eyes, cell: Cell, light: i32, outdoors: bool) -> Clarity {
    let lost_in_rain = outdoors && viewer.rain_limit.is_some_and(|limit| !cell.is_within(limit, viewer.at));
    match light {
        _ if viewer.blind || lost_in_rain => Clarity::Dark,
        _ if viewer.darkvision > 0 && cell.is_within(viewer.darkvision, viewer.at) => Clarity::Clear,
        LIGHT_TO_MAKE_OUT.. => Clarity::Clear,
        LIGHT_TO_SEE.. => Clarity::Faint,
        _ if viewer.dusksight > 0 && cell.is_within(viewer.dusksight, viewer.at) => Clarity::Faint,
        _ => Clarity::Dark,
    }
}

/// How well one creature sees another that is in a clear line.
pub fn clarity_between(world: &World, viewer: Entity, target: Entity) -> Clarity {
    let cell = world.cell(target);
    let parts = (state_of(world, viewer), state_of(world, viewer), state_of(world, viewer));
    let eyes = Eyes::new(parts, world.catalog(), sky(world));
    let light = Illumination::of(world);
    let strength = light.strength(cell);
    // Whoever is in a beam sees where it comes from.
    let strength =
        if strength < LIGHT_TO_MAKE_OUT && is_in_beam_of(world, viewer, target) { BRIGHT_LIGHT } else { strength };
    let mut clarity = clarity_for(&eyes, cell, strength, world.level().is_outdoors(cell));
    if !light.haze().is_clear() && is_blurred(world, light.haze(), eyes.at, cell) {
        clarity = clarity.min(Clarity::Faint);
    }
    if world.has_trait(target, Trait::Invisible) { clarity.min(Clarity::Dark) } else { clarity }
}

/// The player's own sight settles it where they are one of the two, so that it is always mutual.
fn is_blurred(world: &World, haze: &Haze, one: Cell, other: Cell) -> bool {
    let player = world.cell(world.player());
    let far = if one == player { Some(other) } else { (other == player).then_some(one) };
    match far.and_then(|far| sight(world).cells.get(far)) {
        Some(seen) => seen.is_blurred,
        None => haze.between(one, other) + (haze.at(one) + haze.at(other)) / 2 >= BLURRING,
    }
}

/// How well the player sees a creature.
pub fn clarity_of(world: &World, creature: Entity) -> Clarity {
    let clarity = sight(world).clarity(world.cell(creature));
    match () {
        _ if world.is_player(creature) => Clarity::Clear,
        _ if world.has_trait(creature, Trait::Invisible) => clarity.min(Clarity::Dark),
        _ => clarity,
    }
}

/// The nearest enemy that the player can see within `range`.
pub fn nearest_enemy(world: &World, range: i32) -> Option<Entity> {
    let here = world.cell(world.player());
    let seen = |&other: &Entity| {
        let clarity = clarity_of(world, other);
        world.is_enemy(other) && world.cell(other).is_within(range, here) && clarity >= Clarity::Faint
    };
    world.creatures().iter().copied().filter(seen).min_by_key(|&other| world.cell(other).distance_squared(here))
}

/// Whether nothing opaque, and no thick haze, stands between a cell and a creature.
pub fn has_line_between(world: &World, from: Cell, creature: Entity) -> bool {
    if world.is_player(creature) {
        return sight(world).has_line_to(from);
    }
    let to = world.cell(creature);
    let haze = world.shared::<LightField>().haze();
    from.steps_to(to) <= 1
        || (Fov::new(&world.level().opaque, from, 2 * from.steps_to(to)).contains(to)
            && (haze.is_clear() || haze.between(from, to) < BLINDING))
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
    let is_all_stale = has_new_lines || has_new_veil || sight.found_with != now;
    let relit = || field.changed_in(sight.bounds).filter(|_| field.is_changed());
    if let Some(stale) = is_all_stale.then_some(sight.bounds).or_else(relit) {
        // One more, for the walls that show by the light on those cells.
        sight.find_clarity(stale.grown(1), !is_all_stale, Illumination::new(&field, &level, &sky), &eyes);
        sight.found_with = now;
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
        let Sight { cells, in_line, .. } = self;
        for &cell in &*in_line {
            cells[cell].clarity = Clarity::Blocked;
        }
        in_line.clear();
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
                    sees_sky |= tile.sky;
                    bounds = bounds.union(Bounds::of(cell));
                }
            },
        );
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
        let cells = cells.values_mut();
        // Sight is cast outward, so the nearer cells that a line runs between have come before it, if they come at all.
        for &cell in &*unveiled {
            let place = cell.place_in(width);
            let offset = cell - from;
            let (straight, aslant) = nearer(offset);
            let beyond = |nearer: Cell| cells[(from + nearer).place_in(width)].beyond;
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

    /// If it is only the light that may differ, a cell whose light does not is left alone.
    fn find_clarity(&mut self, stale: Bounds, is_only_relit: bool, light: Illumination, eyes: &Eyes) {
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
            if !stale.contains(cell) {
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
