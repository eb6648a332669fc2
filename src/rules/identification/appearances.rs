//! Deals an appearance to each kind that has none.

use super::knowledge::{Appearance, Knowledge};
use crate::{
    content::{ItemId, PoolDef, Shade},
    model::{GameState, Lookup, Rng},
};
use bevy::ecs::prelude::World;
use std::collections::BTreeSet;

/// Tries at a plain appearance before one is given a title as well.
const PLAIN_TRIES: usize = 30;

pub fn deal_appearances(world: &mut World) {
    let catalog = world.catalog().clone();
    let seed = world.run().seed;
    let knowledge = world.shared_mut::<Knowledge>().into_inner();
    knowledge.disguised.extend(catalog.items.iter().filter(|def| def.naming().is_some()).map(|def| def.item_id()));
    let mut taken: BTreeSet<String> =
        knowledge.appearances.values().map(|appearance| appearance.name.clone()).collect();
    for pool in catalog.pools.iter() {
        let is_dealt = |id: &ItemId| knowledge.appearances.get(id).is_some_and(|appearance| appearance.pool == pool.id);
        let in_pool = catalog.items.iter().filter(|def| def.pool() == Some(&pool.id)).map(|def| def.item_id());
        let mut waiting: Vec<ItemId> = in_pool.filter(|id| !is_dealt(id)).collect();
        let mut rng = Rng::new(seed, &format!("appearances of {}", pool.id), taken.len() as u64);
        // The plainest appearances go first, so the order must say nothing of the kinds.
        rng.shuffle(&mut waiting);
        let is_used = |shade: &&Shade| {
            knowledge.appearances.values().any(|dealt| dealt.pool == pool.id && dealt.color == Some(shade.color))
        };
        let mut fresh_shades: Vec<&Shade> = pool.colors.iter().filter(|shade| !is_used(shade)).collect();
        rng.shuffle(&mut fresh_shades);
        for id in waiting {
            let fresh = fresh_shades.pop();
            let mut tries = 0..;
            let appearance = loop {
                let shade = fresh.or_else(|| rng.pick(&pool.colors));
                let appearance = invent(pool, shade, tries.next().unwrap_or(0), &mut rng);
                if taken.insert(appearance.name.clone()) {
                    break appearance;
                }
            };
            knowledge.appearances.insert(id, appearance);
        }
    }
}

/// Later tries give longer titles, so a pool never runs dry.
fn invent(pool: &PoolDef, shade: Option<&Shade>, tries: usize, rng: &mut Rng) -> Appearance {
    let noun = pool.noun.as_deref().unwrap_or(pool.id.as_str());
    let words = [rng.pick(&pool.adjectives).map(|word| &**word), shade.map(|shade| &*shade.name), Some(noun)];
    let plain = words.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let link = if shade.is_some() { "marked" } else { "titled" };
    let name = match shade {
        // Even a pool with one vowel and one consonant must go on.
        _ if tries >= 2 * PLAIN_TRIES => format!("{plain} {link} {}", rng.below(1 << 32)),
        None => format!("{plain} {link} {} {}", word(pool, 4, 0, rng), word(pool, 3, tries / 4, rng)),
        Some(_) if tries >= PLAIN_TRIES => format!("{plain} {link} {}", word(pool, 3, 0, rng)),
        Some(_) => plain,
    };
    Appearance { pool: pool.id.clone(), name, color: shade.map(|shade| shade.color) }
}

/// Vowels and consonants by turns.
fn word(pool: &PoolDef, shortest: i32, extra: usize, rng: &mut Rng) -> String {
    let kinds: [Vec<char>; 2] = [pool.consonants.chars().collect(), pool.vowels.chars().collect()];
    let first = usize::from(rng.chance(0.25));
    let length = rng.between(shortest, shortest + 2) as usize + extra;
    (first..first + length).filter_map(|at| rng.pick(&kinds[at % 2]).copied()).flat_map(char::to_uppercase).collect()
}
