//! What is known of each pool, and the odds for what is not.

use super::Seen;
use crate::{
    content::{ItemDef, ItemId, Naming, spawn_weight},
    model::{GameState, Icon, NameClass, plural},
    rules::identification::{ItemName, icon_of, is_unknown, knowledge},
};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct PoolDiscoveries {
    pub name: String,
    pub kinds: usize,
    /// The true name, how it looks, and what the look is called.
    pub known: Vec<(String, NameClass, Icon, String)>,
    pub unknown_kinds: Vec<UnknownKind>,
}

/// An appearance that the player has seen but not identified.
#[derive(Clone, Debug, PartialEq)]
pub struct UnknownKind {
    pub name: String,
    pub icon: Icon,
    /// Likeliest first, each with its share.
    pub candidates: Vec<(String, f32)>,
}

impl Seen<'_> {
    pub fn discoveries(&self) -> Vec<PoolDiscoveries> {
        let world = self.world;
        let catalog = self.world.catalog();
        let mut namings: Vec<&Naming> = Vec::new();
        for naming in catalog.items.iter().filter_map(|def| def.naming()) {
            if !namings.contains(&naming) {
                namings.push(naming);
            }
        }
        namings.sort_by_key(|naming| matches!(naming, Naming::Like(_)));
        let discoveries = namings.into_iter().map(|naming| {
            let kinds: Vec<&Arc<ItemDef>> = catalog.items.iter().filter(|def| def.naming() == Some(naming)).collect();
            let (unknown, known): (Vec<&Arc<ItemDef>>, Vec<_>) =
                kinds.iter().partition(|def| is_unknown(world, &def.item_id()));
            let look = |id: &ItemId| knowledge(world).appearance(id).unwrap_or_default().to_owned();
            let known = known.iter().map(|def| {
                (def.name.to_string(), NameClass::of_known(def), icon_of(world, &def.item_id()), look(&def.item_id()))
            });
            let met = unknown.iter().filter(|def| knowledge(world).has_met(&def.item_id()));
            let mut unknown_kinds: Vec<UnknownKind> = met.map(|def| self.unknown_kind(def, &unknown)).collect();
            unknown_kinds.sort_by(|a, b| a.name.cmp(&b.name));
            unknown_kinds.dedup();
            let name = match naming {
                Naming::Pool(pool) => plural(
                    catalog.pools.get(pool.as_str()).and_then(|pool| pool.noun.as_deref()).unwrap_or(pool.as_str()),
                ),
                Naming::Like(plain) => format!("uncommon {}", ItemName::known(catalog.item(plain)).plural),
            };
            (
                matches!(naming, Naming::Pool(_)),
                PoolDiscoveries { name, kinds: kinds.len(), known: known.collect(), unknown_kinds },
            )
        });
        discoveries
            .filter(|(is_pool, found)| *is_pool || found.known.len() + found.unknown_kinds.len() > 0)
            .map(|(_, found)| found)
            .collect()
    }

    fn unknown_kind(&self, def: &ItemDef, unknown: &[&Arc<ItemDef>]) -> UnknownKind {
        let world = self.world;
        let id = def.item_id();
        let sensed = knowledge(world).has_sensed(&id);
        // It could have been found at any depth that the player has been to.
        let weight = |kind: &ItemDef| {
            (1..=world.run().deepest.max(1)).map(|depth| spawn_weight(&kind.spawn, depth) as f32).sum::<f32>()
        };
        let possible = unknown.iter().filter(|kind| !sensed || kind.harmful == def.harmful);
        let mut candidates: Vec<(String, f32)> = possible.map(|kind| (kind.name.to_string(), weight(kind))).collect();
        let total = candidates.iter().map(|(_, weight)| weight).sum::<f32>();
        let count = candidates.len() as f32;
        for (_, share) in candidates.iter_mut() {
            *share = if total > 0.0 { *share / total } else { 1.0 / count };
        }
        candidates.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        let name = ItemName::of(world, &id).singular;
        let note = knowledge(world).note_on(&name).map_or(String::new(), |note| format!(" (called {note})"));
        UnknownKind { name: name + &note, icon: icon_of(world, &id), candidates }
    }
}
