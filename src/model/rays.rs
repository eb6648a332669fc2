//! Where rays of light run.

use super::grid::Cell;
use crate::content::Rgb;
use bevy::ecs::prelude::Resource;

/// Lighting derives them.
#[derive(Resource, Default)]
pub struct Rays(pub Vec<RayStep>);

/// A ray of light, from one cell into the next.
#[derive(Clone, Copy)]
pub struct RayStep {
    pub from: Cell,
    pub to: Cell,
    pub color: Rgb,
}
