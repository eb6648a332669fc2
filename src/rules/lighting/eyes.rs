//! What a pair of eyes makes of the light on a cell.

use super::levels::{LIGHT_TO_MAKE_OUT, LIGHT_TO_SEE};
use crate::{
    content::{Catalog, Trait},
    model::{At, Cell, Statuses},
    rules::weather::Sky,
};
use bevy::ecs::prelude::Component;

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
pub(super) struct Eyes {
    pub at: Cell,
    blind: bool,
    darkvision: i32,
    dusksight: i32,
    rain_limit: Option<i32>,
}

impl Eyes {
    pub fn new((at, statuses, senses): (&At, &Statuses, &Senses), catalog: &Catalog, sky: &Sky) -> Eyes {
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
pub(super) fn clarity_for(viewer: &Eyes, cell: Cell, light: i32, outdoors: bool) -> Clarity {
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
