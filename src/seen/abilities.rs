//! The abilities that the player knows they have.

use super::{Seen, powers::icon_of_power};
use crate::{
    content::{Ability, Aim, Aiming, Effect, Feature, FeatureData, Label},
    model::{Creatures, GameState, Icon, Items, Serial, capitalized},
    rules::{
        effects::abilities_of,
        identification::{display_name, icon_of},
    },
};

#[derive(Clone, Debug, PartialEq)]
pub struct SeenAbility {
    pub id: Label,
    pub name: String,
    pub icon: Icon,
    pub ability: Ability,
    /// What it comes from, unless that is a status or the player's own kind.
    pub item: Option<Serial>,
    pub ready_in: i32,
    /// For one that burns items up.
    pub uses_left: Option<i32>,
    /// Whether its conditions hold.
    pub is_active: bool,
    /// Why it cannot be used now.
    pub obstacle: Option<String>,
}

impl SeenAbility {
    /// How it is aimed, if it is.
    pub fn aim(&self) -> Option<Aiming> {
        Some(self.ability.aiming()).filter(|aiming| aiming.aim == Aim::Cell)
    }

    pub fn asks_for_item(&self) -> bool {
        Effect::for_chosen(&self.ability.effects).is_some()
    }
}

impl Seen<'_> {
    /// By name.
    pub fn abilities(&self) -> Vec<SeenAbility> {
        let world = self.world;
        let offers = abilities_of(world, world.player()).into_iter();
        let mut abilities: Vec<SeenAbility> = offers
            .map(|offer| SeenAbility {
                id: offer.ability.ability_id(),
                name: capitalized(&offer.ability.name()),
                icon: offer
                    .item
                    .map_or_else(|| self.icon_of_ability(&offer.ability), |item| icon_of(world, &world.item(item).id)),
                item: offer.item.map(|item| world.serial(item)),
                ready_in: offer.ready_in,
                uses_left: offer.uses_left,
                is_active: offer.unmet.is_none(),
                obstacle: offer.obstacle().map(|obstacle| capitalized(&obstacle)),
                ability: offer.ability,
            })
            .collect();
        abilities.sort_by(|a, b| (&a.name, &a.id).cmp(&(&b.name, &b.id)));
        abilities
    }

    fn icon_of_ability(&self, ability: &Ability) -> Icon {
        let mut powers = self.world.creature(self.world.player()).training.powers(self.world.catalog());
        let giver = powers.find(|power| power.features.iter().filter_map(Ability::of).any(|its| its.id == ability.id));
        giver.map_or_else(|| Icon::mark("icon_ability"), |power| icon_of_power(power))
    }

    pub fn ability(&self, id: &Label) -> Option<SeenAbility> {
        self.abilities().into_iter().find(|ability| ability.id == *id)
    }

    pub fn describe_ability(&self, ability: &SeenAbility) -> String {
        let text = Feature::Ability(ability.ability.clone())
            .describe(&|kind, id| display_name(self.world.catalog(), kind, id));
        capitalized(&format!("{}.", text.unwrap_or_default()))
    }
}
