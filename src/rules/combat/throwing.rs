//! Throwing.

use super::blows::{land_blow, roll_blow};
use crate::{
    content::{Attack, Consume, ItemDef, Moment, Stat, Trigger},
    model::{
        Cell, Cost, Creatures, Cue, GameState, Items, Logging, Outcome, QueuedEffects, Serial, Tone, alert, enqueue,
        ensure,
    },
    rules::{
        aiming::flight,
        elements::ignite,
        equipment::{bare_stats, wear_down},
        features::{triggers, would_hold},
        identification::{icon_of, item_does, learn_item, name_one, tell_of, the},
        inventory::{ensure_not_stuck, from_pack, put_on_floor, unpack},
        lighting::{put_out, shining, sight},
    },
};
use bevy::ecs::prelude::{Entity, World};

pub fn throw(world: &mut World, serial: Serial, at: Cell) -> Outcome {
    let item = from_pack(world, serial)?;
    let player = world.player();
    let from = world.cell(player);
    ensure_not_stuck(world, item)?;
    ensure(world.level().contains(at), || "That is off the map.")?;
    ensure(at != from, || "Choose somewhere else to throw it.")?;
    let landing = flight(world, from, at);
    let thrown = unpack(world, item, 1);
    let name = the(world, thrown);
    let def = world.def(thrown).clone();
    tell_of(world, thrown, Tone::Plain, format!("You throw {name}."));
    world.cue(Cue::Thrown { from, to: landing, icon: icon_of(world, &world.item(thrown).id) });
    let lying = put_on_floor(world, thrown, landing);
    let victim = world.occupant(landing).filter(|&creature| creature != player);
    if let Some(victim) = victim.filter(|&victim| world.is_enemy(victim)) {
        hit(world, lying, &def, victim);
    }
    if !world.is_item(lying) {
        return Ok(Cost::Turn);
    }
    if let Some(consume) = def.all::<Consume>().find(|consume| consume.shatters) {
        if sight(world).shows(landing) {
            learn_item(world, lying);
        }
        let queued = QueuedEffects {
            radius: consume.radius,
            color: consume.color,
            spares_user: consume.spares_user,
            ..QueuedEffects::at(landing, &consume.effects, name_one(world, lying))
        };
        enqueue(world, QueuedEffects { item: Some(lying), spend: true, user: Some(player), target: victim, ..queued });
    }
    triggers::run(world, lying, Moment::Land, victim);
    if shining(world, lying).any(|light| light.flame) {
        if world.level().terrain(landing).wet {
            put_out(world, lying, "hisses out");
        } else if world.level().terrain(landing).kindled.is_some() {
            ignite(world, landing);
        }
    }
    Ok(Cost::Turn)
}

/// A thrown thing strikes as it would in the hand, with the thrower's own power but no other weapon's.
fn hit(world: &mut World, item: Entity, def: &ItemDef, victim: Entity) {
    let player = world.player();
    let attacks: Vec<&Attack> =
        def.all::<Attack>().filter(|attack| would_hold(world, item, &attack.when, true)).collect();
    if attacks.is_empty() {
        return alert(world, victim, world.cell(player));
    }
    let mut stats = bare_stats(world, player);
    for attack in attacks {
        stats.add_attack(attack);
    }
    let raw = roll_blow(world, &stats);
    if land_blow(world, player, victim, raw, stats.get(Stat::Hit), &item_does(world, item, "hits")) {
        for trigger in def.all::<Trigger>().filter(|trigger| trigger.on == Moment::Hit) {
            if would_hold(world, item, &trigger.when, true) {
                triggers::queue(world, item, trigger, Some(player), Some(victim));
            }
        }
        wear_down(world, item);
    }
}
