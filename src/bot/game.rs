//! One whole game, and what is noted of it.

use super::{
    Bot, build::Build, inventory::is_spent_by_a_power, measures::Measures, pacing::Pace, style::Style, trial::Trial,
};
use crate::{
    content::{Catalog, Deed, OnOff, PathId},
    seen::{Action, Game, Outset, Seed, Serial, Status},
};
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

/// A game counts as stuck after this many actions, this many refusals in a row, or this many turns on one level.
/// Without the last, going round in circles would end in starving and pass for a death.
const MAX_ACTIONS: usize = 60_000;
const MAX_REFUSALS: usize = 50;
const MAX_TURNS_PER_LEVEL: i32 = 2500;

pub struct GameResult {
    pub seed: Seed,
    pub status: Status,
    pub path: Option<PathId>,
    /// How often each thing was used or equipped.
    pub uses: BTreeMap<String, u32>,
    /// The powers that it bought, and what it found and either ended wearing or fought with and kept.
    pub relied_on: BTreeSet<String>,
    /// Of what its powers use up.
    pub oil_left: u32,
    pub measures: Measures,
    pub trials: Vec<Trial>,
    pub score: i32,
    /// What it began with, and what it found.
    pub gold_had: i32,
    pub gold_spent: i32,
    pub rescued: u32,
    pub replay: String,
}

pub fn play(catalog: Arc<Catalog>, seed: Seed, style: Style, build: Build) -> GameResult {
    let outset = Outset { calling: build.calling.clone(), challenges: build.challenges.clone(), daily: None };
    play_from(Game::new_as(catalog, seed, &outset), seed, style, build)
}

/// Plays a game from where it stands to its end. `seed` is what the report calls it.
pub fn play_from(mut game: Game, seed: Seed, style: Style, build: Build) -> GameResult {
    let gold = game.seen().status().gold;
    let kit: Vec<Serial> = game.seen().carried().iter().map(|item| item.serial).collect();
    let path = build.path.clone();
    let mut bot = Bot::new(style, build);
    let mut uses = BTreeMap::new();
    let mut fought_with = BTreeSet::new();
    let mut refusals = 0;
    let mut measures = Measures::default();
    let mut trials: Vec<Trial> = Vec::new();
    for _ in 0..MAX_ACTIONS {
        let decision = bot.decide(game.seen());
        let is_stuck = refusals >= MAX_REFUSALS || bot.turns_on_level > MAX_TURNS_PER_LEVEL;
        let Some(action) = decision.filter(|_| !is_stuck) else { break };
        for kind in bot.foes.iter().filter(|_| bot.build.tries_guardians).filter_map(|&foe| game.true_kind(foe)) {
            if game.seen().catalog().creature(&kind).holds_the_way && trials.iter().all(|trial| trial.guardian != kind)
            {
                trials.push(Trial::of(&game, kind, &bot.build));
            }
        }
        let used = match action {
            Action::Use { item, .. } | Action::Equip(item) | Action::Throw { item, .. } | Action::Combine(item, _) => {
                game.seen().item(item)
            }
            _ => None,
        };
        let ability = if let Action::Ability { id, .. } = &action { game.seen().ability(id) } else { None };
        let is_aid = matches!(action, Action::Use { .. } | Action::Throw { .. })
            && used.as_ref().is_some_and(|item| !item.apparent.has::<OnOff>());
        let is_shutter = matches!(action, Action::Shutter(_));
        measures.before(&game, &action, &bot.hunters);
        let pace = Pace::of(game.seen(), &action, bot.foes.is_empty());
        if !bot.act(&mut game, action) {
            refusals += 1;
            continue;
        }
        refusals = 0;
        measures.pacing.note(game.seen(), pace);
        measures.after(game.seen(), game.counts(), is_aid || ability.is_some(), is_shutter);
        if let Some(ability) = ability {
            *uses.entry(format!("ability {}", ability.id)).or_default() += 1;
            fought_with.extend(ability.item);
            measures.oil_spent += ability.ability.expends().values().sum::<i32>() as u32;
        }
        if let Some(item) = used {
            fought_with.extend((is_aid && item.charges.is_some()).then_some(item.serial));
            let name = if item.is_unknown() { format!("unknown {}", item.apparent.id) } else { item.name };
            *uses.entry(name).or_default() += 1;
        }
    }
    measures.end_fight();
    let seen = game.seen();
    let pack = seen.carried();
    let gear =
        pack.iter().filter(|item| !kit.contains(&item.serial) && (item.equipped || fought_with.contains(&item.serial)));
    let powers = seen.learnt_powers().iter().map(|id| format!("power {id}"));
    GameResult {
        seed,
        status: seen.status(),
        path,
        uses,
        relied_on: gear.map(|item| item.apparent.id.to_string()).chain(powers).collect(),
        oil_left: pack.iter().filter(|item| is_spent_by_a_power(seen, item)).map(|item| item.count as u32).sum(),
        measures,
        trials,
        score: seen.score(),
        gold_had: gold + seen.deed(Deed::GoldFound),
        gold_spent: seen.deed(Deed::GoldSpent),
        rescued: seen.rescued().count() as u32,
        replay: game.replay().to_string(),
    }
}
