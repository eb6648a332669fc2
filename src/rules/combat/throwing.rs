//! Throwing.

use super::blows::{land_blow, roll_blow};
use crate::{
    content::{Attack, Consume, Effect, FeatureData, ItemDef, Moment, Stat},
    model::{
        Cell, Cost, Creatures, Cue, GameState, Items, Logging, Occasion, Outcome, QueuedEffects, Serial, Tone, alert,
        enqueue, ensure, is_wet, make_noise,
    },
    rules::{
        aiming::flight,
        elements::ignite,
        equipment::{bare_stats, wear_down},
        features::{
            Scope,
            triggers::{self, Owner},
        },
        identification::{icon_of, is_unknown, item_does, name_one, reveal, tell_of, the},
        inventory::{ensure_not_stuck, from_pack, put_on_floor, unpack},
        lighting::{put_out, shining, sight},
    },
};
use bevy::ecs::prelude::{Entity, World};

/// How far off something is heard to land.
const NOISE_OF_A_THROW: i32 = 3;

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
    } else {
        make_noise(world, landing, NOISE_OF_A_THROW);
    }
    if !world.is_item(lying) {
        return Ok(Cost::Turn);
    }
    if let Some(consume) = def.all::<Consume>().find(|consume| consume.shatters) {
        if sight(world).shows(landing) {
            reveal(world, lying);
        }
        let queued =
            QueuedEffects::at(landing, &consume.effects, name_one(world, lying)).aimed(consume.shattering(), from);
        enqueue(world, QueuedEffects { item: Some(lying), spend: true, user: Some(player), target: victim, ..queued });
    }
    let occasion = Occasion::with(victim);
    for trigger in triggers::active(world, Owner::Item(lying), occasion, |trigger| trigger.on == Moment::Land) {
        // Most of what lands has no user, and so blames no one. These effects would do nothing without one.
        let needs_thrower = |effect: &Effect| {
            matches!(effect, Effect::Return | Effect::Reveal | Effect::Fetch | Effect::Steal | Effect::Strike(_))
        };
        let user = trigger.effects.iter().any(|effect| effect.may(&needs_thrower)).then_some(player);
        triggers::queue(world, Owner::Item(lying), &trigger, user, occasion);
    }
    if shining(world, lying).any(|light| light.flame) {
        if is_wet(world, landing) {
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
    let scope = Scope::of_item(world, item).held_by(player).against(Some(victim)).supposing_worn(true);
    let active = def.features.iter().filter(|feature| feature.is_stat() && scope.all_hold(feature.when()));
    let attacks: Vec<Attack> = active.filter_map(|feature| Attack::of(&scope.resolve(feature)).cloned()).collect();
    if attacks.is_empty() {
        return alert(world, victim, world.cell(player));
    }
    let mut stats = bare_stats(world, player);
    for attack in &attacks {
        stats.add_attack(attack);
    }
    let raw = roll_blow(world, &stats);
    let blow = land_blow(world, player, victim, raw, stats.get(Stat::Hit), &item_does(world, item, "hits"));
    let Some(blow) = blow.filter(|_| world.is_item(item)) else { return };
    if !is_unknown(world, &world.item(item).id) {
        reveal(world, item);
    }
    let scope = || Scope::at_moment(world, Some(item), Some(player), blow).supposing_worn(true);
    for trigger in triggers::among(def.features.iter(), scope, |trigger| trigger.on == Moment::Hit) {
        triggers::queue(world, Owner::Item(item), &trigger, Some(player), blow);
    }
    wear_down(world, item);
}
