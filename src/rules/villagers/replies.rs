//! The choices and services that a villager offers.

use super::camps::set_standing;
use crate::{
    content::{Label, Parting, Reply, Standing, VillagerDef},
    model::{
        Cost, Creatures, Cue, GameState, Items, Logging, Occasion, Outcome, QueuedEffects, Refusal, Serial, Tone,
        enqueue, ensure,
    },
    rules::{effects::check_choice, features::Scope, inventory::from_pack, trade::TRADING_RANGE},
};
use bevy::ecs::prelude::{Entity, World};
use std::sync::Arc;

pub fn villager_of(world: &World, creature: Entity) -> Option<(&Arc<VillagerDef>, Standing)> {
    let (id, standing) = world.creature(creature).story.villager.as_ref()?;
    Some((world.catalog().villagers.get(id.as_str())?, *standing))
}

/// Those that it has yet to hear.
pub fn replies_of(world: &World, creature: Entity) -> impl Iterator<Item = &Reply> {
    let all = villager_of(world, creature).map_or(&[][..], |(villager, standing)| villager.replies(standing));
    all.iter().filter(move |reply| !world.creature(creature).story.heard.contains(&reply.id))
}

/// Why a reply cannot be given now.
pub fn check_reply(world: &World, villager: Entity, reply: &Reply) -> Result<(), Refusal> {
    let scope = Scope::at_moment(world, None, Some(world.player()), Occasion::with(Some(villager)));
    if let Some(unmet) = scope.first_unmet(reply.when.iter()) {
        return Err(reply
            .unless
            .as_deref()
            .map_or_else(|| format!("That can be said only {unmet}."), String::from)
            .into());
    }
    let gold = world.run().gold;
    ensure(gold >= reply.price, || format!("That costs {} gold, and you have {gold}.", reply.price))
}

/// It takes no turn, so that the answer can be heard before anyone leaves.
pub fn reply(world: &mut World, id: &Label, on: Option<Serial>) -> Outcome {
    let player = world.player();
    let here = world.cell(player);
    let near = world.creatures().iter().copied().filter(|&other| world.cell(other).steps_to(here) <= TRADING_RANGE);
    let offers =
        near.filter_map(|other| Some((other, replies_of(world, other).find(|reply| reply.id == *id)?.clone())));
    let (villager, reply) = offers
        .min_by_key(|&(other, _)| world.cell(other).distance_squared(here))
        .ok_or("There is no one here to say that to.")?;
    check_reply(world, villager, &reply)?;
    let chosen = on.map(|serial| from_pack(world, serial)).transpose()?;
    check_choice(world, &reply.effects, None, chosen)?;

    let name = world.species(villager).name();
    world.run_mut().earn((-reply.price).into());
    world.creature_mut(villager).story.heard.push(id.clone());
    if !reply.answer.is_empty() {
        world.tell(Tone::Plain, format!("{name} says, “{}”", reply.answer));
        world.cue(Cue::Talk { with: world.serial(villager), line: reply.answer.to_string() });
    }
    if reply.price > 0 {
        world.cue(Cue::Traded);
    }
    let queued = QueuedEffects::on(world, player, &reply.effects, name);
    enqueue(world, QueuedEffects { user: Some(player), chosen, occasion: Occasion::with(Some(villager)), ..queued });
    match reply.then {
        Some(Parting::Follows) => set_standing(world, villager, Standing::Following),
        Some(Parting::GoesAhead) => set_standing(world, villager, Standing::Ahead),
        Some(Parting::Leaves) => set_standing(world, villager, Standing::Gone),
        None => {}
    }
    Ok(Cost::Free)
}
