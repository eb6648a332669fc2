//! The player uses an item: switches it, works it, or spends a charge of it.

use super::{
    apply::needs_creature,
    consuming::{consume, pure_healing},
};
use crate::{
    content::{
        Agent, Aim, Aiming, Consume, DamageType, Effect, Feature, Ingredient, ItemDef, Light, Moment, OnOff, Produce,
        Shape, Trigger,
    },
    model::{
        Cell, Cost, Creatures, Cue, Items, Logging, Outcome, Refusal, Serial, Tone, ensure, make_item, rng_streams,
    },
    rules::{
        aiming::aim_use,
        crafting::would_change,
        elements::{conducts, reactions_to},
        equipment::{health_share, wear_down},
        features::{active, charges_left, first_unmet, is_on, keeps_charge_count, switch, triggers},
        identification::{apparent_def, can_be_identified, is_unknown, item_does, name_stack, reveal, tell_of, the},
        inventory::{
            convert_to_gold, ensure_room_to_isolate, from_pack, give, is_fixture_at_hand, isolate, pack_letter,
            pile_at, prefer_letter,
        },
        lighting::{Clarity, clarity_of, fuel_left, nearest_enemy, sight},
        movement::portal_destination,
        weather::is_rained_on,
    },
};
use bevy::ecs::prelude::{Entity, World};

pub fn use_item(world: &mut World, serial: Serial, at: Option<Cell>, on: Option<Serial>) -> Outcome {
    let fixture = world.find(serial).filter(|&item| is_fixture_at_hand(world, item));
    let item = fixture.map_or_else(|| from_pack(world, serial), Ok)?;
    let player = world.player();
    let name = the(world, item);
    let def = world.def(item).clone();
    let unknown = is_unknown(world, &world.item(item).id);
    // A secret level must not show in what is refused, so an item that has one is first judged as a plain one.
    if !unknown
        && !world.item(item).is_revealed
        && let Some(seeming) = apparent_def(world, item).first::<Consume>().filter(|consume| consume.aim == Aim::Cell)
        && let Some(at) = at
    {
        aim_use(world, seeming.aiming(), at)?;
    }
    ensure(def.is_usable() || apparent_def(world, item).is_usable(), || {
        match apparent_def(world, item).has::<Ingredient>() {
            true => format!("To use {name}, combine it with something."),
            false => format!("You can find no way to use {name}."),
        }
    })?;
    let chosen = on.map(|serial| from_pack(world, serial)).transpose()?;
    let charge = active::<Consume>(world, item).find(|consume| charges_left(world, item, consume) > 0).cloned();
    let switches = active::<OnOff>(world, item).next().is_some();
    let produce = active::<Produce>(world, item).next().cloned();
    let triggers = active::<Trigger>(world, item).any(|trigger| trigger.on == Moment::Use);
    let aim = if unknown {
        // Nothing true of an unknown item may refuse its use, or the refusal would name it.
        let seeming = apparent_def(world, item).first::<Consume>().filter(|consume| consume.aim == Aim::Cell);
        if let Some((seeming, at)) = seeming.zip(at) {
            aim_use(world, seeming.aiming(), at)?;
        }
        charge.as_ref().and_then(|consume| guess_aim(world, consume, at))
    } else {
        ensure(charge.is_some() || switches || produce.is_some() || triggers, || why_not(world, item))?;
        if switches && !is_on(world, item) {
            check_can_light(world, item, &def)?;
        }
        if switches || charge.as_ref().is_some_and(keeps_charge_count) {
            ensure_room_to_isolate(world, item)?;
        }
        if let Some(consume) = &charge {
            check_choice(world, &consume.effects, Some(item), chosen)?;
        }
        let usage = |consume| Usage::of(consume, item, &name);
        charge.as_ref().map(|consume| check_aim(world, usage(consume), at)).transpose()?
    };

    if charge.is_some() || !(switches || produce.is_some()) {
        tell_of(
            world,
            item,
            Tone::Plain,
            format!("You {} {name}.", apparent_def(world, item).verb.as_deref().unwrap_or("use")),
        );
    }
    reveal(world, item);
    world.cue(Cue::Used);
    if switches {
        flip(world, item, &def);
    }
    let other = at.filter(|&cell| sight(world).has_line_to(cell)).and_then(|cell| world.occupant(cell));
    triggers::run(world, item, Moment::Use, other);
    match (charge, aim) {
        (Some(charge), Some(aim)) => consume(world, player, item, &charge, aim, chosen),
        (Some(charge), None) => {
            world.tell(Tone::Plain, "With nothing to strike, it fizzles.");
            consume(
                world,
                player,
                item,
                &Consume { effects: Vec::new(), radius: 0, shape: Shape::Burst, ..charge },
                world.cell(player),
                None,
            );
        }
        (None, _) if !(switches || produce.is_some() || triggers) => world.tell(Tone::Plain, "Nothing happens."),
        (None, _) => {}
    }
    if let Some(produce) = produce {
        use_tool(world, item, &produce);
    }
    Ok(Cost::Turn)
}

fn why_not(world: &World, item: Entity) -> String {
    let is_a_use = |feature: &&Feature| match feature {
        Feature::Trigger(trigger) => trigger.on == Moment::Use,
        other => matches!(other, Feature::Consume(_) | Feature::OnOff(_) | Feature::Produce(_)),
    };
    match first_unmet(world, item, world.def(item).features.iter().filter(is_a_use).flat_map(Feature::when)) {
        Some(unmet) => item_does(world, item, &format!("works only {unmet}.")),
        None => item_does(world, item, "has no charges left."),
    }
}

fn check_can_light(world: &World, item: Entity, def: &ItemDef) -> Result<(), Refusal> {
    ensure(fuel_left(world, item) != Some(0), || item_does(world, item, "has no fuel."))?;
    let drowned = def.all::<Light>().any(|light| light.flame) && is_rained_on(world, world.cell(item));
    ensure(!drowned, || format!("{} will not light in the rain.", the(world, item)))
}

fn flip(world: &mut World, item: Entity, def: &ItemDef) {
    let on = !is_on(world, item);
    isolate(world, item);
    switch(world, item, on);
    let verb = match (def.has::<Light>(), on) {
        (true, true) => "light",
        (true, false) => "put out",
        (false, true) => "turn on",
        (false, false) => "turn off",
    };
    tell_of(world, item, Tone::Plain, format!("You {verb} {}.", the(world, item)));
}

fn use_tool(world: &mut World, tool: Entity, produce: &Produce) {
    if !rng_streams(world).effects.chance(produce.chance) {
        world.tell(Tone::Plain, format!("You work with {}, but get nothing.", the(world, tool)));
        return wear_down(world, tool);
    }
    let made = make_item(world, produce.item.clone(), 1);
    prefer_letter(world, made, pack_letter(world, tool));
    tell_of(world, made, Tone::Good, format!("You get {} with {}.", name_stack(world, made), the(world, tool)));
    // First, so that a tool that breaks leaves its place to the last thing it made.
    wear_down(world, tool);
    if !convert_to_gold(world, made) {
        give(world, made, world.player());
    }
}

/// What there is to check of a `Consume` or an `Ability`.
#[derive(Clone, Copy)]
pub(super) struct Usage<'a> {
    pub aiming: Aiming,
    pub effects: &'a [Effect],
    pub shatters: bool,
    pub item: Option<Entity>,
    pub name: &'a str,
}

impl<'a> Usage<'a> {
    fn of(consume: &'a Consume, item: Entity, name: &'a str) -> Usage<'a> {
        Usage {
            aiming: consume.aiming(),
            effects: &consume.effects,
            shatters: consume.shatters,
            item: Some(item),
            name,
        }
    }
}

/// That there is an item for a `Chosen`, and that it would not be wasted on it.
pub fn check_choice(
    world: &World,
    effects: &[Effect],
    source: Option<Entity>,
    chosen: Option<Entity>,
) -> Result<(), Refusal> {
    let Some(inner) = Effect::for_chosen(effects) else { return Ok(()) };
    let chosen = chosen.ok_or("Choose an item to use it on.")?;
    let is_itself = Some(chosen) == source && world.item(chosen).count == 1;
    ensure(!is_itself, || "It cannot be used on itself.")?;
    ensure(inner.iter().any(|effect| would_change(world, chosen, effect)), || {
        item_does(world, chosen, "has no need of that.")
    })?;
    ensure_room_to_isolate(world, chosen)
}

/// Where something known takes effect, or why it would be wasted.
pub(super) fn check_aim(world: &World, usage: Usage, at: Option<Cell>) -> Result<Cell, Refusal> {
    let Usage { aiming, effects, shatters, item, name } = usage;
    let player = world.player();
    let only = |effect: &Effect| effects.iter().filter(|other| !matches!(other, Effect::Message(_))).eq([effect]);
    match aiming.aim {
        Aim::User => {
            ensure(
                pure_healing(aiming, effects).is_none() || health_share(world, player) < 1.0,
                || "You are already at full health.",
            )?;
            let any_unknown = || {
                world.all_inside(player).into_iter().any(|other| Some(other) != item && can_be_identified(world, other))
            };
            ensure(!only(&Effect::Identify) || any_unknown(), || "You carry nothing that is unknown.")?;
            if only(&Effect::TownPortal) {
                portal_destination(world)?;
            }
            Ok(world.cell(player))
        }
        Aim::Nearest => nearest_enemy(world, aiming.range)
            .map(|enemy| world.cell(enemy))
            .ok_or_else(|| "No enemy is close enough.".into()),
        Aim::Cell => {
            let at = at.ok_or_else(|| format!("{name} must be aimed."))?;
            let reached = aim_use(world, aiming, at)?;
            let starts_at_someone = aiming.is_one_cell() || matches!(aiming.shape, Shape::Chain(_));
            let needs_someone = starts_at_someone && effects.iter().all(needs_creature);
            let goes_off =
                |&item: &Entity| apparent_def(world, item).all::<Trigger>().any(|trigger| trigger.on == Moment::Struck);
            let is_seen_empty = sight(world).shows(at)
                && !pile_at(world, at).iter().any(goes_off)
                && !effects.iter().any(|effect| effect.may(&|effect| stirs_ground(world, effect, at)))
                && world.occupant(at).is_none_or(|other| clarity_of(world, other) < Clarity::Faint);
            ensure(!needs_someone || !is_seen_empty, || "There is no one there.")?;
            ensure(
                (!needs_someone && !matches!(aiming.shape, Shape::Line | Shape::Cone))
                    || shatters
                    || at != world.cell(player),
                || "You cannot aim that at yourself.",
            )?;
            Ok(reached)
        }
    }
}

/// Whether damage at an empty cell would run on through it, or set off a reaction there.
fn stirs_ground(world: &World, effect: &Effect, cell: Cell) -> bool {
    let kind = match effect {
        Effect::Harm(kind, _) => kind.as_str(),
        Effect::Burn(_) => DamageType::FIRE,
        _ => return false,
    };
    let reacts = |agent: Agent| reactions_to(world, &agent, cell).next().is_some();
    conducts(world, cell, kind)
        || reacts(Agent::Harm(kind.into()))
        || (kind == DamageType::FIRE && reacts(Agent::Flame))
}

/// An unknown item that turns out to need a target takes the one given if it can, or else the nearest enemy.
fn guess_aim(world: &World, consume: &Consume, at: Option<Cell>) -> Option<Cell> {
    let nearest = || nearest_enemy(world, consume.range).map(|enemy| world.cell(enemy));
    match consume.aim {
        Aim::User => Some(world.cell(world.player())),
        Aim::Nearest => nearest(),
        Aim::Cell => at.and_then(|at| aim_use(world, consume.aiming(), at).ok()).or_else(nearest),
    }
}
