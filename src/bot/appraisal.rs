//! What features and effects are worth, in points of damage a blow. It goes by what they do, and never by an id.

use crate::{
    content::{Affects, Aim, Aiming, Condition, Effect, Feature, ItemDef, Moment, Shape, Stat, Target, Trigger},
    seen::Seen,
};

/// The share of the time that a condition other than being worn or lit is taken to hold.
const SOMETIMES: f32 = 0.35;
/// Actions in a fight that is worth an ability.
const ACTIONS_A_FIGHT: f32 = 8.0;

pub fn stat_worth(&(stat, by): &(Stat, f32)) -> f32 {
    by * match stat {
        Stat::Power => 1.0,
        Stat::Defense => 1.3,
        Stat::Hit | Stat::Evasion => 0.5,
        Stat::MaxHp => 0.15,
        Stat::Speed => 0.12,
        Stat::AttackSpeed | Stat::Force => 0.09,
        Stat::Stealth | Stat::Dusksight | Stat::Darkvision => 0.1,
        Stat::Regen => 0.005,
        Stat::Appetite => -0.01,
        Stat::Carry | Stat::Sense | Stat::Foresight | Stat::FireResist => 0.01,
    }
}

/// What effects come to for those that they reach, and for the user whatever they reach.
#[derive(Clone, Copy, Default)]
pub struct Worth {
    pub damage: f32,
    /// Percent of the user's own blow.
    pub strikes: f32,
    pub hindrance: f32,
    pub healing: f32,
    pub help: f32,
    pub for_user: f32,
}

impl Worth {
    pub fn of(seen: Seen, effects: &[Effect]) -> Worth {
        let mut worth = Worth::default();
        for effect in effects {
            worth.add(seen, effect, 1.0);
        }
        worth
    }

    fn add(&mut self, seen: Seen, effect: &Effect, share: f32) {
        let lasting = |turns: i32| share * turns.min(8) as f32;
        match effect {
            Effect::Strike(percent) => self.strikes += share * percent.typical() as f32,
            Effect::Heal(roll) => self.healing += share * seen.mean_of(roll, 0),
            Effect::Status(_, turns) if seen.is_unwelcome(effect) => self.hindrance += lasting(turns.typical()),
            Effect::Status(_, turns) => self.help += lasting(turns.typical()),
            Effect::Charm(turns) | Effect::Discord(turns) => self.hindrance += 1.5 * lasting(turns.typical()),
            Effect::Push(_) | Effect::Ignite => self.hindrance += share,
            Effect::Ally(_, turns) | Effect::Mirror(turns) => self.for_user += 1.5 * lasting(turns.typical()),
            Effect::Alarm | Effect::Summon(_) => self.for_user -= 4.0 * share,
            Effect::OnUser(inner) => self.for_user += share * Worth::of(seen, inner).on_self(),
            Effect::Repeat(times, inner) => {
                for effect in inner {
                    self.add(seen, effect, share * times.typical() as f32);
                }
            }
            _ => {
                self.damage += share * effect.damage().map_or(0.0, |roll| seen.mean_of(roll, 0));
                let branches = effect.branches().count() as f32;
                for inner in effect.branches().flatten() {
                    self.add(seen, inner, share / branches);
                }
            }
        }
    }

    /// `blow` is what the user's ordinary blow does.
    pub fn on_foe(self, blow: f32) -> f32 {
        self.damage + blow * self.strikes / 100.0 + self.hindrance - self.healing - self.help
    }

    pub fn on_self(self) -> f32 {
        self.healing + self.help + self.for_user - self.damage - self.hindrance
    }
}

/// Of a use, taking it that an area holds a foe and a half.
fn use_worth(seen: Seen, aiming: Aiming, effects: &[Effect]) -> f32 {
    const TYPICAL_BLOW: f32 = 7.0;
    let worth = Worth::of(seen, effects);
    match (aiming.aim, aiming.is_one_cell()) {
        (Aim::User, true) => worth.on_self(),
        (_, true) => worth.on_foe(TYPICAL_BLOW) + worth.for_user,
        (_, false) => 1.5 * worth.on_foe(TYPICAL_BLOW).abs() + worth.for_user,
    }
}

pub fn trigger_worth(seen: Seen, trigger: &Trigger) -> f32 {
    let how_often = match trigger.on {
        Moment::Hit => 1.0,
        Moment::Struck | Moment::Harmed => 0.6,
        Moment::Kill => 0.3,
        Moment::Dodge => 0.15,
        Moment::Every(turns) => 1.0 / turns as f32,
        Moment::Step => 0.5,
        _ => 0.0,
    };
    let aiming = trigger.aiming();
    let is_on_holder = trigger.target == Target::Holder && (aiming.is_one_cell() || catches_user(aiming));
    let aiming = if is_on_holder { Aiming::default() } else { aiming };
    how_often * trigger.odds() * 0.7 * use_worth(seen, aiming, &trigger.effects)
}

/// Whether an area that has its middle on the user takes the user in.
fn catches_user(aiming: Aiming) -> bool {
    aiming.shape == Shape::Burst && !aiming.spares_user && aiming.affects != Affects::Enemies
}

/// All that a worn item does that does not show in its wearer's stats.
pub fn tricks_worth(seen: Seen, def: &ItemDef) -> f32 {
    let worth = |feature: &Feature| {
        let is_dormant = |condition: &Condition| matches!(condition, Condition::Test(test) if !test.reads(|_| true) && !test.holds(&|_| 0));
        let is_sure = |condition: &Condition| match condition {
            Condition::Test(test) => !test.reads(|_| true),
            other => matches!(other, Condition::Worn | Condition::On),
        };
        let share = match feature.when() {
            when if when.iter().any(is_dormant) || when.contains(&Condition::Cursed) => 0.0,
            when if when.iter().all(is_sure) => 1.0,
            _ => SOMETIMES,
        };
        share
            * match feature {
                Feature::Attack(attack) => {
                    let blow = attack.power as f32 + attack.damage.as_ref().map_or(0.0, |roll| roll.mean());
                    let against_some = if feature.reads_other() { blow } else { 0.0 };
                    against_some + f32::from(attack.shape != Shape::Burst) + 0.3 * (attack.range.min(5) - 1) as f32
                }
                Feature::Resist(resist) => resist.percent as f32 * 0.01,
                Feature::Trigger(trigger) => trigger_worth(seen, trigger),
                Feature::Ability(ability) => {
                    let gain = use_worth(seen, ability.aiming(), &ability.effects).max(0.0) / 2.0;
                    gain / ACTIONS_A_FIGHT.max(ability.cooldown as f32 / 4.0)
                }
                _ => 0.0,
            }
    };
    def.features.iter().map(worth).sum()
}
