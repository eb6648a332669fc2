//! How much of each gas and liquid is in each cell of the level in play. `elements` moves them; many rules read them.

use super::{
    grid::{Cell, Grid},
    level::Level,
};
use crate::content::{Catalog, Form, Look, SubstanceDef, SubstanceId, TerrainDef};
use bevy::ecs::prelude::{Resource, World};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Nothing is poured or blown into a cell that holds this much.
pub const MAX_AMOUNT: i32 = 1_000_000;

/// All there is of one substance.
pub struct Layer {
    pub id: SubstanceId,
    /// Without one it stays as it is, and waits for its mod.
    pub def: Option<Arc<SubstanceDef>>,
    pub amounts: Grid<i32>,
    /// Each cell that has any, once, in no fixed order. Some may have emptied since the layer last flowed.
    pub cells: Vec<Cell>,
    /// Whether a cell is in `cells`.
    listed: Grid<bool>,
    /// The winds, indoors and out, in which it last failed to move. It costs nothing until they change.
    pub at_rest_in: Option<[Cell; 2]>,
}

/// Sorted by id, so that nothing depends on which came first.
#[derive(Resource, Default)]
pub struct Substances {
    pub layers: Vec<Layer>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredLayer {
    pub id: SubstanceId,
    pub cells: Vec<(Cell, i32)>,
}

impl StoredLayer {
    /// Whether one from a save is within what the rules take for granted.
    pub fn is_sound(&self, level: &Level) -> bool {
        self.cells.is_sorted_by(|one, next| one.0 < next.0)
            && self.cells.iter().all(|&(cell, amount)| level.contains(cell) && (1..=4 * MAX_AMOUNT).contains(&amount))
    }
}

/// Gases pass bars and fences, and liquids run over the edge of a pit.
#[inline(always)]
pub fn lets_in(terrain: &TerrainDef, form: Form) -> bool {
    !terrain.solid || terrain.plunge.is_some() || (form == Form::Gas && !terrain.opaque && terrain.look != Look::Wall)
}

impl Layer {
    #[inline(always)]
    pub fn at(&self, cell: Cell) -> i32 {
        if self.amounts.contains(cell) { self.amounts[cell] } else { 0 }
    }

    /// The cell must be on the level. A negative amount takes some away.
    #[inline(always)]
    pub fn add(&mut self, cell: Cell, amount: i32) {
        self.amounts[cell] += amount;
        if !self.listed[cell] {
            self.listed[cell] = true;
            self.cells.push(cell);
        }
        self.at_rest_in = None;
    }

    pub fn forget_empty_cells(&mut self) {
        let Layer { amounts, cells, listed, .. } = self;
        cells.retain(|&cell| {
            listed[cell] = amounts[cell] > 0;
            amounts[cell] > 0
        });
    }

    /// In no fixed order.
    pub fn filled(&self) -> impl Iterator<Item = (Cell, i32)> {
        self.cells.iter().map(|&cell| (cell, self.amounts[cell])).filter(|&(_, amount)| amount > 0)
    }
}

impl Substances {
    pub fn restored(stored: Vec<StoredLayer>, level: &Level, catalog: &Catalog) -> Substances {
        let mut substances = Substances::default();
        for StoredLayer { mut id, cells } in stored {
            catalog.substances.follow(&mut id);
            let layer = substances.layer(&id, level, catalog);
            for (cell, amount) in cells {
                layer.add(cell, amount.min(4 * MAX_AMOUNT - layer.at(cell)));
            }
        }
        substances
    }

    pub fn stored(&self) -> Vec<StoredLayer> {
        let store = |layer: &Layer| {
            let mut cells: Vec<(Cell, i32)> = layer.filled().collect();
            cells.sort_unstable();
            StoredLayer { id: layer.id.clone(), cells }
        };
        self.layers.iter().map(store).filter(|layer| !layer.cells.is_empty()).collect()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.layers.is_empty()
    }

    /// It is made if there is none yet.
    pub fn layer(&mut self, id: &SubstanceId, level: &Level, catalog: &Catalog) -> &mut Layer {
        let position = self.layers.binary_search_by(|layer| layer.id.cmp(id)).unwrap_or_else(|position| {
            let (width, height) = level.size();
            let layer = Layer {
                id: id.clone(),
                def: catalog.substances.get(id.as_str()).cloned(),
                amounts: Grid::new(width, height, 0),
                cells: Vec::new(),
                listed: Grid::new(width, height, false),
                at_rest_in: None,
            };
            self.layers.insert(position, layer);
            position
        });
        &mut self.layers[position]
    }

    /// The layers whose definition is not missing.
    pub fn defined(&self) -> impl Iterator<Item = (&Arc<SubstanceDef>, &Layer)> {
        self.layers.iter().filter_map(|layer| Some((layer.def.as_ref()?, layer)))
    }

    pub fn at(&self, cell: Cell) -> impl Iterator<Item = (&Arc<SubstanceDef>, i32)> {
        self.defined().map(move |(def, layer)| (def, layer.at(cell))).filter(|&(_, amount)| amount > 0)
    }

    /// Whether a cell has enough to act of something that passes `test`.
    #[inline]
    pub fn has(&self, cell: Cell, test: impl Fn(&SubstanceDef) -> bool) -> bool {
        for layer in &self.layers {
            if layer.def.as_ref().is_some_and(|def| layer.at(cell) >= def.threshold && test(def)) {
                return true;
            }
        }
        false
    }
}

pub fn substances(world: &World) -> &Substances {
    world.resource()
}

/// Whether a cell's terrain, or something that is in it, has this id or tag.
pub fn is_in(world: &World, cell: Cell, what: &str) -> bool {
    world.resource::<Level>().is(cell, |terrain| terrain.is(what)) || substances(world).has(cell, |def| def.is(what))
}

pub fn is_wet(world: &World, cell: Cell) -> bool {
    world.resource::<Level>().is(cell, |terrain| terrain.wet) || substances(world).has(cell, |def| def.wet)
}
