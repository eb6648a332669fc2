//! Heavy attacks, which are announced a turn ahead on the cells that they will hit.

use crate::{
    content::Ability,
    model::{Cell, Creature, Creatures, GameState, Items, Logging, Tone, Windup, creatures_that},
    rules::{
        aiming::Coverage,
        effects::{Offer, abilities_of, invoke},
        features::start_cooldown,
        lighting::{Clarity, clarity_of, is_witnessed, who},
    },
};
use bevy::ecs::prelude::{Entity, World};

/// Its own name would tell what a shape is.
pub fn name_as_seen(world: &World, me: Entity, ability: &Ability) -> String {
    if clarity_of(world, me) == Clarity::Clear { ability.name() } else { "a heavy blow".into() }
}

pub(super) fn begin(world: &mut World, me: Entity, offer: &Offer, at: Cell) {
    let windup = Windup { ability: offer.ability.ability_id(), from: world.cell(me), at, is_due: false };
    world.creature_mut(me).mind.windup = Some(windup);
    // So that spoiling it gains something.
    start_cooldown(world, me, offer.ability.ability_id(), offer.ability.cooldown);
    let here = world.cell(world.player());
    if is_witnessed(world, me) || announced_by(world, me).is_some_and(|(_, cells)| cells.contains(&here)) {
        world.tell(Tone::Warning, format!("{} readies {}!", who(world, me), name_as_seen(world, me, &offer.ability)));
    }
}

/// The player has taken a turn, so what was announced before it may now fall.
pub fn ripen_windups(world: &mut World) {
    for creature in creatures_that(world, |body: &Creature| body.mind.windup.is_some()) {
        if let Some(windup) = &mut world.creature_mut(creature).mind.windup {
            windup.is_due = true;
        }
    }
}

/// A shove spoils it. A stun has ended it already.
fn unspoilt(world: &World, me: Entity) -> Option<(Offer, &Windup)> {
    let windup = world.creature(me).mind.windup.as_ref()?;
    let holds = windup.from == world.cell(me) && world.level().contains(windup.at);
    let is_it = |offer: &Offer| offer.ability.id.as_ref() == Some(&windup.ability);
    Some((holds.then(|| abilities_of(world, me))?.into_iter().find(is_it)?, windup))
}

/// What a creature is about to do, and the cells that it will strike.
pub fn announced_by(world: &World, me: Entity) -> Option<(Ability, Vec<Cell>)> {
    let (Offer { ability, .. }, windup) = unspoilt(world, me)?;
    let coverage = Coverage::aimed(windup.from, windup.at, ability.aiming(), None, |_| true);
    let cells = coverage.cells_in(world, Some(me), ability.affects);
    Some((ability, cells))
}

/// For one that has a blow readied. Says whether its turn is spent on holding its blow, or on letting it fall.
pub(super) fn follow_through(world: &mut World, me: Entity) -> bool {
    let ready = unspoilt(world, me).map(|(offer, windup)| (offer, windup.at, windup.is_due));
    if matches!(ready, Some((_, _, false))) {
        return true;
    }
    world.creature_mut(me).mind.windup = None;
    let Some((offer, at, _)) = ready else { return false };
    if is_witnessed(world, me) {
        world.tell(
            Tone::Warning,
            format!("{} strikes with {}.", who(world, me), name_as_seen(world, me, &offer.ability)),
        );
    }
    invoke(world, me, &offer, at, None);
    true
}
