//! What the player keeps in mind of creatures that the dark has taken back. No rule reads it, and it is not saved.

use super::{Game, Icon, SeenCreature};
use crate::model::{Alertness, GameState, Serial};
use std::collections::BTreeMap;

/// After this long, one that was awake could be anywhere.
const TURNS_A_MARK_LASTS: i32 = 4;

#[derive(Default)]
pub struct Recollection {
    /// The identity of the game, and the depth.
    place: (u64, i32),
    met: BTreeMap<Serial, Meeting>,
}

struct Meeting {
    creature: SeenCreature,
    turn: i32,
    /// Nothing since has shown that it is gone from there.
    is_marked: bool,
}

impl Recollection {
    /// The creatures in view. A shape that was once made out is known again.
    pub fn look(&mut self, game: &Game) -> Vec<SeenCreature> {
        let seen = game.seen();
        let place = (game.identity(), seen.world.level().depth);
        if self.place != place {
            *self = Recollection { place, ..Recollection::default() };
        }
        let turn = seen.turn();
        for meeting in self.met.values_mut() {
            let may_be_there =
                meeting.creature.alertness == Some(Alertness::Asleep) || turn - meeting.turn <= TURNS_A_MARK_LASTS;
            meeting.is_marked &= may_be_there && !seen.can_tell_what_is_in(meeting.creature.cell);
        }
        let mut creatures = seen.creatures();
        for creature in &mut creatures {
            let kind = self.met.get(&creature.serial).and_then(|last| last.creature.known_kind());
            if let Some(kind) = kind.filter(|_| creature.species.is_none()) {
                creature.name = kind.name();
                creature.icon = Icon::of_creature(kind);
                creature.can_be_dazzled &= !seen.is_eyeless(kind) && !kind.is_peaceful();
                creature.alertness.take_if(|_| kind.is_peaceful());
                creature.notices_from.take_if(|_| kind.is_peaceful());
                creature.recalled = Some(kind.clone());
            }
            let is_marked = creature.is_threat();
            self.met.insert(creature.serial, Meeting { creature: creature.clone(), turn, is_marked });
        }
        creatures
    }

    /// Those that are not `in_view`, as and where they were last seen.
    pub fn lost(&self, in_view: &[SeenCreature]) -> Vec<SeenCreature> {
        let marked = self.met.values().filter(|meeting| meeting.is_marked).map(|meeting| &meeting.creature);
        marked.filter(|last| in_view.iter().all(|creature| creature.serial != last.serial)).cloned().collect()
    }
}
