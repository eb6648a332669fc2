//! What each condition means.

use super::switch::is_on;
use crate::{
    content::{Condition, FeatureData, ItemOrTag, Modifier, Phrase, Stat},
    model::{Creature, Creatures, GameState, Items, add_to_stat, any_creature_within},
    rules::{
        identification::{apparent_def, display_name, shows_curse},
        weather::sky,
    },
};
use bevy::ecs::prelude::{Entity, World};

pub fn holds(world: &World, item: Entity, condition: &Condition) -> bool {
    let bearer = || world.bearer(item);

    let is = |other: Entity, what: &ItemOrTag| apparent_def(world, other).is(what.as_str());
    match condition {
        Condition::Worn => world.is_worn(item),
        Condition::On => is_on(world, item),
        Condition::Cursed => shows_curse(world, item),
        Condition::OnFloor => world.parent(item).is_none(),
        Condition::OnCell(kind) => world.level().is(world.cell(item), |terrain| terrain.is(kind.as_str())),
        Condition::NearCell { kind, range } => {
            let here = world.cell(item);
            here.square(range.0).any(|cell| {
                cell.is_within(range.0, here) && world.level().is(cell, |terrain| terrain.is(kind.as_str()))
            })
        }
        Condition::NearCreature { kind, range } => {
            let here = world.cell(item);
            let bearer = bearer();
            let counts = |other: Entity| {
                Some(other) != bearer && world.is_alive(other) && world.species(other).is(kind.as_str())
            };
            any_creature_within(world, range.0, here, counts)
        }
        Condition::Carrying(what) => {
            bearer().is_some_and(|bearer| world.all_inside(bearer).into_iter().any(|other| is(other, what)))
        }
        Condition::Wearing(what) => bearer()
            .is_some_and(|bearer| world.contents(bearer).iter().any(|&other| world.is_worn(other) && is(other, what))),
        Condition::HasStatus(status) => {
            bearer().is_some_and(|bearer| world.statuses(bearer).any(|has| has.id == *status))
        }
        // Against health without its own help, or a bonus to health could switch itself on and off.
        Condition::HpBelow(share) => bearer()
            .is_some_and(|bearer| (world.creature(bearer).hp as f32) < share.0 * steady_max_hp(world, bearer) as f32),
        Condition::Hungry => bearer().is_some_and(|bearer| world.is_player(bearer) && world.run().is_hungry()),
        Condition::DepthAtLeast(depth) => world.level().depth >= depth.0,
        Condition::Outdoors => world.level().is_outdoors(world.cell(item)),
        Condition::Night => sky(world).is_night(),
        Condition::Raining => sky(world).is_raining(),
        Condition::Windy => sky(world).is_windy(),
        Condition::Weather(weather) => sky(world).weather() == weather,
        Condition::InDarkness => bearer().map_or(world.item(item).was_dark, |bearer| world.creature(bearer).was_dark),
        Condition::Not(inner) => !holds(world, item, inner),
        Condition::Any(options) => options.iter().any(|option| holds(world, item, option)),
    }
}

pub fn all_hold(world: &World, item: Entity, when: &[Condition]) -> bool {
    when.iter().all(|condition| holds(world, item, condition))
}

/// Whether the conditions would hold if the item were worn, or if it were not.
pub fn would_hold(world: &World, item: Entity, when: &[Condition], worn: bool) -> bool {
    when.iter().all(|condition| match condition {
        Condition::Worn => worn,
        Condition::Not(inner) => !would_hold(world, item, std::slice::from_ref(inner), worn),
        Condition::Any(options) => options.chunks(1).any(|option| would_hold(world, item, option, worn)),
        plain => holds(world, item, plain),
    })
}

/// "while worn", for the first of `when` that does not hold.
pub fn first_unmet<'a>(world: &World, item: Entity, mut when: impl Iterator<Item = &'a Condition>) -> Option<String> {
    let unmet = when.find(|condition| !holds(world, item, condition))?;
    Some(format!("while {}", unmet.phrase(&|kind, id| display_name(world.catalog(), kind, id))))
}

/// Whether a condition can change while nothing happens to the item itself.
pub(super) fn reads_surroundings(condition: &Condition) -> bool {
    condition
        .mentions(&|part| !matches!(part, Condition::Worn | Condition::On | Condition::Cursed | Condition::OnFloor))
}

/// Whether the item is somewhere that features of kind `F` work: carried, or for some kinds on the floor.
pub fn is_placed_for<F: FeatureData>(world: &World, item: Entity) -> bool {
    match world.parent(item) {
        Some(parent) => world.get::<Creature>(parent).is_some() && !world.is_trader(parent),
        None => F::ON_FLOOR || (F::IS_A_USE && !world.def(item).portable),
    }
}

/// The item's features of kind `F` that work at this moment.
pub fn active<'a, F: FeatureData + 'a>(world: &'a World, item: Entity) -> impl Iterator<Item = &'a F> {
    world
        .def(item)
        .all::<F>()
        .filter(move |feature| is_placed_for::<F>(world, item) && all_hold(world, item, feature.when()))
}

/// Maximum health from everything that does not itself depend on health.
fn steady_max_hp(world: &World, creature: Entity) -> i64 {
    let on_health = |when: &Condition| when.mentions(&|condition| matches!(condition, Condition::HpBelow(_)));
    let from_item = |item: Entity| {
        let counts = |modifier: &&Modifier| {
            modifier.stat == Stat::MaxHp
                && !modifier.when.iter().any(on_health)
                && all_hold(world, item, &modifier.when)
        };
        world.def(item).all::<Modifier>().filter(counts).map(|modifier| i64::from(modifier.add)).sum::<i64>()
    };
    let base = world.base_stats(creature).filter(|&(stat, _)| stat == Stat::MaxHp);
    i64::from(base.map(|(_, add)| add).fold(0, add_to_stat))
        + world.contents(creature).iter().map(|&item| from_item(item)).sum::<i64>()
}
