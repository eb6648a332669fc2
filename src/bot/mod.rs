//! A player made of rules of thumb, for measuring balance. It has only `seen/` and `Action`, like anyone.

mod abilities;
mod appraisal;
mod build;
mod combat;
mod dealing;
mod exploring;
mod game;
mod ground;
mod inventory;
mod light;
mod measures;
mod pacing;
pub mod proving;
mod recall;
mod report;
mod shape;
mod shoving;
mod style;
mod trial;
mod weighing;

pub use {build::Build, style::Style};
// Whole games are played only from the command line.
#[cfg(not(target_arch = "wasm32"))]
pub use {
    game::{play, play_from},
    report::Report,
};

use crate::seen::{
    Action, Attitude, Cell, Direction, Game, LevelUp, NoxiousCells, Seen, SeenCreature, SeenItem, Serial, Status,
};
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

/// It changes its mind about one item no more often than this.
const MAX_ITEM_ATTEMPTS: u32 = 6;
/// After this long on one level it takes the stairs if it knows them.
const TURNS_BEFORE_LEAVING: i32 = 900;
const TURNS_OF_A_STANDOFF: i32 = 50;
/// Looking through the pack is slow, and fuel and charges change little from turn to turn.
const TURNS_BETWEEN_LOOKS: i32 = 32;

pub struct Bot {
    style: Style,
    build: Build,
    /// The sparks that it had when it last looked at the powers.
    sparks_weighed: i32,
    recall: recall::Recall,
    /// The turn at which it last worked the shutter, and how often.
    shuttered: (i32, i32),
    dark_until: i32,
    /// What has been refused lately, with the turn.
    refused: Vec<(Action, i32)>,
    /// Steps spent going after each creature since last striking it.
    chases: BTreeMap<Serial, i32>,
    /// The depth and the name of the place, and the turn of arriving there.
    arrival: ((i32, Arc<str>), i32),
    errands: dealing::Errands,
    /// Whatever it saw that was or might be an enemy, when it last decided.
    foes: Vec<Serial>,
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
    /// Those that it saw hunting it when it last decided.
    hunters: Vec<Serial>,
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
    pub fn new(style: Style, build: Build) -> Bot {
        Bot {
            style,
            build,
            sparks_weighed: -1,
            recall: recall::Recall::default(),
            shuttered: (-1, 0),
            dark_until: 0,
            refused: Vec::new(),
            chases: BTreeMap::new(),
            arrival: ((-1, "".into()), 0),
            errands: dealing::Errands::default(),
            foes: Vec::new(),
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
            hunters: Vec::new(),
            pack: None,
        }
    }

    /// Says whether the action was done, and remembers not to try it again soon if it was not.
    pub fn act(&mut self, game: &mut Game, action: Action) -> bool {
        let before = (game.seen().turn(), game.seen().here());
        let done = game.act(action.clone()).is_ok();
        // A step that only starts a talk would be taken for ever.
        let has_talked = |way: Direction| {
            (game.seen().turn(), game.seen().here()) == before
                && game
                    .seen()
                    .creature_at(before.1 + way.offset())
                    .is_some_and(|other| game.seen().speaker(other.serial).is_some())
        };
        let is_futile = matches!(action, Action::Move(way) if has_talked(way));
        if let Action::Get(Some(item)) | Action::Equip(item) | Action::EquipIn(item, _) = action {
            *self.item_attempts.entry(item).or_default() += 1;
        }
        self.pack.take_if(|_| !matches!(action, Action::Move(_) | Action::Wait));
        if !done || is_futile {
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
        let place = (status.depth, status.place.clone());
        if self.arrival.0 != place {
            self.arrival = (place, status.turn);
            self.errands = dealing::Errands::default();
            self.route = Vec::new();
            self.chase_cell = None;
            self.recall = recall::Recall::default();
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
        let creatures = seen.creatures();
        self.errands.note(&creatures);
        let noticed = creatures.into_iter().filter(is_threat);
        let threats: Vec<_> = noticed
            .map(|creature| self.recall.fill_in(seen, creature, &status))
            .filter(SeenCreature::is_threat)
            .collect();
        self.foes = threats.iter().map(|threat| threat.serial).collect();
        self.hunters = threats.iter().filter(|threat| threat.is_hunting()).map(|threat| threat.serial).collect();
        self.pack.take_if(|(log_total, _)| *log_total != seen.log_total() || status.turn % TURNS_BETWEEN_LOOKS == 0);
        let is_pack_fresh = self.pack.is_none();
        let look = || if self.style == Style::NoItems { Vec::new() } else { seen.carried() };
        let pack = self.pack.get_or_insert_with(|| (seen.log_total(), look().into())).1.clone();
        // Hunters that cannot come to it would otherwise keep it waiting for ever.
        let is_standoff =
            self.turns_on_level > TURNS_BEFORE_LEAVING && status.turn - self.last_hurt.0 > TURNS_OF_A_STANDOFF;
        let is_braving = status.turn < self.braves_until && (self.hunters.is_empty() || is_standoff);
        let remembered = self.noxious.update(seen);
        let dangers = if is_braving { BTreeSet::new() } else { &seen.dangers() | remembered };
        let observation = Observation { seen, status, pack, is_pack_fresh, threats, dangers };
        // These take no turn.
        if let Some(action) = self.learn(&observation).or_else(|| self.work_shutter(&observation)) {
            return Some(action);
        }
        let way_out = || self.leave_danger(&observation);
        // No potion keeps up with a fire underfoot.
        let other = ground::is_on_burning_ground(&observation)
            .then(way_out)
            .flatten()
            .or_else(|| self.dodge(&observation))
            .or_else(|| self.survive(&observation))
            .or_else(way_out)
            .or_else(|| self.tend_lights(&observation).inspect(|_| self.lit_at = observation.status.turn))
            .or_else(|| self.seek_shade(&observation))
            .or_else(|| self.fight(&observation))
            .or_else(|| self.manage_inventory(&observation))
            .or_else(|| self.deal(&observation));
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
}
