//! The player's calling, and the powers that they buy with sparks.

use crate::{
    content::{CallingId, PathId, PowerDef, PowerId, agree_with_counts, listed},
    model::{
        Boosts, Cost, Creatures, Cue, GameState, Logging, MAX_COUNTER, Outcome, Refusal, Tone, Training, ensure,
        state_mut,
    },
};
use bevy::ecs::prelude::{DetectChangesMut, World};

fn training(world: &World) -> &Training {
    &world.creature(world.player()).training
}

fn train(world: &mut World, change: impl FnOnce(&mut Training)) {
    let catalog = world.catalog().clone();
    let player = world.player();
    let mut now = training(world).clone();
    change(&mut now);
    world.creature_mut(player).set_training(now, &catalog);
    // Stats follow from this.
    state_mut::<Boosts>(world, player).set_changed();
}

pub fn take_up(world: &mut World, calling: &CallingId) {
    train(world, |training| training.calling = Some(calling.clone()));
}

/// A run from before there were callings takes the plain one, with the sparks that its levels were made without.
pub fn adopt_plain_calling(world: &mut World) {
    let catalog = world.catalog().clone();
    let is_owed = training(world).calling.is_none() && !world.run().arena;
    let Some(calling) = catalog.rules.calling.as_ref().filter(|_| is_owed) else { return };
    take_up(world, calling);
    let scattered =
        (1..=world.run().deepest).filter_map(|depth| catalog.region(depth)).flat_map(|region| &region.scatter);
    let owed = scattered.map(|scatter| i64::from(scatter.count) * i64::from(catalog.terrain(&scatter.terrain).sparks));
    let sparks = (i64::from(world.run().sparks) + owed.sum::<i64>()).min(MAX_COUNTER.into());
    world.run_mut().sparks = sparks as i32;
}

pub fn has_power(world: &World, id: &PowerId) -> bool {
    training(world).powers(world.catalog()).any(|power| power.id == *id)
}

/// What must be learnt before a power, path by path: "2 more powers of flame".
pub fn groundwork_for(world: &World, power: &PowerDef) -> Vec<String> {
    let catalog = world.catalog();
    let lack = |path: &PathId| {
        let lacking = power.needs - training(world).powers(catalog).filter(|known| known.is_of(path)).count() as i32;
        let path = catalog.paths.get(path.as_str()).filter(|_| lacking > 0)?;
        Some(agree_with_counts(&format!("{lacking} more power(s) of {}", path.name)))
    };
    power.paths().filter_map(lack).collect()
}

/// Why a power cannot be learnt now.
pub fn check_learning(world: &World, power: &PowerDef) -> Result<(), Refusal> {
    let name = &power.name;
    ensure(!has_power(world, &power.id), || format!("You know {name} already."))?;
    ensure(power.path.is_some(), || format!("{name} comes only with a calling."))?;
    let lacks = groundwork_for(world, power);
    ensure(lacks.is_empty(), || format!("{name} needs {} first.", listed(&lacks)))?;
    let sparks = world.run().sparks;
    ensure(sparks >= power.cost, || {
        agree_with_counts(&format!("{name} costs {} spark(s), and you have {sparks}.", power.cost))
    })
}

/// Whatever it costs or needs.
pub fn grant_power(world: &mut World, id: &PowerId) {
    if !has_power(world, id) {
        train(world, |training| training.learnt.push(id.clone()));
    }
}

pub fn learn_power(world: &mut World, id: &PowerId) -> Outcome {
    let power = world.catalog().powers.get(id.as_str()).cloned().ok_or("There is no such power.")?;
    check_learning(world, &power)?;
    world.run_mut().sparks -= power.cost;
    grant_power(world, id);
    world.tell(Tone::Good, format!("You learn {}.", power.name));
    world.cue(Cue::NewLevel);
    Ok(Cost::Free)
}
