//! What it takes a shape to be: what it last saw there in good light, or else something middling.

use crate::seen::{Alertness, Attitude, Seen, SeenCreature, Serial, Status};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Recall(BTreeMap<Serial, SeenCreature>);

impl Recall {
    pub fn fill_in(&mut self, seen: Seen, creature: SeenCreature, status: &Status) -> SeenCreature {
        if creature.species.is_some() {
            self.0.insert(creature.serial, creature.clone());
            return creature;
        }
        let attitude = match creature.alertness {
            Some(Alertness::Asleep) => Attitude::Asleep,
            Some(Alertness::Wandering | Alertness::Searching) => Attitude::Unaware,
            Some(Alertness::Hunting) => Attitude::Hunting,
            None => creature.attitude,
        };
        let Some(last) = self.0.get(&creature.serial) else {
            let blow = status.power + status.dice.iter().map(|dice| dice.mean() as i32).sum::<i32>() - status.depth / 3;
            let hp = 8 + 5 * status.depth;
            return SeenCreature {
                attitude,
                health: Some((hp, hp)),
                blows: Some((status.max_hp / 10, blow.max(1))),
                ..creature
            };
        };
        // What is held by a state is what its numbers were read with. The rest may well have passed.
        let states = last.species.iter().flat_map(|species| &species.states);
        let statuses = last.statuses.iter().filter(|status| states.clone().any(|state| state.status == status.id));
        let is_eyeless = last.species.as_ref().is_some_and(|species| seen.is_eyeless(species));
        SeenCreature {
            attitude: if last.is_threat() { attitude } else { last.attitude },
            health: last.health,
            blows: last.blows,
            species: last.species.clone(),
            statuses: statuses.cloned().collect(),
            can_be_dazzled: creature.can_be_dazzled && !is_eyeless,
            ..creature
        }
    }
}
