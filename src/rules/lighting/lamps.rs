//! Finds what shines, burns its fuel, and lights the level with it.

use crate::rules::prelude::*;

/// A light fades over the last tenth of its life, but over no more than this many turns.
const LONGEST_FADE: i32 = 120;

pub fn keep_share_of_fuel(world: &mut World) {
    for item in world.every_item() {
        if let Some(duration) = world.def(item).duration() {
            let state = &mut world.item_mut(item).into_inner().state;
            if state.burnt > 0 && state.life != duration {
                state.burnt = (i64::from(state.burnt) * i64::from(duration) / i64::from(state.life.max(1)))
                    .min(duration.into()) as i32;
                state.life = if state.burnt > 0 { duration } else { 0 };
            }
        }
    }
}

/// Conditions read this, and never the light that they help to make.
pub fn note_darkness(world: &mut World) {
    let field = world.resource::<LightField>();
    let own_light = field.dark_lamps();
    let is_dark = |cell: Cell| {
        let (all, own) = (field.at(cell), own_light.get(&cell).copied().unwrap_or_default());
        let shine = [0, 1, 2, 3].map(|channel| all[channel] - own[channel]);
        strength(light_from(shine, world.level().is_outdoors(cell), world.sky().ambient())) < LIGHT_TO_MAKE_OUT
    };
    let lying = world.live_items().into_iter().filter(|&item| world.parent(item).is_none());
    let notes: Vec<_> =
        world.creatures().iter().copied().chain(lying).map(|entity| (entity, is_dark(world.cell(entity)))).collect();
    for (entity, dark) in notes {
        if world.is_item(entity) {
            world.item_mut(entity).was_dark = dark;
        } else if std::mem::replace(&mut world.creature_mut(entity).was_dark, dark) != dark
            && !world.contents(entity).is_empty()
        {
            world.resource_mut::<Jobs>().unsettled = true;
        }
    }
}

pub fn burn_fuel(world: &mut World) {
    let gusting = world.sky().wind_speed() >= STRONG_WIND;
    for item in world.live_items() {
        let Some(duration) = world.def(item).duration() else { continue };
        let Some(is_flame) =
            shining(world, item).filter(|light| light.duration.is_some()).map(|light| light.flame).max()
        else {
            continue;
        };
        let rate = if is_flame && gusting && world.level().is_outdoors(world.cell(item)) { 2 } else { 1 };
        let state = &mut world.item_mut(item).into_inner().state;
        (state.burnt, state.life) = ((state.burnt + rate).min(duration), duration);
        let left = duration - state.burnt;
        if left == 0 {
            // Before it is switched off, so that a trigger with `On` still holds.
            fire(world, item, Moment::BurnOut, None);
            put_out(world, item, "burns out");
            world.resource_mut::<Jobs>().unsettled = true;
        } else if (left..left + rate).contains(&fade_turns(duration))
            && duration > 20
            && world.bearer(item) == Some(world.player())
        {
            world.tell_of(item, Tone::Warning, item_does(world, item, "is burning low."));
        }
    }
}

fn fade_turns(duration: i32) -> i32 {
    (duration / 10).clamp(1, LONGEST_FADE)
}

fn lamp(cell: Cell, range: i32, color: Rgb, variation: f32) -> Lamp {
    Lamp { cell, range, color, flicker: (variation * 255.0) as u8, needs_dark: false }
}

pub fn relight(world: &mut World) {
    let level = world.level();
    let glow = |cell: Cell, glow: &Glow| lamp(cell, glow.range, glow.color, glow.variation);
    let mut lamps: Vec<Lamp> =
        level.glowing.iter().filter_map(|&cell| Some(glow(cell, level.terrain(cell).light.as_ref()?))).collect();
    let mut blockers = level.opaque.clone();
    for &creature in world.creatures() {
        let cell = world.cell(creature);
        blockers.set(cell, true);
        let from_statuses = world.statuses(creature).filter_map(|status| status.light.as_ref());
        lamps.extend(world.species(creature).light.iter().chain(from_statuses).map(|light| glow(cell, light)));
    }
    for item in world.live_items() {
        for light in shining(world, item) {
            let left = |duration: i32| (duration - world.item(item).state.burnt) as f32 / fade_turns(duration) as f32;
            let vigour = light.duration.map_or(1.0, left).min(1.0);
            let variation = if light.variation > 0.0 { 1.0 - (1.0 - light.variation) * vigour } else { 0.0 };
            let needs_dark =
                light.when.iter().any(|when| when.mentions(&|condition| *condition == Condition::InDarkness));
            lamps.push(Lamp {
                needs_dark,
                ..lamp(world.cell(item), light.range, light.color.scaled(vigour), variation)
            });
        }
    }
    world.resource_mut::<LightField>().relight(&blockers, lamps);
}
