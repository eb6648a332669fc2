//! Affixes, and the definition of one copy of an item that has a level or affixes.

use super::{
    counter::CounterEntry,
    feature::{Feature, FeatureEntry, Wear},
    formula::ReadSome,
    ids::{AffixId, ItemOrTag},
    item::{ItemDef, SpawnEntry},
    values::{MILLION, Signed, Text},
};
use std::sync::Arc;

section! {
    /// Something that is rolled onto single copies of items.
    AffixDef from AffixEntry as "affix" {
        id: AffixId = required,
        /// `{}` stands for the item's name.
        name: Text = optional,
        description: Text = empty,
        fits: Vec<ItemOrTag> = empty,
        features: Vec<FeatureEntry> = keyed,
        counters: Vec<CounterEntry> = keyed,
        spawn: Vec<SpawnEntry> = empty,
        cost: Signed = empty,
        /// A copy that is found with it is cursed.
        harmful: bool = empty,
    }
}

impl AffixDef {
    pub fn fits(&self, def: &ItemDef) -> bool {
        if self.fits.is_empty() { def.has::<Wear>() } else { self.fits.iter().any(|what| def.is(what.as_str())) }
    }

    /// "flaming sword", from "sword".
    pub fn applied_to(&self, name: &str) -> String {
        match self.name.as_deref() {
            Some(pattern) if pattern.contains("{}") => pattern.replacen("{}", name, 1),
            Some(word) => format!("{word} {name}"),
            None => format!("{} {name}", self.id.as_str().replace('_', " ")),
        }
    }
}

impl AffixEntry {
    /// Each `Every` has its clock by its feature's id, which must not be that of one of the item's own.
    pub fn keep_triggers_apart(&mut self) {
        let Some(affix) = &self.id else { return };
        for feature in self.features.iter_mut().flatten() {
            if let ("Trigger", id) = feature.key() {
                feature.set_id(format!("{affix}/{}", id.map_or("", |id| id.as_str())).as_str().into());
            }
        }
    }
}

impl ItemDef {
    /// One copy of this kind, whose formulas `read` fills in.
    pub fn for_copy(&self, level: i32, affixes: &[&Arc<AffixDef>], read: ReadSome) -> ItemDef {
        let mut def = self.clone();
        let mut cost = i64::from(self.cost) * i64::from(3 + level).max(1) / 3;
        for affix in affixes {
            def.features.extend(affix.features.iter().cloned());
            def.counters.extend(affix.counters.iter().cloned());
            cost += i64::from(affix.cost);
        }
        def.cost = cost.clamp(0, MILLION.into()) as i32;
        for feature in &mut def.features {
            if let Some(resolved) = feature.resolved(read) {
                *feature = resolved;
            }
        }
        def
    }

    /// Whether a level would change anything but its price.
    pub fn grows(&self) -> bool {
        self.features.iter().any(Feature::grows) || self.counters.iter().any(|counter| counter.grows())
    }
}
