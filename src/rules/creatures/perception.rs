//! Whether an enemy has noticed its target.

use crate::{
    content::{Behaviour, CreatureDef, Stat, Trait},
    model::{Alertness, Creatures, Items, alert, rng_streams},
    rules::{
        equipment::stat_of,
        lighting::{Clarity, clarity_between, has_line_between, notice_range},
    },
};
use bevy::ecs::prelude::{Entity, World};

/// A hunter that has not seen its target for this long gives up.
const TURNS_TO_GIVE_UP: i32 = 20;
const WAKING_CHANCE: f32 = 0.3;
const PACK_CALL_RANGE: i32 = 8;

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
        let mind = &mut world.creature_mut(me).into_inner().mind;
        mind.lost += i32::from(mind.mood == Alertness::Hunting);
        if mind.mood == Alertness::Hunting && mind.lost > TURNS_TO_GIVE_UP {
            mind.mood = Alertness::Wandering;
            mind.goal = None;
        }
        return (mind.mood, false);
    }
    let before = world.creature(me).mind.mood;
    if before == Alertness::Asleep && !rng_streams(world).creatures.chance(WAKING_CHANCE) {
        return (before, false);
    }
    let there = world.cell(target);
    alert(world, me, there);
    if before != Alertness::Hunting && def.behaviours.iter().any(|behaviour| matches!(behaviour, Behaviour::Pack(_))) {
        let near = here.square(PACK_CALL_RANGE).filter_map(|cell| world.occupant(cell));
        let pack: Vec<Entity> = near.filter(|&other| world.creature(other).id == def.id).collect();
        for other in pack {
            alert(world, other, there);
        }
    }
    (Alertness::Hunting, true)
}

/// The distance at which a creature notices a target that is in a clear line.
pub fn noticing_range(world: &World, me: Entity, target: Entity, player_notice: i32) -> i32 {
    let def = world.species(me);
    let notice = if world.is_player(target) { player_notice } else { notice_range(world, target) };
    match () {
        _ if world.has_trait(target, Trait::Invisible) => 1,
        _ if def.does(&Behaviour::Ambusher) => 2,
        _ if def.does(&Behaviour::LightDrawn) => notice * 2,
        _ => notice.max(stat_of(world, me, Stat::Darkvision) - stat_of(world, target, Stat::Stealth)),
    }
}

/// Whether it sees or hears a target that is in a clear line.
fn senses(world: &World, me: Entity, target: Entity, player_notice: i32) -> bool {
    let here = world.cell(me);
    let there = world.cell(target);
    let range = noticing_range(world, me, target, player_notice);
    // Within two cells it hears you, whatever the light.
    let is_heard = there.is_within(range.min(2), here);
    let is_looking = there.is_within(range, here) || world.creature(me).mind.mood == Alertness::Hunting;
    is_heard || (is_looking && clarity_between(world, me, target) >= Clarity::Faint)
}
