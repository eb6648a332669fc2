//! What creatures make of a light that the player shows, throws or puts out.

use crate::{
    content::{Deed, MAX_LIGHT_RANGE, Moment, StatusId, Trait},
    model::{
        Alertness, Cell, Creatures, GameState, Items, Logging, Lookup, Occasion, Tone, alert, chronicle_mut,
        creatures_within, intrigue, request_settling,
    },
    rules::{
        features::triggers,
        lighting::{
            Fov, LIGHT_TO_MAKE_OUT, LightField, LightSource, is_in_beam_of, is_witnessed, light_level, notice_range,
            who,
        },
        statuses::add_status,
    },
};
use bevy::ecs::prelude::{Entity, World};

/// The player's action changes no lamp that is farther off than this.
const REACH: i32 = 12;
/// A light is seen from this far beyond what it lights.
const SEEN_BEYOND: i32 = 3;

/// The lamps about the player, as they were before an action.
pub struct Lamps {
    depth: i32,
    here: Cell,
    notice: i32,
    near: Vec<LightSource>,
}

impl Lamps {
    pub fn now(world: &World) -> Lamps {
        let here = world.cell(world.player());
        let near = lamps_near(world, here);
        Lamps { depth: world.level().depth, here, notice: notice_range(world, world.player()), near }
    }
}

fn lamps_near(world: &World, cell: Cell) -> Vec<LightSource> {
    let mut lamps = Vec::with_capacity(16);
    for &lamp in world.shared::<LightField>().lamps_near(cell, REACH) {
        lamps.push(lamp);
    }
    lamps
}

/// Colour and flicker come and go by themselves.
fn is_same(one: &LightSource, other: &LightSource) -> bool {
    one.cell == other.cell && one.beam == other.beam
}

/// A sudden beam dazzles, and any other change draws those who are awake to see it.
pub fn react_to_light(world: &mut World, before: &Lamps) {
    if world.level().depth != before.depth || world.run().is_over() {
        return;
    }
    let here = world.cell(world.player());
    let now = lamps_near(world, before.here);
    if now == before.near {
        return;
    }
    let was_aimed_so = |way: Cell| before.near.iter().any(|lamp| lamp.cell == before.here && lamp.beam == Some(way));
    if now.iter().any(|lamp| lamp.cell == here && lamp.beam.is_some_and(|way| !was_aimed_so(way))) {
        dazzle(world);
    }
    let gone = before.near.iter().filter(|lamp| !now.iter().any(|other| is_same(lamp, other)));
    let new = now.iter().filter(|lamp| !before.near.iter().any(|other| is_same(lamp, other)));
    // What has appeared comes last, and so is where they go.
    for lamp in gone.chain(new) {
        let is_own = lamp.cell == here || lamp.cell == before.here;
        // A light that is only carried along gives its bearer away by the usual rule.
        if is_own && here != before.here {
            continue;
        }
        let notice = is_own.then(|| before.notice.max(notice_range(world, world.player())));
        draw_watchers(world, lamp, notice.filter(|_| lamp.beam.is_none()).unwrap_or(lamp.range + SEEN_BEYOND));
    }
}

fn draw_watchers(world: &mut World, lamp: &LightSource, range: i32) {
    let range = range.min(MAX_LIGHT_RANGE);
    let watches = |other: Entity| {
        let body = world.creature(other);
        body.is_enemy()
            && body.mind.mood != Alertness::Asleep
            && lamp.beam.is_none_or(|way| (world.cell(other) - lamp.cell).is_in_cone(way))
            && !world.has_trait(other, Trait::Blind)
            && !world.has_trait(other, Trait::Stunned)
    };
    let watchers = creatures_within(world, range, lamp.cell, watches);
    if watchers.is_empty() {
        return;
    }
    let view = Fov::new(&world.level().opaque, lamp.cell, range);
    let watchers: Vec<Entity> = watchers.into_iter().filter(|&other| view.contains(world.cell(other))).collect();
    for watcher in watchers {
        intrigue(world, watcher, lamp.cell);
    }
}

/// Its eyes are used to the dark, and have not been caught so before.
pub fn has_dark_eyes(world: &World, creature: Entity) -> bool {
    let mind = &world.creature(creature).mind;
    mind.adapts_in == 0 && !mind.was_dazzled
}

pub fn can_be_dazzled(world: &World, creature: Entity) -> bool {
    let feels = |status: &StatusId| !world.species(creature).immune.contains(status);
    has_dark_eyes(world, creature)
        && world.catalog().rules.dazzled.as_ref().is_some_and(feels)
        && !world.has_trait(creature, Trait::Blind)
}

fn dazzle(world: &mut World) {
    let rules = world.catalog().rules.clone();
    let Some(status) = &rules.dazzled else { return };
    let player = world.player();
    let here = world.cell(player);
    let is_caught = |&other: &Entity| {
        world.is_enemy(other)
            && has_dark_eyes(world, other)
            && is_in_beam_of(world, other, player)
            && light_level(world, world.cell(other)) >= LIGHT_TO_MAKE_OUT
    };
    for victim in world.creatures().iter().copied().filter(is_caught).collect::<Vec<_>>() {
        if !can_be_dazzled(world, victim) {
            // As a shape it looked as if it would be.
            if is_witnessed(world, victim) {
                world.tell(Tone::Plain, format!("{} does not blink.", who(world, victim)));
            }
            continue;
        }
        alert(world, victim, here);
        world.creature_mut(victim).mind.was_dazzled = true;
        chronicle_mut(world).add(Deed::Dazzles, 1);
        add_status(world, victim, status, rules.dazzle_turns);
        triggers::run_carried(world, player, Moment::Dazzle, Occasion::with(Some(victim)));
        request_settling(world);
    }
}
