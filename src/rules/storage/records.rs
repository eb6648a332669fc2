//! An item or a creature as one record, gathered from the components of every concern. The field names are the save's.

use crate::{
    content::{CreatureId, ItemId, Stat, StatusId},
    model::{
        AiState, Boosts, Cell, Counters, Creature, Creatures, GameState, Item, Loyalty, Quality, Serial, Statuses,
        Story, Training, add_creature, assign_serial, is_default, state_of,
    },
    rules::{
        equipment::{add_wear, init_stats, wear_and_tear},
        features::{Clocks, Cooldowns, Switch, charges_spent, spend_charges},
        identification::{PersonalName, is_examined, mark_examined, personal_name},
        inventory::{Handling, has_been_unlocked, is_passed_over, mark_unlocked, pack_letter},
        lighting::{Aperture, Fuel},
    },
};
use bevy::ecs::prelude::{Entity, World};
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;
use std::collections::BTreeMap;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ItemRecord {
    pub id: ItemId,
    pub count: i32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub letter: Option<char>,

    #[serde(default, skip_serializing_if = "is_default")]
    pub cursed: i32,

    #[serde(default, skip_serializing_if = "is_default")]
    pub clocks: BTreeMap<SmolStr, i32>,

    #[serde(default, skip_serializing_if = "is_default")]
    pub age: i32,

    #[serde(default, skip_serializing_if = "is_default")]
    pub passed_over: bool,

    #[serde(default, skip_serializing_if = "is_default")]
    pub was_dark: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub state: ItemStateRecord,
    #[serde(default, skip_serializing_if = "is_default")]
    pub quality: Quality,
    /// Left out if it is the same as `examined`, as it is in every save from before there were levels.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub revealed: Option<bool>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub counters: Counters,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub called: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub aperture: Aperture,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ItemStateRecord {
    pub switched: bool,
    pub burnt: i32,
    pub life: i32,
    pub charges_spent: i32,
    pub wear: i32,
    pub examined: bool,
    pub unlocked: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct CreatureRecord {
    pub id: CreatureId,
    pub hp: i32,
    pub energy: i32,
    pub boosts: BTreeMap<Stat, i32>,
    pub statuses: Vec<(StatusId, i32)>,
    pub mending: i32,
    pub was_dark: bool,
    pub conjured: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub withheld: Option<(i32, i32)>,
    pub mind: AiState,
    pub light: u8,
    #[serde(skip_serializing_if = "is_default")]
    pub loyalty: Loyalty,
    #[serde(skip_serializing_if = "is_default")]
    pub counters: Counters,
    #[serde(skip_serializing_if = "is_default")]
    pub cooldowns: Cooldowns,
    #[serde(skip_serializing_if = "is_default")]
    pub training: Training,
    #[serde(skip_serializing_if = "is_default")]
    pub story: Story,
}

impl ItemRecord {
    pub(super) fn of(world: &World, entity: Entity) -> ItemRecord {
        let (item, clocks, switch, fuel) = world.entity(entity).components::<(&Item, &Clocks, &Switch, &Fuel)>();
        ItemRecord {
            id: item.id.clone(),
            count: item.count,
            letter: pack_letter(world, entity),
            cursed: item.cursed,
            clocks: clocks.turns().clone(),
            age: clocks.age(),
            passed_over: is_passed_over(world, entity),
            was_dark: item.was_dark,
            quality: item.quality().clone(),
            revealed: Some(item.is_revealed).filter(|&revealed| revealed != is_examined(world, entity)),
            counters: item.counters.clone(),
            called: personal_name(world, entity).map(String::from),
            aperture: *state_of(world, entity),
            state: ItemStateRecord {
                switched: switch.is_flipped(),
                burnt: fuel.burnt(),
                life: fuel.life(),
                charges_spent: charges_spent(world, entity),
                wear: wear_and_tear(world, entity),
                examined: is_examined(world, entity),
                unlocked: has_been_unlocked(world, entity),
            },
        }
    }

    pub(super) fn spawn(self, world: &mut World, serial: Serial) -> Entity {
        let ItemRecord {
            id,
            count,
            letter,
            cursed,
            clocks,
            age,
            passed_over,
            was_dark,
            state,
            quality,
            revealed,
            counters,
            called,
            aperture,
        } = self;
        let ItemStateRecord { switched, burnt, life, charges_spent, wear, examined, unlocked } = state;
        let mut item = Item::new(id, count, world.catalog());
        item.cursed = cursed;
        item.was_dark = was_dark;
        item.is_revealed = revealed.unwrap_or(examined);
        item.counters = counters;
        if !is_default(&quality) {
            item.set_quality(quality, world.catalog());
        }
        let parts = (
            Handling::new(letter, passed_over),
            Clocks::new(clocks, age),
            Switch::new(switched),
            Fuel::new(burnt, life),
            PersonalName::new(called),
            aperture,
        );
        let entity = world.spawn((item, parts)).id();
        assign_serial(world, entity, Some(serial));
        spend_charges(world, entity, charges_spent);
        add_wear(world, entity, wear);
        if examined {
            mark_examined(world, entity);
        }
        if unlocked {
            mark_unlocked(world, entity);
        }
        entity
    }
}

impl CreatureRecord {
    pub(super) fn of(world: &World, entity: Entity) -> CreatureRecord {
        let (creature, statuses, boosts) = world.entity(entity).components::<(&Creature, &Statuses, &Boosts)>();
        CreatureRecord {
            id: creature.id.clone(),
            hp: creature.hp,
            energy: creature.energy,
            boosts: boosts.0.clone(),
            statuses: statuses.0.clone(),
            mending: creature.mending,
            was_dark: creature.was_dark,
            conjured: creature.conjured,
            withheld: creature.withheld,
            mind: creature.mind.clone(),
            light: creature.light,
            loyalty: creature.loyalty.clone(),
            counters: creature.counters.clone(),
            cooldowns: state_of::<Cooldowns>(world, entity).clone(),
            training: creature.training.clone(),
            story: creature.story.clone(),
        }
    }

    pub(super) fn spawn(self, world: &mut World, cell: Cell, serial: Serial) -> Entity {
        let CreatureRecord {
            id,
            hp,
            energy,
            boosts,
            statuses,
            mending,
            was_dark,
            conjured,
            withheld,
            mind,
            light,
            loyalty,
            counters,
            cooldowns,
            training,
            story,
        } = self;
        let entity = add_creature(world, id, cell, Some(serial));
        let catalog = world.catalog().clone();
        let mut creature = world.creature_mut(entity);
        if !is_default(&training) {
            creature.set_training(training, &catalog);
        }
        if !is_default(&story) {
            creature.set_story(story, &catalog);
        }
        creature.hp = hp;
        creature.energy = energy;
        creature.mending = mending;
        creature.was_dark = was_dark;
        creature.conjured = conjured;
        creature.withheld = withheld;
        creature.mind = mind;
        creature.light = light;
        creature.loyalty = loyalty;
        creature.counters = counters;
        world.entity_mut(entity).insert((Statuses(statuses), Boosts(boosts), cooldowns));
        init_stats(world, entity);
        entity
    }
}
