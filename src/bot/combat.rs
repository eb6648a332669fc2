//! Staying alive, and fighting.

use super::{
    Bot, Observation,
    abilities::gain_from,
    ground::gain_from_fallout,
    inventory,
    weighing::{bears_light, is_stunned, loves_light},
};
use crate::{
    content::{Aim, Attack, Consume, Effect, Roll, Stat, StatusDef, Trait, Trigger},
    seen::{Action, Attitude, Cell, Direction, Seen, SeenCreature, SeenItem},
};
use std::sync::Arc;

const MAX_CHASE_STEPS: i32 = 25;

fn effects(item: &SeenItem) -> &[Effect] {
    item.apparent
        .first::<Consume>()
        .filter(|_| item.charges.is_none_or(|(left, _)| left > 0))
        .map_or(&[], |consume| &consume.effects)
}

pub fn healing(item: &SeenItem) -> f32 {
    let on_user = item.apparent.first::<Consume>().is_some_and(|consume| consume.aim == Aim::User);
    effects(item).iter().map(|effect| if let Effect::Heal(dice) = effect { dice.mean() } else { 0.0 }).sum::<f32>()
        * f32::from(on_user)
}

/// Roughly the damage that it is worth against one enemy.
pub fn attack_value(item: &SeenItem) -> f32 {
    let is_aimed =
        item.apparent.first::<Consume>().is_some_and(|consume| consume.aim != Aim::User || consume.spares_user);
    let worth = |effect: &Effect| effect.damage().map_or(0.0, Roll::mean);
    let hinders =
        effects(item).iter().any(|effect| matches!(effect, Effect::Status(..) | Effect::Charm(_) | Effect::Discord(_)));
    let damage: f32 = effects(item).iter().map(worth).sum();
    f32::from(is_aimed) * if damage == 0.0 && hinders { 8.0 } else { damage }
}

/// Something that puts a status on its user that helps in a fight.
pub fn is_buff(seen: Seen, item: &SeenItem) -> bool {
    let helps = |status: &Arc<StatusDef>| {
        let is_martial =
            |stat: Stat| matches!(stat, Stat::Power | Stat::Defense | Stat::Speed | Stat::Evasion | Stat::Force);
        !status.harmful
            && (!status.each_turn.is_empty()
                || status.traits.contains(&Trait::Invisible)
                || status.stats.iter().any(|change| is_martial(change.stat)))
    };
    let on_user =
        item.apparent.first::<Consume>().is_some_and(|consume| consume.aim == Aim::User && consume.radius == 0);
    on_user
        && !item.apparent.harmful
        && inventory::food_value(item) < 100
        && effects(item)
            .iter()
            .any(|effect| matches!(effect, Effect::Status(id, _) if seen.status_def(id).is_some_and(helps)))
}

pub fn is_escape(item: &SeenItem) -> bool {
    item.use_aim().is_none() && effects(item).contains(&Effect::Teleport)
}

impl Observation<'_> {
    /// The health that it would lose by trading blows with all who hunt it.
    pub(super) fn danger(&self) -> i32 {
        let expected_damage = |threat: &SeenCreature| {
            threat
                .blows
                .zip(threat.health)
                .map_or(0, |((theirs, mine), (hp, _))| theirs.saturating_mul(hp / mine.max(1) + 1))
        };
        self.threats
            .iter()
            .filter(|threat| threat.is_hunting())
            .map(expected_damage)
            .fold(0, i32::saturating_add)
            .min(1 << 24)
    }
}

impl Bot {
    /// Steps off the cells of an announced blow, and stays beside a foe if it can.
    pub(super) fn dodge(&self, observation: &Observation) -> Option<Action> {
        let Observation { seen, status, threats, .. } = observation;
        let here = Some(status.cell)
            .filter(|cell| observation.dangers.contains(cell) && seen.announced_cells().contains(cell))?;
        let foes_beside = |cell: &Cell| threats.iter().filter(|threat| threat.cell.steps_to(*cell) == 1).count();
        let to = here
            .neighbours()
            .filter(|&cell| observation.is_footing(cell))
            .min_by_key(|cell| foes_beside(cell).abs_diff(1))?;
        self.if_allowed(Action::Move(Direction::toward(here, to)?))
    }

    pub(super) fn survive(&self, Observation { status, pack, threats, .. }: &Observation) -> Option<Action> {
        let near = threats.iter().filter(|threat| threat.cell.steps_to(status.cell) <= 2);
        let incoming: i32 = near.map(|threat| threat.blows.map_or(status.max_hp / 10, |(theirs, _)| theirs)).sum();
        let is_bleeding = status.turn - self.last_hurt.0 <= 1;
        if (!self.style.has_tricks() && !threats.is_empty())
            || !(incoming > 0 || is_bleeding)
            || status.hp > (incoming * 2).max(status.max_hp / 4)
            || status.hp * 10 > status.max_hp * 6
        {
            return None;
        }
        let potion =
            pack.iter().filter(|item| healing(item) > incoming as f32).max_by(|a, b| healing(a).total_cmp(&healing(b)));
        let gamble =
            || pack.iter().find(|item| item.is_unknown() && item.apparent.has::<Consume>() && item.use_aim().is_none());
        let way_out = || pack.iter().find(|item| is_escape(item)).or_else(gamble).filter(|_| incoming > 0);
        self.if_allowed(Action::using(potion.or_else(way_out)?.serial))
    }

    pub(super) fn fight(&mut self, observation: &Observation) -> Option<Action> {
        let Observation { seen, status, threats, dangers, .. } = observation;
        let here = status.cell;
        let beside = threats.iter().filter(|threat| threat.cell.steps_to(here) == 1).min_by_key(|threat| {
            // A lamp that feeds the rest goes first.
            let feeds_others = bears_light(threat) && threats.iter().any(loves_light);
            (!feeds_others, threat.health)
        });
        let is_worth_chasing = |threat: &&SeenCreature| {
            let is_idle = matches!(threat.attitude, Attitude::Asleep | Attitude::Unaware | Attitude::Shape);
            let is_guardian = threat.species.as_ref().is_some_and(|species| species.holds_the_way);
            let is_passing = !is_guardian && (status.carries_goal || status.depth == 0);
            let should_ignore = is_idle && (is_passing || self.wants_rest(observation));
            !should_ignore
                && (is_guardian || self.chases.get(&threat.serial).is_none_or(|&steps| steps < MAX_CHASE_STEPS))
        };
        let Some(target) = beside.or(threats.iter().find(is_worth_chasing)) else {
            // Shot at from the dark, it goes for where it last saw the shooter.
            let chase_cell = self.chase_cell.take().filter(|&cell| cell != here && !status.carries_goal)?;
            let next =
                *seen.path_around(&|cell| cell == chase_cell, dangers).filter(|path| path.len() < 10)?.first()?;
            self.chase_cell = Some(chase_cell);
            return self.if_allowed(Action::Move(Direction::toward(here, next)?));
        };
        self.chase_cell = Some(target.cell).filter(|_| beside.is_none());
        if self.style.has_tricks()
            && let Some(action) = self
                .use_ability(observation, target)
                .or_else(|| self.throw_fumes(observation, target))
                .or_else(|| self.take_stand(observation, target))
                .or_else(|| self.use_spare_charge(observation, target))
                .or_else(|| self.use_item_against(observation, target))
        {
            return Some(action);
        }
        if beside.is_some() {
            self.chases.remove(&target.serial);
            return Direction::toward(here, target.cell).map(Action::Move);
        }
        let chase = self.chases.entry(target.serial).or_default();
        *chase += 1;
        if target.cell.is_within(status.reach, here) {
            return self.if_allowed(Action::Shoot(target.cell));
        }
        // Whoever closes the last step gives the other the first blow.
        if target.attitude == Attitude::Hunting
            && target.cell.steps_to(here) == 2
            && !is_stunned(target)
            && *chase % 3 != 0
            && status.turn - self.last_hurt.0 > 1
        {
            return Some(Action::Wait);
        }
        let next = *seen
            .path_around(&|cell| cell.steps_to(target.cell) == 1, dangers)
            .filter(|path| path.len() < 15)?
            .first()?;
        self.if_allowed(Action::Move(Direction::toward(here, next)?))
    }

    /// What is full and would regain its charges loses nothing by being used.
    fn use_spare_charge(&self, observation: &Observation, target: &SeenCreature) -> Option<Action> {
        let recharges = |trigger: &Trigger| {
            trigger.period().is_some()
                && trigger.effects.iter().any(|effect| effect.may(&|effect| matches!(effect, Effect::Recharge(_))))
        };
        let (_, blow) = target.blows.filter(|_| target.attitude == Attitude::Hunting)?;
        let is_worth_it = |item: &&SeenItem| {
            item.charges.is_some_and(|(left, full)| left == full)
                && item.apparent.all::<Trigger>().any(recharges)
                && item.apparent.first::<Consume>().is_some_and(|consume| {
                    gain_from(observation, consume.aiming(), &consume.effects, target) > blow as f32 * 0.6
                })
        };
        let item = observation.pack.iter().find(is_worth_it)?;
        self.if_allowed(Action::Use { item: item.serial, at: item.use_aim().map(|_| target.cell), on: None })
    }

    /// Uses something up, if the fight would otherwise cost much of its health.
    fn use_item_against(&self, observation: &Observation, target: &SeenCreature) -> Option<Action> {
        let Observation { status, pack, .. } = observation;
        let danger = observation.danger();
        let blow = target.blows.map_or(0, |(_, mine)| mine) as f32;
        let is_beside = target.cell.steps_to(status.cell) == 1;
        let is_debuffed = target.statuses.iter().any(|status| !status.quiet);
        let can_hit = |item: &&SeenItem| {
            item.apparent.first::<Consume>().is_some_and(|consume| {
                let reach = if consume.aim == Aim::User { consume.radius } else { consume.range };
                let only_hinders =
                    consume.effects.iter().all(|effect| matches!(effect, Effect::Status(..) | Effect::Message(_)));
                let is_worth_a_turn = if only_hinders {
                    !is_debuffed
                } else {
                    attack_value(item) > blow * if is_beside { 1.0 } else { 0.6 }
                };
                let is_safe = consume.spares_user || !target.cell.is_within(consume.radius, status.cell);
                attack_value(item) > 0.0
                    && is_worth_a_turn
                    && is_safe
                    && target.cell.is_within(reach, status.cell)
                    && gain_from_fallout(observation, target.cell, consume.aiming(), &consume.effects) >= 0.0
            })
        };
        if danger * 2 < status.hp {
            let dart = pack.iter().find(|item| item.apparent.all::<Attack>().any(|attack| attack.thrown));
            let is_in_range =
                !is_beside && target.attitude == Attitude::Hunting && target.cell.is_within(5, status.cell);
            return self.if_allowed(Action::Throw { item: dart.filter(|_| is_in_range)?.serial, at: target.cell });
        }
        let is_buffed = status.statuses.iter().filter(|(def, _)| !def.harmful && !def.quiet).count() >= 2;
        let buff =
            pack.iter().find(|item| is_buff(observation.seen, item)).filter(|_| !is_buffed && danger > status.hp);
        let weapon = pack.iter().filter(can_hit).max_by(|a, b| attack_value(a).total_cmp(&attack_value(b)));
        let unknown_wand = || {
            pack.iter().find(|item| {
                item.is_unknown() && item.use_aim().is_some_and(|aim| target.cell.is_within(aim.range, status.cell))
            })
        };
        let item = buff.or(weapon).or_else(unknown_wand)?;
        self.if_allowed(Action::Use { item: item.serial, at: item.use_aim().map(|_| target.cell), on: None })
    }
}
