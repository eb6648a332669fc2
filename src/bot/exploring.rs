//! Resting, exploring, and making for the stairs or the lamp.

use super::{Bot, Observation, TURNS_BEFORE_LEAVING};
use crate::{
    content::{Stairs, TerrainDef},
    seen::{Action, Attitude, Cell, Direction, Hunger},
};
use std::collections::BTreeSet;

const MAX_TURNS_HELD_UP: i32 = 10;

impl Bot {
    pub(super) fn wants_rest(&self, Observation { status, threats, .. }: &Observation) -> bool {
        let is_calm =
            status.turn - self.last_hurt.0 > 3 && threats.iter().all(|threat| threat.attitude != Attitude::Hunting);
        let enough = if status.carries_goal { 0.6 } else { 0.85 };
        // Those who come for the goal may undo each rest, for ever.
        let is_futile = status.carries_goal && self.turns_on_level > TURNS_BEFORE_LEAVING;
        is_calm && !is_futile && status.hunger != Hunger::Starving && (status.hp as f32) < enough * status.max_hp as f32
    }

    pub(super) fn explore(&mut self, observation: &Observation) -> Option<Action> {
        let Observation { seen, status, .. } = observation;
        if self.wants_rest(observation) {
            return Some(Action::Wait);
        }
        let is =
            |cell: Cell, test: &dyn Fn(&TerrainDef) -> bool| seen.terrain(cell).is_some_and(|terrain| test(terrain));
        let (stairs, take) =
            if status.carries_goal { (Stairs::Up, Action::Ascend) } else { (Stairs::Down, Action::Descend) };
        let is_stairs = |cell: Cell| is(cell, &|terrain| terrain.stairs == Some(stairs));
        let beacon_beside =
            |cell: Cell| cell.neighbours().find(|&near| status.carries_goal && is(near, &|terrain| terrain.beacon));
        let is_exit = |cell: Cell| is_stairs(cell) || beacon_beside(cell).is_some();
        // It may have been carried off from the goal in the very turn that it got there.
        let goal_at = self.goal_at.or_else(|| seen.goal_cell()).filter(|&cell| cell != status.cell);
        let sparks = seen.sparks_to_be_had();
        if let Some(kindle) = seen.way_to_kindle(&sparks).and_then(|way| self.if_allowed(Action::Move(way))) {
            return Some(kindle);
        }
        let set_pieces = seen.set_pieces_left_alone();
        let errands: Vec<Cell> = self.errands.places().collect();
        let is_errand = |cell: Cell| cell != status.cell && errands.contains(&cell);
        let is_new = |cell: Cell| {
            let is_worth_it =
                || !is(cell, &TerrainDef::wounds) || seen.items_at(cell).iter().any(|item| seen.is_goal(item));
            let is_unvisited =
                (seen.is_frontier(cell) || seen.has_new_pile(cell) || seen.is_at_spark(&sparks, cell)) && is_worth_it();
            let is_left_alone = || set_pieces.iter().any(|bounds| bounds.contains(cell));
            is_errand(cell) || (cell != status.cell && ((is_unvisited && !is_left_alone()) || Some(cell) == goal_at))
        };
        let is_hurried = status.carries_goal
            || status.depth == 0
            || status.hunger == Hunger::Starving
            || self.turns_on_level > TURNS_BEFORE_LEAVING;
        if let Some(beacon) = beacon_beside(status.cell) {
            return self.if_allowed(Action::Move(Direction::toward(status.cell, beacon)?));
        }
        let still_good = self.route.first().is_some_and(|&end| is_exit(end) || is_new(end));
        if !still_good
            || self.route.last().is_none_or(|&next| {
                next.steps_to(status.cell) != 1
                    || is(next, &|terrain| seen.is_hazard(terrain))
                    || observation.dangers.contains(&next)
                    || seen.creature_at(next).is_some_and(|creature| creature.attitude != Attitude::Ally)
            })
        {
            // Put down in a set piece, it may know of no way on but through the door.
            let is_way_out = |cell: Cell| cell != status.cell && seen.is_frontier(cell);
            let goals: &[&dyn Fn(Cell) -> bool] = match is_hurried {
                true if errands.is_empty() => &[&is_exit, &is_new],
                true => &[&is_errand, &is_exit, &is_new],
                false => &[&is_new, &is_exit],
            };

            let past_dangers = |goal| seen.path_around(goal, &BTreeSet::new()).or_else(|| seen.path(goal, true));
            let path = goals
                .iter()
                .chain([&(&is_way_out as &dyn Fn(Cell) -> bool)])
                .find_map(|&goal| seen.path_around(goal, &observation.dangers).or_else(|| past_dangers(goal)))?;
            if !is_hurried && path.last().is_none_or(|&end| !is_new(end)) && self.errands.go_back() {
                self.route.clear();
                return self.explore(observation);
            }
            // What is in the only way may pass, and is given some time to.
            if path.first().is_some_and(|next| observation.dangers.contains(next))
                && !observation.dangers.contains(&status.cell)
            {
                self.route.clear();
                self.held_up += 1;
                if self.held_up < MAX_TURNS_HELD_UP {
                    return Some(Action::Wait);
                }
                self.held_up = 0;
                self.braves_until =
                    status.turn + path.iter().take_while(|cell| observation.dangers.contains(cell)).count() as i32 + 4;
            }
            if path.is_empty() {
                // A guardian that holds the way comes back to its post.
                return self.if_allowed(take);
            }
            self.route = path.into_iter().rev().collect();
        }
        let next = *self.route.last()?;
        self.route.pop_if(|_| !is(next, &|terrain| terrain.solid));
        self.if_allowed(Action::Move(Direction::toward(status.cell, next)?))
    }
}
