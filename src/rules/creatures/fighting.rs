//! What a creature does while it hunts the player.

use super::{idling, paths};
use crate::rules::prelude::*;

const TENDING_RANGE: i32 = 5;
const BACKING_OFF_CHANCE: f32 = 0.35;

pub fn hunt(world: &mut World, me: Entity, def: &CreatureDef, sees_player: bool) {
    let (player, here) = (world.player(), world.cell(me));
    let there = world.cell(player);
    let (steps, mind) = (here.steps_to(there), &world.creature(me).mind);
    let (goal, has_stolen) = (mind.goal, mind.has_stolen);
    let is_afraid = has_stolen || world.has_trait(me, Trait::Afraid);
    let is_routed = def
        .behaviours
        .iter()
        .any(|behaviour| matches!(behaviour, Behaviour::Flees(share) if world.health_share(me) < share.0));
    if drink_if_hurt(world, me) || ((is_afraid || is_routed) && flee(world, me, goal.unwrap_or(there), sees_player)) {
        return;
    }
    for behaviour in &def.behaviours {
        let acted = match behaviour {
            Behaviour::Erratic(share) => streams(world).creatures.chance(share.0) && paths::step_at_random(world, me),
            Behaviour::KeepsDistance if sees_player && steps <= 2 => {
                streams(world).creatures.chance(BACKING_OFF_CHANCE) && paths::retreat(world, me, there)
            }
            Behaviour::Casts { .. } if sees_player => cast(world, me, def, behaviour),
            Behaviour::Tends { verb, effects, cooldown } => tend(world, me, &verb.0, effects, cooldown.0),
            Behaviour::Snuffer if steps > 1 => idling::snuff_beside(world, me),
            _ => false,
        };
        if acted {
            return;
        }
    }
    if sees_player && steps > 1 && zap(world, me) {
        return;
    }
    if sees_player && there.is_within(world.stats(me).reach, here) {
        return attack(world, me, def);
    }
    if !goal.is_some_and(|goal| paths::approach(world, me, goal)) && !sees_player {
        paths::step_at_random(world, me);
    }
}

/// A runner tires, so it can be caught.
fn flee(world: &mut World, me: Entity, from: Cell, sees_player: bool) -> bool {
    const STUMBLE_CHANCE: f32 = 0.15;
    streams(world).creatures.chance(STUMBLE_CHANCE) || paths::retreat(world, me, from) || !sees_player
}

fn attack(world: &mut World, me: Entity, def: &CreatureDef) {
    let (player, hp) = (world.player(), world.creature(world.player()).hp);
    strike(world, me, player);
    let does_more = def.does(&Behaviour::Snuffer) || def.does(&Behaviour::Thief);
    if !does_more || !(1..hp).contains(&world.creature(player).hp) {
        return;
    }
    // What the blow set off comes first, and may have killed either of them or carried the player off.
    crate::rules::turn::settle_now(world);
    if !world.is_alive(me)
        || world.run().is_over()
        || !world.cell(player).is_within(world.stats(me).reach, world.cell(me))
    {
        return;
    }
    if def.does(&Behaviour::Snuffer) {
        snuff(world, world.cell(player));
    }
    if def.does(&Behaviour::Thief) && !world.creature(me).mind.has_stolen && has_free_place(world, me) {
        let is_loose =
            |&item: &Entity| !world.is_worn(item) && world.contents(item).is_empty() && !is_goal(world, item);
        let loose: Vec<Entity> = world.contents(player).iter().copied().filter(is_loose).collect();
        if let Some(&item) = streams(world).creatures.pick(&loose) {
            let stolen = split(world, item, 1);
            world.tell_of(stolen, Tone::Bad, format!("{} steals {}!", who(world, me), some(world, stolen)));
            world.item_mut(stolen).passed_over = false;
            give(world, stolen, me);
            world.creature_mut(me).mind.has_stolen = true;
        }
    }
}

fn cast(world: &mut World, me: Entity, def: &CreatureDef, spell: &Behaviour) -> bool {
    let Behaviour::Casts { verb, effects, range, radius, cooldown, color } = spell else { return false };
    let (player, from) = (world.player(), world.cell(me));
    let to = world.cell(player);
    let spells = def.behaviours.iter().filter(|other| matches!(other, Behaviour::Casts { .. })).count();
    // Spells share one cooldown, so each needs its chance to be the one.
    let is_chosen = |world: &mut World| streams(world).creatures.chance(1.0 / spells as f32);
    if world.creature(me).mind.cooldown > 0 || !to.is_within(range.0, from) || !is_chosen(world) {
        return false;
    }
    world.creature_mut(me).mind.cooldown = cooldown.0;
    world.tell(Tone::Warning, format!("{} {}.", who(world, me), verb.0));
    world.cue(Cue::Bolt { from, to, color: *color });
    let job = Job::on(world, player, effects, cause_of(def));
    queue(world, Job { user: Some(me), radius: radius.0, color: Some(*color), spares_user: true, ..job });
    true
}

fn tend(world: &mut World, me: Entity, verb: &str, effects: &[Effect], cooldown: i32) -> bool {
    if world.creature(me).mind.cooldown > 0 {
        return false;
    }
    let near = Fov::new(&world.level().opaque, world.cell(me), TENDING_RANGE).cells();
    let is_hurt = |&other: &Entity| other != me && world.is_enemy(other) && world.health_share(other) < 0.7;
    let Some(ally) = near.into_iter().filter_map(|cell| world.occupant(cell)).find(is_hurt) else { return false };
    world.creature_mut(me).mind.cooldown = cooldown;
    if is_witnessed(world, me) {
        world.tell(Tone::Warning, format!("{} {verb}.", who(world, me)));
    }
    queue(world, Job { user: Some(me), ..Job::on(world, ally, effects, "") });
    true
}

/// Uses the first charge in its pack that `wanted` accepts. The player learns what they watch being used.
fn use_own(world: &mut World, me: Entity, at: Cell, wanted: impl Fn(&Consume) -> bool) -> bool {
    let charge = |&item: &Entity| {
        let charge = active::<Consume>(world, item)
            .find(|consume| charges_left(world.item(item), consume) > 0 && wanted(consume))?;
        Some((item, charge.clone()))
    };
    let Some((item, charge)) = world.contents(me).iter().find_map(charge) else { return false };
    if clarity_of(world, me) == Clarity::Clear {
        world.tell_of(item, Tone::Warning, format!("{} uses {}.", who(world, me), one(world, item)));
        learn_item(world, item);
    }
    consume(world, me, item, &charge, at, None);
    true
}

fn drink_if_hurt(world: &mut World, me: Entity) -> bool {
    world.health_share(me) < 0.5 && use_own(world, me, world.cell(me), |consume| pure_healing(consume).is_some())
}

/// Only scavengers know what to do with a wand or a bomb; the rest merely carry theirs.
fn zap(world: &mut World, me: Entity) -> bool {
    let (here, there) = (world.cell(me), world.cell(world.player()));
    let harms =
        |consume: &Consume| consume.effects.iter().any(|effect| matches!(effect, Effect::Damage(_) | Effect::Burn(_)));
    let fits = |consume: &Consume| {
        consume.aim != Aim::User && there.is_within(consume.range, here) && !there.is_within(consume.radius, here)
    };
    world.species(me).does(&Behaviour::Scavenger)
        && use_own(world, me, there, |consume| harms(consume) && fits(consume))
}
