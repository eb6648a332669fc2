//! When a creature thinks an ability worth its turn.

use super::{fighting::Hunt, windup};
use crate::{
    content::{Aim, Effect, FULL_CELL, Subject},
    model::{Cell, Creatures, GameState, Items, Logging, Occasion, Tone, are_friends, is_affected, is_in},
    rules::{
        aiming::Coverage,
        effects::{Offer, abilities_of, invoke},
        elements::would_harm,
        equipment::health_share,
        features::Scope,
        inventory::pile_at,
        lighting::{is_witnessed, who},
    },
};
use bevy::ecs::prelude::{Entity, World};

/// Says whether it used one.
pub(super) fn use_ability(world: &mut World, me: Entity, hunt: Hunt) -> bool {
    let aimed = |offer: Offer| Some((aim_for(world, me, &offer, hunt.target)?, offer));
    let mut usable = hunt.sees_target.then(|| abilities_of(world, me)).into_iter().flatten().filter(Offer::is_usable);
    let Some((at, offer)) = usable.find_map(aimed) else { return false };
    if offer.ability.announced {
        windup::begin(world, me, &offer, at);
        return true;
    }
    if is_witnessed(world, me) || world.is_player(hunt.target) {
        let tone = if world.is_enemy(me) { Tone::Warning } else { Tone::Plain };
        // A creature's own are named as things, and an item's as deeds.
        let quote = if offer.item.is_some() { "\"" } else { "" };
        world.tell(tone, format!("{} uses {quote}{}{quote}.", who(world, me), offer.ability.name()));
    }
    invoke(world, me, &offer, at, None);
    true
}

/// Where to aim it, if it would help.
fn aim_for(world: &World, me: Entity, offer: &Offer, foe: Entity) -> Option<Cell> {
    let aiming = offer.ability.aiming();
    let here = world.cell(me);
    let at = if aiming.aim == Aim::User { here } else { world.cell(foe) };
    if !at.is_within(aiming.range, here) {
        return None;
    }
    let cells = Coverage::aimed(here, at, aiming, None, |_| true).cells_in(world, Some(me), aiming.affects);
    let is_reached =
        |other: &Entity| is_affected(world, aiming.affects, Some(me), *other) && !(aiming.spares_user && *other == me);
    let reached: Vec<Entity> = cells.iter().filter_map(|&cell| world.occupant(cell)).filter(is_reached).collect();
    let friends = || reached.iter().copied().filter(|&other| are_friends(world, me, other));
    let lacks = |creature: Entity, effect: &Effect| match effect {
        Effect::Status(id, _) => world.statuses(creature).all(|status| status.id != *id),
        _ => true,
    };
    let helps = |effect: &Effect| match effect {
        Effect::Ally(..) | Effect::Summon(_) => true,
        Effect::Raise(what, ..) => {
            cells.iter().flat_map(|&cell| pile_at(world, cell)).any(|&item| world.def(item).is(what.as_str()))
        }
        Effect::Heal(_) => friends().any(|friend| health_share(world, friend) < 0.5),
        Effect::Release(id, _) => world.catalog().substances.get(id.as_str()).is_some_and(|def| {
            let harms = |creature: Entity| would_harm(world, creature, def.effects_of(FULL_CELL));
            let is_near = at.steps_to(world.cell(foe)) <= 1 || reached.contains(&foe);
            is_near && harms(foe) && !friends().any(harms) && !is_in(world, world.cell(foe), id.as_str())
        }),
        Effect::Clone => reached.contains(&me),
        _ if effect.subject() != Subject::Creatures => false,
        _ if effect.is_unwelcome(world.catalog()) => {
            // A blow never falls on the one who strikes it.
            let hurts_friend = friends().any(|friend| friend != me || !matches!(effect, Effect::Strike(_)));
            reached.contains(&foe) && lacks(foe, effect) && !hurts_friend
        }
        Effect::Status(..) => reached.contains(&me) && lacks(me, effect),
        _ => false,
    };
    let scope = Scope::at_moment(world, offer.item, Some(me), Occasion::with(Some(foe)));
    may_help(&offer.ability.effects, &scope, &helps).then_some(at)
}

/// Of an `If` that asks about the foe, only the branch counts that would be taken.
fn may_help(effects: &[Effect], scope: &Scope, helps: &dyn Fn(&Effect) -> bool) -> bool {
    effects.iter().any(|effect| match effect {
        Effect::If(condition, then, otherwise) if condition.reads_other() => {
            may_help(if scope.holds(condition) { then } else { otherwise }, scope, helps)
        }
        _ => effect.may(helps),
    })
}
