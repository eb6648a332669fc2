//! The cells that stop sight or light, as rows of bits.

use super::grid::Cell;

/// Rows of bits, each with a spare word so that a read can always span two.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plane {
    words: Vec<u64>,
    stride: usize,
    rows: i32,
    columns: i32,
}

impl Plane {
    fn new(columns: i32, rows: i32) -> Plane {
        let stride = columns as usize / 64 + 2;
        Plane { words: vec![0; stride * rows as usize], stride, rows, columns }
    }

    pub fn rows(&self) -> i32 {
        self.rows
    }

    pub fn columns(&self) -> i32 {
        self.columns
    }

    /// The 64 bits from `column` on.
    #[inline(always)]
    pub fn bits(&self, row: i32, column: i32) -> u64 {
        let at = row as usize * self.stride + column as usize / 64;
        ((u128::from(self.words[at + 1]) << 64 | u128::from(self.words[at])) >> (column & 63)) as u64
    }

    #[inline]
    fn set(&mut self, row: i32, column: i32, value: bool) {
        let word = &mut self.words[row as usize * self.stride + column as usize / 64];
        *word = *word & !(1 << (column & 63)) | u64::from(value) << (column & 63);
    }
}

/// The cells that stop sight or light, kept both by row and by column so that every quadrant reads whole words.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Blockers {
    by_row: Plane,
    by_column: Plane,
}

impl Blockers {
    pub fn new(width: i32, height: i32) -> Blockers {
        Blockers { by_row: Plane::new(width, height), by_column: Plane::new(height, width) }
    }

    /// With no new allocation, if it is of the same size already.
    pub fn copy_from(&mut self, other: &Blockers) {
        if self.size() == other.size() {
            self.by_row.words.copy_from_slice(&other.by_row.words);
            self.by_column.words.copy_from_slice(&other.by_column.words);
        } else {
            *self = other.clone();
        }
    }

    pub fn size(&self) -> (i32, i32) {
        (self.by_row.columns, self.by_row.rows)
    }

    #[inline]
    pub fn set(&mut self, cell: Cell, blocks: bool) {
        self.by_row.set(cell.y, cell.x, blocks);
        self.by_column.set(cell.x, cell.y, blocks);
    }

    pub fn blocks(&self, cell: Cell) -> bool {
        self.by_row.bits(cell.y, cell.x) & 1 == 1
    }

    /// The cells in which the two differ, sorted. They must be of one size.
    pub fn changes_from(&self, other: &Blockers) -> Vec<Cell> {
        let Plane { words, stride, .. } = &self.by_column;
        let mut cells = Vec::new();
        // Few columns change, and whole stretches are compared far faster than single words.
        const STRETCH: usize = 16;
        for (stretch, (now, before)) in words.chunks(STRETCH).zip(other.by_column.words.chunks(STRETCH)).enumerate() {
            if now == before {
                continue;
            }
            for (at, (now, before)) in (stretch * STRETCH..).zip(now.iter().zip(before)) {
                each_bit(now ^ before, |bit| {
                    cells.push(Cell::new((at / stride) as i32, (at % stride * 64) as i32 + bit))
                });
            }
        }
        cells
    }

    pub fn by_row(&self) -> &Plane {
        &self.by_row
    }

    /// With rows and columns exchanged.
    pub fn by_column(&self) -> &Plane {
        &self.by_column
    }
}

#[inline(always)]
pub fn each_bit(mut bits: u64, mut visit: impl FnMut(i32)) {
    while bits != 0 {
        visit(bits.trailing_zeros() as i32);
        bits &= bits - 1;
    }
}
