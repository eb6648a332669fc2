//! Which light it keeps burning, and how it sets the shutter.

use super::{
    Bot, Observation,
    style::Style,
    weighing::{bears_light, is_stunned, loves_light, shoots},
};
use crate::{
    content::{Feature, Light, OnOff, Shutter, Shuttering},
    seen::{Action, Cell, Clarity, Direction, GLARE, SeenCreature, SeenItem, ShutterSetting},
};
use std::collections::BTreeSet;

/// It keeps to the dark for this long after it has lost sight of what it is hiding from, or creeping up on.
const TURNS_OF_PATIENCE: i32 = 4;
/// It does not close up for something idle that is farther off than this.
const FARTHEST_STALK: i32 = 12;
const FARTHEST_SHADE: i32 = 6;
const MAX_TURNS_LURING: i32 = 10;
const MAX_CHANGES_A_TURN: i32 = 2;
/// Another setting must cost less than this share of the present one to be worth the change.
const WORTH_A_CHANGE: f32 = 0.92;

pub fn light_range(item: &SeenItem) -> Option<i32> {
    Some(item.apparent.first::<Light>()?.range).filter(|_| item.apparent.has::<OnOff>())
}

/// Which of two lights it would rather have burning.
pub fn light_rank(item: &SeenItem) -> impl Ord + use<> {
    let lasts = item.fuel.is_none_or(|(_, full)| full >= 500);
    let range = light_range(item).min(Some(6));
    (item.apparent.has::<Shutter>(), lasts, range, item.fuel.is_none(), item.on, item.fuel.map(|(left, _)| -left))
}

impl Bot {
    /// Keeps its best light burning, and no other.
    pub(super) fn tend_lights(&self, Observation { seen, status, pack, threats, .. }: &Observation) -> Option<Action> {
        let can_be_had = |item: &&SeenItem| {
            light_range(item).is_some()
                && item.fuel.is_none_or(|(left, _)| left > 0)
                && (item.on || self.if_allowed(Action::using(item.serial)).is_some())
        };
        let best =
            pack.iter().filter(can_be_had).max_by_key(|item| light_rank(item)).filter(|_| self.style.tends_lights())?;
        let is_pressed = threats.iter().any(|threat| threat.cell.steps_to(status.cell) == 1);
        let covers = best.apparent.has::<Shutter>()
            || seen.own_kind().features.iter().any(|feature| matches!(feature, Feature::Shutter(_)));
        let wants_one = self.style != Style::AlwaysDark || covers;
        let mut lit = pack.iter().filter(|item| item.on && light_range(item).is_some());
        let item = match lit.clone().next() {
            // Toe to toe, a blind blow is worth more than a light that is put out again at once.
            None if is_pressed && (status.turn - self.lit_at < 8 || self.style == Style::AlwaysDark) => None,
            None => wants_one.then_some(best),
            Some(_) if !threats.is_empty() => None,
            Some(_) if !best.on && wants_one => Some(best),
            Some(_) => lit.find(|item| item.serial != best.serial || !wants_one),
        };
        self.if_allowed(Action::using(item?.serial))
    }

    pub(super) fn work_shutter(&mut self, observation: &Observation) -> Option<Action> {
        let Observation { seen, status, threats, .. } = observation;
        // What it sees changes with the shutter, so without this it could change its mind for ever.
        let changes = if self.shuttered.0 == status.turn { self.shuttered.1 } else { 0 };
        let is_forsworn = self.style == Style::AttackOnly && !self.hunters.is_empty();
        if !self.style.tends_lights() || is_forsworn || changes >= MAX_CHANGES_A_TURN {
            return None;
        }
        let is_hiding = self.hunters.is_empty() && self.wants_rest(observation);
        let wanted = match self.style {
            Style::AlwaysDark => ShutterSetting::Closed,
            Style::Full
                if threats.iter().any(|foe| foe.is_hunting() || foe.cell.steps_to(status.cell) <= FARTHEST_STALK) =>
            {
                self.setting_for_fight(observation)?
            }
            Style::Full if status.turn < self.dark_until => return None,
            Style::Full | Style::AttackOnly if is_hiding => ShutterSetting::Closed,
            _ => ShutterSetting::Open,
        };
        if !seen.can_set_shutter(wanted) {
            return None;
        }
        self.shuttered = (status.turn, changes + 1);
        self.if_allowed(Action::Shutter(wanted))
    }

    /// Draws what loves light away from any that the shutter cannot put out, to ground that it sees to be dark.
    pub(super) fn seek_shade(&mut self, observation: &Observation) -> Option<Action> {
        let Observation { seen, status, threats, .. } = observation;
        let here = status.cell;
        let is_lured =
            |foe: &&SeenCreature| foe.is_hunting() && loves_light(foe) && foe.cell.steps_to(here) <= FARTHEST_STALK;
        let lover = threats.iter().find(is_lured).filter(|_| self.style.settings().contains(&Shuttering::Closed))?;
        let lead = threats.iter().filter(|foe| foe.is_hunting()).map(|foe| foe.cell.steps_to(here) - 1).min()?;
        let shines = status.statuses.iter().any(|(status, _)| status.light.is_some());
        let lured_for = self.chases.entry(lover.serial).or_default();
        if lead == 0
            || shines
            || *lured_for > MAX_TURNS_LURING
            || threats.iter().any(|foe| bears_light(foe) || shoots(foe))
        {
            return None;
        }
        let is_glaring =
            |cell: Cell| seen.clarity(cell) >= Clarity::Faint && seen.light_with(ShutterSetting::Closed, cell) >= GLARE;
        let is_shaded = |cell: Cell| !cell.square(1).any(is_glaring);
        let action = if is_shaded(here) {
            (is_glaring(lover.cell) && lead <= FARTHEST_SHADE).then_some(Action::Wait)?
        } else {
            let taken: BTreeSet<Cell> =
                threats.iter().map(|foe| foe.cell).chain(observation.dangers.iter().copied()).collect();
            let is_away = |cell: Cell| cell.steps_to(lover.cell) > here.steps_to(lover.cell);
            let is_goal = |cell: Cell| cell.steps_to(here) > FARTHEST_SHADE || (is_away(cell) && is_shaded(cell));
            let way =
                seen.path_around(&is_goal, &taken).filter(|way| way.len() as i32 <= FARTHEST_SHADE.min(2 * lead))?;
            Action::Move(Direction::toward(here, *way.first()?)?)
        };
        *lured_for += 1;
        self.if_allowed(action)
    }

    /// `None` leaves it as it is.
    fn setting_for_fight(&mut self, observation: &Observation) -> Option<ShutterSetting> {
        let Observation { seen, status, threats, .. } = observation;
        let here = status.cell;
        let steps = |foe: &SeenCreature| foe.cell.steps_to(here);
        let hunters = || threats.iter().filter(|foe| foe.is_hunting());
        if status.depth == 0 && hunters().next().is_none() {
            return Some(ShutterSetting::Open);
        }
        // A beam is kept until what it buys can be spent on blows.
        let is_ripe =
            |foe: &&SeenCreature| foe.can_be_dazzled && steps(foe) <= status.reach.max(if shoots(foe) { 3 } else { 1 });
        let caught = |at: Cell| threats.iter().filter(|foe| foe.is_hunting() && seen.would_dazzle(at, foe)).count();
        let aims = hunters().filter(is_ripe).map(|foe| (caught(foe.cell), foe.cell));
        if let Some((_, at)) = aims.filter(|&(count, _)| count > 0).max() {
            return Some(ShutterSetting::Beam(at));
        }
        let is_pressed = hunters().any(|foe| steps(foe) == 1 || is_stunned(foe));
        let is_lying_in_wait = !is_pressed && hunters().next().is_none_or(|nearest| nearest.can_be_dazzled);
        let wanted = if is_lying_in_wait && !(status.carries_goal && hunters().next().is_none()) {
            ShutterSetting::Closed
        } else {
            let target = hunters().min_by_key(|foe| (steps(foe), foe.health))?;
            let abilities = observation.abilities_of_light(target);
            let cost = |setting| observation.cost_of(setting, target, &abilities);
            let present = seen.shutter()?.1.setting_from(here);
            let beams = hunters().take(3).map(|foe| ShutterSetting::Beam(foe.cell));
            let options = [ShutterSetting::Open, ShutterSetting::Closed]
                .into_iter()
                .chain(beams)
                .map(|setting| (setting, cost(setting)));
            let (best, least) = options.min_by(|a, b| a.1.total_cmp(&b.1))?;
            if least < WORTH_A_CHANGE * cost(present) { best } else { present }
        };
        self.dark_until = if wanted == ShutterSetting::Closed { status.turn + TURNS_OF_PATIENCE } else { 0 };
        Some(wanted)
    }
}
