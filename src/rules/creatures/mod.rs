//! How creatures notice the player, and what they do about it.

mod fighting;
mod idling;
mod paths;
mod statuses;

use super::{effects, prelude::*, turn};

pub use paths::can_move;

/// In a vast crowd, light and stats are brought up to date no more often than this in one turn.
const MOST_SETTLINGS: usize = 32;

/// A hunter that has not seen the player for this long gives up.
const PATIENCE: i32 = 20;
const WAKING_CHANCE: f32 = 0.3;
const PACK_CALL_RANGE: i32 = 8;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct CreaturesSchedule;

pub fn plugin(app: &mut App) {
    let systems = (statuses::act_and_count_down, turn::settle_now, take_turns, statuses::end_those_run_out);
    add_schedule(app, CreaturesSchedule).add_systems(CreaturesSchedule, systems.chain().run_if(on_tick));
}

fn take_turns(world: &mut World) {
    let mut notice = notice_range(world);
    let mut settlings = 0;
    for me in Vec::from(&world.creatures()[1..]) {
        if !world.is_alive(me) || world.creature(me).mind.still || world.is_missing(me) {
            continue;
        }
        let speed = world.stat(me, Stat::Speed);
        let mut creature = world.creature_mut(me);
        creature.energy += speed;
        creature.mind.cooldown = (creature.mind.cooldown - 1).max(0);
        while world.is_alive(me) && world.creature(me).energy - ACTION_ENERGY >= READY_ENERGY {
            if world.run().is_over() || world.resource::<Journey>().0.is_some() {
                return;
            }
            let energy = &mut world.creature_mut(me).into_inner().energy;
            *energy = (*energy - ACTION_ENERGY).min(4 * ACTION_ENERGY);
            if !world.has_trait(me, Trait::Stunned) {
                act(world, me, notice);
            }
            if turn::is_unsettled(world) && settlings < MOST_SETTLINGS {
                turn::settle_now(world);
                settlings += 1;
                notice = notice_range(world);
            } else if turn::is_unsettled(world) {
                effects::resolve(world);
            }
        }
    }
}

fn act(world: &mut World, me: Entity, notice: i32) {
    let def = world.species(me).clone();
    if def.is_peaceful() {
        return idling::potter(world, me, &def);
    }
    let sees_player = perceive(world, me, &def, notice);
    let mood = world.creature(me).mind.mood;
    if mood == Mood::Asleep {
        return;
    }
    if let Some(direction) = stagger(world, me) {
        return paths::blunder(world, me, direction);
    }
    match mood {
        Mood::Hunting => fighting::hunt(world, me, &def, sees_player),
        _ => idling::roam(world, me, &def),
    }
}

/// Updates a creature's mood, and says whether it knows just where the player is.
fn perceive(world: &mut World, me: Entity, def: &CreatureDef, notice: i32) -> bool {
    let (player, here, mood) = (world.player(), world.cell(me), world.creature(me).mind.mood);
    let there = world.cell(player);
    let sees = world.sight().has_line_to(here) && {
        let is_seen = || clarity_between(world, me, player) >= Clarity::Faint;
        let range = match () {
            _ if world.has_trait(player, Trait::Invisible) => 1,
            _ if def.does(&Behaviour::Ambusher) => 2,
            _ if def.does(&Behaviour::LightDrawn) => notice * 2,
            _ => notice.max(world.stat(me, Stat::Darkvision) - world.stat(player, Stat::Stealth)),
        };
        // Within two cells it hears you, whatever the light.
        let is_heard = there.is_within(range.min(2), here);
        is_heard || ((mood == Mood::Hunting || there.is_within(range, here)) && is_seen())
    };
    if !sees {
        let mind = &mut world.creature_mut(me).into_inner().mind;
        mind.lost += i32::from(mood == Mood::Hunting);
        if mood == Mood::Hunting && mind.lost > PATIENCE {
            (mind.mood, mind.goal) = (Mood::Wandering, None);
        }
        return false;
    }
    if mood == Mood::Asleep && !streams(world).creatures.chance(WAKING_CHANCE) {
        return false;
    }
    alert(world, me, there);
    if mood != Mood::Hunting && def.behaviours.iter().any(|behaviour| matches!(behaviour, Behaviour::Pack(_))) {
        let near = here.square(PACK_CALL_RANGE).filter_map(|cell| world.occupant(cell));
        let pack: Vec<Entity> = near.filter(|&other| world.creature(other).id == def.id).collect();
        pack.into_iter().for_each(|other| alert(world, other, there));
    }
    true
}
