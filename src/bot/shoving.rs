//! Pushing and pulling foes into whatever is there, and standing where that can be done.

use super::{
    Bot, Observation,
    ground::{flies, harm_of},
};
use crate::{
    content::Effect,
    seen::{Action, Attitude, Cell, Direction, SeenAbility, SeenCreature},
};
use std::collections::BTreeSet;

/// How far it goes for a good place to stand.
const FARTHEST_STAND: i32 = 3;
/// It gives up on a foe that has not come after so many turns.
const PATIENCE: i32 = 9;

/// What a foe would suffer for being pushed to a cell.
fn harm_at(Observation { seen, .. }: &Observation, foe: &SeenCreature, cell: Cell) -> f32 {
    let Some(((hp, max_hp), terrain)) = foe.health.zip(seen.terrain(cell)) else { return 0.0 };
    let swims = foe.species.as_ref().is_some_and(|species| species.swims) && terrain.wet;
    let underfoot = match () {
        _ if flies(foe) || swims => 0.0,
        // One that lives through the fall will be met again.
        _ if seen.leads_down(terrain) => harm_of(*seen, &terrain.effects, max_hp).min(hp as f32),
        _ => harm_of(*seen, &terrain.effects, max_hp),
    };
    let in_cell = seen.substances_at(cell).into_iter().flat_map(|(def, amount)| def.effects_of(amount));
    underfoot + harm_of(*seen, &in_cell.cloned().collect::<Vec<_>>(), max_hp)
}

fn distance_pushed(effects: &[Effect]) -> Option<i32> {
    effects.iter().find_map(|effect| if let Effect::Push(cells) = effect { Some(cells.typical()) } else { None })
}

/// What the ground adds to a push by someone at `from`, on a foe at `start`.
fn gain_at(observation: &Observation, foe: &SeenCreature, start: Cell, from: Cell, cells: i32) -> f32 {
    let end = observation.seen.push_end(foe, start, from, cells, &observation.threats);
    if end == start { 0.0 } else { harm_at(observation, foe, end) }
}

/// The same for the push among `effects`, with any surge that is about to break where it ends.
pub fn gain_from_pushing(observation: &Observation, from: Cell, effects: &[Effect], foe: &SeenCreature) -> f32 {
    let Observation { seen, threats, .. } = observation;
    let Some((cells, (_, max_hp))) = distance_pushed(effects).zip(foe.health) else { return 0.0 };
    let end = seen.push_end(foe, foe.cell, from, cells, threats);
    let marked = seen.marked_ground().into_iter().filter(|mark| mark.turns == 1 && !flies(foe));
    let newly = marked.filter(|mark| mark.cells.contains(&end) && !mark.cells.contains(&foe.cell));
    gain_at(observation, foe, foe.cell, from, cells)
        + newly.map(|mark| harm_of(*seen, &mark.def.effects, max_hp)).sum::<f32>()
}

impl Observation<'_> {
    pub(super) fn is_footing(&self, cell: Cell) -> bool {
        self.seen.terrain(cell).is_some_and(|terrain| !terrain.solid && !self.seen.is_hazard(terrain))
            && !self.dangers.contains(&cell)
            && self.threats.iter().all(|threat| threat.cell != cell)
    }

    /// Where a hunter will be on each turn, if it comes straight for someone at `goal` and goes round what is in the way.
    fn approach(&self, foe: &SeenCreature, goal: Cell) -> impl Iterator<Item = Cell> {
        std::iter::successors(Some(foe.cell), move |&cell| {
            let nearer =
                |next: &Cell| next.distance_squared(goal) < cell.distance_squared(goal) && self.is_footing(*next);
            let straight = cell.line_to(goal).next().filter(nearer);
            let next =
                straight.or_else(|| cell.neighbours().filter(nearer).min_by_key(|next| next.distance_squared(goal)));
            next.filter(|_| cell.steps_to(goal) > 1)
        })
    }

    /// The most that standing at `stand` would let an ability do to a foe, from the turn that it could be there.
    fn gain_from_stand(&self, abilities: &[SeenAbility], foe: &SeenCreature, stand: Cell) -> f32 {
        let arrival = stand.steps_to(self.status.cell) as usize;
        let is_coming = foe.attitude == Attitude::Hunting;
        let way: Vec<Cell> = self.approach(foe, stand).take(if is_coming { usize::MAX } else { 1 }).collect();
        // One step under its nose is worth a blow taken, and no more are.
        if is_coming && arrival > way.len() {
            return 0.0;
        }
        let mut best = 0.0;
        for turn in arrival..way.len().max(arrival + 1) {
            let there = way[turn.min(way.len() - 1)];
            for SeenAbility { ability, ready_in, .. } in abilities {
                if *ready_in <= turn as i32 && there.is_within(ability.range, stand) {
                    let cells = distance_pushed(&ability.effects).unwrap_or(0);
                    best = gain_at(self, foe, there, stand, cells).max(best);
                }
            }
        }
        best
    }
}

impl Bot {
    /// Goes to where it could push or pull the target into something, and waits for it there.
    pub(super) fn take_stand(&mut self, observation: &Observation, target: &SeenCreature) -> Option<Action> {
        let Observation { seen, status, pack, .. } = observation;
        let ((hp, _), (theirs, blow)) = target.health.zip(target.blows)?;
        let here = status.cell;
        let steps = target.cell.steps_to(here);
        let is_pressed =
            status.hp < 4 * theirs || (steps == 1 && hp <= blow) || (steps > 1 && status.turn == self.last_hurt.0);
        let waited = self.chases.get(&target.serial).copied().unwrap_or(0);
        if is_pressed || waited > PATIENCE || flies(target) || pack.is_empty() || steps > 8 {
            return None;
        }
        let mut abilities = seen.abilities();
        abilities.retain(|known| {
            let can_be_used = known.obstacle.is_none() || (known.is_active && known.ready_in > 0);
            can_be_used && known.aim().is_some() && distance_pushed(&known.ability.effects).is_some()
        });
        // Each step is worth a little, and one beside the foe as much as the blow that it could have been.
        let cost = |stand: Cell| stand.steps_to(here) as f32 * if steps == 1 { blow as f32 } else { 0.5 };
        let stands = here.square(FARTHEST_STAND).filter(|&cell| !abilities.is_empty() && observation.is_footing(cell));
        let judged = stands.map(|stand| (stand, observation.gain_from_stand(&abilities, target, stand)));
        let worthwhile = judged.filter(|&(stand, gain)| {
            gain.min(hp as f32) >= blow.min(hp) as f32 + if steps == 1 { cost(stand) * 0.5 } else { 0.0 } && gain > 0.0
        });
        let (stand, _) = worthwhile
            .map(|(stand, gain)| (stand, gain.min(hp as f32) - cost(stand)))
            .max_by(|a, b| a.1.total_cmp(&b.1))?;
        let action = match stand == here {
            true if steps > 1 && target.attitude == Attitude::Hunting => Action::Wait,
            true => return None,
            false => {
                let taken: BTreeSet<Cell> = observation.threats.iter().map(|threat| threat.cell).collect();
                let way = seen.path_around(&|cell| cell == stand, &(&taken | &observation.dangers))?;
                let next = *way.first().filter(|_| way.len() as i32 <= stand.steps_to(here) + 1)?;
                Action::Move(Direction::toward(here, next)?)
            }
        };
        *self.chases.entry(target.serial).or_default() += 1;
        self.if_allowed(action)
    }
}
