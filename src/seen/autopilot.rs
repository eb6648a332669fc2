//! Exploring, travelling, resting and picking up: many actions for one command, from only what the player knows.

use super::{
    Seen, SeenItem,
    map::{Attitude, SeenCreature},
    paths::NoxiousCells,
    sheltering::Shelter,
    status::{Hunger, Status},
};
use crate::{
    content::{Light, Role, Stairs, StatusDef, Trait},
    model::{Action, Cell, Direction, Serial},
};

const MAX_REST: i32 = 300;
/// A creature beyond this that is not hunting stops an automatic task once, and does not keep the next from starting.
const SAFE_DISTANCE: i32 = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AutoTask {
    Explore,
    Travel(Cell),
    /// Goes to the stairs, and takes them.
    Stairs(Stairs),
    Rest,
    /// One step, and then any picking up.
    Step(Direction),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Do(Action),
    /// With the reason, unless it is plain to see.
    Stop(Option<String>),
}

pub struct Autopilot {
    task: AutoTask,
    picks_up: bool,
    steps: i32,
    before: Status,
    /// Those in view at the start, which the player chose to pass by.
    accepted: Vec<Serial>,
    /// The last step was onto things not yet looked over.
    on_new_pile: bool,
    stepped_to: Option<Cell>,
    noxious: NoxiousCells,
    shelter: Shelter,
    /// How many of the rooms that are worth a stop had been found at the start.
    rooms_of_note: usize,
}

fn stop(reason: impl Into<String>) -> Step {
    Step::Stop(Some(reason.into()))
}

fn rooms_of_note(seen: Seen) -> usize {
    seen.rooms().filter(|room| matches!(room.def.role, Role::SetPiece | Role::Refuge | Role::Arena)).count()
}

impl Autopilot {
    pub fn new(task: AutoTask, picks_up: bool, seen: Seen) -> Autopilot {
        let travels = matches!(task, AutoTask::Travel(_) | AutoTask::Stairs(_));
        let is_accepted = |creature: &&SeenCreature| {
            !creature.is_hunting() && (travels || creature.cell.steps_to(seen.here()) > SAFE_DISTANCE)
        };
        let accepted = seen.creatures().iter().filter(is_accepted).map(|creature| creature.serial).collect();
        Autopilot {
            task,
            picks_up,
            steps: 0,
            before: seen.status(),
            accepted,
            on_new_pile: false,
            stepped_to: None,
            noxious: NoxiousCells::default(),
            shelter: Shelter::default(),
            rooms_of_note: rooms_of_note(seen),
        }
    }

    pub fn next(&mut self, seen: Seen) -> Step {
        let status = seen.status();
        let step = self.interruption(seen, &status).unwrap_or_else(|| self.proceed(seen, &status));
        if let Step::Do(Action::Move(direction)) = step {
            let to = status.cell + direction.offset();
            // Asked for again, it takes that step.
            if self.task == AutoTask::Explore && self.steps > 0 && seen.telltale_steps().contains(&to) {
                return stop("You stop: the next step could give you away.");
            }
            // Something in the way is dealt with from here, and a single step is the player's own affair.
            let is_clear = || seen.terrain(to).is_some_and(|terrain| !terrain.solid) && seen.creature_at(to).is_none();
            if !matches!(self.task, AutoTask::Step(_))
                && is_clear()
                && let Some(action) = self.shelter.before_going_to(seen, to)
            {
                return Step::Do(action);
            }
            self.stepped_to = Some(to);
            self.on_new_pile = seen.has_new_pile(to);
        }
        self.steps += 1;
        self.before = status;
        step
    }

    fn interruption(&self, seen: Seen, status: &Status) -> Option<Step> {
        let is_single_step = matches!(self.task, AutoTask::Step(_));
        let halt = |reason: String| Some(Step::Stop((!is_single_step).then_some(reason)));
        let has = |status: &Status, def: &StatusDef| status.statuses.iter().any(|(other, _)| other.id == def.id);
        // One step toward where the player pointed is always theirs to take.
        let is_first_step = self.steps == 0 && !matches!(self.task, AutoTask::Explore | AutoTask::Rest);
        let is_danger = |creature: &SeenCreature| {
            let is_far_sense = creature.attitude == Attitude::Sensed && creature.cell.steps_to(status.cell) > 1;
            creature.is_threat()
                && !is_far_sense
                && (creature.is_hunting() || !self.accepted.contains(&creature.serial))
        };
        // A step that took no turn and led nowhere was a talk, and another would only repeat it.
        let has_talked = self.steps > 0
            && self.stepped_to.is_some_and(|cell| {
                cell != status.cell
                    && seen.creatures().iter().any(|other| other.cell == cell && seen.speaker(other.serial).is_some())
            });
        // The log has just said what it is.
        let has_found_room = self.task == AutoTask::Explore && rooms_of_note(seen) > self.rooms_of_note;
        // Whoever has a light burning behind a shutter is in the dark by choice.
        let has_light = || seen.shutter().is_some_and(|(light, _)| light.is_lit());
        if status.ending.is_some() || status.depth != self.before.depth || has_talked || has_found_room {
            Some(Step::Stop(None))
        } else if is_first_step {
            None
        } else if status.hp < self.before.hp {
            halt("You stop: you are hurt.".into())
        } else if let Some(creature) = seen.creatures().into_iter().find(is_danger) {
            halt(format!("You stop: {} is near.", creature.indefinite()))
        } else if let Some((def, _)) = status.statuses.iter().find(|(def, _)| {
            def.harmful
                && (!has(&self.before, def) || (self.task != AutoTask::Rest && def.traits.contains(&Trait::Confused)))
        }) {
            halt(format!("You stop: you are {}.", def.name()))
        } else if status.hunger != self.before.hunger && status.hunger != Hunger::Fed {
            halt("You stop: you need to eat.".into())
        } else if status.in_darkness && !self.before.in_darkness && self.task == AutoTask::Explore && !has_light() {
            halt("You stop: it has grown dark.".into())
        } else {
            None
        }
    }

    fn proceed(&mut self, seen: Seen, status: &Status) -> Step {
        let here = status.cell;
        if self.on_new_pile && self.stepped_to == Some(here) {
            let pile = seen.items_at(here);
            // A burning light would give the player away from the pack.
            let is_burning = |item: &SeenItem| item.on && item.apparent.has::<Light>();
            let is_wanted =
                |item: &&SeenItem| item.is_pocketable() && !is_burning(item) && seen.has_room_for(item.serial);
            if let Some(item) = pile.iter().filter(|_| self.picks_up).find(is_wanted) {
                return Step::Do(Action::Get(Some(item.serial)));
            }
            self.on_new_pile = false;
            if let Some(item) = pile.last().filter(|_| self.task == AutoTask::Explore) {
                return stop(format!("You stop to look at what is here: {}.", item.label));
            }
        }
        let noxious = self.noxious.update(seen);
        let dangers = &seen.dangers() | noxious;
        let is_held_up_by_surge = |is_goal: &dyn Fn(Cell) -> bool| {
            !seen.threatened_ground().is_empty() && seen.path_around(is_goal, noxious).is_some()
        };
        let walk = |is_goal: &dyn Fn(Cell) -> bool, no_way: &str| match seen.path_around(is_goal, &dangers) {
            Some(path) => path
                .first()
                .and_then(|&next| Direction::toward(here, next))
                .map_or(Step::Stop(None), |way| Step::Do(Action::Move(way))),
            None if is_held_up_by_surge(is_goal) => Step::Do(Action::Wait),
            None if seen.path(is_goal, true).is_some() => stop("You stop: the only way on is through a known hazard."),
            None => stop(no_way),
        };
        match self.task {
            AutoTask::Step(direction) if self.steps == 0 => Step::Do(Action::Move(direction)),
            AutoTask::Step(_) => Step::Stop(None),
            AutoTask::Rest if status.hunger == Hunger::Starving => stop("You are too hungry to rest."),
            AutoTask::Rest if status.hp >= status.max_hp && status.statuses.iter().all(|(def, _)| !def.harmful) => {
                stop("You are rested.")
            }
            AutoTask::Rest if dangers.contains(&here) => stop("You stop: this is no place to rest."),
            AutoTask::Rest if self.steps >= MAX_REST => stop("You stop: resting does no more good."),
            AutoTask::Rest => Step::Do(Action::Wait),
            AutoTask::Explore => {
                let sparks = seen.sparks_to_be_had();
                let left_alone = seen.set_pieces_left_alone();
                let is_new = |cell: Cell| {
                    (seen.has_new_pile(cell) || seen.is_frontier(cell) || seen.is_at_spark(&sparks, cell))
                        && !left_alone.iter().any(|bounds| bounds.contains(cell))
                };
                match seen.way_to_kindle(&sparks) {
                    Some(way) => Step::Do(Action::Move(way)),
                    None => walk(&|cell| cell != here && is_new(cell), "There is nothing left to explore here."),
                }
            }
            // Something solid, or someone, is walked into just once.
            AutoTask::Travel(goal)
                if self.stepped_to == Some(goal)
                    && here != goal
                    && seen.terrain(goal).is_none_or(|terrain| terrain.closed.is_none()) =>
            {
                Step::Stop(None)
            }
            AutoTask::Travel(goal) if here.steps_to(goal) == 1 && seen.warning_for(goal).is_some() => {
                stop("You stop at the edge.")
            }
            AutoTask::Travel(goal) if here.steps_to(goal) == 1 => {
                Direction::toward(here, goal).map_or(Step::Stop(None), |way| Step::Do(Action::Move(way)))
            }
            AutoTask::Travel(goal) if here == goal => Step::Stop(None),
            AutoTask::Travel(goal) if seen.terrain(goal).is_some() => {
                walk(&|cell| cell.steps_to(goal) == 1, "You know no way there.")
            }
            // Into the unknown, as far toward it as is known.
            AutoTask::Travel(goal) => {
                let nearer = seen.cells().filter(|&cell| {
                    seen.is_frontier(cell) && cell.distance_squared(goal) < here.distance_squared(goal)
                });
                let nearest = nearer.min_by_key(|cell| cell.distance_squared(goal)).filter(|_| self.steps < MAX_REST);
                nearest
                    .map_or(stop("You know no way there."), |edge| walk(&|cell| cell == edge, "You know no way there."))
            }
            AutoTask::Stairs(way) => {
                let is_stairs = |cell: Cell| seen.terrain(cell).is_some_and(|terrain| terrain.stairs == Some(way));
                match way {
                    _ if !is_stairs(here) => walk(&is_stairs, "You know no way to such stairs."),
                    Stairs::Down => Step::Do(Action::Descend),
                    Stairs::Up => Step::Do(Action::Ascend),
                }
            }
        }
    }
}
