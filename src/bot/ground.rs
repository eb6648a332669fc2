//! Keeping out of what the ground would do, and turning it on the enemy.

use super::{Bot, Observation, abilities::gain_from, appraisal::Worth};
use crate::{
    content::{Aim, Aiming, Consume, Effect},
    seen::{Action, Cell, Direction, Seen, SeenCreature, SeenItem},
};

/// How many turns someone is taken to stay in a cloud or a pool.
const TURNS_EXPOSED: f32 = 2.5;

/// What effects that have no user come to, in points of damage.
pub fn harm_of(seen: Seen, effects: &[Effect], max_hp: i32) -> f32 {
    let damage: f32 = effects.iter().filter_map(Effect::damage).map(|roll| seen.mean_of(roll, max_hp)).sum();
    damage + Worth::of(seen, effects).hindrance / 2.0
}

pub fn flies(creature: &SeenCreature) -> bool {
    creature.species.as_ref().is_some_and(|species| species.flies)
}

/// What is conducted, set off or let out: to the bot's foes, less what it does to the bot itself.
pub fn gain_from_fallout(observation: &Observation, at: Cell, aiming: Aiming, effects: &[Effect]) -> f32 {
    let Observation { seen, status, threats, .. } = observation;
    let spreads =
        |effect: &Effect| matches!(effect, Effect::Harm(..) | Effect::Burn(_) | Effect::Ignite | Effect::Release(..));
    if !effects.iter().any(spreads) {
        return 0.0;
    }
    let mut gain = 0.0;
    for fallout in seen.fallout(&seen.blast(at, aiming), effects) {
        let harm =
            |max_hp: i32| harm_of(*seen, &fallout.effects, max_hp) * if fallout.lingers { TURNS_EXPOSED } else { 1.0 };
        for foe in threats.iter().filter(|foe| fallout.cells.contains(&foe.cell) && !(fallout.is_low && flies(foe))) {
            gain += foe.health.map_or(0.0, |(hp, max_hp)| harm(max_hp).min(hp as f32));
        }
        if fallout.cells.contains(&status.cell) && !(fallout.is_low && seen.floats()) {
            gain -= 3.0 * harm(status.max_hp);
        }
    }
    gain
}

/// It lets out something harmful where it is thrown.
pub fn is_fume(seen: Seen, item: &SeenItem) -> bool {
    let harms = |effect: &Effect| matches!(effect, Effect::Release(..)) && seen.is_unwelcome(effect);
    item.apparent
        .first::<Consume>()
        .is_some_and(|consume| (consume.shatters || consume.aim == Aim::Cell) && consume.effects.iter().any(harms))
}

pub fn is_on_burning_ground(Observation { seen, status, .. }: &Observation) -> bool {
    seen.terrain(status.cell).is_some_and(|terrain| terrain.fire || (terrain.lingers && seen.is_hazard(terrain)))
}

impl Bot {
    /// Steps out of what is noxious, and off marked ground while there is still time.
    pub(super) fn leave_danger(&self, observation: &Observation) -> Option<Action> {
        let Observation { seen, status, threats, dangers, .. } = observation;
        let here = status.cell;
        if !dangers.contains(&here) && !is_on_burning_ground(observation) {
            return None;
        }
        let is_free = |cell: Cell| threats.iter().all(|threat| threat.cell != cell);
        let is_safe = |cell: Cell| cell != here && !dangers.contains(&cell) && is_free(cell);
        let taken = threats.iter().map(|threat| threat.cell).collect();
        // On the way through, the far side is the one to leave by.
        let onward = |cell: Cell| self.route.last() == Some(&cell) && cell.steps_to(here) == 1 && is_safe(cell);
        let way = seen.path_around(&onward, &taken).or_else(|| seen.path_around(&is_safe, &taken))?;
        // There is no time to get clear of a blow that one step does not dodge.
        if seen.announced_cells().contains(&here) && way.len() > 1 {
            return None;
        }
        // A foe that is being fought is kept on marked ground until the last moment.
        let turns_left =
            seen.threatened_ground().iter().filter(|mark| mark.cells.contains(&here)).map(|mark| mark.turns).min();
        let has_time =
            turns_left.is_some_and(|turns| turns > way.len() as i32 + 1) && !seen.noxious_cells().contains(&here);
        if has_time && threats.iter().any(|threat| threat.cell.steps_to(here) == 1) {
            return None;
        }
        self.if_allowed(Action::Move(Direction::toward(here, *way.first()?)?))
    }

    /// Throws what does more through the ground than a blow would.
    pub(super) fn throw_fumes(&self, observation: &Observation, target: &SeenCreature) -> Option<Action> {
        let Observation { seen, status, pack, .. } = observation;
        let (_, blow) = target.blows?;
        let judged = |item: &SeenItem| {
            let effects = &item.apparent.first::<Consume>()?.effects;
            let (aiming, action) = match item.use_aim() {
                Some(aiming) => (aiming, Action::Use { item: item.serial, at: Some(target.cell), on: None }),
                None => (item.throw_aim(), Action::Throw { item: item.serial, at: target.cell }),
            };
            let is_worth_it = target.cell.is_within(aiming.range, status.cell)
                && gain_from_fallout(observation, target.cell, aiming, effects) > 0.0
                && gain_from(observation, aiming, effects, target) > 1.5 * blow as f32;
            self.if_allowed(action).filter(|_| is_worth_it)
        };
        let is_for_ground = |item: &&SeenItem| {
            is_fume(*seen, item) || (item.use_aim().is_some() && super::combat::attack_value(item) > 0.0)
        };
        pack.iter().filter(is_for_ground).find_map(judged)
    }
}
