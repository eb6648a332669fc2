//! What to carry, wear, eat and light.

use super::{
    Bot, Observation,
    appraisal::{stat_worth, tricks_worth},
    combat::{attack_value, healing, is_buff, is_escape},
    ground::is_fume,
    light::light_range,
    style::Style,
};
use crate::{
    content::{
        Ability, Aim, Attack, Consume, Container, Effect, Feature, Ingredient, Shutter, SlotId, Target, Trigger, Wear,
    },
    seen::{Action, Hunger, Seen, SeenItem},
};

const MAX_PACK_ITEMS: usize = 24;

pub fn food_value(item: &SeenItem) -> i32 {
    let effects = item.apparent.first::<Consume>().map_or(&[][..], |consume| &consume.effects);
    effects.iter().map(|effect| if let Effect::Feed(turns) = effect { turns.typical() } else { 0 }).sum()
}

fn has_effect(item: &SeenItem, test: fn(&Effect) -> bool) -> bool {
    item.apparent.all::<Consume>().any(|consume| consume.effects.iter().any(test))
}

pub fn is_spent_by_a_power(seen: Seen, item: &SeenItem) -> bool {
    let spends_it = |effect: &Effect| matches!(effect, Effect::Spend(what) if item.apparent.is(what.as_str()));
    seen.own_kind().features.iter().flat_map(Feature::all_effects).any(spends_it)
}

/// From the pack, at a foe that is aimed at.
fn shoves(item: &SeenItem) -> bool {
    let pushes = |ability: &Ability| ability.effects.iter().any(|effect| matches!(effect, Effect::Push(_)));
    item.apparent.all::<Ability>().any(|ability| ability.when.is_empty() && ability.aim == Aim::Cell && pushes(ability))
}

/// How much better off it would be for wearing something, and the action that puts it in its best slot.
fn best_use(seen: Seen, item: &SeenItem) -> Option<(f32, Action)> {
    let first = (gain_in(seen, item, &item.apparent.first::<Wear>()?.slot), Action::Equip(item.serial));
    let second = item.second_slot().map(|slot| (gain_in(seen, item, slot), Action::EquipIn(item.serial, slot.clone())));
    second.filter(|second| second.0 > first.0).or(Some(first))
}

fn equip_gain(seen: Seen, item: &SeenItem) -> f32 {
    best_use(seen, item).map_or(0.0, |(gain, _)| gain)
}

fn gain_in(seen: Seen, item: &SeenItem, slot: &SlotId) -> f32 {
    /// What a copy that has not been tried may turn out to have.
    const HOPE: f32 = 0.6;
    let Some((changes, displaced)) = seen.change_if_worn_in(item, slot) else { return 0.0 };
    let is_risky = item.cursed == Some(true)
        || (item.cursed.is_none() && item.apparent.curse_chance >= 0.5)
        || item.apparent.harmful;
    let backfires = item
        .apparent
        .all::<Trigger>()
        .any(|trigger| trigger.target == Target::Holder && trigger.radius > 0 && !trigger.spares_user);
    if is_risky || backfires || displaced.iter().any(|worn| worn.cursed == Some(true)) {
        return 0.0;
    }
    let tricks = tricks_worth(seen, &item.apparent)
        - displaced.iter().map(|worn| tricks_worth(seen, &worn.apparent)).sum::<f32>();
    let hope = match item.level {
        _ if item.is_unknown() && displaced.is_empty() => 0.3,
        None if item.apparent.grows() && item.apparent.curse_chance == 0.0 => HOPE,
        _ => 0.0,
    };
    changes.iter().map(stat_worth).sum::<f32>() + tricks + hope
}

impl Bot {
    /// How much it wants to keep something. Nothing at zero is picked up.
    pub(super) fn worth(&self, Observation { seen, pack, .. }: &Observation, item: &SeenItem) -> f32 {
        let lights = pack.iter().filter(|other| light_range(other).is_some() && other.serial != item.serial).count();
        let refuels = item
            .apparent
            .all::<Ingredient>()
            .any(|recipe| recipe.effects.iter().any(|effect| matches!(effect, Effect::Refuel(_))));
        match () {
            _ if seen.is_goal(item) || item.equipped || item.apparent.money => 100.0,
            _ if self.style == Style::NoItems || !item.apparent.portable => 0.0,
            _ if equip_gain(*seen, item) > 0.0 || item.effects_on_chosen().is_some() => 50.0,
            _ if item.apparent.first::<Container>().is_some_and(Container::is_pouch) => 60.0,
            _ if light_range(item).is_some() && self.style == Style::NoLight => {
                if item.letter.is_some() {
                    50.0
                } else {
                    0.0
                }
            }
            _ if light_range(item).is_some() && item.apparent.has::<Shutter>() && item.fuel.is_none() => 70.0,
            _ if light_range(item) >= Some(4) && ((item.on && item.carried) || lights < 3) => 30.0,
            _ if item.is_unknown() && item.apparent.has::<Consume>() => 20.0,
            _ if food_value(item) > 0 && !item.apparent.harmful => 10.0 + food_value(item) as f32 / 40.0,
            _ if has_effect(item, |effect| {
                matches!(effect, Effect::Boost(..) | Effect::RemoveCurse | Effect::Identify)
            }) && !item.apparent.harmful =>
            {
                15.0
            }
            _ if is_escape(item) || (refuels && self.style.tends_lights()) || is_spent_by_a_power(*seen, item) => 25.0,
            _ if is_buff(*seen, item) || item.apparent.all::<Attack>().any(|attack| attack.thrown) => 6.0,
            _ if seen.is_key(item) || is_fume(*seen, item) => 12.0,
            _ if shoves(item) && !pack.iter().any(|other| shoves(other) && other.serial < item.serial) => 50.0,
            _ => healing(item) + attack_value(item),
        }
    }

    pub(super) fn manage_inventory(&self, observation: &Observation) -> Option<Action> {
        let Observation { seen, status, pack, .. } = observation;
        let underfoot = seen.items_at(status.cell);
        let use_first = |wanted: &dyn Fn(&SeenItem) -> bool| {
            pack.iter().filter(|item| wanted(item)).find_map(|item| self.if_allowed(Action::using(item.serial)))
        };
        let is_well = status.hp * 10 >= status.max_hp * 8 && observation.threats.is_empty() && !status.carries_goal;
        let is_cursed = pack.iter().any(|item| item.equipped && item.cursed == Some(true));
        let least_wanted = || {
            pack.iter()
                .map(|item| (self.worth(observation, item), item))
                .filter(|(worth, item)| item.letter.is_some() || *worth == 0.0)
                .min_by(|a, b| a.0.total_cmp(&b.0))
        };
        let letters = pack.iter().filter(|item| item.letter.is_some()).count();
        let eat = || {
            use_first(&|item| {
                status.hunger != Hunger::Fed
                    && food_value(item) > 0
                    && (!item.apparent.harmful || status.hunger == Hunger::Starving)
            })
        };
        let take = || {
            let threshold = if letters >= MAX_PACK_ITEMS && !underfoot.is_empty() {
                least_wanted().map_or(0.0, |(worth, _)| worth)
            } else {
                0.0
            };
            let is_light_enough = |item: &SeenItem| {
                status.burden + item.weight <= status.carry as f32 || self.worth(observation, item) >= 50.0
            };
            let wanted = |item: &&SeenItem| self.worth(observation, item) > threshold && is_light_enough(item);
            let lying = underfoot.iter().filter(wanted).map(|item| Action::Get(Some(item.serial)));
            let packed =
                underfoot.iter().flat_map(|chest| &chest.contents).filter(wanted).map(|item| Action::Take(item.serial));
            let locked = underfoot
                .iter()
                .filter(|chest| chest.locked && !pack.is_empty())
                .map(|chest| Action::using(chest.serial));
            lying.chain(packed).chain(locked).find_map(|action| self.if_allowed(action))
        };
        if underfoot.is_empty() && !observation.is_pack_fresh {
            return eat();
        }
        let wear = || {
            let mut gains = pack.iter().filter_map(|item| best_use(*seen, item)).filter(|(gain, _)| *gain > 0.05);
            gains.find_map(|(_, action)| self.if_allowed(action))
        };
        let drop_worst = || {
            let (worth, item) = least_wanted()?;
            let is_overloaded = letters > MAX_PACK_ITEMS || status.burden > status.carry as f32;
            self.if_allowed(Action::Drop { item: item.serial, count: item.count })
                .filter(|_| worth == 0.0 || (is_overloaded && worth < 50.0))
        };
        let improve = || {
            use_first(&|item| {
                let is_good = has_effect(item, |effect| matches!(effect, Effect::Boost(..) | Effect::Identify))
                    && !item.apparent.harmful;
                let is_untried = item.is_unknown() && item.apparent.has::<Consume>();
                is_well
                    && item.use_aim().is_none()
                    && (is_good
                        || is_untried
                        || (is_cursed && has_effect(item, |effect| *effect == Effect::RemoveCurse)))
            })
        };
        let upgrade = || observation.threats.is_empty().then(|| self.improve_gear(observation)).flatten();
        let refuel = || {
            let has_light_to_spare =
                pack.iter().any(|item| light_range(item) >= Some(4) && item.fuel.is_none_or(|(left, _)| left > 300));
            let is_dry = |item: &&SeenItem| item.fuel.is_some_and(|(left, full)| left * 4 < full);
            let dry = pack.iter().find(is_dry).filter(|_| self.style.tends_lights() && !has_light_to_spare)?;
            let (oil, _) = seen.recipes(dry.serial).into_iter().find(|(_, result)| result.contains("fuel"))?;
            self.if_allowed(Action::Combine(oil.serial, dry.serial))
        };
        eat().or_else(wear).or_else(drop_worst).or_else(take).or_else(upgrade).or_else(improve).or_else(refuel)
    }
}
