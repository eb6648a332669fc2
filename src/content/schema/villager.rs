//! The villagers who are lost below, and what can be said to them.

use super::{
    creature::{Behaviour, ChangeEntry, CreatureDef, StockEntry},
    ids::{CreatureId, EmotionId, Label, RegionId, VaultId, VillagerId},
    values::{Amount, Text},
    vocabulary::{Condition, Effect},
};
use serde::{Deserialize, Serialize};

section! {
    VillagerDef from VillagerEntry as "villager" {
        id: VillagerId = required,
        /// Their body and face. It fights only while they follow the player.
        creature: CreatureId = required,
        /// Added for each level of depth at which they are met.
        growth: Vec<ChangeEntry> = empty,
        /// A run has one of those who name each region.
        regions: Vec<RegionId> = required,
        /// Where they wait, at its `Lost` mark.
        vault: VaultId = required,
        plea: Vec<SpeechEntry> = empty,
        choices: Vec<ReplyEntry> = required,
        /// The rest is for the camps.
        lines: Vec<SpeechEntry> = empty,
        stock: Vec<StockEntry> = empty,
        services: Vec<ReplyEntry> = empty,
        /// Shown when the run is won with them safe.
        epilogue: Text = empty,
    }
}

record! {
    Speech from SpeechEntry as "plea or lines" {
        text: Text = required,
        emotion: EmotionId = optional,
    }
}

record! {
    /// Something that the player can say, once in each place.
    Reply from ReplyEntry as "choices or services" {
        id: Label = required,
        text: Text = required,
        /// Asked of the player.
        when: Vec<Condition> = empty,
        /// Stands for conditions that do not hold.
        unless: Text = optional,
        price: Amount = empty,
        /// On the player, who is also their user.
        effects: Vec<Effect> = empty,
        answer: Text = empty,
        emotion: EmotionId = optional,
        then: Parting = optional,
    }
}

choice! {
    Parting {
        /// Fights beside the player as far as the next camp.
        Follows,
        /// Is at the next camp.
        GoesAhead,
        /// Is not seen again.
        Leaves,
    }
}

/// How things stand with a villager.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Lost,
    Following,
    Ahead,
    Camped,
    Gone,
    Dead,
}

impl Standing {
    pub fn is_rescued(self) -> bool {
        matches!(self, Standing::Following | Standing::Ahead | Standing::Camped)
    }
}

impl VillagerDef {
    pub fn replies(&self, standing: Standing) -> &[Reply] {
        match standing {
            Standing::Lost => &self.choices,
            Standing::Camped => &self.services,
            Standing::Following | Standing::Ahead | Standing::Gone | Standing::Dead => &[],
        }
    }

    /// The face that goes with something that they say.
    pub fn emotion_of(&self, line: &str) -> Option<&EmotionId> {
        let speeches = self.plea.iter().chain(&self.lines).map(|speech| (&speech.text, &speech.emotion));
        let answers = self.choices.iter().chain(&self.services).map(|reply| (&reply.answer, &reply.emotion));
        speeches.chain(answers).find(|(text, _)| &***text == line)?.1.as_ref()
    }
}

impl CreatureDef {
    /// One whose definition is missing only stands there.
    pub fn play_villager(&mut self, villager: Option<&VillagerDef>, standing: Standing) {
        if standing == Standing::Following {
            return;
        }
        self.behaviours = vec![Behaviour::Peaceful, Behaviour::Rooted];
        let Some(villager) = villager else { return };
        let speeches = if standing == Standing::Lost { &villager.plea } else { &villager.lines };
        self.says = speeches.iter().map(|speech| speech.text.clone()).collect();
        if standing == Standing::Camped {
            self.stock = villager.stock.clone();
        }
    }
}
