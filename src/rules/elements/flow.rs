//! Substances spread, drift and decay.
//!
//! Every move of a step is worked out from the amounts before it, and is taken from one cell as it is given to the
//! next. So nothing is lost, and neither the order of the cells nor any direction counts for anything.

use crate::{
    content::{Form, SubstanceDef, SubstanceId},
    model::{Cell, Content, Layer, Level, MAX_AMOUNT, Run, Spot, Substances, lets_in},
    rules::weather::Sky,
};
use bevy::ecs::prelude::{DetectChanges, DetectChangesMut, Res, ResMut};

/// Shares are counted out of 2 to this power.
const SHARE_BITS: u32 = 10;
const WHOLE: i32 = 1 << SHARE_BITS;
/// The share of a gas that the strongest wind moves in a turn. On a diagonal both ways together stay below the whole.
const DRIFT: f32 = 0.55 * WHOLE as f32;

pub(super) fn flow(
    mut substances: ResMut<Substances>,
    level: Res<Level>,
    sky: Res<Sky>,
    run: Res<Run>,
    content: Res<Content>,
) {
    let as_shares = |[x, y]: [f32; 2]| Cell::new((x * DRIFT) as i32, (y * DRIFT) as i32);
    let winds = [as_shares(sky.wind_under(false)), as_shares(sky.wind_under(true))];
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
        work_out_moves(layer, &def, &level, winds);
        let residue = make_moves(layer, &def, run.turn);
        residues.extend(def.leaves.clone().zip(Some(residue)));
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

/// What a door has been shut on goes to either side. With no side to go to, it is buried.
fn evict(layer: &mut Layer, level: &Level, form: Form) {
    let shut_in: Vec<(Cell, i32)> = layer.filled().filter(|&(cell, _)| !lets_in(level.terrain(cell), form)).collect();
    for (cell, amount) in shut_in {
        let ways: Vec<Cell> =
            cell.sides().into_iter().filter(|&side| level.is(side, |terrain| lets_in(terrain, form))).collect();
        let count = ways.len() as i32;
        layer.add(cell, -amount);
        for (place, side) in (0..).zip(ways) {
            layer.add(side, amount / count + i32::from(place < amount % count));
        }
    }
}

/// The share of a cell that the wind takes north, east, south and west, and the share of each difference that flows.
fn rates(def: &SubstanceDef, wind: Cell) -> ([i32; 4], i32) {
    let drifts = [-wind.y, wind.x, wind.y, -wind.x].map(|share| share.max(0));
    // At most a fifth of what the wind leaves, so that a cell keeps its own share against four neighbours.
    (drifts, (WHOLE - wind.x.abs() - wind.y.abs()) * def.spread / 500)
}

/// Most of a puddle, and the fringe of a cloud, is too thin to give anything.
fn least_that_moves(clings: i32, drifts: [i32; 4], spread: i32) -> i32 {
    let least_for = |share: i32| if share > 0 { (WHOLE + share - 1) / share } else { i32::MAX };
    least_for(drifts.into_iter().max().unwrap_or(0)).min(least_for(spread).saturating_add(clings))
}

/// Nothing here can overflow, since no cell holds more than a few times `MAX_AMOUNT`.
fn work_out_moves(layer: &mut Layer, def: &SubstanceDef, level: &Level, winds: [Cell; 2]) {
    let stride = layer.stride();
    let by_roof = winds.map(|wind| rates(def, wind));
    let least_by_roof = by_roof.map(|(drifts, spread)| least_that_moves(def.clings, drifts, spread));
    let is_even = winds[0] == winds[1];
    let SubstanceDef { clings, form, .. } = *def;
    let spots = &mut layer.spots[..];
    let mut reached = Vec::new();
    for &cell in &layer.cells {
        let place = Layer::place(cell, stride);
        let amount = spots[place].amount;
        let roof = usize::from(!is_even && level.tile(cell).sky);
        if amount < least_by_roof[roof] {
            continue;
        }
        let (ref drifts, spread) = by_roof[roof];
        let mut given = 0i32;
        // A macro, since the build that `cargo run` plays would call a closure, at twice the cost of the whole.
        macro_rules! give {
            ($place:expr, $x:expr, $y:expr, $drift:expr) => {
                let side = &mut spots[$place];
                let difference = amount.wrapping_sub(if side.amount > clings { side.amount } else { clings });
                let flowing = if difference > 0 { difference.wrapping_mul(spread) >> SHARE_BITS } else { 0 };
                let blown = if $drift > 0 && side.amount < MAX_AMOUNT {
                    (i64::from(amount).wrapping_mul($drift.into()) >> SHARE_BITS) as i32
                } else {
                    0
                };
                let moved = flowing.wrapping_add(blown);
                // A cell that holds some already is known to let it in, which saves most looks at the terrain.
                if moved > 0
                    && (side.amount > 0 || level.is(cell + Cell::new($x, $y), |terrain| lets_in(terrain, form)))
                {
                    side.change = side.change.wrapping_add(moved);
                    given = given.wrapping_add(moved);
                    if !side.is_listed {
                        side.is_listed = true;
                        reached.push(cell + Cell::new($x, $y));
                    }
                }
            };
        }
        give!(place.wrapping_sub(stride), 0, -1, drifts[0]);
        give!(place.wrapping_add(1), 1, 0, drifts[1]);
        give!(place.wrapping_add(stride), 0, 1, drifts[2]);
        give!(place.wrapping_sub(1), -1, 0, drifts[3]);
        spots[place].change = spots[place].change.wrapping_sub(given);
    }
    layer.cells.append(&mut reached);
}

/// Also lets it decay, and returns what that leaves in each cell.
fn make_moves(layer: &mut Layer, def: &SubstanceDef, turn: i32) -> Vec<(Cell, i32)> {
    // The last traces go at the pace of this much.
    const LEAST_COUNTED: i32 = 20;
    // A fraction is rounded up on that share of the turns, in all cells alike.
    let rounding = turn % 100 * 61 % 100;
    let decay = def.decay;
    let leaves_residue = def.leaves.is_some();
    let stride = layer.stride();
    let spots = &mut layer.spots[..];
    let cells = &mut layer.cells[..];
    let mut residue = Vec::new();
    let mut has_moved = decay > 0;
    let mut kept = 0;
    let mut next = 0;
    while next < cells.len() {
        let cell = cells[next];
        let spot = &mut spots[Layer::place(cell, stride)];
        has_moved |= spot.change != 0;
        let mut amount = spot.amount.wrapping_add(spot.change);
        if decay > 0 {
            let counted = if amount > LEAST_COUNTED { amount } else { LEAST_COUNTED };
            let lost = (counted.wrapping_mul(decay).wrapping_add(rounding) as u32 / 100) as i32;
            let lost = if lost < amount { lost } else { amount };
            amount = amount.wrapping_sub(lost);
            if leaves_residue && lost > 1 {
                residue.push((cell, lost / 2));
            }
        }
        *spot = Spot { amount, change: 0, is_listed: amount > 0 };
        cells[kept] = cell;
        kept += usize::from(amount > 0);
        next += 1;
    }
    layer.cells.truncate(kept);
    layer.at_rest_in.take_if(|_| has_moved);
    residue
}
