//! One building of a vault: turned, mirrored, and with its parts chosen.

use crate::{
    content::{Catalog, Legend, VaultDef},
    model::{Cell, Grid, Rng},
};
use std::sync::Arc;

/// A layout's number is saved, and must stay below the limit on numbers there.
const LAYOUT_BITS: u32 = 28;

pub struct Layout {
    pub vault: Arc<VaultDef>,
    pub glyphs: Grid<char>,
    /// What rose from left to right now falls.
    pub swaps_slants: bool,
    pub number: u32,
}

impl Layout {
    pub fn upright(vault: &Arc<VaultDef>, rng: &mut Rng) -> Layout {
        Layout::new(vault, [false; 3], rng)
    }

    /// Any way round, if the vault turns.
    pub fn turned(vault: &Arc<VaultDef>, rng: &mut Rng) -> Layout {
        Layout::new(vault, [(); 3].map(|()| vault.turns && rng.chance(0.5)), rng)
    }

    fn new(vault: &Arc<VaultDef>, [flips_x, flips_y, transposes]: [bool; 3], rng: &mut Rng) -> Layout {
        let width = vault.rows.iter().map(|row| row.chars().count()).max().unwrap_or(0).max(1) as i32;
        let height = vault.rows.len().max(1) as i32;
        let mut glyphs = if transposes { Grid::new(height, width, ' ') } else { Grid::new(width, height, ' ') };
        let choose = |entry: &Legend| Some((entry.glyph, *rng.pick(&Vec::from_iter(entry.one_of.as_ref()?.chars()))?));
        let choices: Vec<(char, char)> = vault.legend.iter().filter_map(choose).collect();
        for (y, row) in (0..).zip(&vault.rows) {
            for (x, glyph) in (0..).zip(row.chars()) {
                let x = if flips_x { width - 1 - x } else { x };
                let y = if flips_y { height - 1 - y } else { y };
                let chosen =
                    choices.iter().find(|&&(varying, _)| varying == glyph).map_or(glyph, |&(_, chosen)| chosen);
                glyphs[if transposes { Cell::new(y, x) } else { Cell::new(x, y) }] = chosen;
            }
        }
        let drawing = format!("{} {}", glyphs.size().0, String::from_iter(glyphs.values()));
        let number = crc32fast::hash(drawing.as_bytes()) % (1 << LAYOUT_BITS);
        deal(vault, &mut glyphs, rng);
        Layout { vault: vault.clone(), glyphs, swaps_slants: flips_x != flips_y, number }
    }

    pub fn size(&self) -> (i32, i32) {
        self.glyphs.size()
    }

    /// Each cell of its edge that can be walked into, with the cell outside it.
    pub fn entrances(&self, catalog: &Catalog) -> Vec<(Cell, Cell)> {
        let is_open = |&cell: &Cell| match self.vault.entry(self.glyphs[cell]) {
            Some(entry) => entry.terrain.as_ref().is_none_or(|id| catalog.terrain(id).is_passable()),
            None => matches!(self.glyphs[cell], '.' | '+'),
        };
        let is_outside = |&cell: &Cell| self.glyphs.get(cell).is_none_or(|&glyph| glyph == ' ');
        let way_out = |cell: Cell| Some((cell, cell.sides().into_iter().find(is_outside)?));
        self.glyphs.cells().filter_map(way_out).filter(|(cell, _)| is_open(cell)).collect()
    }
}

fn deal(vault: &VaultDef, glyphs: &mut Grid<char>, rng: &mut Rng) {
    for entry in &vault.legend {
        let Some(dealt) = &entry.dealt else { continue };
        let mut cells: Vec<Cell> = glyphs.cells().filter(|&cell| glyphs[cell] == entry.glyph).collect();
        let mut deck = Vec::from_iter(dealt.chars());
        rng.shuffle(&mut cells);
        rng.shuffle(&mut deck);
        for (cell, glyph) in cells.into_iter().zip(deck.into_iter().cycle()) {
            glyphs[cell] = glyph;
        }
    }
}
