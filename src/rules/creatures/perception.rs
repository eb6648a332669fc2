//! Whether an enemy has noticed its target.

use super::fighting::is_fleeing;
use crate::{
    content::{Behaviour, CreatureDef, Stat, Trait},
    model::{AiState, Alertness, Cell, Creatures, Items, alert, rng_streams},
    rules::{
        equipment::stat_of,
        lighting::{Clarity, LIGHT_TO_SEE, Prospect, clarity_between, has_line_between, is_in_beam_of, notice_range},
    },
};
use bevy::ecs::prelude::{Entity, World};

/// A hunter that has not seen its target for this long has to search, and a searcher gives up after the second.
const TURNS_TO_LOSE: i32 = 3;
const TURNS_TO_GIVE_UP: i32 = 20;
/// Each turn, for a sleeper whom the player is near enough to wake: unlit, and lit.
const WAKING_CHANCES: (f32, f32) = (0.15, 0.7);
const CALL_RANGE: i32 = 8;
/// Within this it hears you, whatever the light.
const HEARING_RANGE: i32 = 2;
/// To those that it falls on, a beam gives its bearer away from this far.
const RANGE_OF_A_BEAM: i32 = 14;

/// Updates a creature's alertness, and returns it with whether the creature knows just where its target is.
pub(super) fn perceive(
    world: &mut World,
    me: Entity,
    def: &CreatureDef,
    target: Entity,
    player_notice: i32,
) -> (Alertness, bool) {
    let here = world.cell(me);
    if !has_line_between(world, here, target) || !senses(world, me, target, player_notice) {
        return (lose_interest(world, me, def), false);
    }
    let before = world.creature(me).mind.mood;
    let is_lit = !world.creature(target).was_dark || is_in_beam_of(world, me, target);
    let waking_chance = if is_lit { WAKING_CHANCES.1 } else { WAKING_CHANCES.0 };
    if before == Alertness::Asleep && !rng_streams(world).creatures.chance(waking_chance) {
        return (before, false);
    }
    let there = world.cell(target);
    alert(world, me, there);
    if before != Alertness::Hunting {
        call_mates(world, me, def, there);
    }
    (Alertness::Hunting, true)
}

fn lose_interest(world: &mut World, me: Entity, def: &CreatureDef) -> Alertness {
    let AiState { mood, lost, .. } = world.creature(me).mind;
    let (patience, next) = match mood {
        Alertness::Asleep | Alertness::Wandering => return mood,
        Alertness::Hunting if !is_fleeing(world, me, def) => (TURNS_TO_LOSE, Alertness::Searching),
        Alertness::Hunting | Alertness::Searching => (TURNS_TO_GIVE_UP, Alertness::Wandering),
    };
    let mind = &mut world.creature_mut(me).into_inner().mind;
    mind.lost += 1;
    if lost >= patience {
        mind.mood = next;
        mind.lost = 0;
        mind.goal.take_if(|_| next == Alertness::Wandering);
    }
    mind.mood
}

fn call_mates(world: &mut World, me: Entity, def: &CreatureDef, to: Cell) {
    let is_pack = def.behaviours.iter().any(|behaviour| matches!(behaviour, Behaviour::Pack(_)));
    let leader = world.creature(me).mind.leader;
    if !is_pack && leader.is_none() {
        return;
    }
    let is_mate = |&other: &Entity| {
        let body = world.creature(other);
        (is_pack && body.id == def.id) || (leader.is_some() && body.mind.leader == leader)
    };
    let near = world.cell(me).square(CALL_RANGE).filter_map(|cell| world.occupant(cell));
    for mate in near.filter(is_mate).collect::<Vec<_>>() {
        alert(world, mate, to);
    }
}

/// The distance at which a creature notices a target that is in a clear line.
pub fn noticing_range(world: &World, me: Entity, target: Entity, player_notice: i32) -> i32 {
    let notice = if world.is_player(target) { player_notice } else { notice_range(world, target) };
    range_for(world, me, target, notice, is_in_beam_of(world, me, target))
}

/// `notice` is the target's own range, which its light decides.
fn range_for(world: &World, me: Entity, target: Entity, notice: i32, is_in_beam: bool) -> i32 {
    let def = world.species(me);
    let notice = if is_in_beam { notice.max(RANGE_OF_A_BEAM) } else { notice };
    match () {
        _ if world.has_trait(target, Trait::Invisible) => 1,
        _ if def.does(&Behaviour::Ambusher) => 2,
        _ if world.creature(me).mind.mood == Alertness::Asleep => (notice / 2).max(1),
        _ if def.does(&Behaviour::LightDrawn) && notice > HEARING_RANGE => notice * 2,
        _ => notice.max(stat_of(world, me, Stat::Darkvision) - stat_of(world, target, Stat::Stealth)),
    }
}

/// Whether it sees or hears a target that is in a clear line.
fn senses(world: &World, me: Entity, target: Entity, player_notice: i32) -> bool {
    let here = world.cell(me);
    let there = world.cell(target);
    let range = noticing_range(world, me, target, player_notice);
    let is_heard = there.is_within(range.min(HEARING_RANGE), here);
    let is_looking = there.is_within(range, here) || world.creature(me).mind.mood == Alertness::Hunting;
    is_heard || (is_looking && clarity_between(world, me, target) >= Clarity::Faint)
}

/// Whether it could notice the player after a step that leaves them in a clear line, if it stayed where it is.
pub fn would_notice(world: &World, me: Entity, step: &Prospect) -> bool {
    let here = world.cell(me);
    let is_in_beam = step.has_beam_on(here);
    let range = range_for(world, me, world.player(), step.notice_range, is_in_beam);
    let is_shown =
        is_in_beam || step.light >= LIGHT_TO_SEE || step.cell.is_within(stat_of(world, me, Stat::Darkvision), here);
    let is_seen = is_shown && !world.has_trait(me, Trait::Blind) && step.cell.is_within(range, here);
    is_seen || step.cell.is_within(range.min(HEARING_RANGE), here)
}
