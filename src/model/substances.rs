//! How much of each gas and liquid is in each cell of the level in play. `elements` moves them; many rules read them.

use super::{grid::Cell, level::Level, lookup::Lookup};
use crate::content::{Catalog, Form, Look, ReactionDef, SubstanceDef, SubstanceId, TerrainDef};
use bevy::ecs::prelude::{Resource, World};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Nothing is poured or blown into a cell that holds this much.
pub const MAX_AMOUNT: i32 = 1_000_000;

#[derive(Clone, Copy, Default)]
pub struct Spot {
    pub amount: i32,
    /// What the step that is being worked out will add or take.
    pub change: i32,
    /// Whether the cell is in its layer's `cells`.
    pub is_listed: bool,
}

/// All there is of one substance.
pub struct Layer {
    pub id: SubstanceId,
    /// Without one it stays as it is, and waits for its mod.
    pub def: Option<Arc<SubstanceDef>>,
    /// Row by row, with an empty border all round, so that every cell has four sides to look at.
    pub spots: Vec<Spot>,
    width: i32,
    height: i32,
    /// Each cell that has any, once, in no fixed order. Some may have emptied since the layer last flowed.
    pub cells: Vec<Cell>,
    /// The reactions that it is the `of` of, by their places in the content.
    pub reactions: Vec<usize>,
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
    !terrain.solid || terrain.plunge().is_some() || (form == Form::Gas && !terrain.opaque && terrain.look != Look::Wall)
}

impl Layer {
    /// How far apart two rows are in `spots`.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.width as usize + 2
    }

    /// In `spots`, for a cell on the level.
    #[inline(always)]
    pub fn place(cell: Cell, stride: usize) -> usize {
        (cell.y as usize).wrapping_add(1).wrapping_mul(stride).wrapping_add(cell.x as usize).wrapping_add(1)
    }

    #[inline(always)]
    pub fn at(&self, cell: Cell) -> i32 {
        let is_on_level = (cell.x as u32) < self.width as u32 && (cell.y as u32) < self.height as u32;
        if is_on_level { self.spots[Layer::place(cell, self.stride())].amount } else { 0 }
    }

    /// The cell must be on the level. A negative amount takes some away.
    #[inline(always)]
    pub fn add(&mut self, cell: Cell, amount: i32) {
        let place = Layer::place(cell, self.stride());
        let spot = &mut self.spots[place];
        spot.amount += amount;
        if !spot.is_listed {
            spot.is_listed = true;
            self.cells.push(cell);
        }
        self.at_rest_in = None;
    }

    /// In no fixed order.
    pub fn filled(&self) -> impl Iterator<Item = (Cell, i32)> {
        self.cells.iter().map(|&cell| (cell, self.at(cell))).filter(|&(_, amount)| amount > 0)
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
            let def = catalog.substances.get(id.as_str()).cloned();
            let is_of = |reaction: &ReactionDef| def.as_ref().is_some_and(|def| def.is(reaction.of.as_str()));
            let layer = Layer {
                id: id.clone(),
                spots: vec![Spot::default(); ((width + 2) * (height + 2)) as usize],
                width,
                height,
                cells: Vec::new(),
                reactions: (0..)
                    .zip(catalog.reactions.iter())
                    .filter(|(_, reaction)| is_of(reaction))
                    .map(|(place, _)| place)
                    .collect(),
                at_rest_in: None,
                def,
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

    #[inline(always)]
    pub fn has_any(&self, cell: Cell) -> bool {
        for layer in &self.layers {
            if layer.at(cell) > 0 {
                return true;
            }
        }
        false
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
    world.shared()
}

/// Whether a cell's terrain, or something that is in it, has this id or tag.
pub fn is_in(world: &World, cell: Cell, what: &str) -> bool {
    world.shared::<Level>().is(cell, |terrain| terrain.is(what)) || substances(world).has(cell, |def| def.is(what))
}

/// The same for any cell in range.
pub fn is_near(world: &World, centre: Cell, range: i32, what: &str) -> bool {
    let level = world.shared::<Level>();
    let cells = || centre.square(range).filter(|&cell| level.contains(cell) && cell.is_within(range, centre));
    if let Some(is_it) = level.finder(what) {
        // Few cells are of the kind, so that is asked before their distance.
        for cell in centre.square(range) {
            if level.contains(cell) && is_it(cell) && cell.is_within(range, centre) {
                return true;
            }
        }
    }
    for layer in &substances(world).layers {
        if layer.def.as_ref().is_some_and(|def| def.is(what) && cells().any(|cell| layer.at(cell) >= def.threshold)) {
            return true;
        }
    }
    false
}

pub fn is_wet(world: &World, cell: Cell) -> bool {
    world.shared::<Level>().is(cell, |terrain| terrain.wet) || substances(world).has(cell, |def| def.wet)
}
