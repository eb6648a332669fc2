//! Looking and aiming.

use super::{Play, choices::wrap_index};
use crate::{
    content::{Consume, Label},
    seen::{Action, Aiming, AutoTask, Cell, Direction, Seen, SeenCreature, Serial, ShutterSetting},
};
use bevy::prelude::*;

#[derive(Clone, Debug, PartialEq)]
pub struct Cursor {
    pub cell: Cell,
    /// `None` while only looking.
    pub aim: Option<(Shot, Aiming)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shot {
    Use(Serial),
    Throw(Serial),
    Shoot,
    Ability(Label),
    Beam,
}

impl Play<'_> {
    pub(super) fn aim(&mut self, shot: Shot, aiming: Aiming) {
        let seen = self.session.seen();
        let is_target =
            |creature: &SeenCreature| creature.is_threat() && creature.cell.is_within(aiming.range, seen.here());
        let cell = seen.creatures().into_iter().find(is_target).map_or(seen.here(), |creature| creature.cell);
        self.ui_state.close_all();
        self.ui_state.cursor = Some(Cursor { cell, aim: Some((shot, aiming)) });
    }

    /// After a refusal the cursor stays, to be moved.
    pub(super) fn confirm(&mut self) {
        let Some(cursor) = self.ui_state.cursor.take() else { return };
        let cell = cursor.cell;
        let action = match cursor.aim.clone() {
            None if cell == self.session.seen().here() => return,
            None => return self.start(AutoTask::Travel(cell)),
            Some((Shot::Use(item), _)) => Action::Use { item, at: Some(cell), on: None },
            Some((Shot::Throw(item), _)) => Action::Throw { item, at: cell },
            Some((Shot::Shoot, _)) => Action::Shoot(cell),
            Some((Shot::Ability(id), _)) => Action::Ability { id, at: Some(cell), on: None },
            Some((Shot::Beam, _)) => Action::Shutter(ShutterSetting::Beam(cell)),
        };
        if !self.act(action) {
            self.ui_state.cursor = Some(cursor);
        }
    }

    pub fn move_cursor(&mut self, direction: Direction) {
        if let Some(cursor) = self
            .ui_state
            .cursor
            .as_mut()
            .filter(|cursor| self.session.seen().contains(cursor.cell + direction.offset()))
        {
            cursor.cell = cursor.cell + direction.offset();
        }
    }

    /// Jumps forwards or back among the creatures or, when only looking, among things of any kind.
    pub fn next_target(&mut self, steps: isize) {
        let (Some(cursor), seen) = (&mut self.ui_state.cursor, self.session.seen()) else { return };
        let mut cells: Vec<Cell> = seen.creatures().iter().map(|creature| creature.cell).collect();
        if cursor.aim.is_none() {
            let stairs =
                seen.cells().filter(|&cell| seen.terrain(cell).is_some_and(|terrain| terrain.stairs.is_some()));
            let mut things: Vec<Cell> =
                seen.piles().map(|(cell, ..)| cell).chain(stairs).filter(|cell| !cells.contains(cell)).collect();
            things.sort_by_key(|&cell| (cell.distance_squared(seen.here()), cell));
            things.dedup();
            cells.extend(things);
        }
        let next =
            cells.iter().position(|&cell| cell == cursor.cell).map_or(0, |index| wrap_index(index, steps, cells.len()));
        cursor.cell = cells.get(next).copied().unwrap_or(cursor.cell);
    }
}

impl Cursor {
    /// The cells to which the ground would carry harm from what is being aimed.
    pub fn fallout(&self, seen: Seen) -> Vec<Cell> {
        let Some((shot, aiming)) =
            self.aim.as_ref().filter(|(_, aiming)| self.cell.is_within(aiming.range, seen.here()))
        else {
            return Vec::new();
        };
        let effects = match shot {
            Shot::Use(item) | Shot::Throw(item) => seen.item(*item).and_then(|item| {
                let works = |consume: &&Consume| consume.shatters || matches!(shot, Shot::Use(_));
                item.apparent.all::<Consume>().find(works).map(|consume| consume.effects.clone())
            }),
            Shot::Ability(id) => seen.ability(id).map(|known| known.ability.effects),
            Shot::Beam | Shot::Shoot => None,
        };
        let all = seen.fallout(&seen.blast(self.cell, *aiming), &effects.unwrap_or_default());
        all.into_iter().flat_map(|fallout| fallout.cells).collect()
    }
}
