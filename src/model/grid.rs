//! Cells, directions, and rectangles of values.

use serde::{Deserialize, Serialize};
use std::ops::{Add, Index, IndexMut, Sub};

pub const MAX_MAP_SIDE: i32 = 512;

/// Counted from the top left, from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "(i16, i16)", into = "(i16, i16)")]
pub struct Cell {
    pub x: i32,
    pub y: i32,
}

impl From<(i16, i16)> for Cell {
    fn from((x, y): (i16, i16)) -> Cell {
        Cell::new(x.into(), y.into())
    }
}

impl From<Cell> for (i16, i16) {
    fn from(cell: Cell) -> (i16, i16) {
        (cell.x as i16, cell.y as i16)
    }
}

impl Cell {
    #[inline]
    pub const fn new(x: i32, y: i32) -> Cell {
        Cell { x, y }
    }

    #[inline]
    pub fn distance_squared(self, other: Cell) -> i64 {
        let [x, y] = [i64::from(self.x - other.x), i64::from(self.y - other.y)];
        x * x + y * y
    }

    /// By straight-line distance, except that a range of 1 is all eight neighbours, as it is for a blow.
    #[inline]
    pub fn is_within(self, range: i32, of: Cell) -> bool {
        range >= 0 && self.distance_squared(of) <= if range == 1 { 2 } else { i64::from(range) * i64::from(range) }
    }

    #[inline]
    pub fn steps_to(self, other: Cell) -> i32 {
        (self.x - other.x).abs().max((self.y - other.y).abs())
    }

    #[inline(always)]
    pub fn neighbours(self) -> impl Iterator<Item = Cell> + Clone {
        OFFSETS.iter().map(move |&(x, y)| Cell::new(self.x + x, self.y + y))
    }

    /// North, east, south and west.
    #[inline(always)]
    pub fn sides(self) -> [Cell; 4] {
        let Cell { x, y } = self;
        [Cell::new(x, y - 1), Cell::new(x + 1, y), Cell::new(x, y + 1), Cell::new(x - 1, y)]
    }

    /// The square of cells within `steps`, in reading order.
    #[inline(always)]
    pub fn square(self, steps: i32) -> impl Iterator<Item = Cell> + Clone {
        Bounds::of(self).grown(steps).cells()
    }

    /// The cells after this one on the straight way to `end`.
    pub fn line_to(self, end: Cell) -> impl Iterator<Item = Cell> {
        let steps = i64::from(self.steps_to(end));
        let part = move |span: i32, step: i64| ((2 * i64::from(span) * step + steps).div_euclid(2 * steps)) as i32;
        (1..=steps).map(move |step| self + Cell::new(part(end.x - self.x, step), part(end.y - self.y, step)))
    }

    /// Whether this offset lies in the quarter circle that opens toward `aim`.
    pub fn is_in_cone(self, aim: Cell) -> bool {
        let along = i64::from(self.x) * i64::from(aim.x) + i64::from(self.y) * i64::from(aim.y);
        let lengths = self.distance_squared(Cell::default()).saturating_mul(aim.distance_squared(Cell::default()));
        along > 0 && 2 * along * along >= lengths
    }

    /// Among values kept row by row. It wraps to save a check, and the slice that it indexes makes its own.
    #[inline(always)]
    pub fn place_in(self, width: i32) -> usize {
        self.y.wrapping_mul(width).wrapping_add(self.x) as usize
    }

    #[inline]
    pub fn signum(self) -> Cell {
        Cell::new(self.x.signum(), self.y.signum())
    }
}

impl Add for Cell {
    type Output = Cell;
    #[inline]
    fn add(self, other: Cell) -> Cell {
        Cell::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Cell {
    type Output = Cell;
    #[inline]
    fn sub(self, other: Cell) -> Cell {
        Cell::new(self.x - other.x, self.y - other.y)
    }
}

/// A rectangle of cells, its corners included.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    least: Cell,
    most: Cell,
}

impl Bounds {
    #[inline(always)]
    pub fn of(cell: Cell) -> Bounds {
        Bounds { least: cell, most: cell }
    }

    /// The top left, and the bottom right.
    #[inline(always)]
    pub fn corners(self) -> (Cell, Cell) {
        (self.least, self.most)
    }

    #[inline(always)]
    pub fn sized(corner: Cell, width: i32, height: i32) -> Bounds {
        Bounds { least: corner, most: corner + Cell::new(width - 1, height - 1) }
    }

    /// In reading order. Nested ranges would say the same, at several times the cost of a cell.
    #[inline(always)]
    pub fn cells(self) -> impl Iterator<Item = Cell> + Clone {
        let mut next = self.least;
        std::iter::from_fn(move || {
            let cell = next;
            if cell.x > self.most.x || cell.y > self.most.y {
                return None;
            }
            next =
                if cell.x < self.most.x { Cell::new(cell.x + 1, cell.y) } else { Cell::new(self.least.x, cell.y + 1) };
            Some(cell)
        })
    }

    #[inline(always)]
    pub fn grown(self, by: i32) -> Bounds {
        Bounds { least: self.least - Cell::new(by, by), most: self.most + Cell::new(by, by) }
    }

    #[inline(always)]
    pub fn union(self, other: Bounds) -> Bounds {
        Bounds {
            least: Cell::new(self.least.x.min(other.least.x), self.least.y.min(other.least.y)),
            most: Cell::new(self.most.x.max(other.most.x), self.most.y.max(other.most.y)),
        }
    }

    #[inline(always)]
    pub fn overlaps(self, Bounds { least, most }: Bounds) -> bool {
        self.least.x <= most.x && least.x <= self.most.x && self.least.y <= most.y && least.y <= self.most.y
    }

    #[inline(always)]
    pub fn contains(self, cell: Cell) -> bool {
        self.overlaps(Bounds::of(cell))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Direction {
    N,
    E,
    S,
    W,
    NE,
    SE,
    SW,
    NW,
}

/// In the order of [`Direction::ALL`].
const OFFSETS: [(i32, i32); 8] = [(0, -1), (1, 0), (0, 1), (-1, 0), (1, -1), (1, 1), (-1, 1), (-1, -1)];

impl Direction {
    /// Straight steps come first, so that searches prefer them.
    pub const ALL: [Direction; 8] = [Self::N, Self::E, Self::S, Self::W, Self::NE, Self::SE, Self::SW, Self::NW];

    #[inline]
    pub fn offset(self) -> Cell {
        let (x, y) = OFFSETS[self as usize];
        Cell::new(x, y)
    }

    pub fn word(self) -> &'static str {
        ["n", "e", "s", "w", "ne", "se", "sw", "nw"][self as usize]
    }

    pub fn toward(from: Cell, to: Cell) -> Option<Direction> {
        Direction::ALL.into_iter().find(|direction| direction.offset() == (to - from).signum())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Runs<T>", into = "Runs<T>")]
#[serde(bound(serialize = "T: Clone + PartialEq + Serialize", deserialize = "T: Clone + Deserialize<'de>"))]
pub struct Grid<T> {
    width: i32,
    height: i32,
    values: Vec<T>,
}

impl<T: Clone> Grid<T> {
    #[inline]
    pub fn new(width: i32, height: i32, value: T) -> Self {
        Grid { width, height, values: vec![value; (width * height) as usize] }
    }
}

impl<T> Grid<T> {
    pub fn size(&self) -> (i32, i32) {
        (self.width, self.height)
    }

    #[inline(always)]
    pub fn contains(&self, cell: Cell) -> bool {
        (cell.x as u32) < self.width as u32 && (cell.y as u32) < self.height as u32
    }

    /// Inside, and not on the outermost ring.
    #[inline(always)]
    pub fn is_interior(&self, cell: Cell) -> bool {
        cell.x > 0 && cell.y > 0 && cell.x < self.width - 1 && cell.y < self.height - 1
    }

    #[inline(always)]
    pub fn get(&self, cell: Cell) -> Option<&T> {
        if self.contains(cell) { Some(&self[cell]) } else { None }
    }

    /// In reading order.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<T> {
        Bounds::sized(Cell::default(), self.width, self.height).cells()
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }
}

impl<T> Index<Cell> for Grid<T> {
    type Output = T;
    #[inline(always)]
    fn index(&self, cell: Cell) -> &T {
        &self.values[cell.place_in(self.width)]
    }
}

impl<T> IndexMut<Cell> for Grid<T> {
    #[inline(always)]
    fn index_mut(&mut self, cell: Cell) -> &mut T {
        &mut self.values[cell.place_in(self.width)]
    }
}

/// A grid as it is saved: runs of equal values.
#[derive(Serialize, Deserialize)]
struct Runs<T> {
    width: i32,
    height: i32,
    runs: Vec<(u32, T)>,
}

impl<T: Clone + PartialEq> From<Grid<T>> for Runs<T> {
    fn from(grid: Grid<T>) -> Self {
        let runs = grid.values.chunk_by(|a, b| a == b).map(|run| (run.len() as u32, run[0].clone())).collect();
        Runs { width: grid.width, height: grid.height, runs }
    }
}

impl<T: Clone> TryFrom<Runs<T>> for Grid<T> {
    type Error = &'static str;
    fn try_from(Runs { width, height, runs }: Runs<T>) -> Result<Self, Self::Error> {
        let fits = |side| (1..=MAX_MAP_SIDE).contains(&side);
        if !fits(width)
            || !fits(height)
            || runs.iter().map(|run| i64::from(run.0)).sum::<i64>() != i64::from(width * height)
        {
            return Err("a map's size does not match its cells");
        }
        let values = runs.into_iter().flat_map(|(count, value)| std::iter::repeat_n(value, count as usize)).collect();
        Ok(Grid { width, height, values })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rectangle_gives_its_cells_in_reading_order_and_an_empty_one_gives_none() {
        for width in -1..4 {
            for height in -1..4 {
                let expected = (0..height).flat_map(|y| (0..width).map(move |x| Cell::new(x - 2, y + 5)));
                assert!(Bounds::sized(Cell::new(-2, 5), width, height).cells().eq(expected), "{width} by {height}");
            }
        }
    }
}
