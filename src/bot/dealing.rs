//! Going to villagers, answering them, and spending gold.

use super::{Bot, Observation, combat::healing};
use crate::{
    content::{Effect, Parting, Reply, Standing},
    seen::{Action, Cell, SeenCreature, SeenItem, Serial},
};
use std::collections::BTreeMap;

/// It buys no more of a kind once it has this many.
const PLENTY: i32 = 5;
/// What is worth less than this to it is not worth gold.
const LEAST_WORTH: f32 = 6.0;

/// The villagers that it knows of on this level.
#[derive(Default)]
pub struct Errands(BTreeMap<Serial, Errand>);

struct Errand {
    cell: Cell,
    visits: u32,
    is_lost: bool,
}

impl Errands {
    pub fn note(&mut self, creatures: &[SeenCreature]) {
        for creature in creatures {
            match creature.standing {
                Some(standing @ (Standing::Lost | Standing::Camped)) => {
                    let errand = Errand { cell: creature.cell, visits: 0, is_lost: standing == Standing::Lost };
                    self.0.entry(creature.serial).or_insert(errand);
                }
                _ => _ = self.0.remove(&creature.serial),
            }
        }
    }

    /// The cells from which one that is due could be done.
    pub fn places(&self) -> impl Iterator<Item = Cell> {
        self.0.values().filter(|errand| errand.visits == 0).flat_map(|errand| errand.cell.neighbours())
    }

    /// One who could not be helped at first is asked once more, when there is nothing else left to do.
    pub fn go_back(&mut self) -> bool {
        let unhelped = self.0.values_mut().find(|errand| errand.is_lost && errand.visits == 1);
        unhelped.map(|errand| *errand = Errand { visits: 0, is_lost: false, ..*errand }).is_some()
    }
}

impl Bot {
    /// Does all its business with a villager that it stands beside.
    pub(super) fn deal(&mut self, observation: &Observation) -> Option<Action> {
        let is_here = |errand: &Errand| errand.visits == 0 && errand.cell.steps_to(observation.status.cell) == 1;
        let (&villager, _) = self.errands.0.iter().find(|(_, errand)| is_here(errand))?;
        let improves = |reply: &Reply| {
            let is_gain = |effect: &Effect| matches!(effect, Effect::Upgrade(_) | Effect::Imbue(_) | Effect::Boost(..));
            reply.then.is_none() && reply.effects.iter().flat_map(Effect::with_nested).any(is_gain)
        };
        let rescues = |reply: &Reply| matches!(reply.then, Some(Parting::Follows | Parting::GoesAhead));
        let action = self
            .answer(observation, villager, improves)
            .or_else(|| self.shop(observation, villager))
            .or_else(|| self.answer(observation, villager, rescues));
        if action.is_none() {
            self.errands.0.entry(villager).and_modify(|errand| errand.visits += 1);
        }
        action
    }

    fn answer(&self, observation: &Observation, villager: Serial, wanted: impl Fn(&Reply) -> bool) -> Option<Action> {
        let mut replies = observation.seen.replies(villager);
        replies.retain(|seen| seen.obstacle.is_none() && wanted(&seen.reply));
        replies.sort_by_key(|seen| self.build.whim.derive(seen.reply.id.as_str(), 0));
        replies.into_iter().find_map(|seen| {
            let on = match observation.seen.choices_for_reply(&seen.reply) {
                Some(choices) => Some(observation.best_to_improve(&choices)?),
                None => None,
            };
            self.if_allowed(Action::Reply { id: seen.reply.id, on })
        })
    }

    fn shop(&self, observation: &Observation, villager: Serial) -> Option<Action> {
        let Observation { seen, status, pack, .. } = observation;
        let (_, stock) = seen.stock().filter(|(trader, _)| *trader == villager)?;
        let held = |item: &SeenItem| {
            pack.iter().filter(|own| own.apparent.id == item.apparent.id).map(|own| own.count).sum::<i32>()
        };
        let worth = |item: &SeenItem| self.worth(observation, item).max(healing(item));
        let is_wanted = |item: &&SeenItem| {
            item.price <= status.gold
                && worth(item) >= LEAST_WORTH
                && held(item) < PLENTY
                && status.burden + item.weight <= status.carry as f32
                && self.if_allowed(Action::Buy(item.serial)).is_some()
        };
        let bargain = |item: &SeenItem| worth(item) / (item.price * (1 + held(item))) as f32;
        stock
            .iter()
            .filter(is_wanted)
            .max_by(|a, b| bargain(a).total_cmp(&bargain(b)))
            .map(|item| Action::Buy(item.serial))
    }
}
