//! The player's own numbers, the log, and the summary of a run.

use super::{Seen, items::SeenCounter};
use crate::{
    content::{Art, CallingId, Face, Rgb, Roll, Shuttering, Stat, StatusDef, StatusId},
    model::{
        Cell, Creatures, Ending, GameState, Items, Log, Message, QuickSlot, Run, Seed, Statuses, carries_goal, is_held,
        last_depth, state_of,
    },
    rules::{
        equipment::stats_of,
        lighting::{LIGHT_TO_MAKE_OUT, LightField, light_level, notice_range, shuttering},
        weather::{Sky, sky},
    },
};
use bevy::ecs::prelude::World;
use std::{fmt::Write, sync::Arc};

#[derive(Clone, Debug, PartialEq)]
pub struct Status {
    pub seed: Seed,
    pub turn: i32,
    pub depth: i32,
    pub deepest: i32,
    pub place: Arc<str>,
    pub cell: Cell,
    pub hp: i32,
    pub max_hp: i32,
    pub power: i32,
    pub dice: Vec<Roll>,
    pub defense: i32,
    pub speed: i32,
    pub reach: i32,
    pub gold: i32,
    pub level: i32,
    pub xp: i32,
    /// How far it is from this level to the next, from 0 to 1.
    pub xp_share: f32,
    pub level_ups: i32,
    pub level_up_hp: i32,
    pub kills: i32,
    pub sparks: i32,
    pub calling: Option<CallingId>,
    pub shuttering: Shuttering,
    pub hunger: Hunger,
    pub food_share: f32,
    pub burden: f32,
    pub carry: i32,
    pub light: Rgb,
    pub in_darkness: bool,
    pub notice_range: i32,
    /// Each with its turns left, unless a state holds it.
    pub statuses: Vec<(Arc<StatusDef>, Option<i32>)>,
    pub counters: Vec<SeenCounter>,
    pub carries_goal: bool,
    pub ending: Option<Ending>,
    pub unscored: bool,
    pub arena: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hunger {
    Fed,
    Hungry,
    Starving,
}

impl Status {
    /// "4", or "4 + 1d8".
    pub fn power_text(&self) -> String {
        self.dice.iter().fold(self.power.to_string(), |text, dice| format!("{text}+{dice}"))
    }

    pub fn fate(&self) -> String {
        match (&self.ending, self.depth) {
            (Some(Ending::Won), _) => "Relit the lighthouse".into(),
            (Some(Ending::Killed(cause)), 0) => format!("Killed by {cause} on the island"),
            (Some(Ending::Killed(cause)), depth) => format!("Killed by {cause} at depth {depth}"),
            (None, 0) => "On the island".into(),
            (None, depth) => format!("At depth {depth}"),
        }
    }
}

/// The light in a cell, scaled down and not cut off at white, which would turn two fires yellow-green.
fn hue_of_light(world: &World, cell: Cell) -> Rgb {
    let lamps = world.resource::<LightField>().at(cell);
    let outdoors = world.level().is_outdoors(cell);
    let sky = sky(world).daylight();
    let sum = [0, 1, 2].map(|channel| lamps[channel] + u32::from(sky.0[channel]) * u32::from(outdoors));
    let full = sum.into_iter().fold(255, u32::max);
    Rgb(sum.map(|channel| (u64::from(channel) * 255 / u64::from(full)) as u8))
}

impl<'a> Seen<'a> {
    pub fn status(&self) -> Status {
        let world = self.world;
        let player = world.player();
        let run = world.run();
        let catalog = world.catalog();
        let stats = stats_of(world, player);
        let cell = world.cell(player);
        let depth = world.level().depth;
        let whole_vault = world.level().whole_vault.as_ref().and_then(|id| catalog.vaults.get(id.as_str()));
        let [this_level, next_level] = [0, 1].map(|ahead| Run::xp_for(run.level + ahead, &catalog.rules));
        let status = |(id, turns): &(StatusId, i32)| {
            Some((catalog.statuses.get(id.as_str())?.clone(), (!is_held(*turns)).then_some(*turns)))
        };
        Status {
            seed: run.seed,
            turn: run.turn,
            depth,
            deepest: run.deepest,
            place: whole_vault.and_then(|vault| vault.name.clone()).unwrap_or_else(|| {
                let region = catalog.region(depth).filter(|_| !run.arena || depth > 0);
                region.map_or("Arena".into(), |region| region.name.clone())
            }),
            cell,
            hp: world.creature(player).hp,
            max_hp: stats.get(Stat::MaxHp),
            power: stats.get(Stat::Power),
            dice: stats.dice().to_vec(),
            defense: stats.get(Stat::Defense),
            speed: stats.get(Stat::Speed),
            reach: stats.reach(),
            gold: run.gold,
            level: run.level,
            xp: run.xp,
            xp_share: (i64::from(run.xp) - this_level) as f32 / (next_level - this_level).max(1) as f32,
            level_ups: run.level_ups,
            level_up_hp: catalog.rules.hp_gift,
            kills: run.kills,
            sparks: run.sparks,
            calling: world.creature(player).training.calling.clone(),
            shuttering: shuttering(world, player),
            hunger: if run.fed == 0 {
                Hunger::Starving
            } else if run.is_hungry() {
                Hunger::Hungry
            } else {
                Hunger::Fed
            },
            food_share: run.fed as f32 / (catalog.rules.stomach * 100) as f32,
            burden: stats.burden(),
            carry: stats.get(Stat::Carry),
            light: hue_of_light(world, cell),
            in_darkness: light_level(world, cell) < LIGHT_TO_MAKE_OUT,
            notice_range: notice_range(world, player),
            statuses: state_of::<Statuses>(world, player).0.iter().filter_map(status).collect(),
            counters: SeenCounter::all(&world.species(player).counters, &world.creature(player).counters, 0),
            carries_goal: carries_goal(world),
            ending: run.ending.clone(),
            unscored: run.unscored,
            arena: run.arena,
        }
    }

    pub fn turn(&self) -> i32 {
        self.world.run().turn
    }

    pub fn depth(&self) -> i32 {
        self.world.level().depth
    }

    pub fn last_depth(&self) -> i32 {
        last_depth(self.world)
    }

    pub fn here(&self) -> Cell {
        self.world.cell(self.world.player())
    }

    pub fn sky(&self) -> &'a Sky {
        sky(self.world)
    }

    pub fn face(&self) -> &'a Face {
        &self.world.run().face
    }

    pub fn quick_slots(&self) -> &'a [Option<QuickSlot>] {
        &self.world.run().quick_slots
    }

    pub fn art(&self) -> &'a Arc<Art> {
        &self.world.catalog().art
    }

    /// Oldest first.
    pub fn log(&self) -> impl DoubleEndedIterator<Item = &'a Message> + ExactSizeIterator + use<'a> {
        self.world.resource::<Log>().messages.iter()
    }

    /// How many messages there have ever been.
    pub fn log_total(&self) -> usize {
        self.world.resource::<Log>().total
    }

    /// The messages after the first `count` that there have ever been.
    pub fn log_since(&self, count: usize) -> impl Iterator<Item = &'a Message> + use<'a> {
        self.log().skip(self.log().len().saturating_sub(self.log_total().saturating_sub(count)))
    }

    /// The run as text, to keep or to share.
    pub fn summary(&self) -> String {
        const LAST_MESSAGES: usize = 12;
        let status = self.status();
        let Status { seed, turn, level, deepest, kills, gold, hp, max_hp, defense, .. } = status;
        let mut text = format!(
            "Emberwick, seed {}{}\n{}.\n\n",
            seed.0,
            if status.unscored { " (unscored)" } else { "" },
            status.fate()
        );
        _ = writeln!(text, "Score {}", self.score());
        for challenge in self.challenges() {
            _ = writeln!(text, "Played with: {}", challenge.name);
        }
        _ = writeln!(text, "Turns {turn}, deepest {deepest}, kills {kills}, gold {gold}");
        _ = writeln!(
            text,
            "Level {level}, health {hp}/{max_hp}, power {}, defense {defense}\n\nPack:",
            status.power_text()
        );
        for item in self.pack() {
            _ = writeln!(
                text,
                "  {}) {}{}",
                item.letter.unwrap_or(' '),
                item.label,
                if item.equipped { " (equipped)" } else { "" }
            );
        }
        let powers: Vec<&str> = self
            .world
            .creature(self.world.player())
            .training
            .powers(self.world.catalog())
            .map(|power| &*power.name)
            .collect();
        if !powers.is_empty() {
            _ = writeln!(text, "\nPowers: {}", powers.join(", "));
        }
        text += "\nLast messages:\n";
        for message in self.log_since(self.log_total().saturating_sub(LAST_MESSAGES)) {
            _ = writeln!(text, "  {}", message.text);
        }
        text
    }
}
