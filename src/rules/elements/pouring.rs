//! Putting substances on the level, and taking them off.

use crate::{
    content::{FULL_CELL, Form, Matter, SubstanceDef, SubstanceId},
    model::{Cell, GameState, Lookup, MAX_AMOUNT, Substances, lets_in, substances},
};
use bevy::{ecs::prelude::World, platform::collections::HashSet};

/// Adds to each cell that lets the substance in. `amount` is given what is there already.
pub(super) fn pour_each(
    world: &mut World,
    id: &SubstanceId,
    cells: impl IntoIterator<Item = Cell>,
    mut amount: impl FnMut(i32) -> i32,
) {
    let Some(form) = form_of(world, id) else { return };
    // Not `resource_scope`, which costs ten times as much.
    let mut substances = std::mem::take(&mut *world.shared_mut::<Substances>());
    let level = world.level();
    let layer = substances.layer(id, level, world.catalog());
    for cell in cells {
        let added = amount(layer.at(cell)).min(MAX_AMOUNT - layer.at(cell));
        if added > 0 && level.is(cell, |terrain| lets_in(terrain, form)) {
            layer.add(cell, added);
        }
    }
    *world.shared_mut() = substances;
}

fn form_of(world: &World, id: &SubstanceId) -> Option<Form> {
    world.catalog().substances.get(id.as_str()).map(|def| def.form)
}

/// All into one cell.
pub fn pour(world: &mut World, id: &SubstanceId, cell: Cell, amount: i32) {
    pour_each(world, id, [cell], |_| amount);
}

/// The cells that so much fills from `source`: whole rings of them, so that no direction is favoured.
pub fn cells_filled(source: Cell, amount: i32, is_open: impl Fn(Cell) -> bool) -> Vec<Cell> {
    let mut met: HashSet<Cell> = HashSet::from([source]);
    let mut ring = vec![source];
    let mut cells: Vec<Cell> = is_open(source).then_some(source).into_iter().collect();
    while !ring.is_empty() && (cells.len() as i32) * FULL_CELL < amount {
        ring = ring.into_iter().flat_map(Cell::sides).filter(|&cell| is_open(cell) && met.insert(cell)).collect();
        cells.extend(&ring);
    }
    cells
}

/// Shares `amount` among the cells of an area. If that is one cell, it fills as many round it as there is enough for.
pub fn release(world: &mut World, id: &SubstanceId, area: &[Cell], amount: i32) {
    let Some(form) = form_of(world, id) else { return };
    let is_open = |cell: Cell| world.level().is(cell, |terrain| lets_in(terrain, form));
    let cells = match *area {
        [source] => cells_filled(source, amount, is_open),
        _ => area.iter().copied().filter(|&cell| is_open(cell)).collect(),
    };
    let count = cells.len() as i32;
    let middle = match *area {
        [source] if is_open(source) => Some(source),
        _ => cells.get(cells.len() / 2).copied(),
    };
    if let Some(middle) = middle {
        pour_each(world, id, cells, |_| amount / count);
        pour(world, id, middle, amount % count);
    }
}

pub fn disperse(world: &mut World, area: &[Cell], what: &Matter) {
    take_away(world, area, |def| def.is(what.as_str()));
}

pub(super) fn take_away(world: &mut World, area: &[Cell], test: impl Fn(&SubstanceDef) -> bool) {
    if substances(world).is_empty() {
        return;
    }
    for layer in &mut world.shared_mut::<Substances>().layers {
        if layer.def.as_ref().is_some_and(|def| test(def)) {
            for &cell in area {
                if layer.at(cell) > 0 {
                    layer.add(cell, -layer.at(cell));
                }
            }
        }
    }
}
