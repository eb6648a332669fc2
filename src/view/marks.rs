//! The colours of the marks on the ground. Each kind of mark also has a shape of its own.

use super::draw_list::{DrawLayer, Quad};
use crate::seen::Cell;
use bevy::math::Vec3;

/// An announced blow: a cross in a frame.
pub const BLOW: Vec3 = Vec3::new(1.0, 0.2, 0.15);
/// Where the player would be noticed: a line round it.
pub const WATCHED: Vec3 = Vec3::new(1.0, 0.85, 0.25);
/// The range of a shot: dashes round it.
pub const RANGE: Vec3 = Vec3::new(0.25, 0.5, 1.0);
/// What a shot would cover: a diamond in each cell, and a line round it.
pub const BLAST: Vec3 = Vec3::new(0.95, 0.45, 0.75);
/// A friend who would be caught by it: their badge over the cursor.
pub const FRIEND: Vec3 = Vec3::new(0.1, 0.78, 0.62);
/// The way to a cell, and the reach of the player's light: dots along it.
pub const PATH: Vec3 = Vec3::new(1.0, 1.0, 1.0);

/// The border of the cells that `is_inside`, as a stroke of this length on each side that has one.
pub fn outline(
    cells: impl Iterator<Item = Cell>,
    is_inside: impl Fn(Cell) -> bool,
    length: f32,
) -> impl Iterator<Item = Quad> {
    let sides = cells.flat_map(|cell| cell.sides().map(|side| (cell, side)));
    sides
        .filter(move |&(_, side)| !is_inside(side))
        .map(move |(cell, side)| Quad::edge(cell, side, length, DrawLayer::Ground))
}

#[cfg(test)]
mod tests {
    use super::{BLAST, BLOW, FRIEND, PATH, RANGE, WATCHED};
    use bevy::{
        color::{Color, ColorToComponents, Laba, LinearRgba},
        math::{Mat3, Vec3},
    };

    /// By rows, on linear light: the full forms as modelled by Machado, Oliveira and Fernandes (2009).
    const EYES: [(&str, [f32; 9]); 4] = [
        ("usual sight", [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]),
        ("protanopia", [0.152, 1.053, -0.205, 0.115, 0.786, 0.099, -0.004, -0.048, 1.052]),
        ("deuteranopia", [0.367, 0.861, -0.228, 0.280, 0.673, 0.047, -0.012, 0.043, 0.969]),
        ("tritanopia", [1.256, -0.077, -0.179, -0.078, 0.931, 0.148, 0.005, 0.691, 0.304]),
    ];
    /// In CIE76, where about 2 is the least that can be noticed.
    const CLEARLY_APART: f32 = 15.0;

    fn difference(eyes: [f32; 9], one: Vec3, other: Vec3) -> f32 {
        let [one, other] = [one, other].map(|color| {
            let linear = Color::srgb(color.x, color.y, color.z).to_linear().to_vec3();
            let seen = (Mat3::from_cols_array(&eyes).transpose() * linear).clamp(Vec3::ZERO, Vec3::ONE);
            Laba::from(LinearRgba::from_vec3(seen)).to_vec3() * 100.0
        });
        one.distance(other)
    }

    #[test]
    fn marks_differ_from_each_other_and_from_the_floor_for_all_eyes() {
        let floor = Vec3::new(0.33, 0.33, 0.4);
        let colors = [
            ("blow", BLOW),
            ("watched", WATCHED),
            ("range", RANGE),
            ("blast", BLAST),
            ("friend", FRIEND),
            ("path", PATH),
            ("floor", floor),
        ];
        let mut alike = Vec::new();
        for (sight, eyes) in EYES {
            for (index, (name, one)) in colors.into_iter().enumerate() {
                let apart =
                    colors[..index].iter().map(|&(other_name, other)| (other_name, difference(eyes, one, other)));
                alike.extend(
                    apart
                        .filter(|&(_, by)| by < CLEARLY_APART)
                        .map(|(other, by)| format!("{sight}: {name}, {other}: {by}")),
                );
            }
        }
        assert_eq!(alike, [""; 0]);
    }

    #[test]
    fn the_check_sees_a_red_and_a_green_that_are_confused() {
        let [usual, _, deuteranopia, _] =
            EYES.map(|(_, eyes)| difference(eyes, Vec3::new(0.8, 0.3, 0.1), Vec3::new(0.4, 0.58, 0.1)));
        assert!(usual > 3.0 * CLEARLY_APART && deuteranopia < CLEARLY_APART, "{usual} {deuteranopia}");
    }
}
