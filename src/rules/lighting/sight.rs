//! What can be seen, by the player and by any other eyes.

use super::{
    field::LightField,
    fov::{Fov, cast_sight},
    levels::{Illumination, LIGHT_TO_MAKE_OUT, LIGHT_TO_SEE, light_level},
};
use crate::{
    content::{Catalog, Trait},
    model::{At, Cell, Content, Creatures, GameState, Grid, Items, Level, Player, Statuses},
    rules::weather::{Sky, sky},
};
use bevy::ecs::prelude::{
    Changed, Component, DetectChanges, Entity, Or, Query, Ref, Res, ResMut, Resource, Single, With, World,
};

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
}

#[derive(Resource, Default)]
pub struct Sight {
    cells: Grid<CellSight>,
    /// Every cell that is not `Blocked`.
    in_line: Vec<Cell>,
    /// Whether any of those is under the sky.
    sees_sky: bool,
}

impl Sight {
    pub fn in_line(&self) -> &[Cell] {
        &self.in_line
    }

    pub fn sees_sky(&self) -> bool {
        self.sees_sky
    }

    /// The cell whose light shows this one.
    pub fn lit_from(&self, cell: Cell) -> Option<Cell> {
        self.cells.get(cell)?.lit_from
    }

    pub fn clarity(&self, cell: Cell) -> Clarity {
        self.cells.get(cell).map_or(Clarity::Blocked, |glimpse| glimpse.clarity)
    }

    /// Sight is symmetric, so this is also whether `cell` has a clear line to the player.
    pub fn has_line_to(&self, cell: Cell) -> bool {
        self.clarity(cell) > Clarity::Blocked
    }

    pub fn shows(&self, cell: Cell) -> bool {
        self.clarity(cell) >= Clarity::Faint
    }
}

pub fn sight(world: &World) -> &Sight {
    world.resource()
}

/// On arriving somewhere, nothing is in sight until it has been derived.
pub fn forget_sight(world: &mut World) {
    *world.resource_mut::<Sight>() = Sight::default();
}

/// The stats that bear on seeing and being seen. Equipment sets them with the rest.
#[derive(Component, Clone, Copy, Default, PartialEq)]
pub struct Senses {
    darkvision: i32,
    pub(super) stealth: i32,
}

impl Senses {
    pub fn new(darkvision: i32, stealth: i32) -> Senses {
        Senses { darkvision, stealth }
    }
}

struct Eyes {
    at: Cell,
    blind: bool,
    darkvision: i32,
    rain_limit: Option<i32>,
}

impl Eyes {
    fn new((at, statuses, senses): (&At, &Statuses, &Senses), catalog: &Catalog, sky: &Sky) -> Eyes {
        Eyes {
            at: at.0,
            blind: statuses.has_trait(catalog, Trait::Blind),
            darkvision: senses.darkvision,
            rain_limit: sky.sight_limit(),
        }
    }
}

/// How well `viewer` sees a cell that is in a clear line and has this much light. One rule for all eyes.
fn clarity_for(viewer: &Eyes, cell: Cell, light: i32, outdoors: bool) -> Clarity {
    let lost_in_rain = outdoors && viewer.rain_limit.is_some_and(|limit| !cell.is_within(limit, viewer.at));
    match light {
        _ if viewer.blind || lost_in_rain => Clarity::Dark,
        _ if viewer.darkvision > 0 && cell.is_within(viewer.darkvision, viewer.at) => Clarity::Clear,
        LIGHT_TO_MAKE_OUT.. => Clarity::Clear,
        LIGHT_TO_SEE.. => Clarity::Faint,
        _ => Clarity::Dark,
    }
}

/// How well one creature sees another that is in a clear line.
pub fn clarity_between(world: &World, viewer: Entity, target: Entity) -> Clarity {
    let cell = world.cell(target);
    let eyes = Eyes::new(world.entity(viewer).components::<(&At, &Statuses, &Senses)>(), world.catalog(), sky(world));
    let clarity = clarity_for(&eyes, cell, light_level(world, cell), world.level().is_outdoors(cell));
    if world.has_trait(target, Trait::Invisible) { clarity.min(Clarity::Dark) } else { clarity }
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

/// Whether nothing opaque stands between a cell and a creature.
pub fn has_line_between(world: &World, from: Cell, creature: Entity) -> bool {
    if world.is_player(creature) {
        return sight(world).has_line_to(from);
    }
    let to = world.cell(creature);
    Fov::new(&world.level().opaque, from, 2 * from.steps_to(to)).contains(to)
}

pub(super) fn is_stale(
    level: Res<Level>,
    field: Res<LightField>,
    sky: Res<Sky>,
    sight: Res<Sight>,
    eyes: Query<(), (With<Player>, Or<(Changed<At>, Changed<Statuses>, Changed<Senses>)>)>,
) -> bool {
    level.is_changed() || field.is_changed() || (sky.is_changed() && sight.sees_sky) || !eyes.is_empty()
}

pub(super) fn derive_sight(
    sight: ResMut<Sight>,
    level: Res<Level>,
    field: Res<LightField>,
    sky: Res<Sky>,
    content: Res<Content>,
    player: Single<(Ref<At>, &Statuses, &Senses), With<Player>>,
) {
    let sight = sight.into_inner();
    let (at, statuses, senses) = &*player;
    if level.is_changed() || at.is_changed() {
        sight.find_lines(&level, at.0);
    }
    sight.find_clarity(
        &level,
        Illumination::new(&field, &level, &sky),
        &Eyes::new((at, statuses, senses), &content, &sky),
    );
}

impl Sight {
    fn find_lines(&mut self, level: &Level, from: Cell) {
        if self.cells.size() != level.size() {
            let (width, height) = level.size();
            *self = Sight { cells: Grid::new(width, height, CellSight::default()), ..Sight::default() };
        }
        let Sight { cells, in_line, sees_sky } = self;
        for cell in in_line.drain(..) {
            cells[cell] = CellSight::default();
        }
        *sees_sky = false;
        cast_sight(&level.opaque, from, |cell| {
            if std::mem::replace(&mut cells[cell].clarity, Clarity::Dark) == Clarity::Blocked {
                in_line.push(cell);
                *sees_sky |= level.tile(cell).sky;
            }
        });
    }

    fn find_clarity(&mut self, level: &Level, light: Illumination, eyes: &Eyes) {
        let cells = &mut self.cells;
        for &cell in &self.in_line {
            // A wall shows by the light on the floor before it, so light on its far side counts for nothing.
            let lit_from = if level.terrain(cell).opaque && cell != eyes.at {
                let toward = (eyes.at - cell).signum();
                let before = [Cell::new(toward.x, 0), Cell::new(0, toward.y), toward].map(|step| cell + step);
                let faces = |&side: &Cell| !level.terrain(side).opaque && cells[side].clarity > Clarity::Blocked;
                before.into_iter().filter(faces).max_by_key(|&side| light.strength(side))
            } else {
                Some(cell)
            };
            let outdoors = lit_from.is_some_and(|from| level.is_outdoors(from));
            let strength = lit_from.map_or(0, |from| light.strength(from));
            cells[cell] = CellSight { clarity: clarity_for(eyes, cell, strength, outdoors), lit_from };
        }
        cells[eyes.at].clarity = cells[eyes.at].clarity.max(Clarity::Faint);
    }
}
