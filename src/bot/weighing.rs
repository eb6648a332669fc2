//! What a setting of the shutter would do to a fight, from what descriptions say of the two sides.

use super::{
    Observation,
    abilities::{gain_from, is_affordable},
    appraisal::trigger_worth,
};
use crate::{
    content::{
        Ability, Behaviour, Condition, CreatureDef, DamageType, Effect, Feature, FeatureData, Shuttering, Stat, State,
        StatusDef, Trait, Trigger,
    },
    seen::{
        BRIGHT_LIGHT, GLARE, LIGHT_TO_MAKE_OUT, LIGHT_TO_SEE, PERCENT_LOST_UNSEEN, Seen, SeenAbility, SeenCreature,
        ShutterSetting,
    },
};
use std::sync::Arc;

/// What a creature loses by having its light put out, as a share of a blow that it takes.
const COST_OF_A_SNUFFING: f32 = 0.7;

/// How someone would be lit.
#[derive(Clone, Copy)]
pub struct Lighting {
    pub setting: Shuttering,
    pub light: i32,
    /// For a creature, the light on the bot. `setting` is always the bot's.
    pub on_other: Option<i32>,
}

impl Lighting {
    /// `None` for a condition that is not about light.
    fn decides(self, condition: &Condition) -> Option<bool> {
        match condition {
            Condition::InDarkness => Some(self.light < LIGHT_TO_MAKE_OUT),
            Condition::InGlare => Some(self.light >= GLARE),
            Condition::Shutter(setting) => Some(*setting == self.setting),
            Condition::Other(inner) => Lighting { light: self.on_other?, on_other: None, ..self }.decides(inner),
            Condition::Not(inner) => self.decides(inner).map(|holds| !holds),
            Condition::Any(options) => {
                let verdicts = options.iter().map(|option| self.decides(option));
                let is_met = verdicts.clone().any(|verdict| verdict == Some(true));
                (is_met || verdicts.clone().all(|verdict| verdict.is_some())).then_some(is_met)
            }
            _ => None,
        }
    }

    pub fn allows(self, when: &[Condition]) -> bool {
        when.iter().all(|condition| self.decides(condition) != Some(false))
    }

    /// Whether they are all about light, and all hold.
    fn ensures(self, when: &[Condition]) -> bool {
        !when.is_empty() && when.iter().all(|condition| self.decides(condition) == Some(true))
    }
}

/// What states make of someone, each as a multiple of how they are without.
#[derive(Clone, Copy)]
pub struct Form {
    pub blows: f32,
    pub pace: f32,
    pub harm_taken: f32,
    pub darkvision: i32,
}

impl Form {
    pub fn of<'a>(statuses: impl Iterator<Item = &'a StatusDef>) -> Form {
        let mut form = Form { blows: 1.0, pace: 1.0, harm_taken: 1.0, darkvision: 0 };
        for status in statuses {
            for change in &status.stats {
                let percent = change.add as f32 / 100.0;
                match change.stat {
                    Stat::Force => form.blows += percent,
                    Stat::Speed | Stat::AttackSpeed => form.pace += percent,
                    Stat::Evasion => form.harm_taken -= 5.0 * percent,
                    Stat::Darkvision => form.darkvision += change.add,
                    _ => {}
                }
            }
            form.harm_taken -= status.features.iter().map(share_resisted).sum::<f32>();
        }
        Form { blows: form.blows.max(0.1), pace: form.pace.max(0.1), harm_taken: form.harm_taken.max(0.1), ..form }
    }

    fn under<'a>(seen: Seen, states: impl Iterator<Item = &'a State>, lighting: Lighting) -> Form {
        let holding = states.filter(|state| lighting.ensures(&state.when));
        Form::of(holding.filter_map(|state| seen.status_def(&state.status)).map(|status| &**status))
    }
}

fn share_resisted(feature: &Feature) -> f32 {
    match feature {
        Feature::Resist(resist) if resist.kind.as_str() == DamageType::BLOW => resist.percent as f32 / 100.0,
        _ => 0.0,
    }
}

pub fn shuttering_of(setting: ShutterSetting) -> Shuttering {
    match setting {
        ShutterSetting::Open => Shuttering::Open,
        ShutterSetting::Closed => Shuttering::Closed,
        ShutterSetting::Beam(_) => Shuttering::Beam,
    }
}

pub fn is_stunned(creature: &SeenCreature) -> bool {
    creature.statuses.iter().any(|status| status.traits.contains(&Trait::Stunned))
}

/// Whether it gains by a light that is not the bot's own.
pub fn loves_light(creature: &SeenCreature) -> bool {
    let mut states = creature.species.iter().flat_map(|species| &species.states);
    let lit = Lighting { setting: Shuttering::Closed, light: GLARE, on_other: Some(GLARE) };
    let is_hindrance = |state: &State| state.when.contains(&Condition::Not(Box::new(Condition::InDarkness)));
    states.any(|state| lit.ensures(&state.when) && !is_hindrance(state))
}

/// By what its kind is known to shine with or to carry.
pub fn bears_light(creature: &SeenCreature) -> bool {
    let is_bright = |species: &Arc<CreatureDef>| {
        species.light.as_ref().is_some_and(|glow| glow.range >= 3) || species.does(&Behaviour::Lamplighter)
    };
    creature.species.as_ref().is_some_and(is_bright)
}

pub fn shoots(creature: &SeenCreature) -> bool {
    let from_afar = |behaviour: &Behaviour| matches!(behaviour, Behaviour::KeepsDistance | Behaviour::Casts { .. });
    creature.species.as_ref().is_some_and(|species| species.behaviours.iter().any(from_afar))
}

impl Observation<'_> {
    /// Whether these effects would make a light that does more for its foes than they do against them.
    pub(super) fn would_feed_foes(&self, effects: &[Effect]) -> bool {
        let seen = self.seen;
        let shines = |effect: &Effect| match effect {
            Effect::Cover(terrain) => seen.terrain_def(terrain).light.is_some(),
            Effect::Status(status, _) => seen.status_def(status).is_some_and(|status| status.light.is_some()),
            _ => false,
        };

        self.status.shuttering != Shuttering::Open
            && effects.iter().any(shines)
            && self.threats.iter().any(|foe| foe.is_hunting() && loves_light(foe))
    }

    /// Those that a setting of the shutter could allow or forbid, each with what it would gain against `target`.
    pub(super) fn abilities_of_light(&self, target: &SeenCreature) -> Vec<(SeenAbility, f32)> {
        let any = Lighting { setting: Shuttering::Open, light: 0, on_other: None };
        let is_of_light = |ability: &Ability| ability.when.iter().any(|condition| any.decides(condition).is_some());
        if !self.seen.own_kind().features.iter().filter_map(Ability::of).any(is_of_light) {
            return Vec::new();
        }
        let mut abilities = self.seen.abilities();
        abilities
            .retain(|known| known.ready_in == 0 && is_of_light(&known.ability) && is_affordable(self, &known.ability));
        let gain = |known: &SeenAbility| gain_from(self, known.ability.aiming(), &known.ability.effects, target);
        abilities.into_iter().map(|known| (known.clone(), gain(&known))).collect()
    }

    /// The harm that it would take for each point that it dealt to `target`. Less is better.
    pub(super) fn cost_of(
        &self,
        setting: ShutterSetting,
        target: &SeenCreature,
        abilities: &[(SeenAbility, f32)],
    ) -> f32 {
        let Observation { seen, status, threats, .. } = self;
        let unseen = 1.0 - PERCENT_LOST_UNSEEN as f32 / 100.0;
        let own_light = seen.light_with(setting, status.cell);
        let lighting = Lighting { setting: shuttering_of(setting), light: own_light, on_other: None };
        let me = seen.own_kind();
        let form = Form::under(*seen, me.states.iter(), lighting);
        let perks = || me.features.iter().filter(|feature| lighting.ensures(feature.when()));
        // The numbers that it was shown are for the light as it was then.
        let change_in = |foe: &SeenCreature, light: i32| {
            let states = foe.species.as_ref().map_or(&[][..], |species| &species.states);
            let is_of_light = |status: &&Arc<StatusDef>| states.iter().any(|state| state.status == status.id);
            let then = Form::of(foe.statuses.iter().filter(is_of_light).map(|status| &**status));
            let now = Form::under(*seen, states.iter(), Lighting { light, on_other: Some(own_light), ..lighting });
            (now.blows * now.pace / then.blows, now.harm_taken / then.harm_taken)
        };
        let threat_from = |foe: &SeenCreature| {
            // What counts is how it will be lit when it strikes.
            let striking_from =
                if shoots(foe) { foe.cell } else { status.cell.line_to(foe.cell).next().unwrap_or(foe.cell) };
            let light = seen.light_with(setting, striking_from);
            let does = |behaviour: Behaviour| foe.species.as_ref().is_some_and(|species| species.does(&behaviour));
            let stats = foe.species.iter().flat_map(|species| &species.stats);
            let darkvision: i32 = stats.filter(|change| change.stat == Stat::Darkvision).map(|change| change.add).sum();
            let is_in_beam =
                matches!(setting, ShutterSetting::Beam(at) if (foe.cell - status.cell).is_in_cone(at - status.cell));
            let sees_well = is_in_beam || own_light >= LIGHT_TO_MAKE_OUT || status.cell.is_within(darkvision, foe.cell);
            let steps = foe.cell.steps_to(status.cell);
            let nearness = match steps {
                _ if is_stunned(foe) => 0.05,
                1 => 1.0,
                _ if shoots(foe) && (sees_well || own_light >= LIGHT_TO_SEE) => 0.8,
                _ if does(Behaviour::Stalker) && seen.light_with(setting, foe.cell) >= LIGHT_TO_MAKE_OUT => 0.0,
                _ => 1.0 / (steps * steps) as f32,
            };
            let cowed = if does(Behaviour::LightShy) && light >= BRIGHT_LIGHT { 0.4 } else { 1.0 };
            let snuffing = if does(Behaviour::Snuffer) && lighting.setting != Shuttering::Closed {
                COST_OF_A_SNUFFING
            } else {
                0.0
            };
            let blow = foe.blows.map_or(1, |(theirs, _)| theirs.max(1)) as f32;
            nearness * blow * (change_in(foe, light).0 * cowed + snuffing) * if sees_well { 1.0 } else { unseen }
        };
        let guard = (form.harm_taken - perks().map(share_resisted).sum::<f32>()).max(0.1);
        let incoming = guard * threats.iter().filter(|foe| foe.is_hunting()).map(threat_from).sum::<f32>();
        let struck_at = if target.cell.is_within(status.reach, status.cell) {
            None
        } else {
            status.cell.line_to(target.cell).next()
        };
        let light = seen.light_with(setting, struck_at.unwrap_or(target.cell));
        let is_sure =
            light >= LIGHT_TO_MAKE_OUT || target.cell.is_within(form.darkvision, status.cell) || is_stunned(target);
        let blow = target.blows.map_or(1, |(_, mine)| mine.max(1)) as f32;
        let blow = blow * form.blows * form.pace * change_in(target, light).1 * if is_sure { 1.0 } else { unseen };
        let gains = abilities.iter().filter(|(known, _)| lighting.allows(&known.ability.when)).map(|&(_, gain)| gain);
        let triggers: f32 = perks().filter_map(Trigger::of).map(|trigger| trigger_worth(*seen, trigger)).sum();
        (incoming + 0.1) / (gains.fold(blow, f32::max) + triggers.max(0.0))
    }
}
