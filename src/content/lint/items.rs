//! Features of an item that can never act.

use super::{conditions, world::name_of};
use crate::content::{
    catalog::Catalog,
    merge::{EntryGroup, EntryGroups, Report},
    schema::{
        Ability, Aim, Aiming, Armor, Attack, Condition, Consume, CounterId, Dice, Effect, Feature, FeatureEntry,
        Ingredient, ItemDef, ItemEntry, Light, Moment, OnOff, Produce, Shape, Subject, Target, Trigger, Variable, Wear,
    },
};

pub fn check(
    catalog: &Catalog,
    def: &ItemDef,
    group: &EntryGroup<ItemEntry>,
    tags: &EntryGroups<ItemEntry>,
    report: &mut Report,
) {
    for (index, feature) in def.features.iter().enumerate() {
        let fault = why_inactive(catalog, def, feature)
            .or_else(|| why_shadowed(&def.features[..index], feature))
            .or_else(|| why_useless(catalog, def, feature, own_entry(group, feature)))
            .or_else(|| why_always_zero(catalog, def, feature));
        if let Some(fault) = fault {
            let cause = format!("the {} of `{}` {fault}", feature.key().0, def.id);
            let mut given = group.entries().filter_map(|(place, entry)| {
                Some((place, entry.features.as_ref()?.iter().position(|own| own.key() == feature.key())?))
            });
            match given.next_back() {
                Some((place, index)) => report.element(place, "features", index, cause),
                None => report.field(group.place_of("tags"), "tags", cause),
            }
        }
    }
    for (field, fault) in useless_fields(def) {
        report.field(group.place_of(field), field, format!("the `{field}` of `{}` does nothing: {fault}", def.id));
    }
    if let Some(fault) = fused_triggers(catalog, def, tags) {
        report.field(group.place_of("tags"), "tags", fault);
    }
}

/// The feature as the item's own last entry for it gives it.
fn own_entry<'a>(group: &EntryGroup<'a, ItemEntry>, feature: &Feature) -> Option<&'a FeatureEntry> {
    group.entries().flat_map(|(_, entry)| entry.features.iter().flatten()).rfind(|own| own.key() == feature.key())
}

fn why_inactive(catalog: &Catalog, def: &ItemDef, feature: &Feature) -> Option<String> {
    let not = |condition| Condition::Not(Box::new(condition));
    let needs_carrying = !feature.works_on_floor(!def.portable) && !matches!(feature, Feature::Container(_));
    if needs_carrying && !def.portable {
        return Some("never acts: it works only when carried, and the item is not `portable`".into());
    }
    let mut given = match feature {
        Feature::Trigger(Trigger { on: Moment::Equip | Moment::Unequip, .. }) => vec![Condition::Worn],
        Feature::Trigger(Trigger { on: Moment::Drop | Moment::Land, .. }) => vec![Condition::OnFloor],
        Feature::Trigger(Trigger { on: Moment::Kill | Moment::Use, .. }) if def.portable => {
            vec![not(Condition::OnFloor)]
        }
        _ if needs_carrying => vec![not(Condition::OnFloor)],
        _ => Vec::new(),
    };
    given.extend((!def.portable).then_some(Condition::OnFloor));
    conditions::why_never(catalog, def, feature.when(), &given).map(|why| format!("never acts: {why}"))
}

/// Of some kinds, only the first that is active counts.
fn why_shadowed(earlier: &[Feature], feature: &Feature) -> Option<String> {
    let always_too = |first: &Feature| {
        first.when().iter().all(|needed| feature.when().iter().any(|own| conditions::implies(own, needed)))
    };
    let shadows = |first: &&Feature| match (first, feature) {
        // They share one count of charges, and a throw takes the first that shatters.
        (Feature::Consume(one), Feature::Consume(other)) => {
            always_too(first) && (!one.keep || one.charges >= other.charges) && (one.shatters || !other.shatters)
        }
        (Feature::Ingredient(one), Feature::Ingredient(other)) => always_too(first) && one.with == other.with,
        (Feature::Wear(_), Feature::Wear(_)) | (Feature::Produce(_), Feature::Produce(_)) => always_too(first),
        (Feature::Container(_), Feature::Container(_)) => true,
        _ => false,
    };
    let (kind, _) = earlier.iter().find(shadows)?.key();
    Some(format!("never acts: an earlier {kind} is always chosen first; join them, or give that one a `when`"))
}

fn why_useless(catalog: &Catalog, def: &ItemDef, feature: &Feature, written: Option<&FeatureEntry>) -> Option<String> {
    match feature {
        Feature::Trigger(trigger) => why_no_moment(def, trigger)
            .map(|why| format!("never fires: {why}"))
            .or_else(|| why_no_target(trigger))
            .or_else(|| why_wasted(def, &trigger.effects)),
        Feature::Consume(consume) => why_unaimed(consume.aiming(), &consume.effects, consume.shatters, written)
            .or_else(|| why_wasted(def, &consume.effects)),
        Feature::Ability(ability) => why_unaimed(ability.aiming(), &ability.effects, false, written)
            .or_else(|| why_wasted(def, &ability.effects))
            .or_else(|| why_unaffordable(catalog, def, ability)),
        Feature::Shutter(_) if !def.has::<Light>() => Some("shuts nothing: the item has no `Light`".into()),
        Feature::Ingredient(recipe) => why_no_recipe(catalog, recipe),
        Feature::Produce(produce) if produce.chance == 0.0 => Some("never yields: its `chance` is 0".into()),
        Feature::OnOff(_) => {
            let mut conditions = def.features.iter().flat_map(Feature::when);
            let is_read = conditions.any(|when| when.mentions(&|condition| *condition == Condition::On));
            (!is_read).then(|| "switches nothing: no feature has `when: [On]`".into())
        }
        _ => None,
    }
}

fn why_always_zero(catalog: &Catalog, def: &ItemDef, feature: &Feature) -> Option<String> {
    let is_declared = |id: &CounterId| {
        let of_creatures = catalog.creatures.iter().flat_map(|creature| &creature.counters);
        let of_affixes = catalog.affixes.iter().flat_map(|affix| &affix.counters);
        def.counters.iter().chain(of_creatures).chain(of_affixes).any(|counter| counter.id == *id)
    };
    feature.variables().iter().find_map(|variable| match variable {
        Variable::Counter(id) if !is_declared(id) => {
            Some(format!("reads `{id}`, which is always 0: that is another item's counter"))
        }
        Variable::Amount if !matches!(feature, Feature::Trigger(_)) => {
            Some("reads `amount`, which is 0 outside a trigger".into())
        }
        _ => None,
    })
}

fn wears_out(def: &ItemDef) -> bool {
    def.has::<Attack>() || def.has::<Produce>() || (def.has::<Armor>() && def.has::<Wear>())
}

fn why_no_moment(def: &ItemDef, trigger: &Trigger) -> Option<&'static str> {
    match trigger.on {
        _ if trigger.chance == 0.0 => Some("its `chance` is 0"),
        Moment::Equip | Moment::Unequip if !def.has::<Wear>() => Some("with no `Wear`, the item is never put on"),
        Moment::BurnOut if def.duration().is_none() => Some("no `Light` has a `duration`, so nothing burns out"),
        Moment::Break if def.durability.is_none() => Some("with no `durability`, the item never breaks"),
        Moment::Break if !wears_out(def) => Some("with no `Attack`, worn `Armor` or `Produce`, nothing wears the item"),
        Moment::Hit | Moment::Kill | Moment::Drop | Moment::Land if !def.portable => Some("the item is not `portable`"),
        _ => None,
    }
}

fn first_on(subject: Subject, effects: &[Effect]) -> Option<String> {
    effects.iter().find(|effect| effect.subject() == subject).map(name_of)
}

fn why_no_target(trigger: &Trigger) -> Option<String> {
    if trigger.effects.is_empty() {
        return Some("has no `effects`".into());
    }
    if trigger.kind.is_some() && trigger.on != Moment::Harmed {
        return Some("has a `kind`, which only `Harmed` reads".into());
    }
    let effect = first_on(Subject::Creatures, &trigger.effects).filter(|_| trigger.aiming().is_one_cell())?;
    let is_alone = matches!(
        trigger.on,
        Moment::Every(_)
            | Moment::Equip
            | Moment::Unequip
            | Moment::Break
            | Moment::BurnOut
            | Moment::Step
            | Moment::Wait
            | Moment::PickUp
    );
    match trigger.target {
        Target::Other if is_alone => Some(format!("has nobody for `{effect}` to act on: that moment has no `Other`")),
        Target::Holder
            if trigger.spares_user && !matches!(trigger.on, Moment::Every(_) | Moment::Drop | Moment::Land) =>
        {
            Some(format!("has nobody for `{effect}` to act on: it spares its user, and has no `radius`"))
        }
        _ => None,
    }
}

fn why_unaffordable(catalog: &Catalog, def: &ItemDef, ability: &Ability) -> Option<String> {
    let counters = || def.counters.iter().chain(catalog.creatures.iter().flat_map(|creature| &creature.counters));
    let (id, amount) = ability.spends.iter().filter(|_| ability.source.is_none()).find(|(id, amount)| {
        !counters().any(|counter| counter.id == *id && (counter.grows() || counter.max(0) >= *amount))
    })?;
    Some(format!("is never used: neither the item nor any creature can have {amount} `{id}`"))
}

fn why_unaimed(aiming: Aiming, effects: &[Effect], shatters: bool, written: Option<&FeatureEntry>) -> Option<String> {
    if aiming.aim != Aim::User {
        return (aiming.range == 0).then(|| "can be aimed nowhere: its `range` is 0".into());
    }
    let needs_aim = |effect: &&Effect| match effect {
        Effect::Blink => true,
        Effect::Swap | Effect::Push(_) | Effect::Dig => aiming.is_one_cell(),
        other => other.subject() == Subject::Creatures && aiming.is_one_cell() && aiming.spares_user,
    };
    let has_range = matches!(
        written,
        Some(FeatureEntry::Consume { range: Some(_), .. } | FeatureEntry::Ability { range: Some(_), .. })
    );
    let unaimed = match effects.iter().find(needs_aim) {
        _ if has_range => "a `range`".into(),
        _ if matches!(aiming.shape, Shape::Line | Shape::Cone) => "a `shape`".into(),
        Some(effect) if !shatters => format!("`{}`", name_of(effect)),
        _ => return None,
    };
    Some(format!("has {unaimed} but no `aim`, so it acts where its user stands; add `aim: Cell`"))
}

/// What an item lacks for an effect to change it.
fn lack(def: &ItemDef, effect: &Effect) -> Option<&'static str> {
    let holds_charges = || def.all::<Consume>().any(|consume| consume.charges > 1 || consume.keep);
    match effect {
        Effect::Refuel(_) if !def.all::<Light>().any(|light| light.duration.is_some()) => {
            Some("a `Light` with a `duration`")
        }
        Effect::Repair(_) if def.durability.is_none() => Some("a `durability`"),
        Effect::Recharge(_) if !holds_charges() => Some("a `Consume` with `charges` or `keep`"),
        Effect::TurnOn | Effect::TurnOff if !def.has::<OnOff>() => Some("an `OnOff`"),
        _ => None,
    }
}

fn why_wasted(def: &ItemDef, effects: &[Effect]) -> Option<String> {
    // After a `Transform` it is another kind.
    effects.iter().take_while(|effect| !matches!(effect, Effect::Transform(_))).find_map(|effect| match effect {
        Effect::OnUser(inner) => why_wasted(def, inner),
        Effect::OnPack(inner) => first_on(Subject::Creatures, inner).map(|effect| {
            format!("has `{effect}` in `OnPack`, where it acts on the carrier once for each item, and not on the items")
        }),
        _ => lack(def, effect)
            .map(|lack| format!("has nothing for `{}` to act on: the item needs {lack}", name_of(effect))),
    })
}

fn why_no_recipe(catalog: &Catalog, recipe: &Ingredient) -> Option<String> {
    let others = || catalog.items.iter().filter(|def| def.is(recipe.with.as_str()));
    if recipe.makes.is_some() && !recipe.effects.is_empty() {
        return Some("has both `makes` and `effects`, and the effects never run".into());
    }
    if let Some(effect) = first_on(Subject::Creatures, &recipe.effects) {
        return Some(format!("has `{effect}`, which acts on whoever combines them and not on the other item"));
    }
    if !others().any(|other| other.portable) {
        return Some(format!("is never used: nothing that can be carried is `{}`", recipe.with));
    }
    let wasted = recipe.effects.iter().find(|effect| others().all(|other| lack(other, effect).is_some()))?;
    Some(format!("has nothing for `{}` to act on in any `{}`", name_of(wasted), recipe.with))
}

fn useless_fields(def: &ItemDef) -> impl Iterator<Item = (&'static str, &'static str)> {
    let is_found_in_numbers = def.amount != Dice::ONE && !def.stackable && !def.money;
    [
        (def.curse_chance > 0.0 && !def.has::<Wear>(), "curse_chance", "only an item with `Wear` is found cursed"),
        (def.initiative_penalty != 0 && !def.has::<Wear>(), "initiative_penalty", "the item has no `Wear`"),
        (def.durability.is_some() && !wears_out(def), "durability", "no `Attack`, worn `Armor` or `Produce` wears it"),
        (is_found_in_numbers, "amount", "the item is not `stackable`"),
    ]
    .into_iter()
    .filter_map(|(is_useless, field, fault)| is_useless.then_some((field, fault)))
}

/// Two tags that know nothing of each other, each with a whole trigger under the same feature id.
fn fused_triggers(catalog: &Catalog, def: &ItemDef, tags: &EntryGroups<ItemEntry>) -> Option<String> {
    let given = def.tags.iter().filter_map(|tag| tags.get(tag.as_str())).flat_map(|tag| {
        let features = tag.entries().flat_map(|(_, entry)| entry.features.iter().flatten());
        let whole = features.filter(|feature| matches!(feature, FeatureEntry::Trigger { on: Some(_), .. }));
        whole.map(|trigger| (tag.id, trigger))
    });
    let given: Vec<(&str, &FeatureEntry)> = given.collect();
    given.iter().enumerate().find_map(|(index, &(later, trigger))| {
        let is_unrelated = |earlier: &str| catalog.tags.get(later).is_some_and(|tag| !tag.is(earlier));
        let is_kept = def.features.iter().any(|feature| feature.key() == trigger.key());
        let (earlier, _) = given[..index].iter().find(|&&(earlier, other)| {
            is_kept && other.key() == trigger.key() && other != trigger && is_unrelated(earlier)
        })?;
        Some(format!(
            "in `{}`, the triggers of `{earlier}` and `{later}` are fused into one; give each an `id` of its own",
            def.id
        ))
    })
}
