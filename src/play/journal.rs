//! What has been met in all runs, and the feats that have been earned. No rule reads any of it.

use super::{FrameStep, Play, SeenCache};
use crate::{
    content::{CreatureId, ItemId, Label, VaultId},
    save::{Slot, Store},
    seen::{Seen, Tone},
};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Journal {
    pub creatures: BTreeSet<CreatureId>,
    pub slain: BTreeSet<CreatureId>,
    pub items: BTreeSet<ItemId>,
    pub reactions: BTreeSet<Label>,
    pub rooms: BTreeSet<VaultId>,
    pub feats: BTreeSet<Label>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum JournalPage {
    Feats,
    Creatures,
    Items,
    Reactions,
    Rooms,
}

impl JournalPage {
    pub const ALL: [JournalPage; 5] = [Self::Feats, Self::Creatures, Self::Items, Self::Reactions, Self::Rooms];
}

impl Journal {
    /// What is before the player now. An item counts once its kind is known.
    fn of_moment(seen: Seen, cache: &SeenCache) -> Journal {
        let known = cache.pack.iter().chain(&cache.underfoot).filter(|item| !item.is_unknown());
        let made_out = cache.creatures.iter().filter_map(|creature| Some(creature.species.as_ref()?.id.clone()));
        Journal {
            creatures: made_out.chain(seen.kinds_slain().iter().cloned()).collect(),
            slain: seen.kinds_slain().clone(),
            items: known.map(|item| item.apparent.item_id()).collect(),
            reactions: seen.reactions_seen().clone(),
            rooms: seen.rooms().filter(|room| room.def.name.is_some()).map(|room| room.def.id.clone()).collect(),
            feats: seen.feats().map(|feat| feat.id.clone()).collect(),
        }
    }

    fn len(&self) -> usize {
        let Journal { creatures, slain, items, reactions, rooms, feats } = self;
        creatures.len() + slain.len() + items.len() + reactions.len() + rooms.len() + feats.len()
    }

    /// Says whether any of it was new.
    pub(super) fn absorb(&mut self, Journal { creatures, slain, items, reactions, rooms, feats }: Journal) -> bool {
        let before = self.len();
        self.creatures.extend(creatures);
        self.slain.extend(slain);
        self.items.extend(items);
        self.reactions.extend(reactions);
        self.rooms.extend(rooms);
        self.feats.extend(feats);
        self.len() > before
    }

    /// Another window may have added to it meanwhile.
    fn write(&mut self, store: &Store) -> Result<(), String> {
        self.absorb(store.read_json(Slot::Journal)?);
        store.write_json(Slot::Journal, self)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, keep_journal.after(FrameStep::Rules).before(FrameStep::Draw));
}

fn keep_journal(mut play: Play, cache: Res<SeenCache>) {
    if !cache.is_changed() || !play.ui_state.in_run || cache.status.unscored || play.saves.is_scripted {
        return;
    }
    let moment = Journal::of_moment(play.session.seen(), &cache);
    let fresh: Vec<_> =
        play.session.seen().feats().filter(|feat| !play.saves.journal.feats.contains(&feat.id)).cloned().collect();
    for feat in fresh {
        play.ui_state.notify(Tone::Good, format!("Feat: {}. {}", feat.name, feat.description));
    }
    let saves = &mut *play.saves;
    if saves.journal.absorb(moment)
        && let Err(cause) = saves.journal.write(&saves.store)
    {
        play.ui_state.notify(Tone::Bad, format!("The journal could not be stored: {cause}"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        content::{Library, Root},
        script::Script,
        seen::{Seed, Session},
    };

    fn moment_after(script: &str) -> Journal {
        let mut session = Session::open(Library::open(&[Root::base()]), Seed(1)).unwrap();
        Script::new("test", script.into(), None).run(&mut session).unwrap();
        let cache = SeenCache::build(&mut session.game);
        Journal::of_moment(session.seen(), &cache)
    }

    #[test]
    fn only_what_is_made_out_or_known_is_noted() {
        let journal = moment_after(
            "arena\n@*..................\nend\nspawn rat 2 0 still\nspawn troll 19 0 still\ngive sword\ngive haste_potion",
        );
        assert_eq!(Vec::from_iter(journal.creatures), ["rat".into()]);
        assert_eq!(Vec::from_iter(journal.items), ["sword".into()]);
    }

    #[test]
    fn two_windows_lose_nothing_of_each_other() {
        let home = tempfile::tempdir().unwrap();
        let store = Store { folder: home.path().into() };
        for item in ["sword", "spear"] {
            moment_after(&format!("arena\n@\nend\ngive {item}")).write(&store).unwrap();
        }
        assert_eq!(store.read_json::<Journal>(Slot::Journal).unwrap().items.len(), 2);
    }
}
