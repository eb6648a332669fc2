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
    pub const fn new(x: i32, y: i32) -> Cell {
        Cell { x, y }
    }

    pub fn distance_squared(self, other: Cell) -> i64 {
        i64::from(self.x - other.x).pow(2) + i64::from(self.y - other.y).pow(2)
    }

    /// By straight-line distance, except that a range of 1 is all eight neighbours, as it is for a blow.
    pub fn is_within(self, range: i32, of: Cell) -> bool {
        range >= 0 && self.distance_squared(of) <= if range == 1 { 2 } else { i64::from(range).pow(2) }
    }

    pub fn steps_to(self, other: Cell) -> i32 {
        (self.x - other.x).abs().max((self.y - other.y).abs())
    }

    pub fn neighbours(self) -> impl Iterator<Item = Cell> + Clone {
        Direction::ALL.into_iter().map(move |direction| self + direction.offset())
    }

    /// The square of cells within `steps`, in reading order.
    pub fn square(self, steps: i32) -> impl Iterator<Item = Cell> + Clone {
        (-steps..=steps).flat_map(move |y| (-steps..=steps).map(move |x| self + Cell::new(x, y)))
    }

    /// The cells after this one on the straight way to `end`.
    pub fn line_to(self, end: Cell) -> impl Iterator<Item = Cell> {
        let steps = i64::from(self.steps_to(end));
        let part = move |span: i32, step: i64| ((2 * i64::from(span) * step + steps).div_euclid(2 * steps)) as i32;
        (1..=steps).map(move |step| self + Cell::new(part(end.x - self.x, step), part(end.y - self.y, step)))
    }

    pub fn signum(self) -> Cell {
        Cell::new(self.x.signum(), self.y.signum())
    }
}

impl Add for Cell {
    type Output = Cell;
    fn add(self, other: Cell) -> Cell {
        Cell::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Cell {
    type Output = Cell;
    fn sub(self, other: Cell) -> Cell {
        Cell::new(self.x - other.x, self.y - other.y)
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

impl Direction {
    /// Straight steps come first, so that searches prefer them.
    pub const ALL: [Direction; 8] = [Self::N, Self::E, Self::S, Self::W, Self::NE, Self::SE, Self::SW, Self::NW];

    pub fn offset(self) -> Cell {
        let (x, y) = [(0, -1), (1, 0), (0, 1), (-1, 0), (1, -1), (1, 1), (-1, 1), (-1, -1)][self as usize];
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
    pub fn new(width: i32, height: i32, value: T) -> Self {
        Grid { width, height, values: vec![value; (width * height) as usize] }
    }
}

impl<T> Grid<T> {
    pub fn size(&self) -> (i32, i32) {
        (self.width, self.height)
    }

    pub fn contains(&self, cell: Cell) -> bool {
        (0..self.width).contains(&cell.x) && (0..self.height).contains(&cell.y)
    }

    /// Inside, and not on the outermost ring.
    pub fn is_interior(&self, cell: Cell) -> bool {
        (1..self.width - 1).contains(&cell.x) && (1..self.height - 1).contains(&cell.y)
    }

    pub fn get(&self, cell: Cell) -> Option<&T> {
        self.contains(cell).then(|| &self[cell])
    }

    /// In reading order.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<T> {
        let width = self.width;
        (0..self.height).flat_map(move |y| (0..width).map(move |x| Cell::new(x, y)))
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The values of `length` cells of one row, from `first` on.
    #[inline]
    pub fn run_mut(&mut self, first: Cell, length: usize) -> &mut [T] {
        &mut self.values[(first.y * self.width + first.x) as usize..][..length]
    }
}

impl<T> Index<Cell> for Grid<T> {
    type Output = T;
    fn index(&self, cell: Cell) -> &T {
        &self.values[(cell.y * self.width + cell.x) as usize]
    }
}

impl<T> IndexMut<Cell> for Grid<T> {
    fn index_mut(&mut self, cell: Cell) -> &mut T {
        &mut self.values[(cell.y * self.width + cell.x) as usize]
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
