//! How a use, a blow or a trigger is aimed, and whom it reaches.

use super::{
    Field, Missing,
    formula::{Computed, ReadSome, Variable},
    ids::Kind,
    values::Rgb,
};
use serde::{Deserialize, Serialize};

choice! { Aim { User, Cell, Nearest } }
choice! {
    /// As the user sees them.
    Affects { Everyone, Enemies, Allies }
}

/// The cells that are covered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
pub enum Shape<Jumps = i32> {
    /// The cell aimed at, and `radius` round it.
    #[default]
    Burst,
    /// Every cell on the way there as well.
    Line,
    /// A quarter circle from the user.
    Cone,
    /// The eight neighbours.
    Around,
    /// From one creature to the next.
    Chain(Jumps),
}

pub type ShapeEntry = Shape<Computed<0, 30>>;

variants!(Shape<Computed<0, 30>> { Burst, Line, Cone, Around, Chain(jumps: Computed<0, 30>), });

impl Field for ShapeEntry {
    type Value = Shape;
    fn value(&self, _: &mut Vec<Missing>) -> Shape {
        match self {
            Shape::Burst => Shape::Burst,
            Shape::Line => Shape::Line,
            Shape::Cone => Shape::Cone,
            Shape::Around => Shape::Around,
            Shape::Chain(jumps) => Shape::Chain(jumps.typical()),
        }
    }
    fn references(&self, see: &mut dyn FnMut(Kind, &str)) {
        if let Shape::Chain(jumps) = self {
            jumps.references(see);
        }
    }
    fn variables(&self, see: &mut dyn FnMut(&Variable)) {
        if let Shape::Chain(jumps) = self {
            jumps.variables(see);
        }
    }
    fn bind(&mut self, read: ReadSome) {
        if let Shape::Chain(jumps) = self {
            jumps.bind(read);
        }
    }
}

/// The fields that `Consume` and `Ability` share, and that the player is shown while aiming.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Aiming {
    pub aim: Aim,
    pub range: i32,
    pub radius: i32,
    pub shape: Shape,
    pub affects: Affects,
    pub spares_user: bool,
    pub color: Option<Rgb>,
    /// A line goes on past the cell aimed at, to the end of its range.
    pub pierces: bool,
    pub through_walls: bool,
}

impl Aiming {
    pub fn at_cell(range: i32) -> Aiming {
        Aiming { aim: Aim::Cell, range, ..Aiming::default() }
    }

    pub fn is_one_cell(self) -> bool {
        self.radius == 0 && self.shape == Shape::Burst
    }
}
