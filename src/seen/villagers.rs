//! What the lost villagers ask and offer, and what has become of them.

use super::{Seen, SeenItem};
use crate::{
    content::{
        Effect, EmotionId, Parting, Reply, Standing, VillagerDef, VillagerId, agree_with_counts, describe_effects,
    },
    model::{Creatures, GameState, Items, Refusal, Serial, capitalized, chronicle},
    rules::{
        identification::display_name,
        trade::TRADING_RANGE,
        villagers::{check_reply, replies_of, villager_of},
    },
};
use bevy::ecs::prelude::Entity;
use std::{collections::BTreeMap, sync::Arc};

#[derive(Clone, Debug, PartialEq)]
pub struct SeenReply {
    pub reply: Reply,
    /// Why it cannot be given now.
    pub obstacle: Option<String>,
}

impl<'a> Seen<'a> {
    pub(super) fn in_earshot(&self, serial: Serial) -> Option<Entity> {
        let world = self.world;
        world
            .find(serial)
            .filter(|&other| world.is_alive(other) && world.cell(other).steps_to(self.here()) <= TRADING_RANGE)
    }

    pub fn replies(&self, to: Serial) -> Vec<SeenReply> {
        let Some(villager) = self.in_earshot(to) else { return Vec::new() };
        let seen = |reply: &Reply| {
            let obstacle = check_reply(self.world, villager, reply).err().map(|Refusal(reason)| reason);
            SeenReply { reply: reply.clone(), obstacle }
        };
        replies_of(self.world, villager).map(seen).collect()
    }

    /// What it could be spent on, if it needs an item.
    pub fn choices_for_reply(&self, reply: &Reply) -> Option<Vec<SeenItem>> {
        Some(self.choices_for(Effect::for_chosen(&reply.effects)?, None))
    }

    /// What would come of it.
    pub fn describe_reply(&self, reply: &Reply) -> String {
        let settled: Vec<Effect> = reply.effects.iter().map(|effect| self.with_damage_worked_out(effect)).collect();
        let effects = describe_effects(&settled, "you", &|kind, id| display_name(self.world.catalog(), kind, id));
        let effects = (!effects.is_empty()).then(|| capitalized(&agree_with_counts(&format!("{effects}."))));
        let parting = reply.then.map(|parting| match parting {
            Parting::Follows => "They fight beside you as far as the next camp, if they live.".to_owned(),
            Parting::GoesAhead => "They will be safe at the next camp.".to_owned(),
            Parting::Leaves => "You will not see them again.".to_owned(),
        });
        effects.into_iter().chain(parting).collect::<Vec<_>>().join(" ")
    }

    /// The face that a villager makes for a line, if their content says.
    pub fn emotion_of(&self, speaker: Serial, line: &str) -> Option<&'a EmotionId> {
        villager_of(self.world, self.in_earshot(speaker)?)?.0.emotion_of(line)
    }

    /// Of those whose plea has been answered.
    pub fn villagers(&self) -> &'a BTreeMap<VillagerId, Standing> {
        &chronicle(self.world).villagers
    }

    pub fn rescued(&self) -> impl Iterator<Item = &'a Arc<VillagerDef>> + use<'a> {
        let catalog = self.world.catalog();
        chronicle(self.world).rescued().filter_map(|id| catalog.villagers.get(id.as_str()))
    }
}
