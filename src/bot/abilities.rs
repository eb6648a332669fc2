//! When to use an ability, and where to put an upgrade.

use super::{
    Bot, Observation,
    appraisal::{Worth, stat_worth, tricks_worth},
    ground::gain_from_fallout,
    shoving::gain_from_pushing,
};
use crate::{
    content::{Ability, Aim, Aiming, Effect},
    seen::{Action, Attitude, SeenAbility, SeenCreature, SeenItem, Serial},
};

/// Gear found before this depth is soon outgrown, so upgrades are kept until then.
const DEPTH_TO_UPGRADE: i32 = 3;

/// What a use would gain if it were aimed at `target`, or used where the bot stands.
pub fn gain_from(observation: &Observation, aiming: Aiming, effects: &[Effect], target: &SeenCreature) -> f32 {
    let Observation { seen, status, .. } = observation;
    let worth = Worth::of(*seen, effects);
    let at = if aiming.aim == Aim::User { status.cell } else { target.cell };
    if !at.is_within(aiming.range, status.cell) {
        return 0.0;
    }
    let (caught, catches_self) = seen.caught(at, aiming);
    // A turn that a foe loses, or that the bot is guarded for, is worth more the harder that foe hits.
    let weight = |creature: &SeenCreature| creature.blows.map_or(1.0, |(theirs, _)| (theirs as f32 * 0.4).max(1.0));
    let on = |creature: &SeenCreature| {
        let creature = observation.threats.iter().find(|threat| threat.serial == creature.serial).unwrap_or(creature);
        let blow = creature.blows.map_or(0, |(_, mine)| mine) as f32;
        let fresh = Worth {
            hindrance: if creature.statuses.iter().all(|status| status.quiet) {
                worth.hindrance * weight(creature)
            } else {
                0.0
            },
            ..worth
        };
        let from = if aiming.radius == 0 { status.cell } else { at };
        let pushed = gain_from_pushing(observation, from, effects, creature);
        let useful = (fresh.on_foe(blow) + pushed).min(creature.health.map_or(f32::MAX, |(hp, _)| hp as f32));
        if creature.is_threat() { useful } else { -fresh.on_foe(0.0) }
    };
    let is_buffed = status.statuses.iter().any(|(def, _)| !def.harmful && !def.quiet);
    let needed = Worth {
        healing: worth.healing.min((status.max_hp - status.hp) as f32),
        help: if is_buffed { 0.0 } else { worth.help * weight(target) },
        damage: 2.0 * worth.damage,
        hindrance: 2.0 * worth.hindrance,
        for_user: 0.0,
        ..worth
    };
    caught.iter().map(on).sum::<f32>()
        + gain_from_fallout(observation, at, aiming, effects)
        + worth.for_user
        + if catches_self { needed.on_self() } else { 0.0 }
}

/// Oil is kept, like a last potion, for a fight that would otherwise cost much of its health.
pub fn is_affordable(observation: &Observation, ability: &Ability) -> bool {
    const PLENTY: i32 = 4;
    ability.expends().into_iter().all(|(what, count)| {
        let held: i32 =
            observation.pack.iter().filter(|item| item.apparent.is(what.as_str())).map(|item| item.count).sum();
        held >= count && observation.danger() * if held >= PLENTY { 4 } else { 2 } >= observation.status.hp
    })
}

impl Observation<'_> {
    /// The worn one that gains most and is least likely to be replaced.
    pub(super) fn best_to_improve(&self, choices: &[SeenItem]) -> Option<Serial> {
        let seen = self.seen;
        let gain = |item: &SeenItem| {
            let stats: f32 = seen.change_if_upgraded(item).iter().map(stat_worth).sum();
            let tricks = seen
                .at_next_level(item)
                .map_or(0.0, |next| tricks_worth(seen, &next) - tricks_worth(seen, &item.apparent));
            (stats + tricks + 0.1) * (item.apparent.cost.min(150) as f32).sqrt()
        };
        let worn = choices.iter().filter(|item| item.equipped && item.cursed != Some(true));
        worn.max_by(|a, b| gain(a).total_cmp(&gain(b))).map(|item| item.serial)
    }
}

impl Bot {
    /// An ability costs only a turn, so it is used whenever it does more than the blow that it replaces.
    pub(super) fn use_ability(&self, observation: &Observation, target: &SeenCreature) -> Option<Action> {
        let Observation { seen, status, pack, .. } = observation;
        if pack.is_empty() {
            return None;
        }
        let distance = target.cell.steps_to(status.cell);
        let (_, blow) = target.blows?;
        let is_nearly_dead = target.health.is_some_and(|(hp, _)| hp <= blow);
        let is_in_reach = target.cell.is_within(status.reach, status.cell);
        let instead = if is_in_reach { blow as f32 } else { 1.0 };
        let judged = |ability: SeenAbility| {
            let ability = Some(ability).filter(|known| {
                known.obstacle.is_none()
                    && is_affordable(observation, &known.ability)
                    && !observation.would_feed_foes(&known.ability.effects)
            })?;
            let aiming = ability.ability.aiming();
            let is_too_soon = aiming.aim == Aim::User && aiming.is_one_cell() && (distance > 3 || is_nearly_dead);
            let action = Action::Ability { id: ability.id.clone(), at: ability.aim().map(|_| target.cell), on: None };
            let gain = gain_from(observation, aiming, &ability.ability.effects, target);
            // A push cannot miss and wears no weapon, so one that would kill is better than a blow that might.
            let pushed = gain_from_pushing(observation, status.cell, &ability.ability.effects, target);
            let finishes =
                ability.aim().is_some() && gain > 0.0 && target.health.is_some_and(|(hp, _)| pushed >= hp as f32);
            // What has not noticed the bot is better struck unawares, unless the ground would do more.
            let is_better = if target.attitude == Attitude::Hunting {
                gain > instead
            } else {
                gain > 0.0
                    && (pushed > 2.0 * blow as f32 || Worth::of(*seen, &ability.ability.effects).strikes >= 100.0)
            };
            (!is_too_soon && (is_better || finishes)).then(|| self.if_allowed(action)).flatten().zip(Some(gain))
        };
        seen.abilities().into_iter().filter_map(judged).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(action, _)| action)
    }

    /// Spends whatever improves a chosen item.
    pub(super) fn improve_gear(&self, observation: &Observation) -> Option<Action> {
        let Observation { seen, status, pack, .. } = observation;
        let improves = |effect: &Effect| match effect {
            Effect::Upgrade(levels) => levels.typical() > 0,
            other => matches!(other, Effect::Imbue(_)),
        };
        let is_improver = |item: &&SeenItem| {
            item.effects_on_chosen().is_some_and(|effects| effects.iter().any(|effect| effect.may(&improves)))
        };
        let improver = pack.iter().filter(|_| status.depth >= DEPTH_TO_UPGRADE).find(is_improver)?;
        let best =
            observation.best_to_improve(&seen.choices_for(improver.effects_on_chosen()?, Some(improver.serial)))?;
        self.if_allowed(Action::Use { item: improver.serial, at: None, on: Some(best) })
    }
}
