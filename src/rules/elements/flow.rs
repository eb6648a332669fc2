//! Substances spread, drift and decay.
//!
//! Every move of a step is worked out from the amounts before it, and is taken from one cell as it is given to the
//! next. So nothing is lost, and neither the order of the cells nor any direction counts for anything.

use crate::{
    content::{Form, SubstanceDef, SubstanceId},
    model::{Cell, Content, Layer, Level, MAX_AMOUNT, Run, Substances, lets_in},
    rules::weather::Sky,
};
use bevy::ecs::prelude::{DetectChanges, DetectChangesMut, Local, Res, ResMut};

/// At a `spread` of 100 a fifth of each difference flows, which leaves a cell its own share against four neighbours.
const SPREAD_DIVISOR: i32 = 500;
/// The percent of a gas that the strongest wind moves in a turn. On a diagonal both ways together stay below all of it.
const DRIFT: f32 = 60.0;

/// From a cell to the next, so much.
type Move = (Cell, Cell, i32);

pub(super) fn flow(
    mut substances: ResMut<Substances>,
    level: Res<Level>,
    sky: Res<Sky>,
    run: Res<Run>,
    content: Res<Content>,
    mut moves: Local<Vec<Move>>,
) {
    let in_percent = |[x, y]: [f32; 2]| Cell::new((x * DRIFT) as i32, (y * DRIFT) as i32);
    let winds = [in_percent(sky.wind_under(false)), in_percent(sky.wind_under(true))];
    let mut residues: Vec<(SubstanceId, Vec<(Cell, i32)>)> = Vec::new();
    let mut has_changed = false;
    let all = substances.bypass_change_detection();
    for layer in &mut all.layers {
        let Some(def) = layer.def.clone() else { continue };
        let winds = if def.form == Form::Gas { winds } else { [Cell::default(); 2] };
        if layer.at_rest_in == Some(winds) && !level.is_changed() {
            continue;
        }
        layer.at_rest_in = Some(winds);
        if level.is_changed() {
            evict(layer, &level, def.form);
        }
        if winds != [Cell::default(); 2] {
            drift(layer, &level, winds, &mut moves);
            make(layer, &mut moves);
        }
        spread(layer, &def, &level, &mut moves);
        make(layer, &mut moves);
        if def.decay > 0 {
            let residue = decay(layer, &def, run.turn);
            residues.extend(def.leaves.clone().zip(Some(residue)));
        }
        layer.forget_empty_cells();
        has_changed |= layer.at_rest_in.is_none();
    }
    for (id, residue) in residues {
        let layer = all.layer(&id, &level, &content);
        let form = layer.def.as_ref().map_or(Form::Gas, |def| def.form);
        for (cell, amount) in residue {
            if lets_in(level.terrain(cell), form) && layer.at(cell) < MAX_AMOUNT {
                layer.add(cell, amount);
            }
        }
    }
    all.layers.retain(|layer| !layer.cells.is_empty());
    if has_changed {
        substances.set_changed();
    }
}

/// A cell that holds some already is known to let it in, which saves most looks at the terrain.
#[inline(always)]
fn takes(level: &Level, cell: Cell, held: i32, form: Form) -> bool {
    held > 0 || (level.contains(cell) && lets_in(level.terrain(cell), form))
}

fn make(layer: &mut Layer, moves: &mut Vec<Move>) {
    for &(from, to, amount) in &*moves {
        layer.amounts[from] -= amount;
        layer.add(to, amount);
    }
    moves.clear();
}

/// What a door has been shut on goes to either side. With no side to go to, it is buried.
fn evict(layer: &mut Layer, level: &Level, form: Form) {
    let shut_in: Vec<(Cell, i32)> = layer.filled().filter(|&(cell, _)| !lets_in(level.terrain(cell), form)).collect();
    for (cell, amount) in shut_in {
        let ways: Vec<Cell> = cell.sides().into_iter().filter(|&side| takes(level, side, 0, form)).collect();
        let count = ways.len() as i32;
        layer.add(cell, -amount);
        for (place, side) in (0..).zip(ways) {
            layer.add(side, amount / count + i32::from(place < amount % count));
        }
    }
}

fn drift(layer: &Layer, level: &Level, winds: [Cell; 2], moves: &mut Vec<Move>) {
    let is_even = winds[0] == winds[1];
    for &cell in &layer.cells {
        let wind = winds[usize::from(!is_even && level.tile(cell).sky)];
        let amount = layer.amounts[cell];
        let mut blow = |to: Cell, percent: i32| {
            let moved = amount * percent / 100;
            let held = if moved > 0 { layer.at(to) } else { MAX_AMOUNT };
            if held < MAX_AMOUNT && takes(level, to, held, Form::Gas) {
                moves.push((cell, to, moved));
            }
        };
        blow(Cell::new(cell.x + wind.x.signum(), cell.y), wind.x.abs());
        blow(Cell::new(cell.x, cell.y + wind.y.signum()), wind.y.abs());
    }
}

fn spread(layer: &Layer, def: &SubstanceDef, level: &Level, moves: &mut Vec<Move>) {
    if def.spread == 0 {
        return;
    }
    let least_difference = (SPREAD_DIVISOR + def.spread - 1) / def.spread;
    for &cell in &layer.cells {
        let amount = layer.amounts[cell];
        if amount - def.clings < least_difference {
            continue;
        }
        for side in &cell.sides() {
            let held = layer.at(*side);
            let difference = amount - if held > def.clings { held } else { def.clings };
            if difference >= least_difference && takes(level, *side, held, def.form) {
                moves.push((cell, *side, difference * def.spread / SPREAD_DIVISOR));
            }
        }
    }
}

/// Returns what it leaves in each cell, if it leaves anything.
fn decay(layer: &mut Layer, def: &SubstanceDef, turn: i32) -> Vec<(Cell, i32)> {
    // A fraction is rounded up on that share of the turns, in all cells alike. The last traces go at the pace of 20.
    const LEAST_COUNTED: i32 = 20;
    let rounding = turn % 100 * 61 % 100;
    let mut residue = Vec::new();
    for &cell in &layer.cells {
        let amount = &mut layer.amounts[cell];
        let lost = ((LEAST_COUNTED.max(*amount) * def.decay + rounding) / 100).min(*amount);
        *amount -= lost;
        if lost > 1 && def.leaves.is_some() {
            residue.push((cell, lost / 2));
        }
    }
    layer.at_rest_in = None;
    residue
}
