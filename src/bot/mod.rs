//! A player made of rules of thumb, for measuring balance. It has only `seen/` and `Action`, like anyone.

mod abilities;
mod appraisal;
mod combat;
mod ground;
mod inventory;
mod measures;
mod report;
mod shoving;

pub use report::Report;

use crate::{
    content::{Catalog, OnOff, Stairs, TerrainDef},
    seen::{
        Action, Attitude, Cell, Direction, Game, Hunger, LevelUp, NoxiousCells, Seed, Seen, SeenCreature, SeenItem,
        Serial, Status,
    },
};
use measures::Measures;
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

/// A game counts as stuck after this many actions, this many refusals in a row, or this many turns on one level.
/// Without the last, going round in circles would end in starving and pass for a death.
const MAX_ACTIONS: usize = 60_000;
const MAX_REFUSALS: usize = 50;
const MAX_TURNS_PER_LEVEL: i32 = 2500;
/// It changes its mind about one item no more often than this.
const MAX_ITEM_ATTEMPTS: u32 = 6;
/// After this long on one level it takes the stairs if it knows them.
const TURNS_BEFORE_LEAVING: i32 = 900;
const MAX_TURNS_HELD_UP: i32 = 10;
/// Looking through the pack is slow, and fuel and charges change little from turn to turn.
const TURNS_BETWEEN_LOOKS: i32 = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Style {
    /// Uses its items and manages its light.
    #[default]
    Full,
    /// Picks up nothing but the goal, and uses nothing.
    NoItems,
    /// Uses items, but never touches a light.
    NoLight,
}

pub struct GameResult {
    pub seed: Seed,
    pub status: Status,
    /// How often each thing was used or equipped.
    pub uses: BTreeMap<String, u32>,
    pub measures: Measures,
    pub replay: String,
}

pub fn play(catalog: Arc<Catalog>, seed: Seed, style: Style) -> GameResult {
    play_from(Game::new(catalog, seed), seed, style)
}

/// Plays a game from where it stands to its end. `seed` is what the report calls it.
pub fn play_from(mut game: Game, seed: Seed, style: Style) -> GameResult {
    let mut bot = Bot::new(style);
    let mut uses = BTreeMap::new();
    let mut refusals = 0;
    let mut measures = Measures::default();
    for _ in 0..MAX_ACTIONS {
        let decision = bot.decide(game.seen());
        let is_stuck = refusals >= MAX_REFUSALS || bot.turns_on_level > MAX_TURNS_PER_LEVEL;
        let Some(action) = decision.filter(|_| !is_stuck) else { break };
        let used = match action {
            Action::Use { item, .. } | Action::Equip(item) | Action::Throw { item, .. } | Action::Combine(item, _) => {
                game.seen().item(item)
            }
            _ => None,
        };
        let ability = if let Action::Ability { id, .. } = &action { game.seen().ability(id) } else { None };
        let is_aid = matches!(action, Action::Use { .. } | Action::Throw { .. })
            && used.as_ref().is_some_and(|item| !item.apparent.has::<OnOff>());
        measures.before(game.seen(), &action, bot.is_hunted);
        if bot.act(&mut game, action) {
            refusals = 0;
            measures.after(game.seen(), game.counts(), is_aid || ability.is_some());
            if let Some(ability) = ability {
                *uses.entry(format!("ability {}", ability.id)).or_default() += 1;
            }
            if let Some(item) = used {
                let name = if item.is_unknown() { format!("unknown {}", item.apparent.id) } else { item.name };
                *uses.entry(name).or_default() += 1;
            }
        } else {
            refusals += 1;
        }
    }
    measures.end_fight();
    GameResult { seed, status: game.seen().status(), uses, measures, replay: game.replay().to_string() }
}

pub struct Bot {
    style: Style,
    /// What has been refused lately, with the turn.
    refused: Vec<(Action, i32)>,
    /// Steps spent going after each creature since last striking it.
    chases: BTreeMap<Serial, i32>,
    /// The depth, and the turn of arriving there.
    arrival: (i32, i32),
    turns_on_level: i32,
    /// Turns that it has waited for a danger to get out of its only way.
    held_up: i32,
    /// Until this turn it is on its way through one.
    braves_until: i32,
    noxious: NoxiousCells,
    /// How often each item has been picked up or put on.
    item_attempts: BTreeMap<Serial, u32>,
    /// The turn at which it last lost health, and its health since.
    last_hurt: (i32, i32),
    /// The turn at which it last reached for a light.
    lit_at: i32,
    /// The rest of the route that it is walking, last step first.
    route: Vec<Cell>,
    /// Where it has stood over the goal without taking it.
    goal_at: Option<Cell>,
    /// Where it last saw something that was hunting it.
    chase_cell: Option<Cell>,
    /// Whether it saw anything hunting it when it last decided.
    is_hunted: bool,
    /// The pack as it last looked, with the length of the log then. Nothing much happens to it unannounced.
    pack: Option<(usize, Arc<[SeenItem]>)>,
}

/// What the bot looks at for one decision.
struct Observation<'a> {
    seen: Seen<'a>,
    status: Status,
    pack: Arc<[SeenItem]>,
    /// Whether the pack has just been looked through.
    is_pack_fresh: bool,
    threats: Vec<SeenCreature>,
    dangers: BTreeSet<Cell>,
}

impl Bot {
    pub fn new(style: Style) -> Bot {
        Bot {
            style,
            refused: Vec::new(),
            chases: BTreeMap::new(),
            arrival: (-1, 0),
            turns_on_level: 0,
            held_up: 0,
            braves_until: 0,
            noxious: NoxiousCells::default(),
            item_attempts: BTreeMap::new(),
            last_hurt: (-100, 0),
            lit_at: -100,
            route: Vec::new(),
            goal_at: None,
            chase_cell: None,
            is_hunted: false,
            pack: None,
        }
    }

    /// Says whether the action was done, and remembers not to try it again soon if it was not.
    pub fn act(&mut self, game: &mut Game, action: Action) -> bool {
        let done = game.act(action.clone()).is_ok();
        if let Action::Get(Some(item)) | Action::Equip(item) | Action::EquipIn(item, _) = action {
            *self.item_attempts.entry(item).or_default() += 1;
        }
        self.pack.take_if(|_| !matches!(action, Action::Move(_) | Action::Wait));
        if !done {
            self.refused.push((action, game.seen().status().turn));
            self.route.clear();
        }
        done
    }

    /// `None` once the run is over.
    pub fn decide(&mut self, seen: Seen) -> Option<Action> {
        const REFUSAL_COOLDOWN: i32 = 30;
        let status = Some(seen.status()).filter(|status| status.ending.is_none())?;
        self.refused.retain(|(_, turn)| status.turn - turn < REFUSAL_COOLDOWN);
        if self.arrival.0 != status.depth {
            self.arrival = (status.depth, status.turn);
            self.route = Vec::new();
            self.chase_cell = None;
            self.noxious = NoxiousCells::default();
        }
        self.turns_on_level = status.turn - self.arrival.1;
        self.last_hurt = (if status.hp < self.last_hurt.1 { status.turn } else { self.last_hurt.0 }, status.hp);
        let is_on_goal = seen.items_at(status.cell).iter().any(|item| seen.is_goal(item));
        self.goal_at = is_on_goal.then_some(status.cell).or(self.goal_at).filter(|_| !status.carries_goal);
        if status.level_ups > 0 {
            return Some(Action::Choose(
                [LevelUp::Defense, LevelUp::Power, LevelUp::Health][(status.level - status.level_ups) as usize % 3],
            ));
        }
        let is_threat = |creature: &SeenCreature| {
            let is_remote = creature.attitude == Attitude::Sensed && creature.cell.steps_to(status.cell) > 1;
            creature.is_threat() && !is_remote && seen.speaker(creature.serial).is_none()
        };
        let threats: Vec<_> = seen.creatures().into_iter().filter(is_threat).collect();
        self.is_hunted = threats.iter().any(|threat| threat.attitude == Attitude::Hunting);
        self.pack.take_if(|(log_total, _)| *log_total != seen.log_total() || status.turn % TURNS_BETWEEN_LOOKS == 0);
        let is_pack_fresh = self.pack.is_none();
        let look = || if self.style == Style::NoItems { Vec::new() } else { seen.carried() };
        let pack = self.pack.get_or_insert_with(|| (seen.log_total(), look().into())).1.clone();
        let is_braving = status.turn < self.braves_until && !self.is_hunted;
        let remembered = self.noxious.update(seen);
        let dangers = if is_braving { BTreeSet::new() } else { &seen.dangers() | remembered };
        let observation = Observation { seen, status, pack, is_pack_fresh, threats, dangers };
        let way_out = || self.leave_danger(&observation);
        // No potion keeps up with a fire underfoot.
        let other = ground::is_on_burning_ground(&observation)
            .then(way_out)
            .flatten()
            .or_else(|| self.survive(&observation))
            .or_else(way_out)
            .or_else(|| self.manage_light(&observation).inspect(|_| self.lit_at = observation.status.turn))
            .or_else(|| self.fight(&observation))
            .or_else(|| self.manage_inventory(&observation));
        if other.is_some() {
            self.route.clear();
        }
        other.or_else(|| self.explore(&observation)).or(Some(Action::Wait))
    }

    fn if_allowed(&self, action: Action) -> Option<Action> {
        let is_looping = matches!(action, Action::Get(Some(item)) | Action::Equip(item) | Action::EquipIn(item, _)
            if self.item_attempts.get(&item) >= Some(&MAX_ITEM_ATTEMPTS));
        Some(action).filter(|action| !is_looping && self.refused.iter().all(|(refused, _)| refused != action))
    }

    fn wants_rest(&self, Observation { status, threats, .. }: &Observation) -> bool {
        let is_calm =
            status.turn - self.last_hurt.0 > 3 && threats.iter().all(|threat| threat.attitude != Attitude::Hunting);
        let enough = if status.carries_goal { 0.6 } else { 0.85 };
        // Those who come for the goal may undo each rest, for ever.
        let is_futile = status.carries_goal && self.turns_on_level > TURNS_BEFORE_LEAVING;
        is_calm && !is_futile && status.hunger != Hunger::Starving && (status.hp as f32) < enough * status.max_hp as f32
    }

    fn explore(&mut self, observation: &Observation) -> Option<Action> {
        let Observation { seen, status, .. } = observation;
        if self.wants_rest(observation) {
            return Some(Action::Wait);
        }
        let is =
            |cell: Cell, test: &dyn Fn(&TerrainDef) -> bool| seen.terrain(cell).is_some_and(|terrain| test(terrain));
        let (stairs, take) =
            if status.carries_goal { (Stairs::Up, Action::Ascend) } else { (Stairs::Down, Action::Descend) };
        let is_stairs = |cell: Cell| is(cell, &|terrain| terrain.stairs == Some(stairs));
        let beacon_beside =
            |cell: Cell| cell.neighbours().find(|&near| status.carries_goal && is(near, &|terrain| terrain.beacon));
        let is_exit = |cell: Cell| is_stairs(cell) || beacon_beside(cell).is_some();
        let goal_at = self.goal_at;
        let is_new = |cell: Cell| {
            let is_worth_it =
                || !is(cell, &TerrainDef::wounds) || seen.items_at(cell).iter().any(|item| seen.is_goal(item));
            let is_unvisited = (seen.is_frontier(cell) || seen.has_new_pile(cell)) && is_worth_it();
            cell != status.cell && (is_unvisited || Some(cell) == goal_at)
        };
        let is_hurried = status.carries_goal
            || status.depth == 0
            || status.hunger == Hunger::Starving
            || self.turns_on_level > TURNS_BEFORE_LEAVING;
        if let Some(beacon) = beacon_beside(status.cell) {
            return Direction::toward(status.cell, beacon).map(Action::Move);
        }
        let still_good = self.route.first().is_some_and(|&end| is_exit(end) || is_new(end));
        if !still_good
            || self.route.last().is_none_or(|&next| {
                next.steps_to(status.cell) != 1
                    || is(next, &|terrain| seen.is_hazard(terrain))
                    || observation.dangers.contains(&next)
                    || seen
                        .creatures()
                        .iter()
                        .any(|creature| creature.cell == next && creature.attitude != Attitude::Ally)
            })
        {
            let goals: [&dyn Fn(Cell) -> bool; 2] = if is_hurried { [&is_exit, &is_new] } else { [&is_new, &is_exit] };

            let past_dangers = |goal| seen.path_around(goal, &BTreeSet::new()).or_else(|| seen.path(goal, true));
            let path = goals
                .into_iter()
                .find_map(|goal| seen.path_around(goal, &observation.dangers).or_else(|| past_dangers(goal)))?;
            // What is in the only way may pass, and is given some time to.
            if path.first().is_some_and(|next| observation.dangers.contains(next))
                && !observation.dangers.contains(&status.cell)
            {
                self.route.clear();
                self.held_up += 1;
                if self.held_up < MAX_TURNS_HELD_UP {
                    return Some(Action::Wait);
                }
                self.held_up = 0;
                self.braves_until =
                    status.turn + path.iter().take_while(|cell| observation.dangers.contains(cell)).count() as i32 + 4;
            }
            if path.is_empty() {
                return Some(take);
            }
            self.route = path.into_iter().rev().collect();
        }
        let next = *self.route.last()?;
        self.route.pop_if(|_| !is(next, &|terrain| terrain.solid));
        self.if_allowed(Action::Move(Direction::toward(status.cell, next)?))
    }
}
