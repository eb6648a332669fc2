//! Throwing.

use super::handling::unpack;
use crate::rules::prelude::*;

pub fn throw(world: &mut World, serial: Serial, at: Cell) -> Outcome {
    let (item, player) = (from_pack(world, serial)?, world.player());
    let from = world.cell(player);
    ensure_not_stuck(world, item)?;
    ensure(world.level().contains(at), || "That is off the map.")?;
    ensure(at != from, || "Choose somewhere else to throw it.")?;
    let landing = flight(world, from, at);
    let thrown = unpack(world, item, 1);
    let (name, def) = (the(world, thrown), world.def(thrown).clone());
    world.tell_of(thrown, Tone::Plain, format!("You throw {name}."));
    world.cue(Cue::Thrown { from, to: landing, icon: icon_of(world, &world.item(thrown).id) });
    let lying = lay(world, thrown, landing);
    let victim = world.occupant(landing).filter(|&creature| creature != player);
    if let Some(victim) = victim.filter(|&victim| world.is_enemy(victim)) {
        hit(world, lying, &def, victim);
    }
    if !world.is_item(lying) {
        return Ok(Cost::Turn);
    }
    if let Some(consume) = def.all::<Consume>().find(|consume| consume.shatters) {
        if world.sight().shows(landing) {
            learn_item(world, lying);
        }
        let job = Job {
            radius: consume.radius,
            color: consume.color,
            spares_user: consume.spares_user,
            ..Job::at(landing, &consume.effects, one(world, lying))
        };
        queue(world, Job { item: Some(lying), spend: true, user: Some(player), target: victim, ..job });
    }
    fire(world, lying, Moment::Land, victim);
    if shining(world, lying).any(|light| light.flame) {
        if world.level().terrain(landing).wet {
            put_out(world, lying, "hisses out");
        } else if world.level().terrain(landing).kindled.is_some() {
            ignite(world, landing);
        }
    }
    Ok(Cost::Turn)
}

/// Where a throw comes down: at the first creature, before the first wall, or at the end of its range.
fn flight(world: &World, from: Cell, at: Cell) -> Cell {
    // What can be seen can be reached, even if the straight line clips a corner.
    let clear = world.sight().has_line_to(at);
    let mut landing = from;
    for cell in from.line_to(at).take_while(|cell| cell.is_within(THROW_RANGE, from)) {
        if world.level().is_open(cell) {
            landing = cell;
        } else if !clear && world.level().is(cell, |terrain| terrain.opaque) {
            break;
        }
        if world.occupant(cell).is_some() {
            break;
        }
    }
    landing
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
        stats.add(Stat::Power, attack.power);
        stats.add(Stat::Hit, attack.hit);
        stats.dice.extend(attack.damage);
    }
    let raw = roll_blow(world, &stats);
    if land_blow(world, player, victim, raw, stats.get(Stat::Hit), &item_does(world, item, "hits")) {
        for trigger in def.all::<Trigger>().filter(|trigger| trigger.on == Moment::Hit) {
            if would_hold(world, item, &trigger.when, true) {
                queue_trigger(world, item, trigger, Some(player), Some(victim));
            }
        }
        wear_down(world, item);
    }
}
