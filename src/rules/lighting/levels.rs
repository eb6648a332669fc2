//! How light it is in a cell, from lamps and sky together.

use super::{field::LightField, haze::Haze};
use crate::{
    content::Rgb,
    model::{At, Cell, Contents, Creature, EffectQueue, GLARE, GameState, Item, Level, Lookup, run_schedule},
    rules::{
        features::{Live, ReadsLight},
        weather::{Sky, sky},
    },
};
use bevy::ecs::{
    prelude::{Has, Query, Res, ResMut, With, World},
    schedule::ScheduleLabel,
};

/// Levels of light, on the scale of [`Rgb::strength`].
pub const LIGHT_TO_SEE: i32 = 8;
pub const LIGHT_TO_MAKE_OUT: i32 = 60;
pub const BRIGHT_LIGHT: i32 = 120;
/// Eyes are used to the dark after this many turns in it.
const TURNS_TO_ADAPT: u8 = 4;

/// Lamps and sky together, whoever is looking.
#[inline(always)]
pub fn light_from(shine: [u32; 4], outdoors: bool, sky: Rgb) -> Rgb {
    let sky = if outdoors { sky.0 } else { [0; 3] };
    let channel = |at: usize| (shine[at] + u32::from(sky[at])).min(255) as u8;
    Rgb([channel(0), channel(1), channel(2)])
}

/// All that the light in a cell depends on.
#[derive(Clone, Copy)]
pub struct Illumination<'a> {
    field: &'a LightField,
    level: &'a Level,
    ambient: Rgb,
}

impl<'a> Illumination<'a> {
    pub fn new(field: &'a LightField, level: &'a Level, sky: &Sky) -> Self {
        Illumination { field, level, ambient: sky.ambient() }
    }

    pub fn of(world: &'a World) -> Self {
        Illumination::new(world.shared(), world.level(), sky(world))
    }

    #[inline]
    pub fn color(self, cell: Cell) -> Rgb {
        self.color_under(cell, self.level.is_outdoors(cell))
    }

    #[inline(always)]
    pub(super) fn color_under(self, cell: Cell, is_outdoors: bool) -> Rgb {
        light_from(self.field.at(cell), is_outdoors, self.sky_on(cell, is_outdoors))
    }

    /// It comes from above, and so through half of the haze in the cell itself and through no other.
    #[inline(always)]
    fn sky_on(self, cell: Cell, is_outdoors: bool) -> Rgb {
        let haze = self.field.haze();
        if is_outdoors && !haze.is_clear() {
            self.ambient.scaled(1.0 - haze.at(cell) as f32 / 200.0)
        } else {
            self.ambient
        }
    }

    pub(super) fn haze(self) -> &'a Haze {
        self.field.haze()
    }

    #[inline]
    pub fn strength(self, cell: Cell) -> i32 {
        self.color(cell).strength()
    }
}

pub fn light_level(world: &World, cell: Cell) -> i32 {
    Illumination::of(world).strength(cell)
}

pub(super) fn gauge(world: &World, cell: Cell) -> (bool, bool) {
    let light = light_level(world, cell);
    (light < LIGHT_TO_MAKE_OUT, light >= GLARE)
}

/// Lets the light as it is now stand in for the last turn's, when no turn has passed.
pub fn note_darkness(world: &mut World) {
    run_schedule(world, DarknessSchedule);
}

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct DarknessSchedule;

pub(super) fn rest_eyes(mut creatures: Query<&mut Creature>) {
    for mut creature in &mut creatures {
        creature.mind.adapts_in = creature.mind.adapts_in.saturating_sub(1);
    }
}

/// Conditions read these marks, and never the light that they help to make. Says whether any has changed.
pub(super) fn mark_darkness(
    mut creatures: Query<(&At, &mut Creature, Has<Contents>)>,
    mut lying: Query<(&At, &mut Item), With<Live>>,
    readers: Query<(), With<ReadsLight>>,
    field: Res<LightField>,
    level: Res<Level>,
    sky: Res<Sky>,
    mut queue: ResMut<EffectQueue>,
) -> bool {
    let light = Illumination::new(&field, &level, &sky);
    let own_light = field.dark_lamps();
    let light_on = |cell: Cell| {
        let all = field.at(cell);
        let shine = own_light
            .get(&cell)
            .map_or(all, |own| [0, 1, 2, 3].map(|channel| all[channel].saturating_sub(own[channel])));
        let is_outdoors = level.is_outdoors(cell);
        light_from(shine, is_outdoors, light.sky_on(cell, is_outdoors)).strength()
    };
    let is_read = !readers.is_empty();
    let mut has_changed = false;
    for (at, mut creature, carries_something) in &mut creatures {
        let light = light_on(at.0);
        let is_dark = light < LIGHT_TO_MAKE_OUT;
        let matters =
            carries_something && (creature.was_dark != is_dark || (is_read && light != i32::from(creature.light)));
        creature.was_dark = is_dark;
        if !is_dark {
            creature.mind.adapts_in = TURNS_TO_ADAPT;
        }
        creature.light = light as u8;
        queue.unsettled |= matters;
        has_changed |= matters;
    }
    for (at, mut item) in &mut lying {
        if item.was_dark != (light_on(at.0) < LIGHT_TO_MAKE_OUT) {
            item.was_dark = !item.was_dark;
            has_changed = true;
        }
    }
    has_changed
}
